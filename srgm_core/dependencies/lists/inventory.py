"""Gather a list's entries, so that each one ends as a dependency, as left out, or as named unreadable."""

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from srgm_core.basics.errors import InputError
from srgm_core.basics.formatting import printable, quoted
from srgm_core.basics.versions import sort_key
from srgm_core.dependencies.lists.dependency_list import Dependency, DependencyList, Link, without_credentials
from srgm_core.dependencies.lists.graph import Graph
from srgm_core.dependencies.lists.package import Package, is_version

MOST_ENTRIES = 100_000
_LONGEST_PRODUCT = 200
_COLOUR_CODE = re.compile(r"\x1b\[[\d;]*m")
_THREE_NUMBERS = re.compile(r"\d+\.\d+\.\d+([-+].*)?")


class Malformed(Exception):
    """Part of a list cannot be read. Raised inside `Inventory.reading` it loses that entry; elsewhere, the file."""


class LeftOut(Exception):
    """The entry is no dependency. The message says what such entries are, in the plural."""


class NamesNothingError(InputError):
    """The file names no package. On its own it is refused, and a folder lacks nothing without it."""


def package_named(kind: str, full_name: str) -> Package:
    try:
        return Package.named(kind, full_name)
    except InputError as error:
        raise Malformed(f"it has no valid {kind} name") from error


class Mention(NamedTuple):
    dependency: Dependency
    # What a manifest or another entry calls it, where the package URL is not exact enough: "left-pad@^1.0".
    names: tuple[str, ...] = ()
    # The names or package URLs of the entries that it needs.
    needs: tuple[str, ...] = ()


class Pointer(NamedTuple):
    """Other files that belong to a list. `path` may hold wildcards."""

    place: str
    path: str
    # What stands before the path, such as "-r ".
    flag: str = ""


