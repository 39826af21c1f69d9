"""What keeps the source easy to find one's way in. The direction of imports is left to lint-imports."""

import ast
import re
from collections import defaultdict

import pytest

from srgm_core.trackers.fields.dialects import TRACKERS
from srgm_core.trackers.remote.apis.registry import APIS
from tests.support.server import ROOT

SOURCES = [
    ROOT / "app.py",
    *(path for top in ("srgm_core", "pages", "benchmarks") for path in (ROOT / top).rglob("*.py")),
]
ARCHITECTURE = (ROOT / "docs" / "architecture.md").read_text(encoding="utf-8")


def test_no_two_classes_share_a_name():
    places = defaultdict(list)
    for path in SOURCES:
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ClassDef):
                places[node.name.lstrip("_")].append(path.name)
    assert len(places) > 100
    assert {name: files for name, files in places.items() if len(files) > 1} == {}


def test_the_architecture_names_every_part_and_only_files_that_exist():
    parts = {f"{path.parent.name}/" for path in (ROOT / "srgm_core").glob("*/__init__.py")}
    named = set(re.findall(r"`([\w./]+(?:/|\.py))`", ARCHITECTURE))
    assert parts <= named and len(parts) <= 10
    paths = [
        path.as_posix() for path in (*SOURCES, *(ROOT / "tests").rglob("*.py"), ROOT / "data/-", ROOT / "start.py")
    ]
    assert [name for name in sorted(named) if not any(f"/{name}" in path for path in paths)] == []


def test_each_tracker_that_can_be_fetched_has_a_name_and_stands_in_the_help(srgm, capsys):
    with pytest.raises(SystemExit):
        srgm("collect", "--help")
    shown = capsys.readouterr().out
    assert APIS.keys() <= TRACKERS.keys()
    assert [word for word in (*APIS, "GITHUB_TOKEN", "GITLAB_TOKEN") if word not in shown] == []
