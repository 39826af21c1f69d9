"""Fix Versions are read from every form of Jira's exports, and kept apart from the affected versions."""

import io
import json
from datetime import date

import openpyxl
import pytest

from srgm_core.trackers.dataset import SEPARATOR
from tests.support.data import FIXTURES, read

HEADER, ROW = ["Issue key", "Issue Type", "Status", "Created"], ["A-1", "Bug", "Closed", "2020-01-06"]


def versions(dataset):
    """The first issue's affected versions and Fix Versions."""
    cells = (dataset.issues[field][0].as_py() for field in ("versions", "fix_versions"))
    return tuple(cell and cell.replace(SEPARATOR, "|") for cell in cells)


@pytest.mark.parametrize(
    ("affects", "fix"),
    [
        ("Affects Version/s", "Fix Version/s"),
        ("Affects versions", "Fix versions"),
        ("versions", "fix_versions"),
        ("fields.versions", "fields.fixVersions"),
        ("Version (affected)", "Version (fixed)"),
        ("Affecte la/les version(s)", "Version(s) corrigée(s)"),
        ("Versions affectées", "Versions corrigées"),
        ("Betrifft Version(en)", "Lösungsversion(en)"),
        ("Versión(es) afectada(s)", "Versión(es) correctora(s)"),
        ("Затронуты версии", "Исправить в версиях"),
        ("影响版本", "修复的版本"),
    ],
)
def test_each_header_is_read_as_its_own_field(affects, fix):
    assert versions(read([[*HEADER, fix, fix, affects], [*ROW, "1.10", "2.0", "1.0"]])) == ("1.0", "1.10|2.0")
    assert versions(read([[*HEADER, fix], [*ROW, "1.10, 2.0"]])) == ("", "1.10|2.0")
    assert versions(read([[*HEADER, affects], [*ROW, "1.0"]])) == ("1.0", None)


def test_numbered_repeats_and_a_row_for_each_version_are_joined():
    assert versions(read([[*HEADER, "Fix Version/s", "Fix Version/s.1"], [*ROW, "1.1", "2.0"]]))[1] == "1.1|2.0"
    assert versions(read([[*HEADER, "Fix Version/s"], [*ROW, "1.1"], [*ROW, "2.0"]]))[1] == "1.1|2.0"


@pytest.mark.parametrize("header", ["Target Version/s", "Planned fix version", "Custom field (Fix Version)"])
def test_a_plan_is_read_only_if_the_user_says_so(header):
    rows = [[*HEADER, header], [*ROW, "2.0"]]
    assert (versions(read(rows)), versions(read(rows, columns={"fix_versions": header}))) == (("", None), ("", "2.0"))


def test_the_user_may_leave_them_out_or_take_them_as_the_affected_ones():
    rows = [[*HEADER, "Fix Version/s"], [*ROW, "2.0"]]
    assert versions(read(rows, columns={"fix_versions": ""})) == ("", None)
    assert versions(read(rows, columns={"versions": "Fix Version/s"})) == ("2.0", None)


def test_a_spreadsheet_that_made_them_numbers_is_warned_of():
    book, content = openpyxl.Workbook(), io.BytesIO()
    for row in ([*HEADER, "Fix Version/s"], [*ROW, 1.10]):
        book.active.append(row)
    book.save(content)
    dataset = read(content.getvalue())
    assert versions(dataset) == ("", "1.1") and "has made 1.10 into 1.1" in " ".join(dataset.notes)


def test_json_also_gives_their_dates():
    fixed = [{"name": "1.1", "released": True, "releaseDate": "2020-02-03"}, {"name": "2.0", "released": False}]
    fields = {"status": {"name": "Closed"}, "created": "2020-01-06", "versions": [{"name": "1.0"}]}
    dataset = read(json.dumps({"issues": [{"key": "A-1", "fields": fields | {"fixVersions": fixed}}]}))
    assert versions(dataset) == ("1.0", "1.1|2.0")
    assert (dataset.release_dates, dataset.unreleased) == ({"1.1": date(2020, 2, 3)}, {"2.0"})


def test_xml():
    item = "<key>A-1</key><status>Closed</status><created>2020-01-06</created><version>1.0</version>"
    fixed = "<fixVersion>1.1</fixVersion><fixVersion>2.0</fixVersion>"
    assert versions(read(f"<rss><channel><item>{item}{fixed}</item></channel></rss>")) == ("1.0", "1.1|2.0")


@pytest.mark.parametrize(
    "name", ["jira-server-all-fields.csv", "jira-cloud-bom.csv", "jira-html.xls", "jira-server.xml"]
)
def test_whole_exports_have_the_column(name):
    assert read((FIXTURES / "exports" / name).read_bytes()).issues["fix_versions"].null_count == 0
