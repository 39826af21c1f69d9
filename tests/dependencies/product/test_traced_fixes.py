"""What an upgrade fixes where fixes are traced to releases, and when nought is no finding."""

from dataclasses import replace

import pytest

from srgm_core.basics.versions import read_version
from srgm_core.dependencies.product.checkup import Question, check_up
from srgm_core.dependencies.product.fixes import Upgrade
from srgm_core.dependencies.product.releases import History, Release
from srgm_core.dependencies.product.review import Review
from srgm_core.present.results.scan import Scan
from tests.support.data import github, github_project, issue, ledger_on, on_day, read
from tests.support.product_rows import dependency, product, row
from tests.support.traces import traces_of

# 1.0.2 came out after the next line. The tracker's ordinary bugs are fixed by day 700.
DAYS = {"1.0.0": 710, "1.0.1": 720, "1.1.0": 740, "1.0.2": 750, "1.1.1": 760}
USUAL = github_project(100)
EVERY_TAG, TRUNK = list(DAYS), ["1.1.0", "1.1.1"]
# Each bug's days of report and of closing, and the tags that hold its fix, if it is traced.
BUGS = {
    "backported": (711, 715, EVERY_TAG[1:]),
    "trunk-only": (712, 716, TRUNK),
    "before-our-release": (690, 705, TRUNK),
    "late-backport": (742, 745, ["1.0.2", "1.1.1"]),
    "of-the-next-line": (743, 746, ["1.1.1"]),
    "unreleased": (713, 730, []),
    "merely-closed": (714, 731, None),
}


def tracker(bugs=BUGS, usual_are_traced=True, tags=DAYS, **about):
    rows = [github(key, day, closed_after=closed - day, summary=key) for key, (day, closed, _) in bugs.items()]
    fixes = {key: (str(on_day(day)), held) for key, (_, day, held) in bugs.items() if held is not None}
    fixes |= {each["key"]: (str(each["created"]), tags) for each in USUAL[:-1] if usual_are_traced}
    usual = {
        "release_dates": {name: on_day(day) for name, day in DAYS.items()},
        "traces": traces_of({name: str(on_day(DAYS[name])) for name in tags}, fixes),
        "observed_until": on_day(765),
    }
    lively = [github(f"request-{day}", day, "enhancement", None) for day in range(700, 755, 3)]
    return replace(read([*USUAL, *rows, *lively]), **usual | about)


def scanned(dataset, *versions, as_of=None):
    """The row's JSON, and whether the gate passes at the level of upgrades."""
    (checkup,) = check_up(dataset, [Question("lib", versions, as_of=as_of and on_day(as_of))])
    only = replace(row(component="my lib"), dependency=dependency("lib", *versions), checkup=checkup)
    found = Scan.in_words(Review(product(), [only])).as_dict("upgrade")
    return found["dependencies"][0], found["gate"]


def releases(found):
    return {defect["key"]: defect["fixed_in"] for defect in found["fixed_defects"]}


def test_an_upgrade_fixes_what_the_newest_holds_and_ours_lacks():
    found, _ = scanned(tracker(), "1.0.0")
    assert releases(found) == {
        "backported": "1.0.1",
        "late-backport": "1.0.2",
        "trunk-only": "1.1.0",
        "before-our-release": "1.1.0",
    }
    assert (found["fixed_since"], found["closed_since"], found["advice"]) == (4, 1, "upgrade")
    assert (found["fixed_since_at_least"], found["fixed_since_estimated"]) == (True, False)
    assert found["patch"] == {"version": "1.0.2", "fixed_since": 2}


def test_a_patch_that_came_after_the_next_line_still_lacks_its_fixes():
    found, _ = scanned(tracker(), "1.0.2", as_of=755)
    assert (releases(found), found["patch"]) == ({"trunk-only": "1.1.0", "before-our-release": "1.1.0"}, None)


def test_with_several_versions_a_fix_counts_if_any_lacks_it():
    found, _ = scanned(tracker(), "1.1.0", "1.0.2")
    assert (found["fixed_since"], releases(found)["late-backport"]) == (4, "1.1.1")


def test_a_version_with_no_tag_holds_what_was_committed_by_its_day():
    found, _ = scanned(tracker(), f"v1.0.1-0.{on_day(715):%Y%m%d}120000-abcdef123456")
    assert set(releases(found)) == {"trunk-only", "late-backport"}


def test_an_as_of_date_sees_no_later_patch():
    found, _ = scanned(tracker(), "1.0.0", as_of=735)
    assert (releases(found), found["patch"]) == ({"backported": "1.0.1"}, {"version": "1.0.1", "fixed_since": 1})


def test_without_tracing_the_count_by_dates_is_never_called_one_of_fixes():
    found, _ = scanned(tracker(traces=None), "1.0.0")
    assert (found["fixed_since"], found["closed_since"], set(releases(found).values())) == (4, None, {None})
    assert "4 bug reports closed since" in found["reason"] and "fix" not in found["reason"]


CLOSED = {"merely-closed": (741, 755, None)}


