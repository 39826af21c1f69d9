"""srgm collect and srgm refresh."""

import shlex
import sys
import time
from argparse import Namespace
from collections.abc import Callable
from typing import Any

from srgm_core.basics.errors import InputError, TrackerError
from srgm_core.basics.formatting import listing
from srgm_core.cli.output import bullets, show, show_json, tell
from srgm_core.dependencies.packages import package_texts
from srgm_core.dependencies.packages.naming import written
from srgm_core.present.news import fetch_news, store_texts
from srgm_core.present.results.assessment import Assessment
from srgm_core.present.results.scan import row_change_document
from srgm_core.present.tables import store_tables
from srgm_core.store.store_file import Store
from srgm_core.trackers.remote.retrying import Notice, Patience
from srgm_core.workspace.collecting.access import Access
from srgm_core.workspace.collecting.collect import Reach, Request
from srgm_core.workspace.collecting.repositories import read_repository
from srgm_core.workspace.collecting.session import Progress, Watch
from srgm_core.workspace.packages.package_sources import (
    Answers,
    NoTrackerError,
    PackageRequest,
    collect_source,
    needs_fetching,
    planned,
)
from srgm_core.workspace.packages.resolving import Resolution
from srgm_core.workspace.refreshing import Refresh, current_appraisal, refresh

_TELL_EVERY_SECONDS = 2


def collect_address(arguments: Namespace) -> None:
    store = Store(arguments.store)
    reach = Reach.ALL if arguments.whole_history else Reach.NONE if arguments.recent else Reach.WHILE_QUOTA_LASTS
    request = Request(
        arguments.address, arguments.name, arguments.tracker, arguments.full, reach, accept_gaps=arguments.accept_gaps
    )
    request = _planned_aloud(store, request, arguments, patience_of(arguments))
    if not needs_fetching(request):
        return show(fetch_news.verdict(_current_assessment(store, request.target)))
    early: list[str] = []

    def ready(name: str) -> None:
        first = _current_assessment(store, name)
        early.append(fetch_news.verdict(first))
        show(fetch_news.first_verdict(first))
        sys.stdout.flush()

    access = Access(ask_gh=arguments.gh_token)
    collected = collect_source(store, request, access, patience_of(arguments), telling_watch(ready))
    assessment = _current_assessment(store, collected.name)
    verdict = fetch_news.verdict(assessment)
    if early:
        verdict = "" if verdict in early else f"{fetch_news.WITH_OLDER_HISTORY}\n{verdict}"
    unread = filter(None, [collected.history_trouble])
    show(
        store_texts.holdings(collected),
        verdict,
        bullets("Bear in mind", assessment.cautions),
        bullets("Notes", [*fetch_news.on_older_history(collected), *collected.notes, *unread]),
    )
    return None


def _current_assessment(store: Store, name: str) -> Assessment:
    return Assessment.in_words(current_appraisal(store, name))


def refresh_components(arguments: Namespace) -> None:
    """A scheduler gets status 2 if a tracker failed, after the others have been refreshed."""
    store, access, done = Store(arguments.store), Access(ask_gh=arguments.gh_token), []
    for outcome in refresh(store, arguments.names, access, patience_of(arguments), lambda _: telling_watch()):
        done.append(outcome)
        if arguments.json:
            show_json(_as_json(outcome))
    if not arguments.json:
        changes = bullets("Changed", fetch_news.changes(done))
        notes = bullets("Notes", fetch_news.unread_repositories(done))
        show(fetch_news.refresh_summary(done), changes, store_tables.refreshed(done), notes)
    if failed := [outcome.name for outcome in done if outcome.error]:
        for failure in fetch_news.failures(done):
            tell(failure)
        raise TrackerError(f"{listing(failed)} could not be refreshed. Mend the cause, and refresh again.")


def _as_json(outcome: Refresh) -> dict[str, Any]:
    collected, rows = outcome.collected, outcome.product.changes if outcome.product else ()
    return {
        "name": outcome.name,
        "outcome": "failed" if outcome.error else "file" if outcome.is_file else "refreshed",
        "error": outcome.error,
        "versions_error": outcome.versions_error,
        "history_error": outcome.history_error,
        "issues": collected and collected.size,
        "added": collected and collected.added,
        "updated": collected and collected.updated,
        "changed": bool(rows) or any(verdict.changed for verdict in outcome.verdicts),
        "dependencies": outcome.product and list(map(row_change_document, rows)),
        "verdicts": [
            {
                "scenario": verdict.scenario,
                "title": verdict.after.evidence.title,
                "before": verdict.before.verdict if verdict.before else None,
                "after": verdict.after.verdict,
                "changed": verdict.changed,
                "reason": Assessment.in_words(verdict.after).reason,
            }
            for verdict in outcome.verdicts
        ],
    }


def fetch_repository(arguments: Namespace, store: Store) -> None:
    """For srgm releases."""
    patience = Patience(announce=lambda event: tell(fetch_news.notice(event)))
    access = Access(ask_gh=arguments.gh_token)
    read_repository(store, arguments.name, arguments.repository, access, patience, telling_watch())


def patience_of(arguments: Namespace) -> Patience:
    def announce(event: Notice) -> None:
        tell(fetch_news.notice(event, fetch_news.GH_BY_COMMAND if Access().can_ask_gh else ""))

    return Patience(arguments.patience, announce)


def telling_watch(ready: Callable[[str], None] = lambda _: None) -> Watch:
    told_at = time.monotonic()

    def progress(state: Progress) -> None:
        nonlocal told_at
        if time.monotonic() - told_at > _TELL_EVERY_SECONDS:
            told_at = time.monotonic()
            tell(fetch_news.progress(state))

    return Watch(progress, ready)


def _planned_aloud(store: Store, request: Request, arguments: Namespace, patience: Patience) -> Request:
    """Say which tracker a package has, or which command would give it one."""
    try:
        request = planned(store, request, Access(), patience, Answers(arguments.map, arguments.confirm_host))
    except NoTrackerError as error:
        raise InputError(f"{error}\n{_cures(error.resolution)}") from None
    if isinstance(request, PackageRequest):
        found = request.resolution
        about = (
            [f"{package_texts.newest(found.facts)} {package_texts.CREDIT}"] if found.facts and found.facts.known else []
        )
        correction = f"If that is the wrong tracker: {_command(found)} --map ADDRESS"
        show("\n".join([*request.told, *about, correction]))
    return request


def _command(resolution: Resolution) -> str:
    return f"srgm collect {shlex.quote(written(resolution.package))}"


def _cures(resolution: Resolution) -> str:
    command, choice, cures = _command(resolution), resolution.choice, []
    if choice.state == "unconfirmed":
        cures.append(f"To confirm it: {command} --confirm-host {shlex.quote(choice.host)}")
    if choice.alternative:
        cures.append(f"To read its repository's issues instead: {command} --map {shlex.quote(choice.alternative)}")
    cures.append(f"To give a tracker, or a component that you have imported: {command} --map ADDRESS")
    return "\n".join(cures)
