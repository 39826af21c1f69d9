"""Series whose header misleads: running totals under a word for counts, and counts under a word for a date."""

import json
from itertools import accumulate

import pytest

from srgm_core.basics.errors import InputError
from srgm_core.trackers.fields.read_options import UnclearColumnError, UnknownTableError
from tests.support.data import read
from tests.trackers.files.test_documents import zipped
from tests.trackers.files.test_exports import workbook

COUNTS = (9, 12, 10, 8, 8, 6, 7, 4, 0, 3, 0, 1)
TOTALS = tuple(accumulate(COUNTS))


def numbered(header, values):
    return [header.split(","), *([str(number), value] for number, value in enumerate(values, 1))]


@pytest.mark.parametrize(
    ("column", "content"),
    [
        ("FC", numbered("T,FC", TOTALS)),
        ("Fehler", workbook(numbered("Woche,Fehler", TOTALS))),
        ("Critical bugs", numbered("Week,Critical bugs", TOTALS)),
        ("defects", [["defects"], *([total] for total in TOTALS)]),
        ("Bugs", [["Month", "Bugs"], *([f"2023-{month:02}", TOTALS[month - 1]] for month in range(12, 0, -1))]),
        ("count", json.dumps([{"week": week, "count": total} for week, total in enumerate(TOTALS, 1)])),
        ("FC", zipped({"a.csv": "FC\n" + "\n".join(map(str, TOTALS))})),
    ],
    ids=["SFRAT", "workbook", "unknown header", "one column", "newest first", "JSON", "zip"],
)
def test_running_totals_under_a_header_for_counts_are_asked_about(column, content):
    with pytest.raises(UnclearColumnError, match=f"cumulative={column}.*defects={column}"):
        read(content)
    assert read(content, columns={"cumulative": column}).counts.defects == COUNTS
    assert read(content, columns={"defects": column}).counts.defects == TOTALS


@pytest.mark.parametrize(
    "totals",
    [
        (1, 4, 6, 9, 9, 12),
        (0, 0, 1, 1, 1, 2, 2, 2),
        (9, 21, 31, 39, 38, 47, 53, 60, 64, 67, 70),
        TOTALS[:4],
        (*TOTALS, 0, 0),
        (4, 11, 19, 30, 38, 37, 49, 52, 51, 55, 56, 56, 57, 60),
    ],
)
def test_totals_that_are_few_stand_still_or_were_corrected_are_asked_about(totals):
    with pytest.raises(UnclearColumnError):
        read(numbered("week,defects", totals))


@pytest.mark.parametrize(
    "counts",
    [
        (1, 2, 4, 7),
        (1, 2, 3, 5, 8),
        (3,) * 9,
        (0, 0, 0, 0, 0, 1, 2),
        (1, 1, 2, 2, 3, 3, 0),
        (1, 3, 2, 10, 20, 40),
        (*range(1, 12), 5),
        COUNTS,
    ],
)
def test_true_counts_are_not_asked_about(counts):
    assert read(numbered("week,defects", counts)).counts.defects == counts


def test_rising_counts_beside_their_totals_are_not_asked_about():
    rows = [["week", "defects", "cumulative"], *zip(range(1, 13), TOTALS, accumulate(TOTALS), strict=True)]
    assert read(rows).counts.defects == TOTALS


@pytest.mark.parametrize(("earlier", "values"), [("defects", TOTALS), ("cumulative", COUNTS)])
def test_an_answer_about_another_file_does_not_hold_against_the_numbers(earlier, values):
    with pytest.raises(UnclearColumnError):
        read(numbered("T,FC", values), remembered={"fc|t": {earlier: "FC"}})


def test_totals_that_fall_are_refused_once_they_are_named():
    with pytest.raises(InputError, match=r"row 4: the cumulative count falls\. Mend it"):
        read(numbered("T,FC", COUNTS), columns={"cumulative": "FC"})


@pytest.mark.parametrize("form", [list, workbook])
@pytest.mark.parametrize(
    ("header", "period"),
    [
        ("Week,Opened,Closed", "{}"),
        ("Month,Created,Resolved", "2023-{:02}"),
        ("KW,Erstellt,Erledigt", "{}"),
        ("Sprint,Créé,Résolu", "Sprint {}"),
        ("Date,Created,Open", "2023-03-{:02}"),
        ("Week,Reported,Fixed", "2023-W{:02}"),
        ("Week of,Submitted,Verified", "2023-03-{:02}"),
    ],
)
def test_counts_under_a_header_for_dates_are_named_as_counts(form, header, period):
    rows = [header.split(","), *([period.format(row), count, 2] for row, count in enumerate(COUNTS, 1))]
    with pytest.raises(UnknownTableError, match=f"--column '?defects={rows[0][1]}"):
        read(form(rows))
    assert read(form(rows), columns={"defects": rows[0][1]}).counts.defects == COUNTS


@pytest.mark.parametrize("created", [45000, 1700000000, 20230315])
def test_dates_as_numbers_are_still_dates(created):
    assert read(f"id,status,created\n1,Open,{created}\n").issues["created"][0].as_py().year == 2023
