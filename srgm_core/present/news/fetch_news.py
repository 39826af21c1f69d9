"""What is said while a project is collected or refreshed, and afterwards."""

from collections.abc import Callable, Iterator, Sequence
from datetime import date

from srgm_core.basics.formatting import day, duration, listing, plural, quoted
from srgm_core.present.elements.banner import Answer
from srgm_core.present.news import scan_news
from srgm_core.present.results.assessment import Assessment
from srgm_core.present.sections import answer
from srgm_core.present.wording.verdict_reasons import headline
from srgm_core.trackers.remote.apis.registry import APIS
from srgm_core.trackers.remote.retrying import Notice, QuotaTooSmall, TryingAgain, Waiting
from srgm_core.workspace.collecting.collect import Collected
from srgm_core.workspace.collecting.session import Progress
from srgm_core.workspace.refreshing import Refresh, VerdictChange

WITH_OLDER_HISTORY = "With the older history:"
FREE_TO_LEAVE = "You need not wait: on leaving this page, you keep what has arrived."
GH_BY_COMMAND = "If gh is logged in here, --gh-token uses its token."
GH_IN_THE_APP = "If gh is logged in here, you can tick the box for its token."


def notice(event: Notice, gh_offer: str = "") -> str:
    """A wait, a retry or a small quota, in words. `gh_offer` is added where a token for GitHub would help."""
    match event:
        case TryingAgain(host, status):
            return f"{host} {f'failed with status {status}' if status else 'did not answer'}. Trying again."
        case Waiting(host, seconds):
            return f"{host} limits the rate of requests and asks for a wait of {duration(seconds)}. Waiting."
        case QuotaTooSmall(host, tracker, needed, remaining, token_help):
            return (
                f"A verdict needs about {plural(needed, 'more request')}, and {host} allows only {remaining:,} more in "
                f"this hour. What arrives is kept, and the collection can go on next hour. {token_help} "
                f"{gh_offer if token_help and APIS[tracker].takes_token_of_gh else ''}"
            ).strip()


def progress(state: Progress) -> str:
    if state.is_commits:
        arrived = f": {state.fetched:,}{f' of about {state.total:,}' if state.total else ''}" if state.fetched else ""
        return f"Reading the repository's commits{arrived}."
    fetched, reach = plural(state.fetched, "issue"), f", back to {day(state.back_to)}" if state.back_to else ""
    if state.is_old_open:
        return f"Adding the older issues that are still open: {fetched}."
    if state.is_older:
        return f"Adding older history: {fetched}{reach}."
    return f"Fetched {fetched}{f' of about {state.total:,}' if state.total else ''}{reach}."


def verdict(assessment: Assessment, shown: Callable[[Assessment], Answer] = answer.verdict) -> str:
    """The subject and its verdict on one line, and the reason on the next."""
    said = shown(assessment)
    return f"{assessment.evidence.title}: {said.headline}\n{said.reason}"


def first_verdict(assessment: Assessment, shown: Callable[[Assessment], Answer] = answer.verdict) -> str:
    """A verdict while older history is still to come."""
    return f"{verdict(assessment, shown)}\nThis is from the newest issues. Older history follows, and adds to it."


def fetched(collected: Collected) -> str:
    return f"Fetched {collected.name}: {plural(collected.added, 'new issue')}, {collected.updated:,} updated."


def on_older_history(collected: Collected) -> Iterator[str]:
    """How the command gets the rest of a shortened history. The verdict's cautions say from when it is whole."""
    if collected.trouble:
        yield older_stopped(collected.trouble)
    if collected.complete_from:
        yield "For older history, collect again, or add --whole-history to wait out the rate limits for all of it."


def shortened(complete_from: date) -> str:
    """How far back a history reaches."""
    return (
        f"The history is shortened: it has every issue since {day(complete_from)}. "
        "Older defects may be missing, so the component can fail, but cannot pass yet."
    )


def older_stopped(trouble: str) -> str:
    """Why a history stays shortened, where that is not the quota."""
    return f"The older history stopped. {trouble}"


def change(name: str, judged: VerdictChange) -> str:
    subject = (
        f"The scenario {quoted(judged.scenario, 120)} of {name}" if judged.scenario else judged.after.evidence.title
    )
    was = f"was “{headline(judged.before)}”, and " if judged.before else ""
    return f"{subject} {was}is now “{headline(judged.after)}”."


def changes(refreshes: Sequence[Refresh]) -> list[str]:
    """A sentence for each verdict, and each row of a product, that a refresh changed."""
    rows = [said for refresh in refreshes if refresh.product for said in scan_news.changes(refresh.product)]
    return [*_verdict_changes(refreshes), *rows]


def _verdict_changes(refreshes: Sequence[Refresh]) -> list[str]:
    return [change(refresh.name, judged) for refresh in refreshes for judged in refresh.verdicts if judged.changed]


def failures(refreshes: Sequence[Refresh]) -> list[str]:
    """A sentence for each component whose refresh failed, and one for all that wait for the same host's quota."""
    groups: dict[tuple[str | None, str], list[Refresh]] = {}
    for refresh in refreshes:
        if refresh.error:
            groups.setdefault((refresh.spent_site, "" if refresh.spent_site else refresh.name), []).append(refresh)
    return [_not_refreshed(group) for group in groups.values()]


def unread_repositories(refreshes: Sequence[Refresh]) -> list[str]:
    return [f"{refresh.name}: {refresh.history_error}" for refresh in refreshes if refresh.history_error]


def _not_refreshed(group: Sequence[Refresh]) -> str:
    names = listing([refresh.name for refresh in group])
    return f"{names} {'were' if len(group) > 1 else 'was'} not refreshed. {group[0].error}"


def refresh_summary(refreshes: Sequence[Refresh]) -> str:
    """What a refresh of several components did."""
    if not refreshes:
        return "The store is empty, so there is nothing to refresh. Collect a project by its address first."
    done = [refresh.collected for refresh in refreshes if refresh.collected]
    products = [scan_news.refreshed(refresh.product) for refresh in refreshes if refresh.product]
    sentences = [] if products else ["Refreshed 0 components."]
    if done:
        added = sum(collected.added for collected in done)
        updated = sum(collected.updated for collected in done)
        changed = _verdict_changes(refreshes)
        sentences = [f"Refreshed {plural(len(done), 'component')}: {plural(added, 'new issue')}, {updated:,} updated."]
        if any(refresh.verdicts for refresh in refreshes):
            sentences.append(f"{plural(len(changed), 'verdict')} changed." if changed else "No verdict changed.")
    sentences += products
    sentences += [refresh.versions_error for refresh in refreshes if refresh.versions_error][:1]
    if read := [refresh.name for refresh in refreshes if refresh.has_repository and not refresh.history_error]:
        sentences.append(f"The commits of {listing(read)} are up to date.")
    if files := [refresh.name for refresh in refreshes if refresh.is_file]:
        sentences.append(f"What came from a file cannot be refreshed: import a newer export for {listing(files)}.")
    return " ".join(sentences)
