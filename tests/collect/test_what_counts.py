"""One invented project in many shapes. Each must give six issues, of which three are fixed defects, or a question."""

import io
import json
from xml.sax.saxutils import escape

import openpyxl
import pytest

from srgm_core.basics.errors import InputError
from srgm_core.collect.read_options import AmbiguousDatesError, NoStatusError, UnknownTableError, UnusedColumnError
from tests.collect.test_documents import lines, tarred, zipped
from tests.support.data import as_csv, read

HOME = "https://github.com/o/n"
NUMBERS = range(11, 17)
RIGHT = (6, 3)


def is_closed(number):
    return number not in (12, 15)


def day(number):
    return f"2020-01-{number}T10:00:00Z"


def issues(extra=lambda number: {}, without=""):
    """Issue 16 is a request, and 12 and 15 are open."""
    records = [
        {
            "number": number,
            "title": f"Title {number}",
            "state": "closed" if is_closed(number) else "open",
            "labels": "enhancement" if number == 16 else "bug",
            "created_at": day(number),
        }
        for number in NUMBERS
    ]
    kept = [{key: value for key, value in record.items() if key not in without.split()} for record in records]
    return [record | extra(number) for number, record in zip(NUMBERS, kept, strict=True)]


def as_xml(records, field="<{0}>{1}</{0}>", record="<issue>{}</issue>", root="<issues>{}</issues>"):
    def fields(item):
        return "".join(field.format(key, escape("" if value is None else str(value))) for key, value in item.items())

    return root.format("".join(record.format(fields(item)) for item in records))


def as_workbook(records):
    book = openpyxl.Workbook()
    for row in [list(records[0]), *(list(record.values()) for record in records)]:
        book.active.append(row)
    book.save(content := io.BytesIO())
    return content.getvalue()


FORMATS = {
    "csv": as_csv,
    "json": json.dumps,
    "json lines": lines,
    "xml": as_xml,
    "workbook": as_workbook,
    "zip": lambda records: zipped({"all.json": json.dumps(records), "logo.png": b"\x89PNG"}),
}
in_every_format = pytest.mark.parametrize("write", FORMATS.values(), ids=FORMATS)


@in_every_format
@pytest.mark.parametrize(
    ("key", "if_closed", "if_open"),
    [
        ("closed", True, False),
        ("isClosed", 1, 0),
        ("is_open", False, True),
        ("resolved", "yes", "no"),
        ("completed", True, False),
        ("issue_closed", "TRUE", None),
        ("closed_at", day(20), None),
        ("closedAt", day(20), "0001-01-01T00:00:00Z"),
        ("date_fixed", day(20), None),
        ("closed_time", 1580000000, 0),
        ("resolution", "Fixed", "Unresolved"),
        ("stateReason", "COMPLETED", ""),
        ("stage", "Done", "In progress"),
    ],
)
def test_whatever_tells_open_from_closed_is_read(counted, write, key, if_closed, if_open):
    records = issues(lambda number: {key: if_closed if is_closed(number) else if_open}, without="state")
    assert counted(write(records)) == RIGHT


@in_every_format
@pytest.mark.parametrize(("key", "value"), [("closedAt", None), ("closed", False), ("resolution", "Unresolved")])
def test_an_export_of_open_issues_has_no_fixed_defect(write, key, value):
    dataset = read(write(issues(lambda number: {key: value}, without="state")))
    assert set(dataset.issues["status"].to_pylist()) <= {"Open", "open"}


@in_every_format
@pytest.mark.parametrize("extra", [{}, {"state": None}, {"type": "Bug"}, {"milestone_state": "closed"}], ids=str)
def test_a_file_that_does_not_tell_is_asked_about(counted, write, extra):
    content = write(issues(lambda number: extra, without="state"))
    with pytest.raises(NoStatusError, match=r"--column status=$"):
        read(content)
    assert counted(content, columns={"status": ""}) == (6, 6 if "type" in extra else 5)


