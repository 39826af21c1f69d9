"""How lists belong together: by lock file, by workspace, and by whether they serve only development."""

import posixpath
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence

from srgm_core.dependencies.lists.dependency_list import LOCAL_PATHS
from srgm_core.dependencies.lists.folders.gathering import Gathering, ReadList, UnreadList
from srgm_core.dependencies.lists.formats.python_projects import DEV_EXTRA
from srgm_core.dependencies.lists.graph import Graph
from srgm_core.dependencies.lists.inventory import Mention

_DEV_FOLDER = re.compile(
    r"(?i:(.*[._-])?(tests|e2e)|(.*\.|(unit|integration)[_-])?test|testsuite.*|docs?|examples?|samples|benchmarks?)|.*Tests"
)
# A name of these systems starts with its owner's, so no stranger's package has it.
_OWNED_NAMES = ("golang", "maven")
_SERIES = re.compile(r"(0\.)?\d+")


class Projects:
    def __init__(self, gathered: Gathering) -> None:
        self._given, self._unread = gathered.given, list(gathered.unread.values())
        self.lists = sorted(gathered.read.values(), key=lambda it: it.path)
        self.in_folder = defaultdict(list)
        for it in self.lists:
            self.in_folder[it.folder].append(it)
        self.workspace_of = {it: self._find_workspace(it) for it in self.lists if it.format.role == "manifest"}
        self.locks_over = {it: self._find_locks(it) for it in self.lists}
        self._makers = defaultdict(list)
        for manifest in self.workspace_of:
            for package in manifest.inventory.own:
                self._makers[package].append(manifest)
        self._for_run_time = self._paths_for_run_time(gathered)

    def is_for_development(self, path: str) -> bool:
        return path not in self._for_run_time

    def is_locked_throughout(self, catalog: ReadList) -> bool:
        """A project of Gradle's without a lock file may use any library of the catalog."""
        scripts = (it for it in self._unread if it.ecosystem == "maven" and (it.is_missed or "libs." in it.text))
        is_locked = any(lock.inventory.locks_run_time for lock in self.locks_over[catalog])
        return is_locked and all(map(self.stand_in_for, scripts))

    def means_own_module(self, user: ReadList, mention: Mention) -> bool:
        """Whether an entry means a module that one of the manifests makes, and not a stranger's package of its name."""
        return any(self._may_use(user, mention, maker) for maker in self._makers[mention.dependency.package])

    def _may_use(self, user: ReadList, mention: Mention, maker: ReadList) -> bool:
        if self.is_for_development(maker.path) and not self.is_for_development(user.path):
            return False
        if maker.format.ecosystem in _OWNED_NAMES:
            return True
        if user.format.role != "manifest":  # an SBOM may list a workspace's members unmarked
            return not user.format.ecosystem and bool(self.workspace_of[maker])
        if set(self.locks_over[user]) & set(self.locks_over[maker]):
            return True  # the lock file would have a stranger's
        is_in_workspace = (self.workspace_of[user] or user) is (self.workspace_of[maker] or maker)
        # Cargo takes a member only by its path, and npm only if its version fits.
        wanted = _SERIES.search("".join(mention.names).rpartition("@")[2])
        fits = not wanted or f"{maker.inventory.version}.".startswith(f"{wanted[0]}.")
        return is_in_workspace and fits and user.format.ecosystem != "cargo"

    def stand_in_for(self, unread: UnreadList) -> ReadList | None:
        """A list beside it with all its packages, or an SBOM that lies further up, or that the user has named."""
        if not unread.ecosystem:  # it is broken, or of a system that no other list can hold
            return None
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
        is_named_so = ending in (".txt", ".in", ".lock", ".toml") and DEV_EXTRA.fullmatch(stem.replace(".", "-"))
        return bool(is_named_so) or any(map(_DEV_FOLDER.fullmatch, folders))


def folders_above(folder: str) -> Iterator[str]:
    while folder:
        folder = posixpath.dirname(folder)
        yield folder


def _locks_for(it: ReadList, near: Sequence[ReadList]) -> list[ReadList]:
    return [lock for lock in near if lock.format.role == "lock" and it.format.ecosystem in ("", lock.format.ecosystem)]


def _is_whole(it: ReadList, unread: UnreadList) -> bool:
    if it.format.role != "listing":
        return it.format.role == "lock" and it.inventory.locks_run_time
    # A requirements.txt that is written by hand may hold only tools, and "-e ." for the rest.
    is_frozen = all(one.versions for one, *_ in it.inventory.mentions) and not it.inventory.left_out[LOCAL_PATHS]
    return not it.format.ecosystem or is_frozen or posixpath.basename(it.path) in unread.text
