"""Signs that the data cannot be trusted, each with how it would bend the answer."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from srgm_core.collect.dataset import Dataset
from srgm_core.series.columns import day_date, day_number
from srgm_core.series.ledger import THIN_DEFECTS, Ledger
from srgm_core.series.weekly import Fate, Series
from srgm_core.words import day, listing, percent, plural, quoted

_FEW_WEEKS = 8
_SPIKE_ISSUES = 10
_SILENT_DAYS = 56
_STALE_DAYS = 365
_LOOKS_SAFER = "The release may look safer than it is."


@dataclass(frozen=True)
class Finding:
    """A finding that matters is repeated beside the verdict."""

    id: str
    problem: str
    effect: str
    matters: bool = True

    @property
    def text(self) -> str:
        """The problem and its effect."""
        return f"{self.problem} {self.effect}"


def check_health(dataset: Dataset, series: Series, ledger: Ledger | None) -> list[Finding]:
    """Every finding, those that matter first."""
    findings = [*_incomplete(dataset), *_thin(series)]
    if ledger is not None:
        findings += [finding for check in _ISSUE_CHECKS for finding in check(ledger, series)]
    return sorted(findings, key=lambda finding: not finding.matters)


def _incomplete(dataset: Dataset) -> Iterator[Finding]:
    if dataset.partial:
        yield Finding(
            "partial",
            "The collection is partial: it stopped before the newest issues.",
            f"The latest weeks look quiet only because they are missing. {_LOOKS_SAFER} Resume the collection.",
        )
    if dataset.cut_short:
        yield Finding(
            "row-limit",
            dataset.cut_short,
            "Missing new issues make the release look safer than it is, and missing old ones shorten its history. "
            "Export the rest and import it into the same component.",
        )


def _thin(series: Series) -> Iterator[Finding]:
    if len(series.weekly) < _FEW_WEEKS:
        yield Finding(
            "few-weeks",
            f"The series has only {plural(len(series.weekly), 'complete ' + series.unit)}.",
            "Most defects of a young release are still to come, so the estimate can be far too low.",
        )
    if 0 < series.found < THIN_DEFECTS:
        yield Finding(
            "few-defects",
            f"The series has only {plural(series.found, 'defect')}.",
            "One more report can change the answer, and few reports may only mean few users.",
        )


def _undecided_words(ledger: Ledger, _: Series) -> Iterator[Finding]:
    if unknown := ledger.undecided:
        words = [
            f"{f'the {one.field} {quoted(one.word)}' if one.word else f'an empty {one.field}'} "
            f"({plural(one.issues, 'issue')})"
            for one in unknown
        ]
        yield Finding(
            "unknown-words",
            f"The rules do not know {listing(words, most=4)}.",
            "These issues do not count, so the estimate is too low if they are fixed bugs. "
            "Decide on each in the filter.",
            matters=sum(one.issues for one in unknown) >= 0.01 * int(ledger.is_defect.sum()),
        )
    if unused := ledger.unused_decisions:
        yield Finding(
            "unused-rules", f"No issue matches {listing(unused)}.", "That rule has no effect; check its spelling."
        )


def _missing_fields(ledger: Ledger, series: Series) -> Iterator[Finding]:
    if ledger.all_taken_as_bugs:
        yield Finding(
            "no-types",
            "The source does not say which issues are bugs, so all are taken to be.",
            "Requests and questions among them make the estimate too high.",
            matters=False,
        )
    elif not ledger.is_bug.any():
        yield Finding(
            "no-bugs", "No type or label is taken to mean bug.", "Nothing counts until one is chosen on Filter."
        )
    if ledger.rules.severe_only and not ledger.has_priorities:
        yield Finding("no-priorities", "The source has no priorities.", "No defect counts as severe.")
    if series.undated_fixes and series.as_of and series.as_of < ledger.latest:
        yield Finding(
            "no-fix-dates",
            f"There is no fix date for {plural(series.undated_fixes, 'defect')}, so today's status stands in.",
            "Some may have been fixed after the as-of date: the result knows more than anyone did then.",
        )


def _ownership(ledger: Ledger, series: Series) -> Iterator[Finding]:
    if series.by_time:
        end = (
            f"to the next release, {quoted(series.next_release)}, where the series ends"
            if series.next_release
            else "on"
        )
        yield Finding(
            "by-time",
            f"This tracker names no affected versions, so the release owns what was reported from its date {end}.",
            "Reports about other releases are mixed in"
            + (
                ", late ones about this one are missed, and the verdict is of that day." if series.next_release else "."
            ),
        )
    elif series.release and series.start and series.as_of:
        in_span = (ledger.created >= day_number(series.start)) & (ledger.created <= day_number(series.as_of))
        bugs = ledger.is_bug & in_span
        unnamed = int((bugs & ~ledger.has_version).sum())
        if unnamed >= 5 and (share := unnamed / bugs.sum()) >= 0.25:
            yield Finding(
                "no-version",
                f"{percent(round(share, 2))} of the bugs reported in these weeks name no affected version.",
                f"Those that belong to this release are not counted. {_LOOKS_SAFER}",
            )
    if series.release and not series.release_date and series.first_defect:
        yield Finding(
            "no-release-date",
            "The release has no date, so week 1 starts with its first defect.",
            "Defects from before the release may be on the curve, and bend it. Give the release date.",
        )


def _backlog(_: Ledger, series: Series) -> Iterator[Finding]:
    waiting = series.open_reports or 0
    if waiting >= 5 and waiting >= 0.25 * (waiting + series.defects):
        yield Finding(
            "many-open",
            f"{plural(waiting, 'bug report')} are still open, against {series.defects:,} fixed.",
            f"Only fixed bugs count, so a backlog flattens the curve. {_LOOKS_SAFER}",
        )


def _spike(ledger: Ledger, series: Series) -> Iterator[Finding]:
    """A day that holds a large share of the tracker's issues, or of the release's defects."""
    if series.fates is None or series.as_of is None:
        return
    counted = ledger.created[series.fates == Fate.COUNTED]
    for days, share in ((ledger.created[ledger.created <= day_number(series.as_of)], 0.1), (counted, 0.25)):
        dates, counts = np.unique(days, return_counts=True)
        if counts.max(initial=0) < max(_SPIKE_ISSUES, share * len(days)):
            continue
        peak = counts.argmax()
        if len(counts) == 1 or counts[peak] >= 5 * np.median(np.delete(counts, peak)):
            yield Finding(
                "spike",
                (
                    f"A spike of {counts[peak]:,} issues came on one day, {day(day_date(dates[peak]))}, "
                    "as after a migration."
                ),
                f"Their true dates are lost, and the calm after a spike passes for growing reliability. {_LOOKS_SAFER}",
                matters=bool((counted == dates[peak]).sum() > 0.1 * len(counted)),
            )
            return


def _silence(ledger: Ledger, series: Series) -> Iterator[Finding]:
    if series.as_of is None:
        return
    as_of, read_on = day_number(series.as_of), ledger.dataset.read_on
    last = int(ledger.created[ledger.created <= as_of].max(initial=0))
    year_before = ledger.created[(ledger.created > last - 365) & (ledger.created <= last)]
    usual_rate = len(year_before) / max(last - year_before.min(initial=last), _SILENT_DAYS)
    if as_of - last >= _SILENT_DAYS and usual_rate * (as_of - last) >= 8:
        yield Finding(
            "silent",
            f"The tracker fell silent: nothing at all was reported after {day(day_date(last))}.",
            f"The project may have moved or stopped, and silence passes for reliability. {_LOOKS_SAFER}",
        )
    elif (series.as_of - ledger.latest).days >= 7:
        yield Finding(
            "past-the-data",
            f"The data ends on {day(ledger.latest)}, before the as-of date.",
            f"The weeks between count as quiet. {_LOOKS_SAFER}",
        )
    elif series.as_of == ledger.latest and read_on and (read_on - ledger.latest).days >= _STALE_DAYS:
        yield Finding(
            "stale",
            f"The data ends on {day(ledger.latest)}: the export is old, or the project has moved or stopped.",
            "The verdict describes that day, not today.",
        )


_ISSUE_CHECKS: tuple[Callable[[Ledger, Series], Iterator[Finding]], ...] = (
    _undecided_words,
    _missing_fields,
    _ownership,
    _backlog,
    _spike,
    _silence,
)
