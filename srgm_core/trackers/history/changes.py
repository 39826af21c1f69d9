"""The copies of a change on other branches, and the reverts that undo it."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable
from functools import cache, cached_property

from srgm_core.trackers.history.ancestry import Ancestry
from srgm_core.trackers.history.signs import COMMIT, PULL, REVERT, SUBJECT

_MOST_NAMESAKES = 20


class Changes:
    """A change goes by several names: its commit, its pull request and its subject. A copy or a revert bears one."""

    def __init__(self, ancestry: Ancestry) -> None:
        self._ancestry = ancestry
        self._names, self.with_copies = cache(self._read_names), cache(self._find_copies)
        # The commits that have each sign, parents first. None is of an unmerged branch.
        self.bearers: dict[str, list[int]] = defaultdict(list)
        for place, commit in enumerate(ancestry.commits):
            if ancestry.reach[place]:
                for sign in commit.signs.split():
                    self.bearers[self._in_full(sign) if COMMIT in sign else sign].append(place)
        self._inside: dict[int, list[int]] = defaultdict(list)
        for commit_id, merge in ancestry.merged_by.items():
            if len(ancestry.commits[place := ancestry.places[commit_id]].parents) == 1:
                self._inside[ancestry.places[merge]].append(place)
        # A revert may be reverted in its turn, so the latest is settled first.
        self._holders: dict[int, int] = {}
        reverts = [(place, sign) for sign, places in self.bearers.items() if sign[0] == REVERT for place in places]
        self._reverted = {sign[1:] for _, sign in reverts}
        self._exact_reverts = {place for place, sign in reverts if sign[1] == COMMIT and sign[2:] in ancestry.places}
        self._undone_with_merge: dict[int, list[int]] = defaultdict(list)
        for merged, brought in ancestry.brought.items():
            if undoing := self._reverts_naming(merged, [name for name in self._names(merged) if name[0] != SUBJECT]):
                for place in brought:
                    self._undone_with_merge[place] += undoing
        for place in sorted(dict(reverts), reverse=True):
            self._holders[place] = self.holders(place)

    def holders(self, place: int) -> int:
        """The bits of `Ancestry.reach` for which the commit stands. A merge falls with the last of its commits."""
        standing = 0
        for inner in self._inside.get(place, [place]):
            standing |= self._unreverted(inner)
        return standing & self._ancestry.reach[place]

    def _find_copies(self, place: int) -> set[int]:
        ancestry, landing = self._ancestry, self._ancestry.landing(place)
        names = {name for each in (place, landing, *self._inside.get(place, ())) for name in self._names(each)}
        pending = [name for name in names if name[0] != SUBJECT or self._is_one_change(name)]
        found = {place}
        while pending:
            name = pending.pop()
            original = [ancestry.places[name[1:]]] if name[0] == COMMIT and name[1:] in ancestry.places else []
            for copy in (*original, *self.bearers.get(name, ())):
                # What the default branch had before the change is no copy of it.
                is_earlier = ancestry.is_on_trunk(place) and copy < place and copy not in original
                if copy not in found and not is_earlier and ancestry.landing(copy) != landing:
                    found.add(copy)
                    pending.append(COMMIT + ancestry.commits[copy].id)
        return found

    def without_own_reverts(self, places: set[int]) -> set[int]:
        """A revert often names the issue whose fix it takes back."""
        if self._holders.keys().isdisjoint(places):
            return places
        return places - {revert for place in places for revert in self._reverts_of(place)}

    def reverts_on_trunk(self, place: int) -> list[int]:
        """Those of a commit, or of the commits in a merge."""
        reverts = [revert for inner in self._inside.get(place, [place]) for revert in self._reverts_of(inner)]
        return list(filter(self._ancestry.is_on_trunk, reverts))

    def _unreverted(self, place: int) -> int:
        holders = self._ancestry.reach[place]
        for revert in self._reverts_of(place):
            holders &= ~self._holders.get(revert, self._ancestry.reach[revert])
        return holders

    def _reverts_of(self, place: int) -> list[int]:
        names = self._names(place) + self._names(self._ancestry.landing(place))
        return self._reverts_naming(place, names) + self._undone_with_merge.get(place, [])

    def _reverts_naming(self, place: int, names: Iterable[str]) -> list[int]:
        # A revert that gives a commit needs its subject only to find the copies on other branches.
        others = self._exact_reverts if self._ancestry.is_on_trunk(place) else ()
        return [
            revert
            for name in self._reverted.intersection(names)
            for revert in self.bearers[REVERT + name]
            if revert > place and not (name[0] == SUBJECT and revert in others)
        ]

    def _read_names(self, place: int) -> tuple[str, ...]:
        commit = self._ancestry.commits[place]
        signs = [self._in_full(sign) for sign in commit.signs.split() if sign[0] in (COMMIT, PULL, SUBJECT)]
        return COMMIT + commit.id, *signs

    def _is_one_change(self, subject: str) -> bool:
        """A subject that the default branch has twice tells nothing, unless it was reverted in between."""
        ancestry = self._ancestry
        first = self.bearers.get(subject, [])[:_MOST_NAMESAKES]
        made = {ancestry.landing(place) for place in first if ancestry.is_on_trunk(place)}
        return len(made) <= 1 or sum(bool(self.holders(place) & ancestry.trunk_bit) for place in made) <= 1

    def _in_full(self, sign: str) -> str:
        """A message may shorten a commit's id."""
        kind, is_commit, start = sign.partition(COMMIT)
        if not is_commit or start in self._ancestry.places:
            return sign
        found = self._ids[(place := bisect_left(self._ids, start)) : place + 1]
        return kind + COMMIT + found[0] if found and found[0].startswith(start) else sign

    @cached_property
    def _ids(self) -> list[str]:
        return sorted(self._ancestry.places)
