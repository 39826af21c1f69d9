"""The method against the papers' figures."""

import pytest

from srgm_core import assess, run_method
from srgm_core.reliability.method.presets import PRESETS
from srgm_core.reliability.method.screening import Prediction, check_weeks, elimination, select
from tests.support.data import fixture_lines, series

GNOME = series("gnome-2.0")[:16]
TABLE_2 = {
    "delayed-s": [(68.3, 0.9740), (70.5, 0.9781), (77.5, 0.9764), (85.8, 0.9747), (90.4, 0.9772)],
    "logistic": [(59.3, 0.9937), (61.6, 0.9937), (68.8, 0.9879), (78.2, 0.9844), (83.0, 0.9860)],
    "gompertz": [(72.5, 0.9889), (73.8, 0.9909), (84.4, 0.9891)],
    "generalized-goel": [(105.1, 0.9819), (99.9, 0.9852), (202.5, 0.9866)],
    "goel-okumoto": [(925.9, 0.9806), (455.0, 0.9836)],
    "yamada-exponential": [(925.9, 0.9806), (455.0, 0.9836)],
    "musa-okumoto": [(945.3, 0.9806), (446.3, 0.9836)],
    "inflection-s": [(66.4, 0.9859), (69.7, 0.9882), (94.5, 0.9872)],
}


@pytest.mark.parametrize("model", TABLE_2)
def test_gnome_predictions(model):
    weeks = [check.prediction for check in run_method(GNOME).models[model].checks]
    assert [(week.week, week.found) for week in weeks] == [(12, 52), (13, 58), (14, 66), (15, 72), (16, 74)]
    assert [(round(week.total, 1), round(week.r2, 4)) for week in weeks[: len(TABLE_2[model])]] == TABLE_2[model]


def test_gnome_has_no_survivor_at_ten_percent_and_names_the_nearest_miss():
    result = run_method(GNOME)
    assert (result.selected, result.residual) == (None, None)
    assert (result.nearest_miss.model_id, result.nearest_miss.tolerance) == ("delayed-s", 0.11)
    assert run_method(GNOME, tolerance=0.11).selected == "delayed-s"


def test_gnome_gives_the_papers_choice_at_fourteen_percent():
    result = run_method(GNOME, tolerance=0.14)
    assert set(result.survivors) == {"delayed-s", "logistic"}
    assert (result.selected, round(result.total), round(result.residual)) == ("delayed-s", 90, 16)
    assert result.models["gompertz"].outcome == "unstable"


def test_titanium():
    result = assess("example:titanium-sdk", release="Release 3.0.0", release_date="2012-12-14", as_of="2013-06-13")
    assert (result.evidence.series.found, len(result.evidence.series.weekly)) == (111, 26)
    assert (result.selected, round(result.total, 1), round(result.residual)) == ("gompertz", 123.1, 12)
    assert assess("example:titanium-sdk", release="Release 3.0.0").evidence.series.defects == 143


@pytest.mark.parametrize(
    ("release", "options", "survivors"),
    [
        ("medical-r1", {"first_week": 12}, {"delayed-s": 226, "gompertz": 193}),
        ("medical-r2", {}, {"yamada-exponential": 249}),
        ("medical-r3", {}, {"delayed-s": 83, "gompertz": 80}),
    ],
)
def test_medical_releases(release, options, survivors):
    result = run_method(series(release), method="stringfellow", **options)
    assert {model: round(total) for model, total in result.survivors.items()} == survivors
    assert round(result.total) == max(survivors.values())


def test_medical_release_1_loses_delayed_s_in_week_11():
    out = run_method(series("medical-r1"), method="stringfellow").models["delayed-s"].out
    assert (out.prediction.week, round(out.prediction.r2**0.5, 4), out.flag) == (11, 0.9498, "R")


# Where the printed flags contradict Andersson's own rule; docs/method.md explains both.
BY_HER_RULE = {(7, "yamada-exponential"): {21: "S", 22: "D", 23: "S"}, (13, "goel-okumoto"): {27: "R"}}
ANDERSSON = fixture_lines("andersson.jsonl")


def checks_of(column):
    weeks = [Prediction(week, found, total, r and r * r) for week, found, total, r, _ in column["weeks"]]
    return list(check_weeks(weeks, PRESETS["andersson"]))


@pytest.mark.parametrize("column", ANDERSSON, ids=lambda column: f"{column['table']}-{column['model']}")
def test_anderssons_flags(column):
    """Her tables print a flag only where the state changes."""
    changes, state = {}, "D"
    for check in checks_of(column):
        if check.flag and check.flag != state and state != "R":
            changes[check.prediction.week] = state = check.flag
    printed = {week: flag for week, *_, flag in column["weeks"] if flag}
    assert changes == BY_HER_RULE.get((column["table"], column["model"]), printed)


@pytest.mark.parametrize(("table", "chosen"), [(3, 567), (5, 2320), (7, 5060), (9, 2700), (11, 4900), (13, 5370)])
def test_anderssons_choices(table, chosen):
    columns = {column["model"]: checks_of(column) for column in ANDERSSON if column["table"] == table}
    survivors = {
        model: checks[-1].prediction.total
        for model, checks in columns.items()
        if not elimination(checks, PRESETS["andersson"])
    }
    assert survivors[select(survivors, 0.005)] == chosen
