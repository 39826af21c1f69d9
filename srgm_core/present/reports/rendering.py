"""The report formats. A new one is a renderer and a line here."""

from collections.abc import Callable
from dataclasses import dataclass

from srgm_core.basics.checks import require_one_of
from srgm_core.present.reports.document import Document, assessment_document, comparison_document
from srgm_core.results.assessment import Assessment
from srgm_core.results.comparison import Comparison


@dataclass(frozen=True)
class ReportFormat:
    """A format, as the page offers it."""

    name: str
    about: str
    media_type: str
    render: Callable[[Document], bytes]


# Each renderer loads a large library, so none is imported until it is used.
def _pdf(document: Document) -> bytes:
    from srgm_core.present.reports.pdf import render_pdf

    return render_pdf(document)


def _slides(document: Document) -> bytes:
    from srgm_core.present.reports.slides import render_slides

    return render_slides(document)


def _web_page(document: Document) -> bytes:
    from srgm_core.present.reports.web_page import render_html

    return render_html(document)


def _workbook(document: Document) -> bytes:
    from srgm_core.present.reports.workbook import render_workbook

    return render_workbook(document)


_OFFICE = "application/vnd.openxmlformats-officedocument"
REPORT_FORMATS = {
    "pdf": ReportFormat("PDF", "The whole decision on the first page, then the evidence.", "application/pdf", _pdf),
    "pptx": ReportFormat(
        "PowerPoint",
        "A 16:9 deck with editable text.",
        f"{_OFFICE}.presentationml.presentation",
        _slides,
    ),
    "html": ReportFormat("Web page", "One file that opens anywhere, offline.", "text/html", _web_page),
    "xlsx": ReportFormat("Excel", "Every table, with the weekly counts.", f"{_OFFICE}.spreadsheetml.sheet", _workbook),
}


def render(result: Assessment | Comparison, ending: str) -> bytes:
    """A report's content, in the format that a file ending names."""
    require_one_of("report format", ending, REPORT_FORMATS)
    document = comparison_document(result) if isinstance(result, Comparison) else assessment_document(result)
    return REPORT_FORMATS[ending].render(document)
