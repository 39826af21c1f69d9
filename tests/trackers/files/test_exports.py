"""Every export gives its expected values, however it was saved."""

import csv
import io
import json
import zipfile
from functools import cache

import openpyxl
import pytest

from srgm_core.trackers.files.formats import delimited
from srgm_core.trackers.files.reading import File, read_files
from tests.support.data import EXPORTS, as_csv, issue, read

EXPECTED = list(csv.DictReader((EXPORTS / "expected.csv").read_text().splitlines()))
TABLES = [row["file"] for row in EXPECTED if row["file"].endswith(".csv") and not row["refusal"]]
DOCUMENTS = [row["file"] for row in EXPECTED if not row["file"].endswith(".csv") and not row["refusal"]]


@pytest.mark.parametrize("row", EXPECTED, ids=lambda row: row["file"])
def test_expected_values(srgm, row, tmp_path):
    path = tmp_path / "no-ending"
    path.write_bytes((EXPORTS / row["file"]).read_bytes())
    ran = srgm("assess", path, "--json")
    if row["refusal"]:
        assert "no creation date" in ran.refusal
        assert ("opendate" if "bugzilla" in row["file"] else "createdAt") in ran.refusal
        return
    found = [str(ran.json[key]) for key in ("issues", "defects", "first_defect", "last_defect")]
    assert found == [row[key] for key in ("issues", "defects", "first_defect_created", "last_defect_created")]
    assert ran.json["unknown_words"] == []
    if row["defects_in_1.10"]:
        assert srgm("assess", path, "--release", "1.10", "--json").json["defects"] == int(row["defects_in_1.10"])


def rows_of(name):
    text = (EXPORTS / name).read_bytes().decode("cp1252" if "redmine" in name else "utf-8-sig")
    return list(csv.reader(io.StringIO(text, newline=""), delimiter=";" if "semicolon" in name else ","))


@cache
def plainly_read(name):
    return read(rows_of(name)).issues


def workbook(rows, title_sheet=False):
    book = openpyxl.Workbook()
    if title_sheet:
        book.active.append(["Notes about this export"])
    sheet = book.create_sheet("Issues") if title_sheet else book.active
    for row in rows:
        sheet.append(row)
    book.save(content := io.BytesIO())
    return content.getvalue()


