"""What all SBOMs share: components named by package URL, a declared root, and a graph between them."""

from collections.abc import Callable, Iterable
from typing import Any

from srgm_core.dependencies.lists.dependency_list import (
    GO_ITSELF,
    LOCAL_PATHS,
    OTHER_PACKAGES,
    THE_PRODUCT,
    link_to,
)
from srgm_core.dependencies.lists.documents import Table, name_of, table_in
from srgm_core.dependencies.lists.formats.own_modules import OwnModules
from srgm_core.dependencies.lists.formats.sbom_entry import CONTAINERS, FILES, OS_PACKAGES, SbomEntry
from srgm_core.dependencies.lists.graph import Graph
from srgm_core.dependencies.lists.inventory import Inventory, LeftOut, package_named
from srgm_core.dependencies.lists.package import SYSTEMS, Package, Purl

_LEFT_OUT_TYPES = {
    **dict.fromkeys(("deb", "rpm", "apk", "alpine", "alpm", "ebuild", "nix"), OS_PACKAGES),
    **dict.fromkeys(("githubactions", "actions"), "CI actions"),
    **dict.fromkeys(("oci", "docker"), CONTAINERS),
    "github": "CI actions and bare repositories",
}
# A few packages may well all be direct. With more, the tool has hung everything off the root.
_MOST_ALL_DIRECT = 5


def unwrapped(document: Table) -> Table:
    """The SBOM inside an attestation or a reply of GitHub's API, or else the document itself."""
    return table_in(document, "sbom") or table_in(document, "predicate") or document


def read_entries(
    inventory: Inventory, records: Iterable[tuple[str, Any]], as_entry: Callable[[str, Any], SbomEntry]
) -> list[SbomEntry]:
    """The records that can be read. Each is given with its place in the file."""
    entries = []
    for place, record in records:
        with inventory.entry(place, name_of(record)):
            entries.append(as_entry(place, record))
    return entries


def add_components(inventory: Inventory, roots: list[SbomEntry], others: list[SbomEntry], graph: Graph) -> None:
    """Add all but the product itself, which `roots` declare."""
    inventory.leave_out(THE_PRODUCT, len(roots))
    product = OwnModules(roots, others, graph)
    own = {root.reference for root in roots}
    holders = set()
    found = []
    for component in others:
        with inventory.reading(component.place, component.name or component.purl.partition("?")[0]):
            try:
                found.append((component, *_identify(component, product)))
            except LeftOut as kind:
                if str(kind) in (THE_PRODUCT, LOCAL_PATHS):
                    own.add(component.reference)
                elif str(kind) in (CONTAINERS, FILES):
                    holders.add(component.reference)
                raise
    own.discard("")
    # Scanners put a lock file or an application between the root and what it needs.
    own = graph.reached(own, lambda needed, dev: needed in holders)
    direct = graph.needed_by(own)
    packages = {package for _, package, _ in found}
    direct_packages = {package for component, package, _ in found if component.reference in direct}
    is_flat = direct_packages == packages and len(packages) > _MOST_ALL_DIRECT
    is_told = bool(direct_packages and graph.needed_by(product.references)) and not is_flat
    placed, dev_only = graph.reached(own) if is_told else set(), graph.dev_only(own)
    for component, package, purl in found:
        inventory.add(
            package,
            purl.version or component.version,
            direct=component.reference in direct if component.reference in placed else None,
            dev=component.dev or component.reference in dev_only,
            links=component.links + link_to("repository", purl.qualifiers.get("vcs_url", "")),
        )


def _identify(component: SbomEntry, product: OwnModules) -> tuple[Package, Purl]:
    if product.includes(component):
        raise LeftOut(THE_PRODUCT)
    purl = component.parsed
    if purl.type not in SYSTEMS:
        raise LeftOut(_LEFT_OUT_TYPES.get(purl.type, f"{OTHER_PACKAGES} {purl.type[:30]}"))
    sources = (purl.full_name, component.name, purl.qualifiers.get("download_url", ""))
    if any(source.startswith(("./", "../", "file:")) or source in (".", "..") for source in sources):
        raise LeftOut(LOCAL_PATHS)
    if purl.type == "golang" and purl.full_name in ("stdlib", "std"):
        raise LeftOut(GO_ITSELF)
    # Tools lower-case the package URL, and Syft moves the end of a Go module's path into the subpath.
    is_spelled_out = component.name.lower() in (purl.full_name.lower(), f"{purl.full_name}/{purl.subpath}".lower())
    return package_named(purl.type, component.name if is_spelled_out else purl.full_name), purl
