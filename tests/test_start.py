"""start.py and the pinned versions. Installing for real is left to .ci/run."""

import re
import sys
import tomllib

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

import start
from tests.support.server import ROOT


def text_of(name):
    return (ROOT / name).read_text(encoding="utf-8")


@pytest.fixture
def checkout(tmp_path, monkeypatch):
    for name in ("pyproject.toml", "constraints.txt"):
        (tmp_path / name).write_text(text_of(name), encoding="utf-8")
    monkeypatch.setattr(start, "PYTHON", tmp_path / start.PYTHON.relative_to(start.ROOT))
    monkeypatch.setattr(start, "VENV", tmp_path / ".venv")
    monkeypatch.setattr(start, "ROOT", tmp_path)
    return tmp_path


def test_every_dependency_is_pinned_within_its_bounds_and_without_an_address():
    pins = [Requirement(line) for line in text_of("constraints.txt").splitlines() if not line.startswith("#")]
    assert "/" not in text_of("constraints.txt")
    for wanted in map(
        Requirement, tomllib.loads(text_of("pyproject.toml"))["project"]["dependencies"] + start.development_tools()
    ):
        versions = [str(pin.specifier).removeprefix("==") for pin in pins if pin.name == canonicalize_name(wanted.name)]
        assert versions, f"{wanted} is not pinned: run `python3 start.py pin`"
        assert all(version in wanted.specifier for version in versions), wanted


def test_ci_runs_the_readmes_two_commands():
    app, tests = re.findall(r"^(python3 start\.py.*?) +#", text_of("README.md"), re.MULTILINE)[:2]
    assert f" {app} >" in text_of(".ci/run")
    assert tests in text_of(".ci/run").splitlines()


def test_libraries_are_installed_again_only_when_the_pins_change(checkout, monkeypatch):
    installs = []
    start.PYTHON.parent.mkdir(parents=True)
    start.PYTHON.touch()
    monkeypatch.setattr(start, "install", installs.append)
    for _ in range(2):
        start.install_once("app", ["."])
    assert installs == [["--constraint", "constraints.txt", "."]]
    (checkout / "constraints.txt").write_text("numpy==2.0.0\n")
    start.install_once("app", ["."])
    assert len(installs) == 2


def test_a_failed_install_is_not_remembered(checkout, monkeypatch):
    monkeypatch.setattr(start, "pip", lambda: [sys.executable, "-c", "raise SystemExit(1)"])
    start.VENV.mkdir()
    with pytest.raises(SystemExit, match="could not be installed"):
        start.install_once("app", ["."])
    assert list(start.VENV.iterdir()) == []


def test_a_python_without_ensurepip_uses_its_own_pip_or_names_the_cure(checkout, monkeypatch):
    monkeypatch.setattr(start, "succeeds", lambda *_: False)
    monkeypatch.setattr(start, "find_spec", lambda _: object())
    assert start.pip() == [sys.executable, "-m", "pip", "--python", str(start.PYTHON)]
    assert start.PYTHON.exists()
    monkeypatch.setattr(start, "find_spec", lambda _: None)
    with pytest.raises(SystemExit, match="apt install python3-venv"):
        start.pip()
