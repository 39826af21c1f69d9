"""From an address to a verdict, and a refresh, in a real browser."""

import threading

from playwright.sync_api import expect

from srgm_core.store.catalog import catalog_of
from srgm_core.store.components import keep_options
from tests.support.server import buttons, go_to, press, settle, text_of, visit
from tests.support.trackers import running


def fetch(page, address):
    page.get_by_role("tab", name="Fetch by address").click()
    page.get_by_label("Address of the project").fill(address)
    buttons(page, "Fetch").first.click()


def held_back(gate):
    """A reply that waits until the page has been looked at."""

    def reply(*_):
        gate.wait(60)

    return reply


def test_from_an_address_to_a_verdict_older_history_and_a_refresh(app, page, store):
    first, second = threading.Event(), threading.Event()
    calm = {"size": 100, "step": 60, "quiet": 30, "quota": 12, "faults": {5: held_back(first)}}
    busy = {"size": 100, "step": 2, "quota": 8, "faults": {3: held_back(second)}}
    with running("github", **calm) as tracker, running("gitlab", **busy) as other:
        visit(page, f"{app}/collect")
        fetch(page, tracker.address)
        page.get_by_text("This is from the newest issues").wait_for()
        first.set()
        page.get_by_text("Fetched prj: 28 new issues").wait_for()
        expect(page.locator(".srgm-banner strong")).to_contain_text("At least")
        go_to(page, "1 Collect")
        page.get_by_text("it has every issue since").wait_for()

        tracker.quota = None
        settle(page)
        press(page, "Fetch older history")
        page.get_by_text("Fetched prj: 72 new issues").wait_for()
        assert catalog_of(store).components["prj"].complete_from is None

        keep_options(store, "prj", {"threshold": ["10"]})
        tracker.flood()
        settle(page)
        press(page, "Refresh all")
        expect(page.get_by_text("1 verdict changed")).to_be_in_viewport()
        assert "is now “Choose another" in text_of(page)

        page.get_by_role("tab", name="Fetch by address").click()
        page.get_by_label("Name (optional)").fill("busy")
        fetch(page, other.address)
        page.get_by_text("A verdict needs about").wait_for()
        second.set()
        page.get_by_text("there is no verdict until you resume").wait_for()
        assert "A free token raises the limit" in text_of(page)
        other.quota = None
        settle(page)
        press(page, "Resume")
        page.get_by_text("busy holds 100 issues").wait_for()
