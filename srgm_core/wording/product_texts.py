"""What is said of a product, of each dependency, and of the version in use."""

from collections.abc import Iterator, Sequence

from srgm_core.basics.formatting import day, listing, number, plural, quoted, with_range
from srgm_core.product.checkup import Checkup, Flag, Gap
from srgm_core.product.fixes import Fixes
from srgm_core.product.product import ListChange, Product, is_direct_at_run_time
from srgm_core.product.rows import Advice, Gate, Review, Row, RowChange, State, Totals
from srgm_core.product.standing import Standing
from srgm_core.wording.verdict_reasons import THIN_ADOPT, VERDICT_NAMES

ADVICE_NAMES: dict[Advice, str] = {"replace": "Replace", "upgrade": "Upgrade", "keep": "Keep", "unknown": "Unknown"}
STATE_NAMES: dict[State, str] = {
    "judged": "Judged",
    "too-small": "Too small to judge",
    "not-fetched": "Not fetched",
    "unresolved": "No tracker found",
    "unsupported": "Cannot be read",
    "private": "Private",
}
FLAG_NAMES: dict[Flag, str] = {
    "archived": "archived",
    "deprecated": "deprecated",
    "silent": "silent",
    "shared-tracker": "shared tracker",
}
INVENTED = "The product, its versions in use and its thresholds are invented. Its dependencies' records are real."
BY_TIME = (
    "Where bugs name no versions, “fixed since” is an estimate from their dates. "
    "It tends to run about a quarter too high."
)
ABOUT_THE_PROJECT = "“Remaining” is about what you would take today, and not about the version that you use."
SIZE_CAVEAT = "Counts follow a project's size and use, so a higher count does not mean a worse project."
SHARED = "Packages that share a tracker show that whole tracker's defects. The totals count each defect once."
ADVICE_RULE = (
    "Replace what is archived or deprecated, or fails your threshold. Upgrade where the newest version fixes defects "
    "of yours. Keep the rest of what could be judged."
)
FIXED_LISTS = "The worst and newest few of the most urgent upgrades. The workbook has longer lists for all of them."
WAIVER_RULE = "A waiver keeps a dependency from failing the gate, through its last day. It does not change the advice."
_NO_FIGURE = {
    "archived": "",
    "silent": "Its issues stopped abruptly, so no figure is given.",
    "history-too-short": "Its history is too short for a figure.",
    "mostly-rejected": "Most of its bug reports are rejected, so no figure is given.",
    "no-priorities": "Too few of its bugs are rated to tell the severe ones.",
    "bug-labels-stop": "It has stopped labelling its bugs, so no figure is given.",
}
# For one, and for several.
_GAPS: dict[State, tuple[str, str]] = {
    "too-small": ("is too small to judge", "are too small to judge"),
    "not-fetched": ("has not been fetched", "have not been fetched"),
    "unresolved": ("has no known tracker", "have no known tracker"),
    "unsupported": ("has a tracker that cannot be read", "have trackers that cannot be read"),
    "private": ("is private", "are private"),
}
_MONTH_DAYS, _YEAR_DAYS = 30.44, 365.25


def _of(count: int, singular: str, several: str) -> str:
    """A count with its verb. Empty for none."""
    return f"{count:,} {singular if count == 1 else several}" if count else ""


def _joined(clauses: Sequence[str]) -> str:
    *first, last = clauses
    return f"{', '.join(first)}, and {last}" if first else last


def dependencies(count: int, kind: str = "") -> str:
    return " ".join(filter(None, [f"{count:,}", kind, "dependency" if count == 1 else "dependencies"]))


def summary(review: Review) -> str:
    """The opening. Where under half could be judged, that comes first."""
    totals, product = review.wanted, review.product
    count, judged = len(totals.rows), totals.coverage["judged"]
    if not review.rows:
        return "The list names no dependency."
    if not count:
        return f"The list has {dependencies(len(review.rows))}, and none is a direct run-time one."
    kind = "" if product.everything else "direct" if product.tells_direct else "run-time" * (count < len(review.rows))
    subject, found = dependencies(count, kind), list(filter(None, _findings(totals)))
    gaps = list(filter(None, (_of(totals.coverage[state], *words) for state, words in _GAPS.items())))
    unknown = f"{listing(gaps)}." if gaps else ""
    known = f"From what is known, {_joined(found)}." if found else ""
    if count == 1 and not judged:
        only, why = " ".join(filter(None, ["The only", kind, "dependency"])), _GAPS[totals.rows[0].state][0]
        return f"{only} could not be judged: it {why}. {known}".strip()
    if 2 * judged < count:
        share = f"Only {judged:,}" if judged else "None"
        return f"{share} of {subject} could be judged: {unknown} {known}".strip()
    nothing = "none is known to need replacing or upgrading"
    return f"Of {subject}, {_joined(found) if found else nothing}. {unknown}".strip()


