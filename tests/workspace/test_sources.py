"""From a name to its dataset."""

from datetime import date, datetime

import pytest

from srgm_core import AdvisorError
from srgm_core.store.catalog import Collection
from srgm_core.store.staging import stage_pages
from srgm_core.trackers.fields.read_options import ReadOptions
from srgm_core.workspace import examples
from srgm_core.workspace.sources import open_named, open_source
from tests.support.data import issue, write


def test_a_file_and_its_release_dates_are_read_with_the_same_options(store, tmp_path):
    export = write(tmp_path / "prj.csv", [issue("A", 0, None, created="02/03/2020")])
    dates = write(
        tmp_path / "dates.csv", [["project", "version", "date"], ["prj", "1.0", "01/02/2020"], ["x", "2", "1/1/2020"]]
    )
    dataset = open_source(str(export), store, ReadOptions("dmy"), dates)
    assert (dataset.issues["created"][0].as_py().month, dataset.release_dates) == (3, {"1.0": date(2020, 2, 1)})
    assert open_source("example:tohma", store, None, dates).release_dates == {}
    assert (
        len(
            open_source(
                "example:invented-jira", store, None, write(dates, [["version", "date"], ["2", "2025-01-01"]])
            ).release_dates
        )
        == 4
    )


@pytest.mark.parametrize("source", [".", "x" * 5000], ids=["a folder", "too long for a file"])
def test_what_is_no_file_is_looked_for_in_the_store(store, source):
    with pytest.raises(AdvisorError, match=r"no file or component called .*Check the name, or import it first\.$"):
        open_source(source, store)


def test_a_wrong_name_gets_the_nearest_and_an_unfinished_collection_says_so(store):
    with pytest.raises(AdvisorError, match=r"no component called “example:gnome”\. Did you mean .* or “example:"):
        open_named("example:gnome", store)
    stage_pages(
        store, Collection("prj", "jira", "https://tracker.invalid", None, datetime(2020, 1, 1), "7", 0), [], True
    )
    with pytest.raises(AdvisorError, match="“prj” is partial"):
        open_named("prj", store)


def test_the_examples_have_their_names_and_options():
    names, featured = examples.example_names(), examples.featured_examples()
    assert (names["example:invented-jira"], names["example:astropy"]) == ("Heron (invented)", "Astropy")
    assert all(example.source in names and example.about and example.options is not None for example in featured)
    (papers,) = (example for example in featured if example.source == examples.PAPERS_EXAMPLE)
    assert papers.options == examples.example_options(papers.source) | examples.example_needs(papers.source)
    assert examples.example_options(papers.source)["until"] == 16
    assert examples.example_options("example:tohma") == {}
    assert (examples.example_dataset("example:tohma").name, examples.example_dataset("example:astropy").name) == (
        names["example:tohma"],
        "Astropy",
    )


def test_the_invented_example_says_so_and_does_not_age():
    examples.example_dataset.cache_clear()
    heron = examples.example_dataset("example:invented-jira")
    assert (heron.name, heron.origin, heron.read_on) == ("Heron (invented)", "An invented Jira export", None)
    assert heron.release_dates == {"1.1": date(2023, 3, 6), "1.9": date(2024, 1, 8), "1.10": date(2024, 6, 3)}
