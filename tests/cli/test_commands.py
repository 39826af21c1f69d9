import subprocess
import sys

import pytest

import srgm_core
from tests.support.data import EXPORTS, series, write
from tests.support.server import free_port

KEYS = (
    "source issues defects first_defect last_defect weekly models selected total residual forecast verdict "
    "wait_weeks reason"
)


@pytest.fixture
def gnome(tmp_path):
    return write(tmp_path / "gnome.csv", [["period", "defects"], *enumerate(series("gnome-2.0"), 1)])


def test_the_json_of_a_count_series(srgm, gnome):
    result = srgm("assess", gnome, "--until", 16, "--tolerance", 0.14, "--no-forecast", "--json").json
    assert result.keys() >= set(KEYS.split())
    assert [result[key] for key in ("issues", "first_defect", "forecast")] == [None] * 3
    assert (result["defects"], len(result["weekly"]), result["selected"], result["verdict"]) == (
        74,
        16,
        "delayed-s",
        "wait",
    )
    weeks = result["models"]["goel-okumoto"]["weeks"]
    assert [(week["week"], week["flag"]) for week in weeks] == [(12, None), (13, "D"), (14, "D"), (15, "R"), (16, "R")]
    assert weeks[-1] == {"week": 16, "total": None, "r2": None, "loglik": None, "flag": "R"}
    assert "no finite fit" in srgm("assess", gnome, "--until", 20, "--estimator", "mle").text


def test_python_does_all_that_the_command_does(srgm):
    path = EXPORTS / "jira-server.xml"
    printed = srgm("assess", path, "--release", "1.10", "--threshold", "2", "--estimator", "mle", "--json").json
    assert printed == srgm_core.assess(path, release="1.10", threshold=2, estimator="mle").as_dict()
    assert printed["forecast"].keys() >= {"low", "median", "high", "chance_within_threshold"}


def test_one_object_a_line_for_each_source_in_order(srgm, gnome):
    assert [one["source"] for one in srgm("assess", "example:camel", gnome, "--json").objects] == [
        "example:camel",
        str(gnome),
    ]


def test_maximum_likelihood_and_the_further_models(srgm):
    models = srgm("assess", "example:tohma", "--estimator", "mle", "--models", "delayed-s,pham-zhang", "--json").json[
        "models"
    ]
    assert list(models) == ["delayed-s", "pham-zhang"]
    assert models["delayed-s"]["aic"] == pytest.approx(644.028, abs=0.001)
    assert models["delayed-s"]["total_interval"][0] < 483 < models["delayed-s"]["total_interval"][1]


def test_effort_changes_the_fit(srgm):
    weeks, effort = (srgm("assess", "example:tandem-r1", *more, "--json").json for more in ([], ["--use-effort"]))
    assert (
        weeks["models"]["goel-okumoto"]["parameters"]["b"] > 100 * effort["models"]["goel-okumoto"]["parameters"]["b"]
    )


def test_compare_takes_a_release_for_each_candidate(srgm):
    result = srgm("compare", "example:camel", "--release", "2.10.0", "--release", "2.11.0", "--json").json
    assert [one["release"] for one in result["candidates"]] == ["2.10.0", "2.11.0"]
    assert "much-used project" in srgm("compare", "example:camel", "example:gnome-2.0").text
    assert len(srgm("assess", "example:invented-jira", "--all-releases", "--json").objects) == 3


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["assess", "nowhere.csv"], "no file or component called “nowhere.csv”"),
        (["assess", "example:camel", "--as-of", "13.6.2013"], "a date like 2013-06-13"),
        (["assess", "example:camel", "--as-of", "2001-01-01"], "before the start"),
        (["assess", "example:camel", "--as-of", "2016-01-01", "--until", "5"], "not both"),
        (["assess", "example:camel", "--method", "best"], "ullah, stringfellow, andersson"),
        (["assess", "example:camel", "--tolerance", "10"], "0.10 is 10%"),
        (["assess", "example:camel", "--use-effort"], "no effort column"),
        (["assess", "example:camel", "--count", "Incident"], "field:word"),
        (["assess", "example:tohma", "--release", "1"], "series of counts"),
        (["assess", "example:camel", "--frob"], "--help"),
        (["import", "."], "cannot be opened"),
        (["compare", "example:camel"], "2 to 20"),
        (["validate", "example:tohma", "--fraction", "most"], "2/3"),
        (["--port", "99999"], "cannot listen"),
    ],
)
def test_bad_input_gives_one_message_and_status_2(srgm, arguments, message):
    refusal = srgm(*arguments).refusal
    assert message in refusal and refusal.count("\n") == 1


def test_help_loads_no_heavy_library():
    script = (
        "import sys; from srgm_core.cli.main import build_parser; build_parser().format_help(); print(*sys.modules)"
    )
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout.split()
    assert {"numpy", "pyarrow", "duckdb", "streamlit"}.isdisjoint(loaded)


@pytest.fixture
def launched(monkeypatch):
    """The flags that Streamlit would be started with; nothing listens beyond loopback in a test."""
    flags = []
    monkeypatch.setattr("streamlit.web.cli.main", lambda arguments, **_: flags.extend(arguments))
    monkeypatch.setattr("srgm_core.cli.serve._welcome", lambda *_: None)
    monkeypatch.setattr("srgm_core.cli.serve._free_port", lambda *_: free_port())
    monkeypatch.setattr("os.environ", {})
    return flags


def test_the_app_is_private_unless_asked(srgm, launched):
    assert srgm().err == ""
    assert {"--server.address=127.0.0.1", "--browser.gatherUsageStats=false"} <= set(launched)
    assert "--server.allowedHosts=*" not in launched


def test_serving_beyond_loopback_warns_and_limits_fetching(srgm, launched):
    warning = srgm("--host", "0.0.0.0", "--fetch-host", "tracker.example.org").err
    assert "no login" in warning and "limited to: tracker.example.org" in warning
    assert "--server.address=0.0.0.0" in launched


def test_the_root_exports_are_documented():
    assert all(getattr(srgm_core, name).__doc__ for name in srgm_core.__all__)
