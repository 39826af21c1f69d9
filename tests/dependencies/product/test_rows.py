from dataclasses import replace

import pytest

import srgm_core
from srgm_core.basics.errors import InputError
from srgm_core.dependencies.product.checkup import Question, check_up
from srgm_core.dependencies.product.choices import Choices
from srgm_core.dependencies.product.fixes import Fixes
from srgm_core.dependencies.product.rows import in_order
from srgm_core.present.charts.chart_parts import specification
from srgm_core.present.charts.product_charts import attention_figure
from srgm_core.present.results.scan import Scan, Using
from srgm_core.present.tables import product_tables
from srgm_core.reliability.assessment.settings import Settings
from srgm_core.store.components import keep_options
from srgm_core.workspace.examples import example_dataset
from srgm_core.workspace.products.example_product import example_ties
from srgm_core.workspace.products.reviewing import review
from tests.support import product_rows
from tests.support.data import OPEN, issue, on_day, read, tasks
from tests.support.products import BY_TIME, LATER, RELEASES, keep_component, keep_package, reviewed, rows_of, tie
from tests.support.stored_products import keep_choices

pytestmark = pytest.mark.usefixtures("in_memory")


def row_of(store, line="lib==1.0.1", rows=BY_TIME, as_of=None, **about):
    keep_component(store, "lib", rows, **about)
    tie(store, lib="lib")
    return rows_of(reviewed(store, line, as_of=as_of))["lib"]


def keys(row):
    return [defect["key"] for defect in row["fixed_defects"]]


def test_fixed_since_by_time_holds_just_the_real_defects_of_our_time(store):
    row = row_of(store, tracker="jira", address="https://bugs.example/projects/A")
    assert (row["fixed_since"], row["fixed_since_estimated"], row["advice"]) == (3, True, "upgrade")
    assert keys(row) == ["A-21", "A-31", "A-11"]
    assert row["fixed_defects"][0]["url"] == "https://bugs.example/browse/A-21"
    assert (row["newest"], row["versions_behind"], row["days_behind"], row["verdict"]) == ("1.2.0", 2, 150, None)


def test_named_versions_decide_instead_of_time(store):
    rows = [
        issue("late-but-ours", 150, 5, versions="1.0.1"),
        issue("older", 60, 5, versions="1.0.0"),
        issue("early-but-of-the-next-line", 90, 5, versions="1.1.0"),
        issue("fixed-in-ours", 10, 5, versions="1.0.0"),
        *(row | {"versions": "1.2.0"} for row in LATER),
    ]
    row = row_of(store, rows=rows)
    assert (keys(row), row["fixed_since_estimated"]) == (["late-but-ours", "older"], False)


@pytest.mark.parametrize(
    ("line", "fixed", "advice"),
    [
        ("lib==1.2.0", 0, "keep"),
        ("lib==1.3.0", None, "unknown"),
        ("lib>=1.0", None, "unknown"),
        ("lib==0.7", None, "unknown"),
    ],
)
def test_only_a_dated_older_version_can_be_told_to_upgrade(store, line, fixed, advice):
    row = row_of(store, line)
    assert (row["fixed_since"], row["advice"], row["state"]) == (fixed, advice, "judged")


def test_a_newer_version_that_fixes_nothing_of_ours_is_no_upgrade(store):
    row = row_of(store, "lib==1.2.1", releases=RELEASES | {"1.2.1": 202, "1.2.2": 205})
    assert (row["newest"], row["fixed_since"], row["advice"]) == ("1.2.2", 0, "keep")


def test_fixes_without_dates_are_unknown_and_not_none(store):
    assert row_of(store, rows=[row | {"resolved": ""} for row in BY_TIME])["fixed_since"] is None


def test_the_services_versions_outrank_the_trackers(store):
    keep_package(store, "pypi:lib", RELEASES | {"1.0.1": 49, "1.10.0": 201, "2.0.0rc1": 300}, newest="1.10.0")
    row = row_of(store)
    assert (row["newest"], row["fixed_since"], row["versions_behind"]) == ("1.10.0", 5, 3)


def test_an_as_of_date_sees_nothing_later(store):
    keep_package(store, "pypi:lib", deprecated=True)
    row = row_of(store, as_of=on_day(150))
    assert (row["newest"], keys(row), row["flags"]) == ("1.1.0", ["A-11"], [])
    assert rows_of(review(store, "mine"))["lib"]["flags"] == ["deprecated"]


@pytest.mark.parametrize(
    ("threshold", "verdict", "advice"), [("0", "choose-another", "replace"), ("500", "adopt", "upgrade")]
)
def test_a_kept_threshold_gives_a_verdict(store, threshold, verdict, advice):
    row_of(store)
    keep_options(store, "lib", {"threshold": [threshold]})
    row = rows_of(review(store, "mine"))["lib"]
    assert (row["verdict"], row["advice"]) == (verdict, advice)


