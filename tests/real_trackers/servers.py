"""Run a tracker on loopback, and download from it."""

import os
import socket
import subprocess
import time
from contextlib import contextmanager
from pathlib import Path

import httpx

_START_SECONDS = 120


def run(command, **options):
    ran = subprocess.run(command, capture_output=True, text=True, **options)
    assert ran.returncode == 0, ran.stdout + ran.stderr


@contextmanager
def listening(command, port, folder, **options):
    """Yields a function that saves a page in a language, and gives the file."""
    exports = Path(os.environ.get("SRGM_KEEP_EXPORTS", folder))
    exports.mkdir(parents=True, exist_ok=True)
    log = folder / "server.log"

    def download(path, language, name):
        reply = httpx.get(
            f"http://127.0.0.1:{port}{path}", headers={"Accept-Language": language}, timeout=60, trust_env=False
        )
        (exports / name).write_bytes(reply.raise_for_status().content)
        return exports / name

    with log.open("w") as output, subprocess.Popen(command, stdout=output, stderr=output, **options) as process:
        try:
            deadline = time.monotonic() + _START_SECONDS
            while not _answers(port):
                assert process.poll() is None and time.monotonic() < deadline, log.read_text()
                time.sleep(0.2)
            yield download
        finally:
            process.kill()


def _answers(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0
