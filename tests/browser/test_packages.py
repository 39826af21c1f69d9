"""From a package's name to a verdict, in a real browser."""

from playwright.sync_api import expect

from tests.support.server import buttons, go_to, press, settle, text_of, visit
from tests.support.trackers import running


def test_from_a_bare_name_through_two_questions_to_a_verdict(app, page, service):
    with running("github", size=120, page_size=100) as tracker:
        reason = "Use **successor** <b>now</b>"
        service.add("pypi:thing", tracker=tracker.address, dependents=1200, deprecated={"1.1.0": reason})
        service.add("npm:thing", tracker="https://bugs.launchpad.net/thing", repository="github:own/thing")
        visit(page, app)
        page.get_by_label("type a package's name").fill("thing")
        press(page, "Count its defects")
        press(page, "thing for Python")
        assert tracker.requests == []
        buttons(page, f"Fetch from {tracker.root.removeprefix('http://')}").click()
        page.get_by_text("The defects of pypi:thing are read from").wait_for()
        settle(page)
        assert reason in text_of(page)
        page.get_by_role("link", name="Wrong tracker?").click()
        expect(page.get_by_text("which the package names as its tracker")).to_be_visible()
        settle(page)
        go_to(page, "Compare")
        page.get_by_label("Or a package, or an address", exact=True).fill("npm:thing")
        press(page, "Fetch and add")
        assert "which cannot be read from here" in text_of(page)
