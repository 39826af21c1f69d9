"""The pages' speed: start-up and page changes in Chromium, and the script time of a slider's move."""

import os
import statistics
import subprocess
import sys
import time
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any
from urllib.parse import urlencode

from streamlit.testing.v1 import AppTest

from benchmarks.importing import write_invented
from benchmarks.timing import median_seconds, seconds
from pages.shared.navigation import STEPS, TOOLS
from srgm_core.resources import APP_ROOT
from tests.support.server import SRGM, chromium, serving, settle

EXAMPLE = {"component": "example:titanium-sdk", "release": "Release 3.0.0", "as_of": "2013-06-13"}
LARGE = {"component": "big", "release": "1.20", "release_date": "2018-04-15", "as_of": "2019-04-13"}


def slider_moves(query: dict[str, str]) -> str:
    """Each move is to a value not seen before."""
    app = AppTest.from_file(str(APP_ROOT / "app.py"), default_timeout=120)
    app.query_params.update(query)
    app.run().switch_page("pages/adoption.py").run()
    times = [
        seconds(app.slider(key=f"adoption:{name}").set_value(value).run)
        for value in range(11, 21)
        for name in ("threshold", "max_wait")
    ]
    assert not app.error
    return f"a slider's move: median {statistics.median(times) * 1e3:.0f} ms, slowest {max(times) * 1e3:.0f} ms"


def _change_page(page: Any, name: str) -> None:
    page.evaluate("name => [...document.querySelectorAll('a')].find(link => link.innerText == name).click()", name)
    page.wait_for_function(
        "name => document.title.startsWith(name) && document.querySelector('[data-test-script-state=notRunning]')",
        arg=name,
    )


def browsing(store: Path, query: dict[str, str]) -> str:
    """From the command to the first page's finding, then from each click to the end of the page's script."""
    with chromium() as browser:
        page = browser.new_page(viewport={"width": 1280, "height": 720})
        start = time.perf_counter()
        with serving(store) as address:
            page.goto(f"{address}/?{urlencode(query)}")
            page.get_by_text("See how many defects").wait_for()
            first = time.perf_counter() - start
            settle(page)
            whole = time.perf_counter() - start
            lines = [f"first page after {first:.1f} s, complete after {whole:.1f} s"]
            for visit in ("first visit", "later visits"):
                times = {}
                for name in [
                    *list(STEPS.values())[1:],
                    *(name for name in TOOLS.values() if name != "Present"),
                    "Home",
                ]:
                    times[name] = seconds(partial(_change_page, page, name))
                    page.wait_for_timeout(600)
                slowest = max(times, key=times.__getitem__)
                lines.append(
                    f"page change, {visit}: median {statistics.median(times.values()):.2f} s, "
                    f"slowest {times[slowest]:.2f} s ({slowest})"
                )
    return "\n  ".join(lines)


def bare_streamlit(folder: Path) -> float:
    """The same wait for a script of one line, which no Streamlit app can beat."""
    (script := folder / "bare.py").write_text("import streamlit\nstreamlit.write('Ready')\n")
    flags = ["--server.address=127.0.0.1", "--server.headless=true", "--browser.gatherUsageStats=false"]
    with chromium() as browser:
        page, start = browser.new_page(), time.perf_counter()
        with serving(
            script, lambda port: [sys.executable, "-m", "streamlit", "run", script, f"--server.port={port}", *flags]
        ) as address:
            page.goto(address)
            page.get_by_text("Ready").wait_for()
            return time.perf_counter() - start


def main() -> None:
    """On an empty store with an example, then on a million issues."""
    help_time = median_seconds(partial(subprocess.run, [*SRGM, "--help"], capture_output=True), 9)
    bare = median_seconds(partial(subprocess.run, [sys.executable, "-c", "pass"]), 9)
    print(f"srgm --help: {help_time:.2f} s, {help_time / bare:.1f} times a bare Python")
    with TemporaryDirectory() as folder:
        store = Path(folder, "store.duckdb")
        os.environ["SRGM_STORE"] = str(store)
        print(f"A one-line Streamlit app: first page after {bare_streamlit(Path(folder)):.1f} s")
        print(f"Titanium example\n  {browsing(store, EXAMPLE)}\n  {slider_moves(EXAMPLE)}")
        write_invented(file := Path(folder, "big.csv"), 1_000_000)
        subprocess.run([*SRGM, "import", file], check=True, capture_output=True)
        print(f"A million issues\n  {browsing(store, LARGE)}\n  {slider_moves(LARGE)}")


if __name__ == "__main__":
    main()
