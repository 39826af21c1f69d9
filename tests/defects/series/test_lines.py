"""Which lines and patches were out on a day, and the subject that they give: each rule on both sides of its limit."""

import pytest

from srgm_core import AdvisorError
from srgm_core.defects.counting.scope import Scope
from srgm_core.defects.series.lines import Patch, lineage_of
from srgm_core.defects.series.subject import Subject, subject_of
from tests.support.data import issue, ledger_on, on_day

DATES = {"1.0.0": 0, "1.0.1": 60, "1.1.0-rc1": 180, "1.1.0": 200, "1.0.2": 220, "2.0.0-rc1": 300}
FIVE = [300, 305, 310, 315, 320]
NAMED, UNNAMED = {"1.0.0": [5, 6], "1.1.0": [205]}, {"": [5, 6, 205]}


def tracker(reports, dates=None, day=400, **about):
    """`reports` gives the days of the bugs that name each version."""
    named = [(name, reported) for name, days in reports.items() for reported in days]
    rows = [issue(number, reported, versions=name) for number, (name, reported) in enumerate(named)]
    return ledger_on(day, [*rows, issue("task", 0, type="Task", versions="")], dates, name="Tool", **about)


def lineage(*given, **about):
    return lineage_of(tracker(*given, **about))


def names(lines):
    return [line.name for line in lines]


def subject(reports, dates=DATES, day=400, about=None, **scope):
    return subject_of(tracker(reports, dates, day, **(about or {})), Scope(**scope))


def refusal(*given, **scope):
    with pytest.raises(AdvisorError) as refused:
        subject(*given, **scope)
    return str(refused.value)


def test_versions_fall_into_lines():
    found = lineage({}, DATES)
    old, new = found.released
    assert (names(found.released), names(found.planned), found.perhaps_out) == (["1.0", "1.1"], ["2.0"], None)
    assert (new.versions, new.patches) == (("1.1.0-rc1", "1.1.0"), (Patch("1.1.0", on_day(200), True, True),))
    assert (old.take, old.start, old.dated, found.current) == ("1.0.2", on_day(0), True, new)
    assert [found.find(numbers) for numbers in ((1, 0), (2, 0), (3, 0))] == [old, None, None]
    assert (found.above((1, 0)), found.above((1, 1))) == ([new], [])


@pytest.mark.parametrize(
    ("patched", "day", "maintained"), [(220, 402, True), (220, 403, False), (200, 300, True), (199, 300, False)]
)
def test_an_older_line_gets_patches_for_26_weeks_after_a_backport(patched, day, maintained):
    found = lineage({}, {"1.0.0": 0, "1.0.1": patched, "1.1.0": 200, "1.2.0": 250}, day)
    assert [found.is_maintained(line) for line in found.released] == [maintained, False, True]


def test_a_line_starts_at_its_first_report_only_if_its_first_release_has_no_date():
    dated = lineage({"1.0.1": [50]}, {"1.0.0": 100, "1.0.2": 200}).current
    undated = lineage({"1.0.0": [50]}, {"1.0.1": 200}).current
    assert [(line.start, line.dated) for line in (dated, undated)] == [(on_day(100), True), (on_day(50), False)]
    assert dated.patches[1] == Patch("1.0.1", on_day(50), dated=False, sure=False)


@pytest.mark.parametrize(
    ("days", "start"),
    [
        ([0, *[183] * 9], 183),
        ([0, *[182] * 9], 0),
        ([0, *[300] * 8], 0),
        ([0, 1, 299, *[300] * 17], 299),
        ([0, 200, *[300] * 18], 200),
    ],
)
def test_up_to_a_tenth_of_the_reports_were_named_in_hindsight_if_half_a_year_older(days, start):
    assert lineage({"1.0": days}).current.start == on_day(start)


@pytest.mark.parametrize(("days", "take"), [([9, 9], "1.0.1"), ([10, 10], "1.0.2"), ([9, 9, 9], "1.0.2")])
def test_a_patch_that_was_named_before_a_lower_one_needs_three_reports(days, take):
    assert lineage({"1.0.0": [0], "1.0.1": [10], "1.0.2": days}).current.take == take
    assert len(lineage({"1.0.1": [10], "1.0.2": days}).current.patches) == (2 if take == "1.0.2" else 1)


