"""What is said of one dependency, and of the version in use."""

import shlex
from collections.abc import Iterator

from srgm_core.basics.formatting import day, listing, number, plural, with_range
from srgm_core.basics.resources import EXAMPLE_PREFIX
from srgm_core.defects.checks.findings import WordInTitle
from srgm_core.dependencies.product.checkup import MONTH_DAYS, Checkup, Flag, Gap
from srgm_core.dependencies.product.fixes import Doubt, Fixes
from srgm_core.dependencies.product.product import is_direct_at_run_time
from srgm_core.dependencies.product.rows import Advice, Row, State
from srgm_core.dependencies.product.standing import Standing
from srgm_core.present.wording.finding_texts import CANNOT_PASS
from srgm_core.present.wording.overview_texts import measure, place
from srgm_core.present.wording.verdict_reasons import NEXT_RELEASE, THIN_ADOPT, VERDICT_NAMES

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
    "issues-off": "issues turned off",
    "doubtful-tracker": "tracker in doubt",
}
_NO_FIGURE = {
    "archived": "",
    "silent": "Its issues stopped abruptly, so no figure is given.",
    "history-too-short": "Its history is too short for a figure.",
    "mostly-rejected": "Most of its bug reports are rejected, so no figure is given.",
    "no-priorities": "Too few of its bugs are rated to tell the severe ones.",
    "bug-labels-stop": "It has stopped labelling its bugs, so no figure is given.",
}
_NO_DATES = "What an upgrade would fix is not known, since a release or the fixes have no date."
_DOUBTS: dict[Doubt, str] = {
    "undated-version": "A version in use has no date, so what it lacks is not known.",
    "data-ends": "The tracker's data ends before {newest} came out. Fetch it again, or import a newer file.",
    "history-ends": "The repository's history ends before {newest} came out. Read it again with {command}.",
    "few-traced": "Under half of its closed bugs can be traced to a fix. See its release notes, or name the repository "
    "that holds its code with {command}.",
    "older-line": "A higher line was out or under way by {in_use}, so the dates miss some of its fixes. {cure}",
    "word-in-title": "A word in the title finds only about half of a part's defects. Pick a label or a component.",
    "shortened": "Only its newest issues were fetched. Fetch the older history on Collect.",
}
_YEAR_DAYS = 365.25


def _at_least(fixes: Fixes, counted: str) -> str:
    return f"at least {counted}" if fixes.at_least else counted


def counted(fixes: Fixes) -> str:
    """Only a traced count is called one of fixes."""
    if fixes.is_traced:
        return f"{_at_least(fixes, plural(fixes.count, 'defect'))} fixed"
    return f"{_at_least(fixes, plural(fixes.count, 'bug report'))} closed since"


def fixed(fixes: Fixes | None) -> str | None:
    """For a cell: the traced fixes."""
    if fixes is None or not fixes.is_traced:
        return None
    return f"{fixes.count:,} or more" if fixes.at_least else f"{fixes.count:,}"


def merely_closed(fixes: Fixes | None) -> int | None:
    """For a cell: the reports that were closed since, and have no traced fix."""
    return None if fixes is None else fixes.closed if fixes.is_traced else fixes.count


def behind(gap: Gap) -> str | None:
    """How far apart the two versions are in time."""
    days = gap.days
    if gap.behind == 0:
        return "up to date"
    if not days:  # a patch may be younger than the higher line
        return plural(gap.behind, "version") if gap.behind else None
    if days < 2 * MONTH_DAYS:
        return plural(days, "day")
    return plural(round(days / MONTH_DAYS), "month") if days < 2 * _YEAR_DAYS else f"{days / _YEAR_DAYS:.1f} years"


def remaining(standing: Standing | None) -> str | None:
    figure = standing.remaining if standing else None
    if figure is None:
        return None
    return f"at least {figure.median:,}" if figure.at_least else with_range(figure.median, figure.low, figure.high)


def years_of_fixing(standing: Standing | None) -> str | None:
    """With its place among the bundled projects."""
    if not (standing and standing.years_of_fixing):
        return None
    return f"{measure('years_of_fixing', standing.years)} of fixing, {place(standing.years_of_fixing)}"


