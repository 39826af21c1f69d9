"""CycloneDX, as JSON or XML."""

from collections.abc import Iterator
from typing import Any
from xml.etree.ElementTree import Element

from srgm_core.dependencies.lists.dependency_list import LinkKind, link_to
from srgm_core.dependencies.lists.documents import (
    Table,
    child_text,
    list_in,
    parse_json,
    parse_xml,
    require_shallow,
    table_in,
    text_in,
    texts_in,
)
from srgm_core.dependencies.lists.formats.sbom import add_components, read_entries, unwrapped
from srgm_core.dependencies.lists.formats.sbom_entry import SbomEntry
from srgm_core.dependencies.lists.graph import Graph
from srgm_core.dependencies.lists.inventory import Inventory, Malformed
from srgm_core.dependencies.lists.list_format import ListFormat, Opening

_LINK_KINDS: dict[str, LinkKind] = {"issue-tracker": "tracker", "vcs": "repository", "website": "homepage"}
_DEV_PROPERTIES = {
    ("cdx:npm:package:development", "true"),
    ("cdx:composer:package:isDevRequirement", "true"),
    ("cdx:maven:package:test", "true"),
    ("cdx:maven:component_scope", "test"),
}
# Python's tools name every group that needs a package.
_GROUP_PROPERTIES = ("cdx:poetry:group", "cdx:poetry:package:group", "cdx:pipenv:category")


def _read_json(text: str, inventory: Inventory) -> None:
    _read(unwrapped(parse_json(text)), inventory)


def _read(bom: Table, inventory: Inventory) -> None:
    root = table_in(bom, "metadata", "component")
    if not root and "components" not in bom:
        raise Malformed("it has no “components”")
    graph = Graph()
    for number, needs in enumerate(list_in(bom, "dependencies"), 1):
        with inventory.reading(f"Entry {number} of the graph"):
            for needed in texts_in(needs, "dependsOn"):
                graph.connect(text_in(needs, "ref"), needed)
    roots = _components([root] if root else [], "The product's component", inventory)
    others = _components(list_in(bom, "components"), "Component", inventory)
    inventory.product = text_in(root, "name")
    add_components(inventory, roots, others, graph)


def _components(records: list[Any], noun: str, inventory: Inventory) -> list[SbomEntry]:
    placed = ((f"{noun} {number}", record) for number, record in enumerate(_with_nested(records, 0), 1))
    return read_entries(inventory, placed, _component)


def _with_nested(records: list[Any], depth: int) -> Iterator[Any]:
    require_shallow(depth)
    for record in records:
        yield record
        if isinstance(record, dict) and "components" in record:
            yield from _with_nested(list_in(record, "components"), depth + 1)


def _component(place: str, record: Any) -> SbomEntry:
    reference = text_in(record, "bom-ref")
    properties = {(text_in(pair, "name"), text_in(pair, "value")) for pair in list_in(record, "properties")}
    links = []
    for external in list_in(record, "externalReferences"):
        if kind := _LINK_KINDS.get(text_in(external, "type")):
            links += link_to(kind, text_in(external, "url"))
    return SbomEntry(
        place,
        reference,
        name="/".join(filter(None, [text_in(record, "group"), text_in(record, "name")])),
        version=text_in(record, "version"),
        purl=text_in(record, "purl") or (reference if reference.startswith("pkg:") else ""),
        purpose=text_in(record, "type"),
        dev=text_in(record, "scope") == "excluded" or _is_dev(properties),
        links=links,
        marks=dict(properties),
    )


def _is_dev(properties: set[tuple[str, str]]) -> bool:
    groups = {value for name, value in properties if name in _GROUP_PROPERTIES}
    is_in_dev_group = bool(groups) and groups.isdisjoint({"main", "default"})
    return is_in_dev_group or bool(properties & _DEV_PROPERTIES)


def _read_xml(text: str, inventory: Inventory) -> None:
    bom = parse_xml(text)
    root = bom.find("metadata/component")
    as_json = {
        "metadata": {"component": None if root is None else _as_record(root, 0)},
        "components": [_as_record(component, 0) for component in bom.iterfind("components/component")],
        "dependencies": [
            {"ref": user.get("ref"), "dependsOn": [needed.get("ref", "") for needed in user.findall("dependency")]}
            for user in bom.iterfind("dependencies//dependency")
        ],
    }
    _read(as_json, inventory)


def _as_record(component: Element, depth: int) -> Table:
    """A component of the XML in the shape that it has in JSON."""
    require_shallow(depth)
    return {
        **component.attrib,
        **{tag: child_text(component, tag) for tag in ("group", "name", "version", "purl", "scope")},
        "externalReferences": [
            {"type": external.get("type"), "url": child_text(external, "url")}
            for external in component.iterfind("externalReferences/reference")
        ],
        "properties": [
            {"name": pair.get("name"), "value": pair.text} for pair in component.iterfind("properties/property")
        ],
        "components": [_as_record(nested, depth + 1) for nested in component.iterfind("components/component")],
    }


def _shows_in_json(opening: Opening) -> bool:
    # Keys come in any order, so that bomFormat may stand at the far end.
    has_components = opening.json_has("components") and opening.json_has("bom-ref", "purl", depth=3)
    has_graph = opening.json_has("dependencies") and all(opening.json_has(key, depth=3) for key in ("ref", "dependsOn"))
    return opening.json_has("bomFormat", depth=2) or has_components or has_graph


CYCLONEDX_JSON = ListFormat(
    "CycloneDX (JSON)", file_names=r"(.*[._-])?(s?bom|cdx|cyclonedx)\.json", shows_in=_shows_in_json, read=_read_json
)
CYCLONEDX_XML = ListFormat(
    "CycloneDX (XML)",
    file_names=r"(.*[._-])?(s?bom|cdx|cyclonedx)\.xml",
    shows_in=lambda opening: opening.xml_root == "bom",
    read=_read_xml,
)