@pytest.mark.parametrize(("reports", "day", "take"), [(5, 728, "1.0.0"), (5, 729, "1.0.1"), (4, 729, "1.0.0")])
def test_an_undated_patch_is_out_once_the_dates_have_lapsed_and_five_bugs_name_it(reports, day, take):
    assert lineage({"1.0.1": FIVE[:reports]}, {"1.0.0": 0}, day).current.take == take


def test_another_spelling_of_a_dated_release_is_no_patch_of_its_own():
    line = lineage({"1.0": FIVE}, {"v1.0.0": 0, "v1.0.1": 9}).current
    assert [patch.name for patch in line.patches] == ["v1.0.0", "v1.0.1"]


@pytest.mark.parametrize(
    ("reports", "current"),
    [
        pytest.param({"1.1.0": FIVE}, "1.1", id="five reports"),
        pytest.param({"1.1.0": FIVE[1:]}, "1.0", id="four"),
        pytest.param({"1.1.0": FIVE[:2], "1.1.1": FIVE[2:4], "1.1.2": FIVE[4:]}, "1.0", id="no version has three"),
        pytest.param({"1.1.0": [300] * 4 + [314]}, "1.1", id="over two weeks"),
        pytest.param({"1.1.0": [300] + [314] * 4}, "1.1", id="counted from the first"),
        pytest.param({"1.1.0": [300] + [313] * 18}, "1.0", id="a burst"),
        pytest.param({"1.1.0": [300] * 20}, "1.1", id="too many for a burst"),
        pytest.param({"1.1.0": FIVE, "1.0.1": [300] * 10}, "1.1", id="a third of the reports"),
        pytest.param({"1.1.0": FIVE, "1.0.1": [300] * 11}, "1.0", id="under a third"),
        pytest.param({"1.1.0": [200, *FIVE], "1.0.1": [299] * 30}, "1.1", id="a third of late"),
        pytest.param({"1.1.0": [200, *FIVE], "1.0.1": [300] * 12}, "1.1", id="a third since its first"),
        pytest.param({"1.1.0": FIVE[:3], "1.1.1": FIVE[2:], "1.0.1": [330] * 30}, "1.1", id="it has had a patch"),
        pytest.param({"1.2.0": FIVE, "1.1.0": [300] * 5}, "1.2", id="a lower line began with it"),
        pytest.param({"1.2.0": FIVE, "1.1.0": [day + 1 for day in FIVE]}, "1.1", id="a lower line began later"),
        pytest.param({"1.2.0": FIVE, "1.1.0": [301] * 4}, "1.2", id="but only with strays"),
        pytest.param({"1.2.0": FIVE, "1.2.1": FIVE, "1.1.0": [301] * 5}, "1.2", id="or it is patched and in use"),
        pytest.param({"1.2.0": FIVE, "1.2.1": FIVE, "1.1.0": [330] * 30}, "1.1", id="patched but hardly used"),
    ],
)
def test_without_dates_the_reports_show_which_line_people_run(reports, current):
    assert lineage({"1.0.0": [0] * 5, **reports}).current.name == current


def test_after_a_dated_line_an_undated_one_needs_a_patch():
    assert lineage({"1.1.0": FIVE}, {"1.0.0": 0}).current.name == "1.0"
    assert lineage({"1.1.0": FIVE, "1.1.1": FIVE}, {"1.0.0": 0}).current.name == "1.1"
    assert lineage({"1.1.0": [100], "1.2.0": FIVE}, {"1.0.0": 0}).current.name == "1.2"


def test_three_dates_are_a_list_that_holds_undated_lines_back():
    reports = {"1.2.0": FIVE, "1.2.1": FIVE}
    two, three = (lineage(reports, {"1.0.0": 0, "1.1.0": 50} | more) for more in ({}, {"1.1.1": 90}))
    assert (two.current.name, two.perhaps_out) == ("1.2", None)
    assert (three.current.name, three.perhaps_out.name, three.find((1, 2)).take) == ("1.1", "1.2", "1.2.1")


