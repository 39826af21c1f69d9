from datetime import datetime

import pytest

from srgm_core.collect.options import AmbiguousDatesError
from srgm_core.errors import InputError
from tests.support.data import issue, read


def created(*texts, **options):
    rows = [issue(f"A-{number}", 0, None, created=text) for number, text in enumerate(texts)]
    return read(rows, "dates.csv", **options).issues["created"].to_pylist()


@pytest.mark.parametrize(
    "text",
    [
        "2021-02-13T16:05:00Z",
        "2021-02-14T01:05:00.000+0900",
        "2021-02-13 08:05:00 -0800",
        "2021-02-13 08:05 PST",
        "Sat, 13 Feb 2021 16:05:00 +0000",
        "Sa, 13 Feb 2021 17:05:00 +0100",
        "13/Feb/21 4:05 PM",
        "13/févr./21 16:05",
        "Feb 13, 2021, 4:05:00\u202fPM",
        "13 de febrero de 2021 16:05",
        "13.02.2021 16:05",
        "2/13/2021 4:05 pm",
        "2021/2/13 16:05",
        "44240.670138889",
        "1613232300",
        "1613232300000",
    ],
)
def test_forms_of_one_moment(text):
    assert created(text) == [datetime(2021, 2, 13, 16, 5)]


def test_midnight_and_noon():
    assert [stamp.hour for stamp in created("13/Feb/21 12:05 AM", "13/Feb/21 12:05 PM")] == [0, 12]


def test_the_whole_file_decides_the_order():
    assert created("03/02/2021", "13/02/2021")[0] == datetime(2021, 2, 3)
    assert created("03/02/2021", "02/13/2021")[0] == datetime(2021, 3, 2)
    by_another_column = read([issue("A", 0, created="03/02/2021", resolved="25/02/2021")])
    assert by_another_column.issues["created"][0].as_py() == datetime(2021, 2, 3)


def test_where_both_orders_fit_it_asks():
    with pytest.raises(AmbiguousDatesError, match=r"dates\.csv, row 3.*--date-order"):
        created("01/01/2021", "03/02/2021")
    assert created("03/02/2021", date_order="mdy") == [datetime(2021, 3, 2)]
    assert created("21/02/03", date_order="ymd") == [datetime(2021, 2, 3)]


def test_two_digit_years_first_are_not_taken_for_days():
    with pytest.raises(InputError, match="--date-order"):
        created("21/02/03", "21/03/15", "21/04/30", "21/05/31", "21/06/30")


def test_mixed_orders_are_refused():
    with pytest.raises(InputError, match=r"row 2.*day first.*row 3.*month first"):
        created("13/02/2021", "02/13/2021")


@pytest.mark.parametrize(
    "text",
    ["yesterday", "31/02/2021", "2021-02-03 25:00", "0001-01-01", "2021-02-03 10:00 XYZ", "7", "3 days ago 2021 5"],
)
def test_an_unreadable_date_names_its_place(text):
    with pytest.raises(InputError, match=r"dates\.csv, row 3: the created date"):
        created("2021-02-03", text, date_order="dmy")
