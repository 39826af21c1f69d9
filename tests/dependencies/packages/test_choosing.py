from datetime import datetime

import pytest
from hypothesis import given
from hypothesis import strategies as st

from srgm_core.dependencies.lists.dependency_list import Link
from srgm_core.dependencies.packages.choosing import choose_tracker, same_tracker
from srgm_core.dependencies.packages.facts import PackageFacts
from srgm_core.trackers.remote.apis.registry import TRUSTED_HOSTS, parse_address
from tests.support.package_service import package

JIRA = "https://issues.apache.org/jira/projects/"


def choose(name="npm:thing", listed=(), allowed=(), **links):
    facts = PackageFacts(package(name), datetime(2026, 1, 1), links=tuple(Link(*link) for link in links.items()))
    return choose_tracker(package(name), facts, [Link(*link) for link in listed], allowed)


@pytest.mark.parametrize(
    "link",
    [
        "git+ssh://git@github.com/o/r.git",
        "git+ssh://git@github.com:o/r.git#abc",
        "git://github.com/o/r.git",
        "git+https://github.com/o/r.git@v1.0",
        "scm:git:git@github.com:o/r.git",
        "scm:git:https://github.com/o/r",
        "scm:git://github.com/o/r.git",
        "git@github.com:o/r.git",
        "github:o/r",
        "github.com/o/r",
        "http://www.GitHub.com/o/r/",
        "https://github.com:443/o/r#readme",
        "https://github.com/o/r/tree/v1.2",
        "https://github.com/o/r/issues?q=is%3Aopen",
        "https://o.github.io/r/",
    ],
)
def test_every_spelling_of_a_repository_gives_one_tracker(link):
    choice = choose(repository=link)
    assert (choice.state, choice.url, choice.shared) == ("chosen", "https://github.com/o/r", False)


@pytest.mark.parametrize(
    ("name", "links", "url"),
    [
        ("maven:a:b", {"tracker": "http://issues.apache.org/jira/browse/IO", "repository": "github:a/b"}, JIRA + "IO"),
        ("maven:a:b", {"repository": "https://gitbox.apache.org/repos/asf?p=commons-text.git"}, JIRA + "TEXT"),
        ("maven:a:b", {"repository": "https://gitbox.apache.org/repos/asf?p=x.git"}, "https://github.com/apache/x"),
        ("maven:org.apache.kafka:kafka-clients", {"homepage": "https://kafka.apache.org"}, JIRA + "KAFKA"),
        ("maven:org.apache.commons:commons-lang3", {"repository": "github:apache/maven-apache-parent"}, JIRA + "LANG"),
        ("maven:org.apache.hadoop:hadoop-hdfs", {"tracker": "https://issues.apache.org/jira"}, JIRA + "HDFS"),
        ("pypi:pyspark", {"homepage": "https://github.com/apache/spark/tree/master/python"}, JIRA + "SPARK"),
        ("maven:org.apache.camel:q", {"repository": "github:apache/camel-q"}, "https://github.com/apache/camel-q"),
        ("maven:a:b", {"repository": "https://github.com/o/${project.artifactId}"}, "https://github.com/o/b"),
        ("maven:a:b", {"tracker": "http://java.net/jira/browse/B", "homepage": "github:o/r"}, "https://github.com/o/r"),
        ("npm:a", {"repository": "git@gitlab.com:g/sub/r.git"}, "https://gitlab.com/g/sub/r/-/issues"),
        ("npm:a", {"tracker": "https://gitlab.com/repos/r/-/issues"}, "https://gitlab.com/repos/r/-/issues"),
        ("pypi:a", {"homepage": "http://docutils.sourceforge.net/"}, "https://sourceforge.net/p/docutils/bugs/"),
        ("go:github.com/spf13/cobra/v2", {}, "https://github.com/spf13/cobra"),
        ("go:gopkg.in/yaml.v3", {}, "https://github.com/go-yaml/yaml"),
        ("go:golang.org/x/net", {"repository": "github:golang/net"}, "https://github.com/golang/go"),
        ("go:k8s.io/klog", {"repository": "https://github.com/kubernetes/klog"}, "https://github.com/kubernetes/klog"),
    ],
)
def test_the_tracker_is_found(name, links, url):
    choice = choose(name, **links)
    assert (choice.state, choice.url) == ("chosen", url)


