"""What users do, in Chromium."""

import json
import re
import subprocess
from datetime import timedelta

import pypdf
import pytest
from playwright.sync_api import expect

from srgm_core import assess
from srgm_core.store.catalog import catalog_of
from srgm_core.workspace.examples import INVENTED_FILE
from tests.support.data import NASTY, START, issues_for, write
from tests.support.server import (
    SRGM,
    choose,
    expand,
    go_to,
    press,
    settle,
    text_of,
    type_date,
    upload,
    visit,
)


def verdict(page):
    return page.locator(".srgm-banner strong")


def test_from_an_export_to_a_verdict(app, page):
    expected = assess(INVENTED_FILE, release="1.10", release_date="2024-06-03", as_of="2024-12-01")
    visit(page, app)
    go_to(page, "1 Collect")
    upload(page, INVENTED_FILE)
    press(page, "Import")
    go_to(page, "2 Filter")
    choose(page, "Release", "1.10")
    type_date(page, "Released on", "2024-06-03")
    type_date(page, "As of", "2024-12-01")
    expect(page.get_by_text(f"{expected.evidence.series.found} count as fixed defects of 1.10")).to_be_visible()
    steps = {
        "3 Fit": "curves can be fitted",
        "4 Reject": "pass the test",
        "5 Stabilize": "steady total",
        "6 Select": "is selected",
        "7 Residuals": "The method predicts",
    }
    for step, finding in steps.items():
        go_to(page, step)
        expect(page.get_by_role("heading", name=finding)).to_be_visible()
        expect(page.locator(".vega-embed .marks").first).to_be_visible()
    go_to(page, "Adoption")
    expect(page.locator(".srgm-banner p")).to_have_text(expected.reason)
    page.reload()
    expect(page.locator(".srgm-banner p")).to_have_text(expected.reason)


def test_from_a_github_file_with_titles_through_a_part_and_a_threshold_to_a_pdf(app, page, tmp_path):
    def record(number):
        day = f"{START + timedelta(2 * number)}T10:00:00Z"
        closed = {"state": "closed", "closed_at": day} if number % 7 else {"state": "open", "closed_at": None}
        kind, title = ("bug", "Crash when saving") if number % 2 else ("enhancement", "Add a dark theme")
        labels = [kind] * bool(number % 5) + ["area: parser" if number % 3 == 0 else "area: editor"]
        link = {"html_url": f"https://github.com/invented/heron/issues/{number}", "title": f"{title} ({number})"}
        return {"number": number, "created_at": day, "labels": [{"name": name} for name in labels], **closed, **link}

    (export := tmp_path / "issues.json").write_text(json.dumps([record(number) for number in range(1, 300)]))
    whole = assess(export, current=True)
    part = assess(export, current=True, only=["label:area: parser"], threshold=40)
    visit(page, app)
    upload(page, export)
    press(page, "Import")
    expect(page).to_have_url(re.compile("/overview"))
    expect(verdict(page)).to_have_text(f"About {whole.forecast.median} defects remain")

    page.get_by_role("combobox", name="Which parts do you use?").fill("parser")
    page.get_by_role("option", name=re.compile("^area: parser")).click()
    page.keyboard.press("Escape")
    expect(verdict(page)).to_have_text(f"About {part.forecast.median} defects remain")
    page.get_by_role("spinbutton", name="How many defects can you accept?").fill("40")
    press(page, "Get the verdict")
    expect(verdict(page)).to_have_text("Adopt")
    expect(page.locator(".srgm-banner p")).to_have_text(part.reason)
    with page.expect_download() as download:
        page.get_by_role("button", name="Download as PDF").click()
    first_page = " ".join(pypdf.PdfReader(download.value.path()).pages[0].extract_text().split())
    assert part.reason in first_page and "only area: parser" in first_page

    go_to(page, "Adoption")
    link = page.get_by_role("link", name="21", exact=True)
    expect(link).to_have_attribute("href", "https://github.com/invented/heron/issues/21")
    expect(page.get_by_text("No label; reads like a bug in area: parser")).to_be_visible()
    visit(page, app)  # a new session, which has only what the store has
    expect(page.get_by_text(part.reason)).to_be_visible()


