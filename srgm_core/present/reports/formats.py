"""The report formats. A new one is a renderer and a line here."""

from dataclasses import dataclass
from pkgutil import resolve_name

from srgm_core.assessment.comparison import Comparison
from srgm_core.assessment.result import Assessment
from srgm_core.checks import require_one_of
from srgm_core.present.reports.document import assessment_document, comparison_document


@dataclass(frozen=True)
class ReportFormat:
    """`renderer` is named rather than imported, since each loads a large library."""

    name: str
    about: str
    media_type: str
    renderer: str


_OFFICE = "application/vnd.openxmlformats-officedocument"
REPORT_FORMATS = {
    "pdf": ReportFormat(
        "PDF", "The whole decision on the first page, then the evidence.", "application/pdf", "pdf:render_pdf"
    ),
    "pptx": ReportFormat(
        "PowerPoint",
        "A 16:9 deck with editable text.",
        f"{_OFFICE}.presentationml.presentation",
        "slides:render_slides",
    ),
    "html": ReportFormat("Web page", "One file that opens anywhere, offline.", "text/html", "web_page:render_html"),
    "xlsx": ReportFormat(
        "Excel", "Every table, with the weekly counts.", f"{_OFFICE}.spreadsheetml.sheet", "workbook:render_workbook"
    ),
}


def render(result: Assessment | Comparison, ending: str) -> bytes:
    """A report's content, in the format that a file ending names."""
    require_one_of("report format", ending, REPORT_FORMATS)
    document = comparison_document(result) if isinstance(result, Comparison) else assessment_document(result)
    return resolve_name(f"{__package__}.{REPORT_FORMATS[ending].renderer}")(document)
