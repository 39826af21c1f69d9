"""A first scan of the invented product, with the token of GitHub Actions and with none, beside another checkout."""

import json
import os
import subprocess
from argparse import ArgumentParser
from collections import Counter
from datetime import date
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from benchmarks.invented_product import InventedPackage, invent, served
from srgm_core.store.catalog import catalog_of
from srgm_core.store.store_file import Store
from srgm_core.trackers.remote.apis.registry import parse_address
from srgm_core.workspace.collecting.access import own_variable
from srgm_core.workspace.products.reviewing import review

_WITHOUT_A_TOKEN = 60
# It runs in each checkout's own environment. A release without `rows` shows none until the end.
_SCAN = """
import json, sys, time
import srgm_core
try:
    from srgm_core.workspace.products.scanning import ScanWatch
except ImportError:
    from srgm_core.workspace.scanning import ScanWatch

began, seen = time.monotonic(), {}

def rows(review):
    if all(row.checkup.gap.newest for row in review.rows):
        seen.setdefault("versions", time.monotonic() - began)
    if any(row.state in ("judged", "too-small") for row in review.rows):
        seen.setdefault("figures", time.monotonic() - began)

more = {"rows": rows} if "rows" in ScanWatch.__dataclass_fields__ else {}
watch = ScanWatch(hour=lambda hour: seen.update(promised=hour.in_reach), **more)
rows(srgm_core.scan(sys.argv[1], name="invented", watch=watch))
print(json.dumps(seen | {"wall": time.monotonic() - began, "busy": time.process_time()}))
"""


def measure(checkout: Path, packages: list[InventedPackage], folder: Path, delay: float, quota: int) -> None:
    with TemporaryDirectory() as scratch, served(packages, folder, delay, quota) as (github, service):
        store, listed = Store(Path(scratch, "store.duckdb")), Path(scratch, "requirements.txt")
        listed.write_text("\n".join(f"{package.name}=={package.pin}" for package in packages))
        os.environ["SRGM_FETCH_HOSTS"] = github.root.removeprefix("http://")
        environment = {name: os.environ[name] for name in ("PATH", "SRGM_FETCH_HOSTS")}
        environment |= {"SRGM_STORE": str(store.path), "SRGM_PACKAGE_SERVICE": service.root}
        if quota != _WITHOUT_A_TOKEN:
            environment[own_variable(parse_address(github.address_of("own/any")))] = "invented"
        command = [str(checkout / ".venv/bin/python"), "-c", _SCAN, str(listed)]
        ran = subprocess.run(command, cwd=checkout, env=environment, stdout=subprocess.PIPE, check=True)
        seen, asked = json.loads(ran.stdout), Counter(map(_purpose, github.requests))
        print(f"{checkout}, {'without a token' if quota == _WITHOUT_A_TOKEN else f'with a token for {quota:,}'}")
        print(f"  GitHub's API: {asked.total():,} requests, {github.points} points: {dict(asked)}")
        print(f"  at most {github.most_at_once} at once")
        print(f"  git: {len(github.git.requests)} requests; deps.dev: {len(service.requests)}")
        print(f"  {seen['wall']:.0f} s, {seen['busy']:.0f} s of processor time")
        print(f"  all versions after {seen['versions']:.0f} s, the first figures after {seen['figures']:.0f} s")
        print(f"  {_outcome(store)}; the notice promised {seen.get('promised', 'nothing')}", flush=True)


def _purpose(request: Any) -> str:
    if given := request.body and request.body["variables"]:
        listed = {None: "releases", True: "open issues", False: "issues"}[given.get("allOpen")]
        listed = "project" if "isArchived" in request.body["query"] else listed
        return f"GraphQL, {'sizes' if 'owner0' in given else listed}"
    listed = "".join(request.path.split("/")[6:7]).replace("git", "tags") or "project"
    return f"REST, {'open issues' if request.query.get('state') == 'open' else listed}"


def _outcome(store: Store) -> str:
    """This checkout judges every store, so that complete means the same for each."""
    found, components = review(store, "invented"), catalog_of(store).components
    undecided = found.gate("upgrade").undecided
    fetched = [row for row in found.rows if row.state in ("judged", "too-small")]
    complete = [
        row
        for row in fetched
        if not (row in undecided or row.trouble or row.history_trouble)
        if (components[row.component or ""].complete_from or date.min) <= row.needs_reports_from(None)
    ]
    return f"{len(fetched)} of {len(found.rows)} rows have figures, and {len(complete)} are complete"


def main() -> None:
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("checkouts", nargs="*", type=Path, default=[Path.cwd()], help="each with a .venv of its own")
    parser.add_argument("--delay", type=float, default=0.5, help="the seconds that each request takes")
    parser.add_argument("--quotas", type=int, nargs="+", default=[_WITHOUT_A_TOKEN, 1000], help="60 means no token")
    given = parser.parse_args()
    with TemporaryDirectory() as folder:
        packages = invent(Path(folder))
        for checkout in given.checkouts:
            for quota in given.quotas:
                measure(checkout.resolve(), packages, Path(folder), given.delay, quota)


if __name__ == "__main__":
    main()
