"""The notes that a collection leaves on its component."""

import pytest

from srgm_core.trackers.remote.project import Remarks, notes_on

TAGS = "Versions that were tagged but not published as releases take their dates from their tags."


@pytest.mark.parametrize(
    ("remarks", "said"),
    [
        (Remarks(other_tracker="issues"), "The project has no tracker “bugs”, so its “issues” was read."),
        (Remarks(shortfall=(1200, 900)), "The tracker counted 1,200 issues but gave 900; the rest may be private."),
        (Remarks(old_open_unfinished=True), "have been fetched. A refresh goes on with them."),
        (Remarks(history_refused=True), "so they have no fix dates."),
        (Remarks(release_list_failed=True, no_release_dates=True), "A refresh tries it again."),
        (Remarks(no_release_dates=True), "or with srgm releases."),
        (Remarks(dated_by_tags=True), TAGS),
        (
            Remarks(dated_by_tags=True, undated_tags=3, release_list_unfinished=True),
            f"{TAGS} No date was fetched for 3 more tags.",
        ),
        (Remarks(release_list_unfinished=True), "The rest follow with the older history."),
    ],
)
def test_each_remark_on_a_collection_gives_one_note(remarks, said):
    (note,) = notes_on(remarks, [])
    assert note.endswith(said)


def test_filters_in_an_address_that_were_not_applied():
    (note,) = notes_on(Remarks(), ["is:open", "x" * 31])
    assert note.startswith(f"The address also filters by “is:open” and “{'x' * 30}…”. That was not applied")
    assert note.endswith("on Filter instead.")
