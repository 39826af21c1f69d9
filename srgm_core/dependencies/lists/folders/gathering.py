"""Read each list that was given or found, and those that they point to."""

import posixpath
import re
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cache, cached_property

from dulwich.ignore import MalformedPattern, Pattern

from srgm_core.basics.errors import InputError
from srgm_core.dependencies.lists.folders.given import GivenLists
from srgm_core.dependencies.lists.folders.search import EXCLUDED
from srgm_core.dependencies.lists.formats.requirements import REQUIREMENTS
from srgm_core.dependencies.lists.inventory import Inventory, NamesNothingError, Pointer
from srgm_core.dependencies.lists.list_format import ListFormat
from srgm_core.dependencies.lists.reading import kind_of, pointers_of, take_inventory, text_of
from srgm_core.dependencies.lists.unsupported import Unsupported

_MOST_LISTS = 5000
_WILDCARD = re.compile(r"[*?\[{]")
_NO_PYTHON_PACKAGES = re.compile(
    r"(?i)(?!.*requirements).*constraints.*|(apt|system)[-_]req.*|.*ments[-_](apt|system)\..*"
)


@dataclass(eq=False)
class ReadList:
    path: str
    format: ListFormat
    inventory: Inventory
    # Its pointers to files that are not among those given.
    unfollowed: list[Pointer] = field(default_factory=list)
    # The paths that its other pointers lead to.
    includes: list[str] = field(default_factory=list)

    @cached_property
    def folder(self) -> str:
        """That of the project which it serves."""
        return re.sub(r"(^|/)(requirements|gradle/dependency-locks)$", "", posixpath.dirname(self.path))

    @cached_property
    def _members(self) -> tuple[set[str], list[str]]:
        """A lock file names each of its thousand members, and those need no matching."""
        members = [one for member in self.inventory.members for one in _without_braces(member)]
        named = {posixpath.normpath(member) for member in members if not re.match(rf"!|.*{_WILDCARD.pattern}", member)}
        return named, [member for member in members if posixpath.normpath(member) not in named]

    def has_member(self, folder: str) -> bool:
        """Whether its workspace has that folder. Of the patterns that fit, the last decides."""
        inside = posixpath.relpath(f"/{folder}", f"/{self.folder}")
        named, patterns = self._members
        fitting = (pattern for pattern in reversed(patterns) if _fits(pattern.removeprefix("!"), inside))
        return inside in named or not next(fitting, "!").startswith("!")


@dataclass(frozen=True)
class UnreadList:
    path: str
    # Why not, with the cure.
    cause: str
    # Whether it may name packages.
    is_missed: bool
    # Where a lock file or an SBOM can stand in for it, the type of its packages.
    ecosystem: str = ""
    text: str = ""


class Gathering:
    def __init__(self, given: GivenLists) -> None:
        self.given = given
        self.read: dict[str, ReadList] = {}
        self.unread: dict[str, UnreadList] = {}
        self._waiting: list[ReadList] = []
        if len(given.lists) > _MOST_LISTS:
            raise InputError(f"{given.title} has more than {_MOST_LISTS:,} dependency lists. Scan a folder inside it.")
        for path in given.lists:
            if _NO_PYTHON_PACKAGES.fullmatch(posixpath.basename(path)) and path not in given.files:
                self.unread[path] = UnreadList(
                    path, "It holds constraints, or packages of the system.", is_missed=False
                )
            else:
                self._take(path)
        while self._waiting:
            self._follow(self._waiting.pop())

    def _take(self, path: str, otherwise: ListFormat | None = None) -> None:
        """A broken file is refused if the user has named it, and only noted if it was found."""
        try:
            file = self.given.open(path)
            kind = kind_of(file) or otherwise
            if isinstance(kind, Unsupported):
                text = file.data.decode(errors="replace")
                is_missed = bool(re.search(kind.names_packages, text))
                cause = f"It is {kind.name}" + (
                    f". {kind.cure}" if is_missed else ", and adds no dependency of its own."
                )
                self.unread[path] = UnreadList(path, cause, is_missed, kind.ecosystem, text)
                return
            inventory = Inventory(path, lambda other: self._text(_beside(path, other)))
            self.read[path] = ReadList(path, take_inventory(file, kind, inventory), inventory)
            self.unread.pop(path, None)
            self._waiting.append(self.read[path])
        except InputError as error:
            if isinstance(error, NamesNothingError):
                self.unread[path] = UnreadList(path, "It names no package.", is_missed=False)
            elif path in self.given.files:
                raise
            else:
                self.unread[path] = UnreadList(path, "It" + str(error).removeprefix(path), is_missed=True)

    def _text(self, path: str) -> str | None:
        with suppress(InputError):
            return text_of(self.given.open(path))
        return None

    def _follow(self, source: ReadList) -> None:
        if source.format.role == "manifest" and source.inventory.members:
            # A member is wanted even in a folder with a name such as "build".
            folders = (folder for folder, reason in self.given.passed_over.items() if reason != EXCLUDED)
            for folder in filter(source.has_member, folders):
                manifest = folder + source.format.name
                if manifest not in self.read and self.given.has(manifest):
                    self._take(manifest)
        for pointer in pointers_of(source.format, source.inventory):
            path = _beside(source.path, pointer.path)
            if pointer.flag and self.given.is_uploaded and posixpath.basename(path) != source.path:
                path = posixpath.basename(path)  # a browser gives no folders
            if _WILDCARD.search(pointer.path):  # the search has found whatever fits
                is_found = self.given.searched_part(path) is not None
                is_found = is_found or any(_fits(path, other) for other in self.read)
            else:
                if path not in self.read and self.given.has(path) and not self.given.excludes(path):
                    # What a Python list includes may have any name.
                    self._take(path, REQUIREMENTS if source.format.ecosystem == "pypi" else None)
                is_found = path in self.read or path in self.unread or self.given.excludes(path)
                source.includes.append(path)
            if not is_found:
                source.unfollowed.append(pointer)


def _beside(path: str, other: str) -> str:
    return posixpath.normpath(posixpath.join(posixpath.dirname(path), other.replace("\\", "/")))


def _without_braces(pattern: str) -> list[str]:
    braces = re.fullmatch(r"([^{]*+)\{([^}]*+)\}(.*)", pattern)
    return [braces[1] + choice + braces[3] for choice in braces[2].split(",")] if braces else [pattern]


def _fits(pattern: str, path: str) -> bool:
    compiled = _compiled(pattern)
    return compiled == path if isinstance(compiled, str) else compiled.matches(path.encode(errors="replace"), True)


@cache
def _compiled(pattern: str) -> Pattern | str:
    """Workspaces write their patterns as git does."""
    pattern = posixpath.normpath(pattern)
    with suppress(MalformedPattern):
        if _WILDCARD.search(pattern):
            return Pattern(b"/" + pattern.encode(errors="replace"))
    return pattern
