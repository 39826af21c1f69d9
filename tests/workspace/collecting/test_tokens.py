"""A token goes to its own tracker and nowhere else."""

import base64
import logging
import os
import traceback

import pytest

from srgm_core import AdvisorError
from srgm_core.trackers.remote.apis.registry import parse_address
from srgm_core.workspace.collecting.access import Access, hosts_for_server, own_variable
from tests.support.stores import rows_of
from tests.support.trackers import DROP, running

TOKEN = "s3cret+token"
GITHUB = parse_address("own/prj")


@pytest.mark.parametrize(
    ("kind", "token", "sent"),
    [
        ("jira", TOKEN, f"Bearer {TOKEN}"),
        ("jira-cloud", f"me:{TOKEN}", "Basic " + base64.b64encode(f"me:{TOKEN}".encode()).decode()),
        ("gitlab", TOKEN, TOKEN),
        ("bugzilla", TOKEN, TOKEN),
    ],
)
def test_a_token_is_sent_but_never_stored_logged_or_shown(kind, token, sent, fetch, store, caplog):
    def echo(_, request):
        return 401, {"message": f"Bad key {TOKEN} in {request.target[-60:]} {request.headers.get('Authorization')}"}, {}

    caplog.set_level(logging.DEBUG)
    faults = {3: DROP, 4: echo, 5: echo}
    with running(kind, faults=faults) as tracker, pytest.raises(AdvisorError, match="401") as refusal:
        fetch(tracker, token)
    assert sent in (*tracker.requests[-1].headers.values(), *tracker.requests[-1].query.values())
    everything = f"{''.join(traceback.format_exception(refusal.value))} {caplog.text} {rows_of(store)} {fetch.said}"
    assert "s3cret" not in everything and sent not in everything


@pytest.mark.parametrize("how", ["Location", "Link"])
def test_another_host_is_never_contacted(how, fetch):
    with running("github") as elsewhere:
        target = f"{elsewhere.root}/api/v3/repos/own/prj/issues?state=all"
        reply = (302, "", {how: target}) if how == "Location" else (200, [], {how: f'<{target}>; rel="next"'})
        tags = {"/tags": (200, [{"name": "v2.0", "commit": {"url": target}}], {})}
        with (
            running("github", faults={1: reply}, replaced=tags) as tracker,
            pytest.raises(AdvisorError, match="another site"),
        ):
            fetch(tracker, TOKEN)
    assert elsewhere.requests == []


def test_each_variable_goes_only_to_its_own_site(monkeypatch):
    own, alike = (parse_address(f"https://{host}/projects/A") for host in ("bugs.example.org", "bugs-example.org"))
    monkeypatch.setenv("GITHUB_TOKEN", "github")
    monkeypatch.setenv("SRGM_TOKEN_BUGS_EXAMPLE_ORG", "own")
    assert [Access().token_for(address) for address in (GITHUB, own, alike)] == ["github", "own", ""]
    assert own_variable(alike) == "SRGM_TOKEN_BUGS__EXAMPLE_ORG"
    monkeypatch.setenv("SRGM_TOKEN", "general")
    assert [Access().token_for(address) for address in (own, alike)] == ["own", "general"]
    assert (Access(general_token=False).token_for(alike), Access(" typed ").token_for(own)) == ("", "typed")


def test_a_shared_app_fetches_only_from_listed_hosts(fetch, monkeypatch):
    assert (hosts_for_server("127.0.0.1"), hosts_for_server("0.0.0.0"), hosts_for_server(None)) == (None, (), ())
    monkeypatch.setenv("SRGM_TOKEN", TOKEN)
    with running("jira") as tracker:
        for hosts in ((), ("127.0.0.1",)):
            with pytest.raises(AdvisorError, match="shared app may fetch"):
                fetch(tracker, hosts=hosts)
        assert tracker.requests == []
        monkeypatch.setenv("SRGM_FETCH_HOSTS", tracker.root.removeprefix("http://"))
        assert fetch(tracker, hosts=hosts_for_server("127.0.0.1")).size == 20
        assert "Authorization" not in tracker.requests[-1].headers


@pytest.fixture
def gh(tmp_path, monkeypatch):
    """The only program on the PATH. It notes each call, and is logged in until its token is removed."""
    if os.name != "posix":
        pytest.skip("the stand-in for gh is a shell script")
    (folder := tmp_path / "bin").mkdir()
    (folder / "token").write_text("from-gh\n")
    script = 'echo "$@$GH_ENTERPRISE_TOKEN" >> "$PATH/calls"; read token < "$PATH/token" && echo "$token"'
    (folder / "gh").write_text(f"#!/bin/sh\n{script}\n")
    (folder / "gh").chmod(0o755)
    monkeypatch.setenv("PATH", str(folder))
    return folder


def test_gh_is_asked_only_when_the_user_says_so(gh, srgm, monkeypatch):
    monkeypatch.setenv("GH_ENTERPRISE_TOKEN", "for-another-host")
    with running("github", size=400, step=1, quota=5) as tracker:
        refusal = srgm("collect", tracker.address, "--patience", 0).refusal
        assert "--gh-token uses its token" in refusal and not (gh / "calls").exists()
        assert not any("Authorization" in request.headers for request in tracker.requests)
        tracker.quota, tracker.page_size = 5000, 100
        assert "prj holds" in srgm("collect", "prj", "--gh-token", "--recent").text
    assert tracker.requests[-1].headers["Authorization"] == "Bearer from-gh"
    assert (gh / "calls").read_text() == f"auth token --hostname={tracker.root.removeprefix('http://')}\n"


def test_gh_is_never_asked_on_a_shared_server_or_for_another_tracker(gh):
    shared = Access(hosts=("github.com",), ask_gh=True)
    assert (Access().can_ask_gh, shared.can_ask_gh, shared.token_for(GITHUB)) == (True, False, "")
    assert Access(ask_gh=True).token_for(parse_address("own/prj", "gitlab")) == ""
    assert not (gh / "calls").exists()


def test_a_gh_that_cannot_help_says_what_to_do(gh):
    for missing, message in (("token", "no token for github.com. Log in with: gh auth login"), ("gh", "not installed")):
        (gh / missing).unlink()
        with pytest.raises(AdvisorError, match=message):
            Access(ask_gh=True).token_for(GITHUB)
    assert not Access().can_ask_gh


@pytest.mark.parametrize(("variable", "tracker"), [("GH_TOKEN", "github"), ("GITLAB_TOKEN", "gitlab")])
def test_a_sites_usual_variable_is_read_without_its_spaces(variable, tracker, monkeypatch):
    monkeypatch.setenv(variable, " key\n")
    tokens = {site: Access().token_for(parse_address("own/prj", site)) for site in ("github", "gitlab")}
    assert tokens == {"github": "", "gitlab": "", tracker: "key"}
    assert "s3cret" not in repr(Access(TOKEN))


def test_the_operators_list_is_read_loosely_and_names_the_site_or_its_api(monkeypatch):
    assert (hosts_for_server("localhost"), hosts_for_server("::1")) == (None, None)
    monkeypatch.setenv("SRGM_FETCH_HOSTS", "GitHub.com,api.github.com  example.org")
    assert hosts_for_server("localhost") == ("github.com", "api.github.com", "example.org")
    for host in ("github.com", "api.github.com"):
        Access(hosts=(host,)).require_allowed(GITHUB)
    for hosts, message in (((), "may fetch from no host"), (("example.org",), "may fetch only from example.org")):
        with pytest.raises(AdvisorError, match=message):
            Access(hosts=hosts).require_allowed(GITHUB)
