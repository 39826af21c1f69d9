"""Join the lists of a folder, or several files, into one. A lock file outranks what stands beside it."""

import posixpath
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from srgm_core.basics.errors import InputError
from srgm_core.basics.formatting import listing, printable
from srgm_core.dependencies.lists.dependency_list import THE_PRODUCT, DependencyList, ListFile
from srgm_core.dependencies.lists.folders.gathering import Gathering, ReadList, UnreadList
from srgm_core.dependencies.lists.folders.given import GivenLists
from srgm_core.dependencies.lists.formats.python_projects import DEV_EXTRA
from srgm_core.dependencies.lists.inventory import Inventory, Mention
from srgm_core.dependencies.lists.package import Package
from srgm_core.dependencies.lists.reading import with_a_package

_DEV_FOLDER = re.compile(r"(?i:(.*[._-])?(tests?|e2e)|testsuite.*|docs?|examples?|samples|benchmarks?)|.*Tests")
# A name of these systems starts with its owner's, so no stranger's package has it.
_OWNED_NAMES = ("golang", "maven")
_UNUSED = "libraries of a catalog that no lock file has"


def read_together(given: GivenLists) -> DependencyList:
    gathered = Gathering(given)
    if not gathered.read:
        causes = [f"{unread.path}: {unread.cause}" for unread in gathered.unread.values()][:3]
        cure = " ".join(causes) or "Name a lock file or an SBOM, or a folder that holds one."
        raise InputError(printable(f"No dependency list could be read in {given.title.rstrip('/')}. {cure}"))
    return with_a_package(given.title, _Joining(gathered).as_list())


