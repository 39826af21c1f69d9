"""The manual's commands run, its links lead somewhere, and its figures are the shipped ones."""

import re
import shlex
import shutil

import pytest

from srgm_core import assess, scan
from srgm_core.cli.main import build_parser
from srgm_core.reliability.growth.models import MODELS
from srgm_core.reliability.validation.backtest import shipped_replay
from srgm_core.workspace.examples import INVENTED_FILE
from tests.support import accuracy
from tests.support.package_service import package_service
from tests.support.products import package_lock
from tests.support.server import ROOT
from tests.support.trackers import running

PAGES = {path.name: path for path in (ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md")))}
TEXTS = {name: path.read_text(encoding="utf-8") for name, path in PAGES.items()}


WHOLE_STUDIES = (["backtest"], ["validate", "--all-releases"])


def blocks(name, language):
    return re.findall(rf"```{language}\n(.*?)```", TEXTS[name], re.DOTALL)


def commands(name):
    return [
        shlex.split(line)[1:] for block in blocks(name, "sh") for line in block.splitlines() if line.startswith("srgm")
    ]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copy(INVENTED_FILE, "export.csv")
    (tmp_path / "package-lock.json").write_text(package_lock(["express@4.0.0"]))
    (tmp_path / "srgm.toml").write_text(blocks("dependencies.md", "toml")[0])
    (tmp_path / "dates.csv").write_text("version,release_date\n1.9,2024-01-08\n")
    (tmp_path / "ours.csv").write_text("Kind,Stage,Logged\nBug,Closed,03/02/2021\n")


@pytest.mark.parametrize("name", [name for name in PAGES if commands(name)])
def test_the_documented_commands_run(name, srgm, monkeypatch):
    with running("jira") as tracker, package_service() as service:
        monkeypatch.setenv("SRGM_FETCH_HOSTS", tracker.root.removeprefix("http://"))
        service.add("pypi:astropy", tracker=tracker.address)
        for arguments in commands(name):
            if build_parser().parse_args(arguments).command in (None, "calibrate") or arguments in WHOLE_STUDIES:
                continue  # the app has tests of its own, and the long studies are tested on a part of their data
            ran = srgm(*(tracker.address if word.startswith("https://") else word for word in arguments))
            assert ran.status == 0, (arguments, ran.err)


def test_the_documented_python_runs(capsys):
    (code,) = blocks("commands.md", "python")
    exec(code, {})
    assert len(capsys.readouterr().out.splitlines()) == code.count("print(")


def test_every_link_leads_to_a_file_and_every_page_is_listed():
    for name, text in TEXTS.items():
        for target in re.findall(r"\]\((?!http)([^)#]+)", text):
            assert (PAGES[name].parent / target).exists(), (name, target)
    assert all(f"docs/{name}" in TEXTS["README.md"] for name in PAGES if name != "README.md")


def test_every_command_key_and_model_is_documented():
    listed = re.findall(r"^    (\w+)\s", build_parser().format_help(), re.MULTILINE)
    assert len(listed) > 10
    assert [
        word for word in (*listed, *assess("example:math").as_dict()) if f"`{word}`" not in TEXTS["commands.md"]
    ] == []
    assert all(f"`{model}`" in TEXTS["method.md"] for model in MODELS)


def test_every_key_of_a_scan_is_documented():
    found = scan("example:product").as_dict()
    assert [key for key in (*found, *found["dependencies"][0]) if f"`{key}`" not in TEXTS["dependencies.md"]] == []


def test_every_accuracy_figure_is_the_shipped_one():
    for page, tables in accuracy.tables().items():
        assert accuracy.TABLE.findall((ROOT / page).read_text(encoding="utf-8")) == tables, page
    manual, readme = (accuracy.TABLE.sub("", TEXTS[name]).replace("\n", " ") for name in ("forecast.md", "README.md"))
    for phrase in accuracy.phrases():
        assert phrase in manual
        manual = manual.replace(phrase, "", 1)
    # What is left may define a measure, but may not give a result.
    prose = manual.partition("## Accuracy")[2] + readme.partition("## How far to trust it")[2]
    assert set(re.findall(r"\d+%|\d+\.\d+|\d+ (?:of|in) \d+", prose)) <= {"80%", "0.69"}
    assert "8 or 9 times in 10" in TEXTS["guide.md"]
    assert {round(10 * shipped_replay()[part]["forecast"]["coverage"]) for part in accuracy.PARTS} == {8, 9}
