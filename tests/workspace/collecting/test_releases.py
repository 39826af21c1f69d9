"""Release dates: from the tracker's list, from tags, and from the user."""

from datetime import date

import pytest

from srgm_core import assess
from srgm_core.store.components import keep_release_dates
from srgm_core.workspace.collecting.collect import Reach
from srgm_core.workspace.collecting.release_list import tags_worth_dating
from srgm_core.workspace.sources import open_named
from tests.support.data import issue, write
from tests.support.trackers import DROP, GITHUB_GRAPHQL, days_ago, running

TAGS = {"nightly": 1, "v2.1.0-rc1": 5, "v2.0.1": 10, "v2.0.0": 20, "v1.0.0": 50}
MANY = {f"v{n}.0.0": 1000 - n for n in reversed(range(900))}


def dates(store):
    return dict(open_named("prj", store).release_dates)


def aged(releases, *names):
    return {name: days_ago(releases[name]).date() for name in names or releases}


def asked_for(tracker, part):
    return [request for request in tracker.requests if part in request.path]


@pytest.mark.parametrize("kind", ["github", GITHUB_GRAPHQL, "gitlab"])
@pytest.mark.parametrize("releases", [{}, {"v1.5.0": 40}], ids=["only tags", "no longer published"])
def test_tags_stand_in_for_releases(kind, releases, fetch, store):
    with running(kind, releases=releases, tags=TAGS) as tracker:
        (note,) = fetch(tracker).notes
        assert note.endswith("take their dates from their tags.")
        assert dates(store) == aged(TAGS, "v2.0.1", "v2.0.0") | (aged(releases) or aged(TAGS, "v1.0.0"))
        tracker.requests.clear()
        fetch(tracker)
    assert asked_for(tracker, "/commits/") == asked_for(tracker, "/git/tags/") == []


def test_the_tags_that_matter_most_are_dated_first():
    tags = ["v1.0.0", "v1.0.1", "v1.10.0", "v1.10.1", "v1.10.2", "v1.9.0", "v2.0.0-rc1", "latest"]
    assert tags_worth_dating(tags, []) == [("v1.10.2", "v1.10.0"), ("v1.9.0",), ("v1.0.1", "v1.0.0"), ("v1.10.1",)]
    assert tags_worth_dating([*tags, "docs@9.0.0"], ["v1.10.1", "v1.0.2"]) == [("v1.10.2",)]


def test_tags_take_a_bounded_share_of_the_quota(fetch, store):
    with running("github", releases={}, tags=MANY) as tracker:
        assert "No date was fetched for 880 more tags" in fetch(tracker).notes[0]
    first_issues = tracker.requests.index(asked_for(tracker, "/issues")[0])
    assert (first_issues, dates(store)) == (9, aged(MANY, *list(MANY)[:20]))


def test_a_long_release_list_lets_the_issues_go_first(fetch, store):
    with running("github", releases=MANY) as tracker:
        assert "Only the newest releases" in fetch(tracker, reach=Reach.NONE).notes[0]
        assert len(asked_for(tracker, "/releases")) == 7
        assert fetch(tracker).notes == open_named("prj", store).notes == ()
    assert dates(store) == aged(MANY)


def test_a_release_that_was_published_years_late_has_the_date_of_its_commit(fetch, store):
    releases = [
        {"tag_name": "v0.8.4", "created_at": "2020-11-01T00:00:00Z", "published_at": "2020-11-15T00:00:00Z"},
        {"tag_name": "v0.8.3", "created_at": "2018-10-30T00:00:00Z", "published_at": "2020-05-04T00:00:00Z"},
        {"tag_name": "v0.9.0", "created_at": "2021-01-01T00:00:00Z", "published_at": None, "draft": True},
    ]
    with running("github", replaced={"/releases": (200, releases, {})}) as tracker:
        tracker.releases = {}
        fetch(tracker)
    assert dates(store) == {"v0.8.4": date(2020, 11, 15), "v0.8.3": date(2018, 10, 30)}


@pytest.mark.parametrize("kind", ["github", "gitlab"])
def test_a_release_list_that_times_out_is_asked_for_in_smaller_pages(kind, fetch, store):
    def slow(_, request):
        return (504, "<html>Timeout</html>", {}) if int(request.query["per_page"]) > 30 else None

    releases = dict(list(MANY.items())[:50])
    with running(kind, releases=releases, replaced={"/releases": slow}) as tracker:
        assert (fetch(tracker).notes, fetch.waits) == ((), [])
    assert dates(store) == aged(releases)


@pytest.mark.parametrize(
    ("kind", "reply"),
    [
        ("github", (504, "", {})),
        ("github", (422, {"message": "Only the first 1000 results are available."}, {})),
        ("gitlab", (200, {"hello": 1}, {})),
        ("jira", DROP),
    ],
)
def test_a_failing_release_list_holds_back_no_issues(kind, reply, fetch, store):
    failing = dict.fromkeys(("/releases", "/tags", "/versions"), reply)
    with running(kind, replaced=failing) as tracker:
        collected = fetch(tracker)
    assert (collected.size, open_named("prj", store).partial) == (20, False)
    assert ["list of releases failed" in note for note in collected.notes] == [True]


def test_a_project_without_releases_or_tags_says_so(fetch):
    with running("github", releases={}) as tracker:
        assert ["gives no release dates" in note for note in fetch(tracker).notes] == [True]