def test_a_merely_closed_report_is_no_upgrade_where_most_are_traced():
    found, gate = scanned(tracker(CLOSED), "1.1.0")
    assert (found["fixed_since"], found["closed_since"], found["advice"], gate["passed"]) == (0, 1, "keep", True)


@pytest.mark.parametrize(
    ("about", "cure"),
    [
        ({"usual_are_traced": False}, "Under half of its closed bugs"),
        ({"bugs": {f"closed-{number}": (741, 755, None) for number in range(6)}}, "srgm releases 'my lib' --repo"),
        ({"tags": EVERY_TAG[:-1]}, "history ends before 1.1.1"),
        ({"observed_until": on_day(756)}, "data ends before 1.1.1"),
        ({"complete_from": on_day(0)}, "Fetch the older history"),
    ],
)
def test_weak_tracing_is_never_keep_and_passes_no_gate_that_the_dates_would_fail(about, cure):
    dataset = tracker(**{"bugs": CLOSED} | about)
    found, gate = scanned(dataset, "1.1.0")
    assert (found["fixed_since"], found["advice"]) == (0, "unknown") and cure in found["reason"]
    assert not scanned(replace(dataset, traces=None), "1.1.0")[1]["passed"]
    assert gate["sentence"] == (
        "The gate fails. Bug reports were closed since, and the tracing cannot rule out fixes: lib."
    )


def test_nothing_fixed_among_the_titles_with_a_word_is_no_finding():
    questions = [Question("lib", ("1.1.0",), options=options) for options in ({}, {"only": ["title:closed"]})]
    fixes = [checkup.fixes for checkup in check_up(tracker(CLOSED), questions)]
    assert [(found.count, found.doubt) for found in fixes] == [(0, None), (0, "word-in-title")]


@pytest.mark.parametrize(("about", "cure"), [({}, "release notes"), ({"traces": None}, "srgm releases")])
def test_nought_is_no_finding_where_a_higher_line_is_older_than_our_patch(about, cure):
    found, _ = scanned(tracker({}, **about), "1.0.2")
    assert (found["fixed_since"], found["advice"]) == (0, "unknown") and cure in found["reason"]


@pytest.mark.parametrize("cut_off", ["1.1.0", "1.1.1"])
def test_a_tag_that_is_cut_off_from_the_history_leaves_the_count_to_the_dates(cut_off):
    dataset, bit = tracker({"fixed": (741, 755, ["1.1.1"])}), 1 << EVERY_TAG.index(cut_off)
    fixes = {key: trace._replace(holders=trace.holders & ~bit) for key, trace in dataset.traces.fixes.items()}
    found, gate = scanned(replace(dataset, traces=replace(dataset.traces, fixes=fixes)), "1.1.0")
    assert (found["fixed_since"], found["closed_since"], gate["passed"]) == (1, None, False)


def test_a_fix_version_needs_no_history_but_says_nothing_of_a_package_with_numbers_of_its_own():
    rows = [issue(name, 60, versions="", fix_versions=name) for name in ("1.0.1", "1.1.0", "2.0.0")]
    ledger = ledger_on(300, rows, {"1.0.0": 50, "1.0.1": 70, "1.1.0": 100})

    def upgrade(ours, newest):
        releases = [Release(name, read_version(name).order, on_day(day)) for name, day in ((ours, 50), (newest, 100))]
        return Upgrade(ledger, History(releases, releases[1], releases[:1]), shared=True).fixes()[0]

    counts = [(fixes.count, fixes.closed) for fixes in (upgrade("1.0.0", "1.1.0"), upgrade("7.0", "8.0"))]
    assert counts == [(2, 0), (3, None)]


def test_titles_that_tell_of_harm_lead_the_list_and_add_nothing_to_the_count():
    bugs = {"Crash on start": (741, 742, ["1.1.1"]), "Wrong link in the manual": (741, 750, ["1.1.1"])}
    found, _ = scanned(tracker(bugs), "1.1.0")
    assert (list(releases(found)), found["fixed_since"]) == (list(bugs), 2)


@pytest.mark.parametrize(("closed", "advice", "passes"), [(0, "keep", True), (2, "keep", True), (3, "unknown", False)])
def test_earlier_traced_bugs_do_not_excuse_several_reports_that_were_only_closed(closed, advice, passes):
    found, gate = scanned(tracker({f"closed-{number}": (741, 750, None) for number in range(closed)}), "1.1.0")
    assert (found["fixed_since"], found["closed_since"]) == (0, closed)
    assert (found["advice"], gate["passed"]) == (advice, passes)


@pytest.mark.parametrize(("next_line", "advice"), [(721, "unknown"), (748, "unknown"), (749, "keep")])
def test_by_dates_a_patch_from_just_before_the_next_line_is_no_keep(next_line, advice):
    dates = {"1.0.0": on_day(710), "1.0.1": on_day(720), "1.1.0": on_day(next_line)}
    found, _ = scanned(tracker({"on-the-trunk": (711, 715, None)}, traces=None, release_dates=dates), "1.0.1")
    assert (found["fixed_since"], found["advice"]) == (0, advice)
