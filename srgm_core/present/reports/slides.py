"""The report as a 16:9 PowerPoint deck. All text and tables stay editable."""

import io
import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import Any

import vl_convert
from pptx import Presentation
from pptx.dml.color import RGBColor
from pptx.enum.text import MSO_ANCHOR, PP_ALIGN
from pptx.util import Inches, Pt

from srgm_core.present.elements.section import Figure, Section
from srgm_core.present.elements.table import LinkCell, Table
from srgm_core.present.reports.document import Document, writable
from srgm_core.present.reports.images import pictures

# In inches.
_WIDTH, _HEIGHT, _MARGIN = 13.333, 7.5, 0.6
_INNER, _BOTTOM = _WIDTH - 2 * _MARGIN, 6.95
_TITLE_ONLY = 5  # the index of that layout in PowerPoint's default template
_LETTER_WIDTH = 0.52  # of an average Arial letter, as a share of the font size
_INK, _MUTED, _WHITE = "#1c2430", "#596273", "#ffffff"
_TABLE_POINTS = 12
_MOST_ROWS = 28


def _colour(code: str) -> RGBColor:
    return RGBColor.from_string(code[1:])


def _lines(text: str, inches: float, points: float) -> int:
    """Estimate how many lines a text takes, since PowerPoint does not wrap it until it shows it."""
    return max(1, math.ceil(len(text) * points * _LETTER_WIDTH / 72 / max(inches - 0.2, 0.2)))


def _height(texts: Sequence[str], inches: float, points: float) -> float:
    return sum(_lines(text, inches, points) * points * 1.2 + points * 0.4 for text in texts) / 72 + 0.1


def _write(frame: Any, texts: Sequence[str], points: float, colour: str = _INK, bold: bool = False) -> None:
    frame.word_wrap = True
    for text in texts:
        paragraph = frame.add_paragraph() if frame.text else frame.paragraphs[0]
        paragraph.alignment = PP_ALIGN.LEFT
        paragraph.space_before = Pt(points * 0.4 if frame.text else 0)
        run = paragraph.add_run()
        run.text = writable(text)
        run.font.name = "Arial"
        run.font.size, run.font.bold, run.font.color.rgb = Pt(points), bold, _colour(colour)


class _Deck:
    def __init__(self, footer: str, svg_of: Callable[[Figure], bytes]) -> None:
        self.file, self.footer, self.svg_of = Presentation(), footer, svg_of
        self.file.slide_width, self.file.slide_height = Inches(_WIDTH), Inches(_HEIGHT)

    def slide(self, title: str) -> None:
        self.shapes = self.file.slides.add_slide(self.file.slide_layouts[_TITLE_ONLY]).shapes
        box = self.shapes.title
        box.left, box.top, box.width, box.height = map(Inches, (_MARGIN, 0.3, _INNER, 0.75))
        _write(box.text_frame, [title], 28 if len(title) < 55 else 16, bold=True)
        self.top = _BOTTOM + 0.1
        self.text([self.footer], 10, _MUTED)
        self.top = 1.1

    def box(self, height: float, left: float = _MARGIN, width: float = _INNER) -> Any:
        shape = self.shapes.add_textbox(*map(Inches, (left, self.top, width, height)))
        self.top += height + 0.05
        return shape

    def text(self, texts: Sequence[str], points: float, colour: str = _INK, left: float = _MARGIN) -> None:
        width = _WIDTH - _MARGIN - left
        while points > 10 and self.top + _height(texts, width, points) > _BOTTOM:
            points -= 1
        _write(self.box(_height(texts, width, points), left, width).text_frame, texts, points, colour)

    def picture(self, figure: Figure, width: float = _INNER) -> None:
        _write(self.box(0.3, width=width).text_frame, [figure.caption], 13, _MUTED, bold=True)
        png = vl_convert.svg_to_png(self.svg_of(figure).decode(), scale=1.6)
        picture = self.shapes.add_picture(io.BytesIO(png), Inches(_MARGIN), Inches(self.top))
        scale = min(Inches(width) / picture.width, Inches(_BOTTOM - self.top) / picture.height)
        picture.width, picture.height = int(picture.width * scale), int(picture.height * scale)

    def table(self, title: str, table: Table, lead: str = "") -> None:
        rows, widths = table.text_rows, [_INNER * share for share in table.width_shares]
        cut = f" (the first {_MOST_ROWS} rows; the PDF has all)" if len(rows) > _MOST_ROWS else ""
        links = {
            (place, cell.text): cell.url
            for row in table.rows
            for place, cell in enumerate(row)
            if isinstance(cell, LinkCell)
        }
        for page in _pages(rows[:_MOST_ROWS], widths):
            self.slide(title)
            self.text([(lead or table.title) + cut], 14, _MUTED)
            size = map(Inches, (_MARGIN, self.top, _INNER, 0.32 * (len(page) + 1)))
            grid = self.shapes.add_table(len(page) + 1, len(widths), *size).table
            for place, (width, numeric) in enumerate(zip(widths, table.numeric, strict=True)):
                grid.columns[place].width = Inches(width)
                for number, row in enumerate([table.header, *page]):
                    cell = grid.cell(number, place)
                    _write(cell.text_frame, [row[place]], _TABLE_POINTS, _INK if number else _WHITE)
                    cell.text_frame.paragraphs[0].alignment = PP_ALIGN.RIGHT if numeric else PP_ALIGN.LEFT
                    if url := links.get((place, row[place])):
                        cell.text_frame.paragraphs[0].runs[0].hyperlink.address = writable(url)


