"""The overview's sentences, and the help with a threshold."""

import math
from collections.abc import Sequence

from srgm_core.basics.formatting import day, listing, plural
from srgm_core.defects.series.lines import Lineage
from srgm_core.reliability.assessment.appraisal import Appraisal
from srgm_core.reliability.overview.care import PROMPT_DAYS, Care, care_beside
from srgm_core.reliability.overview.peers import Placing, peer_names, placing
from srgm_core.reliability.overview.precedents import LineComparison, Precedent, against_usual

# The measures that are shown. The backlog's growth is only in the JSON.
MEASURE_NAMES = {
    "years_of_fixing": "Years of fixing",
    "fixed_promptly": f"Fixed within {PROMPT_DAYS} days",
    "median_days_to_fix": "Median time to fix",
    "closed_unfixed": "Closed unfixed",
    "days_since_release": "Since the last release",
}
YEARS_OF_FIXING = (
    "Years of fixing is how long a project would need for the bugs that it has not fixed, at last year's pace. "
    "It lets you set a small project beside a large one. It gives no verdict, and does not foretell abandonment."
)
ONLY_SEVERE = "Blocker, critical, high and the like. Filter shows which words those are here."


def what_to_take(current: Appraisal) -> str:
    """The version that a team would install today."""
    subject, name, as_of = current.subject, current.evidence.dataset.name, current.evidence.series.as_of
    if current.evidence.ledger is None:
        return f"{name} is a series of counts, so it has no versions to choose from."
    on = f"On {day(as_of)}" if as_of else "Today"
    if subject.basis == "line" and subject.line:
        return f"{on}, a team would take {subject.take}, with the {subject.line.name} patches that follow."
    if subject.take:
        return f"{on}, a team would take {subject.take}, with every update that follows."
    return f"{name} shows no releases, so it is judged as it stands, with every update taken."


def lines(lineage: Lineage | None) -> str:
    """Which lines still get patches."""
    if lineage is None or lineage.current is None:
        return "No release is known. Give the release dates on Collect, to see the lines and the version to take."
    if len(lineage.released) == 1:
        return f"{lineage.current.name} is the only line."
    older = [line.name for line in reversed(lineage.released[:-1]) if lineage.is_maintained(line)]
    said = f"{lineage.current.name} is the newest of {plural(len(lineage.released), 'line')}."
    if older:
        return f"{said} {listing(older)} also still {'gets' if len(older) == 1 else 'get'} patches."
    return f"{said} No older line still gets patches."


def standing(found: LineComparison | None) -> str:
    """Whether the current line is doing better than earlier ones did."""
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
    if key == "years_of_fixing":
        return "under 0.1 years" if 0 < value < 0.05 else f"{value:,.1f} years"
    if key in ("fixed_promptly", "closed_unfixed"):
        return f"{value:.0%}"
    return plural(value, "day") if math.isfinite(value) else "over half are unfixed"


def place(placing: Placing) -> str | None:
    """Such as "better than 12 of 19"."""
    return None if placing.better_than is None else f"better than {placing.better_than} of {placing.peers}"


def care(found: Care, name: str) -> str:
    """The most telling measure of care, with the project's place among its peers."""
    placed = placing(found, name, "fixed_promptly")
    if found.fixed_only:
        return "The source holds only fixed bugs, so it cannot show how the project looks after the rest."
    if placed.value is None:
        return "There are too few dated bug reports to say how the project looks after them."
    return (
        f"It fixes {placed.value:.0%} of its bugs within {PROMPT_DAYS} days, which is {place(placed)} bundled projects."
    )


def years_of_fixing(current: Appraisal) -> str:
    """What the figure is made of, or why there is none."""
    found, dataset = care_beside(current), current.evidence.dataset
    if found is None or found.fixed_only:
        return ""
    if found.known is None:
        if dataset.complete_from:
            return "Its years of fixing need the older history. Fetch it on Collect."
        return "Its years of fixing need all of its issues, open ones too, and the dates of its fixes."
    unfixed = f"{plural(found.known, 'bug')} open or closed without a fix"
    if not found.fixed_in_year:
        return f"It has {unfixed}, and fixed none in the last year."
    years = measure("years_of_fixing", found.years_of_fixing)
    return f"It has {unfixed}, and fixed {found.fixed_in_year:,} in the last year: that is {years} of fixing."


def care_notes(current: Appraisal) -> list[str]:
    """What the measures cover, and who the peers are."""
    found = care_beside(current)
    if found is None:
        return []
    names = peer_names(current.evidence.dataset.name)
    return [
        f"{YEARS_OF_FIXING} It counts the whole tracker's marked bugs, of any version and age.",
        f"The other measures are from the {plural(found.reports, 'bug report')} of the last "
        f"{plural(found.weeks, 'week')}. The time to fix allows for bugs that are still open. Closed unfixed means "
        "rejected, or left with the defect still there.",
        f"The {len(names)} bundled projects, each a year before its data ends: {listing(names, most=len(names))}.",
    ]


def precedents(found: Sequence[Precedent], assessment: Appraisal) -> str:
    """What this project had remaining before."""
    if not found:
        return ""
    if assessment.subject.basis == "rolling":
        each = [f"{past.remaining:,} ({past.day:%b %Y})" for past in found]
        return f"On earlier days, this project turned out to have {listing(each)} remaining."
    each = [f"{past.remaining:,} ({past.name})" for past in found]
    return f"At this age, its earlier lines turned out to have {listing(each)} remaining."


def trend(assessment: Appraisal) -> str:
    """Whether the project is doing better or worse than usual."""
    found = against_usual(assessment.evidence)
    if found is None:
        return "It has too little history to say what is usual." if assessment.evidence.ledger else ""
    how = {"better": "better than usual", "worse": "worse than usual", "alike": "about as usual"}[found[0]]
    if assessment.subject.basis == "rolling":
        return f"That is {how}: on earlier days about {found[1]:,} remained."
    return f"By the reports so far, this line is doing {how} for its age."
