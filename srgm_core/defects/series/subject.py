"""What a verdict is about: a release line, rolling use, one release, or everything in the source."""

from dataclasses import dataclass, replace
from datetime import date, timedelta
from difflib import get_close_matches
from typing import Literal

from srgm_core.basics.errors import InputError
from srgm_core.basics.formatting import day, listing, quoted
from srgm_core.basics.versions import names_meant, read_version, read_versions
from srgm_core.defects.counting.columns import YEAR_DAYS
from srgm_core.defects.counting.ledger import Ledger
from srgm_core.defects.counting.scope import USUAL_AHEAD, Scope
from srgm_core.defects.series.lines import Line, Lineage, lineage_of

Basis = Literal["line", "rolling", "release", "all"]

# Rolling use fits its curves from the newest line that is at least this old.
_SETTLED_DAYS = 91


@dataclass(frozen=True)
class Subject:
    """The subject as it stood on the as-of date."""

    basis: Basis = "all"
    release: str | None = None
    # The line that is judged, that holds the release, or that rolling use is on.
    line: Line | None = None
    lineage: Lineage | None = None
    # The day on which it came out, if that is known, and the day on which its clock starts, if the data does not say.
    released: date | None = None
    start: date | None = None
    # Its reports are those that name one of these; without any, those made in its time.
    versions: tuple[str, ...] = ()
    by_time: bool = False
    # What ends the time in which it owns the reports.
    successor: tuple[date, str] | None = None
    ahead: int = USUAL_AHEAD

    @property
    def take(self) -> str | None:
        """The newest final release of its line."""
        return self.line.take if self.line else None

    @property
    def superseded_by(self) -> str | None:
        """A newer patch of a release, or else the newest line."""
        if self.line is None or self.lineage is None or self.basis == "rolling":
            return self.successor[1] if self.successor else None
        mine, newest = read_version(self.release or ""), read_version(self.line.take)
        if mine and newest and mine.order < newest.order:
            return newest.name
        higher = self.lineage.above(self.line.numbers)
        return higher[-1].name if higher else None

    @property
    def is_maintained(self) -> bool:
        """Whether its line still gets patches."""
        return bool(self.line and self.lineage and self.lineage.is_maintained(self.line))

    def title(self, component: str) -> str:
        """Its name: Camel 2.15.2; Camel 2.15 line; astropy v7.1.0 and later."""
        if self.basis == "line" and self.line:
            return f"{component} {self.line.name} line"
        if self.basis == "rolling":
            return f"{component} {self.take} and later" if self.take else f"{component} (all updates)"
        return f"{component} {self.release}" if self.release else component


def subject_of(ledger: Ledger, scope: Scope) -> Subject:
    """The subject that the options name."""
    if scope.release is not None:
        return _release(ledger, scope)
    if scope.line is not None:
        return _line(ledger, scope, *_find_line(ledger, scope.line))
    if not (scope.current or scope.rolling):
        return Subject(released=scope.release_date, start=scope.release_date)
    lineage = lineage_of(ledger)
    if scope.current and lineage.current and ledger.names_versions:
        return _line(ledger, scope, lineage.current, lineage)
    return _rolling(ledger, scope, lineage)


def _rolling(ledger: Ledger, scope: Scope, lineage: Lineage) -> Subject:
    as_of, whole_from = lineage.as_of, ledger.dataset.complete_from or date.min
    settled = [line.start for line in lineage.released if (as_of - line.start).days >= _SETTLED_DAYS]
    year = as_of - timedelta(YEAR_DAYS - 1)
    start = settled[-1] if settled and settled[-1] >= whole_from else max(year, min(whole_from, as_of))
    return Subject("rolling", line=lineage.current, lineage=lineage, start=start, ahead=scope.ahead)


def _line(ledger: Ledger, scope: Scope, line: Line, lineage: Lineage) -> Subject:
    released = scope.release_date or (line.start if line.dated else None)
    subject = Subject("line", None, line, lineage, released, released or line.start, line.versions)
    return _with_ownership(ledger, scope, subject, line.numbers)


