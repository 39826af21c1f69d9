"""What the user can tell the readers, and the questions that the readers can ask back."""

import codecs
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from srgm_core.checks import require_one_of
from srgm_core.collect.headers import MAPPABLE_FIELDS
from srgm_core.errors import InputError

DATE_ORDERS = {"dmy": "Day first", "mdy": "Month first", "ymd": "Year first"}
PERIODS = range(2, 5001)


@dataclass(frozen=True)
class ReadOptions:
    """Answers to what a file leaves open."""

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
        require_one_of("date order", self.date_order, DATE_ORDERS)
        for name in self.columns:
            require_one_of("field", name, MAPPABLE_FIELDS)
        if self.periods is not None and (not isinstance(self.periods, int) or self.periods not in PERIODS):
            raise InputError(f"Failures cannot be grouped into {self.periods} periods. Choose 2 to {PERIODS[-1]:,}.")
        try:
            codecs.lookup(self.encoding or "utf-8")
            b"a".decode(self.encoding or "utf-8", errors="ignore")
        except (LookupError, UnicodeError) as error:
            raise InputError(f"There is no encoding called {self.encoding!r}. Try utf-8, cp1252 or cp1251.") from error


class AmbiguousDatesError(InputError):
    """Every date in a file reads both day first and month first."""

    def __init__(self, doubt: str) -> None:
        super().__init__(f"{doubt} Say which: --date-order dmy (day first), mdy or ymd.")
        self.doubt = doubt


class UnknownTableError(InputError):
    """A table needs a column mapping. It carries what a preview shows."""

    def __init__(self, message: str, header: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
        super().__init__(message)
        self.header = list(header)
        self.rows = [list(row) for row in rows]
