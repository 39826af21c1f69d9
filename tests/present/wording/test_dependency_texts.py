"""What is said of one invented dependency."""

from dataclasses import replace

from srgm_core.defects.checks.findings import Partial, TooFewReports
from srgm_core.dependencies.packages.choosing import TrackerChoice
from srgm_core.dependencies.product.checkup import Checkup, Gap
from srgm_core.dependencies.product.choices import Waiver
from srgm_core.dependencies.product.fixes import Fixes
from srgm_core.present.wording import dependency_texts as texts
from srgm_core.reliability.overview.peers import Placing
from tests.support.data import on_day
from tests.support.product_rows import dependency, row, standing

GAP = Gap("1.0", on_day(0), "2.0", on_day(10), 1)
NO_DATES = "What an upgrade would fix is not known, since a release or the fixes have no date."
AT_LEAST = replace(standing().remaining, at_least=True)


def reason(gap=GAP, **given):
    found = row(gap=gap, **given)
    tracker = TrackerChoice(found.tracker.state, url="bugs.example")
    return texts.reason(replace(found, tracker=tracker, dependency=dependency("a", "1.0")))


def on_the_latest(flags=(), trouble=None, **changes):
    """What is said besides that there is no newer version."""
    said = reason(Gap(behind=0), standing=standing(**changes), flags=flags, trouble=trouble)
    return " ".join(said.replace("No newer version is known.", "|").split())


def test_only_a_traced_count_is_called_one_of_fixes():
    each = [Fixes(2), Fixes(1, doubt="shortened"), Fixes(2, closed=3), Fixes(0, closed=0)]
    assert list(map(texts.counted, each[:3])) == [
        "2 bug reports closed since",
        "at least 1 bug report closed since",
        "at least 2 defects fixed",
    ]
    assert list(map(texts.fixed, [*each, None])) == [None, None, "2 or more", "0", None]
    assert list(map(texts.merely_closed, [*each, None])) == [2, 1, 3, 0, None]


def test_a_gap_is_in_days_months_or_years_or_else_in_versions():
    gaps = [replace(GAP, newest_on=on_day(days)) for days in (60, 61, 730, 731, 36525)]
    assert list(map(texts.behind, gaps)) == ["60 days", "2 months", "24 months", "2.0 years", "100.0 years"]
    assert [texts.behind(Gap(behind=count)) for count in (0, 3, None)] == ["up to date", "3 versions", None]


def test_the_cells_of_the_figure_and_the_verdict():
    figures = [None, standing(), standing(remaining=AT_LEAST)]
    assert list(map(texts.remaining, figures)) == [None, "2 (1 to 3)", "at least 2"]
    verdicts = [None, standing(), standing(verdict="wait", wait_weeks=2)]
    verdicts += [standing(verdict="adopt", thin=thin) for thin in (False, True)]
    assert list(map(texts.verdict, verdicts)) == [None, None, "Wait 2 weeks", "Adopt", "Adopt, on thin evidence"]


def test_the_cells_of_the_advice_and_the_use():
    rows = [row(flags=("archived",), waived=True, dev=True), row(fixes=Fixes(1), waived=True, direct=False)]
    rows += [row(standing=standing(), fixes=Fixes(0), waived=True, direct=None), row(), row(fixes=Fixes(1))]
    assert list(map(texts.advice, rows)) == ["Replace (waived)", "Upgrade (waived)", "Keep", "Unknown", "Upgrade"]
    assert list(map(texts.use, rows[:4])) == ["development", "indirect", "not told", "direct"]


def test_the_marks_of_a_row():
    marked = {
        "passes, shared tracker": row(standing=standing(verdict="adopt"), flags=("shared-tracker",)),
        "passes later, dev": row(standing=standing(verdict="wait"), dev=True),
        "fails, silent, indirect": row(standing=standing(verdict="choose-another"), flags=("silent",), direct=False),
        "too small": row(standing=standing(unfit=(TooFewReports.id,))),
        "archived, deprecated, not fetched": row(flags=("archived", "deprecated")),
        "no tracker found": row(tracker="unresolved", looked_up=True),
        "cannot be read": row(tracker="unsupported"),
        "private": row(tracker="unresolved", private=True),
    }
    assert list(map(texts.marks, marked.values())) == list(marked)


def test_the_reason_sets_the_figure_against_the_threshold():
    def against(verdict, threshold, **more):
        return on_the_latest(verdict=verdict, threshold=threshold, **more)

    assert against("adopt", 2.26) == "About 2 remain, and you accept 2.3: it passes. |"
    assert against("wait", 1, wait_weeks=3) == "About 2 remain, and you accept 1: it should pass in 3 weeks. |"
    assert against("choose-another", 1, remaining=AT_LEAST) == "At least 2 remain, and you accept 1: it fails. |"
    assert against("choose-another", 2).endswith("accept 2: it fails, since there may well be more. |")
    assert against("choose-another", 1, remaining=None).startswith("Some remain, and you accept 1: it fails. |")
    assert against("not-enough-data", 1) == (
        "| Older defects may be missing, so it cannot pass until its older history is fetched."
    )
    assert against("not-enough-data", 1, unfit=("word-in-title",)).startswith("| A word in the title finds only")


def test_a_wait_for_the_next_release_is_not_one_of_so_many_weeks():
    waits = {"verdict": "wait", "wait_weeks": 6, "awaits_release": True, "threshold": 1}
    assert texts.verdict(standing(**waits)) == "Wait for the next release"
    assert texts.marks(row(standing=standing(**waits))) == "wait for the next release"
    assert on_the_latest(**waits).endswith("pass with its next release, which usually comes within 6 weeks. |")


