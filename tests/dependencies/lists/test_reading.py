"""Telling lists from other files, and refusing bad ones clearly."""

import gzip

import pytest

from srgm_core.basics import limits
from srgm_core.basics.errors import InputError
from srgm_core.dependencies.lists import inventory
from srgm_core.dependencies.lists.reading import is_dependency_list
from srgm_core.trackers.files.reading import File
from tests.support.lists import FIXTURES, LISTS, file_of, read, rows

EXPORTS = sorted([*(FIXTURES / "exports").iterdir(), *(FIXTURES / "ordinary").iterdir()])
each_list = pytest.mark.parametrize("path", LISTS, ids=lambda path: path.name)


def test_no_export_is_taken_for_a_list():
    assert [path.name for path in EXPORTS if is_dependency_list(File.open(path))] == []


@pytest.mark.parametrize(
    ("export", "name"),
    [
        ("github-rest-with-prs.json", "bom.json"),
        ("jira-server.xml", "maven-bom.xml"),
        ("trac-query.csv", "requirements.txt"),
    ],
)
def test_an_export_with_a_lists_name_is_still_an_export(export, name):
    assert not is_dependency_list(File(name, (FIXTURES / "exports" / export).read_bytes()))


@each_list
def test_an_issue_that_quotes_a_list_is_no_list(path):
    text = path.read_text(encoding="utf-8")
    cell = text.replace('"', '""')
    assert not is_dependency_list(file_of({"issues": [{"body": text}]}))
    assert not is_dependency_list(file_of(f'key,created,body\nA-1,2024-01-01,"{cell}"\n'))


