"""The issues are found among inner lists, side files and repeated rows."""

import json

import pytest

from srgm_core.basics.errors import InputError
from srgm_core.trackers.fields.read_options import AmbiguousDatesError, UnknownTableError
from tests.support.data import as_csv, read
from tests.trackers.files.six_issues import NUMBERS, RIGHT, as_xml, day, in_every_format, is_closed, issues
from tests.trackers.files.test_documents import lines, tarred, zipped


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
        lambda number: {"module": f"Part {number}", "defects": number % 4},
        lambda number: {"rank": number - 10, "project": f"p{number}", "bugs": number % 4},
        lambda number: {"project_id": number - 10, "count": number % 4},
        lambda number: {"version": f"1.{number}", "faults": number % 4},
        lambda number: {"weekday": number - 10, "defects": number % 4},
        lambda number: {"year": 2000 + number, "defects": number % 4},
        lambda number: {"cause": f"c{number}", "count": 1, "cumulative": number - 10},
        lambda number: {"team": f"t{number}", "hours": 8, "defects": number % 4},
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


@pytest.mark.parametrize("name", ["open.csv", "2019.csv"])
def test_a_part_with_fewer_columns_is_no_side_file(name):
    fewer = [record for record in issues(without="labels") if not is_closed(record["number"])]
    closed = [record for record in issues() if is_closed(record["number"])]
    assert len(read(zipped({name: as_csv(fewer), "closed.csv": as_csv(closed)})).issues) == 6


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
