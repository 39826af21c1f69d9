"""The overview's sentences, and the help with a threshold."""

import math

from srgm_core.assessment.appraisal import Appraisal
from srgm_core.basics.formatting import day, listing, number, plural
from srgm_core.decision.policy import Policy
from srgm_core.profile.care import PROMPT_DAYS, Care
from srgm_core.profile.glance import Glance
from srgm_core.profile.peers import Placing, placings
from srgm_core.profile.thresholds import ThresholdHelp

MEASURE_NAMES = {
    "fixed_promptly": f"Fixed within {PROMPT_DAYS} days",
    "median_days_to_fix": "Median time to fix",
    "backlog_growth": "Backlog, last year",
    "closed_unfixed": "Closed unfixed",
    "days_since_release": "Since the last release",
}
ONLY_SEVERE = "Blocker, critical, high and the like. Filter shows which words those are here."
DEFAULT_THRESHOLD = f"A threshold of {number(Policy().threshold)} is only a default."


def what_to_take(overview: Glance) -> str:
    """The version that a team would install today."""
    current = overview.current
    subject, name, as_of = current.subject, current.evidence.dataset.name, current.evidence.series.as_of
    if current.evidence.ledger is None:
        return f"{name} is a series of counts, so it has no versions to choose from."
    on = f"On {day(as_of)}" if as_of else "Today"
    if subject.basis == "line" and subject.line:
        return f"{on}, a team would take {subject.take}, with the {subject.line.name} patches that follow."
    if subject.take:
        return f"{on}, a team would take {subject.take}, with every update that follows."
    return f"{name} shows no releases, so it is judged as it stands, with every update taken."


def lines(overview: Glance) -> str:
    """Which lines still get patches."""
    lineage = overview.lineage
    if lineage is None or lineage.current is None:
        return "No release is known. Give the release dates on Collect, to see the lines and the version to take."
    older = [line.name for line in reversed(lineage.released[:-1]) if lineage.is_maintained(line)]
    said = f"{lineage.current.name} is the newest of {plural(len(lineage.released), 'line')}."
    if len(lineage.released) == 1:
        return f"{lineage.current.name} is the only line."
    if older:
        return f"{said} {listing(older)} also still {'gets' if len(older) == 1 else 'get'} patches."
    return f"{said} No older line still gets patches."


def standing(overview: Glance) -> str:
    """Whether the current line is doing better than earlier ones did."""
    found = overview.standing
    if found is None:
        return "No earlier line was followed for as long as this one, so there is none to set it against."
    how = {"better": "better than", "worse": "worse than", "alike": "about as well as"}[found.verdict]
    days = found.current.watched
    age = plural(days // 7, "week") if days >= 14 else plural(days, "day")
    others = (
        f"{found.usual:,} for {found.earlier[0].line.name}"
        if len(found.earlier) == 1
        else f"a median of {found.usual:,} for {listing([history.line.name for history in found.earlier])}"
    )
    return (
        f"{found.current.line.name} is doing {how} earlier lines at the same age: "
        f"{plural(found.defects, 'defect')} in its first {age}, against {others}."
    )


def measure(key: str, value: float | None) -> str | None:
    """A measure of care, with its unit."""
    if value is None:
        return None
    if key == "backlog_growth":
        per_hundred = round(100 * value)
        change = f"{'grew' if value > 0 else 'shrank'} by {abs(per_hundred):,} per 100 new bugs"
        return change if per_hundred else "steady"
    if key in ("fixed_promptly", "closed_unfixed"):
        return f"{value:.0%}"
    return plural(value, "day") if math.isfinite(value) else "over half are unfixed"


def place(placing: Placing) -> str | None:
    """Such as "better than 12 of 19"."""
    return None if placing.better_than is None else f"better than {placing.better_than} of {placing.peers}"


def care(found: Care, name: str) -> str:
    """The most telling measure of care, with the project's place among its peers."""
    placed = placings(found, name)["fixed_promptly"]
    if found.fixed_only:
        return "The source holds only fixed bugs, so it cannot show how the project looks after the rest."
    if placed.value is None:
        return "There are too few dated bug reports to say how the project looks after them."
    return (
        f"It fixes {placed.value:.0%} of its bugs within {PROMPT_DAYS} days, which is {place(placed)} bundled projects."
    )


def care_notes(overview: Glance) -> list[str]:
    """What the measures cover, and who the peers are."""
    found = overview.care
    if found is None:
        return []
    names = overview.peer_names
    notes = [
        f"From the {plural(found.reports, 'bug report')} of the last {plural(found.weeks, 'week')}. The time to fix "
        "allows for bugs that are still open. Closed unfixed means rejected, or left with the defect still there.",
        f"The {len(names)} bundled projects, each a year before its data ends: {listing(names, most=len(names))}.",
    ]
    if overview.current.evidence.dataset.complete_from:
        notes.append("The backlog's growth needs the older history. Fetch it on Collect.")
    return notes


def own_precedents(usual: ThresholdHelp, assessment: Appraisal) -> str:
    """What this project had remaining before."""
    if not usual.precedents:
        return ""
    if assessment.subject.basis == "rolling":
        each = [f"{past.remaining:,} ({past.day:%b %Y})" for past in usual.precedents]
        return f"On earlier days, this project turned out to have {listing(each)} remaining."
    each = [f"{past.remaining:,} ({past.name})" for past in usual.precedents]
    return f"At this age, its earlier lines turned out to have {listing(each)} remaining."


def peer_precedents(usual: ThresholdHelp) -> str:
    """What projects with as many reports had remaining."""
    if usual.peers is None:
        return ""
    names = usual.peers.projects
    low = " Some lack their unfixed bugs, so that is on the low side." if usual.peers.understated else ""
    return (
        f"{len(names)} other projects with about {plural(usual.reports_a_year, 'bug report')} a year had a median of "
        f"{usual.peers.remaining:,} remaining: {listing(names, most=6)}.{low}"
    )


def known_defects(assessment: Appraisal) -> str:
    """How the list of unfixed reports relates to the known figure, and what lies outside it."""
    series, forecast = assessment.evidence.series, assessment.forecast
    if series.known is None:
        return ""
    count, window = len(series.known), ""
    if series.older_backlog is not None:
        window = f" from the last {series.subject.ahead} weeks"
    verb = "is" if count == 1 else "are"
    said = f"{plural(count, 'bug report')}{window} {verb} open, or closed with the defect still there."
    if forecast and forecast.known is not None and forecast.known < count:
        rejected = count - forecast.known
        said += f" Going by this project's habits, {rejected:,} will be rejected, which leaves {forecast.known:,}."
    return f"{said} {older_backlog(assessment)}".strip()


def older_backlog(assessment: Appraisal) -> str:
    """For rolling use, what its window leaves out."""
    older = assessment.evidence.series.older_backlog
    return f"An older backlog of {plural(older, 'unfixed bug')} is not counted." if older else ""
