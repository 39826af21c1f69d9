"""Choose among the sheets of a workbook."""

from collections.abc import Iterator, Sequence
from itertools import islice

from srgm_core.basics.errors import InputError
from srgm_core.basics.formatting import listing, quoted
from srgm_core.collect.formats.grid import TOP_ROWS, Grid, header_rank
from srgm_core.collect.formats.table_export import read_table
from srgm_core.collect.issue_table import Reading
from srgm_core.collect.read_options import ReadOptions, SeveralSheetsError
from srgm_core.collect.recognition.samples import samples_of
from srgm_core.collect.recognition.series_layouts import series_columns


def read_sheets(name: str, sheets: Sequence[Grid], options: ReadOptions) -> Iterator[Reading]:
    """Sheets of issues are batches of one export. Sheets of series are each their own, and the user chooses."""
    if not sheets:
        raise InputError(f"{name} is a workbook without a sheet. Save it again, or save the table as CSV.")
    if options.sheet is not None:
        if not (sheet := named_sheet(sheets, options.sheet)):
            names = listing([quoted(one.sheet) for one in sheets], most=40, last="or")
            raise InputError(f"{name} has no sheet {quoted(options.sheet)}. Choose {names}.")
        yield read_table(sheet, options)
        return
    filled = [sheet for sheet in sheets if any(map(any, sheet.rows()))] or list(sheets[:1])
    chosen = likeliest(filled, options)
    series = [sheet for sheet in filled if _is_series(sheet, options)]
    if series and (chosen[0] in series or not _rank(chosen[0], options)[0]):
        chosen = series
    if len(chosen) > 1 and (chosen is series or not _rank(chosen[0], options)[0]):
        raise SeveralSheetsError(name, [sheet.sheet for sheet in chosen])
    chosen = chosen if chosen is series else [sheet for sheet in chosen if sheet not in series]
    notes = [f"{other.name} was not read." for other in filled if other not in chosen]
    if len(chosen) > 1:
        names = listing([quoted(sheet.sheet) for sheet in chosen])
        notes.append(f"{name}: the sheets {names} were read as one. For a single one, name it (--sheet).")
    for sheet in chosen:
        reading = read_table(sheet, options)
        reading.notes += notes
        reading.sheets = [one.sheet for one in filled]
        yield reading


def named_sheet(sheets: Sequence[Grid], wanted: str) -> Grid | None:
    """The sheet of that name, in any letter case; or else of that number."""
    by_number = {str(number): sheet for number, sheet in enumerate(sheets, 1)}
    return (by_number | {sheet.sheet.strip().casefold(): sheet for sheet in sheets}).get(wanted.strip().casefold())


def likeliest(grids: Sequence[Grid], options: ReadOptions) -> list[Grid]:
    """The grid with the best header, then those nearly as good: a sheet of open issues lacks a few columns."""
    ranked = sorted(((_rank(grid, options), grid) for grid in grids), key=lambda pair: pair[0], reverse=True)
    best = ranked[0][0]
    return [grid for rank, grid in ranked if rank == best or rank[0] > 0.6 * best[0] > 0]


def _rank(grid: Grid, options: ReadOptions) -> tuple[int, int]:
    return header_rank(list(islice(grid.rows(), TOP_ROWS)), options.columns.values())[0]


def _is_series(grid: Grid, options: ReadOptions) -> bool:
    top = list(islice(grid.rows(), TOP_ROWS))
    at = header_rank(top, options.columns.values())[1]
    return bool(top) and series_columns(samples_of(top[at], top[at + 1 :]), options.columns) is not None
