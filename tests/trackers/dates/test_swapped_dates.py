"""A spreadsheet of the other locale swaps day and month where it can, and leaves the other dates as text."""

from datetime import datetime, timedelta
from random import Random

import pytest

from srgm_core.trackers.fields.read_options import AmbiguousDatesError
from tests.support.data import read
from tests.trackers.files.test_exports import workbook

CREATED = [datetime(2024, 3, 1, 8, 30) + timedelta(days=8 * row) for row in range(20)]
RESOLVED = [moment + timedelta(days=3) for moment in CREATED]
FORMS = {"dmy": "%d/%m/%Y %H:%M", "mdy": "%m/%d/%Y %I:%M %p"}


def swapped(moment):
    return moment.replace(month=moment.day, day=moment.month) if moment.day <= 12 else moment


def opened(moments, form, saved=lambda moment: moment):
    return [saved(swapped(moment)) if moment.day <= 12 else f"{moment:{form}}" for moment in moments]


def table(created, resolved=None):
    rows = zip(created, resolved or [""] * len(created), strict=True)
    return [["key", "status", "created", "resolved"], *([f"A-{key}", "Closed", *row] for key, row in enumerate(rows))]


def dates(content, field="created", **options):
    return sorted(read(content, **options).issues[field].to_pylist())


@pytest.mark.parametrize("order", FORMS)
@pytest.mark.parametrize(
    ("pack", "saved"),
    [
        (workbook, lambda moment: moment),
        (list, str),
        (list, lambda moment: f"{moment:%d-%b-%Y %H:%M}"),
        (list, lambda moment: f"{(moment - datetime(1899, 12, 30)) / timedelta(1):.8f}"),
    ],
    ids=["workbook", "ISO", "named months", "serial days"],
)
def test_swapped_dates_are_asked_about(order, pack, saved):
    content = pack(table(opened(CREATED, FORMS[order], saved), opened(RESOLVED, FORMS[order], saved)))
    for given in (None, order):
        with pytest.raises(AmbiguousDatesError, match=f"row 2.*1 March 2024.*{order}-swap.*{order}-keep"):
            read(content, date_order=given)
    assert dates(content, date_order=f"{order}-swap") == CREATED
    assert dates(content, "resolved", date_order=f"{order}-swap") == RESOLVED
    assert dates(content, date_order=f"{order}-keep") == sorted(map(swapped, CREATED))


def test_a_column_without_text_is_swapped_back_too_unless_its_days_rule_that_out():
    created, early = opened(CREATED, FORMS["dmy"]), [datetime(2024, 9, 2)] * len(CREATED)
    assert dates(workbook(table(created, list(map(swapped, early)))), "resolved", date_order="dmy-swap") == early
    assert dates(workbook(table(created, RESOLVED)), "resolved", date_order="dmy-swap") == RESOLVED


def test_a_row_that_was_typed_in_later_hides_nothing():
    later = datetime(2024, 9, 20)
    content = workbook(table([*opened(CREATED, FORMS["dmy"]), later]))
    assert dates(content, date_order="dmy-swap") == [*CREATED, later]


def test_two_digit_years_are_asked_about_in_turn():
    content = workbook(table(opened(CREATED[:3], "%d.%m.%y %H:%M")))
    with pytest.raises(AmbiguousDatesError, match="year first"):
        read(content)
    assert dates(content, date_order="dmy-swap") == CREATED[:3]


def test_the_weeks_of_a_series_are_swapped_back():
    weeks = opened([datetime(2024, 1, 1) + timedelta(weeks=week) for week in range(6)], "%m/%d/%Y")
    content = workbook([["week", "defects"], *zip(weeks, (5, 7, 4, 2, 3, 1), strict=True)])
    with pytest.raises(AmbiguousDatesError, match="mdy-swap"):
        read(content)
    assert read(content, date_order="mdy-swap").counts.defects == (5, 7, 4, 2, 3, 1)


EARLY = [moment for moment in CREATED if moment.day <= 12]


@pytest.mark.parametrize("order", [None, "dmy-swap"])
@pytest.mark.parametrize(
    ("cells", "true"),
    [
        (EARLY, EARLY),
        ([f"{moment:%d/%m/%Y %H:%M}" for moment in CREATED], CREATED),
        ([*CREATED[:10], *(f"{moment:%d/%m/%Y %H:%M}" for moment in CREATED[10:])], CREATED),
        ([*CREATED[:2], f"{CREATED[2]:%d/%m/%Y %H:%M}", *CREATED[3:]], CREATED),
        ([moment if moment.day <= 12 else str(moment) for moment in CREATED], CREATED),
    ],
    ids=["only early days", "only text", "two batches", "one typed as text", "ISO text"],
)
def test_sound_dates_are_neither_asked_about_nor_swapped(cells, true, order):
    assert dates(workbook(table(cells)), date_order=order) == true


def test_a_long_column_is_judged_by_some_rows_and_mended_in_all():
    moments = [datetime(2023, 1, 1) + timedelta(hours=hour) for hour in range(11_000)]
    assert dates(table(opened(moments, FORMS["mdy"], str)), date_order="mdy-swap") == moments


@pytest.mark.parametrize("pack", [workbook, list])
@pytest.mark.parametrize(
    "arrange",
    [list, reversed, lambda rows: sorted(rows, key=lambda row: row[2]), lambda rows: [["", *row[1:]] for row in rows]],
    ids=["oldest first", "newest first", "only the keys tell", "only the rows tell"],
)
def test_the_order_of_the_issues_shows_a_swap_in_dates_of_one_form(pack, arrange):
    header, *rows = table(list(map(swapped, CREATED)), list(map(swapped, RESOLVED)))
    content = pack([header, *arrange(rows)])
    with pytest.raises(AmbiguousDatesError, match="in order of time"):
        read(content)
    assert dates(content, date_order="dmy-swap") == CREATED
    assert dates(content, "resolved", date_order="dmy-swap") == RESOLVED
    assert dates(content, date_order="dmy-keep") == sorted(map(swapped, CREATED))


@pytest.mark.parametrize("seed", range(20))
def test_sound_dates_in_no_order_are_not_asked_about(seed):
    assert dates(table(Random(seed).sample(CREATED, len(CREATED)))) == CREATED
