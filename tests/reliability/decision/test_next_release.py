"""On rolling use a fix that no release holds is a known defect, and the verdict can wait for that release."""

import json
from dataclasses import replace

import numpy as np
import pytest

from srgm_core.present.charts import forecast_charts
from srgm_core.present.charts.chart_parts import specification
from srgm_core.present.sections import answer, step_sections
from srgm_core.present.sections.saving import freeze
from srgm_core.present.tables.issue_lists import known_defects
from srgm_core.reliability.decision.planning import costs_of
from srgm_core.reliability.forecast.next_release import NextRelease
from srgm_core.reliability.validation.track_record import follow_up
from tests.support.data import assessed, github, github_project, on_day
from tests.support.traces import traces_of

# It ends on day 727. Its bugs stop before the last release, so that only the tests' own fixes come after that.
PROJECT = [row for row in github_project() if row["labels"] != "bug" or row["created"] < on_day(700)]
# Every ten weeks. The last is 27 days old, so the next is 43 days away: in week 7.
RELEASES = {f"v1.{number}.0": 70 * number for number in range(11)}
LATE = [github(f"late-{number}", 600 + number, closed_after=110 - number) for number in range(14)]
KEYS = [row["key"] for row in LATE]


def judged(rows=LATE, dates=RELEASES, about=None, **options):
    return assessed([*PROJECT, *rows], dates, about, **({"rolling": True} | options))


def unreleased(*given, **options):
    return judged(*given, **options).as_dict()["known"]["unreleased"]


def passing_without_them(*given):
    result = judged(*given)
    return float(result.forecast.residual.quantile(0.8)) - result.forecast.awaited.fixes


def history(dates, fixes, **more):
    tags = {tag: str(on_day(day)) for tag, day in dates.items()}
    return {"traces": traces_of(tags, {key: (str(on_day(day)), held) for key, (day, held) in fixes.items()}, **more)}


def test_they_add_to_the_known_and_to_the_whole_range():
    with_dates, without = judged().forecast, judged(dates={}).forecast
    figures = [np.array([one.known, one.low, one.median, one.high]) for one in (with_dates, without)]
    assert (figures[0] - figures[1]).tolist() == [14] * 4
    assert with_dates.chance_within(44) == pytest.approx(without.chance_within(30))


def test_where_they_make_the_difference_the_verdict_waits_for_the_next_release():
    threshold = passing_without_them()
    result = judged(threshold=threshold)
    assert (result.verdict, result.wait_weeks, result.headline) == ("wait", 7, "Wait for the next release")
    assert result.reason.endswith(
        "An estimated 14 are fixed, and wait for a release. This project's next one usually comes within 7 weeks."
    )
    assert result.as_dict()["wait_until"] == str(on_day(727 + 49))
    assert judged(threshold=threshold + 14).verdict == "adopt"
    assert judged(threshold=threshold - 1).verdict == "choose-another"
    assert judged(threshold=5).reason.endswith("wait for a release. That release would not be enough.")


def test_past_the_longest_wait_or_without_a_record_it_stays_choose_another_and_counts_the_fixes():
    threshold = passing_without_them()
    impatient = judged(threshold=threshold, max_wait=6)
    assert impatient.verdict == "choose-another"
    assert "14 are fixed" in impatient.reason and "7 weeks, past your longest wait" in impatient.reason
    two_gaps, three_gaps = (dict(list(RELEASES.items())[-count:]) for count in (3, 4))
    young = judged(dates=two_gaps, threshold=threshold)
    assert (young.verdict, judged(dates=three_gaps, threshold=threshold).verdict) == ("choose-another", "wait")
    assert "14 are fixed" in young.reason and "does not tell when" in young.reason


def test_only_the_last_twenty_gaps_count_and_only_those_that_outlasted_the_present_one():
    weekly = {f"v2.{number}.0": 560 + 7 * number for number in range(21)}
    slow_at_first = {name: day for name, day in RELEASES.items() if day < 560} | weekly
    assert not judged(dates=slow_at_first).forecast.awaited.may_come


def test_a_higher_confidence_promises_a_later_week():
    release = NextRelease(1, np.array([7, 14, 21, 28, 35, 42, 49, 56, 64]))
    assert [release.week(confidence) for confidence in (0.01, 0.5, 0.8, 0.9, 0.999)] == [1, 5, 8, 10, 28]