def _findings(totals: Totals) -> Iterator[str]:
    yield _of(totals.abandoned, "is no longer maintained", "are no longer maintained")
    yield _of(totals.failing, "fails your threshold", "fail your thresholds")
    yield _of(totals.silent, "has fallen silent", "have fallen silent")
    if upgrades := totals.advice["upgrade"]:
        yield f"upgrading {upgrades:,} would remove {defects(totals.by_upgrading, 'known defect')}"


def headline(review: Review) -> str:
    totals = review.wanted
    if count := sum(row.needs_attention for row in review.rows):
        return f"{dependencies(count)} {'needs' if count == 1 else 'need'} attention"
    if totals.rows and not (review.product.scanned_at or totals.trackers):
        return "Nothing fetched yet"
    if 2 * (totals.advice["unknown"]) > len(totals.rows) or not totals.rows:
        return "Too little is known"
    return "Nothing known needs attention"


def defects(fixes: Fixes, noun: str = "defect") -> str:
    hedge = "about " if fixes.by_time else "at least " if fixes.at_least else ""
    return f"{hedge}{plural(fixes.count, noun)}"


def fixed(fixes: Fixes | None) -> str | None:
    """For a cell: 12, about 12, or 12 or more."""
    if fixes is None:
        return None
    return f"{'about ' if fixes.by_time and fixes.count else ''}{fixes.count:,}{' or more' if fixes.at_least else ''}"


def behind(gap: Gap) -> str | None:
    """How far apart the two versions are in time."""
    days = gap.days
    if gap.behind == 0:
        return "up to date"
    if days is None:
        return plural(gap.behind, "version") if gap.behind else None
    if days < 2 * _MONTH_DAYS:
        return plural(days, "day")
    return plural(round(days / _MONTH_DAYS), "month") if days < 2 * _YEAR_DAYS else f"{days / _YEAR_DAYS:.1f} years"


def remaining(standing: Standing | None) -> str | None:
    figure = standing.remaining if standing else None
    if figure is None:
        return None
    return f"at least {figure.median:,}" if figure.at_least else with_range(figure.median, figure.low, figure.high)


def verdict(standing: Standing | None) -> str | None:
    if standing is None or standing.verdict is None:
        return None
    if standing.wait_weeks:
        return f"Wait {plural(standing.wait_weeks, 'week')}"
    return THIN_ADOPT if standing.thin else VERDICT_NAMES[standing.verdict]


def advice(row: Row) -> str:
    is_waived = row.waived and row.advice in ("replace", "upgrade")
    return ADVICE_NAMES[row.advice] + (" (waived)" if is_waived else "")


def use(row: Row) -> str:
    dependency = row.dependency
    return "development" if dependency.dev else {True: "direct", False: "indirect", None: "not told"}[dependency.direct]


def marks(row: Row) -> str:
    """A few words on whatever sets a row apart."""
    outcomes = {"adopt": "passes", "wait": "passes later", "choose-another": "fails"}
    said = [outcomes.get(row.verdict or ""), *(FLAG_NAMES[flag] for flag in row.flags)]
    if row.state != "judged":
        said.append("too small" if row.state == "too-small" else STATE_NAMES[row.state].lower())
    if not is_direct_at_run_time(row.dependency):
        said.append("dev" if row.dependency.dev else "indirect")
    return ", ".join(filter(None, said))


def reason(row: Row) -> str:
    """Why the row has its advice, and the facts where it has none."""
    sentences = [*_alarms(row), _on_upgrading(row), *_on_the_data(row), waiver(row)]
    return " ".join(filter(None, sentences))


def _alarms(row: Row) -> Iterator[str]:
    standing = row.checkup.standing
    if row.is_abandoned:
        yield f"It is {listing([flag for flag in row.flags if flag in ('archived', 'deprecated')])}."
    if standing and standing.threshold is not None and standing.verdict != "not-enough-data":
        yield _against_the_threshold(standing, standing.threshold)
    if standing and "silent" in row.flags and (since := standing.stopped_on or standing.last_issue):
        yield f"It has been silent since {day(since)}, with no fresh release or commit."
    if row.checkup.gap.withdrawn:
        yield f"Version {row.checkup.gap.in_use} was withdrawn."


def _against_the_threshold(standing: Standing, threshold: float) -> str:
    figure = standing.remaining
    amount = f"{'At least' if figure.at_least else 'About'} {figure.median:,} remain" if figure else "Some remain"
    outcome = "it passes" if standing.verdict == "adopt" else "it fails"
    if standing.wait_weeks:
        outcome = f"it should pass in {plural(standing.wait_weeks, 'week')}"
    elif standing.verdict != "adopt" and figure and figure.median <= threshold:
        outcome = "it fails, since there may well be more"
    return f"{amount}, and you accept {number(round(threshold, 1))}: {outcome}."


