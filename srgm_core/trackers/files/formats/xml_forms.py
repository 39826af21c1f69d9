"""Mend XML that a browser or a pasted log has spoilt, and give XML of no known tracker a plainer form."""

import re
from html import escape, unescape
from typing import Any
from xml.etree.ElementTree import Element

from srgm_core.basics import limits
from srgm_core.basics.formatting import printable

_DOCTYPE = re.compile(rb"<!DOCTYPE[^>\[]{0,500}>")
_OPENS_TEXT = re.compile(
    rb"<(description|comment|environment|thetext|customfieldvalue|title|summary|short_desc)(?: [^<>]{0,300})?(?<!/)>"
)
_TITLES = (b"title", b"summary", b"short_desc")
_NEXT_ISSUE = re.compile(rb"</(?:item|bug|issue)>\s*(?:-\s*)?<(?:item|bug|issue)[ >]")
_AMPERSAND = re.compile(rb"&(?!(?:amp|lt|gt|quot|apos);)(#\d{1,8};|#[xX][\da-fA-F]{1,7};|\w{2,9};)?")
_NOT_CHARACTERS = re.compile(rb"\xef\xbf[\xbe\xbf]")
_FIELD_TAG = re.compile("field|col(umn)?|cell|prop(erty)?|attr(ibute)?|param|member|str(ing)?|int|long|date|bool|arr")
_FIELD_LIST = re.compile("fields|columns|cells|properties|attributes|params|struct")
_NAMING_ATTRIBUTES = ("refname", "referencename", "name", "key", "id", "column", "label")
_STYLE_NAMESPACE = "{urn:schemas-microsoft-com:office:spreadsheet}"


def mended(data: bytes) -> bytes:
    """Escape the bare & and < that a browser shows, and replace references to characters that XML forbids."""
    data = _NOT_CHARACTERS.sub(b"", _DOCTYPE.sub(b"", data))
    pieces, at = [], 0
    while opening := _OPENS_TEXT.search(data, at):
        end = data.find(b"</%s>" % opening[1], opening.end())
        # Text that ran on into the next issue would swallow it.
        if end < 0 or _NEXT_ISSUE.search(data, opening.end(), end):
            break
        inside = data[opening.end() : end]
        if opening[1] not in _TITLES:
            inside = b"\n" * inside.count(b"\n")  # never read; the lines keep their numbers
        elif b"<![CDATA[" not in inside:
            inside = inside.replace(b"<", b"&lt;").replace(b">", b"&gt;")
        pieces += [data[at : opening.end()], inside]
        at = end
    return _AMPERSAND.sub(_plain_reference, b"".join([*pieces, data[at:]]))


def _plain_reference(match: re.Match[bytes]) -> bytes:
    return escape(printable(unescape(match[0].decode()))).encode()


def as_json(element: Element) -> Any:
    """An element as JSON would hold it: its attributes, its text and its children by name."""
    own, words = _attributes(element), (element.text or "").strip()
    if not len(element):
        return own | {"#text": words} if own else words
    children: dict[str, list[Any]] = {}
    for child in element:
        for name, value in _fields(child):
            children.setdefault(name, []).append(value)
    if len(children) == 1 and own.get("type") == "array" and "total_count" not in own:  # Redmine's lists
        return next(iter(children.values()))
    counts = {name: int(value) for name, value in own.items() if name == "total_count" and value.isdecimal()}
    return own | counts | {tag: found if len(found) > 1 else found[0] for tag, found in children.items()}


def _attributes(element: Element) -> dict[str, str]:
    return {name.rpartition("}")[2].lower(): value for name, value in element.attrib.items()}


def _fields(element: Element) -> list[tuple[str, Any]]:
    """An element by its tag; but <field name="State"> by that name, and <fields> as the fields inside it."""
    if name := _field_name(element):
        values = [text for child in element if child.tag != "name" for text in map(str.strip, child.itertext()) if text]
        return [(name, values or _attributes(element).get("value") or (element.text or "").strip())]
    if len(element) and not element.attrib and _FIELD_LIST.fullmatch(element.tag) and all(map(_field_name, element)):
        return [field for child in element for field in _fields(child)]
    return [(element.tag, as_json(element))]


def _field_name(element: Element) -> str:
    # An <entry> with more than its key is a record.
    is_map_entry = element.tag == "entry" and not len(element) and list(element.attrib) == ["key"]
    if not (is_map_entry or _FIELD_TAG.fullmatch(element.tag)):
        return ""
    attributes = _attributes(element)
    name = next(filter(None, map(attributes.get, _NAMING_ATTRIBUTES)), None) or element.findtext("name", "")
    return name.strip().lower()


def spreadsheet_rows(workbook: Element) -> list[list[str]]:
    """The first sheet of Excel's XML format, which MantisBT exports."""
    rows = []
    for row in workbook.iterfind("worksheet[1]/table/row"):
        cells: list[str] = []
        for cell in row.iterfind("cell"):
            # Empty cells are skipped, and the next says where it stands.
            index = cell.get(f"{_STYLE_NAMESPACE}Index", "")
            if index.isdecimal():
                column = min(int(index[:9]), limits.COLUMNS)
                cells += [""] * (column - 1 - len(cells))
            cells.append("".join(cell.itertext()).strip())
        rows.append(cells)
    return rows
