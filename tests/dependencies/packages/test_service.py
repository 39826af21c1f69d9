"""What is read from the package service's replies. They come from a stub, and no socket is opened."""

from datetime import UTC, date, datetime, timedelta

import httpx
import pytest

from srgm_core.basics.errors import InputError
from srgm_core.dependencies.lists.dependency_list import Link
from srgm_core.dependencies.packages.service import Service, ServiceDownError, ServiceError, service_address
from srgm_core.trackers.remote.retrying import Patience
from tests.support.package_service import package

DEFAULT, WITHDRAWN = {"isDefault": True}, {"isDeprecated": True}


def listing(versions):
    return {"packageKey": {}, "versions": [{"versionKey": {"version": name}} | more for name, more in versions.items()]}


def ask(*replies, name="npm:a", asked=None):
    """A reply is JSON, a response or an error. When they run out, nothing is found."""
    waiting, asked = list(replies), [] if asked is None else asked

    def answer(request):
        asked.append(request.url.raw_path.decode())
        reply = waiting.pop(0) if waiting else httpx.Response(404)
        if isinstance(reply, Exception):
            raise reply
        return reply if isinstance(reply, httpx.Response) else httpx.Response(200, json=reply)

    with httpx.Client(transport=httpx.MockTransport(answer)) as client:
        return Service(client, Patience(longest=60, sleep=lambda _: None)).facts(package(name))


def with_details(**details):
    return ask(listing({"1.0.0": {}}), {"versionKey": {}} | details)


@pytest.mark.parametrize(
    ("versions", "newest"),
    [
        ({"1.9.0": {}, "1.10.0": {}}, "1.10.0"),
        ({"1.0.0": {}, "2.0.0": WITHDRAWN}, "1.0.0"),
        ({"1.0.0": {}, "2.0.0": WITHDRAWN, "3.0.0-rc.1": DEFAULT}, "1.0.0"),
        ({"1.0.0": WITHDRAWN, "2.0.0": WITHDRAWN}, "2.0.0"),
        ({"1.0.0": DEFAULT, "2.0.0": {}}, "1.0.0"),
        ({"1.0.0": {"isDefault": "no"}, "2.0.0": {"isDeprecated": "no"}}, "2.0.0"),
        ({"1.0.0": {}, "1.0.1-1": {}}, "1.0.0"),
        ({"1.0.0-b": {"publishedAt": "2020-01-01"}, "1.0.0-a": {"publishedAt": "2021-01-01"}}, "1.0.0-a"),
        ({"../1": {}}, None),
    ],
)
def test_the_newest_is_what_a_user_would_install(versions, newest):
    facts = ask(listing(versions))
    assert (facts.known, facts.newest) == (True, newest)


@pytest.mark.parametrize(
    ("name", "path"),
    [
        ("pypi:A_b", "pypi/packages/a-b"),
        ("npm:@o/A_b", "npm/packages/%40o%2FA_b"),
        ("maven:g:a", "maven/packages/g%3Aa"),
        ("go:x.example/a", "go/packages/x.example%2Fa"),
        ("cargo:a", "cargo/packages/a"),
        ("gem:a", "rubygems/packages/a"),
        ("nuget:a", "nuget/packages/a"),
    ],
)
def test_three_requests_name_the_package_as_the_service_does(name, path):
    asked = []
    facts = ask(listing({"1.0.0+b": {}}), {"versionKey": {}}, {"dependentCount": "12"}, name=name, asked=asked)
    version = f"systems/{path}/versions/1.0.0%2Bb"
    assert asked == [f"/v3/systems/{path}", f"/v3/{version}", f"/v3alpha/{version}:dependents"]
    assert (facts.package, facts.dependents) == (package(name), 12)


def test_a_package_that_the_service_lacks_is_unknown_as_of_now():
    asked = []
    facts = ask()
    assert facts.known is ask(name="composer:o/a", asked=asked).known is False and asked == []
    assert timedelta(0) <= datetime.now(UTC).replace(tzinfo=None) - facts.looked_up < timedelta(minutes=1)
    assert facts.looked_up.microsecond == 0


def test_a_placeholder_or_a_day_in_the_future_is_no_date():
    tomorrow = datetime.now(UTC).date() + timedelta(1)
    days = ["1989-12-31", "1990-01-01", tomorrow, tomorrow + timedelta(1), "soon"]
    facts = ask(listing({f"{number}.0.0": {"publishedAt": f"{day}T12:00:00Z"} for number, day in enumerate(days)}))
    assert facts.versions.dates == {"1.0.0": date(1990, 1, 1), "2.0.0": tomorrow}