def test_an_undated_day_among_ordinary_numbers_is_a_nightly():
    days = {"2020.11.05": FIVE}
    assert names(lineage({"999.0": [0], **days}).released) == ["999.0"]
    assert names(lineage({"1000.0": [0], **days}).released) == ["1000.0", "2020.11"]
    assert names(lineage({"1.0": [0]}, {"2020.11.05": 300}).released) == ["1.0", "2020.11"]


@pytest.mark.parametrize(
    ("reports", "dates", "take"),
    [
        pytest.param({"a-1.0": [272] * 3, "b-2.0": [273]}, {}, "b-2.0", id="the last two years' reports"),
        pytest.param({"a-1.0": [0], "b-2.0": [0, 0]}, {}, "b-2.0", id="then all reports"),
        pytest.param({"a-1.0rc1": [900] * 3, "b-2.0": [0]}, {}, "b-2.0", id="of final versions"),
        pytest.param({}, {"1.0": 273, "b-2.0": 900, "b-2.1": 901}, "1.0", id="then bare versions"),
        pytest.param({}, {"1.0": 272, "1.1": 272, "b-2.0": 900}, "b-2.0", id="if they are recent"),
        pytest.param({}, {"a-1.0": 900, "a-0.9": 0, "b-2.0": 900, "b-2.1": 901}, "b-2.1", id="then recent releases"),
        pytest.param({}, {"a-1.0": 0, "b-2.0": 0, "b-2.1": 1}, "b-2.1", id="then all releases"),
    ],
)
def test_which_package_a_component_is_about(reports, dates, take):
    assert lineage(reports, dates, 1000).current.take == take


def test_only_another_packages_lines_carry_its_name():
    ledger = tracker({}, {"1.0": 0, "tool-1.1": 9, "cli@5.0": 20})
    found = [names(lineage_of(ledger, package).released) for package in (None, "tool", "cli")]
    assert found == [["1.0", "1.1"], ["1.0", "1.1"], ["cli 5.0"]]
    ledger = tracker({"core-2.0": [5]}, {"1.0": 0})
    assert [names(lineage_of(ledger, package).released) for package in (None, "")] == [["2.0"], ["1.0"]]
    assert [subject_of(ledger, Scope(line=line)).take for line in ("2.0", "1.0", "core 2.0")] == [
        "core-2.0",
        "1.0",
        "core-2.0",
    ]


@pytest.mark.parametrize(
    ("scope", "title", "superseded_by", "maintained"),
    [
        ({"line": "1.0"}, "Tool 1.0 line", "1.1", True),
        ({"current": True}, "Tool 1.1 line", None, True),
        ({"release": "1.0.1"}, "Tool 1.0.1", "1.0.2", True),
        ({"release": "1.0.2"}, "Tool 1.0.2", "1.1", True),
        ({"rolling": True}, "Tool 1.1.0 and later", None, True),
        ({}, "Tool", None, False),
    ],
)
def test_a_subjects_name_and_what_replaced_it(scope, title, superseded_by, maintained):
    found = subject(NAMED, **scope)
    assert (found.title("Tool"), found.superseded_by, found.is_maintained) == (title, superseded_by, maintained)


def test_the_newest_line_replaces_an_old_one_and_the_next_ends_its_time():
    found = subject(UNNAMED, DATES | {"1.1.1": 250, "1.2.0": 390}, 500, line="1.0")
    assert (found.superseded_by, found.is_maintained, found.successor) == ("1.2", False, (on_day(200), "1.1.0"))
    assert (found.by_time, found.versions) == (True, ())
    assert subject(UNNAMED, line="1.0", to_end=True).successor is None
    assert subject(UNNAMED, line="1.0", release_date=on_day(200)).successor is None


def test_a_release_on_no_line_ends_at_the_next_of_any_name():
    found = subject(
        UNNAMED, {"Ash": 0, "Birch": 50, "Cedar": 90, "Dogwood": 99}, release="Birch", release_date=on_day(40)
    )
    assert (found.successor, found.superseded_by, found.line) == ((on_day(90), "Cedar"), "Cedar", None)


