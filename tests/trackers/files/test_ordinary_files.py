"""One invented file for each kind of trouble that real exports showed."""

import csv
import shlex

import pytest

from tests.support.data import FIXTURES

ORDINARY = FIXTURES / "ordinary"
EXPECTED = list(csv.DictReader((ORDINARY / "expected.csv").read_text().splitlines()))


@pytest.mark.parametrize("row", EXPECTED, ids=lambda row: row["file"])
def test_expected_answers(srgm, row, tmp_path):
    (path := tmp_path / "file").write_bytes((ORDINARY / row["file"]).read_bytes())
    ran = srgm("assess", path, *shlex.split(row["options"]), "--no-forecast", "--json")
    if row["issues"].startswith("refuse:"):
        assert row["issues"].removeprefix("refuse:") in ran.refusal
        return
    keys = ("issues", "defects", "first_defect", "last_defect")
    assert [str(ran.json[key] or "") for key in keys] == [row[key] for key in keys]
    assert not ran.json["unknown_words"]


@pytest.mark.parametrize(
    ("name", "answer", "defects"),
    [
        ("09-two-digit-year-first.csv", "--date-order ymd", 10),
        ("27-several-series-in-a-workbook.xlsx", "--sheet beta", None),
        ("28-fn-if-ft.csv", "--periods 10", 32),
        ("29-uneven-test-time.csv", "--column cumulative_effort=T", 85),
        ("53-code-columns-passed-over.csv", "--column type= --column status=", 22),
        (
            "53-code-columns-passed-over.csv",
            "--column type=tracker_id --column status=status_id --count type:1 --rejected status:6",
            13,
        ),
        ("47-running-totals-as-counts.csv", "--column cumulative=FC", 73),
        ("47-running-totals-as-counts.csv", "--column defects=FC", 606),
        ("48-dates-swapped-by-a-spreadsheet.xlsx", "--date-order dmy-swap", 13),
        ("48-dates-swapped-by-a-spreadsheet.xlsx", "--date-order dmy-keep", 13),
        ("56-counts-headed-created.csv", "--column defects=Created", 73),
    ],
)
def test_the_cure_that_a_refusal_names_works(srgm, name, answer, defects):
    assert answer.split()[0] in srgm("assess", ORDINARY / name).refusal
    result = srgm("assess", ORDINARY / name, *answer.split(), "--no-forecast", "--json").json
    assert result["defects"] == defects if defects else result["weekly"][:2] == [15, 11]
