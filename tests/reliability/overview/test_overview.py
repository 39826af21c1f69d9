import math

import numpy as np
import pytest
from scipy.stats import CensoredData, ecdf

from srgm_core import assess, compare, overview
from srgm_core.present.results.overview import Overview
from srgm_core.present.tables.issue_lists import known_defects
from srgm_core.present.wording import overview_texts
from srgm_core.reliability.overview.care import care_beside, median_survival
from srgm_core.reliability.overview.peers import placings
from srgm_core.reliability.overview.precedents import precedents_of
from srgm_core.trackers.dataset import Dataset
from srgm_core.trackers.issues.issue_links import issue_link
from tests.support.data import OPEN, SETTLING, assessed, issue, issues_for, on_day, tasks


def test_the_median_time_to_fix_is_scipys_kaplan_meier():
    random = np.random.default_rng(1)
    days, fixed = random.integers(0, 200, 300), random.random(300) < 0.7
    survival = ecdf(CensoredData(days[fixed], right=days[~fixed])).sf
    assert median_survival(days, fixed) == survival.quantiles[survival.probabilities <= 0.5][0]
    assert median_survival(np.array([1, 50, 60]), np.array([True, False, False])) == math.inf


def project(times=1):
    """Every ten days: a quick fix, a slow one, a duplicate, and in the last year one that stays open."""
    rows = []
    for copy in range(times):
        for day in range(0, 800, 10):
            key = f"{copy}-{day}"
            rows += [
                issue(f"Q{key}", day, 5),
                issue(f"S{key}", day, 100),
                issue(f"D{key}", day, resolution="Duplicate"),
            ]
            rows += [issue(f"O{key}", day) | OPEN] if day >= 440 else []
    return rows


def test_the_care_measures_by_hand_and_at_any_size():
    small, large = (care_beside(assessed(project(n), {"1.0": 700}, rolling=True, as_of=on_day(799))) for n in (1, 5))
    assert (small.reports, large.reports, small.days_since_release, small.median_days_to_fix) == (252, 1260, 99, 100)
    assert small.fixed_promptly == pytest.approx(63 / (63 + 63 + 27))
    assert small.closed_unfixed == pytest.approx(72 / (72 + 72 + 62))
    assert small.backlog_growth == pytest.approx(36 / 108)
    assert placings(small, "x") == placings(large, "x")


def test_a_place_among_the_bundled_projects_names_them():
    found = overview("example:astropy", as_of="2025-06-30")
    care = found.as_dict()["care"]["fixed_promptly"]
    assert 0 < care["better_than"] < care["peers"] <= len(found.peer_names)
    assert "Astropy" not in found.peer_names and "Neovim" in overview_texts.care_notes(found.current)[-1]
    assert (found.current.subject.take, found.lineage.current.name) == ("v7.1.0", "7.1")


@pytest.mark.parametrize(("weekly", "verdict"), [([1] * 6, "better"), (SETTLING[:6], "alike"), ([30] * 6, "worse")])
def test_the_current_line_against_earlier_ones_at_its_age(weekly, verdict):
    rows = [
        *issues_for(SETTLING, "1.0"),
        *issues_for(SETTLING, "1.1", 200),
        *issues_for(weekly, "1.2", 400),
        *tasks(64),
    ]
    found = Overview(assessed(rows, {"1.0": 0, "1.1": 200, "1.2": 400}, current=True, as_of=on_day(441)))
    assert (found.standing.verdict, found.standing.defects, found.standing.usual) == (verdict, sum(weekly), 51)
    assert f"{sum(weekly)} defects in its first 6 weeks, against a median of 51" in overview_texts.standing(
        found.standing
    )
    assert [(past.name, past.remaining) for past in precedents_of(found.current.evidence)] == [("1.1", 12), ("1.0", 12)]


def test_the_known_defects_come_worst_and_oldest_first_with_links():
    waiting = [("A-1", 5, "Minor"), ("A-2", 50, "Blocker"), ("A-3", 20, "Major"), ("A-4", 10, "Major")]
    rows = [*issues_for(SETTLING), *(issue(key, day, priority=word) | OPEN for key, day, word in waiting)]
    about = {"tracker": "jira", "address": "https://example.org/jira/projects/A"}
    (table,) = known_defects(assessed(rows, about=about).evidence)
    assert [str(row[0]) for row in table.rows] == ["A-2", "A-4", "A-3", "A-1"]
    assert '<a href="https://example.org/jira/browse/A-2"' in table.as_html()


@pytest.mark.parametrize(
    ("tracker", "address", "key", "link"),
    [
        ("github", "https://github.com/o/r", "12", "https://github.com/o/r/issues/12"),
        ("github", "https://git.example/api/v3/repos/o/r", "#12", "https://git.example/o/r/issues/12"),
        ("gitlab", "https://gitlab.com/g/p/-/issues", "7", "https://gitlab.com/g/p/-/issues/7"),
        ("bugzilla", "https://b.example/buglist.cgi?product=P", "7", "https://b.example/show_bug.cgi?id=7"),
        ("github", "javascript:alert(1)", "12", None),
        ("github", "https://github.com/o/r", "../../x", None),
        ("table", None, "12", None),
    ],
)
def test_the_link_to_an_issue(tracker, address, key, link):
    assert issue_link(Dataset("x", tracker, "", address=address), key) == link


def test_a_large_well_kept_project_is_not_simply_beaten_by_a_little_used_one():
    small = assessed([issue(f"S-{n}", 20 * n, 200) for n in range(30)] + tasks(115), rolling=True)
    large = assessed(issues_for([6] * 115) + tasks(115), rolling=True)
    assert "draws more reports and fixes more of them within 90 days: 100% against 0%" in compare([small, large]).reason


def test_a_count_series_has_an_overview_too(srgm):
    assert srgm("overview", "example:gnome-2.0", "--json").json["verdict"] == assess("example:gnome-2.0").verdict
