"""What the user can tell the readers, and the questions that the readers can ask back."""

import codecs
import shlex
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from srgm_core.basics.errors import InputError, require_one_of
from srgm_core.basics.formatting import listing, plural, quoted
from srgm_core.trackers.fields.headers import MAPPABLE_FIELDS, Layout, signature

DATE_ORDERS = {"dmy": "Day first", "mdy": "Month first", "ymd": "Year first"}
# After the order of the dates that a spreadsheet left as text: what to do with those that it may have swapped.
SWAP_ANSWERS = {"swap": "Swapped: put day and month back", "keep": "Right: keep them as they are"}
_DATE_ANSWERS = [*DATE_ORDERS, *(f"{order}-{answer}" for order in ("dmy", "mdy") for answer in SWAP_ANSWERS)]
PERIODS = range(2, 5001)
_WOULD_TELL = {
    "pull_request": "which rows are pull requests",
    "type": "which issues are bugs",
    "status": "which issues are closed",
    "resolution": "which closed issues were fixed",
}


@dataclass(frozen=True)
class ReadOptions:
    """The user's answers to what a file leaves open."""

    date_order: str | None = None
    encoding: str | None = None
    # Field -> header, for a table whose headers are not known. An empty header leaves the field out.
    columns: Mapping[str, str] = field(default_factory=dict)
    # Mappings from earlier imports, by the signature of the header row.
    remembered: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    # The one sheet of a workbook to read.
    sheet: str | None = None
    # For times of failures: the number of equal periods to count them in.
    periods: int | None = None

    def __post_init__(self) -> None:
        require_one_of("date order", self.date_order, _DATE_ANSWERS)
        for name in self.columns:
            require_one_of("field", name, MAPPABLE_FIELDS)
        if self.periods is not None and (not isinstance(self.periods, int) or self.periods not in PERIODS):
            raise InputError(f"Failures cannot be grouped into {self.periods} periods. Choose 2 to {PERIODS[-1]:,}.")
        try:
            codecs.lookup(self.encoding or "utf-8")
            b"a".decode(self.encoding or "utf-8", errors="ignore")
        except (LookupError, UnicodeError) as error:
            raise InputError(f"There is no encoding called {self.encoding!r}. Try utf-8, cp1252 or cp1251.") from error

    def mapping_for(self, header: Sequence[str]) -> Mapping[str, str]:
        """The user's columns, or else those of an earlier import with this header row."""
        return self.columns or self.remembered.get(signature(header), {})


class AmbiguousDatesError(InputError):
    """A file's dates read in more than one way. `answers` are the date orders that settle it, with their words."""

    def __init__(self, doubt: str, answers: Mapping[str, str] = DATE_ORDERS) -> None:
        options = [f"--date-order {order} ({words.lower()})" for order, words in answers.items()]
        super().__init__(f"{doubt} Say which: {listing(options, last='or')}.")
        self.doubt, self.answers = doubt, answers


class NoExportError(InputError):
    """A file is sound, but holds no issues and no series that are known as such. An archive may hold it beside them."""


class UnknownTableError(NoExportError):
    """A table needs a column mapping. `guess` has what the columns seem to be, and the rows for a preview."""

    def __init__(self, message: str, guess: Layout) -> None:
        super().__init__(message)
        self.guess = guess


class NoStatusError(InputError):
    """Nothing in an export tells open issues from closed ones. `unused` are the columns that were not read."""

    def __init__(self, name: str, unused: Sequence[str], mapping: Mapping[str, str]) -> None:
        self.unused, self.mapping = list(unused), mapping
        self.doubt = (
            f"{name}: nothing tells open issues from closed ones, since no header is known to mean the status or the "
            "closing date. Export it again with the status, which GitHub and GitLab call state."
        )
        others = listing([quoted(column) for column in unused], most=12, last="or")
        naming = f" If {others} holds it, say --column status=HEADER." if unused else ""
        super().__init__(f"{self.doubt}{naming} If every issue in it is closed, say --column status=")


class UnusedColumnError(InputError):
    """A column that was not read looks as if it would change the count. `rival` was read as that field instead."""

    def __init__(self, seen: str, field: str, column: str, rival: str, mapping: Mapping[str, str]) -> None:
        self.field, self.column, self.rival, self.mapping = field, column, rival, mapping
        self.would_tell = _WOULD_TELL[field]
        beside = f", otherwise than {quoted(rival)} does" if rival else ""
        self.doubt = f"{seen} It may tell {self.would_tell}{beside}, and that would change the count."
        super().__init__(
            f"{self.doubt} Use it with {column_flag(field, column)}, or leave it out with {column_flag(field, rival)}"
        )


class SeveralSheetsError(InputError):
    """A workbook's sheets cannot be read as one."""

    def __init__(self, name: str, sheets: Sequence[str]) -> None:
        names = listing([quoted(sheet) for sheet in sheets], most=40, last="or")
        super().__init__(f"{name} has a table on each of {len(sheets)} sheets. Choose one with --sheet: {names}.")
        self.sheets = list(sheets)


class FailureTimesError(InputError):
    """A table gives the time of each failure, and the method needs counts for each period."""

    def __init__(self, name: str, failures: int) -> None:
        self.doubt = f"{name} holds the times of {plural(failures, 'failure')}, not counts of defects in each period."
        # Five or so failures to a period, and enough periods for a fit to settle.
        self.suggested = min(max(failures // 5, 10), 30)
        super().__init__(
            f"{self.doubt} To count the failures in equal periods of test time, add --periods {self.suggested}, "
            "or another number of periods."
        )


class UnclearColumnError(InputError):
    """A series' column reads in two ways. `answers` has the words for each, and the columns that choose it."""

    def __init__(self, doubt: str, cure: str, answers: Mapping[str, Mapping[str, str]]) -> None:
        super().__init__(f"{doubt} {cure}")
        self.doubt, self.answers = doubt, answers


def column_flag(field: str, column: str) -> str:
    """A --column option, quoted so that it is safe to paste into a shell."""
    return "--column " + shlex.quote(f"{field}={' '.join(column.split())[:100]}")
