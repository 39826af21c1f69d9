"""The PDF report. Text reaches the template as JSON, so it is never read as markup."""

import json
from pathlib import Path
from typing import Any

import typst

from srgm_core.present.elements.section import Figure
from srgm_core.present.elements.table import LinkCell, Table
from srgm_core.present.reports.document import Document, writable
from srgm_core.present.reports.images import pictures

_TEMPLATE = Path(__file__).with_name("report.typ")


def _table(table: Table) -> dict[str, Any]:
    return {
        "title": table.title,
        "header": table.header,
        "rows": [list(map(writable, row)) for row in table.text_rows],
        "links": [[cell.url if isinstance(cell, LinkCell) else None for cell in row] for row in table.rows],
        "numeric": table.numeric,
        "widths": table.width_shares,
    }


def render_pdf(document: Document) -> bytes:
    picture = pictures(document, width=720)

    def as_json(part: Any) -> dict[str, Any]:
        """A chart goes as its picture, a table as its text and layout, and any other part as its fields."""
        if isinstance(part, Figure):
            return {"caption": part.caption, "svg": picture(part).decode()}
        return _table(part) if isinstance(part, Table) else vars(part)

    content = vars(document) | {"colour": document.answer.colour, "footer": document.footer, "data": None}
    return typst.compile(_TEMPLATE.read_bytes(), sys_inputs={"report": json.dumps(content, default=as_json)})
