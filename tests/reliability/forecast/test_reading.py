"""What the forecast reads of small invented trackers, worked out by hand."""

import math
from dataclasses import replace

import numpy as np
import pytest

from srgm_core.reliability.assessment.evidence import series_of
from srgm_core.reliability.assessment.settings import Settings
from srgm_core.reliability.forecast.backlog import Backlog, backlog_of, unseen_open
from srgm_core.reliability.forecast.distribution import KnownPlusUncertain
from srgm_core.reliability.forecast.signals import read_signals
from srgm_core.reliability.forecast.situation import situation_of, situation_of_counts
from tests.support.data import OPEN, issue, on_day, read, tasks

TODAY = 1000
LEFT, REJECTED = {"resolution": "Won't Fix"}, {"resolution": "Invalid"}


def bugs(ages, version="2.0.0", fixed_after=0, **fields):
    """Reports that are so many days old today."""
    return [issue("", TODAY - age, fixed_after, versions=version) | fields for age in ages]


def situation(rows, released=None, about=None, **options):
    """`released` gives each release's age in days, its first day included."""
    dates = {name: on_day(TODAY + 1 - age) for name, age in (released or {}).items()}
    numbered = [row | {"key": f"K-{number}"} for number, row in enumerate(rows)]
    dataset = replace(read(numbered), release_dates=dates, observed_until=on_day(TODAY), **(about or {}))
    return situation_of(series_of(dataset, Settings().with_options(options)))


def fading(ages, weeks):
    return sum(math.exp(-age / 7 / weeks) for age in ages)


def pace(ages, memory, weeks):
    return (fading(ages, memory) + 0.5) / (memory * (1 - math.exp(-weeks / memory)))


LINES = {"1.0.0": 700, "1.1.0": 300, "2.0.0": 140}
OLD_LINES = [*bugs([690, 560, 559, 336, 335, 10], "1.0.0"), *bugs([290, 100], "1.1.0")]
OWN = bugs([140, 139, 90, 50])


def test_the_signals_of_the_newest_line():
    rows = [*OLD_LINES, *OWN, *bugs([3], ""), *bugs([4], **REJECTED)]
    named = [690, 560, 559, 336, 335, 10, 290, 100, 140, 139, 90, 50]
    suggested = math.log1p(2 * (fading(named, 26) + 0.5) * math.sqrt(3 / 22))
    assert read_signals(situation(rows, LINES, line="2.0")) == pytest.approx(
        {
            "pace": math.log(pace([139, 90, 50], 7, 20)),
            "earlier": (math.log(5) + math.log(2) + 0.7 * suggested) / 2.7,
            "long_lived": math.log1p(fading([335, 10], 52)),
            "newest": 1,
            "staying_behind": 0,
        }
    )


def test_a_replaced_line_reads_how_many_users_stay_behind():
    signals = read_signals(situation([*OLD_LINES, *OWN], LINES | {"2.1.0": 9}, line="2.0"))
    assert signals["newest"] == 0
    assert signals["staying_behind"] == pytest.approx(math.log1p(fading([559, 336, 335, 10, 100], 52)))


def test_reports_count_less_where_many_are_rejected_late():
    plain = situation([*OLD_LINES, *OWN], LINES, line="2.0")
    rejected = [*bugs([200] * 5, "", 15, **REJECTED), *bugs([200] * 9, "", 14, **REJECTED)]
    lasting = [*bugs([15, 15, 14], "", **OPEN), *bugs([200], "", **LEFT), *bugs([200] * 2, "", 30)]
    picky = situation([*OLD_LINES, *OWN, *rejected, *lasting], LINES, line="2.0")
    assert (plain.real_share, picky.real_share) == pytest.approx((1, (1 - 5 / 20) ** 1.5))
    for name in ("pace", "earlier"):
        assert read_signals(picky)[name] - read_signals(plain)[name] == pytest.approx(math.log(picky.real_share))


