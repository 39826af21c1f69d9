"""JSON and XML: each tracker's records, inside any wrapper or archive."""

import gzip
import io
import json
import tarfile
import zipfile

import pytest

from srgm_core.basics.errors import InputError
from srgm_core.trackers.fields.read_options import UnknownTableError
from tests.support.data import read

MADE, SHUT = "2020-01-02T10:00:00Z", "2020-01-09T10:00:00Z"
# Number, whether it is a bug, and whether it was fixed: one defect in three issues.
CASES = [(1, True, True), (2, False, True), (3, True, False)]


def labels(is_bug, is_fixed):
    return ["bug" if is_bug else "enhancement", *([] if is_fixed else ["duplicate"])]


def github(number, is_bug, is_fixed):
    named = [{"name": name} for name in labels(is_bug, is_fixed)]
    milestone = {"number": 1, "title": "Next", "state": "open", "created_at": MADE}
    return {
        "number": number,
        "title": "t",
        "state": "closed",
        "labels": named,
        "created_at": MADE,
        "milestone": milestone,
    }


def graphql(number, is_bug, is_fixed):
    edges = [{"node": {"name": name}} for name in labels(is_bug, is_fixed)]
    return {"number": number, "state": "CLOSED", "createdAt": MADE, "labels": {"edges": edges}}


def migrated(number, is_bug, is_fixed):
    home = "https://github.com/o/n"
    named = [f"{home}/labels/kind%2F{name}" for name in labels(is_bug, is_fixed)]
    return {
        "type": "issue",
        "url": f"{home}/issues/{number}",
        "title": "t",
        "labels": named,
        "created_at": MADE,
        "closed_at": SHUT,
    }


def gitlab_export(number, is_bug, is_fixed):
    links = [{"label": {"title": name}} for name in labels(is_bug, is_fixed)]
    return {"iid": number, "title": "t", "state": "closed", "label_links": links, "created_at": MADE}


def azure(number, is_bug, is_fixed):
    fields = {"WorkItemType": "Bug" if is_bug else "Task", "State": "Closed", "CreatedDate": MADE, "Reason": "Verified"}
    reason = {} if is_fixed else {"Microsoft.VSTS.Common.ResolvedReason": "Duplicate"}
    return {"id": number, "fields": {f"System.{name}": value for name, value in fields.items()} | reason}


def redmine(number, is_bug, is_fixed):
    status = {"name": "Shipped" if is_fixed else "Rejected", "is_closed": True}
    return {
        "id": number,
        "tracker": {"name": "Bug" if is_bug else "Feature"},
        "status": status,
        "subject": "t",
        "created_on": MADE,
    }


def bitbucket(number, is_bug, is_fixed):
    return {
        "id": number,
        "kind": "bug" if is_bug else "task",
        "state": "resolved" if is_fixed else "wontfix",
        "title": "t",
        "created_on": MADE,
    }


def mantis(number, is_bug, is_fixed):
    words = {"status": "closed", "resolution": "fixed" if is_fixed else "duplicate", "reproducibility": "always"}
    words["severity"] = "minor" if is_bug else "feature"
    return {"id": number, "summary": "t", "created_at": MADE} | {key: {"name": word} for key, word in words.items()}


def linear(number, is_bug, is_fixed):
    state = {"name": "Live", "type": "completed"} if is_fixed else {"name": "Dropped", "type": "canceled"}
    named = {"nodes": [{"name": "Bug" if is_bug else "Feature"}]}
    return {"identifier": f"E-{number}", "title": "t", "state": state, "labels": named, "createdAt": MADE}


def own(number, is_bug, is_fixed):
    outcome = {"phase": "closed", "outcome": "fixed" if is_fixed else "invalid"}
    return {"number": number, "title": "t", "kind": "bug" if is_bug else "idea", "end": outcome, "opened": MADE}


def three(record):
    return [record(*case) for case in CASES]


def lines(records):
    return "\n".join(map(json.dumps, records))


def nested_in(path, value):
    for key in reversed(path.split()):
        value = {key: value}
    return value


