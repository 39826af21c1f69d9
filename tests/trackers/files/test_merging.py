"""What files hold, what they lack, and which rows are one issue."""

import pytest

from srgm_core.trackers.files.reading import File, read_files
from tests.support.data import EXPORTS, as_csv, issue, read


def merged(*contents):
    return read_files([File(f"part {number}", text.encode()) for number, text in enumerate(contents, 1)])


def test_a_missing_column_is_absent_and_an_empty_one_is_not():
    dataset = read("key,type,status,created,versions\nA,Bug,Closed,2020-01-01,\n")
    assert {"resolution", "labels", "resolved"} <= dataset.absent
    assert dataset.absent.isdisjoint({"key", "type", "status", "created", "versions"})
    absent = read('[{"number": 1, "state": "OPEN", "createdAt": "2020-01-01T00:00:00Z", "closedAt": null}]').absent
    assert ("labels" in absent, "resolved" in absent) == (True, False)


def test_a_later_file_that_lacks_a_column_does_not_erase_it():
    full = as_csv([issue("A", 0, status="Open", versions="1.0"), issue("B", 1, versions="2.0")])
    dataset = merged(full, "key,type,status,created\nC,Bug,Open,2020-01-09\nA,Bug,Closed,2020-01-06\n")
    found = {row["key"]: (row["status"], row["versions"]) for row in dataset.issues.to_pylist()}
    assert found == {"A": ("Closed", "1.0"), "B": ("Closed", "2.0"), "C": ("Open", "")}
    assert "labels" in dataset.absent


@pytest.mark.parametrize(
    ("link", "address"),
    [
        ("https://github.com/o/n/issues/7", "https://github.com/o/n"),
        ("https://api.github.com/repos/o/n/issues/7", "https://github.com/o/n"),
        ("https://git.example/a/b/c/-/issues/7", "https://git.example/a/b/c"),
        ("https://host.example/jira/browse/KEY-7", "https://host.example/jira/projects/KEY"),
        ("https://host.example/rest/api/2/issue/10007", "https://host.example/projects/KEY"),
        ("https://me:secret@host.example/o/n/issues/7", None),
        ("javascript:alert(1)//issues/7", None),
    ],
)
def test_the_address_comes_from_the_links(link, address):
    assert read([issue("KEY-7", 0, url=link)]).address == address


def test_sourceforge_shows_its_address():
    assert read((EXPORTS / "sourceforge-bugs.json").read_bytes()).address == "https://sourceforge.net/p/example/bugs"


def test_the_plain_layout_filled_from_github_is_read_by_its_labels(srgm, tmp_path):
    rows = [
        ",closed,,bug",
        ",closed,completed,bug",
        "Bug,closed,,",
        ",closed,not_planned,bug",
        ",closed,,bug|duplicate",
    ]
    rows += [",closed,,", ",open,reopened,bug"]
    lines = [f"{number},2020-01-0{number},{row}" for number, row in enumerate(rows, 1)]
    (path := tmp_path / "a.csv").write_text("\n".join(["key,created,type,status,resolution,labels", *lines]))
    result = srgm("assess", path, "--json").json
    assert (result["defects"], result["unknown_words"]) == (3, [])


@pytest.mark.parametrize("header", ["repository", "repo_name", "project", "url"])
def test_repositories_share_numbers(header):
    homes = [f"https://github.com/o/{name}/issues/1" if header == "url" else f"o/{name}" for name in "ab"]
    dataset = read([issue("1", day, **{header: home}) for day, home in enumerate(homes)])
    assert (dataset.issues["key"].to_pylist(), dataset.address) == (["o/a#1", "o/b#1"], None)
    assert "2 projects" in dataset.notes[0]


def test_one_key_on_two_different_issues_keeps_both():
    dataset = read([issue("1", 0), issue("1", 400), issue("1", 400, status="Open")])
    assert dataset.issues["status"].to_pylist() == ["Closed", "Open"]
    assert "another creation date" in dataset.notes[1]


def test_a_table_that_numbers_all_its_products_keeps_its_keys():
    assert read([issue("1", 0, product="a"), issue("2", 1, product="b")]).issues["key"].to_pylist() == ["1", "2"]


def test_a_bug_that_changed_its_product_is_one():
    rows = [["Bug ID", "Product", "Status", "Opened"], *([7, name, "NEW", "2020-01-01"] for name in "ab")]
    assert read(rows).issues["key"].to_pylist() == ["7"]


@pytest.mark.parametrize(
    "export",
    [
        "Issue key,Issue id,Status,Created,Updated\n{key},{id},Closed,2020-01-01,{day}",
        "key,id,title,status,created,updated\n{key},{id},Same,Closed,2020-01-01,{day}",
        '[{{"id": "{id}", "key": "{key}",'
        '"fields": {{"status": "Open", "created": "2020-01-01", "updated": "{day}"}}}}]',
        '<rss><item><key id="{id}">{key}</key><status>Open</status>'
        "<created>2020-01-01</created><updated>{day}</updated></item></rss>",
    ],
)
def test_a_moved_issue_counts_once_under_its_latest_key(export):
    rows = [("NEW-1", 7, "2020-03-01"), ("OLD-1", 7, "2020-02-01"), ("OLD-2", 8, "2020-02-01")]
    dataset = merged(*(export.format(key=key, id=number, day=day) for key, number, day in rows))
    assert dataset.issues["key"].to_pylist() == ["NEW-1", "OLD-2"]
    assert "two keys with one id" in dataset.notes[1]


def test_a_row_number_is_no_id():
    export = "key,id,title,status,created\n{key},1,{key},Closed,2020-01-01"
    assert len(merged(export.format(key="A"), export.format(key="B")).issues) == 2


def test_a_word_or_a_key_is_the_same_in_any_unicode_form():
    dataset = read([issue("1", 0), issue("\uff11", 0, status="Ferm\u00e9"), issue("2", 1, status="Ferme\u0301")])
    assert dataset.issues.select(["key", "status"]).to_pydict() == {"key": ["1", "2"], "status": ["Fermé"] * 2}