def _on_upgrading(row: Row) -> str:
    gap, fixes = row.checkup.gap, row.checkup.fixes
    if row.state not in ("judged", "too-small"):
        return ""
    if not row.dependency.versions:
        return "The list gives no exact version; a lock file or an SBOM does."
    if gap.behind == 0:
        return "No newer version is known."
    if gap.behind is None and gap.in_use and gap.newest:
        return f"Its data knows no version after {gap.newest}, so nothing can be said of {gap.in_use}."
    if fixes is None:
        return "What an upgrade would fix is not known, since a release or the fixes have no date."
    if not fixes.count:
        so_far = ", as far as the data reaches" if fixes.at_least else ""
        return f"{gap.newest} fixes no known defect of {gap.in_use}{so_far}."
    severe = f", {fixes.severe:,} severe" if fixes.severe else ""
    return f"{gap.newest} fixes {defects(fixes)} of {gap.in_use}{severe}."


def _on_the_data(row: Row) -> Iterator[str]:
    standing, tracker = row.checkup.standing, row.tracker
    if row.checkup.error:
        yield row.checkup.error
    elif standing and row.state == "too-small":
        yield _facts_of_a_small_one(standing, row.checkup.gap)
    elif standing and row.state == "judged":
        if standing.remaining is None and "silent" not in row.flags:
            yield _NO_FIGURE.get(next(iter(standing.unfit), ""), "Its data gives no figure for what remains.")
        elif standing.verdict == "not-enough-data":
            yield "Older defects may be missing, so it cannot pass until its older history is fetched."
    elif row.state == "private":
        yield "It is private, and is never looked up."
    elif row.state == "unsupported":
        yield f"Its bugs are at {tracker.url}, which cannot be read."
    elif row.state == "unresolved":
        yield "No tracker was found for it. Give its address."
    elif tracker.state == "unconfirmed":
        yield f"It names {tracker.url}. That host is not contacted until you confirm it."
    elif not row.trouble:
        yield (
            "Its collection is partial."
            if standing
            else "Not fetched yet."
            if row.wanted
            else f"Not fetched: {use(row)}."
        )
    if row.trouble:
        yield f"Its data was not brought up to date. {row.trouble}" if row.state != "not-fetched" else row.trouble


def _facts_of_a_small_one(standing: Standing, gap: Gap) -> str:
    unfixed = f", {standing.unfixed:,} unfixed" if standing.unfixed is not None else ""
    latest = {"issue": standing.last_issue, "release": gap.last_release, "activity": standing.last_activity}
    dated = [f"last {what} {day(when)}" for what, when in latest.items() if when]
    facts = "; ".join([f"{plural(standing.reports, 'bug report')} in all{unfixed}", *dated])
    return f"Too small to pass or fail: {facts}."


def waiver(row: Row) -> str:
    if row.waiver is None or row.advice == "keep":
        return ""
    why = row.waiver.reason.rstrip(".")
    if row.waived:
        return f"Waived until {day(row.waiver.until)}: {why}."
    return f"Its waiver expired on {day(row.waiver.until)} ({why})."


def using(checkup: Checkup) -> str:
    """For one component and the version that a team uses."""
    gap, fixes = checkup.gap, checkup.fixes
    if gap.behind == 0:
        return f"You use {gap.in_use}, and no newer version is known."
    distance = f"You use {gap.in_use}, which is {behind(gap)} behind {gap.newest}."
    if fixes is None:
        return f"{distance} What an upgrade would fix is not known, since a release or the fixes have no date."
    severe = f", {fixes.severe:,} of them severe" if fixes.severe else ""
    outcome = f"remove {defects(fixes, 'known defect')}{severe}" if fixes.count else "remove no known defect"
    estimated = " That is an estimate from the dates of reports and fixes." if fixes.by_time else ""
    cut = " The data does not cover the whole time, so there may be more." if fixes.at_least else ""
    return f"{distance} Upgrading would {outcome}.{estimated}{cut}"


def subtitle(review: Review) -> str:
    product = review.product
    seen = f"as of {day(review.as_of)}" if review.as_of else f"read on {day(product.read_at)}"
    return f"{dependencies(len(review.rows))} in {product.file_name}, {seen}"


def notes(review: Review) -> list[str]:
    """What the opening leaves out: the other dependencies, and the entries that could not be read."""
    others = [row for row in review.rows if not row.wanted]
    said = []
    if others:
        urgent = _of(sum(row.needs_attention for row in others), "needs", "need")
        fetched = f"; {urgent} attention" if urgent else ", and a scan does not fetch them unless you ask for all"
        said.append(f"{len(others):,} more {'is' if len(others) == 1 else 'are'} indirect or for development{fetched}.")
    if unreadable := review.product.listed.unreadable:
        said.append(_unreadable(len(unreadable)))
    if unused := review.product.unused_patterns:
        said.append(f"No dependency fits {listing(list(map(quoted, unused)))} in the policy. Check the spelling.")
    return [*said, INVENTED] if review.product.as_of else said


