"""The report formats. A new one is a renderer and a line here."""

from dataclasses import dataclass
from pkgutil import resolve_name

from srgm_core.basics.errors import require_one_of
from srgm_core.present.reports.document import assessment_document, comparison_document, product_document
from srgm_core.present.results.assessment import Assessment
from srgm_core.present.results.comparison import Comparison
from srgm_core.present.results.scan import Scan


@dataclass(frozen=True)
class ReportFormat:
    """A format, as the page offers it."""

    name: str
    about: str
    media_type: str
    # "module:function", from a Document to bytes. Each renderer loads a large library, so it is imported on first use.
    renderer: str


_OFFICE = "application/vnd.openxmlformats-officedocument"
_SLIDES, _SHEETS = f"{_OFFICE}.presentationml.presentation", f"{_OFFICE}.spreadsheetml.sheet"
REPORT_FORMATS = {
    "pdf": ReportFormat(
        "PDF", "The whole decision on the first page, then the evidence.", "application/pdf", "pdf:render_pdf"
    ),
    "pptx": ReportFormat("PowerPoint", "A 16:9 deck with editable text.", _SLIDES, "slides:render_slides"),
    "html": ReportFormat("Web page", "One file that opens anywhere, offline.", "text/html", "web_page:render_html"),
    "xlsx": ReportFormat("Excel", "Every table, with the weekly counts.", _SHEETS, "workbook:render_workbook"),
}


def render(result: Assessment | Comparison | Scan, ending: str) -> bytes:
    """A report's content, in the format that a file ending names."""
    require_one_of("report format", ending, REPORT_FORMATS)
    if isinstance(result, Scan):
        document = product_document(result)
    else:
        document = comparison_document(result) if isinstance(result, Comparison) else assessment_document(result)
    renderer = resolve_name(f"{__package__}.{REPORT_FORMATS[ending].renderer}")
    return renderer(document)
