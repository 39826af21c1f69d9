"""SPDX 2 as JSON or tag-value, and SPDX 3 as JSON-LD."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import partial
from typing import Any

from srgm_core.dependencies.lists.dependency_list import LinkKind, link_to, source_link
from srgm_core.dependencies.lists.documents import Table, list_in, name_of, parse_json, text_in, texts_in
from srgm_core.dependencies.lists.formats.own_modules import SYFT_SOURCE, TRIVY_TYPE
from srgm_core.dependencies.lists.formats.sbom import add_components, read_entries, unwrapped
from srgm_core.dependencies.lists.formats.sbom_entry import FILES, SbomEntry
from srgm_core.dependencies.lists.graph import Graph
from srgm_core.dependencies.lists.inventory import Inventory, Malformed
from srgm_core.dependencies.lists.list_format import ListFormat

# Relationships that name the needed package first, and whether it is needed only for development.
_NEEDED_FIRST = {
    **dict.fromkeys(("DEPENDENCY_OF", "RUNTIME_DEPENDENCY_OF", "OPTIONAL_DEPENDENCY_OF"), False),
    **dict.fromkeys(("PROVIDED_DEPENDENCY_OF", "BUILD_DEPENDENCY_OF", "PREREQUISITE_FOR"), False),
    **dict.fromkeys(("DEV_DEPENDENCY_OF", "TEST_DEPENDENCY_OF", "DEV_TOOL_OF", "TEST_TOOL_OF"), True),
}
_USER_FIRST = ("DEPENDS_ON", "HAS_PREREQUISITE", "STATIC_LINK", "DYNAMIC_LINK")
_NEEDS_IN_3 = re.compile(r"(?i)dependsOn|has(Prerequisite|(Static|Dynamic)Link|(Optional|Provided)Dependency)")
_LINK_KINDS_IN_3: dict[str, LinkKind] = {"issueTracker": "tracker", "vcs": "repository", "altWebPage": "homepage"}
_FIELD_OF_TAG = {
    "SPDXID": "SPDXID",
    "PackageVersion": "versionInfo",
    "PackageHomePage": "homepage",
    "PackageDownloadLocation": "downloadLocation",
    "PackageSourceInfo": "sourceInfo",
    "PrimaryPackagePurpose": "primaryPackagePurpose",
}


def _read_json(text: str, inventory: Inventory) -> None:
    document = unwrapped(parse_json(text))
    if "packages" not in document:
        raise Malformed("it has no “packages”")
    packages = ((f"Package {number}", record) for number, record in enumerate(list_in(document, "packages"), 1))
    _read_version_2(document, packages, inventory)


def _read_version_2(document: Table, packages: Iterable[tuple[str, Any]], inventory: Inventory) -> None:
    described = set(texts_in(document, "documentDescribes"))
    components, graph = read_entries(inventory, packages, _component_of_2), Graph()
    # Trivy says that the root contains a lock file, and that file what the root needs.
    lock_files = {component.reference for component in components if TRIVY_TYPE in component.marks}
    for number, relationship in enumerate(list_in(document, "relationships"), 1):
        with inventory.reading(f"Relationship {number}"):
            first, second = text_in(relationship, "spdxElementId"), text_in(relationship, "relatedSpdxElement")
            kind = text_in(relationship, "relationshipType").upper()
            if kind in ("DESCRIBES", "DESCRIBED_BY"):
                described.add(second if kind == "DESCRIBES" else first)
            elif kind in _USER_FIRST or (kind == "CONTAINS" and {first, second} & lock_files):
                graph.connect(first, second)
            elif kind in _NEEDED_FIRST:
                graph.connect(second, first, dev=_NEEDED_FIRST[kind])
    inventory.product = text_in(document, "name")
    inventory.leave_out(FILES, len(list_in(document, "files")))
    _add(inventory, components, described, graph)


def _add(inventory: Inventory, components: list[SbomEntry], described: set[str], graph: Graph) -> None:
    """Add the components, of which those that the document describes are the product."""
    described = described - {""}
    if len(components) > 1 and all(component.reference in described for component in components):
        # Some tools describe every package. Then only those that need others, and that none needs, are the product.
        described = {user for user in described - graph.needed_by(described) if graph.needed_by([user])}
    roots = [component for component in components if component.reference in described]
    if len(roots) == 1 and any(map(str.isalnum, roots[0].name)):
        inventory.product = roots[0].name.removeprefix("com.github.")
    add_components(inventory, roots, [other for other in components if other.reference not in described], graph)


def _component_of_2(place: str, record: Any) -> SbomEntry:
    locators = {
        text_in(external, "referenceType").rpartition("/")[2]: text_in(external, "referenceLocator")
        for external in reversed(list_in(record, "externalRefs"))
    }
    notes = [text_in(note, "comment") for note in list_in(record, "annotations")] + texts_in(record, "attributionTexts")
    marks = {}
    if types := [note.removeprefix("Type: ") for note in notes if note.startswith("Type: ")]:
        marks[TRIVY_TYPE] = types[0]
    if text_in(record, "sourceInfo").startswith("acquired package info"):
        marks[SYFT_SOURCE] = text_in(record, "sourceInfo")
    return SbomEntry(
        place,
        reference=text_in(record, "SPDXID"),
        name=text_in(record, "name"),
        version=text_in(record, "versionInfo"),
        purl=locators.get("purl") or _purl_from_older(locators),
        purpose=text_in(record, "primaryPackagePurpose"),
        links=source_link(text_in(record, "downloadLocation")) + link_to("homepage", text_in(record, "homepage")),
        marks=marks,
    )


def _purl_from_older(locators: dict[str, str]) -> str:
    """The package URL that one of SPDX's own kinds of reference stands for."""
    if "maven-central" in locators:
        return "pkg:maven/" + locators["maven-central"].replace(":", "/", 1).replace(":", "@", 1)
    if "nuget" in locators:
        return "pkg:nuget/" + locators["nuget"].replace("/", "@", 1)
    return "pkg:npm/" + locators["npm"] if "npm" in locators else ""


