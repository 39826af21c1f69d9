"""The pages' speed: start-up and page changes in Chromium, and the script time of a slider's move."""

import os
import statistics
import subprocess
import sys
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any
from urllib.parse import urlencode

from streamlit.testing.v1 import AppTest

from benchmarks.import_speed import write_invented
from benchmarks.timing import median_seconds, seconds
from pages.shared.navigation import STEPS, TOOLS
from srgm_core.basics.resources import APP_ROOT
from tests.support.server import SRGM, chromium, serving, visit

EXAMPLE = {"component": "example:titanium-sdk", "current": "true", "as_of": "2013-06-13"}
LARGE = {
    "its current line": {"component": "big", "current": "true", "as_of": "2019-04-13"},
    "one release": {"component": "big", "release": "1.20", "release_date": "2018-04-15", "as_of": "2019-04-13"},
}


def slider_moves(query: dict[str, str]) -> str:
    """Time 20 moves of the threshold, each to a new value so that no cache helps."""
    app = AppTest.from_file(str(APP_ROOT / "app.py"), default_timeout=120)
    app.query_params.update(query)
    app.run().switch_page("pages/adoption.py").run()
    times = [seconds(app.slider(key="adoption:threshold").set_value(value).run) for value in range(11, 31)]
    assert not app.error
    *_, nineteenth, slowest = (taken * 1e3 for taken in sorted(times))
    median = statistics.median(times) * 1e3
    return f"a threshold's move: median {median:.0f} ms, 19th of 20 {nineteenth:.0f} ms, slowest {slowest:.0f} ms"


def _change_page(page: Any, name: str) -> None:
    page.evaluate("name => [...document.querySelectorAll('a')].find(link => link.innerText == name).click()", name)
    page.wait_for_function(
        "name => document.title.startsWith(name) && document.querySelector('[data-test-script-state=notRunning]')",
        arg=name,
    )


def page_changes(store: Path, query: dict[str, str]) -> str:
    """From each click to the end of the page's script."""
    names = [*list(STEPS.values())[1:], *(name for name in TOOLS.values() if name != "Present"), "Home"]
    lines = []
    with chromium() as browser, serving(store) as address:
        page = browser.new_page(viewport={"width": 1280, "height": 720})
        home = seconds(partial(visit, page, f"{address}/?{urlencode(query)}"))
        lines.append(f"Home, in a new server and browser: {home:.1f} s")
        for which in ("first visit", "later visits"):
            times = {}
            for name in names:
                page.wait_for_timeout(600)
                times[name] = seconds(partial(_change_page, page, name))
            slowest = max(times, key=times.__getitem__)
            median = statistics.median(times.values())
            lines.append(f"page change, {which}: median {median:.2f} s, slowest {times[slowest]:.2f} s ({slowest})")
    return "\n  ".join(lines)


def first_page(store: Path, text: str, command: Callable[[int], list[str]] | None = None) -> float:
    """From the command to a text of its first page, in a browser with an empty cache."""
    with chromium() as browser:
        page, start = browser.new_page(), time.perf_counter()
        with serving(store, command) as address:
            page.goto(address)
            page.get_by_text(text).wait_for()
            return time.perf_counter() - start


def start_up(store: Path) -> str:
    """Time the first page, in turns with a one-line script, which no Streamlit app can beat."""
    script = store.with_name("bare.py")
    script.write_text("import streamlit\nstreamlit.write('Ready')\n")
    bare = [sys.executable, "-m", "streamlit", "run", str(script), "--server.address=127.0.0.1"]
    bare += ["--server.headless=true", "--browser.gatherUsageStats=false"]
    pairs = [
        (first_page(store, "See how many"), first_page(store, "Ready", lambda port: [*bare, f"--server.port={port}"]))
        for _ in range(5)
    ]
    ours, least = map(statistics.median, zip(*pairs, strict=True))
    return f"first page: {ours:.1f} s, {ours / least:.2f} times a one-line Streamlit app ({least:.1f} s)"


def main() -> None:
    """On an empty store with an example, then on a million issues."""
    help_time = median_seconds(partial(subprocess.run, [*SRGM, "--help"], capture_output=True), 9)
    bare = median_seconds(partial(subprocess.run, [sys.executable, "-c", "pass"]), 9)
    print(f"srgm --help: {help_time:.2f} s, {help_time / bare:.1f} times a bare Python")
    with TemporaryDirectory() as folder:
        store = Path(folder, "store.duckdb")
        os.environ["SRGM_STORE"] = str(store)
        print(start_up(store))
        print(f"Titanium example\n  {page_changes(store, EXAMPLE)}\n  {slider_moves(EXAMPLE)}")
        file = write_invented(folder, 1_000_000)
        subprocess.run([*SRGM, "import", file], check=True, capture_output=True)
        for subject, query in LARGE.items():
            print(f"A million issues, {subject}\n  {page_changes(store, query)}\n  {slider_moves(query)}")


if __name__ == "__main__":
    main()
