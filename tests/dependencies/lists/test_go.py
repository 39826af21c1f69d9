"""The directives of go.mod."""

import pytest

from srgm_core.basics.errors import InputError
from tests.support.lists import read, rows

START = "module shop\nrequire x.example/a v1.0.0\n"


@pytest.mark.parametrize(
    "line",
    ["go 1.22", "toolchain go1", "godebug a=1", "exclude b v1", "retract v1", "tool b", "ignore b", "require ()"],
)
def test_a_directive_that_names_no_need_is_passed_over(line):
    found = read(START + line)
    assert (rows(found), found.unreadable) == (["x.example/a v1.0.0 direct"], ())


@pytest.mark.parametrize("line", ["needs b v1", "module two names", "replace => b", "replace b =>"])
def test_an_unknown_or_unfinished_directive_is_named(line):
    assert read(START + line).unreadable == (f"Line 3, “{line}”: it is not a directive of go.mod.",)


@pytest.mark.parametrize(
    ("replacements", "row"),
    [
        ("x.example/a => x.example/b v2.0.0", "x.example/b v2.0.0 direct"),
        ("x.example/a v0.9.0 => x.example/b v2.0.0", "x.example/a v1.0.0 direct"),
        ("x.example/a v1.0.0=>`x.example/c` v3.0.0\nx.example/a => x.example/b v2.0.0", "x.example/c v3.0.0 direct"),
    ],
)
def test_a_replacement_for_the_very_version_comes_first(replacements, row):
    assert rows(read(f"{START}replace (\n{replacements}\n)")) == [row]


def test_only_a_comment_that_starts_with_the_word_means_indirect():
    found = read("require (\nx.example/a v1.0.0 // indirect; b; see //c\nx.example/b v1.0.0 // not indirect\n)")
    assert rows(found) == ["x.example/a v1.0.0 indirect", "x.example/b v1.0.0 direct"]


def test_a_block_within_a_block_shows_that_the_first_was_never_closed():
    with pytest.raises(InputError, match="bracket at line 3 is never closed"):
        read(f"{START}require (\nreplace (\n)")
