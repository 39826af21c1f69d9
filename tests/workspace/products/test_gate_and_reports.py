import io
import json
import zipfile
from datetime import timedelta

import openpyxl
import pytest
from pypdf import PdfReader

import srgm_core
from srgm_core.defects.counting.columns import today
from srgm_core.dependencies.product.gate import LEVELS
from srgm_core.present.elements.table import Table
from srgm_core.present.reports.rendering import REPORT_FORMATS, render
from tests.support.data import NASTY
from tests.support.products import BY_TIME, keep_component

pytestmark = pytest.mark.usefixtures("in_memory")

TIE = '[packages."pypi:lib"]\nsource = "lib"\n'


@pytest.fixture
def scan(srgm, store, tmp_path):
    keep_component(store, "lib")

    def run(policy, *flags, version="1.0.1"):
        (tmp_path / "requirements.txt").write_text(f"lib=={version}\n")
        (tmp_path / "srgm.toml").write_text(policy)
        return srgm("scan", tmp_path / "requirements.txt", "--offline", "--policy", tmp_path / "srgm.toml", *flags)

    return run


@pytest.mark.parametrize(
    ("version", "threshold", "statuses"),
    [("1.2.0", 500, [0, 0, 0]), ("1.0.1", 500, [0, 0, 1]), ("1.2.0", 0, [0, 1, 1])],
)
def test_the_exit_status_follows_the_advice(scan, version, threshold, statuses):
    gates = ([], ["--fail-on", "replace"], ["--fail-on", "upgrade"])
    assert [scan(f"{TIE}threshold = {threshold}", *gate, version=version).status for gate in gates] == statuses


@pytest.mark.parametrize(
    ("days_left", "status", "said"), [(0, 0, "Waived: lib."), (-1, 1, "lib: Its waiver expired on")]
)
def test_a_waiver_holds_through_its_last_day_whatever_the_as_of_date(scan, days_left, status, said):
    waiver = (
        f'[[waivers]]\npackage = "pypi:lib@1.0.1"\nreason = "Next sprint"\nuntil = {today() + timedelta(days_left)}'
    )
    ran = scan(TIE + waiver, "--fail-on", "upgrade", "--as-of", "2020-12-01")
    assert ran.status == status and said in " ".join(ran.out.split())


def test_a_packages_own_threshold_outranks_a_pattern_and_a_newer_policy_replaces_the_older(scan):
    def threshold(policy):
        return scan(policy, "--json").json["dependencies"][0]["threshold"]

    assert threshold(f'{TIE}threshold = 7\n[packages."*"]\nthreshold = "5%"') == 7
    assert threshold(f'{TIE}[packages."*"]\nthreshold = 10') == 10
    assert threshold("") is None


@pytest.mark.parametrize(
    ("policy", "said"),
    [
        ("privat = []", "There is no key “privat” in the top of the file. Did you mean private?"),
        ('private = "acme-*"', "private must be a list"),
        (f'{TIE}private = ["a"]', "Move it above the first table"),
        (f"{TIE}treshold = 3", "Did you mean threshold?"),
        (f"{TIE}threshold = -3", "The threshold is -3"),
        (f"{TIE}threshold = true", "must be a number"),
        (f'{TIE}parts = ["io"]', "does not name a part"),
        ('[packages."lib*"]\nsource = "lib"', "does not name one package"),
        ('[packages."pypi:lib"]\nsource = "no such"', "must be tied to a stored component or an address"),
        ('[[waivers]]\npackage = "lib"\nreason = " "', "Waiver 1 has no reason and until"),
        ('[[waivers]]\npackage = "lib"\nreason = "x"\nuntil = "soon"', "Write it like until = 2027-03-31"),
        ("[packages", "is not TOML"),
    ],
)
def test_a_faulty_policy_is_refused_before_anything_is_kept(scan, store, policy, said):
    before = store.state
    assert said in scan(policy).refusal
    assert store.state == before


@pytest.mark.parametrize(
    ("flags", "said"),
    [
        (["--map", "pypi:lib"], "needs an equals sign"),
        (["--as-of", "soon"], "--as-of cannot be"),
        (["--fail-on", "keep"], "invalid choice"),
        (["--out", "report.xlsx/x.xlsx"], "its folder does not exist"),
        (["--name", "example:x"], "belong to the bundled examples"),
    ],
)
def test_bad_flags_give_status_2_and_keep_nothing(scan, store, flags, said):
    before = store.state
    assert said in scan("", *flags).refusal
    assert store.state == before


def test_a_name_that_fits_no_dependency_is_pointed_out(scan):
    ran = scan('private = ["acme-*"]', "--map", "pypi:libb=lib")
    assert "No dependency fits “acme-*” in the policy" in ran.text and "The list does not have libb" in ran.err


