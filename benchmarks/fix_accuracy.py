"""Score the defects that a dependency's row lists as fixed by an upgrade, against the projects' own word.

    python -m benchmarks.fix_accuracy --clones CLONES [--only PROJECT] FOLDER...

The folders hold the issue tables, as for `tallying.py`. CLONES holds the repositories that `fix_evidence.py` names.
Each release is the newest once, on the last day of its first month on top. Each of the eight before it is then in use.
"""

import json
from argparse import ArgumentParser
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import date, timedelta
from pathlib import Path
from typing import NamedTuple
from unittest.mock import patch

import numpy as np
import pyarrow as pa

from benchmarks.fix_evidence import WITNESSES, descriptions, named_releases
from benchmarks.histories import archived_issues, clone_of, history_of, with_fix_versions
from benchmarks.tallying import release_dates
from srgm_core.basics.folding import fold
from srgm_core.basics.versions import Version, finals_in_order, read_versions
from srgm_core.defects.counting.columns import day_date
from srgm_core.defects.counting.ledger import ledger_of
from srgm_core.defects.counting.rulings import Fate
from srgm_core.defects.counting.scope import Rules
from srgm_core.dependencies.product.checkup import Question, checkup_with
from srgm_core.trackers.dataset import SEPARATOR, Dataset
from srgm_core.trackers.files.formats.pull_links import pull_links_in
from srgm_core.trackers.files.reading import File, read_files
from srgm_core.trackers.history.commits import CommitLog
from srgm_core.trackers.history.tracing import trace

GAPS = HIGHER_LINE, PATCH, LATE_PATCH = "To a higher line", "To a patch", "From a late patch"
_VERSIONS_BACK, _DAYS_ON_TOP = 8, timedelta(30)


class _Bug(NamedTuple):
    created: date
    closed: date
    affects: Sequence[Version]
    fixed_in: Sequence[Version]


class StatedFixes:
    """The fixed bugs whose releases the project names."""

    def __init__(self, dataset: Dataset, named: Mapping[str, Sequence[Version]], releases: set[str]) -> None:
        finals = [
            final for final in finals_in_order(dataset.release_dates) if final.package in ("", fold(dataset.name))
        ]
        self.days = {final.order: dataset.release_dates[final.name] for final in finals}
        self.openings = {final.order.line: self.days[final.order] for final in reversed(finals)}
        spoken_of = {release.order for release in read_versions(releases)}
        self.releases = list({final.order: final for final in finals if final.order in spoken_of}.values())
        ledger = ledger_of(dataset, Rules(sweeps="fixed"))
        self.last_day = ledger.as_of
        issues = pa.table(dataset.issues).take(ledger.snapshot.source_rows).select(["key", "versions"]).to_pylist()
        self.bugs = {}
        for row in np.flatnonzero((ledger.weights >= 0.5) & (ledger.fates == Fate.FIXED) & (ledger.resolved > 0)):
            key, affects = issues[row]["key"], read_versions(issues[row]["versions"].split(SEPARATOR))
            if named.get(key):
                self.bugs[key] = _Bug(
                    day_date(ledger.created[row]), day_date(ledger.resolved[row]), affects, named[key]
                )

    def holds(self, release: Version, bug: _Bug) -> bool | None:
        """None where only a lower line's later patch is named, and the fix may or may not have made this release."""
        if own := [fix for fix in bug.fixed_in if fix.order.line == release.order.line]:
            return any(fix.order <= release.order for fix in own)
        lower = [self.days.get(fix.order, date.max) for fix in bug.fixed_in if fix.order < release.order]
        if lower and min(lower) <= self.openings[release.order.line]:
            return True
        is_between = any(fix.order > release.order for fix in bug.fixed_in)
        return None if lower and not is_between and bug.closed <= self.days[release.order] else False

    def next_line_day(self, release: Version) -> date:
        return min((day for line, day in self.openings.items() if line > release.order.line), default=date.max)

    def had(self, release: Version, bug: _Bug) -> bool:
        """Whether the bug is ours: it names our version or an older one, or was reported before the next line."""
        if bug.affects:
            return any(version.order <= release.order for version in bug.affects)
        return bug.created < self.next_line_day(release)

    def upgrades(self) -> Iterator[tuple[Version, Version, date]]:
        """The version in use, the newest, and the day on which the user looks."""
        for place, newest in enumerate(self.releases):
            outdone = min((day for order, day in self.days.items() if order > newest.order), default=date.max)
            as_of = min(self.days[newest.order] + _DAYS_ON_TOP, outdone - timedelta(1), self.last_day)
            if as_of >= self.days[newest.order]:
                earlier = [ours for ours in self.releases[:place] if self.days[ours.order] <= as_of]
                earlier.sort(key=lambda ours: self.days[ours.order])
                yield from ((ours, newest, as_of) for ours in earlier[-_VERSIONS_BACK:])

    def gap(self, ours: Version, newest: Version) -> str:
        if ours.order.line == newest.order.line:
            return PATCH
        return LATE_PATCH if self.next_line_day(ours) <= self.days[ours.order] else HIGHER_LINE