def verdict(standing: Standing | None) -> str | None:
    if standing is None or standing.verdict is None:
        return None
    if standing.awaits_release:
        return NEXT_RELEASE
    if standing.wait_weeks:
        return f"Wait {plural(standing.wait_weeks, 'week')}"
    return THIN_ADOPT if standing.thin else VERDICT_NAMES[standing.verdict]


def advice(row: Row) -> str:
    is_waived = row.waived and row.advice in ("replace", "upgrade")
    return ADVICE_NAMES[row.advice] + (" (waived)" if is_waived else "")


def use(row: Row) -> str:
    dependency = row.dependency
    return "development" if dependency.dev else {True: "direct", False: "indirect", None: "not told"}[dependency.direct]


def patch(row: Row) -> str:
    return f"patch {row.checkup.gap.patch}" if row.has_patch and row.advice == "upgrade" else ""


def trouble_mark(row: Row) -> str:
    if row.checkup.is_misfit:
        return "policy does not fit"
    if row.trouble:
        return "not fetched" if row.state == "not-fetched" else "not refreshed"
    return "history missing" if row.history_trouble else ""


def marks(row: Row) -> str:
    """A few words on whatever sets a row apart."""
    outcomes = {"adopt": "passes", "wait": "passes later", "choose-another": "fails"}
    if row.checkup.standing and row.checkup.standing.awaits_release:
        outcomes["wait"] = NEXT_RELEASE.lower()
    said = [patch(row), outcomes.get(row.verdict or ""), *(FLAG_NAMES[flag] for flag in row.flags)]
    if trouble := trouble_mark(row):
        said.append(trouble)
    elif row.state != "judged" and row.checkup.issues != "off":
        said.append("too small" if row.state == "too-small" else STATE_NAMES[row.state].lower())
    if not is_direct_at_run_time(row.dependency):
        said.append("dev" if row.dependency.dev else "indirect")
    return ", ".join(filter(None, said))


def reason(row: Row) -> str:
    """Why the row has its advice, and the facts where it has none."""
    sentences = [*_alarms(row), _on_upgrading(row), *_on_the_data(row), *_on_the_tracker(row), waiver(row)]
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
        when = "with its next release, which usually comes within" if standing.awaits_release else "in"
        outcome = f"it should pass {when} {plural(standing.wait_weeks, 'week')}"
    elif standing.verdict != "adopt" and figure and figure.median <= threshold:
        outcome = "it fails, since there may well be more"
    return f"{amount}, and you accept {number(round(threshold, 1))}: {outcome}."


def _on_upgrading(row: Row) -> str:
    gap = row.checkup.gap
    if row.checkup.standing is None or row.state == "not-fetched":
        return ""
    if not row.dependency.versions:
        return "The list gives no exact version; a lock file or an SBOM does."
    if gap.behind == 0:
        return "No newer version is known."
    if gap.behind is None and gap.in_use and gap.newest:
        return f"Its data knows no version after {gap.newest}, so nothing can be said of {gap.in_use}."
    return _what_it_brings(row.checkup, row.component, with_doubt=row.advice == "unknown" and not row.history_trouble)


def _what_it_brings(checkup: Checkup, component: str | None, with_doubt: bool) -> str:
    gap, fixes = checkup.gap, checkup.fixes
    if fixes is None:
        return _NO_DATES
    severe = f", {fixes.severe:,} of them severe" if fixes.severe else ""
    if not fixes.is_traced:
        reports = counted(fixes) if fixes.count else "no bug report closed since"
        said = [f"Its tracker shows {reports} {gap.in_use}, up to {gap.newest}{severe}."]
    elif fixes.count:
        said = [f"Upgrading to {gap.newest} fixes at least {plural(fixes.count, 'defect')} of {gap.in_use}{severe}."]
    else:
        said = [f"No fix for {gap.in_use} is traced to {gap.newest}."]
    if fixes.closed:
        reports = plural(fixes.closed, "other bug report" if fixes.count else "bug report")
        said.append(f"In that time, {reports} {'was' if fixes.closed == 1 else 'were'} closed with no traced fix.")
    said.append(_on_the_patch(gap, fixes))
    is_made_up_for = fixes.doubt == "older-line" and fixes.is_traced and fixes.count
    if fixes.doubt and with_doubt and not is_made_up_for:
        command = tracing_command(component)
        cure = "See its release notes." if fixes.is_traced else f"Trace its fixes with {command}."
        said.append(_DOUBTS[fixes.doubt].format(newest=gap.newest, in_use=gap.in_use, command=command, cure=cure))
    return " ".join(filter(None, said))


