"""Which releases hold a fix, by the Fix Versions that the tracker names."""

import pytest

from srgm_core.basics.versions import read_version
from srgm_core.defects.counting.snapshot import snapshot_of
from srgm_core.trackers.files.reading import File, read_files
from tests.support.data import OPEN, as_csv, issue, ledger_on, on_day
from tests.support.traces import traces_of

DAYS = {"2.7.0": 0, "2.7.1": 50, "2.7.2": 110, "2.8.0": 120, "2.8.1": 150, "2.9.0": 200, "3.0.0": 300, "3.1.0": 400}


def record(*named, closed=100, dates=DAYS, **about):
    """One bug for each cell of Fix Versions, closed on that day."""
    rows = [issue(f"A-{number}", 0, closed, fix_versions=cell) for number, cell in enumerate(named)]
    return ledger_on(999, rows, dates, **about).snapshot.fixes


def holders(fixes, row=0):
    return " ".join(name for name, day in DAYS.items() if fixes.held_by(name, on_day(day))[row])


@pytest.mark.parametrize(
    ("named", "closed", "held"),
    [
        ("2.8.0", 100, "2.8.0 2.8.1 2.9.0 3.0.0 3.1.0"),
        ("Release 2.8|2013 Sprint 05|Backlog", 100, "2.8.0 2.8.1 2.9.0 3.0.0 3.1.0"),
        ("2.8.0-beta1", 100, "2.8.0 2.8.1 2.9.0 3.0.0 3.1.0"),
        ("2.7.2|2.8.1|3.0.0", 100, "2.7.2 2.8.1 3.0.0 3.1.0"),
        ("2.8.0|3.0.0", 100, "2.8.0 2.8.1 2.9.0 3.0.0 3.1.0"),
        ("2.7.2", 100, "2.7.2 2.8.0 2.8.1 2.9.0 3.0.0 3.1.0"),
        ("2.9.0", 500, "2.9.0 3.0.0 3.1.0"),
        ("2.7.9", 250, "3.0.0 3.1.0"),
        ("2.10.0", 250, "3.0.0 3.1.0"),
        ("4.0.0", 100, ""),
    ],
    ids=lambda value: str(value)[:30],
)
def test_the_releases_that_hold_a_named_fix(named, closed, held):
    assert holders(record(named, closed=closed)) == held


@pytest.mark.parametrize(
    "name",
    ["", "Sprint 12", "2013 Sprint 05", "5.x", "2.7.x", "Backlog", "2.8 Backlog", "2.8.next", "Phase 2", "HDFS-2"],
)
def test_what_is_no_release_traces_nothing(name):
    fixes = record(name)
    assert (fixes.can_trace, fixes.is_traced.tolist(), holders(fixes)) == (False, [False], "")


def test_an_open_bugs_version_is_only_a_plan():
    rows = [issue("A-1", 0, fix_versions="2.8.0") | OPEN, issue("A-2", 0, 100, fix_versions="2.8.0")]
    assert [ledger_on(day, rows).snapshot.fixes.is_named.tolist() for day in (99, 100)] == [[0, 0], [0, 1]]
    assert ledger_on(100, rows).snapshot.fixes.held_by("2.8.0", on_day(120)).tolist() == [False, True]


def test_an_affected_version_is_no_fix_version_nor_the_reverse():
    affected, fixed = (
        ledger_on(9, [issue("A-1", 0, **cells)]) for cells in ({}, {"versions": "", "fix_versions": "2"})
    )
    assert (affected.versions.cells, affected.snapshot.fixes.can_trace) == (["1.0"], False)
    assert (fixed.versions.cells, fixed.snapshot.fixes.can_trace) == ([""], True)


def test_another_packages_version_says_nothing_of_ours():
    fixes = record("Release 2.8.0", "Release 2.9.0|Loop 7.0.0", "Loop 2.7.0", "Release 3.0.0")
    assert fixes.is_named.tolist() == [True, True, False, True]
    assert (holders(fixes, 1), holders(fixes, 2)) == ("2.9.0 3.0.0 3.1.0", "")
    assert not fixes.on_the_way(read_version("3.1.0")).any()
    of_loop = [fixes.held_by("2.8.0", None, "loop").tolist(), fixes.held_by("Loop 2.8.0", None).tolist()]
    assert of_loop == [[False, False, True, False]] * 2


def test_the_package_that_is_named_most_is_the_projects_own():
    fixes = record("Alloy 2.8.0", "alloy 2.9.0", "Release 2.7.0")
    assert fixes.held_by("2.9.0", None).tolist() == fixes.is_named.tolist() == [True, True, False]
    assert record("ignite-2.8", "2.9", "2.9", name="Ignite").held_by("2.8.0", None).tolist() == [True, False, False]


def test_only_a_later_release_is_on_the_way_and_only_its_own_line_is_bound_for_it():
    fixes, release = record("2.7.3", "2.8.2", "2.9.0", "2.8.x"), read_version("2.8.1")
    assert fixes.on_the_way(release).tolist() == [False, True, True, False]
    assert fixes.bound_for_line(release).tolist() == [False, True, False, False]


def test_the_name_comes_before_the_commit_unless_that_version_never_came_out():
    tags = {name: on_day(day).isoformat() for name, day in DAYS.items()}
    traces = traces_of(tags, {f"A-{number}": (on_day(350).isoformat(), ["3.1.0"]) for number in range(3)})
    fixes = record("4.0.0", "3.2.0", "Backlog", closed=350, traces=traces, unreleased=frozenset({"4.0.0"}))
    assert [holders(fixes, row) for row in range(3)] == ["3.1.0", "", "3.1.0"]


@pytest.mark.parametrize(("unread", "named"), [(1, 9), (2, 0)])
def test_a_few_files_with_the_column_do_not_pass_for_all(unread, named):
    rows = [issue(f"A-{number}", number, fix_versions="2.8.0") for number in range(10)]
    without = [{name: cell for name, cell in row.items() if name != "fix_versions"} for row in rows[:unread]]
    dataset = read_files([File("old", as_csv(without).encode()), File("new", as_csv(rows[unread:]).encode())])
    assert snapshot_of(dataset).fixes.is_named.sum() == named
