"""Each finding that bars a verdict, on both sides of its limit."""

from dataclasses import replace

import pytest

from srgm_core.defects.checks.findings import (
    Archived,
    HistoryTooShort,
    LabellingStopped,
    MostlyRejected,
    Partial,
    Shortened,
    Stopped,
    TooFewReports,
)
from srgm_core.defects.checks.fitness import check_fitness
from srgm_core.reliability.assessment.evidence import series_of
from srgm_core.reliability.assessment.settings import Settings
from tests.support.data import START, issue, on_day, read

LAST = 700
# Two years of issues that end on the last day.
DAILY, WEEKLY = list(range(LAST + 1)), list(range(0, LAST + 1, 7))


def bugs(days, **fields):
    return [issue(f"{fields}-{number}", day, 0, **fields) for number, day in enumerate(days)]


def findings(rows, day, about=None, **options):
    dataset = replace(read(rows), **(about or {}))
    settings = Settings().with_options({"as_of": on_day(day), **options})
    return check_fitness(dataset, series_of(dataset, settings))


def stop(days, silence):
    return findings(bugs(days), LAST + silence)


def stopped(strays, due):
    return (Stopped(on_day(LAST), strays, due),)


@pytest.mark.parametrize(
    ("days", "strays", "silence", "due"),
    [
        pytest.param(DAILY, 0, 56, 56, id="eight weeks at the least"),
        pytest.param(WEEKLY, 0, 70, 10, id="ten were due"),
        pytest.param(WEEKLY, 1, 105, 15, id="five more for a stray"),
        pytest.param(WEEKLY, 2, 140, 20, id="and for a second"),
        pytest.param(DAILY, 12, 100, 100, id="ten for each of a late bunch"),
        pytest.param([*DAILY[:337], *WEEKLY[49:]], 0, 70, 10, id="only the last year sets the pace"),
        pytest.param(range(LAST - 26, LAST + 1, 2), 0, 56, 14, id="a young tracker is taken as eight weeks old"),
    ],
)
def test_the_first_day_on_which_a_silence_is_a_stop(days, strays, silence, due):
    days = [*days, *[LAST + silence - 1] * strays]
    assert (stop(days, silence - 1), stop(days, silence)) == ((), stopped(strays, due))


def test_strays_that_trickle_in_need_fifty_each_beyond_two():
    days = [*DAILY, *range(LAST + 100, LAST + 260, 20)]
    assert (stop(days, 299), stop(days, 300)) == ((), stopped(8, 300))


def test_over_forty_later_issues_are_a_tracker_in_use():
    assert [stop([*DAILY, *[LAST + 600] * count], 600) for count in (40, 41)] == [stopped(40, 600), ()]


def test_it_takes_ten_issues_to_have_a_pace():
    assert (stop([LAST] * 10, 560), stop([LAST] * 9, 560)) == (stopped(0, 100), (TooFewReports(9, 10),))


def test_an_issue_that_came_before_five_were_due_is_no_stray():
    assert (stop([*WEEKLY, LAST + 34], 105), stop([*WEEKLY, LAST + 35], 105)) == ((), stopped(1, 15))


