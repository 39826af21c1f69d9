import pytest
from playwright.sync_api import expect

from srgm_core.workspace.sources import open_named
from tests.support.data import FIXTURES
from tests.support.server import choose, go_to, press, upload, visit


@pytest.mark.slow
def test_a_workbook_is_imported_without_typing(app, page, store):
    visit(page, f"{app}/collect")
    upload(page, FIXTURES / "ordinary" / "27-several-series-in-a-workbook.xlsx")
    choose(page, "Which sheet?", "Beta")
    expect(page.get_by_role("row", name="CFC Defects so far")).to_be_visible()
    press(page, "Import")
    go_to(page, "1 Collect")
    expect(page.get_by_text("“FC” as defects in the period")).to_be_visible()
    assert open_named("27-several-series-in-a-workbook Beta", store).counts.defects[:2] == (15, 11)