@pytest.mark.parametrize(
    "text",
    [
        json.dumps({"issues": [{"key": "A-1", "fields": {"issuetype": {"name": "Bug"}, "created": day(11)}}]}),
        json.dumps([{"iid": 1, "title": "t", "labels": ["bug"], "created_at": day(11)}]),
        f"<rss><item><key>A-1</key><type>Bug</type><created>{day(11)}</created></item></rss>",
        f"<bugzilla><bug><bug_id>1</bug_id><creation_ts>{day(11)}</creation_ts></bug></bugzilla>",
        "Issue key,Issue Type,Created\nA-1,Bug,2020-01-11\n",
        "key,type,status,created,resolved\nA-1,Bug,,2020-01-11,\n",
    ],
)
def test_a_known_tracker_without_a_status_is_asked_about_too(counted, text):
    with pytest.raises(NoStatusError):
        read(text)
    assert counted(text, columns={"status": ""}) == (1, 1)


@in_every_format
def test_a_flag_explains_the_projects_own_statuses(counted, write):
    def own_words(number):
        return {"status": "Parked" if number == 12 else "Live" if is_closed(number) else "Soon"}

    records = issues(lambda number: own_words(number) | {"closed": is_closed(number)}, without="state")
    assert counted(write(records)) == RIGHT


def of_the_fix(**columns):
    """Columns that are filled for issues 11 and 13, which pull requests 411 and 413 fixed."""

    def cells(number):
        filled = {key: cell.format(400 + number) if isinstance(cell, str) else cell for key, cell in columns.items()}
        return filled if number in (11, 13) else dict.fromkeys(columns)

    return cells


@in_every_format
@pytest.mark.parametrize(
    "columns",
    [
        {"pr_id": "{}", "pr_url": HOME + "/pull/{}"},
        {"pull_request": HOME + "/pull/{}"},
        {"pull_request": "#{}"},
        {"pull_request": "{0}, 7{0}", "merged_at": day(20)},
        {"pull_request": "Mend the total"},
        {"pull_request_id": "{}", "merged_at": day(20)},
        {"pr_number": "{}", "merged_at": day(20)},
        {"pr_number": "{}", "merged": True, "pr_state": "merged", "pr_labels": "enhancement"},
        {"fix_commit": "ab{}", "merged_at": day(20)},
        {"fix": "{}", "fix_link": HOME + "/pull/{}"},
        {"mr_iid": "{}", "merge_request": "https://git.example/o/n/-/merge_requests/{}", "mr_merged": True},
        {"parent_type": "Bug", "parent_status": "Open", "parent_created": day(10)},
    ],
    ids=" ".join,
)
def test_an_issue_that_names_its_fix_is_no_pull_request(counted, write, columns):
    assert counted(write(issues(of_the_fix(**columns)))) == RIGHT


@in_every_format
@pytest.mark.parametrize("columns", [{"merged_at": day(20)}, {"merged": True}, {"pr": True}], ids=" ".join)
def test_a_row_whose_own_link_is_to_an_issue_stays(counted, write, columns):
    records = issues(lambda number: {"html_url": f"{HOME}/issues/{number}"} | of_the_fix(**columns)(number))
    assert counted(write(records)) == RIGHT


@in_every_format
@pytest.mark.parametrize(
    "columns",
    [
        lambda number: {"see": f"{HOME}/pull/3" if number == 11 else None},
        lambda number: {"num_prs": number % 4},
        lambda number: {"pull_request_id": 9000 if number == 14 else None},
        lambda number: {"url": f"https://api.github.com/repos/o/n/issues/{number}"},
    ],
)
def test_a_flag_still_marks_a_pull_request_beside_other_columns(counted, write, columns):
    assert counted(write(issues(lambda number: {"pull_request": number == 14} | columns(number)))) == (5, 2)


