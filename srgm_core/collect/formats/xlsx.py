"""Tables saved as .xlsx."""

import io
import re
import warnings
from datetime import date
from typing import Any

from srgm_core.basics.errors import InputError
from srgm_core.collect import limits
from srgm_core.collect.formats.grid import Grid, Row

_FIXED_DECIMALS = re.compile(r"0\.(0+)")


def workbook_grids(name: str, data: bytes) -> list[Grid]:
    """One grid for each sheet."""
    import openpyxl

    try:
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions that are not read
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            return [_grid(name, sheet) for sheet in book.worksheets]
    except InputError:
        raise
    except Exception as error:  # openpyxl passes on whatever its zip and XML parsers raise
        raise InputError(f"{name} is a damaged workbook. Save it again, or save the table as CSV.") from error


def _grid(name: str, sheet: Any) -> Grid:
    sheet.reset_dimensions()  # the stated size is often wrong, and rows beyond it would be lost
    rows: list[Row] = []
    width, decimals = 0, set[int]()
    for cells in sheet.iter_rows():
        rows.append([_text(cell) for cell in cells])
        decimals.update(
            place for place, cell in enumerate(cells) if type(cell.value) is float and cell.number_format == "General"
        )
        width = max(width, len(cells))
        limits.require_within(name, "rows", len(rows), limits.ROWS)
        limits.require_within(name, "cells", len(rows) * width, limits.SHEET_CELLS)
    rows = [row + [""] * (width - len(row)) for row in rows]
    return Grid(f"{name}, sheet {sheet.title}", rows.__iter__, decimal_columns=frozenset(decimals), sheet=sheet.title)


def _text(cell: Any) -> str:
    value = cell.value
    if isinstance(value, date):
        return value.isoformat()
    if isinstance(value, int | float) and (shown := _FIXED_DECIMALS.fullmatch(cell.number_format or "")):
        return f"{value:.{len(shown[1])}f}"  # as the user sees it: 1.10, not 1.1
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    return "" if value is None else str(value)
