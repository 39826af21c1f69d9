"""Every title here is invented."""

import numpy as np
import pyarrow as pa
import pytest

from srgm_core.defects.titles.features import BUCKETS, features_of
from srgm_core.defects.titles.scores import OUTSPOKEN, WEIGHTS, title_scores

BUGS = [
    "Crash when the teapot list is empty",
    "Kettle.boil() throws NullPointerException after a restart",
    "The saucer is not shown correctly in dark mode",
    "Wrong total when brewing twice",
    "Pouring fails with error 17 on Windows",
]
OTHERS = [
    "Add support for green tea",
    "How to descale the kettle?",
    "Allow setting a custom brewing time",
    "Document the saucer API",
    "Consider renaming the pot module",
]


def scores_of(*titles):
    return title_scores(pa.array(titles, pa.string()))


def test_reports_of_failure_read_as_bugs_and_requests_do_not():
    assert (scores_of(*BUGS) > 0.5).all()
    assert (scores_of(*OTHERS) < -0.5).all()


def test_a_score_depends_on_its_own_title_alone():
    titles = [*BUGS, None, "", "a", "茶壶", *OTHERS]
    alone = np.concatenate([scores_of(title) for title in titles])
    many = pa.array(titles * 400)
    chunked = pa.chunked_array([many[:3], many[3:3], many[3:]])
    for column in (many, chunked, many.cast(pa.large_string()), many.dictionary_encode()):
        np.testing.assert_array_equal(title_scores(column), np.tile(alone, 400))
    np.testing.assert_array_equal(title_scores(many[2:9]), alone[2:9])


@pytest.mark.parametrize(
    "title",
    [None, "", " \t", "1234 ???", "茶壶在启动时崩溃", "Чайник падает при запуске", "调用 teapot.pour 之后页面空白"],
)
def test_an_empty_title_or_one_in_another_script_has_no_score(title):
    assert np.isnan(scores_of(title, BUGS[0])).tolist() == [True, False]


def test_a_source_without_titles_has_no_scores():
    assert np.isnan(title_scores(pa.nulls(3))).tolist() == [True] * 3
    assert title_scores(pa.chunked_array([], pa.string())).shape == (0,)


@pytest.mark.parametrize(
    "title", ["Crash when the café's name has 茶 in it", "Wrong π in the volume 💥", "Crash\0 on\npour"]
)
def test_a_few_foreign_signs_leave_a_title_readable(title):
    assert scores_of(title)[0] > 0


@pytest.mark.parametrize(
    "title",
    [
        "Dependency Dashboard",
        "Bump teapot from 1.2.3 to 1.3.0",
        "build(deps-dev): bump kettle from 4 to 5 in /kitchen",
        "Update dependency saucer to v9",
        "The automated release is failing 🚨",
        "An in-range update of teapot is breaking the build 🚨",
        "Dependabot can't resolve your Ruby dependency files",
        "teapot-1.0.0.tgz: 3 vulnerabilities (highest severity is: 7.5)",
        "CVE-2031-1234 (High) detected in teapot-1.0.jar",
        "📊 Daily status report - 2031-04-05",
        "Weekly Digest (3 May, 2031 - 10 May, 2031)",
        "Monthly issue metrics report",
        "[Automated] Kettles inserted in build 7",
    ],
)
def test_housekeeping_is_no_bug(title):
    assert scores_of(title)[0] == -np.inf


@pytest.mark.parametrize(
    "title",
    [
        "Dependency dashboard crashes when opened",
        "Bump teapot from 1.2 to 1.3 breaks pouring",
        "Weekly report shows the wrong total",
        "Daily summary: marked cups are missing",
        "Automated pouring fails",
        "[bot] crashes on an empty message",
        "[discord-bot] Crash on an empty message",
    ],
)
def test_a_report_that_begins_like_housekeeping_is_read(title):
    assert np.isfinite(scores_of(title)[0])


def test_a_template_names_the_kind_whatever_follows():
    assert (scores_of("[Bug]: add a lid", "BUG: lid", "[pot][bug] lid", "🐛 lid", "【Bug】茶壶崩溃") >= OUTSPOKEN).all()
    assert (
        scores_of("[Feature request] crash on demand", "Question: why the error", "feat(pot): x") <= -OUTSPOKEN
    ).all()
    assert (np.abs(scores_of("Bug tracker link", "Request body is lost", "[debug] lid")) < OUTSPOKEN).all()


def test_only_the_opening_of_a_long_title_is_read():
    opening = "The teapot crashes. " * 10
    assert scores_of(opening + "Add a lid. " * 500_000)[0] == scores_of(opening)[0]


def test_the_features_are_those_that_the_weights_were_trained_on():
    """If this fails, train again before changing the figure."""
    features = features_of(pa.array([*BUGS, *OTHERS]))
    assert sum(int(sort.buckets.sum()) for sort in features) == 34216238
    assert np.load(WEIGHTS).shape == (BUCKETS + 1,)