@pytest.mark.parametrize(("gaps", "confidence"), [(3, 0.5), (3, 0.8), (8, 0.5), (8, 0.95), (20, 0.8), (20, 0.99)])
def test_the_promise_holds_about_as_often_as_the_confidence_on_gaps_that_come_by_chance(gaps, confidence):
    draws = np.random.default_rng(0).exponential(200, (2000, gaps + 1))
    held = [present <= 7 * NextRelease(1, np.sort(earlier)).week(confidence) for present, *earlier in draws]
    assert confidence - 0.07 < np.mean(held) < confidence + 0.1


def test_the_chart_the_map_the_costs_and_the_sum_agree_with_the_verdict():
    result = judged(threshold=passing_without_them(), defect_cost=1000, week_cost=100)
    assert costs_of(result.decision).cheapest_week == 7
    assert "Fixed, but not released: 14" in json.dumps(specification(forecast_charts.known_and_hidden(result)))
    left, grid = (json.dumps(specification(figure.draw())) for figure in step_sections.what_if(result).figures)
    assert "Next release" in left and "[7]" in grid
    terms = {row[0]: row[1].value for row in answer.sum_table(result).rows}
    assert terms["Fixed, but not released"] == 14 == terms["Known, together"] - terms["Open bugs"]
    assert [len(table.rows) for table in known_defects(result.evidence)] == [14]


@pytest.mark.parametrize(("closed_on", "counted"), [(702, 0), (703, 1)])
def test_without_a_trace_a_bug_closed_over_two_days_after_the_release_is_unreleased(closed_on, counted):
    assert unreleased([github("late", 690, closed_after=closed_on - 690)]) == counted


def test_a_trace_outranks_the_closing_date_both_ways():
    shipped = history(RELEASES, dict.fromkeys(KEYS[:5], (690, ["v1.10.0"])))
    assert unreleased(LATE, RELEASES, shipped) == 9
    closed_early = history(RELEASES, {"90-0": (630, [])})
    result = judged([], RELEASES, closed_early).as_dict()
    assert (result["known"]["unreleased"], result["known"]["unreleased_estimated"]) == (1, 0)
    assert result["history"] == {"repository": "https://example.org/invented.git", "traced": 1, "fixed": 100}
    assert judged().as_dict()["history"] is None


def test_a_fix_of_an_older_line_alone_is_not_waited_for():
    about = history(RELEASES | {"v1.2.1": 640}, {"90-0": (630, ["v1.2.1"])})
    traces = about["traces"]
    off_trunk = replace(traces, fixes={"90-0": traces.fixes["90-0"]._replace(on_trunk=False)})
    assert unreleased([], RELEASES, {"traces": off_trunk}) == 0


def test_only_the_releases_of_the_branch_that_holds_the_fixes_count():
    lines = {f"v1.{number}.0": 50 + 150 * number for number in range(5)}
    patches = {f"v1.{line}.{n}": 50 + 150 * line + 35 * n for line in range(5) for n in range(1, 5 if line < 4 else 3)}
    dates, fixes = lines | patches, dict.fromkeys(KEYS, (710, []))
    backported = {key: [("v1.4.1", str(on_day(722)))] for key in KEYS[:4]}
    about = history(dates, fixes, off_trunk=patches, backports=backported)
    threshold = passing_without_them(LATE, dates, about)

    def wait(more):
        result = judged(LATE, dates, about, threshold=threshold + more)
        return result.wait_weeks, result.reason.split(". ")[-2]

    # The next patch is due on day 755, and the next line on day 800.
    assert wait(10) == (4, "4 are fixed, and wait for a release")
    assert wait(9) == (11, "14 are fixed, and wait for a release")
    assert judged(LATE, dates, about, threshold=threshold + 10, as_of=on_day(721)).wait_weeks == 12


def test_a_backport_to_an_older_line_is_not_the_release_to_take():
    assert unreleased(LATE, RELEASES | {"v1.2.1": 720}) == 14
    assert unreleased(LATE, RELEASES | {"v1.11.0-rc1": 720}) == 14
    assert unreleased(LATE, RELEASES | {"v1.10.1": 720}) == 0


def test_with_no_dates_or_dates_that_stopped_nothing_is_unreleased():
    assert unreleased(dates={}) == 0
    stopped = {"v0.1.0": -30, "v0.2.0": -20, "v0.3.0": -10}
    result = judged(dates=stopped)
    assert result.as_dict()["known"]["unreleased"] == 0
    assert any("release dates stop on 27 Dec 2019" in caution for caution in result.cautions)
    traced = judged(LATE, stopped, history(stopped, dict.fromkeys(KEYS, (710, []))))
    assert traced.as_dict()["known"]["unreleased"] == 14
    assert any("Only the traced count" in caution for caution in traced.cautions)
    assert unreleased(LATE, stopped, {"dated_by_registry": True}) == 114