def zipped(**members):
    with zipfile.ZipFile(content := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    return content.getvalue()


SAVED_AS = {
    "utf-16": lambda rows: as_csv(rows, delimiter="\t").encode("utf-16"),
    "utf-16 without a mark": lambda rows: as_csv(rows).encode("utf-16-be"),
    "windows": lambda rows: as_csv(rows, delimiter=";").encode("cp1252", "replace"),
    "old mac": lambda rows: as_csv(rows).encode("mac-roman", "replace"),
    "sep line": lambda rows: "sep=;\n" + as_csv(rows, delimiter=";"),
    "upper-case header": lambda rows: as_csv([[cell.upper() for cell in rows[0]], *rows[1:]]),
    "title and gaps": lambda rows: as_csv(
        [["Bugs, March"], [], *rows[:5], [], [""] * len(rows[0]), *rows[5:], ["Made by hand"]]
    ),
    "batches": lambda rows: "\ufeff" + as_csv(rows[:9]) + "\ufeff" + as_csv([rows[0], *rows[9:]]),
    "batches with other columns": lambda rows: (
        as_csv(rows[:9]) + as_csv([["Extra", *row] for row in (rows[0], *rows[9:])])
    ),
    "workbook": lambda rows: workbook([["A title"], *rows], title_sheet=True),
}


@pytest.mark.parametrize("form", SAVED_AS)
@pytest.mark.parametrize("name", TABLES)
def test_a_table_reads_alike_however_it_is_saved(name, form):
    assert read(SAVED_AS[form](rows_of(name))).issues.to_pylist() == plainly_read(name).to_pylist()


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("name", DOCUMENTS)
def test_a_document_reads_alike_in_any_encoding(name, encoding):
    text = (EXPORTS / name).read_text(encoding="utf-8-sig")
    assert read(text.encode(encoding)).issues.equals(read(text).issues)


@pytest.mark.parametrize("name", TABLES)
def test_the_quick_reader_agrees_with_the_careful_one(name, monkeypatch):
    careful = plainly_read(name)
    monkeypatch.setattr(delimited, "QUICK_FROM_BYTES", 0)
    assert read(rows_of(name)).issues.equals(careful)
    assert read(SAVED_AS["batches"](rows_of(name))).issues.equals(careful)


def test_files_and_zips_merge_on_the_key_and_the_later_state_wins():
    older = as_csv([issue("A", 0, updated="2020-03-01", status="Open"), issue("B", 1, updated="2020-03-01")])
    newer = as_csv([issue("A", 0, updated="2020-04-01"), issue("C", 2, updated="2020-03-01")])
    for dataset in (
        read_files([File("new", newer.encode()), File("old", older.encode())]),
        read(zipped(a=newer, b=older)),
    ):
        assert {row["key"]: row["status"] for row in dataset.issues.to_pylist()} == dict.fromkeys("ABC", "Closed")
        assert "1 row repeated the key" in dataset.notes[-1]


def test_issues_without_keys_are_all_kept():
    assert len(read([issue("", 0), issue("", 0), issue("", 1)]).issues) == 3


@pytest.mark.parametrize("join", ["", "\n", "slurp"])
def test_paginated_github_output(join):
    items = json.loads((EXPORTS / "github-rest-with-prs.json").read_text())
    pages = [items[:10], items[10:]]
    assert len(read(json.dumps(pages) if join == "slurp" else join.join(map(json.dumps, pages))).issues) == 21


def test_a_version_stays_as_it_was_written():
    assert read([issue("A", 0, versions="1.10|1.1")]).issues["versions"][0].as_py() == "1.10\x1f1.1"
    bug = '{"bugs": [{"id": 1, "status": "NEW", "creation_time": "2020-01-01T00:00:00Z", "version": 1.10}]}'
    assert read(bug).issues["versions"][0].as_py() == "1.10"
    rows = [["key", "status", "created", "versions"], ["A", "Open", "2020-01-01", 1.1]]
    assert "1.10 into 1.1" in read(workbook(rows)).notes[0]


@pytest.mark.parametrize(
    "rows",
    [
        [
            "Vorgangsschlüssel,Vorgangstyp,Status,Lösung,Erstellt,Betrifft Version(en)",
            "A-1,Fehler,Geschlossen,Behoben,03/Mär/21 16:05,1.10",
            "A-2,Fehler,Fertig,Duplikat,04/Dez/21 16:05,1.10",
        ],
        [
            "Clave de incidencia,Tipo de Incidencia,Estado,Resolución,Creada,Versiones afectadas",
            "A-1,Error,Finalizada,Listo,03/mar/21 4:05 p. m.,1.10",
            "A-2,Tarea,Cerrada,Hecho,04/dic/21 4:05 PM,1.10",
        ],
        [
            "Chave do item,Tipo de item,Status,Resolução,Criado,Versões afetadas",
            "A-1,Bug,Concluído,Itens concluídos,03/mar/21 4:05 PM,1.10",
            "A-2,Bug,Em andamento,,04/out/21 4:05 PM,1.10",
        ],
        [
            "Clé de ticket,Type de ticket,État,Résolution,Création,Affecte la/les version(s)",
            "A-1,Bogue,Fermée,Corrigé,03/mars/21 16:05,1.10",
            "A-2,Bogue,Résolu,Doublon,04/févr./21 16:05,1.10",
        ],
    ],
)
def test_jira_in_other_languages(srgm, tmp_path, rows):
    (path := tmp_path / "jira.csv").write_bytes("\r\n".join(rows).encode("cp1252"))
    result = srgm("assess", path, "--release", "1.10", "--json").json
    assert (result["defects"], result["first_defect"], result["unknown_words"]) == (1, "2021-03-03", [])


def test_cyrillic_in_a_legacy_code_page():
    title = "Приложение падает при сохранении файла в новую папку"
    assert read(as_csv([issue("A", 0, summary=title)]).encode("cp1251")).issues["summary"][0].as_py() == title


def test_an_export_that_stops_at_a_limit_is_marked():
    rows = [issue(f"A-{number}", number) for number in range(1001)]
    assert "exactly 1,000" in read(rows[:1000]).cut_short
    assert not read(rows).cut_short
    assert not read(zipped(a=as_csv(rows[:1000]), b=as_csv(rows[1000:]))).cut_short
    claiming = (EXPORTS / "jira-rest-offset.json").read_text().replace('"total":23', '"total":70')
    assert "counted 70" in read(claiming).cut_short