def test_a_fix_that_is_an_object(counted):
    def fix(number):
        return {"pull_request": {"number": 400 + number, "url": f"{HOME}/pull/{400 + number}", "merged_at": day(20)}}

    assert counted(json.dumps(issues(fix))) == RIGHT


@in_every_format
def test_a_link_to_each_issues_fix_is_not_its_own(counted, write):
    assert counted(write(issues(lambda number: {"link": f"{HOME}/pull/{400 + number}"}))) == RIGHT


@in_every_format
def test_pull_requests_are_left_out_beside_issues_that_name_their_fixes(counted, write):
    def links(number):
        own = {"html_url": f"{HOME}/{'pull' if number == 14 else 'issues'}/{number}"}
        return own | of_the_fix(pr_url=HOME + "/pull/{}")(number)

    assert counted(write(issues(links))) == (5, 2)


@pytest.mark.parametrize(
    "other", ["Patch create date", "PR created at", "Created (commit)", "user.created_at", "Fix created"]
)
def test_the_issues_own_creation_date_is_found(other):
    dataset = read(issues(lambda number: {other: day(28), "Issue create date": day(number)}, without="created_at"))
    assert [stamp.day for stamp in dataset.issues["created"].to_pylist()] == list(NUMBERS)


def test_the_columns_that_name_the_issue_outrank_the_bare_ones(counted):
    joined = [
        {f"issue_{key}": value for key, value in record.items()} | {"state": "closed", "created_at": day(28)}
        for record in issues()
    ]
    assert (counted(joined), read(joined).issues["created"][0].as_py().day) == (RIGHT, 11)


def test_two_dates_that_may_be_the_creation_are_both_named():
    with pytest.raises(UnknownTableError, match="whether “Date found” or “Date filed” is the creation date"):
        read(issues(lambda number: {"Date found": day(10), "Date filed": day(11)}, without="created_at"))


def inner(count=3):
    return [{"id": 900 + at, "title": "Step", "status": "done", "created_at": day(10)} for at in range(count)]


@pytest.mark.parametrize("key", ["commits", "history", "builds"])
def test_a_list_inside_each_issue_is_not_the_list_of_issues(counted, key):
    records = issues(lambda number: {"when": day(number), key: inner()}, without="created_at")
    assert counted(json.dumps(records), columns={"created": "when"}) == RIGHT


@pytest.mark.parametrize("key", ["items", "data", "values"])
def test_an_issue_with_a_checklist_is_not_lost(counted, key):
    checklist = [{"id": 1, "text": "Test it", "checked": True}]
    assert counted(json.dumps(issues(lambda number: {key: checklist if number % 2 else []}))) == RIGHT


@pytest.mark.parametrize(
    "document",
    [
        {"issues": issues(), "builds": inner(20)},
        {"milestones": [{"title": "Next", "state": "open", "created_at": day(10), "issues": issues()}]},
        {"columns": [{"title": "Left", "cards": issues()[:3]}, {"title": "Right", "cards": issues()[3:]}]},
        {"entities": [{"fields": [{"Name": key, "values": [{"value": row[key]}]} for key in row]} for row in issues()]},
    ],
    ids=lambda document: " ".join(document),
)
def test_the_issues_are_found_among_other_lists(counted, document):
    assert counted(json.dumps(document)) == RIGHT


