"""The upload page's questions on running totals, swapped dates and counts under a header for dates."""

import pytest

from tests.pages.test_upload_panel import ORDINARY, imported, uploaded
from tests.support.pages import labelled

TOTALS = ORDINARY / "47-running-totals-as-counts.csv"


def answer(app, start):
    assert not app.button
    radio = app.radio[0]
    radio.set_value(next(option for option in radio.options if option.startswith(start))).run()


@pytest.mark.parametrize(("words", "defects"), [("Running totals", 73), ("Counts", 606)])
def test_rising_counts_are_asked_about(store, words, defects):
    answer(app := uploaded(TOTALS), words)
    assert sum(imported(app, store).counts.defects) == defects


def test_the_answer_on_totals_does_not_bar_the_next_file(store):
    answer(app := uploaded(TOTALS), "Running totals")
    imported(app, store)
    answer(app := uploaded("T,FC\n1,9\n2,4\n", "next.csv"), "Counts")
    assert imported(app, store, "next").counts.defects == (9, 4)


@pytest.mark.parametrize(("order", "first"), [("dmy-swap", "2024-03-01"), ("dmy-keep", "2024-01-03")])
def test_swapped_dates_are_asked_about(store, order, first):
    app = uploaded(ORDINARY / "48-dates-swapped-by-a-spreadsheet.xlsx")
    assert not app.button
    labelled(app.radio, "How are the dates").set_value(order).run()
    assert str(min(imported(app, store).issues["created"].to_pylist()).date()) == first


def test_counts_headed_created_are_chosen(store):
    app = uploaded(ORDINARY / "56-counts-headed-created.csv")
    assert not app.button
    labelled(app.selectbox, "Defects in the period").set_value("Created").run()
    assert sum(imported(app, store).counts.defects) == 73


def test_missing_periods_are_not_imported():
    answer(app := uploaded(ORDINARY / "29-uneven-test-time.csv"), "It numbers the periods")
    assert not app.button