class Inventory:
    """What one file says. All paths start from that file's folder."""

    def __init__(self, file_name: str, text_of: Callable[[str], str | None] = lambda path: None) -> None:
        self.product = self.version = ""
        # The text of another file, such as a parent's pom.xml. None unless it lies in what the user has given.
        self.text_of = text_of
        # The packages that the file makes, or marks as the product's own modules.
        self.own: set[Package] = set()
        # Those that a lock file knows to be asked for, and rightly has no entry for.
        self.absent: set[Package] = set()
        # The folders of a workspace's members, whose manifests share this folder's lock file. "!" excludes.
        self.members: list[str] = []
        # Each is named as unreadable unless it can be followed.
        self.pointers: list[Pointer] = []
        self.mentions: list[Mention] = []
        # False for a lock file that does not cover what its project needs at run time.
        self.locks_run_time = True
        # What the entries for local paths need. They have no mention, so it may be needed at run time.
        self.local_needs: set[str] = set()
        self.file_name = file_name
        self._entries = 0
        self.unreadable: list[str] = []
        self.left_out: Counter[str] = Counter()

    def entry(self, place: str, name: object = None) -> AbstractContextManager[None]:
        """As `reading`, but it also counts towards `MOST_ENTRIES`. Use it once for each entry of the file."""
        self._entries += 1
        self._require_room(self._entries)
        return self.reading(place, name)

    @contextmanager
    def reading(self, place: str, name: object = None) -> Iterator[None]:
        """Read one part of the file in this block. `Malformed` and `LeftOut` end the block, and are recorded."""
        try:
            yield
        except LeftOut as kind:
            self.leave_out(str(kind))
        except Malformed as cause:
            self.cannot_read(place, name, str(cause))

    def cannot_read(self, place: str, name: object, cause: str) -> None:
        text = without_credentials(name) if isinstance(name, str) else ""
        shown = f", {quoted(text, 120)}" if text else ""
        self.unreadable.append(f"{place}{shown}: {cause}.")
        self._require_room(len(self.unreadable))

    def cannot_follow(self, pointers: Iterable[Pointer], cause: str) -> None:
        for place, path, flag in pointers:
            self.cannot_read(place, flag + path, cause)

    def _require_room(self, entries: int) -> None:
        if entries > MOST_ENTRIES:
            raise InputError(
                f"{self.file_name} has more entries than the limit of {MOST_ENTRIES:,}. "
                "Make one list for each part of the product."
            )

    def may_be_cut(self, sign: str) -> None:
        if not self.mentions:
            raise Malformed(f"it is cut off, since {sign}")
        self.cannot_read("Its end", None, f"it may be cut off, since {sign}. Make the file again")

    def names_nothing(self, cause: str) -> NamesNothingError:
        return NamesNothingError(f"{self.file_name} names no package: {cause}.")

    def makes(self, kind: str, full_name: str, *, is_product: bool = True) -> None:
        """Record the name that a file gives one of its own modules. It need not be fit for a registry."""
        self.product = full_name if is_product else self.product
        with suppress(Malformed):
            self.own.add(package_named(kind, full_name))

    def leave_out(self, kind: str, count: int = 1) -> None:
        self.left_out[kind] += count

    def add(
        self,
        package: Package,
        version: str,
        *,
        direct: bool | None,
        dev: bool = False,
        links: Iterable[Link] = (),
        names: Iterable[str] = (),
        needs: Iterable[str] = (),
    ) -> None:
        """Record one mention of a package. A version that is not exact counts as unknown."""
        dependency = Dependency(package, _exact(package, version), direct, dev, tuple(links))
        self.mentions.append(Mention(dependency, tuple(names), tuple(needs)))

    def place(self, run_time: Iterable[str], dev: Iterable[str] = (), *, is_all: bool = True) -> None:
        """Work out what the mentions do not tell of direct and dev, from the names that the product asks for.

        `is_all` says that it asks for no others.
        """
        graph, nodes = Graph(), [f"#{number}" for number in range(len(self.mentions))]
        for node, mention in zip(nodes, self.mentions, strict=True):
            for name in (mention.dependency.package.purl, *mention.names):
                graph.connect(name, node)
            for need in mention.needs:
                graph.connect(node, need)
        run_time = set(run_time)
        asked = run_time | set(dev)
        direct, reached = graph.needed_by(asked), graph.reached(asked | self.local_needs)
        # Whatever the names do not explain may be needed at run time.
        unexplained = {
            node
            for node, mention in zip(nodes, self.mentions, strict=True)
            if node not in (direct if mention.dependency.direct else reached)
        }
        at_run_time = graph.reached(run_time | unexplained | self.local_needs)
        is_flat = not any(mention.needs for mention in self.mentions)
        tells_dev = any(mention.dependency.dev for mention in self.mentions)
        for number, (node, mention) in enumerate(zip(nodes, self.mentions, strict=True)):
            placed = mention.dependency
            if placed.direct is None and (node in direct or (is_all and (is_flat or node in reached))):
                placed = replace(placed, direct=node in direct)
            if is_all and not tells_dev and node not in at_run_time:
                placed = replace(placed, dev=True)
            self.mentions[number] = mention._replace(dependency=placed)

    def by_package(self) -> dict[Package, list[Dependency]]:
        grouped = defaultdict(list)
        for mention in self.mentions:
            grouped[mention.dependency.package].append(mention.dependency)
        return grouped

    def as_list(self, format_name: str) -> DependencyList:
        merged = sorted(map(_merged, self.by_package().values()), key=lambda dependency: dependency.package.purl)
        product = _plain_line(self.product)
        left_out = {kind: count for kind, count in self.left_out.most_common() if count}
        return DependencyList(product or None, format_name, tuple(merged), tuple(self.unreadable), left_out)


def _plain_line(name: str) -> str:
    """A product is stored under its name, so colour codes, odd spaces and the form of accents must not vary it."""
    name = _COLOUR_CODE.sub("", unicodedata.normalize("NFC", without_credentials(name)))
    return " ".join(printable(name[:_LONGEST_PRODUCT]).split())


def _exact(package: Package, version: str) -> tuple[str, ...]:
    version = version.lstrip("= ")
    if package.type in ("npm", "cargo", "golang"):
        # In these systems 1.2 is a range. Go's versions start with a v, which some SBOMs drop.
        version = version.removeprefix("v")
        if not _THREE_NUMBERS.fullmatch(version):
            return ()
        version = "v" + version if package.type == "golang" else version
    return (version,) if is_version(version) else ()


def _merged(mentions: list[Dependency]) -> Dependency:
    if len(mentions) == 1 and len(mentions[0].links) < 2:
        return mentions[0]
    by_version = partial(sort_key, ecosystem=mentions[0].package.type)
    # A copy that only a test tool needs is no version in use.
    in_use = [mention for mention in mentions if not mention.dev] or mentions
    versions = sorted({version for mention in in_use for version in mention.versions}, key=by_version)
    told = {mention.direct for mention in in_use}
    direct = any(mention.direct for mention in mentions) or (None if None in told else False)
    # Old versions carry old addresses, so the newest's come first.
    newest_first = sorted(mentions, key=lambda mention: list(map(by_version, mention.versions)), reverse=True)
    links = dict.fromkeys(link for mention in newest_first for link in mention.links)
    dev = all(mention.dev for mention in mentions)
    return Dependency(mentions[0].package, tuple(versions), direct, dev, tuple(links))
