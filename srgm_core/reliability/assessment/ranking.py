"""Set candidates side by side, and recommend one."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Generic

from srgm_core.basics.errors import InputError
from srgm_core.basics.formatting import day
from srgm_core.reliability.assessment.appraisal import AnyAppraisal, Appraisal
from srgm_core.reliability.assessment.like_use import Use, lead_vanishes, uses_of
from srgm_core.reliability.decision.verdict import Verdict

MOST_CANDIDATES = 20

_RANKS = {"adopt": 0, "stop-testing": 0, "wait": 1, "choose-another": 2, "keep-testing": 2, "not-enough-data": 3}
_PASSING = ("adopt", "stop-testing", "wait")
# The best must be this likely to have fewer defects than the next, or they are too close to call.
_CLEAR_CHANCE = 0.65
_CLEAR_MARGIN = 0.15
_LIKE_WEEKS = 2


def share_found(assessment: Appraisal) -> float | None:
    """The defects found, as a share of all that are expected. Rolling use has no "all"."""
    left, found = assessment.decision.remaining, assessment.evidence.series.found
    if left is None or assessment.subject.basis == "rolling" or not found + left:
        return None
    return found / (found + left)


def _same_component(first: Appraisal, second: Appraisal) -> bool:
    """A file that is read twice gives two datasets, so the source's name counts too."""
    datasets = first.evidence.dataset, second.evidence.dataset
    is_read_twice = first.source == second.source and datasets[0].issues == datasets[1].issues
    return datasets[0] is datasets[1] or is_read_twice


def _sort_key(assessment: Appraisal) -> tuple[int, bool, int, float, float]:
    decision = assessment.decision
    left = math.inf if decision.remaining is None else decision.remaining
    average = float(decision.forecast.residual.mean) if decision.forecast else 0.0
    return _RANKS[decision.verdict], bool(decision.unfit), decision.wait_weeks or 0, left, average


def _too_close(best: Appraisal, other: Appraisal) -> bool:
    sooner, later = best.wait_weeks or 0, other.wait_weeks or 0
    if best.verdict != other.verdict or later - sooner > max(_LIKE_WEEKS, _CLEAR_MARGIN * later):
        return False
    if best.forecast and other.forecast and not (best.decision.method_decides or other.decision.method_decides):
        return best.forecast.residual.chance_below(other.forecast.residual) < _CLEAR_CHANCE
    mine, theirs = best.decision.remaining or 0, other.decision.remaining or 0
    return abs(theirs - mine) <= max(1, _CLEAR_MARGIN * theirs)


@dataclass(frozen=True, eq=False)
class Ranking(Generic[AnyAppraisal]):
    """Two to twenty assessments under one policy. `results.Comparison` adds the words."""

    candidates: Sequence[AnyAppraisal]

    def __post_init__(self) -> None:
        if not 2 <= len(self.candidates) <= MOST_CANDIDATES:
            raise InputError(f"A comparison takes 2 to {MOST_CANDIDATES} candidates, not {len(self.candidates)}.")

    @cached_property
    def names(self) -> dict[AnyAppraisal, str]:
        """A different name for each candidate."""
        titles = Counter(candidate.evidence.title for candidate in self.candidates)
        names: dict[AnyAppraisal, str] = {}
        for place, candidate in enumerate(self.candidates, 1):
            name, as_of = candidate.evidence.title, candidate.evidence.series.as_of
            if titles[name] > 1 and as_of:
                name += f", {day(as_of)}"
            names[candidate] = f"{name} ({place})" if name in names.values() else name
        return names

    @property
    def bases_differ(self) -> bool:
        """Whether the candidates' own figures count different things."""
        return len({candidate.subject.basis for candidate in self.candidates}) > 1

    @cached_property
    def on_rolling(self) -> bool:
        """Whether they are ranked on rolling use. Counts have none, and a component has only one on a day."""
        moments = {(candidate.evidence.dataset, candidate.evidence.series.as_of) for candidate in self.candidates}
        all_have_issues = all(candidate.evidence.ledger for candidate in self.candidates)
        return self.bases_differ and all_have_issues and len(moments) == len(self.candidates)

    @cached_property
    def judged(self) -> dict[AnyAppraisal, AnyAppraisal]:
        """For each candidate, the assessment by which it is ranked."""

        def on_like_basis(candidate: AnyAppraisal) -> AnyAppraisal:
            if not self.on_rolling or candidate.subject.basis == "rolling":
                return candidate
            return candidate.under(candidate.settings.on_subject(rolling=True, as_of=candidate.evidence.series.as_of))

        return {candidate: on_like_basis(candidate) for candidate in self.candidates}

    @cached_property
    def ranked(self) -> list[AnyAppraisal]:
        """By verdict, then the wait, then the defects expected. Data that bars a verdict comes last."""
        return sorted(self.candidates, key=lambda candidate: _sort_key(self.judged[candidate]))

    @cached_property
    def leaders(self) -> list[AnyAppraisal]:
        """The best candidate that passes, with any that are too close to it to call."""
        best, *others = self.ranked
        if self.verdict not in _PASSING:
            return []
        return [best, *(other for other in others if _too_close(self.judged[best], self.judged[other]))]

    @cached_property
    def uses(self) -> dict[AnyAppraisal, Use]:
        """How much each is used, where that is known. Empty among lines of one component."""
        rivals = [candidate for candidate in self.candidates if self.judged[candidate].decision.remaining is not None]
        uses = zip(rivals, uses_of([rival.evidence.ledger for rival in rivals]), strict=True)
        return {rival: use for rival, use in uses if use and self.has_several_components}

    @property
    def use_is_unknown(self) -> bool:
        """Whether the best candidate cannot be set against the next component at like use."""
        best, *others = self.ranked
        rivals = [other for other in others if self.judged[other].decision.remaining is not None]
        rival = next((other for other in rivals if not _same_component(best, other)), None)
        return rival is not None and not {best, rival} <= self.uses.keys()

    @property
    def has_several_components(self) -> bool:
        return not all(_same_component(self.candidates[0], other) for other in self.candidates)

    @cached_property
    def as_good_at_like_use(self) -> AnyAppraisal | None:
        """A candidate that the best one beats only by having fewer users."""
        best, *others = self.ranked

        def count(candidate: AnyAppraisal) -> tuple[float, Use]:
            return self.judged[candidate].decision.remaining or 0, self.uses[candidate]

        rivals = [other for other in others if {best, other} <= self.uses.keys() and not _same_component(best, other)]
        return next((rival for rival in rivals if lead_vanishes(*count(best), *count(rival))), None)

    @property
    def recommended(self) -> AnyAppraisal | None:
        """None where none passes, where the best are too close to call, or where the lead comes from fewer users."""
        return self.leaders[0] if len(self.leaders) == 1 and not self.as_good_at_like_use else None

    @property
    def verdict(self) -> Verdict:
        """The best candidate's."""
        return self.judged[self.ranked[0]].verdict
