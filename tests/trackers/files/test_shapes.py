"""What stands above, beside and between a table's cells, and beside an export in its archive."""

import pytest

from srgm_core.basics.errors import InputError
from srgm_core.trackers.fields.read_options import UnknownTableError
from srgm_core.trackers.files.formats import delimited
from tests.support.data import as_csv, issue, read
from tests.trackers.files.test_documents import zipped
from tests.trackers.files.test_exports import workbook

COUNTS = (9, 12, 10, 8, 0, 6)
GAPS = (1, 2, 7, 0, 5, 15)


def with_notes(rows, notes):
    width = max(map(len, notes.values()))
    return [[*row, *[*notes.get(place, ()), *[""] * width][:width]] for place, row in enumerate(rows)]


@pytest.mark.parametrize("form", [list, workbook])
@pytest.mark.parametrize(
    "notes",
    [
        {2: ["", "MTTF"], 3: ["", 8]},
        {1: ["checked"]},
        {4: ["", "Mean", 7.5]},
        {3: ["", "Status", "Count"], 4: ["", "Open", 3]},
        {0: ["", "Mean", 7.5], 5: ["", "ask Ann", "and Bob", "on Monday"]},
    ],
    ids=str,
)
def test_a_note_beside_the_table_is_no_header(form, notes):
    counts = with_notes([["Test week", "Bugs seen"], *enumerate(COUNTS, 1)], notes)
    assert read(form(counts), columns={"defects": "Bugs seen"}).counts.defects == COUNTS
    times = with_notes([["Time between failures (s)", "Tester"], *([gap, 7] for gap in GAPS)], notes)
    assert read(form(times), periods=3).counts.defects == (4, 1, 1)
    issues = with_notes([["Nr", "Art", "Phase", "Wann"], *([n, "Bug", "Closed", "2024-01-02"] for n in GAPS)], notes)
    with pytest.raises(UnknownTableError) as question:
        read(form(issues))
    assert question.value.guess.header[:2] == ["Nr", "Art"]


@pytest.mark.parametrize("form", [list, workbook])
def test_a_note_beside_a_single_column_is_no_header(form):
    rows = with_notes([["Failures"], *([count] for count in COUNTS)], {2: ["", "best week"]})
    assert read(form(rows)).counts.defects == COUNTS


def test_a_note_may_overhang_a_series_but_hides_no_missing_count():
    assert read("Week,Defects\n1,4\n2,3,,holiday\n3,1\n,,,mean\n").counts.defects == (4, 3, 1)
    assert read(workbook([["IF"], [4, None, "mean", "least", "most"], [3], [1]]), periods=2).counts.defects == (1, 2)
    for text, fault in (("Week,Defects\n1,4\n2,3,5\n", "has 3 cells"), (",Defects\n0,4\n1,\n", "not a count")):
        with pytest.raises(InputError, match=fault):
            read(text)


@pytest.mark.parametrize("others", ["2022,2023,2024", "1st responder,2nd responder,3rd party"])
def test_headers_may_start_with_digits(others):
    assert len(read(f"Key,Type,Status,Created,{others}\nA-1,Bug,Open,2024-01-02,Ann,Bob,Cy\n").issues) == 1


def test_versions_may_head_the_counts():
    assert read("Week,1.0,2.0,3.0\n1,4,0,0\n2,3,5,0\n", columns={"defects": "1.0"}).counts.defects == (4, 3)


def test_a_ruled_line_under_the_header_is_no_row():
    assert read("Heron\nWeek  Defects\n----  -------\n   1        9\n   2        4\n").counts.defects == (9, 4)


TITLE = "Heron, release 2, 1995\n-----\nData Format: Failure-count data\n(time unit in weeks)\n"


@pytest.mark.parametrize("row", ["{:3}\t{}", "{:4} {:5}", "{},{}", "{};{}", "\t{}\t\t{}", "{} {}"])
@pytest.mark.parametrize(
    "legend",
    [
        "Column1: Time Interval\nColumn2: Number of Failures\n-----\n\n",
        "# column 1 = week\n# column 2 = defects\n",
        "Spalte 1 - Woche\nSpalte 2 - Fehler\n",
        "Col. 1: Week\nCol. 2: Faults found\n(from the test log)\n",
        "Columns: test week, number of failures\n",
        "# week defects\n",
        "1. Test week\n2. Number of faults\n",
    ],
)
def test_a_title_block_may_name_the_columns(legend, row):
    body = "".join(row.format(*cells) + "\n" for cells in enumerate(COUNTS, 1))
    for text in (TITLE + legend + body, "period,defects\n" + legend + body + "\x1a"):
        assert read(text.replace("\n", "\r\n")).counts.defects == COUNTS


def test_a_title_block_of_failure_times():
    legend = "Column1: Failure Number\nColumn2: Failure Interval Length\nColumn3: Day of Failure\n"
    text = TITLE + legend + "".join(f"{number:3} {gap:6} 1\n" for number, gap in enumerate(GAPS, 1))
    assert read(text, periods=3).counts.defects == (4, 1, 1)


def test_a_title_block_in_a_workbook_or_of_one_column():
    assert (
        read(workbook([["Column 1:", "Week"], ["Column 2:", "Bugs"], *enumerate(COUNTS, 1)])).counts.defects == COUNTS
    )
    assert read(TITLE + "Column1: Failures\n---\n" + "\n".join(map(str, COUNTS))).counts.defects == COUNTS


