"""Join the lists of a folder, or several files, into one. A lock file outranks what stands beside it."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from srgm_core.basics.errors import InputError
from srgm_core.basics.formatting import listing, printable
from srgm_core.dependencies.lists.dependency_list import THE_PRODUCT, Dependency, DependencyList, ListFile
from srgm_core.dependencies.lists.folders.gathering import Gathering, ReadList
from srgm_core.dependencies.lists.folders.given import GivenLists
from srgm_core.dependencies.lists.folders.projects import Projects, folders_above
from srgm_core.dependencies.lists.inventory import Inventory, LeftOut, Mention
from srgm_core.dependencies.lists.package import Package
from srgm_core.dependencies.lists.reading import with_a_package


def read_together(given: GivenLists) -> DependencyList:
    gathered = Gathering(given)
    if not gathered.read:
        causes = [f"{unread.path}: {unread.cause}" for unread in gathered.unread.values()][:3]
        cure = " ".join(causes) or "Name a lock file or an SBOM, or a folder that holds one."
        raise InputError(printable(f"No dependency list could be read in {given.title.rstrip('/')}. {cure}"))
    return with_a_package(given.title, _Joining(gathered).as_list())


class _Joining:
    def __init__(self, gathered: Gathering) -> None:
        self._gathered, self._projects = gathered, Projects(gathered)
        self._whole = Inventory(gathered.given.title)
        self._unreadable_for_dev: list[str] = []
        self._locked: dict[ReadList, dict[Package, list[Dependency]]] = {}
        catalogs = (it for it in self._projects.lists if it.format.role == "catalog")
        # Of these catalogs, the lock files tell which libraries are used.
        self._mere_offers = set(filter(self._projects.is_locked_throughout, catalogs))

    def as_list(self) -> DependencyList:
        lists, locks_over = self._projects.lists, self._projects.locks_over
        for lock in (it for it in lists if it.format.role == "lock"):
            _place(lock, [it for it in lists if lock in locks_over[it] and it.format.role != "listing"])
            self._locked[lock] = lock.inventory.by_package()
        files = [ListFile(printable(it.path), True, self._add(it)) for it in lists]
        files += self._not_read()
        at_top = self._projects.in_folder[""]
        names = {it.inventory.product for it in [it for it in at_top if it.format.role == "manifest"] or at_top} - {""}
        self._whole.product = names.pop() if len(names) == 1 else ""
        joined = self._whole.as_list(", ".join(dict.fromkeys(it.format.name for it in lists)))
        return replace(joined, files=tuple(files), unreadable_for_dev=tuple(self._unreadable_for_dev))

    def _add(self, it: ReadList) -> str:
        """Returns what is to be said of the list."""
        locks, is_dev = self._projects.locks_over[it], self._projects.is_for_development(it.path)
        for mention in it.inventory.mentions:
            with self._whole.reading(it.path):
                for added in self._beyond_its_locks(it, mention):
                    self._whole.mentions.append(Mention(replace(added, dev=is_dev or added.dev)))
        said = f"Read as {it.format.name}, for development" if is_dev else f"Read as {it.format.name}"
        if locks:
            said += f", with the versions of {listing(sorted({lock.format.name for lock in locks}))}"
        if locks and it.format.role != "listing":
            return f"{said}."  # the lock file has whatever could not be read here
        self._whole.left_out.update(it.inventory.left_out)
        it.inventory.cannot_follow(it.unfollowed, "that is missing, or lies outside what was given. Give it too")
        self._unreadable(it.path).extend(f"{printable(it.path)}: {entry}" for entry in it.inventory.unreadable)
        return said + (", but not all of it." if it.inventory.unreadable else ".")

    def _beyond_its_locks(self, it: ReadList, mention: Mention) -> Sequence[Dependency]:
        """What an entry adds. A lock file may be out of date, so it never takes a run-time need out of the scan."""
        asked = mention.dependency
        locked = [one for lock in self._projects.locks_over[it] for one in self._locked[lock][asked.package]]
        if not locked:
            return self._unlocked(it, mention)
        if asked.dev or it in self._mere_offers or any(one.direct and not one.dev for one in locked):
            return []
        if it.format.role == "listing":  # with the lock file's version, it was exported from that
            return [] if any(one.versions == asked.versions for one in locked) else [asked]
        return [replace(one, direct=True, dev=False) for one in [one for one in locked if one.direct] or locked]

    def _unlocked(self, it: ReadList, mention: Mention) -> Sequence[Dependency]:
        package, locks = mention.dependency.package, self._projects.locks_over[it]
        if any(package in lock.inventory.own or package in lock.inventory.absent for lock in locks):
            return []
        if it.format.role != "lock" and self._projects.means_own_module(it, mention):
            raise LeftOut(THE_PRODUCT)
        if it in self._mere_offers:
            raise LeftOut("libraries of a catalog that no lock file has")
        return [mention.dependency]

    def _unreadable(self, path: str) -> list[str]:
        return self._unreadable_for_dev if self._projects.is_for_development(path) else self._whole.unreadable

    def _not_read(self) -> Iterator[ListFile]:
        """What the product lacks without them is also named as unreadable, so that the gate knows."""
        given = self._gathered.given
        for unread in sorted(self._gathered.unread.values(), key=lambda it: it.path):
            path, stand_in = printable(unread.path), unread.is_missed and self._projects.stand_in_for(unread)
            cause = f"{stand_in.format.name} stands in for it." if stand_in else printable(unread.cause)
            if unread.is_missed and not stand_in:
                self._unreadable(unread.path).append(f"{path} was not read. {cause}")
            yield ListFile(path, False, f"Not read. {cause}")
        for folder, cause in given.closed.items():
            self._whole.unreadable.append(f"{printable(folder)} could not be searched: {cause}.")
        entered = {f"{folder}/" for it in self._projects.lists for folder in (it.folder, *folders_above(it.folder))}
        for path, reason in sorted(given.passed_over.items()):
            if path not in entered:
                yield ListFile(printable(path), False, f"Passed over: {reason}.")


def _place(lock: ReadList, manifests: Sequence[ReadList]) -> None:
    """Take from the manifests which of the lock file's packages are direct, and which are for development."""
    exact = {name for mention in lock.inventory.mentions for name in mention.names}
    asked: dict[bool, set[str]] = {False: set(), True: set()}
    for mention in (mention for manifest in manifests for mention in manifest.inventory.mentions):
        asked[mention.dependency.dev] |= exact.intersection(mention.names) or {mention.dependency.package.purl}
    if any(asked.values()):
        is_all = all(
            it.format.role == "manifest" and not (it.unfollowed or it.inventory.unreadable) for it in manifests
        )
        lock.inventory.place(asked[False], asked[True], is_all=is_all)