@each_list
def test_a_list_is_known_by_its_content_even_if_cut_off(path):
    data = path.read_bytes()
    assert is_dependency_list(file_of(data[: len(data) * 2 // 3]))


@each_list
def test_however_it_was_saved_a_list_reads_the_same(path):
    text = path.read_text(encoding="utf-8")
    saved = [text.encode(encoding) for encoding in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252")]
    saved += [text.replace("\n", "\r\n"), text.replace("\n", "\r"), f"{text}\n\n", f"```\n{text}```\n"]
    assert [read(content) for content in saved] == [read(text)] * len(saved)


def test_the_content_outranks_the_name():
    assert read((FIXTURES / "lists" / "go.mod").read_bytes(), "package.json").format == "go.mod"


def test_what_a_tool_printed_above_the_json_is_passed_over():
    assert rows(read('HTTP/2 200\ncontent-type: application/json\n\n{"dependencies": {"a": "1.0.0"}}')) == [
        "a 1.0.0 direct"
    ]


def test_bare_names_are_a_list_only_by_the_files_name_or_on_request():
    assert is_dependency_list(file_of("a\nb\n", "requirements-dev.txt"))
    assert not is_dependency_list(file_of("a\nb\n", "names.txt"))
    assert rows(read("a\nb\n", "names.txt")) == ["a", "b"]


def test_a_product_without_dependencies_is_no_error():
    assert read({"name": "shop"}, "package.json").dependencies == ()


def nested(key, levels):
    return f'{{"{key}": [' * levels + "]}" * levels


BROKEN = {
    "empty": ("package.json", " \n", "is empty"),
    "cut JSON": ("x", '{"bomFormat": "CycloneDX",\n"components": [', "JSON is cut off at line 2"),
    "broken JSON": ("x", '{"lockfileVersion": 3,, }', "JSON is broken at line 1, column 23"),
    "endless number": ("x", '{"lockfileVersion": ' + "9" * 5000 + "}", "number of endless length"),
    "wrong shape": ("x", {"bomFormat": "CycloneDX", "components": "none"}, "“components” is not a list"),
    "error reply": ("sbom.json", {"message": "Not Found"}, "has no “components”"),
    "web page": ("pom.xml", "<html><body>Sign in</body></html>", "has no <project>"),
    "cut XML": ("x", "<bom><components>", "XML is broken or cut off"),
    "entities": ("x", '<!DOCTYPE bom [<!ENTITY a "b">]><bom>&a;</bom>', "declares entities"),
    "broken TOML": ("x", '[project]\nname = "shop', "TOML is broken"),
    "other TOML": ("Cargo.lock", 'title = "notes"', "has no \\[\\[package\\]\\]"),
    "open block": ("x", "module a\nrequire (\n\tb.example/c v1.0.0\n", "bracket at line 2 is never closed"),
    "open text": ("x", "SPDXVersion: SPDX-2.3\nComment: <text>a\nPackageName: b", "<text> at line 2 is never closed"),
    "no package": ("x", "SPDXVersion: SPDX-2.3", "it has no “PackageName”"),
    "conflict": ("x", "a==1\nb==1\n<<<<<<< HEAD\nc==1\n=======\nc==2\n>>>>>>> theirs\n", "merge conflict at line 3"),
    "deep JSON": ("bom.json", nested("components", 50_000), "nested more than 100"),
    "deep components": ("bom.json", nested("components", 150), "nested more than 100"),
    "deep lock": (
        "x",
        '{"lockfileVersion": 1, "dependencies": {"a": ' * 150 + "{}" + "}}" * 150,
        "nested more than 100",
    ),
    "deep XML": (
        "x",
        "<bom>" + "<components><component>" * 5000 + "</component></components>" * 5000 + "</bom>",
        "nested more",
    ),
    "deep TOML": ("uv.lock", "a = " + "[" * 5000 + "]" * 5000, "nested more than 100"),
    "deep key": ("uv.lock", "a." * 5000 + "a = 1", "nested more than 100"),
    "only an include": ("x", "-r base.txt\n", "can be read. Line 1, “-r base.txt”.* folder. A lock file"),
    "no purls": ("x", {"spdxVersion": "2", "packages": [{"name": "a"}, {"name": "b"}]}, "no package URL.*1 more"),
    "packed": ("bom.json.gz", gzip.compress(b"{}"), "Unpack"),
    "binary": ("go.mod", bytes(range(256)) + b"\0" * 20, "not text"),
    "pointer": ("uv.lock", "version https://git-lfs.github.com/spec/v1\n", "git lfs pull"),
}


@pytest.mark.parametrize("case", BROKEN)
def test_a_broken_list_is_known_as_a_list_and_refused_with_the_cause(case):
    name, content, message = BROKEN[case]
    assert is_dependency_list(file_of(content, name))
    with pytest.raises(InputError, match=f"^{name} .*{message}"):
        read(content, name)


def test_another_kind_of_file_is_told_the_formats():
    with pytest.raises(InputError, match=r"not a dependency list\. Use Cargo\.lock, .*CycloneDX, .* or yarn\.lock"):
        read("key,created\nA-1,2024-01-01\n")


@pytest.mark.parametrize(
    ("module", "limit", "value", "message"),
    [
        (limits, "DOCUMENT_BYTES", 10, "limit of 0 megabytes"),
        (limits, "ROWS", 3, "limit of 3 lines"),
        (inventory, "MOST_ENTRIES", 3, "more entries than the limit of 3"),
    ],
)
def test_an_oversized_list_is_refused(monkeypatch, module, limit, value, message):
    monkeypatch.setattr(module, limit, value)
    with pytest.raises(InputError, match=f"{message}.*one list for each part"):
        read("a==1\nb==1\nc==1\nd==1\n")


def test_a_list_on_one_long_line_is_read():
    components = "".join(f"<component><purl>pkg:gem/a{number}</purl></component>" for number in range(3000))
    assert len(read(f"<bom><components>{components}</components></bom>").dependencies) == 3000


@pytest.mark.parametrize(
    ("written", "product"), [("Cafe\u0301", "Café"), ("the\tshop\n", "the shop"), ("\x1b[32mshop\x1b[0m", "shop")]
)
def test_the_products_name_is_one_plain_line(written, product):
    assert read({"name": written, "dependencies": {}}).product == product


def test_a_products_name_is_not_taken_from_a_guessed_code_page():
    found = read('{"name": "Лавка", "dependencies": {"a": "1.0.0"}}'.encode("cp1251"))
    assert (found.product, rows(found)) == (None, ["a 1.0.0 direct"])


@pytest.mark.parametrize(
    ("content", "unreadable"),
    [
        ({"dependencies": {"a": "1"}, "workspaces": ["apps/*"]}, "workspace, “apps/*/package.json”: other files"),
        ('[project]\ndynamic = ["dependencies"]\n[dependency-groups]\ndev = ["a"]', "they are dynamic"),
        (
            "<project><modules><module>web</module></modules><dependencies><dependency><groupId>g</groupId>"
            "<artifactId>a</artifactId></dependency></dependencies></project>",
            "Module, “web/pom.xml”: other files are not followed",
        ),
    ],
)
def test_dependencies_that_stand_in_other_files_are_not_passed_over_in_silence(content, unreadable):
    (entry,) = read(content).unreadable
    assert unreadable in entry