@pytest.mark.parametrize(
    "form",
    [
        {"field": '<field name="{}"><value>{}</value></field>'},
        {"field": '<field id="{}">{}</field>', "record": "<workItem><fields>{}</fields></workItem>"},
        {"field": '<Field Name="{}"><Value>{}</Value></Field>', "record": "<Entity><Fields>{}</Fields></Entity>"},
        {"field": '<property key="{}" value="{}"/>'},
        {"field": '<column name="{}">{}</column>', "record": '<table name="bugs">{}</table>', "root": "<db>{}</db>"},
        {"field": '<str name="{}">{}</str>', "record": "<doc>{}</doc>", "root": "<response>{}</response>"},
        {
            "field": "<member><name>{}</name><value><string>{}</string></value></member>",
            "record": "<struct>{}</struct>",
        },
        {"field": '<cell column="{}">{}</cell>'},
        {"field": '<field label="{}">{}</field>'},
        {"field": '<entry key="{}">{}</entry>'},
        {"field": '<x:prop xmlns:x="urn:x" x:name="{}">{}</x:prop>'},
        {"field": ' {}="{}"', "record": '<entry key="k"{}/>'},
        {"field": ' {}="{}"', "record": "<Issue{}/>"},
    ],
    ids=lambda form: form["field"],
)
def test_xml_that_names_its_fields_in_attributes(counted, form):
    assert counted(as_xml(issues(), **form)) == RIGHT


SIDE_FILES = {
    "README.md": "# Export\n\nMade on Monday, by us, for you\n",
    "LICENSE": "All rights reserved",
    "report.pdf": "%PDF-1.7",
    "index.html": "<html><body>Hello</body></html>",
    "project.json": json.dumps({"id": 1, "title": "Heron", "status": "active", "created_at": day(10)}),
    "settings.json": '{"theme": "dark", "size": 3}',
    "page-3.json": "[]",
    "boards.json": json.dumps(inner()),
    "workflow.csv": "id,status\n1,Open\n2,Closed\n",
    "empty.csv": "\n",
    "people.csv": "login,email\nann,ann@example.org\n",
    "milestones.csv": as_csv(inner()),
    "issue_comments.json": json.dumps([{"id": 7, "issue": 11, "body": "Me too", "created_at": day(12)}]),
    "stars.csv": "id,login,created_at\n1,ann,2020-01-01\n",
    "accounts.csv": "id,status,created_at\n1,1,2020-01-01\n2,0,2020-01-02\n",
    "totals.csv": "week,defects\n1,4\n2,3\n",
    "attachments/11/dump.json": '{"cut": [',
    "attachments/11/logs.zip": zipped({"a.log": "text"}),
}


@pytest.mark.parametrize("name", SIDE_FILES)
@pytest.mark.parametrize("export", [{"issues.csv": as_csv(issues())}, {"1.json": lines(issues())}], ids=" ".join)
def test_a_side_file_is_passed_over_with_a_note(counted, export, name):
    archive = zipped(export | {name: SIDE_FILES[name]})
    assert counted(archive) == RIGHT
    assert any(f"passed over “{name}”" in note for note in read(archive).notes)


@pytest.mark.parametrize(
    ("part", "message"),
    [
        (json.dumps(issues())[:200], "broken or cut off"),
        ('{"message": "API rate limit exceeded"}', "error from the tracker"),
        ("version https://git-lfs.github.com/spec/v1\n", "Git LFS"),
        (json.dumps(issues(lambda number: {"created_at": "soon"})), "soon"),
    ],
)
def test_a_damaged_part_still_refuses_the_archive(part, message):
    with pytest.raises(InputError, match=f"2.json.*{message}"):
        read(tarred({"1.json": json.dumps(issues() * 9), "2.json": part, "README": "Hello"}))


@pytest.mark.parametrize(
    "members",
    [
        {"issues_with_comments.csv": as_csv(issues()), "totals.csv": SIDE_FILES["totals.csv"]},
        {"core.csv": as_csv(issues()[:3]), "components.csv": as_csv(issues()[3:])},
        {"issues.csv": as_csv(issues()), "pulls.csv": as_csv(issues(lambda number: {"number": 400 + number}))},
        {
            "open.json": json.dumps([record for record in issues(without="state") if not is_closed(record["number"])]),
            "closed.json": json.dumps([record for record in issues() if is_closed(record["number"])]),
        },
    ],
    ids=" ".join,
)
def test_no_part_of_the_export_is_taken_for_a_side_file(counted, members):
    assert counted(zipped(members)) == RIGHT


