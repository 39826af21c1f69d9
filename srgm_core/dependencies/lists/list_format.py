"""The definition of a format, and what the start of a file shows of its format even where the rest is broken."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from srgm_core.dependencies.lists.inventory import Inventory
from srgm_core.trackers.fields.headers import known_headers

OPENING_BYTES = 256 * 1024
_HEADER_CHARACTERS = 2000
_JSON_TOKEN = re.compile(r'"((?:[^"\\]++|\\.)*+)(?:"(\s*+:)?|\\?\Z)|([{\[])|[}\]]', re.DOTALL)
_XML_ROOT = re.compile(r"(?:\s++|<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^\[>]*+(?:\[.*?\])?\s*>)*+<(?:\w+:)?(\w+)", re.DOTALL)
_TOML_START = re.compile(r"""\[\[?[\w. "'-]+\]\]?\s*(#.*)?$|[\w.-]+\s*=\s*["'\[{\dtf]""")


class Opening:
    def __init__(self, text: str) -> None:
        self.text = text[:OPENING_BYTES]

    def has(self, pattern: str) -> bool:
        """Whether any line starts with the pattern, indented or not."""
        return bool(re.search(rf"^[ \t]*+(?:{pattern})", self.text, re.MULTILINE))

    @cached_property
    def lines(self) -> list[str]:
        """Those that are neither blank nor a comment."""
        stripped = map(str.strip, self.text.split("\n"))
        return [line for line in stripped if line and not line.startswith(("#", "//"))]

    def starts(self, pattern: str | re.Pattern[str]) -> bool:
        return bool(self.lines and re.match(pattern, self.lines[0]))

    @cached_property
    def starts_with_a_header(self) -> bool:
        """Whether the first line names columns of a tracker's table."""
        return any(known_headers(re.split(r"[,;\t]", line[:_HEADER_CHARACTERS])) > 1 for line in self.lines[:1])

    def toml_has(self, pattern: str) -> bool:
        return self.starts(_TOML_START) and self.has(pattern)

    @cached_property
    def xml_root(self) -> str:
        root = _XML_ROOT.match(self.text)
        return root[1] if root else ""

    def json_has(self, *keys: str, depth: int = 1) -> bool:
        """Whether this is a JSON object with any of the keys, at this depth or above."""
        return any(self._json_depths.get(key, depth + 1) <= depth for key in keys)

    @cached_property
    def _json_depths(self) -> dict[str, int]:
        depths: dict[str, int] = {}
        depth = 0
        for token in _JSON_TOKEN.finditer(self.text if self.starts(r"\{") else ""):
            key, colon, bracket = token.groups()
            if colon:
                depths[key] = min(depth, depths.get(key, depth))
            elif key is None:
                depth += 1 if bracket else -1
        return depths


@dataclass(frozen=True)
class ListFormat:
    # In words for users.
    name: str
    # A pattern for the usual names of its files, which count only where the content shows no format.
    file_names: str
    shows_in: Callable[[Opening], bool]
    read: Callable[[str, Inventory], None]
    # The type of its package URLs. Empty for an SBOM.
    ecosystem: str = ""
    # A lock file outranks the others. A manifest has what is asked for, and a catalog what may be.
    role: Literal["lock", "listing", "manifest", "catalog"] = "listing"
