"""The report as one HTML file that loads nothing."""

import base64
from collections.abc import Callable, Sequence
from html import escape

from srgm_core.present.elements.banner import BANNER_CSS, banner_html, figures_html
from srgm_core.present.elements.section import Figure, Section
from srgm_core.present.elements.table import TABLE_CSS
from srgm_core.present.reports.document import Document, writable
from srgm_core.present.reports.images import pictures

_PAGE_CSS = """
body { font-family: system-ui, sans-serif; color: #1c2430; background: white; line-height: 1.45;
  max-width: 56rem; margin: 2rem auto; padding: 0 1rem; }
h2 { margin-top: 2.4rem; } figure { margin: 1.2rem 0; } figcaption { font-weight: 600; } img { width: 100%; }
footer, .subtitle { color: #596273; } footer { margin-top: 3rem; }
body .srgm-table { max-height: none; margin: 1rem 0; }
"""


def _figure(figure: Figure, picture: Callable[[Figure], bytes]) -> str:
    source, caption = f"data:image/svg+xml;base64,{base64.b64encode(picture(figure)).decode()}", escape(figure.caption)
    return f'<figure><figcaption>{caption}</figcaption><img alt="{caption}" src="{source}"></figure>'


def _list(items: Sequence[str]) -> str:
    return f"<ul>{''.join(f'<li>{escape(item)}</li>' for item in items)}</ul>" if items else ""


def _section(section: Section, picture: Callable[[Figure], bytes]) -> str:
    figures = "".join(_figure(figure, picture) for figure in section.figures)
    tables = "".join(table.as_html() for table in section.tables)
    return f"<h2>{escape(section.title)}</h2><p>{escape(section.finding)}</p>{_list(section.notes)}{figures}{tables}"


def render_html(document: Document) -> bytes:
    picture = pictures(document, width=860)
    parts = [
        '<!doctype html><html lang="en"><head><meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f"<title>{escape(document.title)}</title><style>{_PAGE_CSS}{BANNER_CSS}{TABLE_CSS}</style></head><body>",
        f'<h1>{escape(document.title)}</h1><p class="subtitle">{escape(document.subtitle)}</p>',
        banner_html(document.answer),
        *(f"<p>{escape(note)}</p>" for note in document.notes),
        figures_html(document.key_figures),
        _figure(document.figure, picture) if document.figure else "",
        document.table.as_html() if document.table else "",
        f"<h3>Bear in mind</h3>{_list(document.cautions)}" if document.cautions else "",
        *(_section(section, picture) for section in document.sections),
        f"<footer>{escape(document.footer)}</footer></body></html>",
    ]
    return writable("\n".join(parts)).encode()
