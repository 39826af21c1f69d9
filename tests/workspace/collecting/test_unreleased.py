"""Versions that are not out yet: from each source, into the store, and out again."""

import json
from datetime import date

import pytest

from srgm_core.workspace.sources import open_named, open_source
from tests.support.data import issue, write
from tests.support.trackers import GITHUB_GRAPHQL, running

DAY = "2020-01-02T10:00:00Z"
PLANNED = [{"id": "2", "name": "2.0", "released": False}]


def github(tag, **flags):
    return {"tag_name": tag, "draft": False, "prerelease": False, "published_at": DAY, "created_at": DAY} | flags


def marked(srgm):
    return {row["release"] for row in srgm("releases", "prj", "--json").objects if row["unreleased"]}


@pytest.fixture
def export(tmp_path):
    return write(tmp_path / "prj.csv", [issue("A", 0), issue("B", 9, versions="2.0")])


@pytest.fixture
def listing(tmp_path):
    def written(content):
        path = tmp_path / "versions"
        path.write_text(content if isinstance(content, str) else json.dumps(content))
        return path

    return written


@pytest.mark.parametrize(
    ("kind", "planned"), [("jira", "99"), ("github", "v99.0.0"), (GITHUB_GRAPHQL, "v99.0.0"), ("gitlab", "v99.0.0")]
)
def test_a_trackers_planned_version_is_marked_until_it_is_out(kind, planned, fetch, store, srgm):
    with running(kind) as tracker:
        fetch(tracker)
        assert marked(srgm) == open_named("prj", store).unreleased == {planned}
        assert f"{planned} not out yet" in srgm("releases", "prj").text
        tracker.releases = {planned: 1} | tracker.releases
        fetch(tracker)
    assert (marked(srgm), planned in open_named("prj", store).release_dates) == (set(), True)


@pytest.mark.parametrize(("kind", "path"), [("jira", "/versions"), ("github", "/releases")])
def test_a_refresh_drops_a_plan_that_is_gone_but_not_the_users_nor_on_a_failure(kind, path, fetch, srgm, listing):
    with running(kind) as tracker:
        fetch(tracker)
        trackers = marked(srgm)
        srgm("releases", "prj", "--file", listing(PLANNED))
        tracker.replaced[path] = 500, "", {}
        fetch(tracker)
        assert marked(srgm) == {"2.0", *trackers} != {"2.0"}
        tracker.replaced[path] = 200, [], {}
        fetch(tracker)
    assert marked(srgm) == {"2.0"}


@pytest.mark.parametrize("flag", ["draft", "prerelease"])
@pytest.mark.parametrize(
    ("held_back", "expected"),
    [("v3.0.0", {"v3.0.0"}), ("v2.0.0", set()), ("2.0", set()), ("v3.0.0-rc1", set()), ("v0.5.0", set()), ("", set())],
    ids=["new", "has a final", "spelt otherwise", "named as a trial", "its final may be unread", "untagged"],
)
def test_a_draft_never_marks_a_version_that_has_a_final_release(
    flag, held_back, expected, fetch, store, export, listing
):
    releases = [github(held_back, **{flag: True}), github("v2.0.0")]
    with running("github", releases={}, replaced={"/releases": (200, releases, {})}) as tracker:
        fetch(tracker)
    assert open_named("prj", store).unreleased == expected
    assert open_source(str(export), store, None, listing(releases)).unreleased == expected


@pytest.mark.parametrize(
    "content",
    [
        PLANNED,
        [PLANNED[0] | {"releaseDate": "2020-03-04"}, {"name": "1.0", "released": True, "releaseDate": "2020-01-02"}],
        [{"tag_name": "2.0", "released_at": DAY, "upcoming_release": True}],
        [github("2.0", draft=True, published_at=None)],
        f"Next\tPre-release\t2.0\t{DAY}\n",
        "version,released\n2.0,false\n",
        "name,released,releaseDate\n2.0,no,\n3.0,,\n",
        "Version,Status,Release date\n2.0,UNRELEASED,04/Mar/20\n",
        "project,version,status,release_date\nprj,2.0,planned,\nother,1.0,planned,\n",
    ],
)
def test_a_list_marks_its_planned_versions_even_if_nothing_is_out(content, srgm, store, export, listing):
    assert open_source(str(export), store, None, listing(content)).unreleased == {"2.0"}
    assert srgm("import", export, "--release-dates", listing(content)).status == 0
    assert (marked(srgm), "2.0" in open_named("prj", store).release_dates) == ({"2.0"}, False)


@pytest.mark.parametrize(
    "later",
    [
        "version,release_date\nv2.0.0,2020-03-04\n",
        "version,status,release_date\n2.0,Released,\n",
        [PLANNED[0] | {"released": True}],
    ],
)
def test_a_later_list_clears_the_mark(later, srgm, store, export, listing):
    srgm("import", export, "--release-dates", listing(PLANNED))
    assert open_source("prj", store, None, listing(later)).unreleased == set()
    assert marked(srgm) == {"2.0"}
    srgm("releases", "prj", "--file", listing(later))
    assert marked(srgm) == set()


def test_the_users_date_clears_the_mark_for_good_and_an_empty_one_until_the_next_list(fetch, srgm, store):
    with running("jira") as tracker:
        fetch(tracker)
        srgm("releases", "prj", "--set", "99=")
        assert marked(srgm) == set()
        fetch(tracker)
        assert marked(srgm) == {"99"}
        srgm("releases", "prj", "--set", "99=2021-01-01")
        fetch(tracker)
    assert (marked(srgm), open_named("prj", store).release_dates["99"]) == (set(), date(2021, 1, 1))


@pytest.mark.parametrize("out", [{"released": True}, {"released": True, "releaseDate": "2020-03-04"}])
def test_jiras_json_export_marks_a_version_and_a_later_one_clears_it(out, srgm, store, tmp_path):
    def exported(name, version):
        fields = {"issuetype": {"name": "Bug"}, "status": {"name": "Open"}, "created": DAY, "versions": [version]}
        path = tmp_path / name
        path.write_text(json.dumps({"issues": [{"key": "PRJ-1", "fields": fields}]}))
        return path

    early, late = exported("early.json", PLANNED[0]), exported("late.json", PLANNED[0] | out)
    assert open_source(str(early), store).unreleased == {"2.0"}
    for files, expected in [([early], {"2.0"}), ([late], set()), ([late, early], set())]:
        assert srgm("import", *files, "--name", "prj").status == 0
        assert marked(srgm) == expected
