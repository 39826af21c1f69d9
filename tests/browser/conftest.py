import os

import pytest

from tests.support.server import chromium, find_chromium, serving


@pytest.fixture(scope="module")
def browser():
    if not find_chromium():
        reason = "no Chromium on the PATH: install it, or name a browser in SRGM_BROWSER"
        (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)
    with chromium() as launched:
        yield launched


@pytest.fixture
def new_tab(browser):
    """Each tab is a new browser as far as the app can tell, and may ask nothing of any other host."""
    pages, strays = [], []

    def open_tab(**options):
        page = browser.new_page(**({"viewport": {"width": 1280, "height": 720}} | options))
        page.set_default_timeout(60_000)
        page.on(
            "request",
            lambda request: (
                request.url.startswith(("http://127.0.0.1", "data:", "blob:")) or strays.append(request.url)
            ),
        )
        pages.append(page)
        return page

    yield open_tab
    for page in pages:
        page.context.close()
    assert strays == []


@pytest.fixture
def app(store, browser):
    with serving(store.path) as address:
        yield address
