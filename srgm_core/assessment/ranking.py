"""Set candidates side by side, and recommend one."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from srgm_core import wording
from srgm_core.assessment.result import Assessment, assess_dataset
from srgm_core.basics.errors import InputError
from srgm_core.decision.outlook import Verdict

MOST_CANDIDATES = 20

_RANKS = {"adopt": 0, "stop-testing": 0, "wait": 1, "choose-another": 2, "keep-testing": 2, "not-enough-data": 3}
_PASSING = ("adopt", "stop-testing", "wait")
# The best must be this likely to have fewer defects than the next, or they are too close to call.
_CLEAR_CHANCE = 0.65
_CLEAR_MARGIN = 0.15
_LIKE_WEEKS = 2


def share_found(assessment: Assessment) -> float | None:
    """The defects found, as a share of all that are expected. Rolling use has no "all"."""
    left, found = assessment.decision.remaining, assessment.evidence.series.found
    if left is None or assessment.subject.basis == "rolling" or not found + left:
        return None
    return found / (found + left)


def _standing(assessment: Assessment) -> tuple[int, bool, int, float, float]:
    decision = assessment.decision
    left = math.inf if decision.remaining is None else decision.remaining
    average = float(decision.forecast.residual.mean) if decision.forecast else 0.0
    return _RANKS[decision.verdict], bool(decision.unfit), decision.wait_weeks or 0, left, average


def _too_close(best: Assessment, other: Assessment) -> bool:
    sooner, later = best.wait_weeks or 0, other.wait_weeks or 0
    if best.verdict != other.verdict or later - sooner > max(_LIKE_WEEKS, _CLEAR_MARGIN * later):
        return False
    if best.forecast and other.forecast and not (best.decision.method_decides or other.decision.method_decides):
        return best.forecast.residual.chance_below(other.forecast.residual) < _CLEAR_CHANCE
    mine, theirs = best.decision.remaining or 0, other.decision.remaining or 0
    return abs(theirs - mine) <= max(1, _CLEAR_MARGIN * theirs)


@dataclass(frozen=True, eq=False)
class Comparison:
    """Two to twenty assessments under one policy."""

    candidates: Sequence[Assessment]

    def __post_init__(self) -> None:
        if not 2 <= len(self.candidates) <= MOST_CANDIDATES:
            raise InputError(f"A comparison takes 2 to {MOST_CANDIDATES} candidates, not {len(self.candidates)}.")

    @property
    def bases_differ(self) -> bool:
        """Whether the candidates' own figures count different things."""
        return len({one.subject.basis for one in self.candidates}) > 1

    @cached_property
    def on_rolling(self) -> bool:
        """Whether they are ranked on rolling use. Counts have none, and a component has only one on a day."""
        moments = {(one.evidence.dataset, one.evidence.series.as_of) for one in self.candidates}
        all_have_it = all(one.evidence.ledger for one in self.candidates) and len(moments) == len(self.candidates)
        return self.bases_differ and all_have_it

    @cached_property
    def judged(self) -> dict[Assessment, Assessment]:
        """For each candidate, the assessment by which it is ranked."""

        def rolling(one: Assessment) -> Assessment:
            settings = one.settings.on_subject(rolling=True, as_of=one.evidence.series.as_of)
            return assess_dataset(one.evidence.dataset, settings, one.source)

        return {
            one: rolling(one) if self.on_rolling and one.subject.basis != "rolling" else one for one in self.candidates
        }

    @cached_property
    def ranked(self) -> list[Assessment]:
        """By verdict, then the wait, then the defects expected. Data that bars a verdict comes last."""
        return sorted(self.candidates, key=lambda one: _standing(self.judged[one]))

    @cached_property
    def leaders(self) -> list[Assessment]:
        """The best candidate that passes, with any that are too close to it to call."""
        best, *others = self.ranked
        if self.verdict not in _PASSING:
            return []
        return [best, *(one for one in others if _too_close(self.judged[best], self.judged[one]))]

    @property
    def recommended(self) -> Assessment | None:
        """None where none passes, or the best are too close to call."""
        return self.leaders[0] if len(self.leaders) == 1 else None

    @property
    def verdict(self) -> Verdict:
        """The best candidate's."""
        return self.judged[self.ranked[0]].verdict

    @cached_property
    def names(self) -> dict[Assessment, str]:
        """A different name for each candidate."""
        return wording.ranking_texts.candidate_names(self)

    @property
    def headline(self) -> str:
        """The recommendation in a few words."""
        return wording.ranking_texts.recommendation(self)

    @property
    def reason(self) -> str:
        """Why."""
        return wording.ranking_texts.why_recommended(self)

    def as_dict(self) -> dict[str, Any]:
        """The comparison as JSON values."""

        def candidate(one: Assessment) -> dict[str, Any]:
            own, judged = one.as_dict(), self.judged[one]
            ranked_on = own if judged is one else judged.as_dict()
            summary = {key: ranked_on[key] for key in ("basis", "verdict", "forecast", "reason")}
            return {"name": self.names[one], "share_found": share_found(one), "ranked_on": summary} | own

        shared = {one.subject.basis for one in self.judged.values()}
        return {
            "recommended": self.recommended and self.names[self.recommended],
            "too_close": [self.names[one] for one in self.leaders] if len(self.leaders) > 1 else [],
            "basis": shared.pop() if len(shared) == 1 else None,
            "ranking": [self.names[one] for one in self.ranked],
            "reason": self.reason,
            "caveat": wording.ranking_texts.USAGE_CAVEAT,
            "candidates": list(map(candidate, self.candidates)),
        }
