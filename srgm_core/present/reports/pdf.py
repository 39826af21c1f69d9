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

    def drawn(figure: Figure) -> dict[str, str]:
        return {"caption": figure.caption, "svg": picture(figure).decode()}

    plain = ("title", "subtitle", "headline", "colour", "reason", "notes", "key_figures", "cautions", "footer")
    content = {name: getattr(document, name) for name in plain} | {
        "figure": drawn(document.figure) if document.figure else None,
        "table": _table(document.table) if document.table else None,
        "sections": [
            {
                "title": section.title,
                "finding": section.finding,
                "notes": section.notes,
                "figures": list(map(drawn, section.figures)),
                "tables": list(map(_table, section.tables)),
            }
            for section in document.sections
        ],
    }
    return typst.compile(_TEMPLATE.read_bytes(), sys_inputs={"report": json.dumps(content)})
