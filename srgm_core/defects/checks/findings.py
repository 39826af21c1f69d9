"""What can be wrong with the data. The decision and the ranking read these; `wording` puts them in words."""

from dataclasses import dataclass
from datetime import date
from typing import ClassVar, dataclass_transform

from srgm_core.defects.counting.rulings import Ruling


@dataclass_transform(frozen_default=True)
class Finding:
    """Something to know about the data or the answer. Each subclass becomes a frozen dataclass of its facts.

    `id` is its name in the JSON. Those that matter are shown beside the verdict, the highest `weight` first.
    """

    id: ClassVar[str]
    weight: ClassVar[int]

    def __init_subclass__(cls, id: str = "", weight: int = 100) -> None:
        cls.id, cls.weight = id, weight
        dataclass(frozen=True)(cls)

    @property
    def matters(self) -> bool:
        """Whether it could bend the answer."""
        return True


class Unfit(Finding):
    """It bars a verdict."""


class Undercount(Unfit):
    """It can only hide defects, so it bars a pass and lets a failure stand."""


class LeastFigure(Undercount):
    """What it leaves is counted rightly, so the figure is still worth giving, as a least one."""


class Partial(Unfit, id="partial"):
    """The collection stopped half way."""


class Archived(Unfit, id="archived"):
    """The project takes no more reports."""


class HistoryTooShort(Unfit, id="history-too-short"):
    """The subject needs weeks from before a shortened history begins."""

    complete_from: date
    needed_from: date


class TooFewReports(Unfit, id="too-few-reports"):
    reports: int
    least: int


class Stopped(Unfit, id="silent"):
    last_day: date
    strays: int
    expected: int


class MostlyRejected(Unfit, id="mostly-rejected"):
    rejected: int
    reports: int


class LabellingStopped(Undercount, id="bug-labels-stop"):
    last_day: date
    unmarked_since: int


class NoPriorities(Undercount, id="no-priorities"):
    """Only severe defects were asked for, and the source hardly marks any."""


class Shortened(LeastFigure, id="shortened", weight=84):
    """Older defects that are still there may be missing."""

    complete_from: date


class WordInTitle(LeastFigure, id="word-in-title", weight=83):
    """A part is named by a word of the titles, which about half of its defects lack."""

    words: tuple[str, ...]


class MissingIssues(Undercount, id="missing-issues", weight=86):
    """The tracker gave clearly fewer issues than its counts or its numbering show."""

    missing: int
    expected: int


class RowLimit(Finding, id="row-limit", weight=85):
    why: str


class FewWeeks(Finding, id="few-weeks", weight=40):
    weeks: int
    unit: str


class FewDefects(Finding, id="few-defects", weight=42):
    defects: int


class UnknownWords(Finding, id="unknown-words", weight=60):
    words: tuple[Ruling, ...]
    defects: int

    @property
    def matters(self) -> bool:
        """A word on a handful of issues among thousands does not."""
        return sum(ruling.issues for ruling in self.words) >= 0.01 * self.defects


class UnusedRules(Finding, id="unused-rules", weight=62):
    decisions: tuple[str, ...]


class NoTypes(Finding, id="no-types", weight=66):
    """Nothing says which issues are bugs, so all are taken to be."""


class NoBugs(Finding, id="no-bugs", weight=88):
    """No type or label is taken to mean bug."""


class FewBugLabels(Finding, id="few-bug-labels", weight=78):
    bugs: int
    issues: int


class ManyUnmarked(Finding, id="unmarked", weight=77):
    """`probable` of the unmarked issues count as bugs."""

    unmarked: int
    issues: int
    probable: int
    # The choice for --unmarked, and whether titles gave the estimate.
    treatment: str
    by_titles: bool


class FewNameParts(Finding, id="few-name-parts", weight=81):
    """So few bugs name a part that the share of the parts in use is a guess."""

    unplaced: int
    bugs: int
    share: float


class NoFixDates(Finding, id="no-fix-dates", weight=33):
    defects: int


class OwnedByTime(Finding, id="by-time", weight=55):
    ended_by: str | None


class NoVersion(Finding, id="no-version", weight=58):
    share: float


class NoReleaseDate(Finding, id="no-release-date", weight=35):
    """Week 1 starts with the first defect."""


class PerhapsNotOut(Finding, id="perhaps-not-out", weight=50):
    """The version to take is known only from the bugs that name it."""

    version: str


class PerhapsOut(Finding, id="perhaps-out", weight=72):
    """Bugs name a higher line as if people ran it, but it has no release date."""

    line: str


class ManyOpen(Finding, id="many-open", weight=76):
    waiting: int
    fixed: int


class Spike(Finding, id="spike", weight=68):
    day: date
    issues: int
    on_the_curve: bool

    @property
    def matters(self) -> bool:
        """Only if the curve holds much of it."""
        return self.on_the_curve


class FutureDates(Finding, id="future-dates", weight=30):
    issues: int


class PastTheData(Finding, id="past-the-data", weight=74):
    last_day: date


class Stale(Finding, id="stale", weight=75):
    last_day: date


class Sweep(Finding, id="sweep", weight=87):
    """Old reports of so many of the subject's defects were closed in bulk, with no sign of a fix."""

    # The latest, and then the largest first.
    days: tuple[date, ...]
    defects: int
    taken_as_fixed: bool


class ReleaseDatesStop(Finding, id="release-dates-stop", weight=73):
    """So many fixes came after the last release date. Only their commits can show them unreleased."""

    last_day: date
    fixes: int
    some_are_unreleased: bool
