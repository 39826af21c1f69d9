"""However the app is started, a link straight to a page works."""

import os
import socket
import subprocess
import sys
import zipfile

import pytest
from playwright.sync_api import expect

from pages.shared.frame import UNEXPECTED
from pages.shared.navigation import NAMES
from tests.support.server import ROOT, go_to, press, serving, text_of, visit


def test_streamlit_run_from_another_folder(page, store):
    def command(port):
        return [
            sys.executable,
            "-m",
            "streamlit",
            "run",
            ROOT / "app.py",
            f"--server.port={port}",
            "--server.headless=true",
        ]

    with serving(store.path, command) as address:
        visit(page, f"{address}/select")
        expect(page.get_by_role("heading", name="Delayed S is selected")).to_be_visible()
        expect(page.get_by_test_id("stSidebarNav")).to_have_count(0)
        if sys.platform == "linux":  # a server on every interface would answer at this loopback address too
            with pytest.raises(ConnectionRefusedError):
                socket.create_connection(("127.0.0.2", int(address.rpartition(":")[2])))


@pytest.mark.slow
def test_a_built_wheel_serves_every_page_and_its_examples(page, store, tmp_path):
    subprocess.run(
        [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path],
        cwd=ROOT,
        check=True,
        capture_output=True,
    )
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(site := tmp_path / "site")
    environment = {"PYTHONPATH": str(site)}
    where = [sys.executable, "-c", "from srgm_core.basics.resources import APP_ROOT; print(APP_ROOT)"]
    assert subprocess.check_output(where, cwd=tmp_path, env=os.environ | environment, text=True).startswith(str(site))
    with serving(store.path, environment=environment) as address:
        visit(page, f"{address}/adoption")
        expect(page.locator(".srgm-banner strong")).to_contain_text("Wait")
        for name in NAMES.values():
            if name != "Present":
                go_to(page, name)
                expect(page).to_have_title(f"{name} · SRGM Advisor")
                assert UNEXPECTED not in text_of(page)
        for number, verdict in ((2, "Adopt"), (4, "Not enough data")):  # from tallies, and from a file
            go_to(page, "Home")
            press(page, "Open", number)
            expect(page.locator(".srgm-banner strong")).to_contain_text(verdict)
        go_to(page, "Report")
        with page.expect_download() as download:
            page.get_by_role("button", name="PDF").click()
        assert download.value.path().read_bytes().startswith(b"%PDF")