@pytest.mark.parametrize("steps", ["1. Open it\n", "1. Open it\n2. Wait\n10 20\n", "Step 1: open\n404\n"])
def test_numbered_steps_in_an_issue_name_no_columns(steps):
    assert len(read([issue(f"{key}", key, description=f"Do this:\n{steps}") for key in range(1, 5)]).issues) == 4


def test_a_header_outranks_a_title_block():
    assert read("Column 1: whatever\nColumn 2: the rest\nweek,defects\n1,4\n2,1\n").counts.defects == (4, 1)


@pytest.mark.parametrize("gap", ["\t", ";", ",", " "])
def test_the_advice_on_numbers_without_names_works(gap):
    body = "".join(f"{week}{gap}{count}\n" for week, count in enumerate(COUNTS, 1))
    with pytest.raises(InputError, match=r"no header row.*right above the numbers"):
        read("Heron\n-----\n" + body)
    assert read(f"Heron\n\nperiod{gap}defects\n{body}").counts.defects == COUNTS


def test_numbers_set_apart_by_spaces_are_never_read_under_half_a_header():
    assert read("Heron\nWeek  Defects\n   1        9\n   2       12\n").counts.defects == (9, 12)
    with pytest.raises(InputError):
        read("Week  Test hours  Defects  Fixed bugs\n1  40  9  1\n2  40  12  1\n")


SUMMARIES = ['It said "no" , twice', "One, two; three", "", "Two\nlines"]


@pytest.mark.parametrize("quick_from", [0, 10**9])
@pytest.mark.parametrize("delimiter", ",;|")
@pytest.mark.parametrize("align", ["{:32}", "{:>32}", "{:^32}", "{}\t"])
def test_columns_that_an_editor_aligned(monkeypatch, quick_from, delimiter, align):
    monkeypatch.setattr(delimited, "QUICK_FROM_BYTES", quick_from)
    rows = [["key", "summary", "status", "created", "type"]]
    for key, summary in enumerate(SUMMARIES):
        rows.append([f"A-{key}", '"{}"'.format(summary.replace('"', '""')), "Open", "2024-01-02", '"Bug"'])
    issues = read("".join(delimiter.join(map(align.format, row)) + "\r\n" for row in rows)).issues
    assert (issues["summary"].to_pylist(), issues["type"].unique().to_pylist()) == (SUMMARIES, ["Bug"])


def test_aligning_excuses_no_open_quote():
    with pytest.raises(InputError, match="not closed"):
        read('key ,summary ,status ,created\nA ,"x ,Open ,2024-01-02\nB ,"y" ,Open ,2024-01-03\n')


def archive(names):
    return zipped({name: as_csv([issue(f"A-{key}", key)]) for key, name in enumerate(names.split(","))})


@pytest.mark.parametrize(
    "names",
    [
        *(f"issues.csv,{side}.csv" for side in ("mrs", "Merge Requests", "forum", "alerts", "milestones", "epics")),
        "heron.csv,discussions.csv",
        "heron.csv,heron-mrs-2.csv",
        "heron_tickets.csv,heron_threads.csv",
        "heron-issues/issues-1.csv,heron-issues/wiki.csv",
        "issues/1.csv,advisories/1.csv",
        "Bugs 2024.csv,Posts 2024.csv",
    ],
)
def test_a_side_file_with_the_same_columns_is_passed_over(names):
    dataset = read(archive(names))
    assert dataset.issues["key"].to_pylist() == ["A-0"]
    assert any(f"passed over “{names.split(',')[1]}”" in note for note in dataset.notes)


@pytest.mark.parametrize(
    "names",
    [
        *(f"issues.csv,{part}.csv" for part in ("issues (1)", "closed", "page2", "2019-Q4", "March", "Jira", "old")),
        "issues.csv,backend.csv",
        "bugs.csv,features.csv,tasks.csv,stories.csv",
        "issues.csv,backend-issues.csv",
        "core.csv,ui.csv,known-issues.csv",
        "heron.csv,heron-bugs.csv",
        "core/issues.csv,forum/issues.csv",
        "issues_and_prs_1.csv,issues_and_prs_2.csv",
    ],
)
def test_the_parts_of_an_export_are_merged_and_named(names):
    dataset = read(archive(names))
    assert len(dataset.issues) == len(names.split(","))
    assert any("as one export" in note for note in dataset.notes)


def labelled(names, link=""):
    row = "number,state,labels,created_at,url\n{0},closed,bug,2024-01-02," + link
    return zipped({name: row.format(key) for key, name in enumerate(names.split(","), 1)})


@pytest.mark.parametrize(("main", "other"), [("issues", "backend"), ("heron", "forum")])
def test_a_file_that_neither_its_name_nor_its_rows_explain_is_asked_about(main, other):
    with pytest.raises(InputError, match=f"does “{other}.csv” hold issues"):
        read(labelled(f"{main}.csv,{other}.csv"))
    assert len(read(labelled(f"{main}.csv,{other}-issues.csv")).issues) == 2
    assert len(read(labelled(f"shop-issues.csv,{other}-issues.csv")).issues) == 2
    assert len(read(labelled(f"{main}.csv,{other}.csv", "https://github.com/a/b/issues/{0}")).issues) == 2
