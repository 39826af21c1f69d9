"""Files that may hold several tables: workbooks and HTML. Read their tables, and choose among them."""

import io
import re
import warnings
from collections.abc import Iterator, Sequence
from datetime import date
from itertools import islice
from typing import Any

from srgm_core.basics import limits
from srgm_core.basics.errors import InputError
from srgm_core.basics.formatting import listing, quoted
from srgm_core.trackers.fields.read_options import ReadOptions, SeveralSheetsError
from srgm_core.trackers.files.formats.archive import refusing
from srgm_core.trackers.files.formats.grid import TOP_ROWS, Grid, Row, header_rank, is_nearly_as_good
from srgm_core.trackers.files.formats.table_export import read_table
from srgm_core.trackers.files.recognition.samples import samples_of
from srgm_core.trackers.files.recognition.series_layouts import series_columns
from srgm_core.trackers.issues.issue_table import Reading

_FIXED_DECIMALS = re.compile(r"0\.(0+)")


def read_sheets(name: str, sheets: Sequence[Grid], options: ReadOptions) -> Iterator[Reading]:
    """Sheets of issues are read as batches of one export. Among sheets of series, the user must choose one."""
    if not sheets:
        raise InputError(f"{name} is a workbook without a sheet. Save it again, or save the table as CSV.")
    if options.sheet is not None:
        if not (sheet := named_sheet(sheets, options.sheet)):
            names = listing([quoted(other.sheet) for other in sheets], most=40, last="or")
            raise InputError(f"{name} has no sheet {quoted(options.sheet)}. Choose {names}.")
        yield read_table(sheet, options)
        return
    filled = [sheet for sheet in sheets if any(map(any, sheet.rows()))] or list(sheets[:1])
    likeliest = _likeliest(filled, options)
    series = [sheet for sheet in filled if _is_series(sheet, options)]
    known_headers, _ = _rank(likeliest[0], options)
    if known_headers and likeliest[0] not in series:
        chosen = [sheet for sheet in likeliest if sheet not in series]
    else:
        chosen = series or likeliest
        if len(chosen) > 1:
            raise SeveralSheetsError(name, [sheet.sheet for sheet in chosen])
    notes = [f"{other.name} was not read." for other in filled if other not in chosen]
    if len(chosen) > 1:
        names = listing([quoted(sheet.sheet) for sheet in chosen])
        notes.append(f"{name}: the sheets {names} were read as one. For a single one, name it (--sheet).")
    for sheet in chosen:
        reading = read_table(sheet, options)
        reading.notes += notes
        reading.sheets = [other.sheet for other in filled]
        yield reading


def named_sheet(sheets: Sequence[Grid], wanted: str) -> Grid | None:
    """The sheet of that name, in any letter case; or else of that number."""
    by_number = {str(number): sheet for number, sheet in enumerate(sheets, 1)}
    return (by_number | {sheet.sheet.strip().casefold(): sheet for sheet in sheets}).get(wanted.strip().casefold())


def _likeliest(grids: Sequence[Grid], options: ReadOptions) -> list[Grid]:
    """The grid with the best header, then those nearly as good: a sheet of open issues lacks a few columns."""
    ranked = sorted(((_rank(grid, options), grid) for grid in grids), key=lambda pair: pair[0], reverse=True)
    best = ranked[0][0]
    return [grid for rank, grid in ranked if is_nearly_as_good(rank, best)]


def _rank(grid: Grid, options: ReadOptions) -> tuple[int, int]:
    return header_rank(list(islice(grid.rows(), TOP_ROWS)), options.columns.values())[0]


def _is_series(grid: Grid, options: ReadOptions) -> bool:
    top = list(islice(grid.rows(), TOP_ROWS))
    at = header_rank(top, options.columns.values())[1]
    return bool(top) and series_columns(samples_of(top[at], top[at + 1 :]), options.columns) is not None


def workbook_grids(name: str, data: bytes) -> list[Grid]:
    import openpyxl

    # openpyxl passes on whatever its zip and XML parsers raise, and warns of styles and extensions that are not read.
    damaged = f"{name} is a damaged workbook. Save it again, or save the table as CSV."
    with refusing(damaged, (Exception,)), warnings.catch_warnings(action="ignore"):
        book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
        return [_sheet_grid(name, sheet) for sheet in book.worksheets]


def _sheet_grid(name: str, sheet: Any) -> Grid:
    sheet.reset_dimensions()  # the stated size is often wrong, and rows beyond it would be lost
    rows: list[Row] = []
    width, decimals = 0, set[int]()
    for cells in sheet.iter_rows():
        rows.append([_cell_text(cell) for cell in cells])
        decimals.update(
            place for place, cell in enumerate(cells) if type(cell.value) is float and cell.number_format == "General"
        )
        width = max(width, len(cells))
        limits.require_within(name, "rows", len(rows), limits.ROWS)
        limits.require_within(name, "cells", len(rows) * width, limits.SHEET_CELLS)
    rows = [row + [""] * (width - len(row)) for row in rows]
    return Grid(f"{name}, sheet {sheet.title}", rows.__iter__, decimal_columns=frozenset(decimals), sheet=sheet.title)


def _cell_text(cell: Any) -> str:
    value = cell.value
    if isinstance(value, date):
        return value.isoformat()
    if isinstance(value, int | float) and (shown := _FIXED_DECIMALS.fullmatch(cell.number_format or "")):
        return f"{value:.{len(shown[1])}f}"  # as the user sees it: 1.10, not 1.1
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    return "" if value is None else str(value)


def read_html(name: str, data: bytes, options: ReadOptions) -> Reading:
    """Read the likeliest table of a web page, such as the one that Jira saves under the name .xls."""
    from lxml import etree

    parser = etree.HTMLParser(encoding="utf-8", no_network=True, remove_comments=True)
    page = etree.fromstring(data, parser)
    if page is not None:
        depth = 0
        for event, _ in etree.iterwalk(page, events=("start", "end")):
            depth += 1 if event == "start" else -1
            limits.require_within(name, "levels of nesting", depth, limits.NESTING)
    tables = [] if page is None else page.xpath("//table[not(ancestor::table)]")
    if not tables:
        raise InputError(f"{name} is a web page without a table, perhaps a login page. Log in and export again.")
    if b"</table" not in data[data.lower().rfind(b"<tr") :].lower():
        raise InputError(f"{name} stops in the middle of its table. Download or export it again.")
    grids = [Grid(name, _html_rows(table).__iter__) for table in tables]
    return read_table(_likeliest(grids, options)[0], options)


def _html_rows(table: Any) -> list[Row]:
    return [
        [" ".join("".join(cell.itertext()).split()) for cell in row.iterchildren("td", "th")]
        for row in table.xpath("tr | */tr")
    ]
