"""An offline scan of 30 and of 300 dependencies, each with a tracker of its own, beside assessing them one by one.

The trackers are the bundled projects in turn, with invented keys. With `titled`, every issue has an invented title too.
"""

import os
import subprocess
import sys
import time
from collections.abc import Callable
from dataclasses import replace
from itertools import cycle, islice
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pyarrow as pa

from benchmarks.timing import seconds
from srgm_core.basics.versions import read_versions
from srgm_core.dependencies.lists.package import Package
from srgm_core.dependencies.packages.facts import PackageFacts, PackageVersion, Tie, Versions
from srgm_core.store.catalog import catalog_of, now
from srgm_core.store.dataset_import import write_dataset
from srgm_core.store.packages import keep_facts, keep_ties
from srgm_core.store.store_file import Store
from srgm_core.trackers.bundled import tallied_project, tallied_projects
from srgm_core.trackers.dataset import Dataset
from srgm_core.workspace.products.reviewing import kept_review
from srgm_core.workspace.refreshing import current_appraisal

PRODUCT = "benchmark"
_WORDS = ["add", "crash", "docs", "error", "fails", "file", "parser", "slow", "support", "the", "when", "wrong"]


def fill(store: Store, count: int, titled: bool = False) -> Path:
    """Store the components and their packages. Returns a list that pins each up to ten versions back."""
    dated = [key for key in tallied_projects() if len(_versions(tallied_project(key))) > 1]
    projects = [tallied_project(key) for key in islice(cycle(np.random.default_rng(0).permutation(dated)), count)]
    packages, facts, lines = [Package.named("pypi", f"package-{number}") for number in range(count)], [], []
    with store.writing() as db:
        for package, project in zip(packages, projects, strict=True):
            write_dataset(db, replace(project, name=package.name, issues=_issues(project, titled)))
            versions = _versions(project)
            facts.append(PackageFacts(package, now(), versions=Versions.of(versions), newest=versions[-1].name))
            lines.append(f"{package.name}=={versions[-min(len(versions), 20) // 2 - 1].name}")
    keep_facts(store, facts)
    keep_ties(store, [Tie(package, component=package.name, by_user=True) for package in packages])
    listed = store.path.with_name("requirements.txt")
    listed.write_text("\n".join(lines))
    return listed


def _versions(project: Dataset) -> list[PackageVersion]:
    finals = sorted((found for found in read_versions(project.release_dates) if found.final), key=lambda it: it.order)
    days = {".".join(map(str, version.numbers)): project.release_dates[version.name] for version in finals}
    return [PackageVersion(name, day) for name, day in days.items()]


def _issues(project: Dataset, titled: bool) -> pa.Table:
    issues = project.issues
    assert issues is not None
    issues = issues.set_column(0, "key", pa.array([f"#{number}" for number in range(len(issues))]))
    if not titled:
        return issues
    titles = np.random.default_rng(0).choice(_WORDS, (len(issues), 8))
    return issues.set_column(1, "summary", pa.array(map(" ".join, titles.tolist())))


def _scan(store: Store, listed: Path) -> str:
    command = [sys.executable, "-m", "srgm_core", "scan", str(listed), "--name", PRODUCT, "--offline", "--json"]
    start = time.perf_counter()
    with subprocess.Popen([*command, "--store", str(store.path)], stdout=subprocess.DEVNULL) as process:
        _, status, usage = os.wait4(process.pid, 0)
    assert status == 0
    busy = usage.ru_utime + usage.ru_stime
    return f"{time.perf_counter() - start:.1f} s ({busy:.1f} s of processor time), {usage.ru_maxrss // 1024} MB"


def _timed(work: Callable[[], object]) -> str:
    start = time.process_time()
    return f"{seconds(work):.2f} s ({time.process_time() - start:.2f} s of processor time)"


def _measure(folder: Path, count: int, titled: bool) -> None:
    store = Store(folder / "store.duckdb")
    # In a process of its own, since a child's peak of memory starts from its parent's.
    filling = f"from {__spec__.name} import *; fill(Store({str(store.path)!r}), {count}, {titled})"
    subprocess.run([sys.executable, "-c", filling], check=True)
    listed, components = folder / "requirements.txt", catalog_of(store).components
    print(f"{count} dependencies, {sum(component.size for component in components.values()):,} issues")
    print(f"  nothing cached: {_scan(store, listed)}")
    print(f"  repeated: {_scan(store, listed)}")
    print(f"  a page's first reading of the rows: {_timed(lambda: kept_review(store, PRODUCT))}")
    one_by_one = _timed(lambda: [current_appraisal(store, name).verdict for name in components])
    print(f"  assessing each in turn, in a running process: {one_by_one}")


if __name__ == "__main__":
    for size in (30, 300):
        with TemporaryDirectory() as scratch:
            _measure(Path(scratch), size, "titled" in sys.argv)