@pytest.mark.parametrize(
    ("tracker", "document"),
    [
        ("azure", {"count": 3, "value": three(azure)}),
        ("redmine", {"issues": three(redmine), "total_count": 3}),
        ("bitbucket", {"values": three(bitbucket), "pagelen": 10}),
        ("bitbucket", {"comments": [{"id": 9, "created_on": MADE, "issue": 1}] * 9, "issues": three(bitbucket)}),
        ("mantis", {"issues": three(mantis)}),
        ("linear", nested_in("data team issues nodes", three(linear))),
        ("gitea", [one | {"pull_request": None, "original_author": ""} for one in three(github)]),
        ("github", [*three(github), github(4, True, True) | {"pull_request": {"merged": True}}]),
        ("github", [*three(migrated), migrated(4, True, True) | {"type": "pull_request"}]),
        ("github", nested_in("data search edges", [{"cursor": "x", "node": one} for one in three(graphql)])),
        ("github", [nested_in("data repository issues nodes", [one]) for one in three(graphql)]),
        ("github", {"issues": three(github), "pullRequests": three(github), "milestones": three(github)}),
        ("github", {"open": three(github)[:1], "closed": three(github)[1:]}),
        ("github", {str(one["number"]): one for one in three(github)}),
        ("github", {"status": "ok", "created_at": SHUT, "data": three(github)}),
        ("github", nested_in("hits hits", [{"_id": "x", "_source": one} for one in three(github)])),
        (
            "github",
            [{"id": 7, "type": "IssuesEvent", "created_at": SHUT, "payload": {"issue": one}} for one in three(github)],
        ),
        ("table", {"export": {"rows": three(own)}}),
        ("table", {key: {str(row): one[key] for row, one in enumerate(three(own))} for key in own(*CASES[0])}),
        ("table", {"values": [list(own(*CASES[0])), *(list(one.values()) for one in three(own))]}),
    ],
)
def test_records_of_any_tracker_in_any_wrapper(counted, tracker, document):
    assert (read(json.dumps(document)).tracker, *counted(json.dumps(document))) == (tracker, 3, 1)


def test_unknown_json_takes_a_mapping(counted):
    text = json.dumps({"log": [{"ref": number, "when": {"first": MADE}, "verdict": "Fixed"} for number in (1, 2)]})
    with pytest.raises(UnknownTableError, match=r"“when\.first”"):
        read(text)
    assert counted(text, columns={"created": "when.first", "key": "ref"}) == (2, 2)


def test_a_record_without_its_date_is_refused_and_not_lost():
    undated = {key: value for key, value in github(4, True, True).items() if key != "created_at"}
    with pytest.raises(InputError, match="issue “4” has no creation date"):
        read(json.dumps([*three(github), undated]))


def test_a_reply_that_promises_more_is_cut_short():
    assert "another page" in read(json.dumps({"nodes": three(graphql), "pageInfo": {"hasNextPage": True}})).cut_short
    assert "counted 40" in read(json.dumps({"issues": three(redmine), "total_count": 40})).cut_short


def tarred(members):
    with tarfile.open(fileobj=(content := io.BytesIO()), mode="w:gz") as archive:
        for name, text in members.items():
            (member := tarfile.TarInfo(name)).size = len(text)
            archive.addfile(member, io.BytesIO(text.encode()))
    return content.getvalue()


def zipped(members):
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        for name, text in members.items():
            archive.writestr(name, text)
    return content.getvalue()


def tickets(mount, *numbers):
    listed = [{"ticket_num": number, "status": "closed", "created_date": MADE} for number in numbers]
    return json.dumps({"tickets": listed, "tracker_config": {"options": {"mount_point": mount}}})


