"""The warning that an export was cut off."""

import pytest

from srgm_core.store.dataset_import import import_dataset, write_dataset
from srgm_core.store.store_file import Store
from srgm_core.workspace.sources import open_named
from tests.support.data import issue
from tests.support.stores import dataset


@pytest.fixture(scope="module")
def db(tmp_path_factory):
    """A store without a file is in memory. Each case is a bystander to the next."""
    with Store(tmp_path_factory.mktemp("none") / "store.duckdb").reading() as memory:
        yield memory


def days(numbers, name="a", **fields):
    return dataset([issue(f"A-{day}", day) for day in numbers], name, **fields)


NEWEST_FIRST, OLDEST_FIRST, SHUFFLED = range(129, 99, -1), range(100, 130), [*range(100, 115), *range(129, 114, -1)]


@pytest.mark.parametrize(
    ("first", "claimed", "second", "still_cut"),
    [
        (NEWEST_FIRST, None, [130], True),
        (NEWEST_FIRST, None, range(130, 150), True),
        (NEWEST_FIRST, None, range(91, 101), True),
        (NEWEST_FIRST, None, range(90, 100), False),
        (NEWEST_FIRST, None, range(50, 70), False),
        (NEWEST_FIRST, None, range(50, 69), True),
        (OLDEST_FIRST, None, [130], True),
        (OLDEST_FIRST, None, range(130, 140), False),
        (OLDEST_FIRST, None, range(80, 100), True),
        (SHUFFLED, None, range(80, 100), True),
        (SHUFFLED, None, range(100, 130), True),
        (SHUFFLED, None, range(100, 131), False),
        (OLDEST_FIRST, 50, range(130, 149), True),
        (OLDEST_FIRST, 50, range(130, 150), False),
    ],
)
def test_a_row_limit_warning_stays_until_the_rest_has_come(db, request, first, claimed, second, still_cut):
    def warnings():
        return dict(db.execute("SELECT name, cut_short FROM components").fetchall())

    name = request.node.callspec.id
    write_dataset(db, days(first, name, cut_short="Cut.", claimed=claimed))
    before = warnings()
    notes = write_dataset(db, days(second, name)).notes
    assert warnings() == before | {name: "Cut." if still_cut else ""}
    assert ["An earlier export may still lack issues. Cut." in note for note in notes] == ([True] if still_cut else [])


def test_full_pages_that_reach_the_trackers_count_leave_no_warning(db):
    assert write_dataset(db, days(range(5), cut_short="Five.", claimed=10)).notes == ("Five.",)
    assert write_dataset(db, days(range(5, 9), cut_short="Four.", claimed=10)).notes == ("Four.",)
    assert write_dataset(db, days([9], cut_short="One.", claimed=10)).notes == ()
    assert write_dataset(db, days(range(5), cut_short="Five.", claimed=20)).notes == ()


def test_one_new_row_does_not_clear_the_warning_of_a_real_export(store):
    cut = days(range(1000))
    import_dataset(store, cut)
    import_dataset(store, days([1000]))
    assert open_named("a", store).cut_short == cut.cut_short != ""


@pytest.mark.parametrize(("in_order", "still_cut"), [(9, True), (10, False)])
def test_an_export_is_sorted_if_over_nine_steps_in_ten_go_one_way(db, in_order, still_cut):
    name = f"{in_order} steps forward and one back"
    write_dataset(db, days([*range(130 - in_order - 1, 130), 100], name, cut_short="Cut."))
    assert bool(write_dataset(db, days(range(130, 140), name)).notes) == still_cut


def test_the_rest_may_begin_at_the_very_moment_at_which_the_export_stopped(db):
    write_dataset(db, days(OLDEST_FIRST, "same moment", cut_short="Cut."))
    rest = dataset([issue(f"A-{day + 1}", day) for day in range(129, 139)], "same moment")
    assert write_dataset(db, rest).notes == ()
