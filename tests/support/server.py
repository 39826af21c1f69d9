"""Start the real app on loopback, and drive it in a real browser."""

import os
import shutil
import socket
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path
from weakref import WeakKeyDictionary

ROOT = Path(__file__).resolve().parents[2]
SRGM = [sys.executable, "-m", "srgm_core"]
_QUIET_CHROMIUM = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
_USERS_OWN = ("_TOKEN", "_PROXY", "SRGM_FETCH_HOSTS")
_NO_EMULATED_GPU = ["--disable-gpu", "--disable-software-rasterizer"]


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


@contextmanager
def serving(store, command=None, cwd=None, environment=None):
    """Yields the app's address. `command` is given the port."""
    port = free_port()
    arguments = command(port) if command else [*SRGM, "--no-browser", "--port", str(port)]
    # A server that several tests share starts before the fixture that hides the user's tokens and proxies.
    inherited = {name: value for name, value in os.environ.items() if not name.upper().endswith(_USERS_OWN)}
    variables = inherited | {"SRGM_STORE": str(store)} | (environment or {})
    process = subprocess.Popen(arguments, cwd=cwd or Path(store).parent, env=variables, stdout=subprocess.DEVNULL)
    try:
        while True:
            assert process.poll() is None, "the app did not start"
            try:
                socket.create_connection(("127.0.0.1", port)).close()
                break
            except OSError:
                time.sleep(0.02)
        yield f"http://127.0.0.1:{port}"
    finally:
        process.kill()
        process.wait()


def find_chromium():
    names = (os.environ.get("SRGM_BROWSER", "chromium"), "chromium-browser", "google-chrome")
    return next(filter(None, map(shutil.which, names)), None)


@contextmanager
def chromium():
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(
            executable_path=find_chromium(), args=[*_QUIET_CHROMIUM, *_NO_EMULATED_GPU]
        )
        yield browser
        browser.close()


class ScriptRuns:
    """Follows a tab's websocket. The page itself shows a run only some time after it has asked for one."""

    def __init__(self, page):
        self.asked, self.state = 0, "finished"
        page.on("websocket", self._follow)

    def _follow(self, websocket):
        websocket.on("framesent", self._sent)
        websocket.on("framereceived", self._received)

    def _sent(self, frame):
        from streamlit.proto.BackMsg_pb2 import BackMsg

        if BackMsg.FromString(frame).HasField("rerun_script"):
            self.asked, self.state = self.asked + 1, "asked"

    def _received(self, frame):
        from streamlit.proto.ForwardMsg_pb2 import ForwardMsg

        message = ForwardMsg.FromString(frame)
        if message.HasField("new_session"):
            self.state = "running"
        elif message.HasField("script_finished") and self.state == "running":
            is_whole = message.script_finished != ForwardMsg.FINISHED_EARLY_FOR_RERUN
            self.state = "finished" if is_whole else "asked"


_RUNS = WeakKeyDictionary()
# Two frames first, in which the browser draws what it has received. A skeleton stands for a widget that is loading.
_DRAWN = """async () => {
    await new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)));
    return document.querySelector("[data-test-script-state=notRunning]") !== null
        && document.querySelector("[data-stale=true], [data-testid=stSkeleton]") === null;
}"""


def settle(page, asked=0):
    """Wait until the tab has asked for so many runs, and the last one has ended and is drawn."""
    runs, deadline = _RUNS[page], time.monotonic() + 60
    while True:
        if runs.asked < asked or runs.state != "finished":
            page.wait_for_timeout(20)
        elif page.evaluate(_DRAWN) and runs.state == "finished":
            return
        assert time.monotonic() < deadline, f"run {runs.asked} of {asked} is {runs.state}"


@contextmanager
def one_run(page):
    """Around an action that starts a run. Waits for its end."""
    if page not in _RUNS:
        _RUNS[page] = ScriptRuns(page)
    before = _RUNS[page].asked
    yield
    settle(page, before + 1)


def visit(page, address):
    with one_run(page):
        page.goto(address, wait_until="commit")


def go_to(page, name):
    with one_run(page):
        page.get_by_role("link", name=name, exact=True).first.click()


def buttons(page, name):
    return page.locator('[data-testid^="stBaseButton"]:visible').filter(has=page.get_by_text(name, exact=True))


def press(page, name, number=0):
    with one_run(page):
        buttons(page, name).nth(number).click()


def expand(page, label):
    """Open an expander, and wait until it is still: a click on something that slides can miss."""
    page.get_by_text(label).click()
    settle(page)
    page.wait_for_function("[...document.querySelectorAll('details')].every(box => !box.getAnimations().length)")


def choose(page, label, option):
    box = page.get_by_role("combobox", name=label).first
    box.click()
    box.fill(option)
    page.get_by_role("option", name=option, exact=True).click()
    settle(page)


def type_date(page, label, iso):
    page.get_by_test_id("stDateInput").filter(has_text=label).get_by_role("spinbutton").first.click()
    with one_run(page):
        page.keyboard.type(iso.replace("-", ""))
        page.keyboard.press("Enter")
        page.keyboard.press("Escape")


def upload(page, path):
    with one_run(page):
        page.locator('input[type="file"]').first.set_input_files(path)


def open_row(page, number):
    """Press the button in a table's row, counted from 0. The table is a canvas, so it is found by its place."""
    table, button = page.get_by_test_id("stDataFrame"), {"x": 30, "y": 35 * (number + 1.5)}
    table.hover(position=button)
    with one_run(page):
        table.click(position=button, delay=50)


def text_of(page):
    return page.get_by_test_id("stMain").inner_text()
