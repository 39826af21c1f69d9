"""Set candidates side by side, and recommend one."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Generic

from srgm_core.assessment.appraisal import AnyAppraisal, Appraisal
from srgm_core.basics.errors import InputError
from srgm_core.decision.outlook import Verdict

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

    @property
    def recommended(self) -> AnyAppraisal | None:
        """None where none passes, or the best are too close to call."""
        return self.leaders[0] if len(self.leaders) == 1 else None

    @property
    def verdict(self) -> Verdict:
        """The best candidate's."""
        return self.judged[self.ranked[0]].verdict
