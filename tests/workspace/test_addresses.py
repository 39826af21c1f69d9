"""From a pasted address to the right issues."""

from datetime import timedelta
from urllib.parse import quote

import pytest

from srgm_core import AdvisorError, assess
from srgm_core.collect.remote.address import parse_address
from srgm_core.workspace.sources import open_named
from tests.support.trackers import running


@pytest.mark.parametrize(
    ("text", "tracker", "api", "project"),
    [
        ("own/my.repo", "github", "https://api.github.com", "own/my.repo"),
        ("github.com/own/repo.git", "github", "https://api.github.com", "own/repo"),
        ("https://github.com/own/jira/issues?q=bug", "github", "https://api.github.com", "own/jira"),
        ("https://gitlab.com/a/b/c/-/issues/4", "gitlab", "https://gitlab.com/api/v4", "a/b/c"),
        ("https://gitlab.com/group/name/issues/12", "gitlab", "https://gitlab.com/api/v4", "group/name"),
        ("https://example.org/gitlab/api/v4/projects/a%2Fb", "gitlab", "https://example.org/api/v4", "gitlab/a/b"),
        ("https://example.org/jira/projects/KAFKA/issues", "jira", "https://example.org/jira", "KAFKA"),
        ("https://x.atlassian.net/jira/software/projects/AB/boards/1", "jira", "https://x.atlassian.net", "AB"),
        ("https://api.atlassian.com/ex/jira/1-a/projects/AB", "jira", "https://api.atlassian.com/ex/jira/1-a", "AB"),
        ("https://example.org/issues/?jql=project%20%3D%20AB%20AND%20type%3DBug", "jira", "https://example.org", "AB"),
        ("https://x.org/o/buglist.cgi?product=My%20App&Bugzilla_api_key=k", "bugzilla", "https://x.org/o", "My App"),
        ("https://x.org/buglist.cgi?component=a%2Bb&product=A&product=B", "bugzilla", "https://x.org", "A"),
        ("https://sourceforge.net/projects/name/", "sourceforge", "https://sourceforge.net/rest/p", "name/bugs"),
    ],
)
def test_addresses(text, tracker, api, project):
    address = parse_address(text)
    assert (address.tracker, address.api, address.project) == (tracker, api, project)
    assert parse_address(address.url, tracker) == address and "api_key" not in repr(address)


@pytest.mark.parametrize(
    "text",
    [
        "",
        "file:///tmp/x",
        "https://me:s3cret@example.org/browse/A",
        "https://example.org/",
        "http://[x",
        "https://example.org/issues/?jql=project = A OR project = s3cret",
    ],
)
def test_bad_addresses_are_refused_without_being_repeated(text):
    with pytest.raises(AdvisorError) as refusal:
        parse_address(text)
    assert "s3cret" not in str(refusal.value)


@pytest.mark.parametrize(
    ("jql", "honoured", "unused"),
    [
        ("project = AB ORDER BY priority DESC", "", ()),
        ('component = "x and y" and PROJECT in ("ab")', 'component = "x and y"', ()),
        (
            "project=AB AND (type = Bug OR labels in (a, b)) AND status = Open",
            "(type = Bug OR labels in (a, b))",
            ("status",),
        ),
        (
            "project = AB AND NOT component is EMPTY && affectedVersion = 1.0",
            "NOT component is EMPTY AND affectedVersion = 1.0",
            (),
        ),
        ('project = AB AND (type = Bug OR "Epic Link" = X) AND created > -4w', "", ("type", "epic link", "created")),
    ],
)
def test_a_jql_is_honoured_where_it_narrows_the_project_and_named_where_it_is_not(jql, honoured, unused):
    address = parse_address(f"https://example.org/issues/?jql={quote(jql)}")
    assert (address.project, dict(address.search).get("jql", ""), address.unused) == ("AB", honoured, unused)
    assert parse_address(address.url) == address


def test_a_jql_reaches_jira_at_every_refresh(fetch):
    jql = quote("component = streams AND resolution = Unresolved")
    with running("jira") as tracker:
        (note,) = fetch(tracker, target=f"{tracker.root}/jira/projects/PRJ/issues?jql={jql}").notes
        fetch(tracker, target="prj")
    searches = [request.query["jql"] for request in tracker.requests if "jql" in request.query]
    assert all(
        one.startswith('project = "PRJ" AND component = streams') and "resolution" not in one for one in searches
    )
    assert "updated >=" in searches[3] and "filters by “resolution”. That was not applied" in note


def test_bugzillas_products_and_components_are_honoured(fetch):
    with running("bugzilla") as tracker:
        address = f"{tracker.address}&product=Other&component=curl&resolution=---&list_id=5"
        assert "filters by “resolution”. That" in fetch(tracker, target=address).notes[0]
        fetch(tracker, "key", target="prj")
    searches = [request.lists for request in tracker.requests if request.path.endswith("/bug")]
    assert all((one["product"], one["component"]) == (["prj", "Other"], ["curl"]) for one in searches)
    assert len(searches) > 4 and not any("resolution" in one for one in searches)
    assert (parse_address(address).name, parse_address(address + "&component=b").name) == ("curl", "prj")


def test_stock_bugzilla_gives_its_fix_dates_in_the_history(fetch, store):
    with running("bugzilla", size=250, step=1, page_size=1000, opened={3}) as tracker:
        fetch(tracker)
    took = {
        row["key"]: row["resolved"] and row["resolved"] - row["created"]
        for row in open_named("prj", store).issues.to_pylist()
    }
    assert took == {str(number): None if number == 3 else timedelta(hours=3) for number in range(1, 251)}
    assert [len(request.lists["ids"]) + 1 for request in tracker.requests if "history" in request.path] == [200, 49]


@pytest.mark.parametrize(
    ("settings", "asked"),
    [({"project": {"cf_last_resolved": "2020-01-01T00:00:00Z"}}, 0), ({"replaced": {"/history": (401, {}, {})}}, 1)],
)
def test_the_history_is_not_asked_for_in_vain(settings, asked, fetch):
    with running("bugzilla", **settings) as tracker:
        collected = fetch(tracker)
    assert (collected.size, sum("history" in request.path for request in tracker.requests)) == (20, asked)
    assert sum("no fix dates" in note for note in collected.notes) == asked


@pytest.mark.parametrize("prefix", ["/gitlab", "/tools/git"])
def test_a_gitlab_under_a_path_is_found(prefix, fetch):
    with running("gitlab", prefix=prefix) as tracker:
        assert fetch(tracker, target=f"{tracker.root}{prefix}/own/prj/issues/12", tracker="gitlab").size == 20
        assert fetch(tracker, target="prj").size == 20


@pytest.mark.parametrize("mounts", [["tickets"], ["feature-requests", "tickets", "bug-reports"]])
def test_sourceforge_finds_the_tracker_that_holds_the_bugs(mounts, fetch):
    with running("sourceforge", project={"mounts": mounts}) as tracker:
        assert f"its “{mounts[-1]}” was read" in fetch(tracker, target=f"{tracker.root}/p/prj/").notes[0]
    assert assess("prj", forecast=False).as_dict()["defects"] == 20


def test_sourceforge_names_the_trackers_when_it_cannot_choose(fetch):
    with running("sourceforge", project={"mounts": ["patches", "support"]}) as tracker:
        with pytest.raises(AdvisorError, match=r"no tracker “bugs”.*one of patches or support"):
            fetch(tracker)
        assert fetch(tracker, target=f"{tracker.root}/p/prj/support/").size == 20
