"""What the figure is made of."""

from srgm_core.basics.formatting import listing, percent, plural
from srgm_core.defects.counting.ledger import Ledger
from srgm_core.defects.series.known import Known
from srgm_core.reliability.assessment.appraisal import Appraisal

PROBABLE = "No label; reads like a bug"


def how_estimated(ledger: Ledger) -> str:
    if ledger.rules.unmarked == "count":
        return "all counted, as you asked"
    return "judged by their titles" if ledger.kinds.by_titles else "at the project's usual share of bugs"


def made_of(appraisal: Appraisal) -> str:
    """The known figure beside the open bugs that the tracker shows. Empty where the two are the same."""
    known, forecast = appraisal.evidence.series.known, appraisal.forecast
    if known is None or forecast is None or forecast.known is None or forecast.known == known.open:
        return ""
    groups = [plural(known.open, "open bug")] if known.open else []
    if known.left:
        groups.append(f"{known.left:,} closed without a fix")
    if probable := round(known.unmarked.total):
        groups.append(f"{probable:,} of the {plural(len(known.unmarked), 'unfixed issue')} with no kind")
    if unplaced := round(known.unplaced.total):
        groups.append(f"{unplaced:,} of the {plural(len(known.unplaced), 'unfixed bug')} with no part")
    if waiting := known.awaiting_release:
        groups.append(f"{'an estimated ' if known.closed_since_release else ''}{waiting:,} fixed but not released")
    return f"Known: {listing(groups)}."


def on_the_tracker(appraisal: Appraisal) -> str:
    """The sentence that opens the list of known defects."""
    series = appraisal.evidence.series
    if series.known is None:
        return ""
    known, limits = series.known, []
    if parts := appraisal.settings.rules.parts_named:
        limits.append(f" in {parts}")
    if series.known_within:
        limits.append(f" from the last {plural(series.known_within, 'week')}")
    said = f"The tracker has {plural(known.open, 'open bug')}{''.join(limits)}"
    said += f", and {known.left:,} closed with the defect still there." if known.left else "."
    if len(known.unplaced):
        said += f" Another {len(known.unplaced):,} name no part, and count in proportion."
    if known.awaiting_release:
        said += f" {_unreleased_basis(known, series.subject.take)}."
    return said


def _unreleased_basis(known: Known, take: str | None) -> str:
    estimated, traced = known.closed_since_release, known.awaiting_release - known.closed_since_release
    lacking = f"{take} lacks the {'fix' if traced == 1 else 'fixes'} of {plural(traced, 'closed bug')}"
    if not traced:
        return f"{take} probably lacks the fixes of about {plural(estimated, 'bug')}, closed since it came out"
    return f"{lacking}, and probably of about {estimated:,} closed since it came out" if estimated else lacking


def tracing(ledger: Ledger) -> str:
    """How far the releases that hold the fixes are known."""
    fixes, (traced, fixed) = ledger.snapshot.fixes, ledger.traced_of_fixed
    if not fixes.can_trace:
        return (
            "Closing dates stand in for the releases that hold the fixes. Give the repository on Collect to trace them."
        )
    return f"Traced to their fix: {traced:,} of {plural(fixed, 'fixed bug')}. For the rest, the closing date stands in."


def terms(appraisal: Appraisal) -> list[tuple[str, int, str]]:
    """The sum behind the figure: each term's name, its count and its basis."""
    series, forecast = appraisal.evidence.series, appraisal.forecast
    known, ledger = series.known, series.ledger
    if known is None or ledger is None or forecast is None or forecast.known is None:
        return []
    window = "Until its reports die out" if forecast.drains else f"In the next {series.subject.ahead} weeks"
    no_kind = f"{plural(len(known.unmarked), 'unfixed issue')} with no kind, {how_estimated(ledger)}"
    no_part = f"{percent(round(ledger.selection.share, 3))} of {plural(len(known.unplaced), 'unfixed bug')}"
    marks = "Taken for bugs, as none is marked" if ledger.kinds.all_taken_as_bugs else "Marked as bugs on the tracker"
    rejected, waiting = forecast.to_be_rejected, known.awaiting_release
    rows = [
        ("Open bugs", known.open, marks, True),
        ("Closed without a fix", known.left, "Won't fix, stale, not planned, closed in bulk, or reverted", known.left),
        ("Probable bugs", round(known.unmarked.total), no_kind, len(known.unmarked)),
        ("Bugs that name no part", round(known.unplaced.total), no_part, len(known.unplaced)),
        ("Fixed, but not released", waiting, _unreleased_basis(known, series.subject.take), waiting),
        ("Known, together", forecast.known, "", True),
        ("Yet to be reported", forecast.more + rejected, window, True),
        ("Known, but likely to be rejected", -rejected, "By this project's habits", rejected),
        ("More expected, on balance", forecast.more, "", rejected),
        ("Remaining", forecast.median, f"Likely {forecast.low:,} to {forecast.high:,}", True),
        ("Older, and not counted", known.left_out, f"Over {series.known_within} weeks old", known.left_out),
    ]
    return [(name, count, basis) for name, count, basis, shown in rows if shown]