def test_the_earlier_lines_are_the_last_six_that_the_data_shows_nearly_whole():
    dates = {f"1.{minor}.0": 900 - 100 * minor for minor in range(8)} | {"2.0.0": 140, "0.9.0": 140}
    rows = [*OWN, *(row for minor in range(8) for row in bugs([1] * minor, f"1.{minor}.0"))]
    whole = situation([*rows, *bugs([900])], dates, line="2.0")
    assert [(line.age, len(line.reports)) for line in whole.earlier] == [
        (900 - 100 * minor, minor) for minor in range(2, 8)
    ]
    without_oldest_two = replace(whole, earlier=whole.earlier[2:])
    assert read_signals(without_oldest_two)["earlier"] == read_signals(whole)["earlier"]
    assert read_signals(replace(whole, earlier=whole.earlier[3:]))["earlier"] != read_signals(whole)["earlier"]
    for first_report, oldest in ((217, 400), (216, 300)):
        assert situation([*rows, *bugs([first_report])], dates, line="2.0").earlier[0].age == oldest


def test_a_release_is_set_beside_other_releases_and_on_its_own_reads_its_reports():
    rows = [*OLD_LINES, *OWN, *bugs([2], "2.0.1"), *bugs([1], "", **OPEN)]
    release = situation(rows, LINES | {"2.0.1": 30}, release="2.0.0")
    assert (release.tier, release.is_newest, release.unversioned) == ("component", False, 1)
    assert [(earlier.age, len(earlier.reports)) for earlier in release.earlier] == [(700, 6), (300, 2)]
    assert read_signals(release).keys() > {"earlier"}
    alone = release.on_its_own()
    assert (alone.tier, alone.unversioned, alone.earlier, len(alone.component)) == ("release", 0, (), 4)
    assert read_signals(alone) == pytest.approx(
        {"pace": math.log(pace([139, 90, 50], 7, 20)), "reports": math.log(3.5)}
    )


def test_a_release_that_owns_its_reports_by_time_is_seen_up_to_its_successor():
    ended = situation(bugs([290, 200, 141, 10], ""), LINES, release="1.1.0")
    assert (ended.tier, ended.age, ended.own.ages.tolist()) == ("release", 160, [150, 60, 1])
    undated = situation(bugs([69, 10]), release="2.0.0")
    assert (undated.age, undated.span, undated.weeks, replace(undated, age=3).weeks) == (70, 70, 10, 1)


def test_a_count_series_has_its_reports_in_the_middle_of_their_weeks():
    counts = situation_of_counts(np.array([2, 0, 1]))
    assert (counts.tier, counts.age, counts.own.ages.tolist(), len(counts.known)) == ("counts", 21, [17, 17, 3], 0)


def test_the_signals_of_rolling_use_read_one_year():
    rows = [*bugs([900, 364, 363, 30, 2], ""), *bugs([364, 363, 1], "", type="Task")]
    paces = [pace([363, 30, 2], 26, 52), pace([363, 30, 2], 8, 52)]
    assert list(read_signals(situation(rows, rolling=True)).values()) == pytest.approx(np.log(26 * np.array(paces)))
    for ages, weeks in (([69, 30], 10), ([6, 5], 4)):
        young = situation(bugs(ages, ""), rolling=True)
        assert list(read_signals(young).values()) == pytest.approx(
            [math.log(26 * pace(ages, memory, weeks)) for memory in (26, 8)]
        )


def test_a_releases_first_burst_does_not_live_through_a_quiet_half_year():
    signals = read_signals(situation(bugs([181, *[182] * 50]), {"2.0.0": 700}, release="2.0.0"))
    assert signals["pace"] == pytest.approx(math.log(1.5 * 1.5 / 26))


def test_youth_fades_from_the_first_year_to_the_third_and_needs_the_whole_history():
    assert [situation(bugs([age, 1], ""), rolling=True).youth for age in (100, 727)] == [1, 0.5]
    shortened = situation(bugs([200, 1], ""), about={"complete_from": on_day(TODAY - 399)}, rolling=True)
    assert (shortened.youth, shortened.span) == (0, 400)
    assert situation(OWN, LINES, line="2.0").youth == 0


@pytest.mark.parametrize(
    ("fixed", "rejected", "others", "may_lack"),
    [(99, 1, [], True), (98, 1, [], False), (400, 2, [], True), (400, 3, [], False), (5, 0, tasks(2), False)],
)
def test_what_may_be_an_export_of_fixed_bugs(fixed, rejected, others, may_lack):
    rows = [*bugs([50] * fixed), *bugs([50] * rejected, **REJECTED), *others]
    assert situation(rows, release="2.0.0").may_lack_open_reports == may_lack


