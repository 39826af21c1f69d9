"""What is said of a source: its size, its age, how it was read, and what a verdict on it covers."""

from dataclasses import replace
from datetime import timedelta

import pytest

from srgm_core.defects.counting.columns import today
from srgm_core.present.wording import file_reading, step_findings, titles
from srgm_core.trackers.fields.headers import Layout
from srgm_core.trackers.fields.read_options import UnusedColumnError
from tests.support.data import START, assessed, issue, issues_for, on_day, read, tasks

ROWS = [*issues_for([3, 2]), issue("patch", 8, versions="1.0.1"), *tasks(4)]
DATES = {"1.0": 0, "1.0.1": 7}
COUNTS = "week,defects\n1,9\n2,4\n"
PERIOD = "3 weeks from 6 Jan 2020, as of 27 Jan 2020"


def test_what_was_collected():
    issues = replace(read(ROWS), read_on=None)
    assert step_findings.collected(issues) == "export holds 10 issues."
    assert (
        step_findings.collected(replace(issues, partial=True)) == "export holds 10 issues, from a partial collection."
    )
    assert step_findings.collected(read(COUNTS)) == "export holds 13 defects over 2 weeks."
    jira = replace(issues, origin="a.csv", tracker="jira")
    assert step_findings.provenance(jira) == "Source: a.csv (Jira)."
    assert step_findings.provenance(replace(jira, read_on=START)) == "Source: a.csv (Jira), read on 6 Jan 2020."


@pytest.mark.parametrize(
    ("subject", "counted", "subtitle"),
    [
        ({}, f"6 count as fixed defects of all releases, in {PERIOD}", f"{PERIOD}."),
        ({"release": "1.0"}, f"5 count as fixed defects of 1.0, in {PERIOD}", f"{PERIOD}."),
        (
            {"release": "1.0.1"},
            "1 counts as a fixed defect of 1.0.1, in 2 weeks from 13 Jan 2020, as of 27 Jan 2020",
            "2 weeks from 13 Jan 2020, as of 27 Jan 2020.",
        ),
        (
            {"line": "1.0"},
            f"6 count as fixed defects of the 1.0 line, in {PERIOD}",
            "Judged as 1.0.1, with the 1.0 patches that follow. As of 27 Jan 2020.",
        ),
        (
            {"rolling": True},
            "6 count as real defects, fixed or not, in 52 weeks from 29 Jan 2019, as of 27 Jan 2020",
            "Judged as 1.0.1, with every update that follows. As of 27 Jan 2020.",
        ),
    ],
)
def test_what_a_subject_covers(subject, counted, subtitle):
    evidence = assessed(ROWS, DATES, **subject).evidence
    assert (step_findings.filtered(evidence), titles.subtitle(evidence.series)) == (
        f"Of 10 issues, {counted}.",
        subtitle,
    )


def test_a_source_without_versions_or_dates():
    unversioned = assessed(issues_for([3, 2], ""), rolling=True).subject
    assert titles.scope(unversioned) == "Judged as its newest version, with every update that follows."
    counts = assessed(COUNTS).evidence
    assert step_findings.filtered(counts) == "The series has 13 defects in 2 weeks of data; counts need no filter."
    periods = [titles.period(replace(counts.series, start=START, as_of=on_day(day))) for day in (0, -1)]
    assert periods == ["2 weeks from 6 Jan 2020, as of 6 Jan 2020", "2 weeks of data"]


@pytest.mark.parametrize(
    ("days", "age"),
    [
        (0, "from today"),
        (1, "1 day old"),
        (59, "59 days old"),
        (60, "2 months old"),
        (729, "24 months old"),
        (730, "2 years old"),
        (1094, "2 years old"),
    ],
)
def test_the_age_of_the_data(days, age):
    assert titles.data_age(today() - timedelta(days)) == f"The data is {age}."


LAYOUT = Layout(
    "table",
    ["Sort", "Born", "Version", "Version", "Affects", "Mood"],
    {"versions": [2, 3, 4], "type": [0], "created": [1]},
    frozenset({"type"}),
    [["Bug ", "2020-01-06", "1.0", "1.1", ""], ["Bug", "", "1.2", "1.3"], ["Task"]],
)


def test_which_column_was_read_as_what():
    assert file_reading.column_rows(LAYOUT) == [
        ["Born", "Date reported", "2020-01-06"],
        ["Sort", "Type (bug, task, …), judging by its values", "Bug · Task"],
        ["Version, Affects", "Affected versions", "1.0 · 1.1 · 1.2"],
    ]
    note = "Columns read: “Born” as date reported; “Sort” as type; “Version” as affected versions."
    assert file_reading.column_notes([LAYOUT] * 4) == [note] * 3


@pytest.mark.parametrize(
    ("cells", "shown"),
    [
        (["a" * 22, "b" * 22], f"{'a' * 22} · {'b' * 22}"),
        (["a" * 22, "b" * 23], "a" * 22),
        (["a", "b", "c", "d" * 45], "a · b · c"),
        (["a" * 45], "a" * 45),
        (["a" * 46], f"{'a' * 44}…"),
        ([f"a{file_reading.SEPARATOR}b\n c"], "a, b c"),
    ],
)
def test_a_columns_examples_keep_to_one_line(cells, shown):
    layout = Layout("table", ["Title"], {"summary": [0]}, first_rows=[[cell] for cell in cells])
    assert file_reading.column_rows(layout) == [["Title", "Title", shown]]


def test_long_and_many_headers_are_cut():
    wide = Layout("table", ["k" * 41, "x" * 41, *"abcdefghijklm"], {"key": [0]})
    assert file_reading.column_notes([wide]) == [f"Columns read: “{'k' * 40}…” as key or number."]
    assert file_reading.unused_columns(wide).startswith(f"Not read: “{'x' * 40}…”, “a”")
    assert file_reading.unused_columns(wide).endswith("“k” and 2 more.")
    assert file_reading.unused_columns(replace(wide, header=["Key"])) == ""


def test_the_questions_and_news_of_an_import():
    def question(rival):
        return file_reading.column_question(UnusedColumnError("", "type", "Sort", rival, {}))

    assert question("Kind")[0].startswith("Does “Sort” tell ")
    assert [question(rival)[1] for rival in ("Kind", "")] == [
        ("Yes, use it", "No, keep “Kind”"),
        ("Yes, use it", "No, leave it out"),
    ]
    assert file_reading.imported(1200, 3) == "Imported: 1,200 new, 3 updated."
    assert file_reading.already_stored("a").startswith("“a” is already in the store")
    assert file_reading.grouping_help(12).endswith(" 12 periods suits this many failures.")
