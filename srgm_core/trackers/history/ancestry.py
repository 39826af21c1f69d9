"""Which releases and branches reach each commit."""

import re
from collections import defaultdict
from collections.abc import Iterable

from srgm_core.basics.versions import Order, Version, read_versions
from srgm_core.trackers.dates.date_forms import DAY
from srgm_core.trackers.history.commits import Commit, CommitLog
from srgm_core.trackers.history.signs import MENTION, PULL, REVERT, SUBJECT

NONE = -1
# No release is made from a branch that has lacked the default branch's work for this long, unless to maintain a line.
_LONGEST_FREEZE = 180 * DAY
# The squash itself, a version's bump, its notes and a merge.
_MOST_IN_A_SQUASH = 4
# 1.2.x, release-1.2, stable/2 and v3-maintenance, but not fix-12 or backport-34-to-1.2.
_MAINTENANCE_BRANCH = re.compile(
    r"(?:[a-z][a-z\d]*[-_/]){0,3}?(?:[a-z]*(?P<major>\d{1,4})(?:[._-](?P<minor>\d{1,4}))?(?:[._]\d+)?(?:\.x)*"
    r"(?:[-_/.][a-z]+)?|stable|maint|maintenance|release|lts)",
    re.IGNORECASE,
)
_WORK_BRANCH = re.compile(
    r"\b(?:fix|bug\b|issue|feat|patch-|backport|cherry|bump|up[dg]|dependa|renov|prep|test|wip)", re.I
)


