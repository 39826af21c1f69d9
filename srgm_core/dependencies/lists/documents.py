"""Parse JSON, TOML and XML, and take fields from them without trusting their shape."""

import json
import re
import tomllib
from html.entities import name2codepoint
from typing import Any
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import fromstring

from srgm_core.basics import limits
from srgm_core.basics.formatting import quoted
from srgm_core.dependencies.lists.inventory import Malformed

Table = dict[str, Any]

TOO_DEEP = f"it is nested more than {limits.NESTING} levels deep"
_TOML_CHARACTERS = 16 * limits.MEGABYTE
# Nine tenths of a Python lock file are these lines, and TOML is slow to parse.
_DOWNLOAD_LINE = re.compile(r'(?m)^(?: +\{ ?(?:url|file) = "|sdist = \{).*\},?$')
# The parser's time grows with the square of a key's parts.
_ENDLESS_KEY = re.compile(rf"""\.(?:[ \t]*+["']?[\w-]++["']?[ \t]*+\.){{{limits.NESTING}}}""")


def require_shallow(depth: int) -> None:
    if depth > limits.NESTING:
        raise Malformed(TOO_DEEP)


def parse_json(text: str) -> Table:
    try:
        document = json.loads(text, strict=False)
    except json.JSONDecodeError as error:
        is_cut = error.pos >= len(text.rstrip()) or error.msg.startswith("Unterminated")
        fault = "is cut off" if is_cut else "is broken"
        raise Malformed(f"its JSON {fault} at line {error.lineno:,}, column {error.colno:,}") from error
    except ValueError as error:
        raise Malformed("it holds a number of endless length") from error
    return as_table(document)


def parse_toml(text: str) -> Table:
    text = _DOWNLOAD_LINE.sub("", text)
    if len(text) > _TOML_CHARACTERS:
        raise Malformed(f"it has more TOML than the limit of {_TOML_CHARACTERS // limits.MEGABYTE} megabytes")
    if _ENDLESS_KEY.search(text):
        raise Malformed(TOO_DEEP)
    try:
        return tomllib.loads(text)
    except ValueError as error:
        raise Malformed(f"its TOML is broken: {quoted(str(error), 120)}") from error


def locked_packages(lock: Table) -> list[Any]:
    """The [[package]] entries of a lock file. Even an empty one has a version or metadata."""
    if lock.keys().isdisjoint({"package", "version", "metadata", "root"}):
        raise Malformed("it has no [[package]]")
    return list_in(lock, "package")


def parse_xml(text: str) -> Element:
    """The root element, with the namespaces taken off all tags."""
    # Maven accepts HTML's entities, and authors' names use them.
    text = re.sub(
        r"&(\w+);", lambda name: f"&#{name2codepoint[name[1]]};" if name[1] in name2codepoint else name[0], text
    )
    try:
        root = fromstring(text.lstrip())
    except DefusedXmlException as error:
        raise Malformed("its XML declares entities, which are never expanded") from error
    except ParseError as error:
        raise Malformed(f"its XML is broken or cut off ({error})") from error
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
    return root


def child_text(element: Element, path: str) -> str:
    return (element.findtext(path) or "").strip()


def as_table(value: Any) -> Table:
    if not isinstance(value, dict):
        raise Malformed("it is not a set of named fields")
    return value


def as_text(value: Any) -> str:
    if not isinstance(value, str):
        raise Malformed("text was expected, but something else stands there")
    return value.strip()


def name_of(record: Any) -> object:
    """What to call an entry of any shape in a message."""
    return record.get("name") if isinstance(record, dict) else record


def text_in(record: Any, key: str) -> str:
    """A field's text. Here and below, an absent, null or false field is empty, and a misshapen one `Malformed`."""
    value = as_table(record).get(key)
    if isinstance(value, str):
        return value.strip()
    if type(value) in (int, float):  # not a version to rely on: 1.10 has become 1.1
        return ""
    return _field(record, key, str, "text")


def table_in(record: Any, *keys: str) -> Table:
    for key in keys:
        record = _field(record, key, dict, "a set of named fields")
    return record


def list_in(record: Any, key: str) -> list[Any]:
    return _field(record, key, list, "a list")


def texts_in(record: Any, key: str) -> list[str]:
    """The texts of a field that holds one or several."""
    value = as_table(record).get(key)
    return [value] if isinstance(value, str) else list(map(as_text, list_in(record, key)))


def _field(record: Any, key: str, shape: type, described: str) -> Any:
    value = as_table(record).get(key)
    if value is None or value is False or value in ([], {}):
        return shape()
    if not isinstance(value, shape):
        raise Malformed(f"its {quoted(key)} is not {described}")
    return value
