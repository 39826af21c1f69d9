"""What has been released keeps working. released_interface.toml lists it; add to that file, and remove nothing."""

import inspect
import re
import tomllib
from datetime import date, timedelta
from pathlib import Path

import pytest

import srgm_core
from srgm_core.cli.main import build_parser
from srgm_core.reliability.validation.backtest import shipped_replay
from tests.support.server import ROOT
from tests.support.trackers import running

RELEASED = tomllib.loads(Path(__file__).with_name("released_interface.toml").read_text(encoding="utf-8"))
MODELS = RELEASED["models"].split()


def lost(released, offered):
    return sorted(set(released.split()) - set(offered))


def parser_of(command):
    parser = build_parser()
    if command == "srgm":
        return parser
    (commands,) = (action.choices for action in parser._actions if isinstance(action.choices, dict))
    return commands[command]


def key_paths(document, parent=""):
    """(parent, key) at every depth. In a parent, [] stands for a list's items and * for a model, number or source."""
    if isinstance(document, list):
        return {path for item in document for path in key_paths(item, f"{parent}[]")}
    paths = set()
    for key, value in document.items() if isinstance(document, dict) else ():
        # Which kinds of source a replay has depends on its data.
        is_source = parent.endswith(".by_source")
        name = "*" if is_source or key in MODELS or re.fullmatch(r"\d+", key) else key
        paths |= {(parent, "*" if is_source else key), *key_paths(value, f"{parent}.{name}")}
    return paths


def lost_keys(released, documents):
    printed = set().union(*map(key_paths, documents))
    wanted = {
        (parent.removesuffix("."), key)
        for group in released
        for parent in group["in"].split()
        for key in group["keys"].split()
    }
    return sorted(wanted - printed)


@pytest.fixture
def heron(srgm, tmp_path):
    """An invented component, with a status that no tracker has, and counts to go beside it."""
    rows = ["key,type,status,created,versions"]
    for number in range(60):
        status = "With Pat" if number == 7 else "Closed"
        rows.append(f"H-{number},Bug,{status},{date(2024, 6, 3) + timedelta(number * number // 20)},1.10")
    (tmp_path / "heron.csv").write_text("\n".join(rows))
    (tmp_path / "egret.csv").write_text("week,defects\n1,16\n2,8\n3,4\n4,2\n5,1\n")
    for name in ("heron", "egret"):
        assert srgm("import", tmp_path / f"{name}.csv", "--name", name).status == 0
    assert srgm("releases", "heron", "--set", "1.10=2024-06-03").status == 0


@pytest.mark.parametrize("command", RELEASED["flags"])
def test_commands_and_their_flags(command):
    offered = [flag for action in parser_of(command)._actions for flag in action.option_strings]
    assert lost(RELEASED["flags"][command], offered) == []


@pytest.mark.parametrize("name", RELEASED["functions"])
def test_functions_keep_their_arguments_in_order_and_require_no_more(name):
    released = RELEASED["functions"][name].split()
    parameters = inspect.signature(getattr(srgm_core, name)).parameters.values()
    offered = {("**" if taken.kind is taken.VAR_KEYWORD else "") + taken.name: taken for taken in parameters}
    named = [word for word in released if not word.startswith("**")]
    assert set(released) <= set(offered)
    assert list(offered)[: len(named)] == named
    required = {word for word, taken in offered.items() if taken.default is taken.empty and not word.startswith("**")}
    assert required <= set(released)


def test_results_keep_their_attributes():
    math, scan = srgm_core.assess("example:math"), srgm_core.scan("example:product")
    results = {
        "Assessment": math,
        "Forecast": math.forecast,
        "Comparison": srgm_core.compare([math, srgm_core.assess("example:camel")]),
        "MethodResult": srgm_core.run_method([16, 8, 4, 2, 1]),
        "Overview": srgm_core.overview("example:math"),
        "Scan": scan,
        "Gate": scan.gate("replace"),
    }
    missing = {
        kind: [name for name in names.split() if not hasattr(results[kind], name)]
        for kind, names in RELEASED["attributes"].items()
    }
    assert missing == {kind: [] for kind in results}
    documents = {kind: result.as_dict() for kind, result in results.items() if kind in RELEASED["keys"]}
    documents["Row"] = documents["Scan"]["dependencies"][0]
    assert [key for kind, keys in RELEASED["keys"].items() for key in lost(keys, documents[kind])] == []
    assert all(
        isinstance(results[kind], getattr(srgm_core, kind)) for kind in results if kind not in ("Forecast", "Gate")
    )
    with pytest.raises(srgm_core.AdvisorError):
        srgm_core.assess("example:none-such")


def test_pages_keep_their_addresses():
    assert lost(RELEASED["pages"], (script.stem for script in (ROOT / "pages").glob("*.py"))) == []


def test_examples_keep_their_names(srgm):
    listed = [row["source"].removeprefix("example:") for row in srgm("list", "--examples", "--json").objects]
    assert lost(RELEASED["examples"], listed) == []


@pytest.mark.usefixtures("heron")
@pytest.mark.parametrize("command", RELEASED["json"])
def test_json_keeps_its_keys(command, srgm):
    released = RELEASED["json"][command]
    with running("jira") as tracker:
        if command == "refresh":
            assert srgm("collect", tracker.address).status == 0
        printed = [document for run in released["runs"] for document in srgm(command, *run.split(), "--json").objects]
    if command == "backtest":
        printed.append(shipped_replay())  # what it prints without a source, after a long wait
    assert lost_keys(released["objects"], printed) == []