class Ancestry:
    """A commit is known by its place in `commits`, where it comes after its parents.

    `reach` has a number for each commit, with a bit for each of `tags` that reaches it. Above those stand the bit of
    the default branch, and one for each maintenance branch.
    """

    def __init__(self, log: CommitLog) -> None:
        self._log = log
        self.commits: list[Commit] = []
        self.places: dict[str, int] = {}
        self._parents: list[tuple[int, ...]] = []
        # For each commit inside a merged pull request: the id of the merge.
        self.merged_by: dict[str, str] = {}
        # For each merge: the places of the commits that it brought in.
        self.brought: dict[int, range] = {}
        unseen = {commit.id: commit for commit in log.commits}
        versions = read_versions(name for name, tag in log.tags.items() if tag.commit in unseen)
        versions.sort(key=lambda tag: (log.tags[tag.name].day, tag.order, tag.name))
        branches = [name for name in log.branches if len(name) < 60 and _MAINTENANCE_BRANCH.fullmatch(name)]
        branches = [name for name in branches if name != log.default_branch and not _WORK_BRANCH.search(name)]
        self._add_ancestors(log.branches.get(log.default_branch, ""), unseen)
        self._trunk_size = len(self.commits)
        for name in [log.tags[tag.name].commit for tag in versions] + [log.branches[name] for name in branches]:
            self._add_ancestors(name, unseen)
        self._forks, self._next_on_trunk = self._find_forks()
        self._last_tags = self._find_last_tags(versions)
        maintained = {tip: tag for name in branches for tip, tag in self._maintained_by(name)}
        self.tags = self._anchored(versions, maintained.values())
        self.tag_days = {tag.name: log.tags[tag.name].day for tag in self.tags}
        self.untraced = {tag.name: log.tags[tag.name].day for tag in versions if tag.name not in self.tag_days}
        self.trunk_bit = 1 << len(self.tags)
        self.reach = self._spread([*map(self._place_of, self.tags), self._trunk_size - 1, *maintained])
        self.off_trunk = frozenset(self._find_off_trunk())
        self._line_bits: dict[object, int] = defaultdict(int)
        for bit, tag in enumerate([*self.tags, None, *maintained.values()]):
            if tag:
                self._line_bits[_line(tag)] |= 1 << bit

    def is_on_trunk(self, place: int) -> bool:
        return place < self._trunk_size

    def landing(self, place: int) -> int:
        """The merge of a commit's pull request, or else the commit."""
        merge = self.merged_by.get(self.commits[place].id)
        return self.places[merge] if merge else place

    def patched_tag(self, place: int, holders: int) -> str | None:
        """For a commit on a maintenance branch, the last tag before it, if any of `holders` is of that tag's line."""
        parents = self._parents[self.landing(place)]
        tag = self._last_tags[parents[0]] if parents else None
        if tag is None or (self.is_on_trunk(place) and tag.name not in self.off_trunk):
            return None
        is_beside_trunk = self._forks[self.landing(place)] != self.landing(place)
        return tag.name if is_beside_trunk and holders & self._line_bits[_line(tag)] else None

    def _place_of(self, tag: Version) -> int:
        return self.places[self._log.tags[tag.name].commit]

    def _add_ancestors(self, tip: str, unseen: dict[str, Commit]) -> None:
        """First parents go first, so that what is left for a merge's other parents is what it brought in."""
        # A commit waits here for its parents, with the pull request that it lies in.
        stack, starts = [(unseen.pop(tip), "")] if tip in unseen else [], dict[str, int]()
        while stack:
            commit, merge = stack[-1]
            is_pull = len(commit.parents) > 1 and f" {PULL}" in f" {commit.signs}"
            parents = []
            for parent in commit.parents:
                if parent in unseen:
                    if parent != commit.parents[0]:
                        starts.setdefault(commit.id, len(self.commits))
                    stack.append((unseen.pop(parent), commit.id if is_pull and parent != commit.parents[0] else merge))
                    break
                if parent in self.places:
                    parents.append(self.places[parent])
            else:
                stack.pop()
                self.places[commit.id] = place = len(self.commits)
                if commit.id in starts:
                    self.brought[place] = range(starts[commit.id], place)
                self.commits.append(commit)
                self._parents.append(tuple(parents))
                if merge and not is_pull:
                    self.merged_by[commit.id] = merge

    def _find_forks(self) -> tuple[list[int], dict[int, int]]:
        """For each commit, the newest that it reaches among the default branch's first parents. And their order."""
        following, place = {}, self._trunk_size - 1
        while place != NONE and self._parents[place]:
            following[self._parents[place][0]] = place
            place = self._parents[place][0]
        forks: list[int] = []
        for place, parents in enumerate(self._parents):
            is_own = place in following or place == self._trunk_size - 1
            forks.append(place if is_own else max(map(forks.__getitem__, parents), default=NONE))
        return forks, following

    def _find_last_tags(self, versions: list[Version]) -> list[Version | None]:
        tagged = {self._place_of(tag): tag for tag in sorted(versions, key=lambda tag: not tag.package)}
        last: list[Version | None] = []
        for place, parents in enumerate(self._parents):
            last.append(tagged.get(place) or (last[parents[0]] if parents else None))
        return last

    def _maintained_by(self, branch: str) -> list[tuple[int, Version]]:
        """A branch's tip and its last tag, if its name agrees with that tag."""
        tip = self.places.get(self._log.branches[branch])
        name = _MAINTENANCE_BRANCH.fullmatch(branch)
        if tip is None or name is None or (tag := self._last_tags[tip]) is None:
            return []
        numbers = tuple(int(number) for number in name.groups() if number)
        return [(tip, tag)] if tag.line_numbers[: len(numbers)] == numbers else []

    def _anchored(self, versions: list[Version], maintained: Iterable[Version]) -> list[Version]:
        """Without the tags of an orphan, a rewritten or a squashed history, which would seem to lack their fixes."""
        kept, lines, highest = [], set(), dict[str, Order]()
        # By package, the newest fork that a release has reached. And the fork of each squashed release.
        released, squashed = dict[str, int](), dict[int, int]()
        majors = {(tag.package, tag.numbers[0]) for tag in maintained}
        for tag in versions:
            place = self._place_of(tag)
            fork = self._forks[place]
            first_lacked = self.commits[self._next_on_trunk.get(fork, place)]
            is_recent = self.commits[place].time - first_lacked.time <= _LONGEST_FREEZE
            is_maintenance = (
                _line(tag) in lines
                or (tag.package, tag.numbers[0]) in majors
                or tag.order < highest.get(tag.package, tag.order)
            )
            own, base = self._since_last_tag(place)
            is_stalled = NONE < fork <= released.get(tag.package, NONE) and tag.order.line > highest[tag.package].line
            if squashed.get(base) == fork or (is_stalled and self._is_squash(own)):
                squashed[place] = fork
            elif self.is_on_trunk(place) or (fork != NONE and (is_recent or is_maintenance)):
                kept.append(tag)
                if tag.final:
                    released[tag.package] = max(fork, released.get(tag.package, NONE))
                lines.add(_line(tag))
                highest[tag.package] = max(tag.order, highest.get(tag.package, tag.order))
        return kept

    def _since_last_tag(self, place: int) -> tuple[list[int], int]:
        """A commit and its first parents, back to a tag or to the default branch. And the commit that ends them."""
        own: list[int] = []
        while self._forks[place] not in (place, NONE):
            if own and (tag := self._last_tags[place]) and self._place_of(tag) == place:
                break
            own += [place, *self.brought.get(place, ())]
            place = self._parents[place][0]
        return own, place

    def _is_squash(self, own: list[int]) -> bool:
        """Whether these are a few commits with no backport or fix of their own, while the default branch moved on."""
        if not 0 < len(own) <= _MOST_IN_A_SQUASH:
            return False
        fork = last = self._forks[own[0]]
        while last in self._next_on_trunk and self.commits[self._next_on_trunk[last]].time < self.commits[own[0]].time:
            last = self._next_on_trunk[last]
        lacked = {sign for commit in self.commits[fork + 1 : last + 1] for sign in commit.signs.split()}
        signs = [sign for place in own for sign in self.commits[place].signs.split() if sign[0] not in MENTION + REVERT]
        # A backport shares a name with what the branch lacked. A squash may list that, but closes nothing else.
        return last != fork and not any((sign in lacked) == (sign[0] in PULL + SUBJECT) for sign in signs)

    def _spread(self, tips: list[int]) -> list[int]:
        reach = [0] * len(self.commits)
        for bit, tip in enumerate(tips):
            if tip != NONE:
                reach[tip] |= 1 << bit
        for place in reversed(range(len(reach))):
            for parent in self._parents[place]:
                # Most commits share their child's number, which matters with thousands of tags.
                reach[parent] = reach[parent] | reach[place] if reach[parent] else reach[place]
        return reach

    def _find_off_trunk(self) -> Iterable[str]:
        finals: dict[str, int] = defaultdict(int)
        spellings: dict[object, int] = defaultdict(int)
        highest: dict[str, tuple[int, ...]] = {}
        for bit, tag in enumerate(self.tags):
            place = self._place_of(tag)
            earlier = finals[tag.package] & ~spellings[tag.package, tag.order]
            # Where the default branch has merged the tag, only a lower line than the newest is a maintenance branch.
            is_apart = not self.is_on_trunk(place) or tag.order.line < highest.get(tag.package, ())
            if is_apart and self._forks[place] != NONE and self.reach[self._forks[place]] & earlier:
                yield tag.name
            if tag.final:
                finals[tag.package] |= 1 << bit
                spellings[tag.package, tag.order] |= 1 << bit
                highest[tag.package] = max(tag.order.line, highest.get(tag.package, ()))


def _line(tag: Version) -> tuple[str, tuple[int, ...]]:
    return tag.package, tag.order.line