def _read_tag_value(text: str, inventory: Inventory) -> None:
    document: Table = {"relationships": [], "files": []}
    packages = []
    section: Table = {}
    for number, tag, value in _tagged_values(text):
        words = value.split()
        if tag == "DocumentName":
            document["name"] = value
        elif tag == "PackageName":
            section = {"name": value}
            packages.append((f"Line {number}", section))
        elif tag == "FileName":
            section = {}
            document["files"].append(section)
        elif tag == "SnippetSPDXID":
            section = {}
        elif tag in _FIELD_OF_TAG:
            section.setdefault(_FIELD_OF_TAG[tag], value)
        elif tag == "ExternalRef" and len(words) >= 3:
            section.setdefault("externalRefs", []).append({"referenceType": words[1], "referenceLocator": words[2]})
        elif tag == "Relationship" and len(words) >= 3:
            keys = ("spdxElementId", "relationshipType", "relatedSpdxElement")
            document["relationships"].append(dict(zip(keys, words, strict=False)))
    if not packages:
        raise Malformed("it has no “PackageName”")
    _read_version_2(document, packages, inventory)


def _tagged_values(text: str) -> Iterator[tuple[int, str, str]]:
    """Each tag with its line's number and its value, passing over the further lines of a <text> block."""
    open_since = 0
    for number, line in enumerate(text.split("\n"), 1):
        if open_since:
            open_since = 0 if "</text>" in line else open_since
        elif not line.lstrip().startswith("#"):
            tag, _, value = line.partition(":")
            open_since = number if "<text>" in value and "</text>" not in value else 0
            yield number, tag.strip(), re.sub("</?text>", "", value).strip()
    if open_since:
        raise Malformed(f"the <text> at line {open_since:,} is never closed")


def _read_version_3(text: str, inventory: Inventory) -> None:
    document = parse_json(text)
    if "@graph" not in document:
        raise Malformed("it has no “@graph”")
    elements = defaultdict(list)
    for number, element in enumerate(list_in(document, "@graph"), 1):
        place = f"Element {number}"
        with inventory.reading(place, name_of(element)):
            elements[text_in(element, "type") or text_in(element, "@type")].append((place, element))
    described = set()
    for _, collection in elements["SpdxDocument"] + elements["software_Sbom"]:
        described.update(_references(collection, "rootElement"))
        inventory.product = inventory.product or text_in(collection, "name")
    graph = Graph()
    for _, relationship in elements["Relationship"] + elements["LifecycleScopedRelationship"]:
        kind = text_in(relationship, "relationshipType").replace("_", "")  # sbom-tool writes DEPENDS_ON
        if kind.lower() == "describes":
            described.update(_references(relationship, "to"))
        elif _NEEDS_IN_3.fullmatch(kind):
            dev = text_in(relationship, "scope") in ("development", "test")
            for user in _references(relationship, "from"):
                for needed in _references(relationship, "to"):
                    graph.connect(user, needed, dev)
    inventory.leave_out(FILES, len(elements["software_File"]))
    identifiers = {_identifier(element): element for _, element in elements["ExternalIdentifier"]}
    components = read_entries(inventory, elements["software_Package"], partial(_component_of_3, identifiers))
    _add(inventory, components, described, graph)


def _references(element: Table, key: str) -> list[str]:
    """The elements that a field names, or holds in place."""
    values = element[key] if isinstance(element.get(key), list) else [element.get(key)]
    return [value if isinstance(value, str) else _identifier(value) for value in values if value]


def _identifier(element: Any) -> str:
    return text_in(element, "spdxId") or text_in(element, "@id")


def _component_of_3(identifiers: Table, place: str, record: Any) -> SbomEntry:
    purls = [text_in(record, "software_packageUrl")]
    for external in list_in(record, "externalIdentifier"):
        # sbom-tool keeps each in an element of its own.
        external = identifiers.get(external, {}) if isinstance(external, str) else external
        if text_in(external, "externalIdentifierType") in ("packageUrl", "purl"):
            purls.append(text_in(external, "identifier"))
    links = source_link(text_in(record, "software_downloadLocation"))
    links += link_to("homepage", text_in(record, "software_homePage"))
    for external in list_in(record, "externalRef"):
        if kind := _LINK_KINDS_IN_3.get(text_in(external, "externalRefType")):
            links += [link for address in texts_in(external, "locator") for link in link_to(kind, address)]
    return SbomEntry(
        place,
        reference=_identifier(record),
        name=text_in(record, "name"),
        version=text_in(record, "software_packageVersion"),
        purl=next(filter(None, purls), ""),
        purpose=text_in(record, "software_primaryPurpose"),
        links=links,
    )


SPDX_3 = ListFormat(
    "SPDX 3",
    file_names=r".*spdx3\.json(ld)?",
    shows_in=lambda opening: opening.json_has("@graph", "@context") and "spdx" in opening.text,
    read=_read_version_3,
)
SPDX_JSON = ListFormat(
    "SPDX 2 (JSON)",
    file_names=r"(.*[._-])?spdx\.json",
    shows_in=lambda opening: opening.json_has("spdxVersion", "SPDXID", "spdxElementId", depth=3),
    read=_read_json,
)
SPDX_TAG_VALUE = ListFormat(
    "SPDX 2 (tag-value)",
    file_names=r".*\.spdx",
    shows_in=lambda opening: opening.starts(r"[A-Z]\w+:") and opening.has("SPDXVersion:"),
    read=_read_tag_value,
)