def listed(dataset: Dataset, ours: Version, as_of: date) -> set[str]:
    question = Question(dataset.name, (ours.name,), as_of=as_of)
    with patch("srgm_core.dependencies.product.fixes.MOST_LISTED", 10**6):
        checkup = checkup_with(question, dataset, None, ledger_of(dataset, Rules(), as_of))
    return {defect.key for defect in checkup.fixed_defects}


def score(dataset: Dataset, truth: StatedFixes) -> dict[str, Counter[str]]:
    """For each kind of gap, counts over all its upgrades."""
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    for ours, newest, as_of in truth.upgrades():
        shown, count = listed(dataset, ours, as_of), counts[truth.gap(ours, newest)]
        count.update(upgrades=1, shown=len(shown))
        for key, bug in truth.bugs.items():
            before, after = truth.holds(ours, bug), truth.holds(newest, bug)
            if before or after is False:
                count["wrong"] += key in shown
            elif before is False and after:
                count["right"] += key in shown
                if truth.had(ours, bug):
                    count["found" if key in shown else "missed"] += 1
    return counts


def _issues(folders: Sequence[Path], project: str, clones: Path, log: CommitLog) -> Dataset:
    """From its table. A Jira project that has none comes from its archive, without the Fix Versions."""
    for folder in folders:
        if (table := folder / f"{project}.csv").exists():
            return replace(read_files([File.open(table)], name=project), release_dates=release_dates(folder, project))
    if not (jira := WITNESSES[project].jira):
        raise SystemExit(f"None of the folders has {project}.csv.")
    export = json.dumps({"issues": archived_issues(clone_of(clones, jira[0]), jira[1])}).encode()
    dataset = with_fix_versions(read_files([File("issues.json", export)], name=project), {})
    return replace(dataset, release_dates={name: tag.day for name, tag in log.tags.items()}, unreleased=frozenset())


def ways_to_count(folders: Sequence[Path], project: str, clones: Path) -> tuple[StatedFixes, dict[str, Dataset]]:
    witness = WITNESSES[project]
    log, pulls = history_of(clones, witness.repository), descriptions(witness, clones)
    dataset = replace(_issues(folders, project, clones, log), address=log.repository)
    ways = {"Dates": dataset, "Traced": replace(dataset, traces=trace(log, dataset))}
    if pulls:
        merged = {"merged_at": "once", "html_url": f"{log.repository}/pull/"}
        links = pull_links_in([{"number": number, "body": text, **merged} for number, text in pulls.items()])
        ways["Traced, with pull requests"] = replace(dataset, traces=trace(log, replace(dataset, pull_links=links)))
    return StatedFixes(dataset, *named_releases(witness, clones, pulls)), ways


def _share(part: int, rest: int) -> str:
    return f"{part / (part + rest):.0%}" if part + rest else "-"


if __name__ == "__main__":
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("--clones", type=Path, required=True)
    parser.add_argument("--only", choices=WITNESSES, action="append")
    parser.add_argument("folders", type=Path, nargs="+")
    arguments = parser.parse_args()
    print(
        "| Project | Gap | Upgrades | Fixes | Counted by | Precision | Recall | Unconfirmed |",
        "|---" * 8 + "|",
        sep="\n",
    )
    for project in arguments.only or WITNESSES:
        truth, ways = ways_to_count(arguments.folders, project, arguments.clones)
        scores = {way: score(dataset, truth) for way, dataset in ways.items()}
        for gap in GAPS:
            for way, by_gap in scores.items():
                if (count := by_gap[gap])["upgrades"]:
                    judged = count["right"] + count["wrong"]
                    cells = [project, gap, count["upgrades"], count["found"] + count["missed"], way]
                    precision, recall = _share(count["right"], count["wrong"]), _share(count["found"], count["missed"])
                    cells += precision, recall, _share(count["shown"] - judged, judged)
                    print("|", " | ".join(map(str, cells)), "|")