@pytest.mark.parametrize(
    "archive",
    [
        gzip.compress(lines(three(github)).encode()),
        tarred({"./issues_000001.json": json.dumps(three(migrated)), "./users_000001.json": "[{}]"}),
        tarred({"VERSION": "0.2.4", "tree/project/issues.ndjson": lines(three(gitlab_export))}),
        zipped({"db-2.0.json": json.dumps({"issues": three(bitbucket)}), "attachments/1": "a log"}),
        zipped({"bugs.json": tickets("bugs", 1), "rfe.json": tickets("rfe", 1, 2), "wiki.json": '{"pages": []}'}),
    ],
    ids=["gzip", "GitHub", "GitLab", "Bitbucket", "SourceForge"],
)
def test_a_whole_projects_archive(counted, archive):
    assert counted(archive) == (3, 1)


@pytest.mark.parametrize(
    ("mount", "defects"), [("tickets", 2), ("bug-reports", 2), ("main", 2), ("feature-requests", 0)]
)
def test_sourceforge_under_any_mount_point(counted, mount, defects):
    assert counted(tickets(mount, 1, 2)) == (2, defects)


def rss(summary="t", description=""):
    fields = f"<type>Bug</type><status>Closed</status><resolution>Fixed</resolution><created>{MADE}</created>"
    items = (
        f'<item><key id="{number}">A-{number}</key><summary>{summary}</summary>'
        f"<description>{description}</description>{fields}</item>"
        for number in (1, 2)
    )
    return f'<rss version="0.92">\n<channel>\n{"".join(items)}</channel></rss>'


@pytest.mark.parametrize(
    "text",
    [
        "Mit dieser XML-Datei sind anscheinend keine Style-Informationen verknüpft.\n\n" + rss(),
        "This page has no style. " + rss(),
        "This page has no style.\n" + rss("R&D: a < b", "<p>one<br>two &nbsp;"),
        '  <?xml version="1.0" ?>\n- ' + rss().replace("<item>", "\n- <item>"),
        rss("&#27;[31m &#x1B; &#0; &#55357;&#56832; &#xFFFE; \uffff"),
        rss() + '\n<?xml version="1.0"?>' + rss(),
    ],
)
def test_xml_that_a_browser_or_a_log_has_spoilt(counted, text):
    assert counted(text) == (2, 2)


def test_a_long_element_with_capitals_in_its_name(counted):
    assert counted(rss(description=f"<fixVersion>{'1' * 100_000}</fixVersion>")) == (2, 2)


def test_mending_keeps_a_title():
    assert read(rss("R&D &amp; a < b &eacute;")).issues["summary"][0].as_py() == "R&D & a < b é"


def test_json_below_the_headers_of_its_reply(counted):
    assert counted("HTTP/2 200\r\ncontent-type: application/json\r\n\r\n" + json.dumps(three(github), indent=1)) == (
        3,
        1,
    )


def test_a_table_that_quotes_xml_is_a_table(counted):
    assert counted("key,status,created,text\nA,Closed,2020-01-01,<rss></rss>") == (1, 1)


@pytest.mark.parametrize(
    ("tracker", "text"),
    [
        (
            "redmine",
            f'<issues type="array" total_count="1"><issue><id>1</id><tracker id="1" name="Bug"/><subject>t</subject>'
            f'<status id="5" name="Closed"/><created_on>{MADE}</created_on></issue></issues>',
        ),
        (
            "mantis",
            '<mantis version="2"><issue><id>1</id><severity id="50">minor</severity><status id="90">closed</status>'
            '<resolution id="20">fixed</resolution><reproducibility id="10">always</reproducibility>'
            "<date_submitted>1577959200</date_submitted><summary>t</summary></issue></mantis>",
        ),
        (
            "table",
            '<Workbook xmlns:ss="urn:schemas-microsoft-com:office:spreadsheet"><Worksheet><Table><Row>'
            + "".join(f"<Cell><Data>{name}</Data></Cell>" for name in ("Id", "Summary", "Status", "Created"))
            + f'</Row><Row><Cell><Data>1</Data></Cell><Cell ss:Index="3"><Data>closed</Data></Cell><Cell><Data>{MADE}'
            "</Data></Cell></Row></Table></Worksheet></Workbook>",
        ),
    ],
)
def test_other_xml(counted, tracker, text):
    assert (read(text).tracker, *counted(text)) == (tracker, 1, 1)
