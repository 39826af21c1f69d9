"""The parts of a component that a team uses, and each issue's share in them."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from difflib import get_close_matches

import numpy as np

from srgm_core.basics.arrays import Floats, Mask
from srgm_core.basics.errors import InputError
from srgm_core.basics.formatting import listing, quoted
from srgm_core.defects import vocabulary
from srgm_core.defects.counting.columns import day_date
from srgm_core.defects.counting.scope import decision_key
from srgm_core.defects.counting.snapshot import Snapshot

_COLUMNS = {"component": "components", "label": "labels"}
# What trackers put where nobody chose a component.
_NO_COMPONENT = {"", "none", "unknown", "unspecified", "untriaged", "general", "other", "misc", "---"}
_STEADY_COUNT = 10


@dataclass(frozen=True)
class Part:
    """A component or an area label, with the known defects that name it."""

    field: str
    word: str
    known: int
    # When the newest issue that has it was reported. A label that has fallen out of use misses the newer bugs.
    last_used: date

    @property
    def key(self) -> str:
        """As `--only` names it."""
        return f"{self.field}:{self.word}"


@dataclass(frozen=True)
class Selection:
    """The issues that name a chosen part, and those that name no part and so count with `share`."""

    named: Mask
    unplaced: Mask
    share: float = 0.0

    @property
    def weights(self) -> Floats:
        return self.named + self.share * self.unplaced


def part_words(snapshot: Snapshot, field: str, is_bug: Mask) -> list[str]:
    """The components, or the labels for areas, that bugs have. A project's own prefix for areas is trusted."""
    words = snapshot.words[_COLUMNS[field]]
    if field == "component":
        return [word for word in words.tally(is_bug) if word.casefold() not in _NO_COMPONENT]
    possible = list(filter(vocabulary.label_may_be_area, words.tally(is_bug)))
    named = list(filter(vocabulary.label_is_named_area, possible))
    has_prefix = 2 * (words.having(named) & is_bug).sum() >= (words.having(possible) & is_bug).sum()
    return named if has_prefix else possible


def parts_of(snapshot: Snapshot, is_bug: Mask, known: Floats) -> list[Part]:
    """The parts on offer, the largest first. `known` is each issue's weight among the known defects."""
    parts = []
    for field, column in _COLUMNS.items():
        counts = snapshot.words[column].totals(known)
        words = part_words(snapshot, field, is_bug)
        parts += [Part(field, word, round(counts[word]), _last_used(snapshot, field, word)) for word in words]
    return sorted(parts, key=lambda part: -part.known)


def _last_used(snapshot: Snapshot, field: str, word: str) -> date:
    return day_date(snapshot.created[snapshot.words[_COLUMNS[field]].rows_with([word])].max())


def select_parts(snapshot: Snapshot, only: Sequence[str], chances: Floats) -> Selection:
    """`chances` is each issue's chance of being a bug. With no part chosen, every issue is in."""
    nothing = np.zeros(len(chances), dtype=bool)
    if not only:
        return Selection(~nothing, nothing)
    by_title, by_word, placed = nothing.copy(), nothing.copy(), nothing.copy()
    for field, word in map(decision_key, only):
        if field == "title":
            by_title |= _titled(snapshot, word)
        else:
            by_word |= _tagged(snapshot, field, word, chances > 0)
            placed |= snapshot.words[_COLUMNS[field]].having(part_words(snapshot, field, chances > 0))
    named, placed = by_title | by_word, placed | by_word
    if not by_word.any():
        return Selection(named, nothing)
    ours, with_a_part = float(chances[by_word].sum()), float(chances[placed].sum())
    # A few bugs cannot show that none of the rest are ours, so Jeffreys' half a bug is added to each side.
    is_shown = ours >= 1 and with_a_part >= _STEADY_COUNT
    share = ours / with_a_part if is_shown else (ours + 0.5) / (with_a_part + 1)
    return Selection(named, ~named & ~placed, share)


def _tagged(snapshot: Snapshot, field: str, word: str, is_bug: Mask) -> Mask:
    """The issues with this label or component. An unknown one is refused: it would have no defects, and so pass."""
    rows = snapshot.words[_COLUMNS[field]].where(lambda other: other.strip().casefold() == word)
    if rows.any():
        return rows
    offered = part_words(snapshot, field, is_bug)
    likely = get_close_matches(word, offered, 5) or offered
    close = [f"{quoted(name)} (last used {_last_used(snapshot, field, name):%b %Y})" for name in likely]
    otherwise = "Name a word of the titles instead (title:WORD)" if snapshot.titles.any else "Leave that part out"
    cure = f"Choose one such as {listing(close, 5, 'or')}" if close else otherwise
    raise InputError(f"No issue of {snapshot.dataset.name} has the {field} {quoted(word)}. {cure}.")


def _titled(snapshot: Snapshot, word: str) -> Mask:
    if not snapshot.titles.any:
        raise InputError(f"{snapshot.dataset.name} has no titles to look for {quoted(word)} in. Count all of it.")
    rows = snapshot.titles.with_word(word)
    if not rows.any():
        raise InputError(
            f"No issue of {snapshot.dataset.name} has {quoted(word)} in its title. "
            "Check the spelling, or name a label or a component."
        )
    return rows
