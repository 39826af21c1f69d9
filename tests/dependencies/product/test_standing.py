"""The facts on a tracker that a row keeps beside its figure."""

from dataclasses import replace

import pytest

from srgm_core.dependencies.product.checkup import Question, check_up
from srgm_core.dependencies.product.standing import standing_from
from tests.support.candidates import candidate
from tests.support.data import OPEN, assessed, issue, on_day, read, tasks
from tests.support.estimates import draining

FEW = [issue("fixed", 1), issue("open", 2) | OPEN, issue("left", 3, resolution="Won't Fix"), *tasks(3)]


def test_a_small_tracker_gives_its_facts_and_no_verdict_even_with_a_threshold():
    found = standing_from(assessed(FEW, about={"name": "lib", "archived": True}, threshold=5, as_of=on_day(20)))
    assert (found.title, found.as_of, found.last_issue, found.stopped_on) == ("lib", on_day(20), on_day(14), None)
    assert (found.reports, found.unfixed, found.archived, found.is_too_small) == (3, 2, True, True)
    assert (found.threshold, found.verdict, found.wait_weeks, found.thin) == (None, None, None, False)


@pytest.mark.parametrize(("as_of", "seen"), [(None, True), (on_day(10), True), (on_day(9), False)])
def test_activity_after_the_as_of_date_is_not_seen(as_of, seen):
    (checkup,) = check_up(replace(read(FEW), last_activity=on_day(10)), [Question("lib", (), as_of=as_of)])
    assert checkup.standing.last_activity == (on_day(10) if seen else None)


def test_a_threshold_brings_the_verdict_with_its_wait():
    """Of 30 hidden defects, 30 / (1 + 2) are left after two weeks."""
    found = standing_from(candidate(draining(30), threshold=10))
    assert (found.threshold, found.verdict, found.wait_weeks, found.thin) == (10, "wait", 2, False)
    figure = found.remaining
    assert (figure.known, figure.low, figure.median, figure.high, figure.tier) == (0, 30, 30, 30, "line")
    assert (figure.at_least, figure.chance_within_threshold, figure.differences) == (False, 0, ())