def test_the_users_release_date_outlives_a_refresh(fetch, store):
    with running("jira") as tracker:
        fetch(tracker)
        keep_release_dates(store, "prj", {"1.10": date(2020, 2, 2)})
        fetch(tracker)
    assert dates(store) == {"1.10": date(2020, 2, 2)}


def test_a_misspelt_release_is_refused_and_a_new_one_is_listed(srgm, tmp_path, store):
    srgm("import", write(tmp_path / "prj.csv", [issue("A", 0, versions="Release 3.0.0")]))
    assert "Did you mean “Release 3.0.0”?" in srgm("releases", "prj", "--set", "Relaese 3.0.O=2020-01-01").refusal
    assert "has no release “9”" in srgm("releases", "prj", "--set", "9=", "--new").refusal
    assert dates(store) == {}
    srgm("releases", "prj", "--set", "v3.0=2020-01-01")
    assert srgm("releases", "prj", "--set", "4.0=2021-01-01", "--new", "--json").objects == [
        {"release": "Release 3.0.0", "release_date": "2020-01-01", "defects": 1, "unreleased": False},
        {"release": "4.0", "release_date": "2021-01-01", "defects": 0, "unreleased": False},
    ]
    assert srgm("releases", "prj", "--set", "4.0=", "--json").json["release"] == "Release 3.0.0"


def test_where_issues_name_no_versions_any_release_can_be_dated(srgm, tmp_path):
    srgm("import", write(tmp_path / "prj.csv", [issue("A", 0, versions="")]))
    srgm("releases", "prj", "--set", "v1.0=2020-01-01")
    assert srgm("releases", "prj", "--set", "1.0=2020-02-02", "--json").json == {
        "release": "v1.0",
        "release_date": "2020-02-02",
        "defects": None,
        "unreleased": False,
    }


def versions(pattern, minors, patches, newest_age):
    """Each line's patches a day apart, and the lines a month."""
    return {
        pattern.format(minor, patch): newest_age + 30 * (minors[-1] - minor) + patches - patch
        for minor in minors
        for patch in range(patches)
    }


@pytest.mark.parametrize("replaced", [{}, {"/matching-refs/tags": (404, {}, {})}], ids=["refs", "only /tags"])
@pytest.mark.parametrize(
    "ahead",
    [versions("v1.{}.{}", range(20), 6, 2500), {f"weekly.2011-{n}": 4000 for n in range(120)}],
    ids=["v", "weekly"],
)
def test_the_newest_tag_is_found_behind_a_hundred_that_sort_before_it(ahead, replaced, fetch, store):
    tags = ahead | versions("3.{}.{}", range(16, 20), 4, 30)
    with running("github", releases={}, tags=tags, replaced=replaced) as tracker:
        fetch(tracker, reach=Reach.NONE)
    assert assess("prj", current=True).as_dict()["take"] == "3.19.3"
    assert dates(store) == aged(tags, *(f"3.{minor}.{patch}" for minor in (17, 18, 19) for patch in (0, 3)))


def test_a_line_is_dated_at_both_ends_or_not_at_all(fetch, store):
    tags = {"netty-5.0.0.Final": 1} | versions("netty-4.{}.{}.Final", range(12), 25, 5)
    with running("github", releases={}, tags=tags) as tracker:
        fetch(tracker)
    ends = (f"netty-4.{minor}.{patch}.Final" for minor in range(3, 12) for patch in (0, 24))
    assert dates(store) == aged(tags, "netty-5.0.0.Final", *ends)


@pytest.mark.parametrize("kind", ["github", "gitlab", "jira"])
def test_a_withdrawn_release_goes_but_not_the_users_nor_on_a_failure(kind, fetch, store):
    with running(kind, releases={"v3.0.0": 5, "v2.0.0": 50}) as tracker:
        fetch(tracker)
        keep_release_dates(store, "prj", {"v1.0.0": date(2020, 2, 2)})
        del tracker.releases["v3.0.0"]
        tracker.replaced = dict.fromkeys(("/releases", "/versions"), (500, "", {}))
        fetch(tracker)
        assert "v3.0.0" in dates(store)
        tracker.replaced = {}
        fetch(tracker)
    assert set(dates(store)) == {"v1.0.0", "v2.0.0"}


def test_a_list_that_is_read_in_part_withdraws_only_what_it_covers(fetch, store):
    releases = dict(list(MANY.items())[:350])
    with running("gitlab", releases=releases) as tracker:
        fetch(tracker)
        del tracker.releases["v899.0.0"]
        fetch(tracker, reach=Reach.NONE)
    assert dates(store) == aged(releases)


def test_a_date_that_the_user_removed_stays_away_until_they_give_one(fetch, store):
    with running("github", releases={"v2.0.0": 5, "v1.0.0": 50}) as tracker:
        fetch(tracker)
        keep_release_dates(store, "prj", {"v2.0.0": None})
        for full in (False, True):
            fetch(tracker, full=full)
            assert set(dates(store)) == {"v1.0.0"}
    keep_release_dates(store, "prj", {"v2.0.0": date(2020, 2, 2)})
    assert dates(store)["v2.0.0"] == date(2020, 2, 2)


@pytest.mark.parametrize(("pushed", "requests"), [(3, 3), (0, 4)])
def test_a_refresh_asks_for_tags_only_after_a_push(pushed, requests, fetch):
    with running("github", project={"pushed_at": days_ago(pushed)}) as tracker:
        fetch(tracker)
        tracker.requests.clear()
        fetch(tracker)
    assert len(tracker.requests) == requests
