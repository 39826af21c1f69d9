"""The report's tables as an Excel workbook. Text is written as text, so no cell is ever a formula."""

import io
import re
from collections.abc import Sequence
from functools import cache
from typing import Any

import xlsxwriter

from srgm_core.present.elements.table import Number, Table
from srgm_core.present.reports.document import Document, writable

_WIDEST_COLUMN = 80
_NOT_IN_SHEET_NAMES = re.compile(r"[\[\]:*?/\\']")


def _summary(document: Document) -> Table:
    rows = [
        ("Subject", document.title),
        ("Covers", document.subtitle),
        ("Verdict", document.answer.headline),
        ("Why", document.answer.reason),
        *(("Also", note) for note in document.notes),
        *document.key_figures.items(),
        *(("Bear in mind", caution) for caution in document.cautions),
        *((section.title, text) for section in document.sections for text in (section.finding, *section.notes)),
        ("Made by", document.footer),
    ]
    return Table("Decision", ["Item", "Finding"], rows)


def render_workbook(document: Document) -> bytes:
    """A sheet for the decision, and one for each step that has tables."""
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        style = cache(lambda **properties: book.add_format({"valign": "top", **properties}))
        sheets: list[tuple[str, Sequence[Table]]] = [("Decision", [_summary(document)])]
        if document.table:
            sheets.append((document.table_name, [document.table]))
        sheets += [(section.title, section.tables) for section in document.sections if section.tables]
        sheets += [(table.title, [table]) for table in document.data]
        for title, tables in sheets:
            # Excel allows 31 characters, some of which a number may need, and reserves the name History.
            name = _NOT_IN_SHEET_NAMES.sub(" ", writable(title))[:26].strip() or "Sheet"
            if name.lower() in ("history", *(sheet.name.lower() for sheet in book.worksheets())):
                name = f"{name} ({len(book.worksheets())})"
            _fill(book.add_worksheet(name), tables, style)
    return content.getvalue()


def _fill(sheet: Any, tables: Sequence[Table], style: Any) -> None:
    line, widths = 0, dict[int, int]()
    for table in tables:
        sides = ["right" if numeric else "left" for numeric in table.numeric]
        sheet.write_string(line, 0, writable(table.title), style(bold=True, font_size=13))
        for line_in_table, row in enumerate([table.header, *table.rows], 1):
            # Not every spreadsheet makes room for wrapped text by itself.
            sheet.set_row(line + line_in_table, 15 * (max(len(str(cell)) for cell in row) // (_WIDEST_COLUMN - 12) + 1))
            for place, cell in enumerate(row):
                widths[place] = max(widths.get(place, 10), min(len(str(cell)) + 2, _WIDEST_COLUMN))
                at = line + line_in_table, place
                if not isinstance(cell, Number):
                    look = {"bold": True, "bg_color": "#eef1f5"} if line_in_table == 1 else {}
                    as_text = style(text_wrap=True, quote_prefix=True, align=sides[place], **look)
                    sheet.write_string(*at, writable(str(cell)), as_text)
                elif cell.value is not None:
                    digits = f"#,##0.{'0' * cell.decimals}".rstrip(".") + ("%" if cell.percent else "")
                    sheet.write_number(*at, cell.value, style(num_format=digits))
        line += len(table.rows) + 3
    for place, width in widths.items():
        sheet.set_column(place, place, width)
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)