@pytest.mark.parametrize("source", ["example:camel", "example:xstream", "example:sunkit-image", "example:hadoop"])
@pytest.mark.parametrize("threshold", [None, "20", "5000", "30%"])
def test_figure_and_verdict_are_those_of_assess(store, source, threshold):
    tie(store, lib=source)
    reviewed(store, "lib==1.0")
    keep_choices(store, "mine", Choices(needs={"*": Settings().with_options({"threshold": threshold}).kept}))
    row = rows_of(review(store, "mine"))["lib"]
    assessed = srgm_core.assess(source, current=True, as_of=None, threshold=threshold).as_dict()
    assert row["forecast"] == assessed["forecast"]
    assert row["verdict"] == (assessed["verdict"] if threshold else None)


@pytest.mark.parametrize("source", ["example:camel", "example:astropy"])
def test_no_growth_model_is_fitted_where_it_has_no_say(store, monkeypatch, source):
    """The first fails by the forecast alone, and the second is in rolling use."""
    monkeypatch.setattr("srgm_core.reliability.method.run.fit_windows_on_demand", None)
    tie(store, lib=source)
    assert rows_of(reviewed(store, "lib==2.15.0"))["lib"]["forecast"]["median"] > 10


def test_packages_of_one_tracker_get_a_verdict_only_where_a_threshold_was_set():
    """The threshold that is set equals the default, so the two sets of settings compare as equal."""
    questions = [Question("a", ()), Question("b", (), options={"threshold": ["10"]}), Question("c", ())]
    checkups = check_up(example_dataset("example:camel"), questions)
    assert [checkup.standing.verdict for checkup in checkups] == [None, "choose-another", None]


def test_a_too_small_one_neither_passes_nor_fails_and_gives_the_facts(store):
    row_of(store, "lib==1.2.0", [issue("1", 5), issue("2", 220, **OPEN), *tasks(30)])
    keep_options(store, "lib", {"threshold": ["0"]})
    row = rows_of(review(store, "mine"))["lib"]
    assert (row["state"], row["verdict"], row["forecast"], row["advice"]) == ("too-small", None, None, "unknown")
    assert "2 bug reports in all, 1 unfixed; last issue 13 Aug 2020; last release 24 Jul 2020" in row["reason"]


@pytest.mark.parametrize(
    ("sign", "flags"), [({}, ("silent",)), ({"release": 1100}, ("doubtful-tracker",)), ({"commit": 1100}, ())]
)
def test_a_fresh_release_or_commit_shows_that_a_quiet_project_is_alive(sign, flags):
    dates = {"1.0": on_day(0)} | ({"1.1": on_day(sign["release"])} if "release" in sign else {})
    commit = on_day(sign["commit"]) if "commit" in sign else None
    dataset = replace(read([issue("1", 5)]), release_dates=dates, observed_until=on_day(1200), last_activity=commit)
    (checkup,) = check_up(dataset, [Question("lib", ("1.0",))])
    assert checkup.flags == flags


def test_a_shared_tracker_counts_each_defect_once(store):
    keep_component(store, "mono")
    keep_component(store, "other")
    tie(store, a="mono", b="mono", c="other")
    scan = reviewed(store, "a==1.0.1", "b==1.1.0", "c==1.0.1")
    rows = rows_of(scan)
    assert [rows[name]["flags"] for name in "abc"] == [["shared-tracker"], ["shared-tracker"], []]
    assert (keys(rows["a"]), keys(rows["b"])) == (["A-21", "A-31", "A-11"], ["A-21", "A-31", "A-20"])
    assert scan.summary == "Of 3 dependencies, 3 can be upgraded. They have 7 bug reports closed since your versions."


def test_order_follows_attention_and_never_the_count(store):
    many = [issue(f"M-{number}", 110, 5, versions="") for number in range(40)]
    keep_component(store, "large", [*BY_TIME, *many])
    keep_component(store, "small")
    tie(store, large="large", old="small")
    keep_package(store, "pypi:zombie", deprecated=True)
    scan = reviewed(store, "aaa==1.0", "large==1.1.0", "old==1.0.1", "zombie==1.2.0")
    assert [(row.name, row.advice) for row in scan.rows] == [
        ("zombie", "replace"),
        ("old", "upgrade"),
        ("large", "upgrade"),
        ("aaa", "unknown"),
    ]
    assert scan.rows[2].fixed_since > 10 * scan.rows[1].fixed_since


def test_the_opening_leads_with_coverage_where_little_was_judged(store):
    keep_package(store, "pypi:gone", deprecated=True)
    scan = reviewed(store, "gone==1.0.0", "other==1.0")
    assert scan.summary == (
        "None of 2 dependencies could be judged: 1 has not been fetched and 1 has no known tracker. "
        "From what is known, 1 is no longer maintained."
    )


