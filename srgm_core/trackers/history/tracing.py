"""Finds the commits that fix each issue, and so the releases that hold its fix."""

import re
from bisect import bisect_left, bisect_right
from collections import Counter, defaultdict
from collections.abc import Iterator
from datetime import date, timedelta
from typing import NamedTuple

import pyarrow as pa

from srgm_core.trackers.dataset import Dataset
from srgm_core.trackers.dates.date_forms import DAY, EPOCH
from srgm_core.trackers.history.ancestry import Ancestry
from srgm_core.trackers.history.changes import Changes
from srgm_core.trackers.history.commits import CommitLog
from srgm_core.trackers.history.signs import MENTION, PULL
from srgm_core.trackers.traces import Trace, Traces

# An export may give its times in any zone.
_ZONE_SLACK = 14 * 3600
# A forge closes an issue within this many seconds of the merge, and a person within about this many.
_AT_ONCE, _SOON = 20, 2 * DAY
_LONG_BEFORE = 7 * DAY
# So many closings, so many seconds around a commit, are somebody clearing the tracker.
_CROWD, _CROWD_SECONDS = 5, 600
_LAST_DAY = (date.max - EPOCH).days


class _Report(NamedTuple):
    key: str
    created: int
    closed: int | None


_Links = Iterator[tuple[_Report, int]]


def trace(log: CommitLog, dataset: Dataset) -> Traces:
    ancestry = Ancestry(log)
    changes = Changes(ancestry)
    reports = _reports(dataset)
    fixing: dict[_Report, set[int]] = defaultdict(set)
    for report, place in _stated(log, dataset, reports, ancestry, changes):
        if _landed(ancestry, place) >= report.created - _ZONE_SLACK:
            fixing[report].add(place)
    stated = set(fixing)
    for report, place in (*_mentioned(reports, ancestry, changes), *_closed_at_once(reports, ancestry)):
        if report not in stated and _landed(ancestry, place) >= report.created:
            fixing[report].add(place)
    fixes = {}
    for report, places in fixing.items():
        copies = {copy for place in places for copy in changes.with_copies(place)}
        copies = {copy for copy in copies if _landed(ancestry, copy) >= report.created - _ZONE_SLACK}
        copies = changes.without_own_reverts(copies)
        if found := _trace_of(copies - _outdone(report, copies, ancestry, changes), ancestry, changes):
            fixes[report.key] = found
    return Traces(log.repository, ancestry.tag_days, fixes, ancestry.off_trunk, ancestry.untraced)


def _outdone(report: _Report, places: set[int], ancestry: Ancestry, changes: Changes) -> set[int]:
    """The claims that did not close the issue, since much later another on the same branch did. And their copies."""
    if report.closed is None or len(places) == 1:
        return set()
    # A closing with no time of day may have been at the day's end.
    end = report.closed + (_AT_ONCE if report.closed % DAY else DAY)
    closing = [place for place in places if report.closed - _SOON <= _landed(ancestry, place) <= end]
    early = [place for place in places if _landed(ancestry, place) < report.closed - _LONG_BEFORE]
    kept, outdone = {copy for last in closing for copy in changes.with_copies(last)}, set[int]()
    for place in early:
        copies, reach = changes.with_copies(place), ancestry.reach
        # What alone was worth a backport is the fix, and the last commit only its test or its documentation.
        is_fix = all(map(ancestry.is_on_trunk, kept)) and not all(map(ancestry.is_on_trunk, copies))
        if not is_fix and copies.isdisjoint(kept) and any(not reach[last] & ~reach[place] for last in closing):
            outdone |= copies
    return outdone


