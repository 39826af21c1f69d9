"""On invented projects, whose titles read about as real ones do."""

import json

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.special import expit

from benchmarks.title_accuracy import ACCURACY
from srgm_core.defects.titles.chances import chances_of
from srgm_core.defects.titles.scores import OUTSPOKEN

NAN, BOT = np.nan, -np.inf


def project(share, size=3000, style=0.0):
    """The scores, which issues are bugs, and a uniform draw for each. `style` is added to every score."""
    random = np.random.default_rng(1)
    truth = random.random(size) < share
    return random.normal(np.where(truth, 1.0, -1.0) + style, 1.4), truth, random.random(size)


def marking(scores, truth, marked):
    return chances_of(scores, truth & marked, ~truth & marked)


def written(scores, marks):
    """Marks are a letter for each issue: b for a bug, o for another kind, - for none."""
    letters = np.array(list(marks), dtype=str)
    return chances_of(np.array(scores, dtype=float), letters == "b", letters == "o")


def test_marks_overrule_titles_and_housekeeping_counts_for_nothing():
    assert written([-3, 3, BOT, NAN, BOT], "bobo-").values.tolist() == [1, 0, 1, 0, 0]


def test_an_issue_without_a_score_gets_exactly_the_bug_share():
    assert written([NAN] * 4, "boo-").values[-1] == 1 / 3
    assert written([2, -1, 5, BOT, 3, NAN], "booo--").values[-1] == 1 / 4
    assert written([2, -3, NAN], "b--").values[-1] == 1


def test_without_a_marked_bug_it_gets_the_mean_of_the_titles_or_else_one():
    values = written([2, -1, BOT, NAN], "----").values
    assert values[-1] == pytest.approx(values[:2].mean())
    assert written([NAN, BOT, NAN], "o--").values.tolist() == [0, 0, 1]


def test_without_marks_the_titles_go_part_of_the_way_from_the_usual_share():
    projects = [project(share) for share in (0.2, 0.5, 0.8)]
    low, usual, high = (marking(scores, truth, draw < 0).values.mean() for scores, truth, draw in projects)
    assert usual == pytest.approx(0.5, abs=0.03)
    assert 0.2 < low < 0.42 and 0.58 < high < 0.8


@pytest.mark.parametrize(("share", "style"), [(0.04, 1.2), (0.3, 1.0), (0.5, -1.0), (0.85, -0.5)])
def test_marks_correct_a_project_whose_titles_mislead(share, style):
    scores, truth, draw = project(share, style=style)
    assert marking(scores, truth, draw < 0).values.sum() != pytest.approx(truth.sum(), rel=0.2)
    assert marking(scores, truth, draw < 0.3).values.sum() == pytest.approx(truth.sum(), rel=0.12)


@pytest.mark.parametrize(("of_bugs", "of_others"), [(0.5, 0), (0.5, 0.01), (0, 0.5), (0.01, 0.5)])
def test_where_one_kind_is_hardly_marked_the_titles_lead(of_bugs, of_others):
    scores, truth, draw = project(0.45)
    marked = draw < np.where(truth, of_bugs, of_others)
    by_titles = expit(scores[~marked]).mean()
    assert marking(scores, truth, marked).values[~marked].mean() == pytest.approx(by_titles, abs=0.06)


@pytest.mark.parametrize("kind", [True, False])
def test_three_marks_of_one_kind_do_not_outweigh_the_titles(kind):
    scores, truth, draw = project(0.45)
    marked = np.isin(np.arange(len(truth)), np.flatnonzero(truth == kind)[:3])
    unaided = marking(scores, truth, draw < 0).values.sum()
    assert marking(scores, truth, marked).values.sum() == pytest.approx(unaided, rel=0.3)


def test_a_template_on_the_marked_bugs_hides_no_bug_that_goes_without():
    scores, truth, draw = project(0.45)
    marked = draw < 0.5
    scores[truth & marked] = OUTSPOKEN
    assert marking(scores, truth, marked).values[~marked].sum() == pytest.approx(truth[~marked].sum(), rel=0.2)


def test_a_lone_unmarked_issue_goes_by_its_own_title():
    scores, truth, _ = project(0.45)
    marked = np.arange(len(truth)) > 0
    low, high = (marking(np.append(score, scores[1:]), truth, marked).values[0] for score in (-2.5, 2.5))
    assert low < 0.15 and high > 0.85


@pytest.mark.parametrize(
    ("state", "of_bugs", "of_others"),
    [
        ("All marks hidden", 0, 0),
        ("Half of the bugs marked, nothing else", 0.5, 0),
        ("Marking stopped halfway", 0.5, 0.5),
    ],
)
def test_the_error_is_the_one_measured_for_that_state_of_the_marks(state, of_bugs, of_others):
    measured = json.loads(ACCURACY.read_text())[state]["by_project"]
    scores, truth, draw = project(0.45)
    marked = draw < np.where(truth, of_bugs, of_others)
    for read, variance in ((scores, "shared_variance"), (scores * NAN, "untitled_variance")):
        assert marking(read, truth, marked).error == pytest.approx(measured[variance] ** 0.5, abs=0.01)


def test_a_share_of_few_bugs_is_less_sure_and_a_mix_with_titles_lies_between():
    few, many = (written([NAN] * (3 * count + 1), "boo" * count + "-").error for count in (1, 100))
    assert few > 1.5 * many
    titled, mixed, untitled = (written([1, -1, *rest], "bo--").error for rest in ([0, 0], [0, NAN], [NAN, NAN]))
    assert titled < mixed < untitled


def test_nothing_unmarked_leaves_no_error():
    assert written([1, -1], "bo").error == written([], "").error == written([1, BOT], "b-").error == 0


@settings(derandomize=True, deadline=None)
@given(st.lists(st.tuples(st.floats(-30, 30) | st.sampled_from([NAN, BOT]), st.sampled_from("bo-")), max_size=30))
def test_any_project_gets_chances_in_the_order_of_its_scores(issues):
    scores, marks = np.array([score for score, _ in issues]), [mark for _, mark in issues]
    chances = written(scores, marks)
    assert ((chances.values >= 0) & (chances.values <= 1)).all() and 0 <= chances.error < 3
    ranked = [row for row in np.argsort(scores) if marks[row] == "-" and not np.isnan(scores[row])]
    assert (np.diff(chances.values[ranked]) >= 0).all()


@pytest.mark.parametrize("mark", "bo")
@pytest.mark.parametrize("score", [-3.9, 3.9])
def test_a_huge_project_whose_titles_are_all_alike_overflows_nothing(mark, score):
    with np.errstate(over="raise", divide="raise", invalid="raise"):
        chances = written([-score] * 100_000 + [score] * 100_000, mark * 100_000 + "-" * 100_000)
    assert np.isfinite(chances.values).all() and np.isfinite(chances.error)
