"""A question stays until it is answered, whatever else runs the page meanwhile."""

import pytest

from srgm_core.store.catalog import catalog_of
from tests.support.data import issues_for, write
from tests.support.pages import go_to, labelled, opened, press
from tests.support.products import requirements
from tests.support.stored_products import add_list


def is_asking(app):
    return any(button.label.startswith("Yes, ") for button in app.button)


@pytest.fixture
def mine(srgm, tmp_path):
    assert srgm("import", write(tmp_path / "mine.csv", issues_for([9, 6, 4, 3, 2, 1]))).status == 0


@pytest.mark.usefixtures("mine")
def test_every_question_outlasts_a_run_and_ends_with_its_answer(srgm, store):
    add_list(store, requirements("alpha==1.0"), "shop")
    assert srgm("assess", "mine", "--save", "strict").status == 0
    press(opened("adoption", component="mine"), "Record decision")
    backup = opened("backup").file_uploader[0].set_value(("old.duckdb", store.path.read_bytes(), "text/plain")).run()
    for app, label in (
        (opened("decisions"), "Delete this decision"),
        (opened("decisions"), "Delete"),
        (opened("dependencies"), "Delete"),
        (opened("collect", component="mine"), "Delete"),
        (backup, "Restore this backup"),
    ):
        next(button for button in app.button if button.label == label).click().run()
        assert is_asking(app.run())
        assert not is_asking(press(app, "Yes, ").run())
    assert "mine" in catalog_of(store).components


@pytest.mark.usefixtures("mine")
def test_a_question_ends_when_it_is_cancelled_or_left(store):
    app = opened("collect", component="mine")
    assert not is_asking(press(press(app, "Delete"), "Cancel").run())
    go_to(press(app, "Delete"), "backup")
    assert not is_asking(go_to(app, "collect"))
    assert "mine" in catalog_of(store).components


@pytest.mark.usefixtures("mine")
def test_a_question_does_not_pass_to_another_scenario(srgm):
    for name in ("strict", "loose"):
        assert srgm("assess", "mine", "--save", name).status == 0
    app = press(opened("decisions"), "Delete")
    first = labelled(app.selectbox, "First scenario")
    assert not is_asking(first.select_index(1).run())
