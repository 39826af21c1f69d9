import io
from datetime import date

import openpyxl
import pytest

from srgm_core.basics.errors import InputError
from srgm_core.trackers.fields.read_options import FailureTimesError, SeveralSheetsError, UnclearColumnError
from tests.support.data import read


@pytest.mark.parametrize(
    "text",
    [
        "period,defects\n1,4\n2,0\n3,1234\n",
        "period,cumulative\n1,4\n2,4\n3,1238\n",
        "\ufeffMy series\n\nWEEK;Defects\r\n1;4,0\r\n\r\n2;0\r\nWEEK;Defects\r\n3;1 234\r\nTotal;1238\r\n",
        "week\tdefects\tcumulative\nW3\t1,234\t1238\nW2\t0\t4\nW1\t4\t4\n",
        "Made on,Monday,by us\nperiod,defects,remark\n1,4,\n2,0,quiet\n3,1234,\n",
        "defects\n4\n0\n1.234E+03",
    ],
)
def test_forms_of_one_series(text):
    assert read(text).counts.defects == (4, 0, 1234)
    assert read(text.encode("utf-16")).counts.defects == (4, 0, 1234)


def test_dated_periods_and_effort():
    counts = read("week,defects,cpu_hours\n2021-03-01,4,10.5\n2021-03-08,2,7\n").counts
    assert (counts.start, counts.unit, counts.effort) == (date(2021, 3, 1), "week", (10.5, 7))
    assert read("day,defects\n1,4\n2,2\n").counts.unit == "day"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("period,defects\n1,4\n2,-1\n", "row 3: “-1” is not a count"),
        ("period,defects\n1,4\n2,\n", "row 3: “” is not a count"),
        ("period,defects\n1,4.5\n", "row 2: “4.5” is not a count"),
        ("period;defects\n1;1.000\n", "row 2: “1.000” is not a count"),
        ("period,defects\n1,4\n3,1\n", "row 3: period “3” follows “1”"),
        ("period,defects\n1,4\n1,1\n", "row 3: period “1” follows “1”"),
        ("period,defects\n1,4\n2,2\nx,1\n", "row 4: “x” is not a period"),
        ("period,cumulative\n1,4\n2,3\n", "row 3: the cumulative count falls"),
        ("period,defects,cumulative\n1,4,4\n2,3,8\n", "row 3: the count and the cumulative count disagree"),
    ],
)
def test_faults_name_their_row(text, message):
    with pytest.raises(InputError, match=f"series.csv, {message}"):
        read(text, "series.csv")


def counts_of(header, *periods):
    return read(
        [[*header.split(","), "defects"], *([*period.split(","), row] for row, period in enumerate(periods))]
    ).counts


@pytest.mark.parametrize(
    ("header", "form"),
    [
        *(("period", form) for form in ("{0}-W{1:02}", "{0}W{1}", "{0}-W{1:02}-1", "W{1} {0}", "KW {1}/{0}")),
        *(("week", form) for form in ("{0}-{1:02}", "{0}{1:02}", "Week {1} {0}")),
        ("year,week", "{0},{1}"),
    ],
)
def test_weeks_of_the_calendar(header, form):
    counts = counts_of(header, *(form.format(*week) for week in [(2021, 1), (2020, 53), (2020, 52)]))
    assert (counts.defects, counts.unit, counts.start) == ((2, 1, 0), "week", date(2020, 12, 21))


@pytest.mark.parametrize(
    ("unit", "periods"),
    [
        ("month", "period 2022-11 2022-12 2023-01"),
        ("month", "month 11/2022 12/2022 1/2023"),
        ("month", "month 202211 202212 202301"),
        ("month", "period 2022M11 2022M12 2023M01"),
        ("month", "month Nov-22 Dec-22 Jan-23"),
        ("month", "Monat Oktober/2022 November/2022 Dezember/2022"),
        ("month", "month November December January"),
        ("quarter", "period 2022-Q3 2022-Q4 2023-Q1"),
        ("week", "week 51 52 1"),
        ("week", "date 20221107 20221114 20221121"),
        ("period", "T 10 20 30"),
        ("period", "time 8 8 8"),
    ],
)
def test_other_periods(unit, periods):
    counts = counts_of(*periods.split())
    assert (counts.defects, counts.unit) == ((0, 1, 2), unit)


