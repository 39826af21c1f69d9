from datetime import date
from functools import partial

import pytest

from srgm_core.basics.errors import InputError
from srgm_core.dependencies.product.choices import Choices, Waiver, fits
from srgm_core.present.results.scan import Scan
from srgm_core.store import components
from srgm_core.store.catalog import catalog_of
from srgm_core.store.components import delete_component, keep_options, keep_release_dates, load_dataset, load_each
from srgm_core.store.products import delete_product, load_product, rename_product
from srgm_core.workspace.products import reviewing as products
from srgm_core.workspace.products.reviewing import kept_review, review
from tests.support.data import on_day
from tests.support.package_service import package
from tests.support.pages import opened, text_of
from tests.support.products import BY_TIME, RELEASES, keep_component, keep_package, requirements, reviewed, rows_of, tie
from tests.support.stored_products import add_list, keep_choices

CHOICES = Choices(("acme-*",), {"lib": {"threshold": ("0",)}}, (Waiver("lib", "Moving off it", date(2099, 1, 1)),))


@pytest.fixture
def filled(store):
    keep_component(store, "lib")
    keep_component(store, "second")
    tie(store, lib="lib", second="second")
    return reviewed(store, "lib==1.0.1", "second==1.0.1", "acme_core==3", "old==1")


def test_a_newer_list_keeps_the_choices_and_tells_what_changed(store, filled):
    keep_choices(store, "mine", CHOICES)
    scan = reviewed(store, "lib==1.1.0", "second==1.0.1", "acme_core==3", "new==2", "what is this?")
    found, rows = scan.as_dict(), rows_of(scan)
    assert found["changes"] == {
        "added": ["pkg:pypi/new"],
        "removed": ["pkg:pypi/old"],
        "other_versions": [{"purl": "pkg:pypi/lib", "before": ["1.0.1"], "after": ["1.1.0"]}],
    }
    assert (rows["lib"]["advice"], rows["lib"]["waiver"]["expired"]) == ("replace", False)
    assert rows["acme_core"]["state"] == "private"
    assert len(found["unreadable"]) == 1 and "what is this" in found["unreadable"][0]
    assert load_product(store, "mine").choices == CHOICES


def test_a_kept_row_is_worked_out_again_on_the_next_day(store, monkeypatch):
    """Nothing in the store changes, but a release whose date has come is now the newest."""
    keep_component(store, "lib", releases=RELEASES | {"1.3.0": 300})
    tie(store, lib="lib")
    newest = []
    for day in (299, 300):
        for module in ("workspace.products.reviewing", "dependencies.product.checkup", "defects.counting.snapshot"):
            monkeypatch.setattr(f"srgm_core.{module}.today", partial(on_day, day))
        newest.append(rows_of(reviewed(store, "lib==1.0.1"))["lib"]["newest"])
    assert newest == ["1.2.0", "1.3.0"]


def test_home_shows_the_rows_of_an_earlier_day_with_its_date_until_something_else_changes(store, monkeypatch):
    with monkeypatch.context() as earlier:
        earlier.setattr("srgm_core.workspace.products.reviewing.today", partial(on_day, 299))
        keep_component(store, "lib")
        tie(store, lib="lib")
        summary = reviewed(store, "lib==1.0.1").summary
    assert kept_review(store, "mine") is None
    assert f"{summary} That was on 31 Oct 2020." in text_of(opened())
    keep_options(store, "lib", {"threshold": ["1"]})
    assert "Open it to bring its figures up to date." in text_of(opened())


def test_the_same_list_again_writes_nothing_and_loads_no_tracker(store, filled, monkeypatch):
    before = store.state
    monkeypatch.delattr(products, "load_each")
    assert reviewed(store, "lib==1.0.1", "second==1.0.1", "acme_core==3", "old==1").as_dict() == filled.as_dict()
    assert store.state == before


@pytest.mark.parametrize(
    "change",
    [
        lambda store: keep_options(store, "lib", {"threshold": ["1"]}),
        lambda store: keep_release_dates(store, "lib", {"1.3.0": on_day(300)}),
        lambda store: keep_component(store, "lib", BY_TIME[:5]),
        lambda store: keep_package(store, "pypi:lib", deprecated=True),
        lambda store: keep_choices(store, "mine", Choices(needs=CHOICES.needs)),
        lambda store: add_list(store, requirements("lib==1.0.0", "second==1.0.1"), "mine"),
    ],
)
def test_a_change_works_out_its_own_row_again_and_no_other(store, filled, change):
    change(store)
    assert kept_review(store, "mine") is None
    counted = []
    review(store, "mine", progress=lambda *count: counted.append(count))
    assert counted == [(1, 1)]


def test_a_look_at_the_past_leaves_todays_rows_kept(store, filled):
    review(store, "mine", on_day(150))
    assert Scan.in_words(kept_review(store, "mine")).as_dict() == filled.as_dict()


def test_rename_and_delete_touch_only_their_own_product(store, filled):
    add_list(store, requirements("lib==1.0.0"), "other")
    with pytest.raises(InputError, match="already has a product"):
        rename_product(store, "mine", "other")
    rename_product(store, "mine", "ours")
    assert kept_review(store, "ours").product.name == "ours"
    delete_product(store, "ours")
    catalog = catalog_of(store)
    assert (list(catalog.products), set(catalog.components)) == (["other"], {"lib", "second"})
    with pytest.raises(InputError, match="no product “ours”"):
        review(store, "ours")


def test_a_deleted_components_titles_leave_the_kept_rows_too(store, filled):
    for name in ("lib", "second"):
        delete_component(store, name)
    with store.reading() as db:
        assert not db.execute("FROM checkups WHERE listed LIKE '%next line%'").fetchall()
    assert review(store, "mine").listed.coverage["not-fetched"] == 4


def test_a_batch_gives_each_component_its_own_issues(store, monkeypatch):
    for size in (3, 30, 12, 7):
        keep_component(store, f"of {size}", BY_TIME[:size], {f"{size}.0": 0})
    monkeypatch.setattr(components, "_ISSUES_IN_A_BATCH", 25)
    stored = list(catalog_of(store).components.values())
    loaded = {
        dataset.name: (dataset.issues.to_pylist(), dataset.release_dates) for _, dataset in load_each(store, stored)
    }
    alone = [load_dataset(store, component) for component in stored]
    assert loaded == {dataset.name: (dataset.issues.to_pylist(), dataset.release_dates) for dataset in alone}
    assert {name: len(issues) for name, (issues, _) in loaded.items()} == {
        "of 3": 3,
        "of 30": 30,
        "of 12": 12,
        "of 7": 7,
    }


@pytest.mark.parametrize(
    ("name", "patterns", "others"),
    [
        ("npm:@acme/ui", ["@acme/*", "pkg:npm/%40acme/*", "pkg:npm/@ACME/*", "npm:@acme/ui"], ["acme/*", "pypi:*"]),
        ("pypi:Acme_Core", ["acme-*", "acme.*", "pip:acme-core", "pkg:pypi/acme_*"], ["acme", "npm:acme-*"]),
        ("maven:com.acme:db", ["com.acme:*", "maven:com.acme*", "pkg:maven/com.acme/*"], ["com.acme", "com-acme:*"]),
    ],
)
def test_patterns_take_any_spelling(name, patterns, others):
    assert [pattern for pattern in (*patterns, *others) if fits(package(name), pattern)] == patterns
