"""Open the app."""

import os
import socket
import sys
import threading
import time
import webbrowser
from argparse import Namespace
from contextlib import suppress
from pathlib import Path

from srgm_core.basics.errors import InputError
from srgm_core.basics.resources import APP_ROOT
from srgm_core.workspace.collecting.access import FETCH_HOSTS_VARIABLE, hosts_for_server, is_loopback

_USUAL_PORTS = range(8501, 8600)
# The charts load only after this, so as not to slow the first page, which has none.
_FIRST_PAGE_SECONDS = 0.7
_EVERY_INTERFACE = {"0.0.0.0": "127.0.0.1", "::": "::1"}


def serve(arguments: Namespace) -> None:
    host, port = arguments.host, _free_port(arguments.host, arguments.port)
    if arguments.store:
        os.environ["SRGM_STORE"] = str(Path(arguments.store).expanduser().resolve())
    is_shared = not is_loopback(host) or bool(arguments.public_name)
    if is_shared or arguments.fetch_host:
        os.environ[FETCH_HOSTS_VARIABLE] = ",".join([*(hosts_for_server(None) or ()), *arguments.fetch_host])
    if is_shared:
        print(sharing_warning(os.environ[FETCH_HOSTS_VARIABLE]), file=sys.stderr, flush=True)
    # The list of names guards against DNS rebinding. Without --public-name, what a team calls the host is unknown.
    names = ["localhost", "127.0.0.1", "::1", host, *arguments.public_name]
    flags = [f"--server.allowedHosts={name}" for name in (["*"] if is_shared and not arguments.public_name else names)]
    flags += [f"--server.address={host}", f"--server.port={port}", "--browser.gatherUsageStats=false"]
    # Streamlit's own welcome looks up this machine's public address over the internet.
    flags += ["--server.headless=true", "--logger.hideWelcomeMessage=true"]

    from streamlit.web import cli

    reach = _EVERY_INTERFACE.get(host, host)
    threading.Thread(target=_welcome, args=(reach, port, not arguments.no_browser), daemon=True).start()
    cli.main(["run", str(APP_ROOT / "app.py"), *flags], prog_name="streamlit")


def sharing_warning(fetch_hosts: str) -> str:
    return (
        "Warning: the app has no login. Whoever can reach it can read, change, download and delete everything in the "
        "store, and tokens typed into it travel unencrypted. Put it behind a proxy with a login and TLS. "
        f"Fetching by address is limited to: {fetch_hosts or 'no host (add some with --fetch-host)'}."
    )


def _free_port(host: str, wanted: int | None) -> int:
    for port in [wanted] if wanted else _USUAL_PORTS:
        with suppress(OSError, OverflowError, UnicodeError):
            socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET).close()
            return port
    raise InputError(
        f"The app cannot listen on {host}, port {wanted or _USUAL_PORTS[0]}. Choose another --port or --host."
    )


def _welcome(host: str, port: int, open_browser: bool) -> None:
    """Once the server answers: say where it is, and prepare the first page while the browser opens."""
    while True:
        try:
            socket.create_connection((host, port)).close()
            break
        except OSError:
            time.sleep(0.02)
    address = f"http://{f'[{host}]' if ':' in host else host}:{port}"
    print(f"SRGM Advisor is at {address} (Ctrl-C stops it).", flush=True)
    has_screen = sys.platform != "linux" or not {"DISPLAY", "WAYLAND_DISPLAY", "BROWSER"}.isdisjoint(os.environ)
    if open_browser and has_screen:
        threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()
    from srgm_core.api import assess
    from srgm_core.workspace.examples import featured_examples

    for example in featured_examples():
        assess(example.source, **example.options)
    time.sleep(_FIRST_PAGE_SECONDS)
    import srgm_core.present.sections.step_sections  # noqa: F401  (loaded now, so that the first chart does not wait)