def _trace_of(places: set[int], ancestry: Ancestry, changes: Changes) -> Trace | None:
    def day_of(place: int) -> date:
        return EPOCH + timedelta(min(max(_landed(ancestry, place) // DAY, 0), _LAST_DAY))

    holders, days, backports = 0, [], {}
    for place in sorted(places, reverse=True):
        if standing := changes.holders(place):
            holders |= standing
            days.append(day_of(place))
            if tag := ancestry.patched_tag(place, standing):
                backports[tag] = days[-1]
    on_trunk = bool(holders & ancestry.trunk_bit)
    undone = [] if on_trunk else list(filter(ancestry.is_on_trunk, places))
    reverts = [day_of(revert) for place in undone for revert in changes.reverts_on_trunk(place)]
    if not (holders or reverts):
        return None
    first, tags = min([*days, *map(day_of, undone)]), holders & (ancestry.trunk_bit - 1)
    return Trace(first, tags, on_trunk, tuple(sorted(backports.items())), max(reverts, default=None))


def _landed(ancestry: Ancestry, place: int) -> int:
    return ancestry.commits[ancestry.landing(place)].time


def _reports(dataset: Dataset) -> dict[str, _Report]:
    """By the sign that closes each: #12, owner/repo#12 or AMQ-12."""
    if dataset.issues is None:
        return {}
    keys = dataset.issues["key"].to_pylist()
    created, closed = (dataset.issues[field].cast(pa.int64()).to_pylist() for field in ("created", "resolved"))
    signs = [f"#{key}" if key.isdigit() else key.lower() if "#" in key else key.upper() for key in keys]
    return {
        sign: _Report(key, start or 0, end) for sign, key, start, end in zip(signs, keys, created, closed, strict=True)
    }


def _stated(
    log: CommitLog, dataset: Dataset, reports: dict[str, _Report], ancestry: Ancestry, changes: Changes
) -> _Links:
    """The commits whose message or pull request says that it closes an issue."""
    home, code = _repository_name(dataset.address), _repository_name(log.repository)
    by_repository: dict[str, list[tuple[_Report, int]]] = defaultdict(list)
    for sign, places in changes.bearers.items():
        repository, is_numbered, number = sign.partition("#")
        if not is_numbered or (repository and sign in reports):
            yield from ((reports[sign], place) for place in places if sign in reports)
        elif report := reports.get(f"#{number}") or (None if repository else reports.get(code + sign)):
            by_repository[repository] += [(report, place) for place in places]
    # With no address, a folder or the component is often called after the repository.
    guesses = () if home or code else (dataset.name.lower(), _last_name(log.repository))
    for repository, links in by_repository.items():
        # The issues' closings show a former name to be ours, and the numbers of a separate tracker not to be.
        agreeing = len({report for report, place in links if _closed_soon_after(report, ancestry, place)})
        named = len({report for report, _ in links})
        if repository in ("", code):
            is_ours = home in ("", code) or named < 20 or agreeing >= named / 10
        else:
            is_ours = repository == home or _last_name(repository) in guesses or agreeing >= max(2, named / 2)
        yield from links if is_ours else ()
    by_key = {report.key: report for report in reports.values()}
    for number, keys in dataset.pull_links.items():
        for report in filter(None, (by_key.get(key) or reports.get(f"#{key}") for key in keys)):
            yield from ((report, place) for place in changes.bearers.get(PULL + number.partition("#")[0], ()))


def _mentioned(reports: dict[str, _Report], ancestry: Ancestry, changes: Changes) -> _Links:
    """The commits that mention an issue, where it was then closed."""
    for sign, report in reports.items():
        for place in changes.bearers.get(MENTION + sign.removeprefix("#"), ()):
            if _closed_soon_after(report, ancestry, place):
                yield report, place


def _closed_at_once(reports: dict[str, _Report], ancestry: Ancestry) -> _Links:
    """The commits on the default branch that a closing follows within seconds."""
    closings = [(report.closed, report) for report in reports.values() if report.closed is not None]
    if 2 * sum(closed % 60 != 0 for closed, _ in closings) <= len(closings):
        return
    landed = sorted(
        (commit.time, place)
        for place, commit in enumerate(ancestry.commits)
        if ancestry.is_on_trunk(place) and commit.id not in ancestry.merged_by
    )
    times, followers, others = [time for time, _ in landed], [], []
    for closed, report in closings:
        last = bisect_right(times, closed) - 1
        if last >= 0 and closed - times[last] <= _AT_ONCE:
            followers.append((report, landed[last][1], closed))
        else:
            others.append(closed)
    others.sort()
    together = Counter(place for _, place, _ in followers)
    for report, place, closed in followers:
        around = bisect_right(others, closed + _CROWD_SECONDS) - bisect_left(others, closed - _CROWD_SECONDS)
        if together[place] + around < _CROWD:
            yield report, place


def _closed_soon_after(report: _Report, ancestry: Ancestry, place: int) -> bool:
    return report.closed is not None and -DAY <= report.closed - _landed(ancestry, place) <= _SOON


def _repository_name(address: str | None) -> str:
    """owner/repo, as a message would give it. A folder has none."""
    path = re.fullmatch(r"https?://[^/]+/(?:api/v3/)?(?:repos/)?(.+?)(?:\.git)?/?", address or "")
    return path[1].lower() if path else ""


def _last_name(path: str) -> str:
    return re.split(r"[/\\]", path.lower().removesuffix(".git").rstrip("/\\"))[-1]
