"""Which entries of an SBOM are the product itself? Many tools list its modules among the components."""

from collections.abc import Iterator, Sequence

from srgm_core.dependencies.lists.formats.sbom_entry import SbomEntry
from srgm_core.dependencies.lists.graph import Graph
from srgm_core.dependencies.lists.inventory import LeftOut, Malformed
from srgm_core.dependencies.lists.package import Purl, is_version

# What the tools for npm write on a workspace's member.
_OWN_MARKS = ("cdx:npm:package:private", "internal:is_workspace")
# What Yarn and Go give as the version of the code at hand.
_OWN_VERSIONS = ("0.0.0-use.local", "(devel)")
# Under a file of these types, Trivy hangs the module that the file describes. Under others, the direct dependencies.
TRIVY_TYPE, _TRIVY_TYPES_WITH_A_ROOT = "aquasecurity:trivy:Type", ("pom", "cargo", "uv", "gobinary", "rustbinary")
# From these files Syft takes the module and all its needs, so only the module is needed by nothing.
SYFT_SOURCE, _SYFT_SOURCES_WITH_A_ROOT = "syft:location:0:path", ("pom.xml", "Cargo.lock")


class OwnModules:
    def __init__(self, roots: Sequence[SbomEntry], others: Sequence[SbomEntry], graph: Graph) -> None:
        needed = graph.needed_by(entry.reference for entry in others)
        tops = [entry for entry in others if entry.reference not in needed and graph.needed_by([entry.reference])]
        modules = [*roots, *filter(_is_marked, others), *filter(_is_main_module, tops), *_trivys_roots(others, graph)]
        self.references = {module.reference for module in modules} - {""}
        self._releases = set(map(_release, modules)) - {None}

    def includes(self, entry: SbomEntry) -> bool:
        return entry.reference in self.references or _release(entry) in self._releases


def _is_marked(entry: SbomEntry) -> bool:
    is_gradle_project = "project_path=" in entry.purl
    has_own_mark = any(entry.marks.get(mark) == "true" for mark in _OWN_MARKS)
    return is_gradle_project or has_own_mark or entry.version in _OWN_VERSIONS


def _is_main_module(top: SbomEntry) -> bool:
    """Of an entry that needs others, and that no package needs. A Go module that is fetched always has a version."""
    is_versionless_go = top.purl.startswith("pkg:golang/") and "@" not in top.purl and not is_version(top.version)
    return is_versionless_go or top.marks.get(SYFT_SOURCE, "").endswith(_SYFT_SOURCES_WITH_A_ROOT)


def _trivys_roots(entries: Sequence[SbomEntry], graph: Graph) -> Iterator[SbomEntry]:
    by_reference = {entry.reference: entry for entry in entries}

    def under(entry: SbomEntry) -> list[SbomEntry]:
        return [by_reference[needed] for needed in graph.needed_by([entry.reference]) if needed in by_reference]

    for file in (entry for entry in entries if TRIVY_TYPE in entry.marks):
        tops = under(file)
        if file.marks[TRIVY_TYPE] in _TRIVY_TYPES_WITH_A_ROOT and len(tops) == 1:
            # The root of a workspace has no name, and needs its members.
            yield from tops if tops[0].name else tops + under(tops[0])
        yield from filter(_is_main_module, tops)


def _release(entry: SbomEntry) -> tuple[str, str, str] | None:
    """What an entry has in common with the other mentions of its module."""
    try:
        purl = entry.parsed
    except (Malformed, LeftOut):
        if "/" not in entry.name or entry.purl:
            return None
        purl = Purl("maven", entry.name.replace("/", ":"), "", {}, "")
    # Maven's modules share a group and a version.
    name = purl.full_name.partition(":")[0] if purl.type == "maven" else purl.full_name.lower()
    return purl.type, name, purl.version or entry.version