def test_the_question_on_an_archive_is_about_its_export(counted):
    export = as_csv(issues(lambda number: {"when": f"0{number - 10}/02/2020"}, without="created_at"))
    archive = zipped({"ours.csv": export} | SIDE_FILES)
    with pytest.raises(UnknownTableError, match=r"ours\.csv"):
        read(archive)
    with pytest.raises(AmbiguousDatesError):
        read(archive, columns={"created": "when"})
    assert counted(archive, columns={"created": "when"}, date_order="dmy") == RIGHT


@pytest.mark.parametrize("name", ["x.csv.gz", "x.JSON.zip", "x.tar.gz", "x.tgz", "x.csv"])
def test_a_packed_file_is_named_without_its_endings(name):
    assert (read(issues(), name).name, read(issues(), name.replace("x", "x-1.2")).name) == ("x", "x-1.2")


@in_every_format
@pytest.mark.parametrize(("header", "without"), [("label", ""), ("label_name", ""), ("name", ""), ("label", "number")])
def test_a_row_for_each_label(counted, write, header, without):
    rows = [
        record | {header: label}
        for number, record in zip(NUMBERS, issues(without=f"labels {without}"), strict=True)
        for label in ("duplicate" if number == 11 else "p1", "enhancement" if number == 16 else "bug", "ui")
    ]
    assert counted(write(rows)) == (6, 2)


def test_a_row_for_each_version(counted):
    rows = [record | {"Affects version": version} for version in ("1.0", "2.0") for record in issues()]
    assert counted(rows, "1.0") == RIGHT


def test_a_label_that_was_removed_later_stays_removed():
    rows = [issues()[0] | {"updated_at": day(when), "labels": label} for when, label in ((21, "ui"), (20, "bug"))]
    assert read(rows).issues["labels"].to_pylist() == ["ui"]


@in_every_format
@pytest.mark.parametrize(
    "row",
    [
        lambda number: {"module": f"Part {number}", "defects": number},
        lambda number: {"rank": number - 10, "project": f"p{number}", "bugs": number},
        lambda number: {"project_id": number - 10, "count": number},
        lambda number: {"version": f"1.{number}", "faults": number},
        lambda number: {"weekday": number - 10, "defects": number},
        lambda number: {"year": 2000 + number, "defects": number},
        lambda number: {"cause": f"c{number}", "count": 1, "cumulative": number - 10},
        lambda number: {"team": f"t{number}", "hours": 8, "defects": number},
    ],
)
def test_counts_with_no_time_in_them_are_no_series(write, row):
    content = write([row(number) for number in NUMBERS])
    with pytest.raises(UnknownTableError, match="--column period=HEADER"):
        read(content)
    assert len(read(content, columns={"period": ""}).counts.defects) == 6


@pytest.mark.parametrize(
    "text",
    [
        "Nr,defects,fixed\n1,4,3\n2,1,2\n",
        "On,count\n06/Jan/2020,4\n13/Jan/2020,1\n",
        "project,defects\na,4\na,1\n",
        "Test week,defects\n1,4\n2,1\n",
        "Sprint no,defects\nS1,4\nS2,1\n",
        ",defects\n0,4\n1,1\n",
        "defects\n4\n1\n",
    ],
)
def test_counts_in_order_of_time_are_a_series(text):
    assert read(text).counts.defects == (4, 1)


def test_issues_with_a_column_called_count_are_issues(counted):
    records = issues(lambda number: {"count": 2, "closed_at": day(20) if is_closed(number) else ""}, without="state")
    assert counted(records) == RIGHT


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


@in_every_format
@pytest.mark.parametrize("blank", [None, "Unresolved", "---"])
@pytest.mark.parametrize("reason", ["Fixed", "Duplicate"])
def test_done_without_a_resolution_is_fixed_unless_a_label_says_otherwise(counted, write, blank, reason):
    def words(number):
        labels = {"labels": "bug, wontfix"} if number == 13 else {}
        return {"resolution": reason if number == 11 else blank} | labels

    assert counted(write(issues(words))) == (6, 2 if reason == "Fixed" else 1)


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


