"""From a lock file to a product's report, in a real browser."""

import pypdf
from playwright.sync_api import expect

from tests.support.data import NASTY
from tests.support.products import package_lock
from tests.support.server import buttons, go_to, open_row, press, settle, text_of, upload, visit
from tests.support.trackers import running

_A_LONG_WAIT = 429, {"message": "secondary rate limit"}, {"Retry-After": "60"}


def test_from_a_lock_file_through_a_stopped_scan_to_a_row_and_a_pdf(app, page, service, tmp_path):
    lock = tmp_path / "package-lock.json"
    lock.write_text(package_lock(["core@1.0.0", "dead@1.1.0", "@acme/secret@1.0.0"], name=NASTY), encoding="utf-8")
    bugs, versions = {"size": 40, "step": 5, "quiet": 2.5, "page_size": 50}, {"1.0.0": 150, "1.1.0": 100}
    with (
        running("github", **bugs, faults={1: _A_LONG_WAIT}) as core,
        running("github", **bugs) as dead,
    ):
        service.add("npm:core", versions=versions, tracker=core.address)
        service.add("npm:dead", versions=versions, tracker=dead.address, deprecated={"1.1.0": "Use another"})
        service.open_issues[f"{dead.root.removeprefix('http://')}/own/prj"] = 0  # so it goes first
        visit(page, app)
        upload(page, lock)
        press(page, "Add the product")
        expect(page.get_by_role("heading", name=NASTY, exact=True)).to_be_visible()
        assert service.requests == []
        page.get_by_label("Private packages, which are never sent", exact=True).fill("@acme/*")
        press(page, "Scan")
        expect(page.get_by_text("Also fetch from")).to_have_count(2)
        for host in page.get_by_text("Also fetch from").all():
            host.click()
            settle(page)
        assert not any("acme" in request.path for request in service.requests)
        assert core.requests == dead.requests == []

        buttons(page, "Scan").click()
        page.get_by_text("(2 of 2)").wait_for()
        page.get_by_text("Waiting.").wait_for()
        expect(page.get_by_test_id("stDataFrame")).to_contain_text("deprecated")
        expect(page.locator(".srgm-banner")).to_have_count(0)
        buttons(page, "Stop the scan").click()
        page.get_by_text("The scan was stopped").wait_for()
        settle(page)
        assert "1 has not been fetched" in text_of(page)
        asked_before = len(dead.requests)
        press(page, "Scan")
        sentence = "1 is no longer maintained, and 1 can be upgraded. It has 10 bug reports closed since"
        expect(page.locator(".srgm-banner p")).to_contain_text(sentence)
        page.get_by_role("button", name="PDF").wait_for()
        assert len(dead.requests) == asked_before

        open_row(page, 1)
        expect(page.get_by_role("dialog").get_by_role("link")).to_have_count(10)
        press(page, "Open its Overview")
        expect(page.get_by_text("Its tracker shows 10 bug reports closed since")).to_be_visible()
        go_to(page, "Dependencies")
        with page.expect_download() as download:
            page.get_by_role("button", name="PDF").click()
    assert sentence in " ".join(pypdf.PdfReader(download.value.path()).pages[0].extract_text().split())
