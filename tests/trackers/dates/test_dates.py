from datetime import datetime

import pytest

from srgm_core.basics.errors import InputError
from srgm_core.trackers.fields.read_options import AmbiguousDatesError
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
        "1613232300000000",
        "/Date(1613232300000+0100)/",
        "20210213T16:05:00",
        "20210213T160500Z",
        "20210213160500",
        "202102131605",
        "2021-02-13T170500+0100",
        "2021-02-13-16.05.00.000000",
        "2021-02-13 16:05:00:000",
        "2021:02:13 16:05:00",
        "13-FEB-21 04.05.00.000000 PM",
        "13/Feb/2021:17:05:00 +0100",
        "13.2.2021 klo 16.05",
        "13/02/2021 16h05",
        "4:05 PM 2/13/2021",
        "February 13th, 2021 at 4:05pm",
        "Sat Feb 13 16:05:00 2021",
        "Sat Feb 13 17:05:00 CET 2021",
        "Sat Feb 13 17:05:00 2021 +0100",
        "Sat Feb 13 17:05:00 +0100 2021",
        "Sat Feb 13 2021 17:05:00 GMT+0100 (Mitteleuropäische Normalzeit)",
        "Sat Feb 13 2021 21:35:00 GMT+0530 (India Standard Time)",
        "Sat Feb 13 2021 13:05:00 GMT-0300 (GMT-03:00)",
        "2021-02-13 17:05:00 +0100 CET",
        "2021-02-13 16:05:00 (UTC)",
        "2021-02-13 19:05 MSK",
        "2021-02-14 03:05 AEDT",
        "2021-02-13T17:05:00+01:00[Europe/Paris]",
        "2021-02-13 11:05 America/New_York",
        "13/фев/21 16:05",
        "13 февраля 2021 г., 16:05",
        "13/II/21 16:05",
        "13/lut/21 16:05",
        "13/úno/21 4:05 odp.",
        "13/Şub/21 4:05 ÖS",
        "13. helmikuuta 2021 16.05",
        "13/二月/21 4:05 下午",
        "13/2月/21 4:05 午後",
        "2021年2月13日 16時05分",
        "2021. 2. 13. 오후 4:05",
        "13/Thg 2/21 16:05",
        "13 Φεβ 2021 4:05 μ.μ.",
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


@pytest.mark.parametrize(
    "texts",
    [("23/04/16", "23/05/02", "23/07/21"), ("22.11.14", "22.12.26"), ("23-Apr-02", "23-Apr-16", "23-May-26")],
)
def test_a_year_that_may_be_first_is_asked_about(texts):
    with pytest.raises(AmbiguousDatesError, match="year first or last"):
        created(*texts)
    assert {stamp.year for stamp in created(*texts, date_order="ymd")} == {2000 + int(texts[0][:2])}


def test_a_fix_before_its_report_rules_out_the_year_first():
    dataset = read([issue("A", 0, created="25/04/23", resolved="02/05/23")])
    assert dataset.issues["resolved"][0].as_py() == datetime(2023, 5, 2)


def test_the_whole_file_decides_the_language():
    assert created("3 lis 2021", "3 paź 2021")[0].month == 11
    assert created("3 lis 2021", "3 ožu 2021")[0].month == 10
    assert created("mar. 1 juin 2021")[0].month == 6
    with pytest.raises(InputError, match="cannot be read"):
        created("3 lis 2021")


def test_months_tell_the_code_page():
    content = "key,status,created\nA,Closed,08/авг/22 12:58\n".encode("cp1251")
    assert read(content).issues["created"][0].as_py() == datetime(2022, 8, 8, 12, 58)


def test_a_zone_with_several_meanings_is_taken_as_written_and_noted():
    dataset = read([issue("A", 0, created="2021-02-13 16:05 CST")])
    assert (dataset.issues["created"][0].as_py().hour, "“CST”" in dataset.notes[0]) == (16, True)


@pytest.mark.parametrize(
    "text",
    [
        *("0001-01-01T00:00:00Z", "1/1/0001 12:00:00 AM", "0000-00-00 00:00:00", "0", "1970-01-01T01:00:00+01:00"),
        *("31/Dec/69 4:00 PM", "1899-12-30", "1900-01-01", "1753-01-01 00:00:00", "9999-12-31T23:59:59Z"),
    ],
)
def test_a_placeholder_is_no_closing_date_and_no_creation_date(text):
    assert read([issue("A", 0), issue("B", 1, resolved=text)]).issues["resolved"].null_count == 1
    with pytest.raises(InputError, match=r"row 3: the created date .* placeholder.*1970"):
        created("2021-02-03", text)


def test_a_lone_early_date_is_pointed_out():
    with pytest.raises(InputError, match="placeholder"):
        created("1980-01-01", "2021-02-03", "2021-02-04")
    assert "16 years before" in read([issue("A", -6000), issue("B", 0), issue("C", 1)]).notes[0]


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
