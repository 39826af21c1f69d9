"""Which tag is a release's, and which traced fixes it holds."""

from dataclasses import replace
from datetime import date

import pytest

from tests.support.data import issue, ledger_on, on_day
from tests.support.traces import traces_of


def record(tags, fixes=None, dates=None, **about):
    """`tags` gives each tag's day as a number."""
    traces = traces_of({tag: on_day(day).isoformat() for tag, day in tags.items()}, fixes or {}, **about)
    return ledger_on(999, [issue("A-1", 0, 5), issue("A-2", 0, 5)], dates or {}, traces=traces).snapshot.fixes


SEVERAL = {"v1.0.0": 10, "cli-v1.0.0": 40, "v1.1.0": 50, "cli-v1.2.0": 55, "@scope/core@1.1.0": 70, "v2.0.0": 80}


@pytest.mark.parametrize(
    ("package", "release", "day", "tag"),
    [
        ("invented", "1.0.0", 30, "v1.0.0"),
        ("", "1.0", 10, "v1.0.0"),
        ("cli", "1.0.0", 10, "cli-v1.0.0"),
        ("", "cli-v1.0.0", None, "cli-v1.0.0"),
        ("core", "1.1.0", 70, "@scope/core@1.1.0"),
        ("cli", "1.1.0", 50, None),
        ("invented", "1.2.0", 55, None),
        ("derive", "1.1.0", 51, "v1.1.0"),
        ("derive", "1.1.0", 65, None),
        ("derive", "v1.1.0", 700, None),
        ("derive", "1.2.0", 55, None),
        ("invented", "nightly", 10, None),
    ],
)
def test_only_a_packages_own_tags_count_among_several(package, release, day, tag):
    assert record(SEVERAL).tag_of(release, day and on_day(day), package) == tag


def test_a_repository_of_one_package_may_call_its_tags_anything_and_rename_them():
    fixes = record({"rel/lang-1.0": 10, "invented-1.1": 200, "v1.2": 400})
    assert fixes.tag_of("1.0", on_day(40), "lang3") == "rel/lang-1.0"
    assert fixes.tag_of("1.0", on_day(100), "lang3") is None
    assert [fixes.tag_of(*release, "invented") for release in (("1.1", None), ("1.2", None))] == [
        "invented-1.1",
        "v1.2",
    ]


def test_a_tracker_may_date_a_release_long_after_its_tag():
    assert record(SEVERAL, dates={"v2.0.0": 300}).tag_of("v2.0.0", on_day(300), "derive") == "v2.0.0"


def test_a_tag_holds_what_it_reaches_and_an_untagged_release_what_its_branch_had_by_its_day():
    committed = on_day(20).isoformat()
    fixes = record(
        {"v1.0.0": 10, "v1.0.1": 30, "v2.0.0": 15},
        {"A-1": (committed, []), "A-2": (committed, ["v1.0.1"])},
        backports={"A-2": [("v1.0.0", committed)]},
    )
    fixes = replace(fixes, commits=[fixes.commits[0], fixes.commits[1]._replace(on_trunk=False)])

    def held(release, day):
        return fixes.held_by(release, day).tolist()

    assert held("1.0.1", on_day(30)) == [False, True]
    assert held("2.1.0", on_day(20)) == [True, False]
    assert held("1.0.2", date.max) == [True, True]
    assert held("2.1.0", on_day(19)) == held("2.1.0", None) == [False, False]
