"""A forecast was too low when more defects came than it expected."""

from dataclasses import replace

import pytest

from srgm_core import assess
from srgm_core.present.tables.study_tables import track_record
from srgm_core.present.wording.study_texts import since_then
from srgm_core.reliability.validation.track_record import FollowUp, Hindsight
from tests.support.estimates import draining

CAME = pytest.mark.parametrize(("came", "said"), [(29, "too high"), (30, "held"), (31, "too low")])


@pytest.fixture
def then():
    """It expects exactly 30 in the next week."""
    real = assess("example:gnome-2.0", forecast=True)
    return replace(real, evidence=replace(real.evidence, forecast=draining(60)))


@CAME
def test_in_the_sentence_on_a_decision(then, came, said):
    assert f" {said}: it expected 30 to 30." in since_then(FollowUp(then, 1, came, (30, 30)))


@CAME
def test_in_the_track_record(then, came, said):
    (row,) = track_record("", [Hindsight(then, 1, came)]).rows
    assert list(map(str, row[-3:])) == ["30 to 30", str(came), said.capitalize()]
