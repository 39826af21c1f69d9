"""Candidates side by side, in words and as JSON."""

from typing import Any

from srgm_core.present.results.assessment import Assessment
from srgm_core.present.wording import ranking_texts
from srgm_core.reliability.assessment.ranking import Ranking, share_found


class Comparison(Ranking[Assessment]):
    """What `srgm_core.compare` returns. `as_dict()` gives what `srgm compare --json` prints."""

    @property
    def headline(self) -> str:
        """The recommendation in a few words."""
        return ranking_texts.recommendation(self)

    @property
    def reason(self) -> str:
        return ranking_texts.why_recommended(self)

    def as_dict(self) -> dict[str, Any]:
        bases = {judged.subject.basis for judged in self.judged.values()}
        return {
            "recommended": self.recommended and self.names[self.recommended],
            "too_close": [self.names[leader] for leader in self.leaders] if len(self.leaders) > 1 else [],
            "basis": bases.pop() if len(bases) == 1 else None,
            "ranking": [self.names[candidate] for candidate in self.ranked],
            "reason": self.reason,
            "as_good_at_like_use": self.as_good_at_like_use and self.names[self.as_good_at_like_use],
            "caveat": ranking_texts.USAGE_CAVEAT,
            "candidates": list(map(self._candidate, self.candidates)),
        }

    def _candidate(self, candidate: Assessment) -> dict[str, Any]:
        own, judged = candidate.as_dict(), self.judged[candidate]
        ranked_on = own if judged is candidate else judged.as_dict()
        summary = {key: ranked_on[key] for key in ("basis", "verdict", "forecast", "reason")}
        use = self.uses.get(candidate)
        return {
            "name": self.names[candidate],
            "share_found": share_found(candidate),
            "ranked_on": summary,
            "use": use and {"measure": use.measure, "amount": round(use.amount, 1)},
            **own,
        }
