"""Each way in which pip takes a line."""

import pytest

from tests.support.lists import read, rows


def beside_another(line):
    return read(f"{line}\nzz==1\n", "requirements.txt")


@pytest.mark.parametrize(
    ("line", "row"),
    [
        ("a==1.0 --hash=sha256:00 --hash=sha256:11", "a 1.0"),
        ("a \\\n  ==1.0 \\\n  --hash=sha256:00", "a 1.0"),
        ("a==1.0 # see b # and c", "a 1.0"),
        ("a==2,==1", "a 1"),
        ("a==1.*", "a"),
        ("-e git+https://x.example/r#egg=a-1.0", "a repository=git+https://x.example/r#egg=a-1.0"),
        ("--editable=a @ git+https://x.example/r", "a repository=git+https://x.example/r"),
        ("-e hg+https://x.example/r#egg=a", "a repository=hg+https://x.example/r#egg=a"),
        ("a @ https://x.example/a-2.0-py3-none-any.whl", "a 2.0"),
        ("a @ https://x.example/a.zip", "a"),
    ],
)
def test_a_requirement(line, row):
    found = beside_another(line)
    assert (rows(found), found.unreadable) == ([row, "zz 1"], ())


@pytest.mark.parametrize("line", ["./a", "-e a", "C:\\a", "libs/a", "${ROOT}/a", "a-1.0.tar.gz", "a @ file:///a"])
def test_a_path_is_left_out(line):
    found = beside_another(line)
    assert (rows(found), found.left_out) == (["zz 1"], {"local paths": 1})


@pytest.mark.parametrize("line", ["-i https://x.example", "-c other.txt", "--pre", "--require-hashes"])
def test_a_setting_is_passed_over(line):
    found = beside_another(line)
    assert (rows(found), found.unreadable, found.left_out) == (["zz 1"], (), {})


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("--requirement other.txt", "other files are not followed from a single one. Scan the whole folder"),
        ("https://x.example/a.zip", "the address names no package. Write it as NAME @ ADDRESS"),
        ("a b", "it is not a requirement such as name==1.2"),
        ("a" * 5000, "it has no valid pypi name"),
        ("a" * 5001, "it is too long for a requirement"),
    ],
    ids=lambda text: text[:20],
)
def test_what_cannot_be_read_is_named_with_its_line_and_cause(line, cause):
    (entry,) = beside_another(f"\n{line}").unreadable
    assert entry == f"Line 2, “{line[:120]}{'…' * (len(line) > 120)}”: {cause}."


@pytest.mark.parametrize(
    ("comment", "row"),
    [
        ("# via\n    #   b\n    #   zz", "a 1 indirect"),
        ("# via\n    #   b\n    #   -r requirements.in", "a 1 direct"),
        ("# via\n    #   -c constraints.txt\n    #   --override more.txt\n    #   B", "a 1 indirect"),
        ("# via -c constraints.txt", "a 1 direct"),
        ("# via b\n# The following are unsafe", "a 1 indirect"),
        ("# via pip, distribute", "a 1 indirect"),
        ("# viable\n    #   b", "a 1"),
    ],
)
def test_pip_compiles_comments_tell_what_is_direct(comment, row):
    assert rows(beside_another(f"a==1\n    {comment}\nb==1  #  pinned"))[0] == row


def test_pip_compile_names_the_product():
    assert beside_another("a==1  # via shop (src/setup.cfg)").product == "shop"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("a==1.0\nb\n", ["a 1.0", "b"]),
        ("a==1  # via b, c\nb==2\nc==3\n", ["a 1 indirect", "b 2 direct", "c 3 direct"]),
        ("-e .\na==1\n    # via shop\nb==2\n    # via setuptools\n", ["a 1 direct", "b 2 indirect"]),
        ("a==1; os_name=='nt'\nA==2; os_name!='nt'\n", ["a 1 2"]),
        ("a===1!2.0+cpu\nb~=1.4\nc @ file:///c\n", ["a 1!2.0+cpu", "b"]),
        ("a==1\nhttps://files.example/b_c-2.0-py3-none-any.whl\n", ["a 1", "b_c 2.0"]),
    ],
)
def test_requirements(text, expected):
    found = read(text)
    assert (rows(found), found.unreadable) == (expected, ())
