"""The questions of an upload, and what it shows before anything is stored."""

import json

import pytest
from streamlit.testing.v1 import AppTest

from srgm_core.store.catalog import catalog_of
from srgm_core.workspace.sources import open_named
from tests.support.data import FIXTURES, as_csv, issue
from tests.support.pages import labelled

ORDINARY = FIXTURES / "ordinary"


def panel():
    from pages.collect_panels import upload

    upload.offer(upload.choose_files())


def uploaded(content, name="ours.csv"):
    app = AppTest.from_function(panel, default_timeout=60).run()
    data = content.encode() if isinstance(content, str) else content.read_bytes()
    app.file_uploader[0].set_value([(name, data, "text/plain")]).run()
    assert not app.exception
    return app


def imported(app, store, name="ours"):
    labelled(app.button, "Import").click().run()
    assert not app.exception
    return open_named(name, store)


@pytest.mark.parametrize(("answer", "types"), [("Yes, use it", ["Bug", "Billing"]), ("No, leave it out", ["", ""])])
def test_a_doubtful_column_is_asked_about(store, answer, types):
    app = uploaded("id,Queue,Status,Created\n1,Bug,Closed,2020-01-01\n2,Billing,Closed,2020-01-02\n")
    assert not app.button
    labelled(app.radio, "Does").set_value(answer).run()
    assert imported(app, store).issues["type"].to_pylist() == types


def test_failure_times_are_grouped(store):
    app = uploaded(ORDINARY / "28-fn-if-ft.csv")
    app.number_input[0].set_value(8).run()
    defects = imported(app, store).counts.defects
    assert (len(defects), sum(defects)) == (8, 32)


def test_uneven_test_time_becomes_effort(store):
    app = uploaded(ORDINARY / "29-uneven-test-time.csv")
    app.radio[0].set_value(app.radio[0].options[0]).run()
    assert imported(app, store).counts.effort[:2] == (55, 40)


def test_unknown_json_is_mapped_and_its_date_order_asked(store):
    app = uploaded(json.dumps({"log": [{"when": f"0{day}/02/2021", "until": "2021-03-01"} for day in (3, 4)]}))
    labelled(app.selectbox, "Date reported").set_value("when").run()
    labelled(app.radio, "How are the dates").set_value("mdy").run()
    labelled(app.selectbox, "Which column holds the status").set_value("").run()
    assert imported(app, store).issues["created"][0].as_py().month == 3


def test_a_column_that_was_read_can_be_changed(store):
    app = uploaded(as_csv([issue("A", 0, shipped="2.0")]))
    app.toggle[0].set_value(True).run()
    labelled(app.selectbox, "Affected versions").set_value("shipped").run()
    assert imported(app, store).issues["versions"].to_pylist() == ["2.0"]


def test_two_projects_saved_under_one_file_name_stay_apart(store):
    for key in ("WREN-1", "LARK-1", "WREN-2"):
        imported(uploaded(as_csv([issue(key, 0)]), "Jira (1).csv"), store, key[:4])
    assert {name: one.size for name, one in catalog_of(store).components.items()} == {"LARK": 1, "WREN": 2}
    app = uploaded(as_csv([issue("LARK-2", 0)]))
    app.text_input[0].set_value("WREN").run()
    assert "another project" in app.warning[0].value
    assert labelled(app.button, "Import").disabled


def test_the_command_shows_which_column_was_read_as_what(srgm):
    said = srgm("import", ORDINARY / "25-mantis-csv.csv").text
    assert "Product Version Affected versions 3.2" in said
    assert "Not read: “Priority”, “Reproducibility” and “Fixed in Version”." in said


def test_a_missing_status_is_asked_for(store):
    app = uploaded("id,Where,Created\n1,Shipped,2020-01-01\n2,Waiting,2020-01-02\n")
    assert not app.button
    labelled(app.selectbox, "Which column holds the status").set_value("Where").run()
    assert imported(app, store).issues["status"].to_pylist() == ["Shipped", "Waiting"]


@pytest.mark.parametrize(("answer", "statuses"), [("Yes, use it", "1 2 5 6"), ("No, leave it out", "Closed Open")])
def test_columns_of_codes_are_asked_about(store, answer, statuses):
    app = uploaded(ORDINARY / "53-code-columns-passed-over.csv")
    for question in range(2):
        assert not app.button
        app.radio[question].set_value(answer).run()
    assert set(imported(app, store).issues["status"].to_pylist()) == set(statuses.split())
