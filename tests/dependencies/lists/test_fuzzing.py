"""Damaged lists give a sound result or an InputError, and nothing else."""

import json
import os
import random
import re

import pytest

from srgm_core.basics.errors import InputError
from srgm_core.dependencies.lists.package import parse_package
from srgm_core.dependencies.lists.reading import is_dependency_list
from tests.support.lists import LISTS, file_of, notes, read, read_folder, rows

ROUNDS = int(os.environ.get("SRGM_FUZZ_ROUNDS", "100"))
ODD_VALUES = [
    "null",
    "true",
    "7",
    "1e999",
    "[]",
    "{}",
    '""',
    '[["a"]]',
    "[{}]",
    '"\\ud800"',
    '"pkg:npm/@"',
    '"${a}"',
    '"../x"',
    "&a [*a]",
    '"patch:"',
    '"@workspace:"',
]
VALUE = re.compile(r'"[^"\n]*"|\[[^\[\]]*\]|\{[^{}]*\}|(?<=>)[^<>\n]+(?=<)|(?<=: )[^\n]+')


def damaged(text, chance):
    """The text with one value of another shape, one line moved, or one stretch overwritten."""
    kind = chance.random()
    values = list(VALUE.finditer(text))
    if kind < 0.6 and values:
        start, end = chance.choice(values).span()
        return text[:start] + chance.choice(ODD_VALUES) + text[end:]
    if kind < 0.8:
        lines = text.split("\n")
        moved = lines.pop(chance.randrange(len(lines)))
        lines.insert(chance.randrange(len(lines) + 1), moved)
        return "\n".join(lines)
    start = chance.randrange(len(text) + 1)
    return text[:start] + chance.choice(["", *'\0\n"\\@:/#%=()<>é']) + text[start + chance.choice([0, 1, 20]) :]


@pytest.mark.parametrize("path", LISTS, ids=lambda path: path.name)
def test_a_damaged_list_never_crashes(path):
    chance = random.Random(path.name)
    results = 0
    for _ in range(ROUNDS):
        text = path.read_text(encoding="utf-8")
        for _ in range(chance.choice([1, 1, 3])):
            text = damaged(text, chance)
        try:
            found = read(text, path.name)
        except InputError as error:
            assert str(error).startswith(path.name)
            continue
        results += 1
        assert is_dependency_list(file_of(text, path.name))
        packages = [dependency.package for dependency in found.dependencies]
        assert [parse_package(package.purl)[0] for package in packages] == list(dict.fromkeys(packages))
        assert json.dumps([found.product, found.unreadable], ensure_ascii=False).isprintable()
    assert results > ROUNDS / 10


def test_a_folder_of_damaged_lists_never_crashes(tmp_path):
    chance = random.Random(1)
    for number in range(ROUNDS // 2):
        files = {"go.mod": "module shop\nrequire a.b/c v1.0.0"}
        for path in chance.sample(LISTS, 12):
            folder = chance.choice(["", "", "web/", "crates/core/", "docs/"])
            files.setdefault(folder + path.name, damaged(path.read_text(encoding="utf-8"), chance))
        found = read_folder(tmp_path / str(number), files)
        assert "a.b/c v1.0.0 direct" in rows(found)
        assert all(text.isprintable() for text in (*found.unreadable, *notes(found).values()))
