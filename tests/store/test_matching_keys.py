"""When an incoming issue is a stored one under another key, and when it only looks so."""

import pytest

from srgm_core.store.catalog import catalog_of
from srgm_core.store.dataset_import import import_dataset
from srgm_core.workspace.sources import open_named
from tests.support.stores import changing, dataset

pytestmark = pytest.mark.usefixtures("in_memory")
TEN, MIDNIGHT = "2022-03-14 10:07", "2022-03-14 00:00"


def put(store, name, *issues, **fields):
    rows = [{"key": key, "summary": title, "status": "Open", "created": created} for key, title, created in issues]
    return import_dataset(store, dataset(rows, name, **fields))


def keys_after(store, stored, incoming, bystander=None, address=None):
    """By default the bystander holds the issues of both sides. None of its rows may change."""
    put(store, "other", *(bystander or [*stored, *incoming]), address="https://example.org/o/lib")
    put(store, "a", *stored, address=address)
    with changing(store) as change:
        put(store, "a", *incoming)
    rows = [row for rows in (*change.gone.values(), *change.come.values()) for row in rows]
    assert {row.get("component", row.get("id")) for row in rows} == {catalog_of(store).components["a"].id}
    return set(open_named("a", store).issues["key"].to_pylist())


@pytest.mark.parametrize(
    ("stored", "title", "incoming", "same"),
    [
        pytest.param(TEN, "Crash", "2022-03-14 15:52", True, id="another zone"),
        pytest.param(TEN, "Crash", "2022-03-15 10:07", True, id="a day apart"),
        pytest.param(TEN, "Crash", "2022-03-15 10:22", False, id="more than a day"),
        pytest.param(TEN, "Crash", "2022-03-14 10:08", False, id="no zone's offset"),
        pytest.param(TEN, "Crash", MIDNIGHT, True, id="the file has only days"),
        pytest.param(MIDNIGHT, "Crash", TEN, True, id="the store has only days"),
        pytest.param(TEN, "Hang", TEN, False, id="another title"),
    ],
)
def test_a_plain_number_is_known_by_its_title_and_moment(store, stored, title, incoming, same):
    several = [("o/app#1", title, incoming), ("o/app#2", "Crash", stored), ("o/lib#3", "Slow", TEN)]
    keys = keys_after(store, [("1", "Crash", stored)], several, [("1", title, incoming), ("x#9", "Far", TEN)])
    assert keys == {"o/app#1", "o/app#2", "o/lib#3"} | (set() if same else {"1"})


def test_plain_numbers_go_to_the_repository_that_shares_most_of_them(store):
    plain = [("1", "One", TEN), ("2", "Two", TEN)]
    several = [("o/app#1", "One", TEN), ("o/lib#1", "One", TEN), ("o/lib#2", "Two", TEN)]
    assert keys_after(store, several, [*plain, ("3", "New", TEN)]) == {"o/app#1", "o/lib#1", "o/lib#2", "o/lib#3"}


def test_the_components_own_address_names_its_repository_and_is_then_dropped(store):
    several = [("o/app#2", "Two", TEN), ("o/lib#2", "Too", TEN)]
    keys = keys_after(store, [("#1", "One", TEN)], several, address="https://example.org/O/App/-/issues")
    assert (keys, open_named("a", store).address) == ({"o/app#1", "o/app#2", "o/lib#2"}, None)


@pytest.mark.parametrize(
    ("stored", "incoming", "keys"),
    [
        pytest.param([("W-2", "Moves", TEN)], [("X-7", "Moves", f"{TEN}:30")], {"X-7"}, id="moved"),
        pytest.param([("W-2", "Moves", TEN)], [("X-7", "Other", TEN)], {"W-2", "X-7"}, id="another title"),
        pytest.param([("W-2", "Moves", TEN)], [("X-7", "Moves", "2022-03-14 10:08")], {"W-2", "X-7"}, id="later"),
        pytest.param([("W-2", "", TEN)], [("X-7", "", TEN)], {"W-2", "X-7"}, id="no title"),
        pytest.param([("W-2", "Moves", MIDNIGHT)], [("X-7", "Moves", MIDNIGHT)], {"W-2", "X-7"}, id="no time"),
        pytest.param(
            [("W-2", "Twin", TEN)], [("W-3", "Twin", TEN), ("X-7", "", TEN)], {"W-2", "W-3", "X-7"}, id="twin"
        ),
        pytest.param([("W-2", "T", TEN)], [("X-7", "T", TEN), ("X-8", "T", TEN)], {"W-2", "X-7", "X-8"}, id="two new"),
        pytest.param([("W-2", "T", TEN), ("W-3", "T", TEN)], [("X-7", "T", TEN)], {"W-2", "W-3", "X-7"}, id="two old"),
        pytest.param([("W-2", "T", TEN), ("X-7", "T", TEN)], [("X-7", "T", TEN)], {"W-2", "X-7"}, id="both stored"),
        pytest.param([("W-2", "T", TEN)], [("W-2", "T", TEN), ("X-7", "T", TEN)], {"W-2", "X-7"}, id="both come"),
    ],
)
def test_an_issue_has_moved_only_if_no_other_has_its_title_and_minute(store, stored, incoming, keys):
    stays = ("W-1", "Stays", "2022-01-01 09:00")
    bystander = [*{one[0]: one for one in (*stored, *incoming)}.values(), ("W-9", "Moves", TEN)]
    assert keys_after(store, [stays, *stored], [stays, *incoming], bystander) == {"W-1", *keys}
    assert len(open_named("a", store).issues) == 1 + len(keys)


def test_one_repositorys_address_is_not_given_to_a_component_of_several(store):
    put(store, "a", ("o/app#1", "One", TEN), ("o/lib#1", "Won", TEN))
    assert put(store, "a", ("1", "One", TEN), address="https://example.org/o/app").size == 2
    assert open_named("a", store).address is None
