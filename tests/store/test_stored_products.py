"""A product that another version stored: the released one's opens whole, and a newer one's loses nothing."""

import json
from datetime import date

import pytest

import srgm_core
from srgm_core.dependencies.product.choices import Choices, Waiver
from srgm_core.store.backing_up import restore
from srgm_core.store.catalog import catalog_of
from srgm_core.store.components import keep_options
from srgm_core.store.products import change_product, load_product, rename_product
from tests.support.products import package_lock, reviewed
from tests.support.stores import released_store, rows_of


@pytest.fixture
def shop(store, monkeypatch):
    """The store of format 3, on a day on which its waiver holds."""
    monkeypatch.setattr("srgm_core.workspace.products.reviewing.today", lambda: date(2026, 12, 24))
    store.path.write_bytes(released_store(3))
    return store


def test_the_released_product_keeps_its_policy_and_the_users_choices(shop):
    product = load_product(shop, "shop")
    waiver = Waiver("retired", "It goes with the next release", date(2027, 3, 31))
    assert product.policy == Choices(("@acme/*",), {"pkg:npm/beta": {"threshold": ("0",)}}, (waiver,), True)
    assert product.choices == Choices(("internal-*",), {"pkg:npm/gamma": {"threshold": ("500",)}})
    assert (product.scanned_at.date(), list(product.troubles)) == (date(2026, 12, 24), ["pkg:npm/broken"])


@pytest.mark.parametrize("restored", [False, True])
def test_the_released_product_means_what_it_meant(shop, restored):
    """The expected values are those that the release which wrote it gave. A silent one now comes before upgrades."""
    if restored:
        shop.path.unlink()
        restore(shop, "backup", released_store(3))
    scan = srgm_core.scan("shop", offline=True, as_of="2026-12-24").as_dict("replace")
    columns = ("name", "state", "advice", "verdict", "threshold", "fixed_since")
    assert [tuple(row[column] for column in columns) for row in scan["dependencies"]] == [
        ("beta", "judged", "replace", "choose-another", 0, 10),
        ("@acme/own", "judged", "unknown", "adopt", 25, 0),
        ("alpha", "judged", "upgrade", None, None, 10),
        ("gamma", "judged", "upgrade", "adopt", 500, 10),
        ("retired", "unresolved", "replace", None, None, None),
        ("broken", "not-fetched", "unknown", None, None, None),
    ]
    assert [scan["gate"][key] for key in ("passed", "failing", "waived", "unchecked")] == [
        False,
        ["pkg:npm/beta"],
        ["pkg:npm/retired"],
        ["pkg:npm/broken"],
    ]
    assert scan["dependencies"][1]["flags"] == ["silent"]
    assert scan["changes"]["removed"] == ["pkg:npm/gone"]


def add_key(store, place):
    """As a newer version would. `place` picks one object within the product's record."""
    with store.writing() as db:
        record = json.loads(db.execute("SELECT content FROM products").fetchone()[0])
        place(record)["approved_by"] = "the board"
        db.execute("UPDATE products SET content = ?", [json.dumps(record)])


@pytest.mark.parametrize(
    "place",
    [
        lambda record: record,
        lambda record: record["policy"],
        lambda record: record["policy"]["waivers"][0],
        lambda record: record["listed"]["dependencies"][0]["package"],
    ],
)
def test_a_product_with_an_unknown_key_is_neither_read_without_it_nor_overwritten(shop, srgm, tmp_path, place):
    add_key(shop, place)
    before = shop.path.read_bytes()
    (lock := tmp_path / "package-lock.json").write_text(package_lock(["alpha@1.1.0"], name="shop"))
    for source in ("shop", lock):
        refusal = srgm("scan", source, "--offline", "--fail-on", "replace").refusal
        assert "“shop” was saved by a newer version: it holds “approved_by”" in refusal and "Upgrade" in refusal
    with pytest.raises(srgm_core.AdvisorError, match="approved_by"):
        change_product(shop, "shop", everything=True)
    assert shop.path.read_bytes() == before


def test_a_product_with_an_unknown_key_can_be_renamed_with_it_or_deleted(shop, srgm):
    add_key(shop, lambda record: record)
    assert srgm("rename", "shop", "stall").status == 0
    assert "approved_by" in rows_of(shop)["products"][0]["content"]
    assert (srgm("delete", "stall", "--yes").status, catalog_of(shop).products) == (0, {})


def test_an_unknown_option_of_a_component_is_named_and_outlasts_a_new_threshold(shop, srgm):
    keep_options(shop, "mine", {"threshold": ["5"], "weighted": ["true"]})
    assert "weighted" in srgm("assess", "mine").refusal
    keep_options(shop, "mine", {"only": ["label:ui"]})
    assert catalog_of(shop).components["mine"].options == {"weighted": ["true"], "only": ["label:ui"]}


def test_a_product_with_an_unknown_key_does_not_stop_the_refresh_of_another(shop, srgm):
    add_key(shop, lambda record: record)
    reviewed(shop, "lib==1.0")
    rename_product(shop, "mine", "never scanned")  # so its refresh sends nothing
    ran = srgm("refresh", "shop", "never scanned", "--json")
    outcomes = [(row["name"], row["outcome"]) for row in map(json.loads, ran.out.splitlines())]
    assert (ran.status, outcomes) == (2, [("shop", "failed"), ("never scanned", "refreshed")])
