"""go.mod."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from srgm_core.dependencies.lists.dependency_list import LOCAL_PATHS
from srgm_core.dependencies.lists.inventory import Inventory, LeftOut, Malformed, package_named
from srgm_core.dependencies.lists.list_format import ListFormat

_OTHER_VERBS = ("go", "toolchain", "godebug", "exclude", "retract", "tool", "ignore")
_WORD = re.compile(r'"([^"]*)"|`([^`]*)`|(=>|[()]|(?:(?!=>)[^\s()])+)')
_LOCAL = re.compile(r"\.{1,2}([/\\]|$)|[/\\]|[A-Za-z]:[/\\]")


class _Directive(NamedTuple):
    place: str
    verb: str
    words: list[str]
    is_indirect: bool


def _directives(text: str) -> Iterator[_Directive]:
    """Each line, with the verb of the block that it stands in."""
    block, opened_at = "", 0
    for number, line in enumerate(text.split("\n"), 1):
        content, _, comment = line.partition("//")
        words = ["".join(forms) for forms in _WORD.findall(content)]
        if block and words == [")"]:
            block = ""
        elif not block and words[1:] == ["("]:
            block, opened_at = words[0], number
        elif words and words[1:] != ["(", ")"]:
            verb = block or words.pop(0)
            yield _Directive(f"Line {number}", verb, words, comment.partition(";")[0].strip() == "indirect")
        if block and words[1:] == ["("] and opened_at != number:
            break
    if block:
        raise Malformed(f"the bracket at line {opened_at:,} is never closed")


def _read(text: str, inventory: Inventory) -> None:
    required = []
    replacements = {}
    for directive in _directives(text):
        place, verb, words, _ = directive
        if verb == "module" and len(words) == 1:
            inventory.makes("golang", words[0])
        elif verb == "require":
            required.append(directive)
        elif verb == "replace" and "=>" in words[1:-1]:
            arrow = words.index("=>", 1)
            replacements[tuple(words[:arrow])] = words[arrow + 1 :]
        elif verb not in _OTHER_VERBS:
            with inventory.entry(place, " ".join([verb, *words])):
                raise Malformed("it is not a directive of go.mod")
    for place, _, words, is_indirect in required:
        with inventory.entry(place, " ".join(words)):
            # What replaces a module is the code in use.
            in_use = replacements.get(tuple(words)) or replacements.get(tuple(words[:1])) or words
            if in_use and _LOCAL.match(in_use[0]):
                raise LeftOut(LOCAL_PATHS)
            if len(in_use) != 2:
                raise Malformed("it is not a module's path and a version")
            inventory.add(package_named("golang", in_use[0]), in_use[1], direct=not is_indirect)


GO_MOD = ListFormat(
    "go.mod",
    file_names=r"(.*[._-])?go\b.*\.mod",
    shows_in=lambda opening: (
        opening.starts(r"module\s+(\S+\s*(//.*)?$)|go \d|require[\s(]")
        and opening.has(r"go\s+\d|require\s*(\(|\S+\s+v\d)")
    ),
    read=_read,
    ecosystem="golang",
    role="manifest",
)
