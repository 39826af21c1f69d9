"""YAML is read as text and within the limits, by the C parser and without it."""

import subprocess
import sys

import pytest
import yaml

from srgm_core.dependencies.lists.documents import parse_yaml
from srgm_core.dependencies.lists.inventory import Malformed


@pytest.fixture(params=["C", "Python"])
def each_parser(request, monkeypatch):
    if request.param == "Python":
        monkeypatch.delattr(yaml, "CBaseLoader", raising=False)


def aliases(levels, width):
    return "a0: &a0 [x]\n" + "".join(f"a{n + 1}: &a{n + 1} [{f'*a{n},' * width}]\n" for n in range(levels))


def test_every_scalar_stays_text_and_a_tag_makes_no_object(each_parser):
    text = "a: &a [1.10, no, ~, 2024-01-01]\nb: *a\n---\n1.0: !!python/name:os.getcwd c"
    values = ["1.10", "no", "~", "2024-01-01"]
    assert parse_yaml(text) == [{"a": values, "b": values}, {"1.0": "c"}]


REFUSED = {
    "deep lists": ("a: " + "[" * 200_000, "nested more than 100|broken"),
    "deep tables": ("a: " + "{a: " * 200_000, "nested more than 100"),
    "deep blocks": ("- " * 200_000 + "a", "nested more than 100"),
    "deep through aliases": (aliases(150, 1), "nested more than 100"),
    "alias bomb": (aliases(12, 9), "with its aliases.*5,000,000"),
    "long text repeated": (f"a: &a {'x' * 100_000}\nb: [{'*a,' * 5000}]", "with its aliases"),
    "alias of itself": ("a: &a [*a]", "alias at line 1 stands for nothing"),
    "repeated key": ("a:\n  b: 1\n  b: 2", "from line 2 repeat a name"),
    "merge": ("a: &a {b: 1}\nc:\n  <<: *a", "merged"),
    "list as a key": ("? [a]\n: b", "text was expected"),
    "cut": ("a: 1\nb: 'c", "broken or cut off at line 2"),
    "no character": ('a: "\\UFFFFFFFF"', "broken"),
    "control character": ("a: \x01", "broken"),
}


@pytest.mark.parametrize("case", REFUSED)
def test_what_cannot_be_read_safely_is_refused(each_parser, case):
    text, message = REFUSED[case]
    with pytest.raises(Malformed, match=message):
        parse_yaml(text)


def test_the_library_is_not_imported_until_it_is_needed():
    code = "import sys, srgm_core.dependencies.lists.reading; sys.exit('yaml' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0
