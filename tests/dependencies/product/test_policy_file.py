"""A policy file is read whole, or refused with the place of its slip."""

from datetime import date

import pytest

from srgm_core.basics.errors import InputError
from srgm_core.dependencies.product.choices import Choices, Waiver
from srgm_core.dependencies.product.policy_file import PolicyFile, read_policy
from srgm_core.trackers.files.reading import File
from tests.support.package_service import package


def read(text):
    return read_policy(File("srgm.toml", text if isinstance(text, bytes) else text.encode("utf-8-sig")))


def waiver(package='"a"', reason='"why"', until="2027-03-31"):
    return f"[[waivers]]\npackage = {package}\nreason = {reason}\nuntil = {until}\n"


def test_every_key_is_read():
    policy = read(
        """private = [" @acme/* ", "pypi:A_b==1.0", "npm:a?"]
        require_fetched = true
        [packages."pypi:lib@2"]
        source = "o/r"
        [packages."npm:*"]
        threshold = "5%"
        parts = ["label:io"]
        severe_only = false
        known_within = 26
        [packages."gem:a@1"]
        threshold = 7
        """
        + waiver('"npm:a@1.0.0"', '" Moving\\n off it"', "2027-03-31T10:00:00")
        + waiver(until='"2028-01-02"')
    )
    for_all = {"threshold_share": ("0.05",), "only": ("label:io",), "severe_only": (), "known_within": ("26",)}
    assert policy.ties == {package("pypi:lib"): "o/r"}
    assert policy.choices == Choices(
        ("@acme/*", "pkg:pypi/a-b", "npm:a?"),
        {"npm:*": for_all, "pkg:gem/a": {"threshold": ("7",)}},
        (Waiver("pkg:npm/a", "Moving off it", date(2027, 3, 31)), Waiver("a", "why", date(2028, 1, 2))),
        require_fetched=True,
    )


def test_a_file_of_a_megabyte_of_blanks_asks_for_nothing_and_a_larger_one_is_refused():
    assert read(b" " * 1_000_000) == PolicyFile()
    with pytest.raises(InputError, match="over a megabyte"):
        read(b" " * 1_000_001)


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (b"\xff", " is not TOML in UTF-8"),
        ("privat = []", ": There is no key “privat” in the top of the file. Did you mean private?"),
        ("zzz = 1", ": There is no key “zzz” in the top of the file. Choose from: private, require_fetched, packages"),
        ("private = 'a'", ": private must be a list in brackets, and is “a”."),
        ("private = [1]", ": Each private pattern must be text in quotes, and is “1”."),
        ("private = [' ']", ": A pattern is empty."),
        ("require_fetched = 1", ": require_fetched must be true or false"),
        ("packages = 1", ": packages must be a table"),
        ("packages.a = 1", ": [packages.“a”] must be a table"),
        ("packages.a.private = 1", ": There is no key “private” in [packages.“a”]. Move it above the first table."),
        ("packages.a.only = []", ": There is no key “only” in [packages.“a”]."),
        ("packages.a.threshold_share = 1", ": There is no key “threshold_share” in [packages.“a”]."),
        ("packages.a.threshold = true", ": The threshold in [packages.“a”] must be a number"),
        ("packages.a.threshold = -3", ": In [packages.“a”]: The threshold is -3"),
        ("packages.a.source = 'o/r'", ": “a” does not name one package."),
        ("packages.'npm:a'.source = 1", ": The source in [packages.“npm:a”] must be text"),
        ("[waivers]", ": waivers, written as [[waivers]], must be a list"),
        ("waivers = [1]", ": Waiver 1 must be a table"),
        ("[[waivers]]\nzzz = 1", ": There is no key “zzz” in waiver 1."),
        (waiver() + "[[waivers]]\npackage = 'a'\nreason = ' '", ": Waiver 2 has no reason and until."),
        (waiver(until="'soon'"), ": The last day of waiver 1 is “soon”."),
        (waiver(reason="1"), ": The reason of waiver 1 must be text"),
    ],
)
def test_a_slip_is_refused_with_its_place(text, said):
    with pytest.raises(InputError) as refusal:
        read(text)
    assert str(refusal.value).startswith(f"srgm.toml{said}")
