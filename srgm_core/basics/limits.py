"""Limits on input, far above real exports, so that a hostile or broken file is refused quickly."""

import math

from srgm_core.basics.errors import InputError

MEGABYTE = 1024 * 1024
FILE_BYTES = 1024 * MEGABYTE
# JSON, XML, HTML and workbooks take several times their size in memory.
DOCUMENT_BYTES = 256 * MEGABYTE
UNPACKED_BYTES = 1024 * MEGABYTE
# Text packs about tenfold; only filler packs this well.
PACKING_RATIO = 300
ARCHIVE_MEMBERS = 5000
NESTING = 100
COLUMNS = 20_000
ROWS = 5_000_000
SHEET_CELLS = 100_000_000
CELL_CHARACTERS = 10_000_000
# A repository's history, and the bytes that one fetch may bring. 50,000 commits take about 16 MB.
COMMITS = 500_000
HISTORY_BYTES = 256 * MEGABYTE
UNPACKED_HISTORY_BYTES = 512 * MEGABYTE


def require_within(name: str, what: str, amount: int, limit: int) -> None:
    if amount > limit:
        raise InputError(
            f"{name} has more {what} than the limit of {limit:,}. "
            "Export fewer issues or fields at a time, and import the parts into one component."
        )


def require_size(name: str, size: int, limit: int, what: str = "megabytes") -> None:
    require_within(name, what, math.ceil(size / MEGABYTE), limit // MEGABYTE)
