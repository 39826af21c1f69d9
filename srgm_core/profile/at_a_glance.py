"""The overview of a component."""

import math
from collections.abc import Callable
from dataclasses import asdict, dataclass
from functools import cached_property
from typing import Any

from srgm_core import wording
from srgm_core.assessment.result import Assessment, assess_dataset
from srgm_core.assessment.settings import Settings
from srgm_core.assessment.siblings import passing_alternative
from srgm_core.collect.dataset import Dataset
from srgm_core.profile.care import Care, care_of
from srgm_core.profile.courses import LineCourse, Standing, courses_of, standing_of
from srgm_core.profile.peers import peers_of
from srgm_core.profile.thresholds import threshold_help
from srgm_core.series.lines import Lineage

# Each measure, turned so that less is better.
MEASURES: dict[str, tuple[Callable[[Care], float | None], int]] = {
    "fixed_promptly": (lambda care: care.fixed_promptly, -1),
    "median_days_to_fix": (lambda care: care.median_days_to_fix, 1),
    "backlog_growth": (lambda care: care.backlog_growth, 1),
    "closed_unfixed": (lambda care: care.closed_unfixed, 1),
    "days_since_release": (lambda care: care.days_since_release, 1),
}


@dataclass(frozen=True)
class Placing:
    """One measure among the bundled projects that have it."""

    value: float | None
    peers_median: float | None
    better_than: int | None
    peers: int


def placings(care: Care, name: str) -> dict[str, Placing]:
    """By measure."""
    others, placed = [peer.care for peer in peers_of(name) if peer.care], {}
    for key, (measure, direction) in MEASURES.items():
        mine, theirs = measure(care), sorted(value for one in others if (value := measure(one)) is not None)
        beaten = None if mine is None else sum(direction * mine < direction * value for value in theirs)
        placed[key] = Placing(mine, theirs[len(theirs) // 2] if theirs else None, beaten, len(theirs))
    return placed


@dataclass(frozen=True, eq=False)
class Overview:
    """`current` is the assessment of what a team would adopt today."""

    current: Assessment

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
    def courses(self) -> tuple[LineCourse, ...]:
        """Every line's defects from its own week 0."""
        ledger = self.current.evidence.ledger
        return courses_of(ledger, self.lineage) if ledger and self.lineage else ()

    @property
    def standing(self) -> Standing | None:
        """The current line against the earlier ones."""
        return standing_of(self.courses, self.current.subject.line)

    @property
    def care(self) -> Care | None:
        """None for a count series."""
        return care_beside(self.current)

    @property
    def peer_names(self) -> list[str]:
        """The bundled projects among which its care is placed."""
        names = (peer.name for peer in peers_of(self.current.evidence.dataset.name) if peer.care)
        return sorted(names, key=str.casefold)

    def as_dict(self) -> dict[str, Any]:
        """What `srgm overview --json` prints: the current assessment's keys, and the overview's own."""
        care, standing, help_ = self.care, self.standing, threshold_help(self.current.evidence)
        placed = placings(care, self.current.evidence.dataset.name) if care else {}
        return self.current.as_dict() | {
            "alternative": self.alternative and self.alternative.as_dict(),
            "lines": self._lines(),
            "standing": standing
            and {
                "verdict": standing.verdict,
                "defects": standing.defects,
                "usual": standing.usual,
                "earlier": [one.line.name for one in standing.earlier],
                "sentence": wording.overview_texts.standing(self),
            },
            "care": {key: {k: _finite(v) for k, v in asdict(one).items()} for key, one in placed.items()} or None,
            "peers": self.peer_names,
            "thresholds": {"earlier_lines": help_.own, "like_projects": help_.peers and help_.peers.remaining},
        }

    def _lines(self) -> list[dict[str, Any]]:
        if (lineage := self.lineage) is None:
            return []
        defects = {one.line: len(one.days) for one in self.courses}
        return [
            {
                "line": line.name,
                "start": line.start.isoformat(),
                "dated": line.dated,
                "take": line.take,
                "maintained": lineage.is_maintained(line),
                "defects": defects.get(line),
                "patches": [
                    {"name": one.name, "date": one.day.isoformat(), "dated": one.dated} for one in line.patches
                ],
            }
            for line in lineage.released
        ]


def care_beside(assessment: Assessment) -> Care | None:
    """The care of an assessment's component, on its as-of date."""
    ledger, as_of = assessment.evidence.ledger, assessment.evidence.series.as_of
    return care_of(ledger, as_of) if ledger and as_of else None


def overview_of(dataset: Dataset, settings: Settings, source: str | None = None) -> Overview:
    """Of the current subject, whichever the settings name. Only rolling use, if it was asked for, stands."""
    if not (dataset.counts or settings.scope.current or settings.scope.rolling):
        as_of = (
            assess_dataset(dataset, settings).evidence.series.as_of if settings.scope.until else settings.scope.as_of
        )
        settings = settings.on_subject(current=True, as_of=as_of)
    return Overview(assess_dataset(dataset, settings, source))


def _finite(value: float | None) -> float | None:
    return value if value is None or math.isfinite(value) else None