@pytest.mark.parametrize(
    ("details", "deprecated", "archived", "reason"),
    [
        ({}, False, False, ""),
        (WITHDRAWN | {"deprecatedReason": " Use\x1b\n b"}, True, False, "Use b"),
        ({"projectStatus": {"status": "DEPRECATED", "reason": "x" * 301}}, True, False, "x" * 300),
        ({"projectStatus": {"status": "archived", "reason": 7}}, False, True, ""),
    ],
)
def test_the_newest_version_tells_whether_the_package_is_retired(details, deprecated, archived, reason):
    facts = with_details(**details)
    assert (facts.deprecated, facts.archived, facts.deprecation_reason) == (deprecated, archived, reason)


def test_a_withdrawal_in_the_listing_stands_whatever_the_details_say():
    facts = ask(listing({"1.0.0": WITHDRAWN}), {"versionKey": {}, "isDeprecated": False})
    assert facts.deprecated and facts.versions.find("1.0").deprecated


def test_links_keep_their_kind_and_a_related_project_is_a_repository():
    labels = {
        "HOMEPAGE": " a.example ",
        "ISSUE_TRACKER": "b.example",
        "SOURCE_REPO": "c.example",
        "ORIGIN": "z.example",
    }
    related = [("SOURCE_REPO", "c.example"), ("SOURCE_REPO", "d.example"), ("ISSUE_TRACKER", "e.example"), ("X", "z.z")]
    facts = with_details(
        links=[{"label": label, "url": url} for label, url in labels.items()],
        relatedProjects=[{"relationType": kind, "projectKey": {"id": name}} for kind, name in related],
    )
    repositories = [Link("repository", f"{letter}.example") for letter in "cde"]
    assert facts.links == (Link("homepage", "a.example"), Link("tracker", "b.example"), *repositories)


def test_only_twenty_links_are_read():
    assert len(with_details(links=[{"label": "HOMEPAGE", "url": f"{n}.example"} for n in range(21)]).links) == 20


@pytest.mark.parametrize(
    "reply", [httpx.Response(500), httpx.Response(429, headers={"Retry-After": "1"}), {"dependentCount": -1}]
)
def test_the_dependents_are_worth_no_second_try(reply):
    assert ask(listing({"1.0.0": {}}), {"versionKey": {}}, reply, {"dependentCount": 5}).dependents is None


@pytest.mark.parametrize(
    ("reply", "tries", "kind", "message"),
    [
        (httpx.Response(500), 3, ServiceError, "failed with status 500"),
        (httpx.ConnectError("refused"), 3, ServiceDownError, "could not be reached"),
        (httpx.Response(429, headers={"Retry-After": "61"}), 1, ServiceDownError, "limits the rate"),
        (httpx.Response(403), 1, ServiceError, "answered with something other"),
        ({"other": 1}, 1, ServiceError, "answered with something other"),
        (["packagekey"], 1, ServiceError, "answered with something other"),
    ],
)
def test_a_failure_tells_whether_other_packages_are_worth_trying(reply, tries, kind, message):
    asked = []
    with pytest.raises(ServiceError, match=rf"service 127\.0\.0\.1:\d+ {message}") as raised:
        ask(*[reply] * 5, asked=asked)
    assert (raised.type, len(asked)) == (kind, tries)


@pytest.mark.parametrize(
    ("given", "address"), [("", "https://api.deps.dev"), (" http://mirror.example/X/ ", "http://mirror.example/X")]
)
def test_the_services_address(monkeypatch, given, address):
    monkeypatch.setenv("SRGM_PACKAGE_SERVICE", given)
    assert service_address() == address


@pytest.mark.parametrize(
    "given", ["ftp://a.example", "http://a.example:0", "http://a:b", "http://", "http://u@a.example"]
)
def test_a_service_that_is_no_web_address_is_refused(monkeypatch, given):
    monkeypatch.setenv("SRGM_PACKAGE_SERVICE", given)
    with pytest.raises(InputError, match="not a web address"):
        service_address()


@pytest.mark.parametrize(
    ("name", "versions", "newest", "deprecated"),
    [
        ("cargo:a", {"1.0.0": {}, "1.1.0": DEFAULT | WITHDRAWN}, "1.0.0", False),
        ("cargo:a", {"1.0.0": DEFAULT | WITHDRAWN, "2.0.0-rc.1": {}}, "2.0.0-rc.1", False),
        ("cargo:a", {"0.1.0-alpha": {}, "1.0.0": DEFAULT | WITHDRAWN}, "1.0.0", True),
        ("gem:a", {"1.0.0": {}, "1.1.0": DEFAULT | WITHDRAWN | {"deprecatedReason": "yanked"}}, "1.0.0", False),
        ("cargo:a", {"1.0.0": WITHDRAWN, "1.1.0": DEFAULT | WITHDRAWN}, "1.1.0", True),
        ("npm:a", {"1.0.0": {}, "1.1.0": DEFAULT | WITHDRAWN | {"deprecatedReason": "Use b"}}, "1.1.0", True),
    ],
)
def test_a_yanked_default_condemns_only_a_package_that_has_nothing_else(name, versions, newest, deprecated):
    facts = ask(listing(versions), name=name)
    assert (facts.newest, facts.deprecated) == (newest, deprecated)
