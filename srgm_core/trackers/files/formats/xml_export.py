"""Jira's and Bugzilla's XML, and any other that lists records. No entity is expanded and nothing external is loaded."""

import io
import re
from collections.abc import Callable, Iterator
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import DefusedXMLParser, iterparse

from srgm_core.basics import limits
from srgm_core.basics.errors import InputError
from srgm_core.basics.formatting import plural
from srgm_core.trackers.dataset import SEPARATOR
from srgm_core.trackers.fields.read_options import ReadOptions
from srgm_core.trackers.files.formats.grid import Grid
from srgm_core.trackers.files.formats.json_export import read_documents
from srgm_core.trackers.files.formats.table_export import read_table
from srgm_core.trackers.files.formats.xml_forms import as_json, mended, spreadsheet_rows
from srgm_core.trackers.issues.issue_table import Reading, Record, from_records, no_issues

# Trackers copy these from pasted logs into their exports, though XML forbids them.
_CONTROL_CHARACTERS = bytes(set(range(32)) - set(b"\t\n\r"))
_DECLARATION = re.compile(rb"<\?xml\s[^>]{0,200}>")


def _pick(element: Element, **paths: str) -> Record:
    record = {}
    for field, path in paths.items():
        texts = [(found.text or "").strip() for found in element.findall(path)]
        if texts:
            record[field] = SEPARATOR.join(filter(None, texts))
    return record


def _jira(item: Element) -> Record:
    same = {name: name for name in ("key", "summary", "type", "status", "priority", "created", "updated", "resolved")}
    category = item.find("statuscategory")
    record = _pick(item, **same, components="component", labels="labels/label", versions="version", url="link")
    record |= _pick(item, fix_versions="fixversion")
    unresolved = item.find("resolution[@id='-1']") is not None
    record |= {"resolution": ""} if unresolved else _pick(item, resolution="resolution")
    for field, tag, attribute in (("id", "key", "id"), ("project", "project", "key")):
        found = item.find(tag)
        if found is not None and attribute in found.attrib:
            record[field] = found.attrib[attribute]
    return record if category is None else record | {"category": category.get("key", "")}


def _bugzilla(bug: Element) -> Record:
    record = _pick(
        bug,
        key="bug_id",
        summary="short_desc",
        type="bug_type",
        status="bug_status",
        resolution="resolution",
        severity="bug_severity",
        components="component",
        labels="keywords",
        versions="version",
        created="creation_ts",
        updated="delta_ts",
        resolved="cf_last_resolved",
        project="product",
    )
    return record | {"labels": record["labels"].replace(",", SEPARATOR)} if "labels" in record else record


# By root tag: the tracker, the tag of one issue, and its reader.
_DIALECTS: dict[str, tuple[str, str, Callable[[Element], Record]]] = {
    "rss": ("jira", "item", _jira),
    "bugzilla": ("bugzilla", "bug", _bugzilla),
}


def read_xml(name: str, data: bytes, options: ReadOptions) -> Reading:
    """XML that does not parse is repaired, in ways that cannot change an issue, and tried once more."""
    # The text is UTF-8 by now, whatever it declares.
    data = _DECLARATION.sub(b"", data.translate(None, _CONTROL_CHARACTERS))
    try:
        try:
            return _read(name, _elements(name, data), options)
        except ParseError:
            return _read(name, _elements(name, b"<all>%s</all>" % mended(data), root_depth=2), options)
    except DefusedXmlException as error:
        raise InputError(f"{name} declares XML entities, which are never loaded. Export it again.") from error
    except ParseError as error:
        line = error.position[0]
        raise InputError(f"{name}, line {line}: the XML is broken or cut off. Download or export it again.") from error


def _read(name: str, elements: Iterator[Element], options: ReadOptions) -> Reading:
    root = next(elements)
    if _name(root) not in _DIALECTS:
        *_, whole = root, *elements  # the outermost element closes last
        if root.tag == "workbook":
            return read_table(Grid(name, spreadsheet_rows(root).__iter__), options)
        return read_documents(name, [as_json(whole)], options)
    tracker, issue_tag, read = _DIALECTS[_name(root)]
    site = {"url": f"{root.attrib['urlbase']}show_bug.cgi?id="} if "urlbase" in root.attrib else {}
    records, hidden, claimed = [], 0, None
    for element in elements:
        if element.tag == issue_tag and element.get("error"):
            hidden += 1
        elif element.tag == issue_tag:
            records.append(read(element) | site)
            element.clear()
        elif element.tag == "issue" and re.fullmatch("[0-9]{1,9}", element.get("total", "")):
            claimed = int(element.attrib["total"])
    if not records:
        raise no_issues(name)
    if tracker == "jira" and not any("key" in record for record in records):
        raise InputError(f"{name} is a news feed, which tells little of each issue. Export a CSV table instead.")
    reading = from_records(name, tracker, records, options.date_order)
    reading.claimed = claimed
    if hidden:
        reading.notes.append(f"{name}: the tracker withheld {plural(hidden, 'bug')}.")
    return reading


def _name(element: Element) -> str:
    return element.tag.rpartition("}")[2].lower()


def _elements(name: str, data: bytes, root_depth: int = 1) -> Iterator[Element]:
    """Yield the root as soon as it opens, and then each element when it closes."""
    depth, has_yielded = 0, False
    for event, element in iterparse(io.BytesIO(data), ("start", "end"), DefusedXMLParser(encoding="utf-8")):
        depth += 1 if event == "start" else -1
        limits.require_within(name, "levels of nesting", depth, limits.NESTING)
        if event == "end":  # the parser checks an open element's tag against its end tag
            element.tag = _name(element)
        if event == "end" or (depth == root_depth and not has_yielded):
            has_yielded = True
            yield element
