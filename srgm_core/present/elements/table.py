"""A table that can be shown as text, as HTML or in a spreadsheet."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from html import escape
from io import StringIO
from statistics import median

MISSING = "–"
_WIDEST_COLUMN = 70
_UNWRAPPED_CELL = 15
_LETTERS_ON_A_PAGE = 125
# Control characters but the line feed, and those that reverse the direction of text.
_CONTROLS = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")


def without_controls(text: str) -> str:
    """Blank out control characters, so that an issue's text cannot drive the terminal."""
    return _CONTROLS.sub(" ", text)


@dataclass(frozen=True)
class Number:
    """A figure and how it is shown. A spreadsheet gets the figure itself."""

    value: float | None
    decimals: int = 0
    percent: bool = False

    def __str__(self) -> str:
        if self.value is None:
            return MISSING
        return f"{self.value:z,.{self.decimals}{'%' if self.percent else 'f'}}"


@dataclass(frozen=True)
class LinkCell:
    """A text that leads to a web address, in the formats that can."""

    text: str
    url: str

    def __str__(self) -> str:
        return self.text


Cell = str | Number | LinkCell
# A row, with each cell under its heading.
Record = dict[str, Cell]


@dataclass(frozen=True)
class Table:
    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[Cell]]

    @classmethod
    def of_columns(cls, title: str, columns: Mapping[str, Sequence[Cell]]) -> "Table":
        return cls(title, list(columns), list(zip(*columns.values(), strict=True)))

    @classmethod
    def of_records(cls, title: str, records: Sequence[Record]) -> "Table":
        """For a wide table, whose headings would stand far from their cells. Without a row it has no header."""
        return cls(title, list(records[0]) if records else [], [list(record.values()) for record in records])

    @property
    def numeric(self) -> list[bool]:
        """Which columns hold figures, and so align right."""
        return [any(isinstance(row[place], Number) for row in self.rows) for place in range(len(self.header))]

    @property
    def text_rows(self) -> list[list[str]]:
        """The cells as they are shown."""
        return [[str(cell) for cell in row] for row in self.rows]

    @property
    def width_shares(self) -> list[float]:
        """Each column's share of a page's width: room for its longest cell and header word, within reason."""
        rows = self.text_rows
        columns = zip(self.header, *rows, strict=True)
        needs = [min(max(map(len, [*name.split(), *cells])), _WIDEST_COLUMN) + 4 for name, *cells in columns]
        # On an overfull page wide columns wrap, first those that only a few cells widen. A narrow one cannot.
        usual = [median(len(row[place]) for row in rows or [list(self.header)]) for place in range(len(needs))]
        while sum(needs) > _LETTERS_ON_A_PAGE and max(needs) > _UNWRAPPED_CELL:
            wide = [place for place, need in enumerate(needs) if need > _UNWRAPPED_CELL]
            needs[max(wide, key=lambda place: needs[place] - usual[place] / 2)] -= 1
        return [need / sum(needs) for need in needs]

    def without_empty_columns(self) -> "Table":
        kept = [place for place, cells in enumerate(zip(*self.text_rows, strict=True)) if set(cells) != {MISSING}]
        return Table(self.title, [self.header[at] for at in kept], [[row[at] for at in kept] for row in self.rows])

    def as_text(self) -> str:
        """For a terminal, or a file: no colours, and the same at any window's width."""
        # Only commands that print a table pay for loading rich.
        from rich import console, table, text

        def inert(cell: str) -> text.Text:
            # A Text is never read as markup. Controls would upset the widths, and could drive the terminal.
            return text.Text(without_controls(cell.replace("\n", " ")))

        grid = table.Table(box=None, padding=(0, 0, 0, 2))
        for name, is_figure in zip(self.header, self.numeric, strict=True):
            grid.add_column(
                inert(name), justify="right" if is_figure else "left", max_width=_WIDEST_COLUMN, overflow="fold"
            )
        for cells in self.text_rows:
            grid.add_row(*map(inert, cells))
        page = StringIO()
        room = len(self.header) * (_WIDEST_COLUMN + 2)
        console.Console(file=page, width=room, height=1, color_system=None, force_jupyter=False).print(grid)
        return "\n".join([without_controls(self.title), *(line.rstrip() for line in page.getvalue().splitlines())])

    def as_html(self) -> str:
        """With every text escaped. `TABLE_CSS` styles it."""
        numeric = self.numeric

        def row(tag: str, cells: Iterable[Cell]) -> str:
            def cell(content: Cell, is_figure: bool) -> str:
                text = str(content)
                is_short = tag == "td" and len(text) <= _UNWRAPPED_CELL and not text.isalnum()
                name = "figure" if is_figure else "short"
                kind = f' class="{name}"' if is_figure or is_short else ""
                shown = escape(text)
                if isinstance(content, LinkCell):
                    shown = f'<a href="{escape(content.url)}" target="_blank" rel="noopener noreferrer">{shown}</a>'
                return f"<{tag}{kind}>{shown}</{tag}>"

            return "".join(map(cell, cells, numeric))

        body = "".join(f"<tr>{row('td', cells)}</tr>" for cells in self.rows)
        return (
            f'<div class="srgm-table" tabindex="0"><table><caption>{escape(self.title)}</caption>'
            f"<thead><tr>{row('th', self.header)}</tr></thead><tbody>{body}</tbody></table></div>"
        )


def with_rows(*tables: Table) -> list[Table]:
    """Those of the tables that are not empty."""
    return [table for table in tables if table.rows]


TABLE_CSS = """
.srgm-table { overflow: auto; max-height: 36rem; }
.srgm-table table { border-collapse: collapse; width: 100%; font-size: 0.92rem; }
.srgm-table caption { caption-side: top; text-align: left; font-weight: 600; color: inherit; padding: 0.4rem 0; }
.srgm-table th, .srgm-table td {
  text-align: left; vertical-align: top; padding: 0.35rem 0.6rem; border-bottom: 1px solid #8884;
}
.srgm-table th { background: #8881; vertical-align: bottom; }
.srgm-table td:first-child { min-width: 7.5rem; }
.srgm-table td.figure:first-child { min-width: 0; }
.srgm-table .short { white-space: nowrap; }
.srgm-table .figure { text-align: right; font-variant-numeric: tabular-nums; }
"""
