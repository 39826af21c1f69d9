"""A component at a glance."""

from dataclasses import asdict, dataclass
from functools import cached_property
from typing import Any

from srgm_core.defects.series.lines import Line, Lineage
from srgm_core.present.results.assessment import Assessment, finite
from srgm_core.present.results.scan import Using
from srgm_core.present.wording import overview_texts
from srgm_core.reliability.assessment.evidence import on_current_subject
from srgm_core.reliability.assessment.settings import Settings
from srgm_core.reliability.assessment.siblings import passing_alternative
from srgm_core.reliability.overview import precedents
from srgm_core.reliability.overview.care import Care, care_beside
from srgm_core.reliability.overview.peers import peer_names, placings
from srgm_core.reliability.overview.precedents import LineComparison, LineHistory
from srgm_core.trackers.dataset import Dataset


@dataclass(frozen=True, eq=False)
class Overview:
    """What `srgm_core.overview` returns. `as_dict()` gives what `srgm overview --json` prints."""

    # What a team would adopt today.
    current: Assessment
    # Set where the user has named the version in use.
    using: Using | None = None

    @classmethod
    def of(cls, dataset: Dataset, settings: Settings, source: str | None = None) -> "Overview":
        return cls(Assessment.of(dataset, on_current_subject(dataset, settings), source))

    @property
    def lineage(self) -> Lineage | None:
        """The component's lines, if it shows any."""
        lineage = self.current.subject.lineage
        return lineage if lineage and lineage.released else None

    @cached_property
    def alternative(self) -> Assessment | None:
        """A maintained older line that passes where the current one does not."""
        return None if self.current.verdict == "adopt" else passing_alternative(self.current)

    @property
    def courses(self) -> tuple[LineHistory, ...]:
        """Every line's defects from its own week 0."""
        ledger = self.current.evidence.ledger
        return precedents.line_histories(ledger) if ledger and self.lineage else ()

    def defects_of(self, line: Line) -> int | None:
        """A line's defects since its release. None for a line that is older than the data."""
        return next((history.defects for history in self.courses if history.line == line), None)

    @property
    def standing(self) -> LineComparison | None:
        """The current line against the earlier ones."""
        return precedents.standing_of(self.courses, self.current.subject.line)

    @property
    def care(self) -> Care | None:
        """None for a count series."""
        return care_beside(self.current)

    @property
    def peer_names(self) -> list[str]:
        """The bundled projects among which its care is placed."""
        return peer_names(self.current.evidence.dataset.name)

    def as_dict(self) -> dict[str, Any]:
        standing, lineage, trend = self.standing, self.lineage, precedents.against_usual(self.current.evidence)
        usual = precedents.usual_remaining(precedents.precedents_of(self.current.evidence))
        placed = placings(self.care, self.current.evidence.dataset.name) if self.care else {}
        care = {key: {name: finite(value) for name, value in asdict(place).items()} for key, place in placed.items()}
        return self.current.as_dict() | {
            "using": self.using and self.using.as_dict(),
            "alternative": self.alternative and self.alternative.as_dict(),
            "lines": [self._line(line, lineage) for line in lineage.released] if lineage else [],
            "standing": self._standing(standing) if standing else None,
            "care": care | {"years_of_fixing": care["years_of_fixing"]["value"]} if care else None,
            "years_among_peers": care.get("years_of_fixing"),
            "peers": self.peer_names,
            "against_usual": {"verdict": trend[0], "usual": trend[1]} if trend else None,
            # "like_projects" is a released key that is always null: other projects turned out to be no yardstick.
            "thresholds": {"earlier_lines": usual, "like_projects": None},
        }

    def _standing(self, standing: LineComparison) -> dict[str, Any]:
        return {
            "verdict": standing.verdict,
            "defects": standing.defects,
            "usual": standing.usual,
            "earlier": [history.line.name for history in standing.earlier],
            "sentence": overview_texts.standing(standing),
        }

    def _line(self, line: Line, lineage: Lineage) -> dict[str, Any]:
        return {
            "line": line.name,
            "start": line.start.isoformat(),
            "dated": line.dated,
            "take": line.take,
            "maintained": lineage.is_maintained(line),
            "defects": self.defects_of(line),
            "patches": [
                {"name": patch.name, "date": patch.day.isoformat(), "dated": patch.dated} for patch in line.patches
            ],
        }
