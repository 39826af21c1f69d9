"""Ways to fool the verdict."""

from datetime import timedelta

import pytest

from srgm_core.defects.counting.columns import today
from tests.support.data import OPEN, SETTLING, START, assessed, issue, issues_for, on_day, tasks

BUSY = issues_for([10] * 52)
HEALTHY = [*issues_for(SETTLING), *tasks(52)]
SUBJECTS = pytest.mark.parametrize("subject", [{}, {"release": "1.0"}, {"current": True}, {"rolling": True}])


def unfit(result):
    assert (result.verdict == "not-enough-data") or not result.decision.unfit
    return [finding["id"] for finding in result.as_dict()["unfit"]]


@SUBJECTS
def test_a_healthy_release_that_has_settled_is_adopted(subject):
    result = assessed(HEALTHY, {"1.0": 0, "1.0.1": 126}, **subject)
    assert (result.verdict, unfit(result)) == ("adopt", [])


def test_reports_that_fade_away_are_no_stop():
    assert assessed(issues_for(SETTLING), {"1.0": 0}, release="1.0", as_of=on_day(364)).verdict == "adopt"


@SUBJECTS
@pytest.mark.parametrize("neglect", [OPEN, {"resolution": "Auto Closed"}, {"resolution": "Invalid"}])
def test_neglect_does_not_win(subject, neglect):
    rows = [*BUSY[:20], *(row | neglect for row in BUSY[20:])]
    result = assessed(rows, **subject)
    if neglect == {"resolution": "Invalid"}:
        assert unfit(result) == ["mostly-rejected"]
    else:
        assert result.verdict == "choose-another"
        assert result.forecast.known == 500


@SUBJECTS
@pytest.mark.parametrize("strays", [1, 3])
@pytest.mark.parametrize("forecast", [True, False])
def test_a_tracker_that_stopped_dead(subject, strays, forecast):
    later = [issue(f"Q-{number}", 7 * (84 - 9 * number), type="Question") for number in range(strays)]
    result = assessed([*BUSY, *later], forecast=forecast, **subject)
    assert unfit(result) == ["silent"]
    assert result.reason.startswith("The tracker fell silent on 2 Jan 2021")


def test_a_date_after_today_does_not_move_the_as_of_date():
    next_year = (today() - START).days + 365
    plain, fooled = assessed(BUSY), assessed([*BUSY, issue("T", next_year, type="Task")])
    assert (fooled.evidence.series.as_of, fooled.verdict) == (plain.evidence.series.as_of, "choose-another")
    assert assessed(BUSY, as_of=today() + timedelta(400)).evidence.series.as_of == today()


@pytest.mark.parametrize(("reports", "barred"), [(1, True), (9, True), (10, False)])
def test_too_few_reports(reports, barred):
    result = assessed([*issues_for([1] * reports), *tasks(60)], threshold=1000)
    assert (unfit(result), result.verdict == "adopt") == (["too-few-reports"] if barred else [], not barred)


@pytest.mark.parametrize("name", ["nightly-2020-{:02}-01", "1.1.0-nightly.{}", "2020.10.{}", "1.0.2020{:04}", "1.1.{}"])
def test_nightly_builds_do_not_rescue_a_failing_release(name):
    failing = [*issues_for([4] * 30), *issues_for([9, 5, 2], "0.9", -200), *tasks(31)]
    nightlies = [issue(f"N-{number}", 170 + number, versions=name.format(number + 1)) for number in range(20)]
    for subject in ({"release": "1.0"}, {"line": "1.0"}):
        before, after = (assessed(rows, {"0.9": -200, "1.0": 0}, **subject) for rows in (failing, failing + nightlies))
        assert before.verdict == after.verdict == "choose-another"
        assert after.forecast.median >= before.forecast.median


def test_an_archived_or_partial_source():
    assert unfit(assessed(HEALTHY, about={"archived": True})) == ["archived"]
    assert unfit(assessed(HEALTHY, about={"archived": True}, as_of=on_day(300))) == []
    assert unfit(assessed(HEALTHY, about={"partial": True})) == ["partial"]


def test_the_missing_years_of_a_shortened_history_are_not_quiet():
    whole = [*issues_for([3] * 156), *tasks(157)]
    begins = on_day(1093 - 363)
    shortened = [row for row in whole if row["created"] >= begins or row["key"] == "1.0-0"]
    about = {"complete_from": begins}
    rolling, as_if_whole = assessed(shortened, about=about, rolling=True), assessed(whole, rolling=True)
    assert rolling.reason == as_if_whole.reason.replace("About", "At least")
    assert any("history is shortened" in caution for caution in rolling.cautions)
    assert assessed(shortened, about=about, rolling=True, known_within=51).reason == as_if_whole.reason
    assert assessed(shortened, about=about).evidence.series.start >= begins
    assert unfit(assessed(shortened, {"1.0": 0}, about, line="1.0")) == ["history-too-short", "shortened"]
    assert unfit(assessed(shortened, about=about, rolling=True, threshold=1000)) == ["shortened"]


def test_an_unknown_word_that_could_flip_the_verdict_stands_beside_it():
    def cautions(glitches):
        extra = [issue(f"G-{number}", number, type="Glitch") | OPEN for number in range(glitches)]
        return " ".join(assessed([*HEALTHY, *extra], release="1.0").cautions[:3])

    assert "Read the other way, the verdict would be “choose another”" in cautions(60)
    assert "other way" not in cautions(1)


def labelled(labels):
    usual = {"type": "", "status": "closed", "resolution": "completed"}
    return [{"key": day, **usual, "created": on_day(day), "labels": one} for day, one in enumerate(labels)]


@pytest.mark.parametrize(
    ("labels", "expected"),
    [
        (["bug", "enhancement"] * 100, []),
        ((["bug"] + ["enhancement"] * 19) * 12, ["few-bug-labels"]),
        (["bug", "enhancement"] * 76 + [""] * 50, []),
        (["bug", "enhancement"] * 75 + [""] * 50, ["unmarked"]),
        (["bug", "enhancement"] * 400 + [""] * 100, ["unmarked"]),
        ([""] * 200 + ["bug", "enhancement"] * 200, ["unmarked"]),
        (["regression"] + [""] * 99, ["no-types"]),
    ],
)
def test_bug_labels_that_cover_little_are_pointed_out(labels, expected):
    found = [finding.id for finding in assessed(labelled(labels), rolling=True).findings]
    assert [name for name in found if name in ("few-bug-labels", "unmarked", "no-types")] == expected