@pytest.mark.parametrize("header", ["Target close date", "Expected resolution date", "plannedFinish", "Disclosed"])
def test_a_planned_date_or_a_disclosure_closes_nothing(counted, header):
    with pytest.raises(NoStatusError):
        read(issues(lambda number: {header: day(28)}, without="state"))

    def dates(number):
        return {header: day(28), "done_at": day(20) if is_closed(number) else ""}

    assert counted(issues(dates, without="state")) == RIGHT


@in_every_format
def test_a_closing_date_tells_where_only_some_statuses_are_blank(counted, write):
    def states(number):
        return {"state": "", "closed_at": day(20)} if is_closed(number) else {"state": "open", "closed_at": ""}

    assert counted(write(issues(states))) == RIGHT


def test_a_checkbox_tells_open_from_closed(counted):
    records = issues(lambda number: {"Closed": "checked" if is_closed(number) else ""}, without="state")
    assert counted(records) == RIGHT


def test_a_releases_status_and_a_projects_age_are_not_the_issues(counted):
    def columns(number):
        return {"Release status": "Open" if number % 2 else "Closed", "Date closed": day(20) * is_closed(number)}

    assert counted(issues(columns, without="state")) == RIGHT
    with pytest.raises(UnknownTableError):
        read(issues(lambda number: {"Project created": day(10), "Logged": day(number)}, without="created_at"))


@pytest.mark.parametrize("no_date", ["", "0001-01-01T00:00:00Z"])
def test_a_guessed_status_that_the_closing_dates_contradict_is_asked_about(counted, no_date):
    def columns(number, says_closed):
        return {"Test status": "Closed" if says_closed else "Open", "closed_at": day(20) * is_closed(number) or no_date}

    contradicted = issues(lambda number: columns(number, number in (11, 13, 14)), without="state")
    with pytest.raises(UnusedColumnError, match="Test status"):
        read(contradicted)
    assert counted(contradicted, columns={"status": ""}) == RIGHT
    assert counted(issues(lambda number: columns(number, is_closed(number)), without="state")) == RIGHT


@pytest.mark.parametrize(
    ("header", "usual", "last"), [("Event type", "Bug", "Feature"), ("Review outcome", "Fixed", "Duplicate")]
)
def test_a_column_that_only_sounds_like_anothers_is_asked_about(header, usual, last):
    with pytest.raises(UnusedColumnError, match=header):
        read(issues(lambda number: {header: last if number == 16 else usual}, without="labels"))


@pytest.mark.parametrize("name", ["open.csv", "2019.csv"])
def test_a_part_with_fewer_columns_is_no_side_file(name):
    fewer = [record for record in issues(without="labels") if not is_closed(record["number"])]
    closed = [record for record in issues() if is_closed(record["number"])]
    assert len(read(zipped({name: as_csv(fewer), "closed.csv": as_csv(closed)})).issues) == 6


@pytest.mark.parametrize("keyword", ["feature-testing-meta", "pull-request", "request-for-info"])
def test_a_word_inside_a_keyword_makes_no_request(counted, keyword):
    bug = BUGZILLA[0] | {"keywords": [keyword], "status": "CLOSED", "resolution": "FIXED"}
    assert counted(json.dumps({"bugs": [bug]})) == (1, 1)


@pytest.mark.parametrize("key", ["issues", "bugs", "items"])
@pytest.mark.parametrize("wrap", [list, lambda records: {"issues": records}, lambda records: {"rows": records}])
@pytest.mark.parametrize("linking", [NUMBERS, [13]])
def test_linked_issues_are_not_the_issues(counted, key, wrap, linking):
    linked = [record | {"number": 900 + record["number"]} for record in issues()]
    assert counted(json.dumps(wrap(issues(lambda number: {key: linked if number in linking else []})))) == RIGHT