def slowing(every, run_days):
    """After a steady time, the last ten issues span so many days."""
    first = LAST + 1 - run_days
    return [*range(first - every, 0, -every), *(first + (run_days - 1) * step // 9 for step in range(10))]


def test_a_tracker_that_had_slowed_to_under_two_fifths_of_its_pace_faded():
    """The year's pace is about 0.45 a day, against ten in 50 days and ten in 60. Its trend takes 13 off 100."""
    assert (stop(slowing(2, 50), 500), stop(slowing(2, 60), 500)) == (stopped(0, 87), ())


def test_ten_issues_in_four_weeks_are_never_a_fading():
    assert (stop(slowing(1, 28), 280), stop(slowing(1, 29), 280)) == (stopped(0, 96), ())


def test_only_bugs_reported_by_the_day_count_towards_the_ten():
    rows = [*bugs(range(10)), *bugs([0, 1], type="Task")]
    assert (findings(rows, 8), findings(rows, 9)) == ((TooFewReports(9, 10),), ())


def test_a_count_series_needs_ten_defects_and_to_be_whole():
    def of_counts(last, partial):
        dataset = replace(read(f"week,defects\n1,5\n2,3\n3,{last}\n"), partial=partial)
        return check_fitness(dataset, series_of(dataset, Settings()))

    assert (of_counts(2, False), of_counts(1, True)) == ((), (Partial(), TooFewReports(9, 10)))


def test_a_project_is_archived_from_the_day_of_its_last_issue():
    rows, about = bugs(range(12)), {"archived": True, "partial": True}
    assert (findings(rows, 10, about), findings(rows, 11, about)) == ((Partial(),), (Partial(), Archived()))


@pytest.mark.parametrize(("subject", "needed"), [({"rolling": True}, LAST - 181), ({"release": "1.0"}, 0)])
def test_a_shortened_history_must_reach_the_first_day_of_the_subject(subject, needed):
    def whole_from(day):
        about = {"complete_from": on_day(day), "release_dates": {"1.0": START}}
        return findings(bugs(WEEKLY), LAST, about, **subject)

    assert whole_from(needed) == (Shortened(on_day(needed)),)
    assert whole_from(needed + 1) == (
        HistoryTooShort(on_day(needed + 1), on_day(needed)),
        Shortened(on_day(needed + 1)),
    )


def test_a_shortened_history_hides_nothing_if_the_users_own_limit_lies_inside_it():
    def whole_from(day):
        return findings(bugs(WEEKLY), LAST, {"complete_from": on_day(day)}, rolling=True, known_within=30)

    assert (whole_from(LAST - 209), whole_from(LAST - 208)) == ((), (Shortened(on_day(LAST - 208)),))


@pytest.mark.parametrize(
    ("rejected", "fixed", "barred"),
    [(16, 4, True), (15, 5, False), (18, 1, True), (17, 2, False), (10, 1, True), (9, 1, False), (79, 21, False)],
)
def test_four_fifths_of_twenty_reports_rejected(rejected, fixed, barred):
    rows = [*bugs([1] * rejected, resolution="Invalid"), *bugs([0] * fixed)]
    assert findings(rows, 1) == ((MostlyRejected(rejected, rejected + fixed),) if barred else ())


@pytest.mark.parametrize(("rejected_ago", "fixed_ago"), [(181, 182), (363, 364)])
def test_rejections_are_judged_over_the_last_half_year_and_the_last_year(rejected_ago, fixed_ago):
    rows = [*bugs([LAST - rejected_ago] * 20, resolution="Invalid"), *bugs([LAST - fixed_ago] * 20)]
    assert findings([*rows, *bugs(WEEKLY, type="Task")], LAST) == (MostlyRejected(20, 20),)


def test_rejections_are_judged_on_the_subjects_own_reports_too():
    rows = [*bugs([0] * 20, resolution="Invalid", versions="0.9"), *bugs(WEEKLY)]
    assert [findings(rows, LAST, release=name) for name in ("0.9", "1.0")] == [(MostlyRejected(20, 20),), ()]


def test_a_fading_tracker_promises_only_so_many_however_long_the_silence():
    """Two a day, then one. Pace / fading is (10 / 10) / ((12 × 8.4 / 99 − √(12 / 150)) / 99)."""
    days = [*range(LAST - 99, LAST - 49), *range(LAST - 99, LAST + 1)]
    assert stop(days, 1000) == stop(days, 2000) == stopped(0, 136)


def test_a_late_bunch_comes_after_forty_were_due_and_within_eight_weeks():
    assert [stop([*DAILY, *[LAST + first] * 4], 56) for first in (39, 40)] == [(), stopped(4, 56)]
    bunches = ([LAST + day for day in (280, 300, 320, last)] for last in (336, 337))
    assert [stop([*WEEKLY, *bunch], 337) for bunch in bunches] == [stopped(4, 48), ()]


def labelling(labelled, unmarked, day):
    rows = [*bugs(labelled, type="", labels="bug"), *bugs(unmarked, type="", labels="")]
    return [found for found in findings(rows, day, unmarked="ignore") if isinstance(found, LabellingStopped)]


@pytest.mark.parametrize(
    ("labelled", "unmarked", "needed"),
    [
        pytest.param(range(10, 20), [9] * 5, 8, id="all had labels"),
        pytest.param(range(10, 20), range(10, 20), 16, id="half had"),
        pytest.param([0, *range(10, 20)], [0] * 11, 16, id="half had, over the whole history"),
        pytest.param([*[0] * 90, *range(10, 20)], [9] * 5 + [10] * 40, 20, id="a fifth had of late, so four are due"),
    ],
)
def test_labelling_has_stopped_once_eight_labels_were_due(labelled, unmarked, needed):
    short, enough = (labelling(labelled, [*unmarked, *[75] * count, 76], 75) for count in (needed - 1, needed))
    assert (short, enough) == ([], [LabellingStopped(on_day(19), needed)])


def test_labelling_needs_ten_labels_and_eight_weeks_without_one():
    unmarked, stops = [20] * 30, [LabellingStopped(on_day(9), 30)]
    assert [labelling([*range(10), 70], unmarked, day) for day in (64, 65, 69, 70)] == [[], stops, stops, []]
    assert labelling(range(1, 10), unmarked, 65) == []


def test_reports_that_come_in_bursts_need_a_longer_silence():
    """At the weekly pace, but the fortnights scatter by 4: so (4 − 1) / ln 4 times ten must be due."""
    bursts = [day for day in range(LAST, 0, -28) for _ in range(4)]
    assert (stop(WEEKLY, 100), stop(bursts, 151), stop(bursts, 152)) == (stopped(0, 14), (), stopped(0, 22))


@pytest.mark.parametrize(
    ("days", "released_ago", "barred"), [(WEEKLY, 182, False), (WEEKLY, 183, True), (DAILY, 0, True)]
)
def test_a_recent_release_is_a_sign_of_life_unless_the_tracker_was_busy(days, released_ago, barred):
    about = {"release_dates": {"1.0": on_day(LAST + 200 - released_ago)}}
    assert bool(findings(bugs(days), LAST + 200, about)) == barred