def test_years_of_fixing_come_with_their_place_among_the_peers():
    placed = standing(years_of_fixing=Placing(1.44, 1.0, 7, 19))
    assert list(map(texts.years_of_fixing, [placed, standing()])) == ["1.4 years of fixing, better than 7 of 19", None]


def test_the_reason_raises_the_alarms_first():
    assert on_the_latest(("archived", "deprecated", "silent"), remaining=None, stopped_on=on_day(1)) == (
        "It is archived and deprecated. It has been silent since 7 Jan 2020, with no fresh release or commit. |"
    )
    assert reason(replace(GAP, withdrawn=True)) == "Version 1.0 was withdrawn. Not fetched yet."


def test_the_reason_says_what_an_upgrade_brings():
    def on_upgrading(fixes=None, gap=GAP):
        return reason(gap, standing=standing(), fixes=fixes)

    assert on_upgrading(Fixes(3, severe=1)) == (
        "Its tracker shows 3 bug reports closed since 1.0, up to 2.0, 1 of them severe."
    )
    assert on_upgrading(Fixes(0)) == "Its tracker shows no bug report closed since 1.0, up to 2.0."
    assert on_upgrading(Fixes(0, closed=1)) == (
        "No fix for 1.0 is traced to 2.0. In that time, 1 bug report was closed with no traced fix."
    )
    assert on_upgrading(Fixes(3, closed=2, by_patch=1, doubt="few-traced"), replace(GAP, patch="1.0.1")) == (
        "Upgrading to 2.0 fixes at least 3 defects of 1.0. In that time, 2 other bug reports were closed with no "
        "traced fix. The newest patch of your own line, 1.0.1, fixes at least 1 defect."
    )
    assert on_upgrading(Fixes(1, closed=0, by_patch=1), replace(GAP, patch="2.0")).endswith(
        "The upgrade is only a patch."
    )
    patches = [on_upgrading(Fixes(3, by_patch=count), replace(GAP, patch="1.0.1")) for count in (0, 2)]
    assert patches[0].endswith("a newer patch, 1.0.1.") and patches[1].endswith("1.0.1, has 2 reports closed since.")
    assert on_upgrading() == on_upgrading(gap=Gap("1.0")) == on_upgrading(gap=Gap(newest="2.0")) == NO_DATES
    outrun = on_upgrading(gap=Gap("3.0", newest="2.0"))
    assert outrun == "Its data knows no version after 2.0, so nothing can be said of 3.0."
    assert texts.reason(row(standing=standing())) == "The list gives no exact version; a lock file or an SBOM does."


def test_the_reason_says_why_there_is_no_figure():
    causes = {
        (): " Its data gives no figure for what remains.",
        ("archived",): "",
        ("silent",): " Its issues stopped abruptly, so no figure is given.",
        ("history-too-short",): " Its history is too short for a figure.",
        ("mostly-rejected",): " Most of its bug reports are rejected, so no figure is given.",
        ("no-priorities",): " Too few of its bugs are rated to tell the severe ones.",
        ("bug-labels-stop",): " It has stopped labelling its bugs, so no figure is given.",
    }
    assert {unfit: on_the_latest(remaining=None, unfit=unfit)[1:] for unfit in causes} == causes
    assert on_the_latest(unfit=(TooFewReports.id,), last_activity=on_day(1)) == (
        "| Too small to pass or fail: 50 bug reports in all, 1 unfixed; "
        "last issue 6 Jan 2020; last activity 7 Jan 2020."
    )


def test_the_reason_says_why_there_is_no_data():
    assert reason(error="No such part.") == "No such part."
    assert reason(tracker="unresolved", private=True) == "It is private, and is never looked up."
    assert reason(tracker="unsupported") == "Its bugs are at bugs.example, which cannot be read."
    assert reason(tracker="unresolved", looked_up=True) == "No tracker was found for it. Give its address."
    assert reason(tracker="unconfirmed") == "It names bugs.example. That host is not contacted until you confirm it."
    assert reason(standing=standing(unfit=(Partial.id,))) == "Its collection is partial."
    assert (reason(wanted=False), reason(trouble="It failed.")) == ("Not fetched: direct.", "It failed.")
    assert on_the_latest(trouble="It failed.") == "| Its data was not brought up to date. It failed."


def test_a_waiver_is_named_unless_the_advice_is_to_keep():
    waiver = Waiver("a", "Moving to X.", on_day(0))
    assert reason(waiver=waiver, waived=True) == "Not fetched yet. Waived until 6 Jan 2020: Moving to X."
    assert texts.waiver(row(waiver=waiver)) == "Its waiver expired on 6 Jan 2020 (Moving to X)."
    assert texts.waiver(row(waiver=waiver, standing=standing(), fixes=Fixes(0))) == ""


def test_what_is_said_of_a_typed_version():
    def outcome(fixes):
        return texts.using(Checkup(GAP, fixes=fixes)).removeprefix("You use 1.0, which is 10 days behind 2.0. ")

    assert texts.using(Checkup(Gap("1.0", behind=0))) == "You use 1.0, and no newer version is known."
    assert outcome(None) == NO_DATES
    assert outcome(Fixes(1, closed=0, doubt="shortened")) == (
        "Upgrading to 2.0 fixes at least 1 defect of 1.0. "
        "Only its newest issues were fetched. Fetch the older history on Collect."
    )
