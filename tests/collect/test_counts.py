from datetime import date

import pytest

from srgm_core.errors import InputError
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


def test_running_totals_under_the_wrong_header_are_pointed_out():
    assert "running totals" in read("defects\n1\n4\n6\n9\n9\n12\n").notes[0]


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
