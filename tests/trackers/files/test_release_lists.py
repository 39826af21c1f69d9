import json
from datetime import date

import pytest

from srgm_core.basics.errors import InputError
from srgm_core.trackers.files.reading import File
from srgm_core.trackers.files.release_dates import read_releases

OUT, LATER = "2020-01-02T10:00:00Z", "2020-03-04T10:00:00Z"
JIRA = [
    {"id": "1", "name": "1.10", "released": True, "releaseDate": "2020-01-02", "userReleaseDate": "02/Jan/20"},
    {"id": "2", "name": "1.11", "released": False, "releaseDate": "2020-03-04"},
    {"id": "3", "name": "0.9", "released": True},
]
GITHUB = [
    {
        "tag_name": "1.10",
        "name": "Heron",
        "draft": False,
        "prerelease": False,
        "created_at": LATER,
        "published_at": OUT,
    },
    {"tag_name": "1.11-rc1", "name": "", "draft": False, "prerelease": True, "published_at": LATER},
    {"tag_name": "1.11", "name": "", "draft": True, "prerelease": False, "published_at": None},
]
GH = [
    {"tagName": "1.10", "name": "Heron", "isDraft": False, "publishedAt": OUT},
    {"tagName": "1.11", "name": "", "isDraft": True, "publishedAt": "0001-01-01T00:00:00Z"},
]


def dates(content, project="mine"):
    text = content if isinstance(content, str) else json.dumps(content)
    return read_releases(File("dates", text.encode()), project).dates


@pytest.mark.parametrize(
    "content",
    [
        JIRA,
        {"isLast": True, "values": JIRA},
        {"key": "A", "name": "Project", "components": [{"name": "x"}] * 9, "versions": JIRA},
        GITHUB,
        json.dumps(GITHUB[:1]) + json.dumps(GITHUB[1:]),
        GH,
        {"data": {"repository": {"releases": {"nodes": GH}}}},
        f"Heron\tLatest\t1.10\t{OUT}\nNext\tDraft\t1.11\t{LATER}\n",
        [
            {"tag_name": "1.10", "released_at": OUT, "upcoming_release": False, "commit": {"committed_date": LATER}},
            {"tag_name": "1.11", "released_at": LATER, "upcoming_release": True},
        ],
        [{"name": "1.10", "release": None, "commit": {"title": "Tidy", "committed_date": OUT}}],
        "Version,Status,Start date,Release date\n1.10,RELEASED,,02/Jan/20\n1.11,UNRELEASED,,04/Mar/20\n2,Draft,,\n",
        "name,released,releaseDate\n1.10,true,2020-01-02\n1.11,false,2020-03-04\n",
        "version,released\n1.10,2020-01-02\n",
        "project,version,release_date\nMine,1.10,2020-01-02\nother,1.10,2019-01-01\n",
    ],
)
def test_only_versions_that_are_out_get_a_date(content):
    assert dates(content) == {"1.10": date(2020, 1, 2)}


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ([{"name": "v1", "commit": {"sha": "0"}}], "lists versions but no dates"),
        ([{"tag_name": "1.10", "published_at": None}], "no version that is released and dated"),
        ([{"tagName": "1.10", "isDraft": False}], "lists versions but no dates"),
        ("version,status,shipped\n1.10,Released,2020-01-02\n1.11,Planned,\n", "not a table of release dates"),
        ({"message": "Not Found"}, "error from the tracker"),
        ("version,release_date\n1.10,\n", "row 2 lacks its version or its date"),
        ("project,version,release_date\na,1,2020-01-02\nb,1,2019-01-01\n", "It has dates for a and b"),
    ],
)
def test_a_list_without_dates_says_why(content, message):
    with pytest.raises(InputError, match=message):
        dates(content)