def test_issues_are_found_in_a_bare_list_of_milestones(counted):
    halves = (issues()[:3], issues()[3:])
    assert counted(json.dumps([inner()[0] | {"issues": half} for half in halves])) == RIGHT


def test_records_that_hold_their_like_are_refused_until_named(counted):
    records = [record | {"issues": inner(1)} for record in inner()]
    with pytest.raises(InputError, match="not clear which are the issues"):
        read(json.dumps(records))
    assert counted(json.dumps({"issues": records})) == (3, 3)
    assert counted(json.dumps({"milestones": records})) == (1, 1)


def typed_issues():
    return issues(lambda number: {"type": "Feature" if number == 16 else "Bug"}, without="labels")


@pytest.mark.parametrize(
    ("name", "export", "columns"),
    [
        ("builds.csv", typed_issues(), "number type state created_at"),
        ("builds.csv", typed_issues(), "number title type state created_at"),
        ("builds.csv", issues(without="labels")[:5], "number type state created_at"),
        ("ci.csv", typed_issues(), "number type state created_at"),
        ("ci.csv", issues(), "number title type state created_at"),
    ],
)
def test_a_side_file_with_types_of_its_own_is_passed_over(counted, name, export, columns):
    builds = [record | {"number": 900 + record["number"], "type": "nightly"} for record in issues()]
    side_file = as_csv([{column: build[column] for column in columns.split()} for build in builds])
    archive = zipped({"ours.csv": as_csv(export), name: side_file})
    assert counted(archive) == (len(export), 3)
    assert any(f"passed over “{name}”" in note for note in read(archive).notes)


def test_a_part_with_unknown_types_stays():
    glitches = [record | {"type": "Glitch"} for record in typed_issues()[3:]]
    assert len(read(zipped({"a.csv": as_csv(typed_issues()[:3]), "b.csv": as_csv(glitches)})).issues) == 6


@pytest.mark.parametrize("header", ["Build", "Build no", "Hour", "Hour of day", "Station"])
@pytest.mark.parametrize("totals", [False, True])
def test_numbered_things_are_no_periods(header, totals):
    rows = [{header: at, "defects": 2} | ({"cumulative": 2 * at} if totals else {}) for at in range(1, 7)]
    with pytest.raises(UnknownTableError, match="--column period=HEADER"):
        read(rows)
    assert read(rows, columns={"period": header}).counts.defects == (2,) * 6


@in_every_format
@pytest.mark.parametrize(("yes", "no"), [(1, 0), (0, 1), (True, False)])
def test_a_status_of_yes_and_no_does_not_say_which_is_closed(counted, write, yes, no):
    def flag(number):
        return {"state": yes if is_closed(number) else no}

    for columns in ({}, {"status": "state"}):
        with pytest.raises(InputError, match=r"Rename.*“Closed”.*“Open”"):
            read(write(issues(flag)), columns=columns)
    dated = issues(lambda number: flag(number) | {"closed_at": day(20) if is_closed(number) else None})
    assert counted(write(dated)) == RIGHT


@pytest.mark.parametrize(
    ("label", "defects"),
    [("triage-bug", 2), ("Triage Bugs", 2), ("triage: bug", 3), ("triage/bug", 3), ("triaged-bug", 3)],
)
def test_triage_of_bugs_is_no_bug(counted, label, defects):
    assert counted(issues(lambda number: {"labels": label} if number == 11 else {})) == (6, defects)


@pytest.mark.parametrize("header", ["Created by user on", "Event date created"])
def test_a_sole_creation_date_is_read_though_it_sounds_like_anothers(counted, header):
    assert counted(issues(lambda number: {header: day(number), "updated": day(28)}, without="created_at")) == RIGHT
    for dates in ({header: day(10), "Logged": day(11)}, {"user.created_at": day(10)}):
        with pytest.raises(UnknownTableError):
            read([record | dates for record in issues(without="created_at")])
