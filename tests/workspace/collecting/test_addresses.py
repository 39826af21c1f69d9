"""From a pasted address to the right issues."""

from datetime import timedelta
from urllib.parse import quote

import pytest

from srgm_core import AdvisorError, assess
from srgm_core.trackers.remote.apis.registry import parse_address
from srgm_core.workspace.sources import open_named
from tests.support.trackers import running

TRACKERS = ("jira", "bugzilla", "github", "gitlab", "sourceforge")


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


def test_bugzillas_keyword_for_a_request_is_collected(fetch, store):
    with running("bugzilla", project={"keywords": ["FutureFeature", "Triaged"]}) as tracker:
        fetch(tracker)
    assert set(open_named("prj", store).issues["type"].to_pylist()) == {"enhancement"}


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


@pytest.mark.parametrize(
    ("text", "named", "kept", "name"),
    [
        ("https://www.github.com/own/prj", None, "https://github.com/own/prj", "prj"),
        (" https://api.github.com/repos/own/prj ", None, "https://github.com/own/prj", "prj"),
        ("https://Code.example.org/own/prj", "github", "https://code.example.org/api/v3/repos/own/prj", "prj"),
        ("https://example.org/repos/own/prj", None, "https://example.org/repos/own/prj", "prj"),
        ("own/prj", "github", "https://github.com/own/prj", "prj"),
        ("own/prj", "gitlab", "https://gitlab.com/own/prj/-/issues", "prj"),
        ("GitLab.com/a/b/c.git", None, "https://gitlab.com/a/b/c/-/issues", "c"),
        ("example.org/browse/ab-12", None, "https://example.org/projects/AB", "AB"),
        ("http://example.org/rest/bug?product=a/b%20c", None, "http://example.org/buglist.cgi?product=a/b%20c", "b c"),
        ("https://example.org/rest/p/name/tickets/3", None, "https://example.org/p/name/tickets/", "name"),
    ],
)
def test_the_address_that_is_kept_and_the_name_that_it_suggests(text, named, kept, name):
    address = parse_address(text, named)
    assert (address.url, address.name) == (kept, name)


@pytest.mark.parametrize(
    "text",
    [
        "github.com/own/prj?",
        "example.org/api/v3/repos/own/prj?",
        "gitlab.com/own/prj?",
        "example.org/p/prj/bugs/?",
        "example.org/projects/AB?",
        "example.org/issues/?jql=project%3DAB and type%3DBug&",
        "example.org/buglist.cgi?product=a&component=b&",
    ],
)
def test_every_filter_that_is_not_applied_is_named_once(text):
    query = "label[]=a&label[]=b&state=open&sort=id&per_page=5&private_token=s3cret"
    assert parse_address(text + query).unused == ("label", "state")


@pytest.mark.parametrize(
    ("text", "named", "message"),
    [
        ("ftp://example.org/browse/A", None, "not a web address"),
        ("https://example.org:0/browse/A", None, "not a web address"),
        ("https://example.org:x/browse/A", None, "not a web address"),
        ("https:///browse/A", None, "not a web address"),
        ("https://example.org/browse/A\tB", None, "not a web address"),
        ("https://me@example.org/browse/A", None, "user name or password"),
        ("https://example.org/a", None, "does not show which tracker.*github, gitlab"),
        ("own/prj", "trac", "tracker"),
        *[("https://example.org/", named, "does not name a project. Write it like") for named in TRACKERS],
    ],
)
def test_a_bad_address_says_what_is_wrong(text, named, message):
    with pytest.raises(AdvisorError, match=message):
        parse_address(text, named)


@pytest.mark.parametrize(
    ("jql", "honoured", "unused"),
    [
        ("priority = High || issuetype = Bug order by key", "(priority = High || issuetype = Bug)", ()),
        ("type = Bug OR labels = a AND status = Open", "", ("type", "labels", "status")),
        ("(type = Bug && status = Open) AND ! (labels = a || 'due' = 1)", "", ("type", "status", "labels", "due")),
        ("project = ab AND project = CD AND component in (order, b)", "component in (order, b)", ("project",)),
    ],
)
def test_a_search_within_a_projects_page(jql, honoured, unused):
    address = parse_address(f"https://example.org/projects/AB/issues?jql={quote(jql)}")
    assert (address.project, dict(address.search).get("jql", ""), address.unused) == ("AB", honoured, unused)


@pytest.mark.parametrize("tracker", TRACKERS)
def test_the_example_that_a_refusal_gives_is_a_good_address(tracker):
    with pytest.raises(AdvisorError) as refusal:
        parse_address("https://example.org/", tracker)
    example = str(refusal.value).rpartition(" ")[2].removesuffix(".")
    address = parse_address(example)
    assert (address.tracker, address.name.lower()) == (tracker, "kafka" if tracker == "jira" else "name")
    assert address.url.startswith(("https://github.com/owner/", example))
