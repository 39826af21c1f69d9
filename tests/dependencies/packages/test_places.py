"""The place that a link or a Go module's path names, and whether that is a part of a repository."""

import pytest

from srgm_core.dependencies.packages.places import place_of, place_of_go_module
from tests.support.package_service import package

GITHUB, GITLAB, FORGE = "https://github.com/", "https://gitlab.com/", "https://sourceforge.net/p/"


def shown(place):
    return place and place.url + " (part)" * place.is_part


def place(link):
    return shown(place_of(link, package("maven:g:own-parent")))


@pytest.mark.parametrize(
    ("link", "expected"),
    [
        (" gitlab:g/r ", GITLAB + "g/r"),
        ("bitbucket:o/r", "https://bitbucket.org/o/r"),
        ("SCM:Git:https://github.com./o/r", GITHUB + "o/r"),
        ("scm:svn:svn://x.example:3690/r", "https://x.example/r"),
        ("hg://x.example/r", "https://x.example/r"),
        ("http://x.example:80/r?q=1#top", "http://x.example/r?q=1"),
        ("http://x.example:8080/r?q=1", "http://x.example:8080/r?q=1"),
        ("http://www.issues.apache.org/jira?q=1", "https://issues.apache.org/jira?q=1"),
        ("https://www.github.com:8080/o/r", None),
        ("ftp://x.example/r", None),
        ("https:///r", None),
        ("https://x_y.example/r", None),
        ("https://x.example/./r", None),
        ("https://x.example/\x1b", None),
        ("https://x.example/${other}", None),
        (GITHUB + "o/own-parent", GITHUB + "o/own-parent"),
        (GITHUB + "o/Other-Parent", None),
        (GITHUB + "o/r@a@b", GITHUB + "o/r"),
        (GITHUB + "o/ré", None),
        (GITHUB + "o/r/v2", GITHUB + "o/r"),
        (GITHUB + "o/r/module", GITHUB + "o/r (part)"),
        (GITHUB + "o/r/blob/main/README.md", GITHUB + "o/r"),
        (GITHUB + "o/r/blob/main/src", GITHUB + "o/r (part)"),
        ("https://o.github.io", "https://o.github.io"),
        ("https://git-wip-us.apache.org/repos/asf/r.git", GITHUB + "apache/r"),
        ("git://git.apache.org/r.git/module", GITHUB + "apache/r (part)"),
        ("https://gitbox.apache.org/repos/", None),
        (GITLAB + "g/r/-/tree/main/src/-/x", GITLAB + "g/r (part)"),
        (GITLAB + "g/r/issues/4", GITLAB + "g/r"),
        (GITLAB + "groups/g", None),
        (GITLAB + "g/ré", None),
        (FORGE + "r", FORGE + "r/bugs/"),
        (FORGE + "r/code", FORGE + "r/bugs/"),
        (FORGE + "r/tickets", FORGE + "r/tickets/"),
        ("http://sf.net/projects/r/tickets", FORGE + "r/bugs/"),
        ("https://r.sourceforge.io/docs", FORGE + "r/bugs/"),
        (FORGE, None),
    ],
)
def test_a_link(link, expected):
    assert place(link) == expected


@pytest.mark.parametrize(
    ("form", "words", "expected"),
    [
        (GITHUB + "{}/r", "Sponsors orgs users topics apps marketplace settings features about login", None),
        (GITHUB + "o/r/{}", "tree blob issues wiki releases tags pulls discussions commits", GITHUB + "o/r"),
        (GITHUB + "o/r/{}", "archive tarball zipball commit compare actions security labels -", GITHUB + "o/r"),
        ("http://{}.sourceforge.net/r", "downloads prdownloads lists git svn", None),
    ],
)
def test_a_forges_own_pages_are_no_project_and_no_part(form, words, expected):
    assert {place(form.format(word)) for word in words.split()} == {expected}


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("go:golang.org/x/net", GITHUB + "golang/go (part)"),
        ("go:gopkg.in/o/r.v1", GITHUB + "o/r"),
        ("go:gitlab.com/g/r/v2", GITLAB + "g/r"),
        ("go:bitbucket.org/o/r", "https://bitbucket.org/o/r"),
        ("go:codeberg.org/o/r", "https://codeberg.org/o/r"),
        ("go:vanity.example/r", None),
        ("composer:codeberg.org/r", None),
    ],
)
def test_a_go_modules_path(name, expected):
    assert shown(place_of_go_module(package(name))) == expected