@pytest.mark.slow
def test_the_review_meeting(app, page, store, tmp_path):
    visit(page, f"{app}/compare")
    expand(page, "Add particular lines or releases")
    for count, name in enumerate(("Apache Derby", "Apache Commons Math", "Apache Camel"), 1):
        choose(page, "Component to add", f"{name} (example)")
        press(page, "Add")
        expect(page.get_by_role("button", name="Remove", exact=True)).to_have_count(count)
    expect(verdict(page)).to_have_text("Choose Apache Camel 2.15.2, if it is used as much")
    math = page.get_by_role("row").filter(has_text="Apache Commons Math").first
    expect(math).to_contain_text("Choose another")
    slider = page.get_by_role("slider", name="Threshold")
    for _ in range(13):  # by keyboard, from 10 to 23
        slider.press("ArrowRight")
    expect(math).to_contain_text("Adopt")
    settle(page)

    fresh = page.context.new_page()
    visit(fresh, page.url)
    expect(fresh.get_by_role("row").filter(has_text="Apache Commons Math").first).to_contain_text("Adopt")
    candidates = fresh.get_by_test_id("stHorizontalBlock").filter(has=fresh.get_by_role("button", name="Remove"))
    candidates.filter(has_text="Apache Commons Math").last.get_by_role("button", name="Open").click()
    settle(fresh)
    expect(verdict(fresh)).to_have_text("Adopt")
    fresh.get_by_label("Note").fill(NASTY)
    press(fresh, "Record decision")
    expect(fresh.get_by_text("Recorded, with today")).to_be_visible()
    (decision,) = catalog_of(store).decisions.values()
    assert (decision.note, decision.frozen["threshold"], decision.frozen["release"]) == (NASTY, 23, "3.0")
    go_to(fresh, "Decisions")
    expect(fresh.get_by_text(NASTY)).to_be_visible()

    go_to(fresh, "Report")
    with fresh.expect_download() as download:
        fresh.get_by_role("button", name="PDF").first.click()
    assert "You accept 23." in " ".join(pypdf.PdfReader(download.value.path()).pages[0].extract_text().split())


def test_the_presentation_fits_one_screen(app, page):
    for query in (
        "example:titanium-sdk&release=Release+3.0.0&as_of=2013-06-13",
        "example:gnome-2.0&until=16&forecast=false",
        "example:astropy&current=true",
    ):
        visit(page, f"{app}/present?component={query}")
        expect(page.locator(".vega-embed .marks")).to_be_visible()
        expect(page.get_by_role("slider")).to_be_attached()
        assert page.get_by_test_id("stMain").evaluate("main => main.scrollHeight <= main.clientHeight")


def test_a_name_with_markup_stays_the_same_text(app, page, srgm, tmp_path):
    srgm("import", write(tmp_path / "x.csv", issues_for([9, 6, 4, 3, 2, 1, 1, 1])), "--name", NASTY)
    srgm("assess", NASTY, "--save", NASTY)
    visit(page, app)
    for name in ("Home", "Overview", "1 Collect", "Adoption", "Validate", "Report", "Decisions", "Present"):
        go_to(page, name)
        expect(page.get_by_test_id("stMain")).to_contain_text(NASTY)
        assert text_of(page).count("Жук") == text_of(page).count(NASTY)
        assert not page.locator('a[href*="d.org/"], a[href$="/b"], .katex').count()


@pytest.mark.slow
def test_back_up_delete_and_restore(app, page, srgm, store, tmp_path):
    srgm("import", INVENTED_FILE, "--name", "mine")
    visit(page, f"{app}/backup")
    with page.expect_download() as download:
        page.get_by_role("button", name="Back up").click()
    download.value.save_as(backup := tmp_path / "saved.duckdb")
    go_to(page, "1 Collect")
    expand(page, "Rename or delete")
    press(page, "Delete")
    expect(page.get_by_role("dialog")).to_be_visible()
    assert "mine" in catalog_of(store).components
    press(page, "Yes, delete")
    expect(page.get_by_text("Deleted mine")).to_be_visible()
    assert not catalog_of(store).components
    go_to(page, "Backup")
    upload(page, backup)
    press(page, "Restore this backup")
    press(page, "Yes, restore")
    expect(page.get_by_text("The backup is restored")).to_be_visible()
    assert "mine" in catalog_of(store).components


@pytest.mark.slow
def test_ten_sessions_and_an_import_at_once(app, page, srgm):
    srgm("import", INVENTED_FILE, "--name", "shared")
    tabs = [page.context.new_page() for _ in range(10)]
    for number, tab in enumerate(tabs):
        tab.goto(f"{app}/present?component=shared&release=1.10&threshold={3 * number}", wait_until="commit")
    for tab in tabs:
        expect(verdict(tab)).to_be_visible(timeout=180_000)
    with subprocess.Popen([*SRGM, "import", INVENTED_FILE, "--name", "shared"], stdout=subprocess.DEVNULL) as importing:
        moves = 0
        while importing.poll() is None or not moves:
            moves += 1
            for tab in tabs:
                tab.get_by_role("slider").press("ArrowRight" if moves % 2 else "ArrowLeft")
    assert importing.returncode == 0
    for number, tab in enumerate(tabs):
        expected = assess("shared", release="1.10", threshold=3 * number + moves % 2)
        expect(tab.locator(".srgm-banner p")).to_have_text(expected.reason)
    visit(newcomer := page.context.new_page(), f"{app}/present?component=shared&release=1.10")
    expect(newcomer.locator(".srgm-banner p")).to_have_text(assess("shared", release="1.10").reason)