def test_a_version_that_bugs_name_keeps_its_reports_where_most_name_none():
    reports = {"1.0.0": [5] * 10, "": [300] * 11}
    old, new = (subject(reports, line=line) for line in ("1.0", "1.1"))
    assert (old.by_time, old.versions, new.by_time) == (False, ("1.0.0", "1.0.1", "1.0.2"), True)


@pytest.mark.parametrize(
    ("dates", "scope", "released", "start"),
    [
        (DATES, {"line": "1.1"}, 200, 200),
        (DATES, {"line": "1.1", "release_date": on_day(190)}, 190, 190),
        ({}, {"line": "1.0"}, None, 5),
        (DATES, {"release": "1.1.0"}, 200, 200),
        (DATES, {"release": "1.1.0", "release_date": on_day(190)}, 190, 190),
        ({"v1.1.0": 199}, {"release": "1.1.0"}, 199, 199),
        ({"v1.1.0": 199, "Release 1.1.0": 198}, {"release": "1.1.0"}, None, None),
        ({"cli@1.1.0": 199}, {"release": "1.1.0"}, None, None),
        (DATES, {"release_date": on_day(7)}, 7, 7),
    ],
)
def test_when_a_subject_came_out_and_when_its_clock_starts(dates, scope, released, start):
    found = subject(NAMED, dates, **scope)
    assert (found.released, found.start) == (released and on_day(released), start and on_day(start))


@pytest.mark.parametrize(
    ("day", "whole_from", "start"),
    [(291, None, 200), (290, None, 0), (600, 200, 200), (600, 201, 237), (400, 201, 201), (400, 450, 400)],
)
def test_rolling_use_starts_at_the_newest_line_of_13_weeks_that_the_history_reaches(day, whole_from, start):
    about = {"complete_from": whole_from and on_day(whole_from)}
    found = subject(NAMED, DATES, day, about, rolling=True, ahead=8)
    assert (found.start, found.ahead, found.lineage.current, found.by_time) == (on_day(start), 8, found.line, False)


def test_without_releases_there_is_only_rolling_use_or_everything():
    assert subject(UNNAMED, {}, current=True).title("Tool") == "Tool (all updates)"
    assert subject(UNNAMED, {}) == Subject("all", None, None, None, None, None, (), False, None, 26)


def test_a_typed_release_is_the_one_that_bugs_name_or_else_the_dated_one():
    assert subject(NAMED, {"v1.1.0": 199}, release="v1.1.0").versions == ("1.1.0",)
    assert subject(NAMED, release="v1.0.1").release == "1.0.1"
    assert subject(UNNAMED, {"v1.0": 0, "V1.0": 1}, release="v1.0").released == on_day(0)


@pytest.mark.parametrize(
    ("reports", "dates", "scope", "said"),
    [
        (NAMED, DATES, {"line": "2.0"}, "The line “2.0” of Tool shows no release by 9 Feb 2021."),
        (NAMED, DATES, {"line": "next"}, "Tool had no line “next” on 9 Feb 2021. Choose from 1.1 or 1.0."),
        (UNNAMED, {}, {"line": "1.0"}, "Tool shows no release lines."),
        (NAMED, DATES, {"release": "rc1"}, "“rc1”. Choose one such as “1.1.0-rc1” or “2.0.0-rc1”."),
        (
            {"Birch": [399], "Oak": [399]},
            {},
            {"release": "Burch"},
            "Tool has no release “Burch”. Choose one such as “Birch”.",
        ),
        (
            NAMED,
            {},
            {"release": "x", "as_of": on_day(400)},
            "“x” by 9 Feb 2021. Choose one such as “1.1.0” or “1.0.0”.",
        ),
        (UNNAMED, {}, {"release": "x"}, "has no date for “x”. Give the release's date"),
        (UNNAMED, {"1.0": 0}, {"release": "x"}, "has no date for “x”. Choose one such as “1.0”, give the release's"),
    ],
)
def test_a_subject_that_is_not_there_is_refused_with_the_choices(reports, dates, scope, said):
    assert said in refusal(reports, dates, **scope)
