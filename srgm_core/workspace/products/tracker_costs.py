"""About how many requests each tracker will take, from what is cheap to know beforehand."""

import math
import sys
from collections import defaultdict
from collections.abc import Mapping, Sequence
from concurrent.futures import wait
from contextlib import suppress
from datetime import date, timedelta

from srgm_core.basics.errors import InputError, TrackerError
from srgm_core.dependencies.packages.project_sizes import open_issues
from srgm_core.store.catalog import Catalog, Component, now
from srgm_core.store.engine import store_left_free
from srgm_core.trackers.remote.apis.forges import FULL_PAGE
from srgm_core.trackers.remote.apis.github import GITHUB
from srgm_core.trackers.remote.apis.github_queries import ISSUES_IN_A_POINT
from srgm_core.trackers.remote.apis.github_sizes import issue_counts
from srgm_core.trackers.remote.apis.registry import APIS
from srgm_core.trackers.remote.http import Api, open_client
from srgm_core.trackers.remote.retrying import Patience
from srgm_core.workspace.collecting.background import in_background
from srgm_core.workspace.packages.looking_up import AT_ONCE, refusal_of_shared_app
from srgm_core.workspace.products.scan_watch import AnonymousHour
from srgm_core.workspace.products.wanted_trackers import ScanAccess, WantedTracker

_YEAR = timedelta(weeks=53)
# Medians of 46 projects on GitHub: a year's issues with its pull requests, and the same for each issue that is open.
_USUAL_YEAR, _YEAR_PER_OPEN = 300, 3
# What a list grows by where it has the pull requests too.
_WITH_PULLS = 2.5
# The project, its releases, and its old open issues or the rest of a small one's. A refresh takes as many.
_BESIDES_THE_PAGES = 3
USUAL_COST = _BESIDES_THE_PAGES + _USUAL_YEAR / FULL_PAGE
_ANONYMOUS_HOUR = 60
_SERVICE_SECONDS = 30


def costs_of(
    trackers: Sequence[WantedTracker], catalog: Catalog, access: ScanAccess, patience: Patience
) -> dict[WantedTracker, float]:
    new = [tracker for tracker in trackers if tracker.name not in catalog.components]
    with store_left_free():
        counted = _counted_by_github(new, access, patience)
        yearly = {tracker: count * FULL_PAGE // ISSUES_IN_A_POINT[False] for tracker, count in counted.items()}
        still_open = _counted_by_service([tracker for tracker in new if tracker not in yearly], access)
    # A project that closes its issues fast has few open, and is not small for that.
    yearly |= {tracker: max(count * _YEAR_PER_OPEN, _USUAL_YEAR // 2 + count) for tracker, count in still_open.items()}
    costs = {}
    for tracker in trackers:
        back_to = min(tracker.back_to, now().date() - _YEAR)
        if stored := catalog.components.get(tracker.name):
            has_pulls = tracker.address.tracker == GITHUB.id and not access.of(tracker).token
            pages = _pages_lacking(stored, back_to, _WITH_PULLS if has_pulls else 1)
        else:
            listed = yearly.get(tracker, _USUAL_YEAR) * ((now().date() - back_to) / _YEAR)
            pages = (listed + still_open.get(tracker, 0)) / FULL_PAGE
        costs[tracker] = _BESIDES_THE_PAGES + pages
    return costs


def hour_for(
    costs: Mapping[WantedTracker, float], access: ScanAccess, overruns: Mapping[str, float | None]
) -> AnonymousHour:
    """How many of GitHub's trackers the quotas will do for, with those visited, if the rest are taken in this order."""
    seen = [overrun for overrun in overruns.values() if overrun is not None]
    usual_overrun = sum(seen) / max(len(seen), 1)
    on_github = [tracker for tracker in costs if tracker.address.tracker == GITHUB.id]
    anonymous = [tracker for tracker in on_github if not access.of(tracker).token]
    spent, reached = defaultdict[int, float](float), len(seen)
    for tracker in anonymous or on_github:
        caller = access.of(tracker).caller_at(tracker.address)
        spent[id(caller)] += max(costs[tracker] + usual_overrun, 1)
        left = caller.quota.left
        if left is None:
            left = _ANONYMOUS_HOUR if anonymous else sys.maxsize
        elif caller.quota is caller.points:  # REST takes over
            left += round(caller.requests_left / _WITH_PULLS)
        reached += spent[id(caller)] <= left
    return AnonymousHour(len(anonymous or on_github) + len(overruns), reached, has_token=not anonymous)


def _pages_lacking(stored: Component, back_to: date, growth: float) -> float:
    if stored.complete_from is None or stored.complete_from <= back_to:
        return 0
    held = max(now().date() - stored.complete_from, timedelta(1))
    return min(
        stored.size * growth * ((stored.complete_from - back_to) / held) / FULL_PAGE, stored.older_pages or math.inf
    )


def _counted_by_github(
    trackers: Sequence[WantedTracker], access: ScanAccess, patience: Patience
) -> dict[WantedTracker, int]:
    """The issues that were touched in the last year."""
    by_caller, counts = defaultdict(list), dict[WantedTracker, int]()
    for tracker in trackers:
        if tracker.address.tracker == GITHUB.id and access.of(tracker).token:
            by_caller[tracker.address.api, access.of(tracker)].append(tracker)
    for (root, own), group in by_caller.items():
        with suppress(InputError, TrackerError), open_client() as client:  # each one's collection will say so
            own.require_allowed(group[0].address)
            api = Api(client, root, own.token, patience, own.quotas)
            found = issue_counts(api, [tracker.address.project for tracker in group], now() - _YEAR)
            counts |= {tracker: found[tracker.address.project] for tracker in group if tracker.address.project in found}
    return counts


def _counted_by_service(trackers: Sequence[WantedTracker], access: ScanAccess) -> dict[WantedTracker, int]:
    """Only projects that the service has named itself are asked about, so this discloses nothing."""
    named = [
        tracker
        for tracker in trackers
        if APIS[tracker.address.tracker].forge_host and not refusal_of_shared_app(access.given)
        if any(it.facts and it.choice.reason != "user" and not it.choice.from_list for it in tracker.resolutions)
    ]
    with open_client() as client:
        asked = in_background(lambda tracker: open_issues(client, tracker.address), named, AT_ONCE)
        answered = wait(asked.values(), _SERVICE_SECONDS).done
    counts = {tracker: answer.result() for tracker, answer in asked.items() if answer in answered}
    return {tracker: count for tracker, count in counts.items() if count is not None}