def test_an_export_of_fixed_bugs_shows_nothing_else():
    unfixed = [*bugs([9], **OPEN), *bugs([9], "1.1.0", **LEFT), *bugs([9], "", **OPEN), *tasks(2)]
    shown = situation([*OLD_LINES, *OWN, *unfixed], LINES, line="2.0").as_fixed_only()
    sizes = [len(reports) for reports in (shown.own, shown.known, shown.component, shown.earlier[-1].reports)]
    assert (sizes, shown.earlier[-1].age, shown.unversioned, shown.may_lack_open_reports) == (
        [4, 0, 12, 2],
        300,
        0,
        True,
    )


def test_such_an_export_hides_open_reports_for_each_recent_slow_fix():
    slow = [*bugs([77, 78], fixed_after=8), *bugs([20], fixed_after=7), *bugs([160, 161], fixed_after=150)]
    line = situation([*OLD_LINES, *slow], LINES, line="2.0")
    hidden = [unseen_open(replace(line, tier=tier)) for tier in ("line", "component", "release")]
    assert hidden == pytest.approx([0.6, 0.9, 1.2])
    assert unseen_open(replace(line, age=700, own=replace(line.own, ages=line.own.ages + 112))) == pytest.approx(0.6)
    assert unseen_open(replace(line, tier="rolling", ahead=10)) == pytest.approx(0.6)


def test_the_backlog_drains_at_the_components_own_rate_of_fixing():
    unversioned = [*bugs([139, 140], "", **OPEN), *bugs([5], "", **LEFT), *bugs([5], "")]
    rows = [*bugs([1092], fixed_after=500), *bugs([1091], fixed_after=14), *bugs([28], **OPEN), *bugs([42], **LEFT)]
    backlog = backlog_of(situation([*rows, *unversioned], {"2.0.0": 140}, line="2.0"))
    exposure = sum(math.log1p(days / 14) for days in (14, 28, 42, 139, 140, 5))
    assert (backlog.left, backlog.open_ages.tolist(), backlog.unversioned) == (1, [28], 2)
    assert backlog.briskness == pytest.approx((2 + 4) / (exposure + 10))
    none_known = backlog_of(situation([*OWN, *unversioned], {"2.0.0": 140}, line="2.0"))
    assert (none_known.known, none_known.unversioned) == (0, 2)
    assert situation([*OWN, *bugs([5] * 9, "", **OPEN)], {"2.0.0": 140}, line="2.0").unversioned == len(OWN)


def test_older_reports_drain_more_slowly():
    backlog = Backlog(2, np.array([0, 6, 70]), np.ones(3), real_share=0.5, briskness=2)
    young, old = 2 * (1 + 14 / 17) ** -2, (1 + 14 / 87) ** -2
    assert backlog.open_after(np.array([0, 2])) == pytest.approx([1.5, (young + old) / 2])
    assert backlog.open_after(np.array(2), younger_than=70) == pytest.approx(young / 2)


def test_the_doubt_about_the_known_part():
    sure = KnownPlusUncertain(np.array(85), np.array(0.0), np.array(1.0), 0)
    backlog = Backlog(5, np.zeros(100, dtype=int), np.ones(100), real_share=0.8, unversioned=60)
    fall = math.sqrt(((0.05 + 0.6 * 0.2) * 80) ** 2 + 0.2 * 80)
    scores = np.array([-8, -1, 0, 1])
    assert backlog.with_doubt(sure).unrounded(scores) == pytest.approx([5, 85 - fall, 85, 85 + 6])
    none_open = replace(backlog, left=85, open_ages=np.zeros(0, dtype=int), open_weights=np.zeros(0))
    assert none_open.with_doubt(sure, 0.5).unrounded(scores) == pytest.approx([85, 85, 85, 85 + 3])
    assert replace(backlog, unversioned=0).with_doubt(sure).unrounded(scores) == pytest.approx([5, 85 - fall, 85, 85])
