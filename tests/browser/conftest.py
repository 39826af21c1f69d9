import os
import shutil

import pytest
from playwright.sync_api import expect

from srgm_core.store.store_file import Store
from tests.support.package_service import SERVICE_VARIABLE, PackageService
from tests.support.server import chromium, find_chromium, serving
from tests.support.trackers import answering

expect.set_options(timeout=60_000)
_SCREEN = {"width": 1280, "height": 720}


@pytest.fixture(scope="package")
def window():
    """Its first tab serves every test, since it keeps Streamlit's scripts compiled. Each visit is a new session."""
    if not find_chromium():
        reason = "no Chromium on the PATH: install it, or name a browser in SRGM_BROWSER"
        (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)
    with chromium() as browser:
        context = browser.new_context(viewport=_SCREEN)
        context.set_default_timeout(60_000)
        context.new_page()
        yield context


@pytest.fixture
def page(window, app):
    """The first tab. Neither it nor any other may ask anything of another host."""
    strays = []

    def note(request):
        if not request.url.startswith(("http://127.0.0.1", "data:", "blob:")):
            strays.append(request.url)

    window.on("request", note)
    first = window.pages[0]
    yield first
    window.remove_listener("request", note)
    for other in window.pages[1:]:
        other.close()
    first.unroute_all()
    first.set_viewport_size(_SCREEN)
    first.goto(f"{app}/_stcore/health")  # ends its session; a blank page would also end its process
    assert strays == []


@pytest.fixture(scope="package")
def shared_store(tmp_path_factory):
    return tmp_path_factory.mktemp("app") / "store" / "store.duckdb"


@pytest.fixture(autouse=True)
def store(store, shared_store, monkeypatch):
    """The shared server's, emptied."""
    shutil.rmtree(shared_store.parent, ignore_errors=True)
    shared_store.parent.mkdir()
    monkeypatch.setenv("SRGM_STORE", str(shared_store))
    return Store()


@pytest.fixture(scope="package")
def shared_service():
    with answering(PackageService()) as started:
        yield started


@pytest.fixture
def service(shared_service):
    """The shared server's package service, emptied."""
    shared_service.entries.clear()
    shared_service.requests.clear()
    return shared_service


@pytest.fixture(scope="package")
def app(window, shared_store, shared_service):
    with serving(
        shared_store, cwd=shared_store.parents[1], environment={SERVICE_VARIABLE: shared_service.root}
    ) as address:
        yield address
