"""What fails a build, and what leaves its gate incomplete."""

import pytest

from srgm_core.basics.errors import InputError
from srgm_core.dependencies.product.checkup import Gap
from srgm_core.dependencies.product.choices import Choices
from srgm_core.dependencies.product.fixes import Fixes
from srgm_core.dependencies.product.gate import LEVELS
from srgm_core.dependencies.product.review import Review
from tests.support.data import on_day
from tests.support.product_rows import product, row, standing

WHOLE = {"standing": standing(), "fixes": Fixes(0), "gap": Gap(behind=1)}
NEWEST, STRICT = {"gap": Gap(behind=0), "looked_up": True}, {"has_threshold": True}
SMALL = {"standing": standing(unfit=("too-few-reports",), remaining=None)}


def gate(*rows, level="replace", require_fetched=False, dead_tokens=(), **about):
    found = product(policy=Choices(require_fetched=require_fetched), **about)
    return Review(found, rows, dead_tokens=dead_tokens).gate(level)


@pytest.mark.parametrize(
    ("given", "incomplete"),
    [
        (WHOLE, ""),
        (WHOLE | SMALL | STRICT, ""),
        ({"tracker": "unresolved", "private": True}, ""),
        ({"wanted": False, "error": "no such part", "is_misfit": True}, ""),
        ({"waived": True}, ""),
        ({}, "replace upgrade"),
        ({"error": "a series of counts"}, "replace upgrade"),
        ({"tracker": "unsupported"} | NEWEST, "replace upgrade"),
        ({"tracker": "unresolved", "looked_up": True}, "replace upgrade"),
        (WHOLE | {"trouble": "the refresh failed"}, "replace upgrade"),
        (WHOLE | {"is_unknown_package": True}, "replace upgrade"),
        (WHOLE | {"fixes": None}, "upgrade"),
        (WHOLE | {"fixes": Fixes(0, doubt="shortened")}, "upgrade"),
        (WHOLE | SMALL | {"fixes": Fixes(0, doubt="older-line")}, "upgrade"),
        (WHOLE | {"standing": standing(unfit=("missing-issues",), remaining=None)}, "upgrade"),
        (WHOLE | STRICT | {"standing": standing(verdict="not-enough-data")}, "replace upgrade"),
        (WHOLE | {"history_trouble": "no repository"}, "upgrade"),
        (WHOLE | NEWEST | {"history_trouble": "no repository"}, ""),
        (WHOLE | NEWEST | STRICT | {"history_trouble": "no repository"}, "replace upgrade"),
        (WHOLE | {"elsewhere": "silent"}, "upgrade"),
        (WHOLE | NEWEST | STRICT | SMALL | {"elsewhere": "tiny"}, "replace upgrade"),
        (WHOLE | {"gap": Gap(behind=0), "data_ends": on_day(0)}, "upgrade"),
        (WHOLE | NEWEST | STRICT | {"data_ends": on_day(0)}, "replace upgrade"),
        (NEWEST | {"issues": "off", "elsewhere": "off"}, ""),
        ({"issues": "off", "elsewhere": "off", "gap": Gap(behind=1)}, "upgrade"),
        ({"issues": "none", "gap": Gap(behind=1)}, ""),
    ],
)
def test_it_is_incomplete_only_where_the_missing_evidence_could_change_the_result(given, incomplete):
    for level in LEVELS:
        usual, strict = (gate(row(**given), level=level, require_fetched=required) for required in (False, True))
        outcome = "incomplete" if level in incomplete else "pass"
        assert (usual.outcome, usual.passed, strict.outcome, strict.passed) == (
            outcome,
            True,
            outcome,
            outcome == "pass",
        )


def test_unchecked_names_only_what_a_scan_should_have_brought():
    found = gate(row("a"), row("b", tracker="unsupported"))
    assert [[each.name for each in rows] for rows in (found.unchecked, found.undecided)] == [["a"], ["a", "b"]]


@pytest.mark.parametrize(("level", "failing", "waived"), [("replace", "a", "c"), ("upgrade", "ab", "cd")])
def test_a_level_fails_on_its_advice_and_on_worse_unless_that_is_waived_or_outside_the_scan(level, failing, waived):
    replace, upgrade = {"flags": ("archived",)}, {"fixes": Fixes(1)}
    rows = [row("a", **replace), row("b", **upgrade), row("x", **replace, wanted=False)]
    rows += [row("c", **replace, waived=True), row("d", **upgrade, waived=True)]
    found = gate(*rows, level=level)
    names = ["".join(each.name for each in group) for group in (found.failing, found.waived)]
    assert (found.level, found.outcome, found.passed, names) == (level, "fail", False, [failing, waived])


def test_a_fault_that_the_user_must_mend_never_passes_and_no_waiver_covers_it():
    for found in (gate(row(error="no such part", is_misfit=True, waived=True)), gate(dead_tokens=["refused"])):
        assert (found.outcome, found.has_fault, found.passed) == ("incomplete", True, False)


def test_a_misspelt_level_is_refused():
    with pytest.raises(InputError, match="replace"):
        gate(level="replce")


def test_a_review_totals_what_the_scan_is_about_apart_from_all():
    review = Review(product(), [row(), row(wanted=False)])
    assert (review.wanted.rows, review.listed.rows) == (review.rows[:1], review.rows)
