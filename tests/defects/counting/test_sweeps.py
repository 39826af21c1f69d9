"""Closing old reports in bulk gains a project nothing."""

import pytest

from srgm_core.present.tables.step_tables import setting_lines
from tests.support.data import assessed, github, github_project, on_day
from tests.support.traces import traces_of

PROJECT, SWEEP_DAY = github_project(), 720


def old(count=60, closed_on=SWEEP_DAY, label="bug", **fields):
    return [github(f"old-{label}-{day}", day, label, closed_on - day, **fields) for day in range(count)]


def left(rows, *more, **options):
    return assessed([*PROJECT, *rows], *more, rolling=True, **options).as_dict()["known"]["left"]


def test_a_sweep_does_not_turn_choose_another_into_adopt():
    still_open = [github(f"old-{day}", day, closed_after=None) for day in range(60)]
    before, after = (assessed([*PROJECT, *rows], rolling=True, threshold=50) for rows in (still_open, old()))
    assert (before.verdict, after.verdict) == ("choose-another", "choose-another")
    assert after.forecast.median >= before.forecast.median
    assert "closed in bulk on 26 Dec 2021, with no sign of a fix for 60 defects" in after.cautions[0]


@pytest.mark.parametrize("overruling", [{"sweeps": "fixed"}, {"count": ["resolution:completed"]}])
def test_the_user_can_overrule_it(overruling):
    assert assessed([*PROJECT, *old()], rolling=True, threshold=50, **overruling).verdict == "adopt"


def test_an_overruled_sweep_is_still_told_and_is_kept_with_the_component():
    result = assessed([*PROJECT, *old()], rolling=True, sweeps="fixed")
    assert "count as fixed, as you asked" in result.cautions[0]
    assert setting_lines(result)["Old reports closed in bulk"] == "Taken as fixed"
    assert result.settings.kept == {"sweeps": ["fixed"]}


def test_it_takes_ten_reports_of_any_kind_and_of_over_a_year():
    assert (left(old(9)), left(old(10))) == (0, 10)
    assert left([*old(4), *old(6, label="enhancement")]) == 4
    assert left(old(20, closed_on=375)) == 10  # those of days 0 to 9 are over 365 days old
    assert left(old(20, closed_on=374)) == 0


@pytest.mark.parametrize(
    ("words", "swept"),
    [
        ({"resolution": ""}, 60),
        ({"resolution": "COMPLETED"}, 60),
        ({"resolution": "", "status": "Resolved"}, 60),
        ({"resolution": "", "status": "Done"}, 60),
        ({"resolution": "Fixed"}, 0),
        ({"resolution": "duplicate"}, 0),
        ({"resolution": "", "status": "closed-fixed"}, 0),
    ],
)
def test_only_a_word_that_somebody_chose_says_otherwise(words, swept):
    assert left([row | words for row in old()]) == swept


def test_a_traced_fix_is_a_fix_also_in_a_sweep_but_not_before_it_was_made():
    fixes = {"old-bug-0": (str(on_day(100)), []), "old-bug-1": (str(on_day(725)), [])}
    about = {"traces": traces_of({}, fixes)}
    assert (left(old(), None, about), left(old(), None, about, as_of=on_day(724))) == (58, 59)


def test_the_day_of_an_import_from_another_tracker_is_no_sweep():
    later = [row for row in PROJECT if row["created"] > on_day(500)]
    assert assessed([*later, *old(closed_on=500)], rolling=True).as_dict()["known"]["left"] == 0


@pytest.mark.parametrize(("days_after", "swept"), [(-1, 60), (0, 0), (2, 0), (3, 60)])
def test_without_a_history_the_two_days_after_a_release_are_no_sweep(days_after, swept):
    dates = {"v1.0.0": SWEEP_DAY - days_after}
    assert left(old(), dates) == swept
    assert left(old(), dates, {"traces": traces_of({}, {})}) == 60
    assert left(old(), {"v1.0.0-rc1": SWEEP_DAY - days_after}) == 60


def test_the_caution_is_only_about_reports_that_count():
    result = assessed([*PROJECT, *old()], rolling=True, known_within=26)
    assert "sweep" not in [finding.id for finding in result.findings]
    assert result.as_dict()["older_backlog"] == 60
