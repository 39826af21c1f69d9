"""Home and Dependencies with 300 dependencies, each with a component of its own, beside Home on an empty store."""

import statistics
from collections import defaultdict
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from benchmarks.scan_speed import PRODUCT, fill
from benchmarks.timing import seconds
from srgm_core.store.store_file import Store
from srgm_core.trackers.files.reading import File
from srgm_core.workspace.products.reviewing import review
from tests.support.server import chromium, serving
from tests.support.stored_products import add_list

_DEPENDENCIES, _ROUNDS = 300, 5
# What each page has drawn once it is whole. The sidebar comes last.
_SIDEBAR = ".st-key-tools a"
_HOME = (".st-key-example-product button", _SIDEBAR)
_PRODUCT = ('[data-testid="stVegaLiteChart"] .marks', '[data-testid="stDataFrame"] canvas', _SIDEBAR)


def _open(page: Any, address: str, marks: tuple[str, ...]) -> None:
    page.goto(address)
    page.wait_for_function("marks => marks.every(mark => document.querySelector(mark))", arg=list(marks))


def visits(browser: Any, store: Path, path: str, marks: tuple[str, ...]) -> tuple[float, float]:
    """The seconds in a new server and a browser with an empty cache, and those of a reload."""
    with serving(store) as address, browser.new_page(viewport={"width": 1280, "height": 720}) as page:
        visit = partial(_open, page, f"{address}/{path}", marks)
        return seconds(visit), seconds(visit)


def compare(empty: Path, full: Path) -> None:
    """In turns, so that a busy moment falls on all alike."""
    cases = {
        "Home, empty store": (empty, "", _HOME),
        "Home": (full, "", _HOME),
        "Dependencies, its sentence": (full, "dependencies", (".srgm-banner",)),
        "Dependencies, with chart and table drawn": (full, "dependencies", _PRODUCT),
    }
    times = defaultdict(list)
    with chromium() as browser:
        for _ in range(_ROUNDS):
            for name, case in cases.items():
                times[name].append(visits(browser, *case))
    medians = {name: list(map(statistics.median, zip(*pairs, strict=True))) for name, pairs in times.items()}
    least_first, least_again = medians["Home, empty store"]
    for name, (first, again) in medians.items():
        print(
            f"{name}: first {first:.1f} s ({first / least_first:.2f}), reload {again:.2f} s ({again / least_again:.2f})"
        )


if __name__ == "__main__":
    with TemporaryDirectory() as folder:
        filled = Store(Path(folder, "full.duckdb"))
        add_list(filled, File.open(fill(filled, _DEPENDENCIES)), PRODUCT)
        review(filled, PRODUCT)
        compare(Path(folder, "empty.duckdb"), filled.path)
