"""The issues that merged pull requests close, in a file of GitHub's replies."""

import json

import pytest

from srgm_core.store.components import delete_component, rename_component
from srgm_core.store.dataset_import import import_dataset
from srgm_core.workspace.sources import open_named
from tests.support.data import read
from tests.support.stores import dataset, rows_of


def item(number, repository="own/prj", **fields):
    times = {"created_at": f"2020-01-{number % 28 + 1:02}T10:00:00Z", "state": "open", "labels": []}
    about = {"number": number, "title": f"{repository} {number}", "body": "Fixes #99"}
    return about | times | {"html_url": f"https://github.com/{repository}/issues/{number}"} | fields


def pull(number, body, merged_at="2020-02-01T10:00:00Z", repository="own/prj"):
    link = f"https://github.com/{repository}/pull/{number}"
    return item(number, body=body, html_url=link, pull_request={"html_url": link, "merged_at": merged_at})


def links(*items):
    return read(json.dumps([item(12), *items])).pull_links


@pytest.mark.parametrize(
    ("body", "closed"),
    [
        ("Fixes #12", "12"),
        ("CLOSES: #12, resolves #13.\r\nAlso fixed #12", "12 13"),
        ("Resolves Own/Prj#12 and closes https://github.com/own/prj/issues/13#issuecomment-1", "12 13"),
        ("Fixes [#12](https://github.com/own/prj/issues/12)", "12"),
        ("<!-- Write: Fixes #1234 -->\r\nFixes #12\r\n<!-- Thanks! -->", "12"),
        ("```sh\r\ngit commit -m 'fixes #1'\r\n```\r\nFixes #12\r\n~~~\r\ncloses #2\r\n~~~", "12"),
        ("Calls ```run()``` once, so `fixes #1` is not said.\nCloses #12", "12"),
        ("<details><blockquote>Fix issue 5</blockquote></details>\n\nFixes #12", "12"),
        ("Fixes other/prj#12, closes https://github.com/own/other/issues/12", ""),
        ("Fixes [#12](https://github.com/other/repo/issues/12)", ""),
        ("See #12. It does not fix #13, and prefixes #14. Fixes AMQ-12", ""),
        ("Fixes `run()` #12", ""),
        ("<!-- never closed: fixes #12", ""),
        ("```\nfixes #12", ""),
        (None, ""),
    ],
)
def test_what_a_description_closes(body, closed):
    assert links(pull(20, body)) == ({"20": tuple(closed.split())} if closed else {})


def test_only_a_merged_pull_request_closes_anything():
    assert links(pull(20, "Fixes #12", merged_at=None), item(21)) == {}


def test_the_numbers_of_two_repositories_are_not_mixed():
    assert links(pull(20, "Fixes #12"), item(12, "own/other")) == {}
    assert links(pull(20, "Fixes #12", repository="own/other")) == {}


def test_imports_add_up_and_follow_their_component(store):
    def put(*items):
        import_dataset(store, dataset(json.dumps(items), "prj"))

    put(item(12), pull(20, "Secret. Fixes #12"), pull(21, "Fixes #12"))
    put(item(12), item(13), pull(21, "Fixes #13"), pull(22, "Fixes #13"))
    put(item(12, "own/other", created_at="2021-01-01T10:00:00Z"), pull(20, "Fixes #1", repository="own/other"))
    rename_component(store, "prj", "new")
    assert open_named("new", store).pull_links == {"20": ("12",), "21": ("13",), "22": ("13",)}
    assert "Secret" not in str(rows_of(store))
    delete_component(store, "new")
    import_dataset(store, dataset(json.dumps([item(12)]), "new"))
    assert open_named("new", store).pull_links == {}
