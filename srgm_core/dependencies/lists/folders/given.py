"""The files and folders that a user has given. No other file is opened."""

import os
import posixpath
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path, PurePosixPath

from srgm_core.basics import limits
from srgm_core.basics.errors import InputError
from srgm_core.basics.formatting import listing
from srgm_core.dependencies.lists.folders.search import EXCLUDED, FolderSearch
from srgm_core.trackers.files.reading import File


@dataclass(frozen=True)
class GivenLists:
    """Every path starts from `top`, the folder that holds all that was given."""

    # In words for users.
    title: str
    files: Mapping[str, bytes]
    top: Path = Path()
    # By the path of each folder, which is empty or ends in a slash.
    searches: Mapping[str, FolderSearch] = field(default_factory=dict)
    is_uploaded: bool = False

    @classmethod
    def at(cls, paths: Sequence[Path], excluded: Sequence[str] = ()) -> "GivenLists":
        whole = list(
            dict.fromkeys(path.resolve() if path.is_dir() else path.parent.resolve() / path.name for path in paths)
        )
        top = Path(os.path.commonpath([path if path.is_dir() else path.parent for path in whole]))
        files, searches, names = {}, {}, []
        for path in whole:
            inside = path.relative_to(top).as_posix()
            if path.is_dir():
                searches["" if path == top else f"{inside}/"] = FolderSearch(path, excluded).run()
                names.append(f"{path.name if path == top else inside}/")
            else:
                files[inside] = File.open(path).data
                names.append(inside)
        return cls(listing(names, 3), files, top, searches)

    @classmethod
    def uploaded(cls, uploads: Sequence[File]) -> "GivenLists":
        """A browser gives no folders, so a second package.json becomes "package (2).json"."""
        files, seen = {}, Counter[str]()
        for upload in uploads:
            seen[upload.name] += 1
            stem, ending = posixpath.splitext(upload.name)
            files[upload.name if seen[upload.name] == 1 else f"{stem} ({seen[upload.name]}){ending}"] = upload.data
        return cls(listing(list(files), 3), files, is_uploaded=True)

    @cached_property
    def lists(self) -> list[str]:
        found = (folder + path for folder, search in self.searches.items() for path in search.lists)
        return list(dict.fromkeys([*self.files, *found]))

    @cached_property
    def passed_over(self) -> dict[str, str]:
        return {at + path: why for at, search in self.searches.items() for path, why in search.passed_over.items()}

    @property
    def closed(self) -> dict[str, str]:
        return {at + path: why for at, search in self.searches.items() for path, why in search.closed.items()}

    def searched_part(self, path: str) -> str | None:
        """The rest of the path, from the nearest given folder that holds it."""
        holders = [folder for folder in self.searches if path.startswith(folder)]
        is_outside = PurePosixPath(path).parts[:1] in (("..",), ("/",), ("//",))
        return path.removeprefix(max(holders, key=len)) if holders and not is_outside else None

    def excludes(self, path: str) -> bool:
        holders = (path, *(f"{folder}/" for folder in PurePosixPath(path).parents))
        return EXCLUDED in map(self.passed_over.get, holders)

    def has(self, path: str) -> bool:
        return path in self.files or (self.searched_part(path) is not None and os.path.lexists(self.top / path))

    def open(self, path: str) -> File:
        if path in self.files:
            return File(path, self.files[path])
        if not self.has(path):
            raise InputError(f"{path} is not among the files that were given. Give it too.")
        target = Path(os.path.realpath(self.top / path))
        if not any(target.is_relative_to(search.folder) for search in self.searches.values()):
            raise InputError(f"{path} is a link that leads out of the folder. Give its target too, or copy that in.")
        if not target.is_file():
            raise InputError(f"{path} is a broken link, or no plain file. Mend or remove it.")
        return File(path, File.open(target, limits.DOCUMENT_BYTES).data)