@pytest.mark.parametrize(
    "link",
    [
        "https://github.com/sponsors/somebody",
        "https://github.com/apache/maven-apache-parent/thing",
        "https://github.com/sonatype/jvnet-parent",
        "https://github.com/rust-lang/crates.io-index",
        "https://github.com/o/${repository}",
        "https://github.com/o",
        "https://github.com:8443/o/r",
        "https://github.com/o/r/../../x/y",
        "https://example.org/docs",
        "http://fisheye.example/browse/thing",
        "file:///etc/o/r",
    ],
)
def test_a_wrong_repository_is_no_tracker(link):
    assert choose(repository=link).state == "unresolved"


@pytest.mark.parametrize(
    ("name", "links"),
    [
        ("maven:io.netty:netty-codec", {"repository": "https://github.com/netty/netty/netty-codec"}),
        ("npm:@babel/core", {"tracker": "github:b/b", "homepage": "https://github.com/b/b/tree/main/packages/core"}),
        ("npm:@babel/core", {"repository": "github:babel/babel"}),
        ("maven:org.eclipse.jetty:jetty-server", {"repository": "github:jetty/jetty.project"}),
        ("go:github.com/aws/aws-sdk-go-v2/service/s3", {}),
    ],
)
def test_a_link_into_a_repository_or_a_parts_name_shows_a_shared_tracker(name, links):
    choice = choose(name, **links)
    assert (choice.shared, choice.address.project.count("/")) == (True, 1)


def test_a_module_that_is_its_whole_project_shares_nothing():
    assert not choose("maven:com.google.code.gson:gson", repository="https://github.com/google/gson/gson").shared


def test_a_tracker_that_cannot_be_read_is_not_replaced_by_the_repository():
    choice = choose(tracker="https://bugs.launchpad.net/lxml", repository="https://github.com/lxml/lxml")
    assert (choice.state, choice.url, choice.address) == ("unsupported", "https://bugs.launchpad.net/lxml", None)
    assert choice.alternative == "https://github.com/lxml/lxml"
    assert choose(repository="git@bitbucket.org:o/r.git").state == "unsupported"


def test_the_newest_address_outranks_the_lists_but_not_its_jira():
    old = [("tracker", "https://github.com/old/r/issues")]
    assert choose(listed=old, repository="github:new/r").url == "https://github.com/new/r"
    choice = choose(listed=[("tracker", JIRA + "X")], repository="github:new/r")
    assert (choice.url, choice.from_list) == (JIRA + "X", True)


@pytest.mark.parametrize(
    ("link", "host"),
    [
        ("https://github.com.evil.example/o/r/issues", "github.com.evil.example"),
        ("https://github.com@gitlab.evil.example/o/r", "gitlab.evil.example"),
        ("https://gitlab.evil.example/github.com/o/r", "gitlab.evil.example"),
        ("https://issues.apache.org.evil.example/jira/browse/X", "issues.apache.org.evil.example"),
        ("http://bugs.example:8080/jira/browse/X", "bugs.example:8080"),
    ],
)
def test_a_look_alike_needs_confirming(link, host):
    choice = choose(tracker=link, allowed=["bugs.example"])
    assert (choice.state, choice.host) == ("unconfirmed", host)
    assert choose(tracker=link, allowed=[host]).state == "chosen"


def test_an_allowed_host_is_asked_over_https():
    assert choose(tracker="http://bugs.example/browse/X", allowed=["bugs.example"]).url.startswith("https://")


PIECES = [
    "https://",
    "git+",
    "github.com",
    "gitlab.com",
    "evil.example",
    "@",
    ":",
    "/",
    "\\",
    "o/r",
    "#",
    "?",
    "[",
    "80",
]