def _unreadable(count: int) -> str:
    return f"{_of(count, 'entry', 'entries')} of the list could not be read."


def cautions(review: Review) -> list[str]:
    checkups = [row.checkup for row in review.rows]
    applies = {
        BY_TIME: any(checkup.fixes and checkup.fixes.by_time for checkup in checkups),
        ABOUT_THE_PROJECT: any(checkup.standing for checkup in checkups),
        SIZE_CAVEAT: any(checkup.standing for checkup in checkups),
        SHARED: any(checkup.standing and "shared-tracker" in checkup.flags for checkup in checkups),
    }
    return [caution for caution, holds in applies.items() if holds]


def coverage(review: Review) -> str:
    totals = review.wanted
    return (
        f"{totals.coverage['judged']:,} of the {dependencies(len(totals.rows))} in the scan could be judged. "
        "Where too little is known, a dependency neither passes nor fails."
    )


def data_age(review: Review) -> str:
    """How far the trackers' data reaches, so that an offline scan does not pass for a fresh one."""
    days = [row.checkup.standing.as_of for row in review.rows if row.checkup.standing and row.checkup.standing.as_of]
    if not days or review.as_of:
        return ""
    ends = f"on {day(days[0])}" if min(days) == max(days) else f"between {day(min(days))} and {day(max(days))}"
    return f"The trackers' data ends {ends}."


def stray_ties(names: Sequence[str]) -> str:
    return f"The list does not have {listing(names)}, so nothing was tied there. Check the spelling."


def left_out(product: Product) -> str:
    kinds = [f"{kind} ({count:,})" for kind, count in product.listed.left_out.items()]
    return f"Entries that are no dependency were left out: {listing(kinds)}." if kinds else ""


def list_change(change: ListChange) -> str:
    counts = {"added": change.added, "removed": change.removed, "at another version": change.other_versions}
    parts = [f"{len(packages):,} {what}" for what, packages in counts.items() if packages]
    return (
        f"Since the list before: {listing(parts)}." if parts else "No package or version differs from the list before."
    )


def row_change(change: RowChange) -> str:
    before, after = change.before, change.after
    said = []
    if before.advice != after.advice:
        said.append(f"was “{ADVICE_NAMES[before.advice]}”, and is now “{ADVICE_NAMES[after.advice]}”")
    if before.verdict != after.verdict and (now := verdict(after.checkup.standing)):
        said.append(f"has the verdict “{now}”")
    said += [f"is now marked {FLAG_NAMES[flag]}" for flag in after.flags if flag not in before.flags]
    said += [f"is no longer marked {FLAG_NAMES[flag]}" for flag in before.flags if flag not in after.flags]
    if before.checkup.gap.newest != after.checkup.gap.newest and after.checkup.gap.newest:
        said.append(f"has a new version, {after.checkup.gap.newest}")
    if before.fixed_since != after.fixed_since and after.checkup.fixes:
        said.append(f"would lose {defects(after.checkup.fixes)} by an upgrade")
    return f"{after.name} {'; it '.join(said) or 'is less well known than it was'}."


def gate(found: Gate) -> str:
    """A pass never hides what was not checked."""
    wanted = "replaced" if found.level == "replace" else "replaced or upgraded"
    unchecked = _of(len(found.unchecked), "dependency", "dependencies")
    said = [f"The gate {'passes' if found.passed else 'fails'}."]
    if found.failing:
        said.append(f"To be {wanted}: {listing([row.name for row in found.failing])}.")
    said += [f"{row.name}: {waiver(row)}" for row in found.failing if row.waiver]
    if found.waived:
        said.append(f"Waived: {listing([row.name for row in found.waived])}.")
    if unchecked:
        said.append(f"{unchecked} could not be checked: {listing([row.name for row in found.unchecked], 5)}.")
        said.append(
            "The policy requires all to be fetched."
            if found.require_fetched
            else "That fails the gate only with require_fetched = true in the policy."
        )
    if found.unknown:
        said.append(f"Of {dependencies(found.unknown, 'further' if unchecked else '')}, too little is known to tell.")
    if found.unreadable:
        said.append(_unreadable(found.unreadable))
    return " ".join(said)


def deletion_question(name: str, serving: int) -> str:
    with_it = f", with the {plural(serving, 'component')} that only its scans needed" if serving else ""
    return f"Delete the product “{name}” and your choices for it{with_it}?"