def test_a_version_that_cannot_be_placed_leaves_only_the_gate_on_upgrades_incomplete(scan):
    outcomes = [scan(TIE, "--fail-on", level, "--json", version="0.1").json["gate"]["outcome"] for level in LEVELS]
    assert outcomes == ["pass", "incomplete"]


def test_an_old_export_does_not_pass_a_threshold_as_of_a_much_later_day(scan):
    def ran(day):
        return scan(f"{TIE}threshold = 500", "--fail-on", "replace", "--json", "--as-of", day, version="1.2.0").json

    assert [ran(day)["gate"]["outcome"] for day in ("2020-12-20", "2021-02-01")] == ["pass", "incomplete"]
    assert "Its data ends on 15 Dec 2020." in ran("2021-02-01")["dependencies"][0]["reason"]


@pytest.mark.parametrize(
    ("source", "said"),
    [("libb", "Did you mean “lib”?"), ("example:astropi", "Did you mean “example:astropy”"), ("zzz", "srgm list")],
)
def test_a_tie_to_a_misspelt_component_names_the_cure(scan, source, said):
    refusal = scan("", "--map", f"pypi:lib={source}").refusal
    assert said in refusal and "--tracker" not in refusal


def test_the_example_needs_no_store(srgm, store):
    ran = srgm("scan", "example:product", "--fail-on", "replace")
    assert ran.status == 1 and "are invented" in ran.out and store.state is None
    assert "The example product is example:product" in srgm("scan", "example:camel").refusal


def test_overview_says_what_an_upgrade_would_fix(srgm, store):
    keep_component(store, "lib")
    assert "Its tracker shows 3 bug reports closed since" in srgm("overview", "lib", "--using", "1.0.1").text
    assert (
        srgm("overview", "lib", "--using", "1.0.1", "--as-of", "2020-06-01", "--json").json["using"]["fixed_since"] == 1
    )
    assert srgm_core.overview("lib").using is None


def test_names_stay_text_in_every_format(store, tmp_path):
    keep_component(store, "lib", [row | {"summary": NASTY} for row in BY_TIME])
    components = [
        {"type": "library", "name": "lib", "purl": "pkg:pypi/lib@1.0.1"},
        {"name": "=2+2 <i>", "purl": "pkg:"},
    ]
    bom = {"bomFormat": "CycloneDX", "metadata": {"component": {"name": NASTY}}, "components": components}
    (tmp_path / "bom.json").write_text(json.dumps(bom))
    found = srgm_core.scan(tmp_path / "bom.json", offline=True, map={"pypi:lib": "lib"})
    made = {ending: render(found, ending) for ending in REPORT_FORMATS}

    assert b"&lt;b&gt;" in made["html"] and b"<b>" not in made["html"] and b"<i>" not in made["html"]
    assert "=1+1 <b>" in PdfReader(io.BytesIO(made["pdf"])).pages[0].extract_text()
    assert b"=1+1 &lt;b&gt;" in zipfile.ZipFile(io.BytesIO(made["pptx"])).read("ppt/slides/slide1.xml")
    book = openpyxl.load_workbook(io.BytesIO(made["xlsx"]))
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
    assert {cell.data_type for cell in cells} == {"s", "n"} and NASTY in [cell.value for cell in cells]
    assert book["All figures"]["G3"].value == 3


def test_a_product_with_nothing_known_still_has_a_report(tmp_path):
    (tmp_path / "package.json").write_text('{"name": "bare", "version": "1.0.0", "dependencies": {"a": "^1"}}')
    found = srgm_core.scan(tmp_path / "package.json", offline=True)
    assert found.headline == "Nothing fetched yet"
    assert all(render(found, ending) for ending in REPORT_FORMATS)


def test_long_names_leave_the_narrow_columns_their_room():
    table = Table("", ["Package", "Advice", "In use", "Notes"], [["x" * 90, "Upgrade", "9" * 60, "y " * 40]])
    assert table.width_shares[1] == pytest.approx(11 / 125)


def test_a_long_name_without_spaces_is_broken_to_fit_the_first_page(tmp_path):
    (tmp_path / "requirements.txt").write_text("lib==1.0")
    found = srgm_core.scan(tmp_path / "requirements.txt", name="W" * 100, offline=True)
    lines = PdfReader(io.BytesIO(render(found, "pdf"))).pages[0].extract_text().splitlines()
    assert len(lines[0]) < 30 and "".join(lines).replace(" ", "").startswith("W" * 100)


def test_a_slide_of_fixed_defects_names_its_dependency_and_links_to_each():
    deck = zipfile.ZipFile(io.BytesIO(render(srgm_core.scan("example:product"), "pptx")))
    (slide,) = [name for name in deck.namelist() if b"Fixed between astropy 5.2 and v5.3" in deck.read(name)]
    links = deck.read(slide.replace("slides/", "slides/_rels/") + ".rels")
    assert links.count(b"https://github.com/astropy/astropy/issues/") == 6
