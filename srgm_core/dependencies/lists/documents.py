"""Parse JSON, TOML, YAML and XML, and take fields from them without trusting their shape."""

import json
import re
import tomllib
from collections.abc import Iterator
from html.entities import name2codepoint
from typing import Any, NamedTuple
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import fromstring

from srgm_core.basics import limits
from srgm_core.basics.formatting import quoted
from srgm_core.dependencies.lists.inventory import Malformed

Table = dict[str, Any]

TOO_DEEP = f"it is nested more than {limits.NESTING} levels deep"
_CHARACTERS_A_VALUE = 50
_TOML_CHARACTERS = 16 * limits.MEGABYTE
# Nine tenths of a Python lock file are these lines, and TOML is slow to parse.
_DOWNLOAD_LINE = re.compile(
    r'(?m)^(?: +\{ ?(?:(?:url|file) = "|name = "[^"]*\.whl")|sdist = \{ ?(?:url|hash|name = "[^"]*\.tar)).*\},?$'
)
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


def workspace_members(workspace: Table) -> list[str]:
    """The patterns of a workspace of Cargo or uv. "!" excludes."""
    return texts_in(workspace, "members") + [f"!{folder}" for folder in texts_in(workspace, "exclude")]


def parse_yaml(text: str) -> list[Table]:
    """Each document, with all scalars as text. The library only gives events: its loaders have no limits."""
    import yaml  # only here, since most runs read no YAML

    events = yaml.parse(text, getattr(yaml, "CBaseLoader", yaml.BaseLoader))
    try:
        return [as_table(document) for document in _yaml_values(events, {}, 0).value] or [{}]
    except (yaml.YAMLError, ValueError, OverflowError) as error:
        mark = getattr(error, "problem_mark", None)
        raise Malformed("its YAML is broken or cut off" + (f" at line {mark.line + 1:,}" if mark else "")) from error


class _Node(NamedTuple):
    value: Any
    # With each alias counted as all that it stands for.
    size: int
    height: int


def _yaml_values(events: Iterator[Any], anchors: dict[str, _Node], depth: int) -> _Node:
    """The list of values up to the end of the collection that is open."""
    require_shallow(depth)
    values, size, height = [], 1, 0
    for event in events:
        kind = type(event).__name__
        if kind == "ScalarEvent":
            node = _Node(event.value, 1 + len(event.value) // _CHARACTERS_A_VALUE, 0)
        elif kind in ("SequenceStartEvent", "MappingStartEvent"):
            node = _yaml_values(events, anchors, depth + 1)
            if kind == "MappingStartEvent":
                node = _Node(_yaml_table(node.value, event.start_mark.line + 1), node.size, node.height)
        elif kind == "AliasEvent":
            if event.anchor not in anchors:
                raise Malformed(f"its alias at line {event.start_mark.line + 1:,} stands for nothing")
            node = anchors[event.anchor]
            require_shallow(depth + node.height)
        elif kind in ("SequenceEndEvent", "MappingEndEvent"):
            break
        else:
            continue
        anchors[event.anchor] = node
        values.append(node.value)
        size, height = size + node.size, max(height, node.height)
        if size > limits.ROWS:
            raise Malformed(f"with its aliases, it has more than the limit of {limits.ROWS:,} values")
    return _Node(values, size, height + 1)


def _yaml_table(values: list[Any], line: int) -> Table:
    table = dict(zip(map(as_text, values[::2]), values[1::2], strict=True))
    if 2 * len(table) < len(values) or "<<" in table:
        raise Malformed(f"the fields from line {line:,} repeat a name, or are merged with “<<”")
    return table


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
    if value is None or value is False or value in ("", [], {}):
        return shape()
    if not isinstance(value, shape):
        raise Malformed(f"its {quoted(key)} is not {described}")
    return value
