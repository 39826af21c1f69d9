"""What all SBOMs share: components named by package URL, a declared root, and a graph between them."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Any

from srgm_core.basics.errors import InputError
from srgm_core.dependencies.lists.dependency_list import (
    GO_ITSELF,
    LOCAL_PATHS,
    OTHER_PACKAGES,
    THE_PRODUCT,
    Link,
    link_to,
)
from srgm_core.dependencies.lists.documents import Table, name_of, table_in
from srgm_core.dependencies.lists.graph import Graph
from srgm_core.dependencies.lists.inventory import Inventory, LeftOut, Malformed, package_named
from srgm_core.dependencies.lists.package import SYSTEMS, TYPE_OF_PREFIX, Package, Purl, split_purl

_OS_PACKAGES = "OS packages"
_CONTAINERS = "applications and images that hold packages"
FILES = "files"
_LEFT_OUT_TYPES = {
    **dict.fromkeys(("deb", "rpm", "apk", "alpine", "alpm", "ebuild", "nix"), _OS_PACKAGES),
    **dict.fromkeys(("githubactions", "actions"), "CI actions"),
    **dict.fromkeys(("oci", "docker"), _CONTAINERS),
    "github": "CI actions and bare repositories",
}
# For components without a package URL, by CycloneDX's type or SPDX's purpose.
_LEFT_OUT_PURPOSES = {
    **dict.fromkeys(("application", "container"), _CONTAINERS),
    **dict.fromkeys(("file", "source", "archive", "data", "machinelearningmodel"), FILES),
    **dict.fromkeys(("device", "devicedriver", "firmware", "platform"), "devices and platforms"),
    "operatingsystem": _OS_PACKAGES,
    "cryptographicasset": "keys and algorithms",
}
# A few packages may well all be direct. With more, the tool has hung everything off the root.
_MOST_ALL_DIRECT = 5


@dataclass
class SbomEntry:
    place: str
    # What the graph calls it.
    reference: str
    name: str
    version: str
    purl: str
    purpose: str = ""
    dev: bool = False
    links: list[Link] = field(default_factory=list)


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
    product = _DescribedProduct(roots)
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
                elif str(kind) in (_CONTAINERS, FILES):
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
    dev_only = graph.dev_only(own)
    for component, package, purl in found:
        inventory.add(
            package,
            purl.version or component.version,
            direct=component.reference in direct if is_told else None,
            dev=component.dev or component.reference in dev_only,
            links=component.links + link_to("repository", purl.qualifiers.get("vcs_url", "")),
        )


class _DescribedProduct:
    """Recognises the product and its own modules, which many tools list again among the components."""

    def __init__(self, roots: Iterable[SbomEntry]) -> None:
        self.references = {root.reference for root in roots} - {""}
        self._releases = set()
        for root in roots:
            try:
                purl = _purl_of(root)
            except (Malformed, LeftOut):
                purl = Purl("maven", root.name.replace("/", ":") if "/" in root.name else "", "", {}, "")
            self._releases.add(self._release(purl, root))

    def includes(self, purl: Purl, component: SbomEntry) -> bool:
        return self._release(purl, component) in self._releases

    @staticmethod
    def _release(purl: Purl, component: SbomEntry) -> tuple[str, str, str]:
        # Maven's modules share a group and a version.
        name = purl.full_name.partition(":")[0] if purl.type == "maven" else purl.full_name.lower()
        return purl.type, name, purl.version or component.version


def _identify(component: SbomEntry, product: _DescribedProduct) -> tuple[Package, Purl]:
    if component.reference in product.references:
        raise LeftOut(THE_PRODUCT)
    purl = _purl_of(component)
    if product.includes(purl, component):
        raise LeftOut(THE_PRODUCT)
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


def _purl_of(component: SbomEntry) -> Purl:
    if component.purl:
        try:
            return split_purl(component.purl)
        except InputError as error:
            raise Malformed("its package URL is broken") from error
    # GitHub's export names an entry like maven:group:artifact.
    prefix, colon, name = component.name.partition(":")
    if colon and (prefix in TYPE_OF_PREFIX or prefix == "actions"):
        return Purl(TYPE_OF_PREFIX.get(prefix, prefix), name, "", {}, "")
    purpose = "".join(filter(str.isalpha, component.purpose.lower()))
    if purpose in _LEFT_OUT_PURPOSES:
        raise LeftOut(_LEFT_OUT_PURPOSES[purpose])
    raise Malformed("it has no package URL (purl)")
