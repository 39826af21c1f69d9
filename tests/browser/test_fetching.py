"""From an address to a verdict, and a refresh, in a real browser."""

from srgm_core.store.catalog import catalog_of
from tests.support.server import press, text_of, visit
from tests.support.trackers import running


def fetch(page, address):
    page.get_by_role("tab", name="Fetch by address").click()
    page.get_by_label("Address of the project").fill(address)
    press(page, "Fetch")


def test_an_address_gives_a_verdict_then_older_history_and_a_refresh_tells_what_changed(app, new_tab, store):
    page = new_tab()
    with running("github", size=60, step=30, quiet=10, quota=6) as tracker:
        visit(page, f"{app}/collect")
        fetch(page, tracker.address)
        page.get_by_text("The history is shortened").first.wait_for()
        assert "prj holds 21 issues" in text_of(page) and ": Adopt" in text_of(page)

        tracker.quota = None
        press(page, "Fetch older history")
        page.get_by_text("prj holds 60 issues").first.wait_for()
        assert catalog_of(store).components["prj"].complete_from is None

        tracker.flood()
        press(page, "Refresh all")
        page.get_by_text("1 verdict changed").wait_for()
        assert "is now “Choose another" in text_of(page)


def test_too_small_a_quota_is_explained_and_can_be_resumed(app, new_tab):
    page = new_tab()
    with running("github", size=100, step=2, quota=5) as tracker:
        visit(page, f"{app}/collect")
        fetch(page, tracker.address)
        page.get_by_text("A verdict needs about").wait_for()
        assert "github.com/settings/tokens" in text_of(page)
        tracker.quota = None
        press(page, "Resume")
        page.get_by_text("prj holds 100 issues").first.wait_for()
        assert "partial" not in text_of(page)
