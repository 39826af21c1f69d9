"""A product takes with it only the components that nothing else needs."""

import duckdb
import pytest

from srgm_core.dependencies.product.checkup import Checkup
from srgm_core.store.catalog import catalog_of
from srgm_core.store.components import keep_options, keep_rules
from srgm_core.store.dataset_import import import_dataset
from srgm_core.store.products import (
    KeptCheckup,
    delete_product,
    keep_checkups,
    kept_checkups,
    mark_scanned,
    serving_only,
    update_product,
)
from tests.support.data import issue, read
from tests.support.product_rows import product
from tests.support.stores import released_store

NEEDED = ["has-a-threshold", "in-the-others-rows", "never-scanned", "scanned-for-both"]


@pytest.mark.usefixtures("in_memory")
def test_a_component_stays_if_another_products_scan_or_rows_or_the_user_need_it(store):
    for name in ("only-ours", *NEEDED):
        import_dataset(store, read([issue("A", 1)], name))
    with store.writing() as db:
        db.execute("UPDATE components SET address = name")  # as if each had been collected
    ids = {name: component.id for name, component in catalog_of(store).components.items()}
    keep_options(store, "has-a-threshold", {"threshold": ["1"]})
    for name in ("ours", "other"):
        update_product(store, name, lambda _: product())
    mark_scanned(store, "ours", ids.keys() - {"never-scanned"})
    mark_scanned(store, "other", ["scanned-for-both"])
    others_rows = {"a": KeptCheckup(ids["in-the-others-rows"], Checkup()), "b": KeptCheckup(None, Checkup())}
    keep_checkups(store, "ours", False, {"a": KeptCheckup(ids["only-ours"], Checkup())})
    keep_checkups(store, "other", False, others_rows)

    assert serving_only(store, "ours") == ["only-ours"]
    delete_product(store, "ours")

    catalog = catalog_of(store)
    assert (sorted(catalog.components), list(catalog.products)) == (NEEDED, ["other"])
    assert (kept_checkups(store, "other", False, others_rows), catalog.scanned) == (others_rows, {"scanned-for-both"})


@pytest.mark.usefixtures("in_memory")
@pytest.mark.parametrize(
    "touch",
    [
        lambda store: keep_rules(store, "lib", ["label:crash"], []),
        lambda store: keep_options(store, "lib", {}),
        lambda store: import_dataset(store, read([issue("B", 2)], "lib")),
    ],
)
def test_whatever_the_user_does_to_a_component_makes_it_theirs(store, touch):
    import_dataset(store, read([issue("A", 1)], "lib"))
    with store.writing() as db:
        db.execute("UPDATE components SET address = name")
    mark_scanned(store, "ours", ["lib"])
    assert serving_only(store, "ours") == ["lib"]
    touch(store)
    assert serving_only(store, "ours") == []


@pytest.mark.parametrize(
    "touch",
    [
        "UPDATE components SET name = 'renamed' WHERE name = 'prj'",
        "UPDATE components SET left_words = ['label:stale'] WHERE name = 'prj'",
        "UPDATE components SET read_at = read_at + INTERVAL 1 DAY WHERE name = 'prj'",
        "INSERT INTO release_dates SELECT id, '0.1', '2020-01-01', true FROM components WHERE name = 'prj'",
        "SELECT 'none'",
    ],
)
def test_what_the_user_did_with_a_released_version_counts_too(store, touch):
    store.path.write_bytes(released_store(3))
    with duckdb.connect(store.path) as db:
        db.execute("UPDATE components SET kept_options = NULL; DELETE FROM scenarios; DELETE FROM decisions")
        db.execute(touch)
    delete_product(store, "shop")
    assert sum(bool(kept.address) for kept in catalog_of(store).components.values()) == ("none" not in touch)