def _with_ownership(ledger: Ledger, scope: Scope, subject: Subject, numbers: tuple[int, ...] | None) -> Subject:
    """Where bugs seldom name a version, and none names the subject, it gets all the reports made in its time."""
    if ledger.names_versions or any(name in ledger.named_versions for name in subject.versions):
        return subject
    return replace(subject, versions=(), by_time=True, successor=_successor(ledger, scope, subject, numbers))


def _find_line(ledger: Ledger, wanted: str) -> tuple[Line, Lineage]:
    main, typed, as_of = lineage_of(ledger), read_version(wanted), ledger.as_of
    name, names = ledger.dataset.name, [line.name for line in reversed(main.released)]
    if typed:
        lineages = [lineage_of(ledger, typed.package)] if typed.package else [main, lineage_of(ledger, "")]
        for lineage in lineages:
            if line := lineage.find(typed.line_numbers):
                return line, lineage
        if any(line.numbers == typed.line_numbers for line in lineages[0].planned):
            raise InputError(
                f"The line {quoted(wanted)} of {name} shows no release by {day(as_of)}. "
                "If it was out, give its date (--release-dates, or srgm releases --set); or else use --current."
            )
    if not names:
        raise InputError(f"{name} shows no release lines. Give its release dates (--release-dates), or use --rolling.")
    raise InputError(f"{name} had no line {quoted(wanted)} on {day(as_of)}. Choose from {listing(names, last='or')}.")


def _release(ledger: Ledger, scope: Scope) -> Subject:
    release, dates = _find_release(ledger, scope), ledger.dataset.release_dates
    released = scope.release_date or dates.get(release) or _date_by_another_spelling(release, ledger)
    version = read_version(release)
    lineage = lineage_of(ledger, version.package) if version else None
    line = lineage.find(version.line_numbers) if version and lineage else None
    subject = Subject("release", release, line, lineage, released, released, (release,))
    return _with_ownership(ledger, scope, subject, version.line_numbers if version else None)


def _date_by_another_spelling(release: str, ledger: Ledger) -> date | None:
    """A tracker may say 3.0.0 where the list of releases says v3.0.0."""
    dates, version = ledger.dataset.release_dates, read_version(release)
    if version is None:
        return None
    spellings = [name for name in dates if name not in ledger.named_versions]
    meant = [other.name for other in read_versions(names_meant(release, spellings)) if not other.package]
    return dates[meant[0]] if len(meant) == 1 else None


def _successor(
    ledger: Ledger, scope: Scope, subject: Subject, numbers: tuple[int, ...] | None
) -> tuple[date, str] | None:
    """The next higher line. A release whose name is on no line ends at the next release of any name."""
    if scope.to_end or subject.start is None:
        return None
    if subject.lineage is None or numbers is None:
        later = [(released, name) for name, released in ledger.dataset.release_dates.items() if name != subject.release]
    else:
        later = [(line.start, line.patches[0].name) for line in subject.lineage.above(numbers)]
    return min(((released, name) for released, name in later if released > subject.start), default=None)


def _find_release(ledger: Ledger, scope: Scope) -> str:
    wanted, name = scope.release or "", ledger.dataset.name
    known = [*ledger.releases, *ledger.dataset.release_dates]
    meant = names_meant(wanted, ledger.releases) or names_meant(wanted, known)
    if wanted in ledger.dataset.release_dates and not any(other in ledger.named_versions for other in meant):
        return wanted
    if len(meant) == 1:
        return meant[0]
    if meant:
        raise InputError(f"{quoted(wanted)} could be {listing(list(map(quoted, meant)), last='or')}. Say which.")
    close = [release for release in known if wanted in release] or get_close_matches(wanted, known, 5) or known
    choices = listing([quoted(release) for release in dict.fromkeys(close)], last="or")
    by_then = f" by {day(ledger.as_of)}" if scope.as_of else ""
    if ledger.names_versions:
        raise InputError(f"{name} has no release {quoted(wanted)}{by_then}. Choose one such as {choices}.")
    if scope.release_date is None:
        others = f"Choose one such as {choices}, give" if known else "Give"
        raise InputError(
            f"{name} names no affected versions and has no date for {quoted(wanted)}{by_then}. "
            f"{others} the release's date (--release-date), or use --current."
        )
    return wanted