@given(st.lists(st.lists(st.sampled_from([*PIECES, "/-/issues", ".", "%2e"]), max_size=9).map("".join), min_size=30))
def test_no_link_leads_to_another_host_unasked(links):
    for link in links:
        choice = choose(tracker=link)
        assert choice.state != "chosen" or choice.address.api.split("/")[2] in {*TRUSTED_HOSTS, "api.github.com"}


def test_a_forge_that_cannot_be_read_is_named_and_one_that_has_closed_comes_last():
    alive = "launchpad.net bitbucket.org codeberg.org sr.ht gitee.com pagure.io dev.azure.com"
    alive += " savannah.gnu.org savannah.nongnu.org"
    closed = (
        "java.net codehaus.org code.google.com googlecode.com kenai.com codeplex.com rubyforge.org fedorahosted.org"
    )
    for host in f"{alive} {closed}".split():
        assert choose(homepage=f"https://{host}/o/r").state == "unsupported", host
        beside_another = choose(repository=f"https://{host}/o/r", homepage="github:o/r")
        assert beside_another.state == ("chosen" if host in closed.split() else "unsupported"), host


@pytest.mark.parametrize(
    ("name", "links", "state", "reason"),
    [
        ("npm:a", {"tracker": "https://bugs.example/list"}, "unsupported", "tracker"),
        ("npm:a", {"tracker": "https://bugs.example/jira"}, "unsupported", "tracker"),
        ("npm:a", {"tracker": "https://issues.apache.org"}, "unresolved", None),
        ("npm:a", {"tracker": "https://issues.apache.org/jira/browse/"}, "unresolved", None),
        ("npm:a", {"tracker": "https://issues.apache.org/bugzilla/?product=Ant"}, "chosen", "tracker"),
        ("npm:a", {"homepage": "https://gitlab.example/g/r"}, "unresolved", None),
        ("npm:a", {"repository": "https://gitlab.example/g/r"}, "unconfirmed", "repository"),
        ("npm:a", {"repository": "https://github.example/o/r"}, "unconfirmed", "repository"),
        ("npm:a", {"repository": "https://code.example/browse/A", "homepage": "github:o/r"}, "chosen", "homepage"),
        ("npm:a", {"repository": JIRA + "A"}, "chosen", "repository"),
        ("npm:a", {"repository": "github:apache/avro"}, "chosen", "apache"),
        ("go:github.com/o/r", {"homepage": "github:o/site"}, "chosen", "module-path"),
    ],
)
def test_how_far_each_kind_of_link_is_believed(name, links, state, reason):
    choice = choose(name, **links)
    assert (choice.state, choice.reason, choice.from_list, choice.confirmed) == (state, reason, False, False)


def test_the_lists_links_stand_where_the_service_has_no_newer_repository_on_that_forge():
    listed = [("tracker", "github:old/r"), ("repository", "github:old/code")]
    assert choose(listed=listed, homepage="github:new/r").url == "https://github.com/old/r"
    assert choose(tracker="github:own/bugs", repository="github:new/r").url == "https://github.com/own/bugs"
    own_site = choose(listed=[("tracker", "https://gitlab.example/g/bugs")], repository="https://gitlab.example/g/r")
    assert (own_site.reason, own_site.from_list) == ("tracker", True)
    assert choose(listed=[("tracker", "https://launchpad.net/a")]).from_list


@pytest.mark.parametrize(
    ("name", "project", "shared"),
    [
        ("npm:@vue/js", "vue", False),
        ("npm:@other/core", "vue", False),
        ("npm:vue-router", "vue", False),
        ("maven:g:redis-java", "redis", False),
        ("maven:g:redis-pool", "redis-client", True),
    ],
)
def test_only_a_scoped_or_maven_name_that_extends_the_projects_is_a_part(name, project, shared):
    assert choose(name, repository=f"github:o/{project}").shared == shared


def test_two_addresses_of_one_tracker():
    def identities(*addresses):
        return len({same_tracker(parse_address(address)) for address in addresses})

    assert identities("o/r", "https://github.com/O/R/issues") == 1
    assert identities("o/r", "o/s", "https://a.example/browse/X", "https://a.example/jira/browse/X") == 4
