"""A run that arrives while a dialog or a list is open leaves it open."""

from contextlib import contextmanager

from playwright.sync_api import expect

from tests.support.products import keep_component, requirements, tie
from tests.support.server import buttons, choose, expand, one_run, open_row, visit
from tests.support.stored_products import add_list

_HOLD_REQUESTS = """() => {
    const send = WebSocket.prototype.send, held = [];
    WebSocket.prototype.send = function (frame) { held.push(send.bind(this, frame.slice())); };
    window.release = () => { WebSocket.prototype.send = send; held.forEach(sendNow => sendNow()); };
}"""


@contextmanager
def slow_connection(page):
    """What the user does inside reaches the server only at the end."""
    page.evaluate(_HOLD_REQUESTS)
    yield
    with one_run(page):
        page.evaluate("release()")


def test_a_dialog_outlasts_an_upload_that_ends_late_but_not_its_dismissal(app, page, store):
    keep_component(store, "Alpha")
    tie(store, alpha="Alpha")
    add_list(store, requirements("alpha==1.0.1"), "shop")
    uploads = []
    visit(page, f"{app}/dependencies")
    page.route("**/upload_file/**", lambda route: uploads.append(route))
    with page.expect_request("**/upload_file/**"):
        file = {"name": "requirements.txt", "mimeType": "text/plain", "buffer": b"alpha==2.0"}
        page.locator('input[type="file"]').first.set_input_files(file)
    open_row(page, 0)
    address = page.get_by_role("dialog").get_by_role("textbox")
    address.fill("half typed")
    with one_run(page):
        uploads[0].continue_()
    assert page.get_by_role("dialog").count() == 1
    assert address.input_value() == "half typed"

    with one_run(page):
        page.get_by_role("button", name="Close").click()
    with one_run(page):
        page.get_by_role("textbox", name="Search").fill("alp")
        page.keyboard.press("Enter")
    assert page.get_by_role("dialog").count() == 0


def test_a_list_outlasts_the_run_of_an_earlier_click_but_not_the_users_scrolling(app, page):
    page.set_viewport_size({"width": 1280, "height": 400})  # so low that the page is scrolled
    visit(page, f"{app}/compare")
    expand(page, "Add particular lines or releases")
    # The first candidate changes the list's default. The second brings charts, which grow above the list.
    for name in ("Apache Derby", "Apache Camel"):
        choose(page, "Component to add", f"{name} (example)")
        with slow_connection(page):
            buttons(page, "Add").click()
            page.get_by_role("combobox", name="Component to add").click()
            expect(page.get_by_role("listbox")).to_be_visible()
        assert page.get_by_role("listbox").count() == 1
    expect(page.locator(".vega-embed .marks").last).to_be_attached()
    assert page.get_by_role("listbox").count() == 1

    page.mouse.move(1250, 300)
    page.mouse.wheel(0, -200)
    expect(page.get_by_role("listbox")).to_have_count(0)