class _Joining:
    def __init__(self, gathered: Gathering) -> None:
        self._gathered, self._given = gathered, gathered.given
        self._lists = sorted(gathered.read.values(), key=lambda it: it.path)
        self._sboms = [it for it in self._lists if not it.format.ecosystem]
        self._in_folder = defaultdict(list)
        for it in self._lists:
            self._in_folder[it.folder].append(it)
        self._locks_over = {it: self._find_locks_over(it) for it in self._lists}
        self._own = self._own_packages()
        self._unreadable_for_dev: list[str] = []
        # A project of Gradle's without a lock file may use any library of the catalog.
        scripts = (unread for unread in gathered.unread.values() if "build.gradle" in unread.path)
        self._is_locked_throughout = all(map(self._stand_in_for, scripts))

    def as_list(self) -> DependencyList:
        whole = Inventory(self._given.title)
        for lock in (it for it in self._lists if it.format.role == "lock"):
            _place(lock, [it for it in self._lists if lock in self._locks_over[it] and it.format.role != "listing"])
        for it in self._lists:
            self._add(it, whole)
        files = [ListFile(printable(it.path), True, self._read_as(it)) for it in self._lists]
        files += self._not_read(whole)
        at_top = self._in_folder[""]
        names = {it.inventory.product for it in [it for it in at_top if it.format.role == "manifest"] or at_top} - {""}
        whole.product = names.pop() if len(names) == 1 else ""
        formats = ", ".join(dict.fromkeys(it.format.name for it in self._lists))
        return replace(whole.as_list(formats), files=tuple(files), unreadable_for_dev=tuple(self._unreadable_for_dev))

    def _workspace_of(self, member: ReadList) -> ReadList | None:
        """The nearest list above that names its folder, or a lock file that names its module."""
        for folder in _folders_above(member.folder):
            for outer in self._in_folder.get(folder, ()):
                is_locked = outer.format.role == "lock" and bool(outer.inventory.own & member.inventory.own)
                if outer.format.ecosystem == member.format.ecosystem and (is_locked or outer.has_member(member.folder)):
                    return outer
        return None

    def _find_locks_over(self, it: ReadList) -> list[ReadList]:
        if it.format.role == "lock":
            return []
        if it.format.role == "catalog":  # it lies in gradle/, and serves the whole build
            build = it.folder.removesuffix("gradle")
            return _locks_for(it, [other for other in self._lists if f"{other.folder}/".startswith(build)])
        holder: ReadList | None = it
        while holder:
            if locks := _locks_for(it, self._in_folder[holder.folder]):
                return locks
            holder = self._workspace_of(holder) if it.format.role == "manifest" else None
        return []

    def _own_packages(self) -> set[Package]:
        """An example may well be called "express", so only the top's modules and a workspace's count by name."""
        manifests = [it for it in self._lists if it.format.role == "manifest"]
        return {
            package
            for it in manifests
            if not it.folder or it.inventory.members or it.format.ecosystem in _OWNED_NAMES or self._workspace_of(it)
            for package in it.inventory.own
        }

    def _add(self, it: ReadList, whole: Inventory) -> None:
        locks = self._locks_over[it]
        is_dev = self._is_for_development(it.path) and not (locks and it.format.role == "manifest")
        for dependency, *_ in it.inventory.mentions:
            if any(dependency.package in lock.packages for lock in locks):
                continue
            if it.format.role != "lock" and dependency.package in self._own:
                whole.leave_out(THE_PRODUCT)
            elif it.format.role == "catalog" and locks and self._is_locked_throughout:
                whole.leave_out(_UNUSED)
            else:  # also what a manifest has gained since its lock file was made
                whole.mentions.append(Mention(replace(dependency, dev=is_dev or dependency.dev), (), ()))
        if locks and it.format.role != "listing":
            return  # the lock file has whatever could not be read here
        whole.left_out.update(it.inventory.left_out)
        for place, path, flag in it.unfollowed:
            it.inventory.cannot_read(place, flag + path, "that is missing, or lies outside what was given. Give it too")
        unreadable = self._unreadable_for_dev if is_dev else whole.unreadable
        unreadable += [f"{printable(it.path)}: {entry}" for entry in it.inventory.unreadable]

    def _is_for_development(self, path: str, passed: frozenset[str] = frozenset()) -> bool:
        """By its folder, or by a name such as requirements-dev.txt, unless a list for run time includes it."""
        *folders, name = (self._given.searched_part(path) or posixpath.basename(path)).split("/")
        is_named_so = name.endswith((".txt", ".in")) and DEV_EXTRA.fullmatch(name.rpartition(".")[0].replace(".", "-"))
        includers = [
            it for it in self._gathered.included_by.get(path, ()) if it not in passed and not path.endswith(".xml")
        ]
        return bool(is_named_so or any(map(_DEV_FOLDER.fullmatch, folders))) and all(
            self._is_for_development(includer, passed | {path}) for includer in includers
        )

    def _read_as(self, it: ReadList) -> str:
        said = f"Read as {it.format.name}"
        if self._locks_over[it]:
            return (
                f"{said}, with the versions of {listing(sorted({lock.format.name for lock in self._locks_over[it]}))}."
            )
        said += ", for development" * self._is_for_development(it.path)
        return said + (", but not all of it." if it.inventory.unreadable else ".")

    def _not_read(self, whole: Inventory) -> Iterator[ListFile]:
        """What the product lacks without them is also named as unreadable, so that the gate knows."""
        for unread in sorted(self._gathered.unread.values(), key=lambda it: it.path):
            path, stand_in = printable(unread.path), unread.is_missed and self._stand_in_for(unread)
            cause = f"{stand_in.format.name} stands in for it." if stand_in else printable(unread.cause)
            if unread.is_missed and not stand_in:
                unreadable = self._unreadable_for_dev if self._is_for_development(unread.path) else whole.unreadable
                unreadable.append(f"{path} was not read. {cause}")
            yield ListFile(path, False, f"Not read. {cause}")
        for folder, cause in self._given.closed.items():
            whole.unreadable.append(f"{printable(folder)} could not be searched: {cause}.")
        entered = {f"{folder}/" for it in self._lists for folder in (it.folder, *_folders_above(it.folder))}
        for folder, reason in sorted(self._given.passed_over.items()):
            if folder not in entered:
                yield ListFile(printable(folder), False, f"Passed over: {reason}.")

    def _stand_in_for(self, unread: UnreadList) -> ReadList | None:
        """A list beside it with packages of its system, or such an SBOM further up, or one that the user has named."""
        folder, is_dev = posixpath.dirname(unread.path), self._is_for_development(unread.path)
        above = set(_folders_above(folder))
        sboms = [it for it in self._sboms if it.folder in above or it.path in self._given.files]
        for it in self._in_folder[folder] + sboms:
            is_full = it.format.role in ("lock", "listing") and (is_dev or not self._is_for_development(it.path))
            # Gradle locks its plugins in a file of their own.
            is_full = is_full and not posixpath.basename(it.path).startswith(("buildscript-", "settings-"))
            if is_full and any(package.type == unread.ecosystem for package in it.packages):
                return it
        return None


def _locks_for(it: ReadList, near: Sequence[ReadList]) -> list[ReadList]:
    return [lock for lock in near if lock.format.role == "lock" and it.format.ecosystem in ("", lock.format.ecosystem)]


def _place(lock: ReadList, manifests: Sequence[ReadList]) -> None:
    """Take from the manifests which of the lock file's packages are direct, and which are for development."""
    if not manifests:
        return
    exact = {name for mention in lock.inventory.mentions for name in mention.names}
    asked: dict[bool, set[str]] = {False: set(), True: set()}
    for mention in (mention for manifest in manifests for mention in manifest.inventory.mentions):
        asked[mention.dependency.dev] |= exact.intersection(mention.names) or {mention.dependency.package.purl}
    is_all = all(it.format.role == "manifest" and not (it.unfollowed or it.inventory.unreadable) for it in manifests)
    lock.inventory.place(asked[False], asked[True], is_all=is_all and any(asked.values()))


def _folders_above(folder: str) -> Iterator[str]:
    while folder:
        folder = posixpath.dirname(folder)
        yield folder
