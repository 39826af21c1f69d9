"""Jira's and Bugzilla's XML. No entity is expanded and nothing external is loaded."""

import io
import re
from collections.abc import Callable, Iterator
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import DefusedXMLParser, iterparse

from srgm_core.collect import limits
from srgm_core.collect.dataset import SEPARATOR
from srgm_core.collect.issues import Reading, Record, from_records, no_issues
from srgm_core.errors import InputError
from srgm_core.words import plural

# Trackers copy these from pasted logs into their exports, though XML forbids them.
_CONTROL_CHARACTERS = bytes(set(range(32)) - set(b"\t\n\r"))
_DECLARATION = re.compile(rb"<\?xml\s[^>]{0,200}>")


def _pick(element: Element, **paths: str) -> Record:
    return {
        field: SEPARATOR.join(filter(None, ((one.text or "").strip() for one in found)))
        for field, path in paths.items()
        if (found := element.findall(path))
    }


def _jira(item: Element) -> Record:
    same = {name: name for name in ("key", "summary", "type", "status", "priority", "created", "updated", "resolved")}
    category = item.find("statuscategory")
    record = _pick(item, **same, components="component", labels="labels/label", versions="version", url="link")
    unresolved = item.find("resolution[@id='-1']") is not None
    record |= {"resolution": ""} if unresolved else _pick(item, resolution="resolution")
    return record if category is None else record | {"category": category.get("key", "")}


def _bugzilla(bug: Element) -> Record:
    return _pick(
        bug,
        key="bug_id",
        summary="short_desc",
        type="bug_type",
        status="bug_status",
        resolution="resolution",
        severity="bug_severity",
        components="component",
        versions="version",
        created="creation_ts",
        updated="delta_ts",
        resolved="cf_last_resolved",
    )


# By root tag: the tracker, the tag of one issue, and its reader.
_DIALECTS: dict[str, tuple[str, str, Callable[[Element], Record]]] = {
    "rss": ("jira", "item", _jira),
    "bugzilla": ("bugzilla", "bug", _bugzilla),
}


def read_xml(name: str, data: bytes, date_order: str | None) -> Reading:
    """The issues in a tracker's XML."""
    elements = _elements(name, data)
    root = next(elements).tag.lower()
    if root not in _DIALECTS:
        raise InputError(f"{name} is XML, but not from Jira or Bugzilla. Export a CSV table instead.")
    tracker, issue_tag, read = _DIALECTS[root]
    records, hidden, claimed = [], 0, None
    for element in elements:
        if element.tag == issue_tag and element.get("error"):
            hidden += 1
        elif element.tag == issue_tag:
            records.append(read(element))
            element.clear()
        elif element.tag == "issue" and re.fullmatch("[0-9]{1,9}", element.get("total", "")):
            claimed = int(element.attrib["total"])
    if not records:
        raise no_issues(name)
    reading = from_records(name, tracker, records, date_order)
    reading.claimed = claimed
    if hidden:
        reading.notes.append(f"{name}: the tracker withheld {plural(hidden, 'bug')}.")
    return reading


def _elements(name: str, data: bytes) -> Iterator[Element]:
    """The root as it opens, then every element as it closes."""
    # The text is UTF-8 by now, whatever it declares.
    cleaned = _DECLARATION.sub(b"", data.translate(None, _CONTROL_CHARACTERS), count=1)
    depth = 0
    try:
        for event, element in iterparse(io.BytesIO(cleaned), ("start", "end"), DefusedXMLParser(encoding="utf-8")):
            depth += 1 if event == "start" else -1
            limits.require_within(name, "levels of nesting", depth, limits.NESTING)
            element.tag = element.tag.lower()
            if event == "end" or depth == 1:
                yield element
    except DefusedXmlException as error:
        raise InputError(f"{name} declares XML entities, which are never loaded. Export it again.") from error
    except ParseError as error:
        line = error.position[0]
        raise InputError(f"{name}, line {line}: the XML is broken or cut off. Download or export it again.") from error
