"""How far a dependency is behind, and which flags it gets."""

from dataclasses import replace

import pytest

from srgm_core.defects.checks.findings import Partial
from srgm_core.defects.counting.ledger import ledger_of
from srgm_core.defects.counting.scope import Rules
from srgm_core.dependencies.product.checkup import Checkup, Gap, Question, checkup_with
from tests.support.data import issue, on_day, read
from tests.support.package_facts import facts_of
from tests.support.product_rows import standing

DAYS = {"1.0.0": 0, "1.1.0": 100, "1.2.0": 200}


def gap(*in_use, days=DAYS, **about):
    return checkup_with(Question("lib", in_use, facts_of(days, **about))).gap


def test_the_gap_is_that_of_the_oldest_version_in_use():
    assert gap("1.1.0", "1.0.0") == Gap("1.0.0", on_day(0), "1.2.0", on_day(200), 2, False, on_day(200))
    assert checkup_with(Question("lib", ("1.0.0",))) == Checkup(Gap(), None, None, (), None)
    assert Checkup().fixed_defects == [] and Gap().months is None


@pytest.mark.parametrize(
    ("in_use", "days", "behind", "days_behind"),
    [
        (["1.1.0"], DAYS, 1, 100),
        (["1.2.0"], {"1.2.0": None}, 0, 0),
        (["1.0.5"], DAYS, 2, None),
        (["1.3.0"], DAYS, None, None),
        ([], DAYS, None, None),
        (["1.0.9"], {"1.0.9": 300, "2.0.0": 200}, 1, 0),
        (["1.0.0-a"], {"1.0.0-a": 0, "1.0.0-b": 7}, 1, 7),
    ],
)
def test_versions_and_days_behind(in_use, days, behind, days_behind):
    found = gap(*in_use, days=days)
    assert (found.behind, found.days) == (behind, days_behind)


def test_a_year_behind_is_twelve_months():
    assert gap("1.0.0", days={"1.0.0": 0, "2.0.0": 365}).months == pytest.approx(12, abs=0.02)


def test_a_version_is_called_withdrawn_only_while_the_newest_is_not():
    assert [gap("1.0.0", withdrawn=names).withdrawn for names in (["1.0.0"], DAYS, [])] == [True, False, False]


@pytest.mark.parametrize(
    ("about", "as_of", "flags"),
    [
        ({"archived": True, "deprecated": True}, None, ("archived", "deprecated")),
        ({"deprecated": True}, on_day(200), ("deprecated",)),
        ({"archived": True, "deprecated": True}, on_day(199), ()),
    ],
)
def test_a_package_was_not_yet_retired_before_its_last_version(about, as_of, flags):
    assert checkup_with(Question("lib", (), facts_of(DAYS, **about), as_of=as_of)).flags == flags


def test_an_archived_tracker_and_a_shared_one_are_flagged():
    found = checkup_with(Question("lib", (), shared=True), standing=standing(archived=True))
    assert found.flags == ("archived", "shared-tracker")


@pytest.mark.parametrize(
    ("days_ago", "silent"),
    [
        ({"last_issue": 728}, False),
        ({"last_issue": 729}, True),
        ({"last_issue": 729, "last_activity": 364}, True),
        ({"last_issue": 729, "last_activity": 363}, False),
        ({"last_issue": 729, "last_activity": 700, "release": 363}, False),
        ({"stopped_on": 100, "last_activity": 100}, True),
        ({"stopped_on": 100, "last_activity": 99}, False),
    ],
)
def test_silence_is_two_years_without_an_issue_or_a_sudden_stop_with_no_sign_of_life_since(days_ago, silent):
    days = {field: on_day(-days) for field, days in days_ago.items() if field != "release"}
    question = Question("lib", (), facts_of({"1.0.0": -days_ago["release"]}) if "release" in days_ago else None)
    assert checkup_with(question, standing=standing(**days)).flags == ("silent",) * silent
    assert checkup_with(question, standing=standing(**days, unfit=(Partial.id,))).flags == ()


def with_tracker(question, **about):
    dates = {name: on_day(day) for name, day in DAYS.items()}
    dataset = replace(read([issue("A", 10, versions="")]), release_dates=dates, **about)
    return checkup_with(question, dataset, standing(), ledger_of(dataset, Rules()))


def test_a_partial_collection_counts_no_fixes():
    whole, partial = (with_tracker(Question("lib", ("1.0.0",)), partial=flag) for flag in (False, True))
    assert (whole.fixes.count, [defect.key for defect in whole.fixed_defects], whole.gap.behind) == (1, ["A"], 2)
    assert (partial.fixes, partial.gap, partial.standing) == (None, whole.gap, standing())


@pytest.mark.parametrize(
    ("in_use", "more", "newest"),
    [
        ("0.5.0", {}, "1.2.0"),
        ("0.5.0", {"shared": True}, None),
        ("1.0.0", {"shared": True}, "1.2.0"),
        ("1.0.0", {"as_of": on_day(150)}, "1.1.0"),
        ("1.0.0", {"facts": facts_of({})}, "1.2.0"),
        ("1.0.0", {"facts": facts_of({"1.0.0": 0, "3.0.0": 300})}, "3.0.0"),
    ],
)
def test_the_trackers_releases_stand_in_for_the_services_unless_they_are_another_packages(in_use, more, newest):
    assert with_tracker(Question("lib", (in_use,), **more)).gap.newest == newest


def test_the_tracker_dates_a_version_that_the_service_does_not():
    assert with_tracker(Question("lib", ("1.0.0",), facts_of({"1.0.0": None, "3.0.0": 300}))).gap.days == 300
