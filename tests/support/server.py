"""Start the real app on loopback, and drive it in a real browser."""

import os
import shutil
import socket
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
SRGM = [sys.executable, "-m", "srgm_core"]
_QUIET_CHROMIUM = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
_NO_EMULATED_GPU = ["--disable-gpu", "--disable-software-rasterizer"]


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


@contextmanager
def serving(store, command=None, cwd=None, environment=None):
    """Yields the app's address. `command` is given the port."""
    port = free_port()
    arguments = command(port) if command else [*SRGM, "--no-browser", "--port", str(port)]
    variables = os.environ | {"SRGM_STORE": str(store)} | (environment or {})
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


def settle(page):
    """Wait until the script has run to its end and stays there."""
    page.locator('[data-testid="stMainBlockContainer"] [data-testid="stElementContainer"]').first.wait_for()
    quiet = 0
    while quiet < 4:
        page.wait_for_timeout(60)
        state = page.get_by_test_id("stApp").get_attribute("data-test-script-state")
        quiet = quiet + 1 if state == "notRunning" else 0


def visit(page, address):
    page.goto(address)
    settle(page)


def go_to(page, name):
    page.get_by_role("link", name=name, exact=True).first.click()
    settle(page)


def buttons(page, name):
    return page.locator('[data-testid^="stBaseButton"]:visible').filter(has=page.get_by_text(name, exact=True))


def press(page, name, number=0):
    buttons(page, name).nth(number).click()
    settle(page)


def expand(page, label):
    """Open an expander, and wait until it is still: a click on something that slides can miss."""
    page.get_by_text(label).click()
    settle(page)
    page.wait_for_function("[...document.querySelectorAll('details')].every(box => !box.getAnimations().length)")


def open_question(page, name):
    """Press a button that asks "Are you sure?"."""
    from playwright.sync_api import TimeoutError as TimedOut

    for tries_left in (2, 1, 0):  # a rerun that starts late closes the dialog
        press(page, name)
        try:
            page.get_by_role("dialog").wait_for(timeout=10_000)
            break
        except TimedOut:
            if not tries_left:
                raise


def choose(page, label, option):
    from playwright.sync_api import TimeoutError as TimedOut

    box = page.get_by_role("combobox", name=label).first
    for tries_left in (2, 1, 0):  # a rerun that starts late closes the list
        box.click()
        box.fill(option)
        try:
            page.get_by_role("option", name=option, exact=True).click(timeout=5000)
            break
        except TimedOut:
            if not tries_left:
                raise
    settle(page)


def type_date(page, label, iso):
    page.get_by_test_id("stDateInput").filter(has_text=label).get_by_role("spinbutton").first.click()
    page.keyboard.type(iso.replace("-", ""))
    page.keyboard.press("Enter")
    page.keyboard.press("Escape")
    settle(page)


def upload(page, path):
    page.locator('input[type="file"]').first.set_input_files(path)
    page.get_by_test_id("stFileChip").first.wait_for()
    settle(page)


def open_row(page, number):
    """Press the button in a table's row, counted from 0. The table is a canvas, so it is found by its place."""
    table, button = page.get_by_test_id("stDataFrame"), {"x": 30, "y": 35 * (number + 1.5)}
    table.hover(position=button)
    table.click(position=button, delay=50)
    page.get_by_role("dialog").wait_for()
    settle(page)


def text_of(page):
    return page.get_by_test_id("stMain").inner_text()
