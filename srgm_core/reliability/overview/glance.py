"""A component at a glance. `results.Overview` adds the JSON."""

from dataclasses import dataclass
from functools import cached_property
from typing import Generic

from srgm_core.defects.series.lines import Line, Lineage
from srgm_core.reliability.assessment.appraisal import AnyAppraisal
from srgm_core.reliability.assessment.siblings import passing_alternative
from srgm_core.reliability.overview.care import Care, care_beside
from srgm_core.reliability.overview.peers import peers_of
from srgm_core.reliability.overview.precedents import LineComparison, LineHistory, line_histories, standing_of


@dataclass(frozen=True, eq=False)
class Glance(Generic[AnyAppraisal]):
    """`current` is the assessment of what a team would adopt today."""

    current: AnyAppraisal

    @property
    def lineage(self) -> Lineage | None:
        """The component's lines, if it shows any."""
        lineage = self.current.subject.lineage
        return lineage if lineage and lineage.released else None

    @cached_property
    def alternative(self) -> AnyAppraisal | None:
        """A maintained older line that passes where the current one does not."""
        return None if self.current.verdict == "adopt" else passing_alternative(self.current)

    @property
    def courses(self) -> tuple[LineHistory, ...]:
        """Every line's defects from its own week 0."""
        ledger = self.current.evidence.ledger
        return line_histories(ledger) if ledger and self.lineage else ()

    def defects_of(self, line: Line) -> int | None:
        """A line's defects since its release. None for a line that is older than the data."""
        return next((history.defects for history in self.courses if history.line == line), None)

    @property
    def standing(self) -> LineComparison | None:
        """The current line against the earlier ones."""
        return standing_of(self.courses, self.current.subject.line)

    @property
    def care(self) -> Care | None:
        """None for a count series."""
        return care_beside(self.current)

    @property
    def peer_names(self) -> list[str]:
        """The bundled projects among which its care is placed."""
        names = (peer.name for peer in peers_of(self.current.evidence.dataset.name))
        return sorted(names, key=str.casefold)