def test_a_line_and_a_limit_of_age_keep_their_definitions():
    assert unreleased(rolling=None, line="1.10") == 0
    limited = judged(known_within=4).as_dict()
    assert (limited["known"]["unreleased"], limited["older_backlog"]) == (0, 14)


def test_a_shortened_history_cannot_wait_either():
    result = judged(LATE, RELEASES, {"complete_from": on_day(0)}, threshold=passing_without_them())
    assert result.verdict == "not-enough-data"


def test_a_decision_is_followed_up_by_its_own_definition():
    swept = [github(f"old-{day}", day, closed_after=400 - day) for day in range(20)]
    rows = [*swept, *(github(f"late-{number}", 400, closed_after=95) for number in range(14))]
    then, today = judged(rows, as_of=on_day(496)), judged(rows).evidence.dataset
    frozen = freeze(then)
    earlier = {key: value for key, value in frozen.items() if key != "history"}
    assert frozen["known"] | {"left": 20, "unreleased": 14} == frozen["known"]
    assert follow_up(frozen, today).found_since == 26 + 20 + 14
    assert follow_up(earlier, today).found_since == 26
    assert [follow_up(one, today).is_by_earlier_definition for one in (frozen, earlier)] == [False, True]
    assert follow_up(earlier, today).now.forecast.known == 0


def reverted(holders, on):
    traces = history(RELEASES, {"80-0": (560, holders)})["traces"]
    undone = traces.fixes["80-0"]._replace(on_trunk=False, reverted=on_day(on))
    return {"traces": replace(traces, fixes={"80-0": undone})}


def test_a_released_fix_that_was_reverted_is_left_and_no_release_is_awaited_for_it():
    known = judged([], RELEASES, reverted(["v1.9.0"], 650)).as_dict()["known"]
    assert (known["left"], known["unreleased"]) == (1, 0)
    assert judged([], RELEASES, reverted([], 600)).as_dict()["history"]["traced"] == 0


@pytest.mark.parametrize(("holders", "as_of", "revert"), [(["v1.9.0"], 640, 650), ([], 590, 600)])
def test_a_later_revert_changes_no_earlier_answer(holders, as_of, revert):
    standing = history(RELEASES, {"80-0": (560, holders)})
    before, after = (
        judged([], RELEASES, about, as_of=on_day(as_of)) for about in (standing, reverted(holders, revert))
    )
    assert before.as_dict() == after.as_dict()


def test_a_least_figure_does_not_claim_that_a_release_would_not_be_enough():
    result = judged(LATE, RELEASES, {"complete_from": on_day(0)}, threshold=passing_without_them(), max_wait=2)
    assert result.verdict == "choose-another" and result.reason.endswith("14 are fixed, and wait for a release.")


def days_to_come(*given):
    return [release.days.tolist() for release in judged(*given).forecast.awaited.releases]


def test_a_patch_counts_where_it_is_released_from_the_default_branch():
    patches = {f"v1.0.{number}": 70 * number for number in range(11)}
    assert days_to_come(LATE, patches, history(patches, dict.fromkeys(KEYS, (710, [])))) == [[43] * 10]


def test_by_fix_version_a_fix_for_the_next_line_waits_for_a_line():
    dates = RELEASES | {f"v1.{number}.1": 70 * number + 30 for number in range(10)}
    for_the_next_line = [row | {"fix_versions": "v1.11.0"} for row in LATE]
    for_a_patch = [row | {"fix_versions": "v1.10.1"} for row in LATE]
    assert days_to_come(for_the_next_line, dates) == [[43] * 10]
    assert days_to_come(for_a_patch, dates) == [[3] * 10 + [13] * 10]


def test_twenty_gaps_are_read_and_one_that_ended_today_did_not_outlast_this_one():
    assert days_to_come(LATE, {f"v1.{number}.0": 28 * number for number in range(26)}) == [[1] * 20]
    assert days_to_come(LATE, {f"v1.{number}.0": 25 + 27 * number for number in range(26)}) == [[]]


def test_a_fix_of_the_as_of_date_itself_is_unreleased():
    assert (unreleased(as_of=on_day(709)), unreleased(as_of=on_day(710))) == (0, 14)
