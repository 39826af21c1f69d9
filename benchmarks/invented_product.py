"""An invented product of 40 Python packages, with a stand-in GitHub, its repositories and a stand-in deps.dev."""

import random
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import timedelta
from pathlib import Path
from typing import Any

from tests.support.forge import Forge
from tests.support.package_service import PackageService
from tests.support.repositories import GitHost, Repository
from tests.support.trackers import Tracker, answering, days_ago

# Of real projects on GitHub: the issues of the last 53 weeks, the open issues, and the years.
_SIZES = """6 12 10; 8 29 8; 16 58 9; 19 6 12; 20 70 8; 24 81 12; 34 2 11; 34 178 9; 37 6 4; 38 4 11; 42 4 13; 44 6 12;
51 73 11; 56 125 8; 59 50 5; 59 12 13; 72 2 13; 79 319 9; 79 22 4; 93 268 14; 95 48 3; 106 79 6; 112 93 9; 118 353 11;
121 143 5; 128 215 6; 138 164 6; 145 94 7; 148 180 4; 186 531 6; 194 120 4; 288 1165 11; 331 1278 15; 404 77 6;
941 563 4; 1152 308 4; 1242 1387 9; 1791 1641 3; 3632 2271 2; 4790 213 6"""
_YEAR = 371
_LEAST_PULLS, _MOST_PULLS = 0.40, 0.81
_BUGS, _TRACED, _OPEN_PULLS = 0.45, 0.7, 0.15


@dataclass
class InventedPackage:
    name: str
    tracker: Any
    # Each version's age in days, the oldest first.
    versions: dict[str, int]

    @property
    def pin(self) -> str:
        return min(self.versions, key=lambda version: abs(self.versions[version] - 365))


def invent(folder: Path) -> list[InventedPackage]:
    """The packages, in no order of size. Their repositories are written under the folder."""
    sizes = [tuple(map(int, size.split())) for size in _SIZES.split(";")]
    random.Random(0).shuffle(sizes)
    return [_package(folder, place, *size) for place, size in enumerate(sizes)]


def _package(folder: Path, place: int, issues: int, still_open: int, years: int) -> InventedPackage:
    chance, name = random.Random(place), f"invented-{place:02}"
    pull_share = chance.uniform(_LEAST_PULLS, _MOST_PULLS)
    yearly = round(issues / (1 - pull_share))
    every = range(1, yearly * years + 1)
    pulls = {number for number in every if chance.random() < pull_share}
    reports = [number for number in every if number not in pulls]
    # The later an issue, the likelier it is to be open.
    opened = set(sorted(reports, key=lambda number: chance.expovariate(number))[:still_open])
    opened |= set(sorted(pulls)[::-3][: round(still_open * _OPEN_PULLS)])
    ages = range(_YEAR * years - 30, 10, -42 if issues > 100 else -91)
    versions = {f"1.{count // 2}.{count % 2}": age for count, age in enumerate(ages)}
    tags = {f"v{version}": age for version, age in reversed(versions.items())}
    tracker = Tracker("github", len(every), _YEAR / yearly, 1, 100, graphql="issues", opened=opened, tags=tags)
    tracker.releases = tags if place % 8 else {}  # some projects only tag
    tracker.is_pull, tracker.project = pulls.__contains__, {"id": place + 1, "full_name": f"own/{name}"}
    tracker.details = {number: {"labels": ["enhancement"]} for number in reports if chance.random() > _BUGS}
    fixed = {number for number in reports if number not in opened and chance.random() < _TRACED}
    _write_history(Repository(folder / "own" / f"{name}.git"), tracker, pulls - opened, fixed)
    return InventedPackage(name, tracker, versions)


def _write_history(repository: Any, tracker: Any, merged: set[int], fixed: set[int]) -> None:
    events = [(tracker.issue(number).updated, f"Change something (#{number})") for number in merged]
    events += [(tracker.issue(number).updated - timedelta(minutes=1), f"Fixes #{number}") for number in fixed]
    events += [(days_ago(age), tag) for tag, age in tracker.tags.items()]
    for moment, message in sorted(events):
        repository.commit(message, moment)
        if message in tracker.tags:
            repository.tag(message)
    repository.save()


@dataclass
class SlowGit(GitHost):
    delay: float = 0

    def serve(self, handler: Any) -> None:
        time.sleep(self.delay)
        super().serve(handler)


class SlowService(PackageService):
    def __init__(self, github: Forge, packages: list[InventedPackage]) -> None:
        super().__init__()
        self.delay = github.delay
        for package in packages:
            project, site = f"own/{package.name}", github.root.removeprefix("http://")
            self.add(f"pypi:{package.name}", versions=package.versions, tracker=github.address_of(project))
            self.open_issues[f"{site}/{project}"] = len(package.tracker.opened)

    def answer(self, request: Any) -> Any:
        time.sleep(self.delay)
        return super().answer(request)


@contextmanager
def served(packages: list[InventedPackage], folder: Path, delay: float, quota: int) -> Iterator[tuple[Any, Any]]:
    """GitHub and deps.dev, with the seconds that each request takes."""
    trackers = {f"own/{package.name}": package.tracker for package in packages}
    with (
        answering(Forge(trackers, quota, delay, git=SlowGit(folder, delay=delay))) as github,
        answering(SlowService(github, packages)) as service,
    ):
        yield github, service
