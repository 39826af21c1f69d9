"""How lists belong together: which lock file covers which manifest, and which serve only development."""

import posixpath
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence

from srgm_core.dependencies.lists.dependency_list import LOCAL_PATHS
from srgm_core.dependencies.lists.folders.gathering import Gathering, ReadList, UnreadList
from srgm_core.dependencies.lists.formats.python_projects import DEV_EXTRA
from srgm_core.dependencies.lists.graph import Graph

_DEV_FOLDER = re.compile(r"(?i:(.*[._-])?(tests?|e2e)|testsuite.*|docs?|examples?|samples|benchmarks?)|.*Tests")


class Projects:
    def __init__(self, gathered: Gathering) -> None:
        self._given = gathered.given
        self.lists = sorted(gathered.read.values(), key=lambda it: it.path)
        self.in_folder = defaultdict(list)
        for it in self.lists:
            self.in_folder[it.folder].append(it)
        self.workspace_of = {it: self._find_workspace(it) for it in self.lists if it.format.role == "manifest"}
        self.locks_over = {it: self._find_locks(it) for it in self.lists}
        self._for_run_time = self._paths_for_run_time(gathered)

    def is_for_development(self, path: str) -> bool:
        return path not in self._for_run_time

    def stand_in_for(self, unread: UnreadList) -> ReadList | None:
        """A list beside it with all its packages, or an SBOM that lies further up, or that the user has named."""
        folder = posixpath.dirname(unread.path)
        above = set(folders_above(folder))
        sboms = (it for it in self.lists if not it.format.ecosystem)
        for it in self.in_folder[folder] + [it for it in sboms if it.folder in above or it.path in self._given.files]:
            is_as_wide = self.is_for_development(unread.path) or not self.is_for_development(it.path)
            types = (one.package.type for one, *_ in it.inventory.mentions)
            if is_as_wide and _is_whole(it, unread) and unread.ecosystem in (it.format.ecosystem, *types):
                return it
        return None

    def _find_workspace(self, member: ReadList) -> ReadList | None:
        """The nearest list above that names its folder, or a lock file that names its module."""
        for folder in folders_above(member.folder):
            for outer in self.in_folder.get(folder, ()):
                is_locked = outer.format.role == "lock" and bool(outer.inventory.own & member.inventory.own)
                if outer.format.ecosystem == member.format.ecosystem and (is_locked or outer.has_member(member.folder)):
                    return outer
        return None

    def _find_locks(self, it: ReadList) -> list[ReadList]:
        if it.format.role == "catalog":  # it lies in gradle/, and serves the whole build
            build = it.folder.removesuffix("gradle")
            return _locks_for(it, [other for other in self.lists if f"{other.folder}/".startswith(build)])
        holder = None if it.format.role == "lock" else it
        while holder:
            if locks := _locks_for(it, self.in_folder[holder.folder]):
                return locks
            holder = self.workspace_of.get(holder)
        return []

    def _paths_for_run_time(self, gathered: Gathering) -> set[str]:
        """Those whose folder and name do not tell of development, with all that they include or have as a member."""
        graph = Graph()
        for it in self.lists:
            for included in it.includes:
                graph.connect(it.path, included)
            if workspace := self.workspace_of.get(it):
                graph.connect(workspace.path, it.path)
        return graph.reached(path for path in (*gathered.read, *gathered.unread) if not self._is_named_for_dev(path))

    def _is_named_for_dev(self, path: str) -> bool:
        *folders, name = (self._given.searched_part(path) or posixpath.basename(path)).split("/")
        stem, ending = posixpath.splitext(name)
        is_named_so = ending in (".txt", ".in", ".lock") and DEV_EXTRA.fullmatch(stem.replace(".", "-"))
        return bool(is_named_so) or any(map(_DEV_FOLDER.fullmatch, folders))


def folders_above(folder: str) -> Iterator[str]:
    while folder:
        folder = posixpath.dirname(folder)
        yield folder


def _locks_for(it: ReadList, near: Sequence[ReadList]) -> list[ReadList]:
    return [lock for lock in near if lock.format.role == "lock" and it.format.ecosystem in ("", lock.format.ecosystem)]


def _is_whole(it: ReadList, unread: UnreadList) -> bool:
    name = posixpath.basename(it.path)
    if it.format.role != "listing":
        # Gradle locks its plugins in a file of their own.
        return it.format.role == "lock" and not name.startswith(("buildscript-", "settings-"))
    # A requirements.txt that is written by hand may hold only tools, and "-e ." for the rest.
    is_frozen = all(one.versions for one, *_ in it.inventory.mentions) and not it.inventory.left_out[LOCAL_PATHS]
    return not it.format.ecosystem or is_frozen or name in unread.text
