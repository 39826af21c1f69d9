"""Invented products, and the components and package facts behind them."""

import json
from dataclasses import replace

from srgm_core.dependencies.packages.facts import PackageFacts, PackageVersion, Versions
from srgm_core.present.results.scan import Scan
from srgm_core.store.catalog import now
from srgm_core.store.dataset_import import import_dataset
from srgm_core.store.packages import keep_facts, keep_ties
from srgm_core.trackers.files.reading import File
from srgm_core.workspace.packages.resolving import users_tie
from srgm_core.workspace.products.reviewing import review
from tests.support.data import OPEN, issue, on_day, read, tasks
from tests.support.package_service import package
from tests.support.stored_products import add_list

RELEASES = {"1.0.0": 0, "1.0.1": 50, "1.1.0": 100, "1.2.0": 200}
# With 1.0.1 in use, the three whose keys end in 1 are ours, and fixed by 1.2.0.
TELLING = [
    issue("A-10", 20, 30, summary="fixed on the day of ours"),
    issue("A-11", 20, 31, summary="reported before ours, fixed after it"),
    issue("A-21", 99, 20, summary="reported just before the next line", priority="Blocker"),
    issue("A-20", 100, 20, summary="reported once the next line was out"),
    issue("A-31", 60, 140, summary="fixed on the day of the newest"),
    issue("A-30", 60, 141, summary="fixed after the newest"),
    issue("A-40", 60, 5, resolution="Duplicate"),
    issue("A-50", 60, 5, resolution="Won't Fix"),
    issue("A-60", 60, 5, type="Improvement"),
    issue("A-70", 60, **OPEN),
]
LATER = [issue(f"B-{week}", 210 + 7 * week) for week in range(20)]
BY_TIME = [row | {"versions": ""} for row in (*TELLING, *LATER, *tasks(50))]


def keep_component(store, name, rows=BY_TIME, releases=RELEASES, **about):
    dates = {version: on_day(day) for version, day in releases.items()}
    import_dataset(store, replace(read(rows), name=name, release_dates=dates, **about))


def keep_package(store, name, releases=RELEASES, **about):
    versions = Versions.of(PackageVersion(version, on_day(day)) for version, day in releases.items())
    facts = PackageFacts(package(name), now(), **({"versions": versions, "newest": list(releases)[-1]} | about))
    keep_facts(store, [facts])


def tie(store, **components):
    """Python packages, each to a component."""
    keep_ties(store, [users_tie(store, package(f"pypi:{name}"), source) for name, source in components.items()])


def requirements(*lines):
    return File("requirements.txt", "\n".join(lines).encode())


def package_lock(direct, indirect=(), dev=(), name="shop"):
    """Each is given as name@version."""
    entries = {"": {"name": name, "dependencies": {}, "devDependencies": {}}}
    for table, written in (("dependencies", direct), (None, indirect), ("devDependencies", dev)):
        for own, _, version in (text.rpartition("@") for text in written):
            entries[f"node_modules/{own}"] = {"version": version} | ({"dev": True} if written is dev else {})
            if table:
                entries[""][table][own] = f"^{version}"
    return json.dumps({"name": name, "lockfileVersion": 3, "packages": entries})


def reviewed(store, *lines, as_of=None):
    add_list(store, requirements(*lines), "mine")
    return Scan.in_words(review(store, "mine", as_of))


def rows_of(reviewed):
    return {row["name"]: row for row in Scan.in_words(reviewed).as_dict()["dependencies"]}
