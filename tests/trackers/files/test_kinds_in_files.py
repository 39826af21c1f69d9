"""Keywords and labels that tell a defect from other issues."""

import json

import pytest

from tests.trackers.files.six_issues import day, issues

BUGZILLA = [
    {"id": 1, "keywords": ["Triaged"], "severity": "high", "creation_time": day(11)},
    {"id": 2, "keywords": ["FutureFeature", "Triaged"], "severity": "high", "creation_time": day(12)},
]


@pytest.mark.parametrize(
    "text",
    [
        json.dumps({"bugs": [bug | {"status": "CLOSED", "resolution": "ERRATA"} for bug in BUGZILLA]}),
        "Bug ID,Keywords,Severity,Status,Opened\n1,,high,CLOSED,2020-01-11\n"
        '2,"FutureFeature, Triaged",high,CLOSED,2020-01-12',
        "Bug ID,Keywords,Status,Opened\n1,,CLOSED,2020-01-11\n2,FutureFeature,CLOSED,2020-01-12",
        "id,tags,status,created\n1,,closed,2020-01-11\n2,FutureFeature,closed,2020-01-12",
        "id,labels,status,created\n1,bug,closed,2020-01-11\n2,bug-triage,closed,2020-01-12",
        "<bugzilla>"
        + "".join(
            f"<bug><bug_id>{bug['id']}</bug_id><keywords>{', '.join(bug['keywords'])}</keywords><bug_severity>high"
            f"</bug_severity><bug_status>CLOSED</bug_status><creation_ts>{day(11)}</creation_ts></bug>"
            for bug in BUGZILLA
        )
        + "</bugzilla>",
    ],
)
def test_a_keyword_may_mark_what_is_no_bug(counted, text):
    assert counted(text) == (2, 1)


@pytest.mark.parametrize("known", ["[Type] Bug", "[Type] Crash"])
def test_an_unknown_kind_is_listed_and_can_be_decided(srgm, tmp_path, known):
    kinds = {11: "[Type] Glitch", 13: f"{known}, [Type] Odd", 16: "[Type] Enhancement"}
    (path := tmp_path / "a.json").write_text(json.dumps(issues(lambda number: {"labels": kinds.get(number, known)})))

    def assessed(*options):
        result = srgm("assess", path, *options, "--no-forecast", "--json").json
        return result["defects"], [(word["field"], word["word"]) for word in result["unknown_words"]]

    assert assessed()[1] == [("label", "[Type] Glitch")]
    assert assessed("--count", "label:[Type] Glitch") == (3, [])
    assert assessed("--ignore", "label:[Type] Glitch") == (2, [])


@pytest.mark.parametrize("keyword", ["feature-testing-meta", "pull-request", "request-for-info"])
def test_a_word_inside_a_keyword_makes_no_request(counted, keyword):
    bug = BUGZILLA[0] | {"keywords": [keyword], "status": "CLOSED", "resolution": "FIXED"}
    assert counted(json.dumps({"bugs": [bug]})) == (1, 1)


@pytest.mark.parametrize(
    ("label", "defects"),
    [("triage-bug", 2), ("Triage Bugs", 2), ("triage: bug", 3), ("triage/bug", 3), ("triaged-bug", 3)],
)
def test_triage_of_bugs_is_no_bug(counted, label, defects):
    assert counted(issues(lambda number: {"labels": label} if number == 11 else {})) == (6, defects)