def test_the_opening_of_a_single_dependency_reads_as_a_sentence(store):
    assert reviewed(store, "lib==1.0").summary == "The only dependency could not be judged: it has not been fetched."


def test_an_unknown_part_costs_only_its_own_row(store):
    keep_component(store, "lib")
    tie(store, a="lib", b="lib")
    reviewed(store, "a==1.0.1", "b==1.0.1")
    keep_choices(store, "mine", Choices(needs={"a": {"only": ("component:nowhere",)}}))
    rows = rows_of(review(store, "mine"))
    assert "nowhere" in rows["a"]["error"]
    assert (rows["a"]["advice"], rows["b"]["advice"]) == ("unknown", "upgrade")


def test_one_component_and_a_typed_version(store):
    keep_component(store, "lib")
    assessment = srgm_core.assess("lib", current=True)
    assert Using.versions(assessment) == ["1.2.0", "1.1.0", "1.0.1", "1.0.0"]
    assert Using.of(assessment, "v1.0.1").sentence.startswith(
        "You use v1.0.1, which is 5 months behind 1.2.0. Its tracker shows 3 bug reports closed since v1.0.1"
    )
    with pytest.raises(InputError, match=r"no release “1\.7”\. Choose one such as"):
        Using.of(assessment, "1.7")


def test_the_example_has_every_kind_of_advice_and_needs_no_store(store):
    scan = Scan.in_words(review(store, "example:product"))
    assert all(scan.wanted.advice.values()) and scan.coverage["too-small"] and store.state is None
    assert "invented" in scan.product.name and scan.summary.startswith("Of 13 direct dependencies, 1 fails")
    assert all(row.checkup.gap.in_use_on for row in scan.rows if row.dependency.package in example_ties())
    bars = specification(attention_figure(scan).draw())["layer"][0]["data"]["values"]
    assert [bar["key"] for bar in bars] == [row.name for row in scan.wanted.rows if row.advice != "unknown"]
    assert product_tables.fixed_defects(scan.rows[1].checkup).header[0] == "Key"


def test_few_reports_in_a_shortened_history_do_not_make_a_project_small():
    dataset = replace(read(LATER[:3]), complete_from=on_day(200))
    (checkup,) = check_up(dataset, [Question("lib", ("1.0",))])
    assert checkup.standing.is_partial and not checkup.standing.is_too_small


def test_a_failure_with_a_figure_within_the_threshold_says_why(store):
    median = row_of(store)["forecast"]["median"]
    keep_options(store, "lib", {"threshold": [str(median)]})
    said = rows_of(review(store, "mine"))["lib"]["reason"]
    assert said.startswith(f"About {median} remain, and you accept {median}: it fails, since there may well be more.")


def test_the_example_has_a_traced_patch_and_a_link_for_every_fixed_bug(store):
    rows = rows_of(review(store, "example:product"))
    astropy = rows["astropy"]
    assert astropy["patch"]["version"] == "v5.2.2" and 0 < astropy["patch"]["fixed_since"] < astropy["fixed_since"]
    assert {defect["fixed_in"] for defect in astropy["fixed_defects"]} == {"v5.2.1", "v5.2.2", "v5.3"}
    assert all(defect["url"] for row in rows.values() for defect in row["fixed_defects"])
    care = srgm_core.overview("example:astropy", as_of="2023-06-30").as_dict()["care"]
    assert astropy["years_of_fixing"] == pytest.approx(care["years_of_fixing"], abs=0.01)


def test_astropy_7_fixes_defects_of_a_patch_that_came_out_after_it():
    """By the dates it fixes none."""
    using = srgm_core.overview("example:astropy", using="6.1.7", as_of="2024-12-15").using.as_dict()
    assert (using["newest"], {defect["fixed_in"] for defect in using["fixed_defects"]}) == ("v7.0.0", {"v7.0.0"})
    assert 33 <= using["fixed_since"] <= 45


@pytest.mark.parametrize(
    ("checkups", "tone"),
    [
        ([{"fixes": Fixes(1)}], "neutral"),
        ([{"fixes": Fixes(1)}, {"flags": ("silent",)}], "wait"),
        ([{"fixes": Fixes(1)}, {"flags": ("archived",), "waived": True}], "neutral"),
        ([{"fixes": Fixes(1)}, {"flags": ("silent",)}, {"flags": ("archived",)}], "choose-another"),
        ([{"fixes": Fixes(0)}], "adopt"),
    ],
)
def test_the_banner_is_red_only_where_something_should_be_replaced(checkups, tone):
    rows = in_order(product_rows.row(standing=product_rows.standing(), **each) for each in checkups)
    assert product_tables.opening(Scan(product_rows.product(), rows)).tone == tone