def _pages(rows: Sequence[list[str]], widths: Sequence[float]) -> Iterator[list[list[str]]]:
    page: list[list[str]] = []
    used = 0.0
    for row in rows:
        height = 0.12 + 0.2 * max(_lines(cell, width, _TABLE_POINTS) for cell, width in zip(row, widths, strict=True))
        if page and used + height > 4.7:
            yield page
            page, used = [], 0.0
        page.append(row)
        used += height
    yield page


def _decision(deck: _Deck, document: Document) -> None:
    deck.slide(document.title)
    deck.top = 0.95
    deck.text([document.subtitle], 13, _MUTED)
    answer = document.answer
    size = 32 if len(answer.headline) < 45 else 20
    banner = deck.box(_height([answer.headline], _INNER, size) + _height([answer.reason], _INNER, 16))
    banner.fill.solid()
    banner.fill.fore_color.rgb = _colour(answer.colour)
    banner.text_frame.vertical_anchor = MSO_ANCHOR.MIDDLE
    _write(banner.text_frame, [answer.headline], size, _WHITE, bold=True)
    _write(banner.text_frame, [answer.reason], 16, _WHITE)
    if document.notes:
        deck.text([" ".join(document.notes)], 13)
    below = deck.top
    if document.figure:
        deck.picture(document.figure, width=7.4)
    deck.top = below
    beside = document.cautions or [f"{label}: {value}" for label, value in document.key_figures.items()]
    deck.text(beside, 14, left=8.2)
    if document.table:
        deck.table(document.title, document.table)


def _section(deck: _Deck, section: Section) -> None:
    opens_with_table = section.tables and not section.figures and not section.notes
    if not opens_with_table:
        deck.slide(section.title)
        deck.text([section.finding], 18)
        if section.notes:
            deck.text(section.notes, 16, _MUTED)
        if section.figures:
            deck.picture(section.figures[0])
    for table in section.tables:
        is_alone = len(section.tables) == 1  # of several, each needs its own title
        finding = section.finding if opens_with_table and table is section.tables[0] else ""
        deck.table(section.title, table, finding if is_alone else f"{finding} {table.title}".strip())


def render_slides(document: Document) -> bytes:
    # One chart for each step keeps the deck to the length of a meeting.
    sections = [replace(section, figures=section.figures[:1]) for section in document.sections]
    document = replace(document, sections=sections)
    deck = _Deck(document.footer, pictures(document, width=820))
    _decision(deck, document)
    for section in document.sections:
        _section(deck, section)
    properties = deck.file.core_properties
    properties.title, properties.last_modified_by, properties.comments = writable(document.title)[:250], "", ""
    content = io.BytesIO()
    deck.file.save(content)
    return content.getvalue()