def test_periods_and_counts_under_unknown_headers():
    assert read("When,Bugs found\n2022-W46,1\n2022-W45,4\n").counts.defects == (4, 1)


def test_a_missing_calendar_week_is_refused():
    with pytest.raises(InputError, match="“2021-W01” follows “2020-W52”"):
        counts_of("week", "2020-W52", "2021-W01")


@pytest.mark.parametrize(
    "text",
    [
        '"","time","fault","type"\n"1",1,4,0\n"2",1,1,1\n"3",1,0,0\n',
        '"time" "fault" "type"\n"1" 1 4 0\n"2" 1 2 0\n"3" 1 0 0\n',
        "time,fault\n1,4\n1,2\n1,0\n",
        "T,FC,E,F,C\n1,4,0.5,1,2\n2,2,0.25,1,2\n3,0,1,1,2\n",
    ],
)
def test_the_tables_of_other_tools(text):
    assert read(text).counts.defects == (4, 2, 0)


@pytest.mark.parametrize(
    ("text", "field"),
    [("T,CFC\n0.5,4\n2.5,6\n3.5,6\n", "cumulative_effort"), ("time,fault,type\n0.5,4,0\n2,1,1\n1,0,0\n", "effort")],
)
def test_uneven_test_time_is_effort(text, field):
    with pytest.raises(UnclearColumnError, match=f"--column {field}=") as question:
        read(text)
    counts = read(text, columns=next(iter(question.value.answers.values()))).counts
    assert (counts.defects, counts.effort) == ((4, 2, 0), (0.5, 2, 1))


GAPS = [1, 2, 7, 0, 5, 15]


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("FN,IF,FT", "{n},{gap},{time}"),
        ("FN,IF", "{n},{gap}"),
        ("FT", "{time}"),
        ("Time between failures (s)", "{gap}"),
        ("Failure Number,Failure Interval Length,Day of Failure", "{n},{gap},1"),
        ("failure,seconds", "{n},{gap}"),
        ("failures,time", "{n},{time}"),
        ("time,fault,type", "{gap},0,1"),
    ],
)
def test_times_of_failures_are_named_and_grouped_on_request(header, row):
    rows = [row.format(n=n, gap=gap, time=sum(GAPS[:n])) for n, gap in enumerate(GAPS, 1)]
    text = "\n".join([header, *rows, ""])
    with pytest.raises(FailureTimesError, match=r"times of 6 failures.*--periods"):
        read(text)
    assert read(text, periods=3).counts.defects == (4, 1, 1)


def test_seconds_are_never_read_as_defects():
    with pytest.raises(FailureTimesError):
        read("FN,IF\n1,30\n2,113\n", columns={"defects": "IF"})


def test_time_after_the_last_failure_is_no_failure():
    for text in ("IF\n1\n1\n-4\n", "time,fault,type\n1,0,1\n1,0,1\n4,0,0\n"):
        assert read(text, periods=3).counts.defects == (2, 0, 0)


def book(**sheets):
    workbook = openpyxl.Workbook()
    for name, text in sheets.items():
        sheet = workbook.create_sheet(name)
        for line in text.split():
            sheet.append(line.split(","))
    workbook.save(content := io.BytesIO())
    return content.getvalue()


def test_series_on_several_sheets_are_chosen_among():
    content = book(Notes="Invented", DS1="T,FC,E,F 1,4,1,1 2,1,1,1", J1="T,FC 1,7 2,3", SYS1="FT 3 33")
    with pytest.raises(SeveralSheetsError, match="--sheet: “DS1”, “J1” or “SYS1”"):
        read(content)
    chosen = read(content, "book.xlsx", sheet="j1")
    assert (chosen.counts.defects, chosen.name) == ((7, 3), "book j1")
    with pytest.raises(InputError, match="no sheet “J2”"):
        read(content, sheet="J2")


def test_sheets_of_issues_are_read_as_one():
    closed = "key,type,status,created,resolved B,Bug,Closed,2020-01-01,2020-01-02"
    dataset = read(book(Open="key,type,status,created A,Bug,Open,2020-01-01", Closed=closed, Sums="week,count 1,2"))
    assert (len(dataset.issues), dataset.notes[0]) == (2, "export, sheet Sums was not read.")