def _on_the_patch(gap: Gap, fixes: Fixes) -> str:
    if gap.patch is None or gap.patch == gap.newest:
        return "The upgrade is only a patch." if gap.patch and fixes.count else ""
    patch = f"The newest patch of your own line, {gap.patch},"
    if not fixes.by_patch:
        return f"Your own line has a newer patch, {gap.patch}."
    if fixes.is_traced:
        return f"{patch} fixes at least {plural(fixes.by_patch, 'defect')}."
    return f"{patch} has {plural(fixes.by_patch, 'report')} closed since."


def tracing_command(component: str | None) -> str:
    name = shlex.quote(component) if component and not component.startswith(EXAMPLE_PREFIX) else "NAME"
    return f"“srgm releases {name} --repository ADDRESS”"


def _on_the_data(row: Row) -> Iterator[str]:
    standing, tracker = row.checkup.standing, row.tracker
    if row.checkup.error:
        yield row.checkup.error
    elif row.checkup.issues:
        yield "" if row.tracker_in_doubt else "Its tracker has no issue at all."
    elif standing and row.state == "too-small":
        yield _facts_of_a_small_one(standing, row.checkup.gap)
    elif standing and row.state == "judged":
        if standing.remaining is None:
            is_told = "silent" in row.flags or row.checkup.elsewhere == "silent"
            yield (
                ""
                if is_told
                else _NO_FIGURE.get(next(iter(standing.unfit), ""), "Its data gives no figure for what remains.")
            )
        elif standing.verdict == "not-enough-data" and standing.unfit[:1] == (WordInTitle.id,):
            yield CANNOT_PASS[WordInTitle.id]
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
    elif standing and not row.trouble:
        yield "Its collection is partial."
    elif not row.trouble:
        yield "Not fetched yet." if row.wanted else f"Not fetched: {use(row)}."
    if row.trouble:
        yield f"Its data was not brought up to date. {row.trouble}" if row.state != "not-fetched" else row.trouble
    elif row.history_trouble:
        yield row.history_trouble
    if row.checkup.data_ends and not (row.checkup.fixes and row.checkup.fixes.doubt == "data-ends"):
        yield f"Its data ends on {day(row.checkup.data_ends)}. Fetch it again, or import a newer file."
    if row.is_unknown_package:
        yield "deps.dev does not know it. If it is your own, list it as private."


def _on_the_tracker(row: Row) -> Iterator[str]:
    standing, elsewhere, released = row.checkup.standing, row.checkup.elsewhere, row.checkup.gap.last_release
    if elsewhere == "off":
        yield "Its repository has its issues turned off, so its bugs are tracked elsewhere."
    elif elsewhere and released:
        since = standing and (standing.stopped_on or standing.last_issue)
        sign = f"has been silent since {day(since)}" if since and elsewhere == "silent" else "gets hardly any issues"
        sign = "has no issue at all" if row.checkup.issues else sign
        yield f"Its tracker {sign}, yet a version came out on {day(released)}: that is probably the wrong tracker."
    if row.other_tracker:
        yield f"Its repository has issues of its own, at {row.other_tracker}."
    elif elsewhere:
        yield "Its README usually says where bugs go: give that address."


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


def using(checkup: Checkup, component: str | None = None) -> str:
    """For one component and the version that a team uses."""
    gap = checkup.gap
    if gap.behind == 0:
        return f"You use {gap.in_use}, and no newer version is known."
    brings = _what_it_brings(checkup, component, with_doubt=True)
    return f"You use {gap.in_use}, which is {behind(gap)} behind {gap.newest}. {brings}"
