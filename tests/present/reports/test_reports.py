"""Each report is opened again with another library, and must carry the screen's figures and the user's text."""

import base64
import io
import re
from dataclasses import replace

import altair as alt
import openpyxl
import pptx
import pypdf
import pytest
from lxml import etree, html

from srgm_core import assess, compare, sensitivity, study_clocks, validate
from srgm_core.present.charts import count_charts, study_charts
from srgm_core.present.charts.chart_parts import specification
from srgm_core.present.reports.document import assessment_document, comparison_document
from srgm_core.present.reports.rendering import REPORT_FORMATS, render
from srgm_core.present.results.assessment import Assessment
from srgm_core.present.sections.answer import notes
from srgm_core.reliability.assessment.settings import Settings
from srgm_core.reliability.validation.backtest import shipped_replay
from tests.support.data import NASTY, START, issues_for, read

ISSUE_LINK = re.compile(r"https://issues\.apache\.org/jira/browse/[A-Z]+-\d+")


def first_page(ending, content):
    if ending == "pdf":
        return pypdf.PdfReader(io.BytesIO(content)).pages[0].extract_text()
    if ending == "pptx":
        deck = pptx.Presentation(io.BytesIO(content))
        assert deck.slide_width / deck.slide_height == pytest.approx(16 / 9, abs=0.001)
        assert all(shape.top + shape.height <= deck.slide_height for slide in deck.slides for shape in slide.shapes)
        return " ".join(shape.text for slide in list(deck.slides)[:1] for shape in slide.shapes if shape.has_text_frame)
    if ending == "html":
        page = html.fromstring(content)
        assert not page.xpath("//script | //link | //b | //*[@src and not(starts-with(@src, 'data:'))]")
        assert all(ISSUE_LINK.fullmatch(link) for link in page.xpath("//@href"))
        return " ".join(page.body.itertext())
    book = openpyxl.load_workbook(io.BytesIO(content))
    assert not any(cell.data_type == "f" for sheet in book for row in sheet.iter_rows() for cell in row)
    return " ".join(str(cell) for row in book.active.values for cell in row)


def squeezed(text):
    return re.sub(r"\s", "", text)


def named(name, source="example:derby"):
    usual = assess(source)
    return Assessment.of(replace(usual.evidence.dataset, name=name), usual.settings)


@pytest.mark.parametrize("ending", REPORT_FORMATS)
def test_the_first_page_is_the_whole_decision(ending):
    result = named(NASTY)
    text = squeezed(first_page(ending, render(result, ending)))
    for expected in (NASTY, result.headline, result.reason, *notes(result), *result.cautions[:3]):
        assert squeezed(expected) in text


@pytest.mark.parametrize("ending", REPORT_FORMATS)
def test_a_comparison(ending):
    comparison = compare([named(NASTY, "example:camel"), named("bell\x07"), assess("example:math")])
    assert squeezed(f"Choose {NASTY} 2.15.2") in squeezed(first_page(ending, render(comparison, ending)))


def test_twenty_candidates_still_fit_the_first_page():
    comparison = compare([named(f"Candidate with a long name, number {number}") for number in range(20)])
    text = squeezed(first_page("pdf", render(comparison, "pdf")))
    assert squeezed("number 19") in text and squeezed("A much-used project") in text


def test_a_name_stays_text_in_a_chart():
    page = html.fromstring(render(compare([named(NASTY[:32]), named("Other")]), "html"))
    picture = etree.fromstring(base64.b64decode(page.xpath("//img/@src")[0].partition(",")[2]))
    assert f"{NASTY[:32].strip()} 10.6.1.0" in picture.itertext()


def test_the_pdf_has_every_step_the_settings_the_source_and_the_limits():
    text = " ".join(
        page.extract_text() for page in pypdf.PdfReader(io.BytesIO(render(assess("example:math"), "pdf"))).pages
    )
    for expected in (
        "Overview",
        "Care of its bugs",
        "1 Collect",
        "2 Filter",
        "3 Fit",
        "4 Reject",
        "5 Stabilize",
        "6 Select",
        "7 Residuals",
        "Tolerance",
        "PROMISE 2019",
        "Limits",
    ):
        assert expected in text


def test_the_workbook_holds_figures_as_numbers():
    result = assess("example:math")
    sheet = openpyxl.load_workbook(io.BytesIO(render(result, "xlsx")))["Defects by week"]
    assert [row[2] for row in list(sheet.values)[2:]] == result.as_dict()["weekly"]


@pytest.mark.parametrize("weekly", [[1], [3, 0, 0, 0, 0, 0, 0], [1, 0, 1, 0, 0, 1], list(range(1, 14))])
def test_thin_or_hopeless_data_still_gives_a_report(weekly):
    rows = issues_for(weekly) + issues_for([1], "2.0", 7 * len(weekly))
    for forecast in (True, False):
        result = Assessment.of(read(rows), Settings().with_options({"release": "1.0", "forecast": forecast}))
        assert result.headline in first_page("pdf", render(result, "pdf"))


def test_every_chart_is_valid_vega_lite():
    result = assess("example:invented-jira", defect_cost=9, week_cost=2)
    documents = [assessment_document(result), comparison_document(compare([named("A"), named("B")]))]
    charts = [
        one.draw()
        for document in documents
        for one in (document.figure, *(f for s in document.sections for f in s.figures))
    ]
    charts += [
        count_charts.funnel(result.evidence.series),
        count_charts.cumulative([3, 1], "week"),
        count_charts.activity([(START, 3, 1)]),
        study_charts.calibration(shipped_replay()["lines"]),
        study_charts.holdout(validate("example:gnome-2.0").tests[0]),
        study_charts.sensitivity(sensitivity(result), 0.75),
        study_charts.clock_boxes(study_clocks("example:vcl"), "pre"),
    ]
    assert len(charts) == 23
    for chart in charts:
        alt.LayerChart.validate(specification(chart))


def test_the_command_writes_a_report(srgm, tmp_path):
    assert srgm("report", "example:camel", "example:gnome-2.0", "--out", tmp_path / "r.html").status == 0
    assert "Comparison of 2" in (tmp_path / "r.html").read_text(encoding="utf-8")
    assert "pdf, pptx, html, xlsx" in srgm("report", "example:camel", "--out", tmp_path / "r.doc").refusal
    assert "cannot be written" in srgm("report", "example:camel", "--out", tmp_path / "no" / "r.xlsx").refusal
