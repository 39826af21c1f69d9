"""Find the dependency lists in a folder by their names, without leaving it."""

import os
import re
from codecs import BOM_UTF8
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from io import BytesIO
from pathlib import Path

from dulwich.ignore import MalformedPattern, Pattern, read_ignore_patterns

from srgm_core.dependencies.lists.reading import LIST_NAME

_INSTALLED, _HIDDEN, _IGNORED = "installed packages", "hidden", "named in .gitignore"
EXCLUDED = "you excluded it"
_PASSED_OVER = {
    **dict.fromkeys(("node_modules", "bower_components", "site-packages", "__pypackages__", "pods"), _INSTALLED),
    **dict.fromkeys(("vendor", "_vendor", "vendored", "third_party", "third-party", "thirdparty"), "vendored code"),
    **dict.fromkeys(("build", "_build", "dist", "target", "obj"), "the output of a build"),
    **dict.fromkeys(("fixtures", "__fixtures__", "testdata", "test-data", "test_data"), "data for tests"),
}
# An environment of Python or Conda can have any name.
_MARKS_OF_AN_ENVIRONMENT = {"pyvenv.cfg", "conda-meta"}
_NOT_WORTH_TELLING = re.compile(r"\.(git|hg|svn|idea|vscode|\w+_cache)|__pycache__|.*\.egg-info")
_FOLDER_OF_REQUIREMENTS = re.compile(r"(?i)(.*/)?(requirements(\.d)?|reqs)/.*")
_OF_REQUIREMENTS = re.compile(r"(?i)(?!readme|licen[cs]e|notice).*\.(txt|in)")
_LARGEST_GITIGNORE = 1024 * 1024


@dataclass
class FolderSearch:
    """Every path is relative to `folder`, and written with slashes. A folder's ends in one."""

    folder: Path
    # What the user leaves out, written as in a .gitignore.
    excluded: Sequence[str] = ()
    lists: list[str] = field(default_factory=list)
    # Folders and excluded files, with the reason.
    passed_over: dict[str, str] = field(default_factory=dict)
    # Folders that could not be opened, with the cause.
    closed: dict[str, str] = field(default_factory=dict)
    _ignore_patterns: dict[str, list[Pattern]] = field(default_factory=dict)

    def run(self) -> "FolderSearch":
        waiting = [""]
        while waiting:
            inside = waiting.pop()
            try:
                with os.scandir(f"{self.folder}/{inside}") as listed:
                    waiting += self._look_at(inside, {entry.name: entry for entry in listed})
            except OSError as error:
                self.closed[inside or "./"] = str(error.strerror)
        self.lists.sort()
        return self

    def _look_at(self, inside: str, entries: dict[str, os.DirEntry[str]]) -> list[str]:
        """Note the lists of one folder, and return the folders in it that are to be searched."""
        if inside and not _MARKS_OF_AN_ENVIRONMENT.isdisjoint(entries):
            self.passed_over[inside] = _INSTALLED
            return []
        if ".gitignore" in entries and entries[".gitignore"].is_file(follow_symlinks=False):
            with suppress(OSError), Path(entries[".gitignore"]).open("rb") as file:
                self._ignore_patterns[inside] = list(_patterns(file.read(_LARGEST_GITIGNORE)))
        has_requirements = _FOLDER_OF_REQUIREMENTS.fullmatch(inside)
        folders, lists = [], []
        for name, entry in entries.items():
            if entry.is_dir(follow_symlinks=False) or (entry.is_symlink() and _leads_to_a_folder(entry)):
                folders += self._to_search(inside, entry)
            elif name[0] == "." or name.endswith(".pom"):
                continue  # the copies that Maven flattens or installs
            elif LIST_NAME.fullmatch(name.lower()) or (has_requirements and _OF_REQUIREMENTS.fullmatch(name)):
                lists.append(inside + name)
        # Matching every folder against every pattern would take longer than the search.
        if (lists or inside.count("/") == 1) and (ignored := self._ignored_part(inside)):
            self.passed_over[ignored] = _IGNORED
            return []
        self.lists += [it for it in lists if not (self._is_excluded(it) or self._is_in_an_emptied_folder(it, inside))]
        return [folder for folder in folders if not self._is_excluded(folder)]

    def has_excluded_by(self, pattern: str) -> bool:
        patterns = _as_patterns([pattern])
        return any(_verdict(patterns, path) is not None for path in self.passed_over)

    def _is_excluded(self, path: str) -> bool:
        is_excluded = bool(_verdict(self._excluding, path))
        if is_excluded:
            self.passed_over[path] = EXCLUDED
        return is_excluded

    @cached_property
    def _excluding(self) -> list[Pattern]:
        return _as_patterns(self.excluded)

    def _to_search(self, inside: str, folder: os.DirEntry[str]) -> list[str]:
        path, name = f"{inside}{folder.name}/", folder.name.lower()
        if _NOT_WORTH_TELLING.fullmatch(name):
            return []
        reason = _PASSED_OVER.get(name) or (name[0] == "." and _HIDDEN) or (folder.is_symlink() and "a link")
        if reason:
            self.passed_over[path] = reason
        return [] if reason else [path]

    def _ignored_part(self, inside: str) -> str | None:
        """The outermost folder on the way here that git ignores."""
        outer = (inside[: slash.end()] for slash in re.finditer("/", inside))
        return next(filter(self._is_ignored, outer), None)

    def _is_in_an_emptied_folder(self, path: str, inside: str) -> bool:
        """As "cache/*" leaves it. A lock file that is ignored by its own name still tells what is installed."""
        is_emptied = bool(inside) and self._is_ignored(path) and self._is_ignored(f"{inside}any")
        if is_emptied:
            self.passed_over[inside] = _IGNORED
        return is_emptied

    def _is_ignored(self, path: str) -> bool:
        """As git decides: by the nearest file with a pattern that fits."""
        for start in reversed([0, *(slash.end() for slash in re.finditer("/(?=.)", path))]):
            if (verdict := _verdict(self._ignore_patterns.get(path[:start], ()), path[start:])) is not None:
                return verdict
        return False


def _verdict(patterns: Sequence[Pattern], path: str) -> bool | None:
    """Whether the last pattern that fits leaves it out."""
    name, is_folder = os.fsencode(path.rstrip("/")), path.endswith("/")
    return next((pattern.is_exclude for pattern in reversed(patterns) if pattern.matches(name, is_folder)), None)


def _leads_to_a_folder(link: os.DirEntry[str]) -> bool:
    with suppress(OSError):  # links in a circle
        return link.is_dir()
    return False


def _as_patterns(typed: Sequence[str]) -> list[Pattern]:
    return list(_patterns(os.fsencode("\n".join(pattern.removeprefix("./") for pattern in typed))))


def _patterns(text: bytes) -> Iterator[Pattern]:
    for line in read_ignore_patterns(BytesIO(text.removeprefix(BOM_UTF8))):
        with suppress(MalformedPattern):
            yield Pattern(line)
