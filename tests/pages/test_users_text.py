"""Users' text is shown as it was written. Here all of it is marked, and the fixture `sent` fails on any unescaped."""

import ast
from datetime import date

import pytest
from streamlit.testing.v1 import AppTest

from pages.shared.show import plain
from srgm_core.dependencies.product.choices import Choices, Waiver
from srgm_core.store.components import keep_options
from srgm_core.store.packages import keep_ties
from srgm_core.trackers.files.reading import File
from srgm_core.workspace.packages.resolving import users_tie
from tests.support.data import OPEN, SETTLING, as_csv, issue, issues_for, tasks
from tests.support.package_service import package
from tests.support.pages import MARK, labelled, opened, press, text_of, unescaped_markdown, walk, with_row_open
from tests.support.products import keep_component, package_lock
from tests.support.server import ROOT
from tests.support.stored_products import add_list, keep_choices
from tests.support.trackers import running

NAME, PRODUCT, PART = f"heron {MARK}", f"shop {MARK}", f"parser {MARK}"
OLD, NEW = f"{MARK} 1.0", f"{MARK} 2.0"


@pytest.fixture
def component(store):
    bugs = [*issues_for(SETTLING, OLD), *issues_for(SETTLING, NEW, 200), issue("open", 210, versions=NEW, **OPEN)]
    unknown = [issue(field, 220, versions=NEW, **{field: MARK}) for field in ("type", "resolution")]
    unknown.append(issue("status", 220, versions=NEW, **OPEN | {"status": MARK}))
    words = {"summary": f"Crash in {MARK}", "components": PART, "labels": MARK, "priority": MARK}
    rows = [row | words | {"key": f"{MARK}-{row['key']}"} for row in (*bugs, *unknown, *tasks(60))]
    keep_component(store, NAME, rows, {OLD: 0, NEW: 200}, notes=(f"A note on {MARK}.",))
    keep_options(store, NAME, {"only": [f"component:{PART}"]})


def answered(app, button, **typed):
    for label, text in typed.items():
        labelled([*app.text_input, *app.text_area], label).set_value(text)
    return text_of(press(app, button))


def is_escaped(node):
    """Whether an expression is made only of the program's own words and of what `show` has escaped."""
    match node:
        case ast.Constant() | ast.Call(func=ast.Attribute(value=ast.Name("show"))):
            return True
        case ast.JoinedStr(parts):
            return all(map(is_escaped, parts))
        case ast.FormattedValue(value):
            return is_escaped(value)
        case ast.IfExp(_, first, second):
            return is_escaped(first) and is_escaped(second)
    return False


def test_every_paragraph_is_escaped_even_where_no_test_has_marked_text():
    paragraphs = {"markdown", "caption", "subheader", "info", "success", "warning", "error", "write"}
    unescaped = []
    for path in [ROOT / "app.py", *ROOT.glob("pages/**/*.py")]:
        if path.name in ("show.py", "fit.py"):  # the one escapes, and the other sets formulas
            continue
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            match node:
                case ast.Call(ast.Attribute(owner, kind), [text, *_]) if kind in paragraphs:
                    if ast.unparse(owner) != "show" and not is_escaped(text):
                        unescaped.append(f"{path.name}: {ast.unparse(node)}")
    assert unescaped == []


def test_the_check_sees_each_kind_of_markdown_and_passes_plain_text(sent):
    def script(mark):
        import streamlit as st

        from pages.shared import show

        st.subheader(mark)
        st.caption(mark)
        st.progress(0.0, mark).empty()
        st.expander(mark).button("Safe", help=mark)
        st.radio("Safe", [mark])
        st.dialog(mark)(lambda: st.warning(mark))()
        st.text(mark)
        st.selectbox("Safe", [mark], key="list")
        st.markdown(show.plain(mark))

    AppTest.from_function(script, args=(MARK,), default_timeout=60).run()
    fields = {leak.partition(":")[0] for message in sent for leak in unescaped_markdown(message.delta)}
    sent.clear()
    assert fields == {
        *("heading.body", "markdown.body", "progress.text", "expandable.label"),
        *("button.help", "radio.options", "dialog.title", "alert.body"),
    }


@pytest.mark.usefixtures("component")
def test_a_component_with_its_scenario_and_decision_on_every_page():
    app = opened("adoption", component=NAME, release=OLD, threshold="1")
    assert f"Saved “{MARK}”" in answered(app, "Save scenario", Scenario=MARK)
    assert "Recorded" in answered(app, "Record decision", Note=MARK)
    candidates = [f"component={NAME}&release={release}" for release in (OLD, NEW)]
    texts = walk(component=NAME, release=OLD, using=OLD, candidate=candidates)
    assert [page for page, text in texts.items() if NAME not in text] == []
    assert PART in texts["home"]
    assert f"The status “{MARK}”" in texts["filter"]
    assert f"Delete the scenario “{MARK}”" in text_of(
        opened("decisions").button(f"delete scenario:0:{MARK}").click().run()
    )
    assert f"Delete “{NAME}”" in text_of(press(opened("collect", component=NAME), "Delete"))
    assert f"no release “9 {MARK}”" in text_of(opened("fit", component=NAME, release=f"9 {MARK}", threshold=MARK))


@pytest.mark.usefixtures("component")
def test_a_product_with_its_packages_and_waivers(store):
    tied, loose = f"tied{MARK}", f"loose{MARK}"
    for version in ("0.9", f"1.0-{MARK}"):
        lock = package_lock([f"{tied}@1.0", f"{loose}@{version}"])
        add_list(store, File(f"{MARK}/package-lock.json", lock.encode()), PRODUCT)
    keep_ties(store, [users_tie(store, package(f"npm:{tied}"), NAME)])
    keep_choices(store, PRODUCT, Choices((f"none{MARK}",), waivers=(Waiver("*", f"Due to {MARK}", date.max),)))
    assert PRODUCT in text_of(opened())
    app = opened("dependencies")
    assert f"No package fits “none{MARK}”" in text_of(app)
    assert f"“{PRODUCT}”" in text_of(press(app, "Delete"))
    with_row_open(app, PRODUCT, f"pkg:npm/{loose}")
    assert f"{loose} are now read from {NAME}" in answered(app, "Use this tracker", Give=NAME)
    row = text_of(with_row_open(app, PRODUCT, f"pkg:npm/{tied}"))
    assert f"Due to {MARK}" in row and f"Its tracker: {NAME}" in row
    assert tied in text_of(press(app, "Open its Overview"))
    assert loose in text_of(opened("collect", component=NAME))


@pytest.mark.parametrize(
    "content",
    [
        as_csv([issue("A", 0, **{MARK: MARK})]),
        as_csv([issue("A", 0, created=MARK)]),
        f"id,Queue {MARK},Status,Created\n1,Bug,Closed,2020-01-01\n2,{MARK},Closed,2020-01-02\n",
        f"id,{MARK},Created\n1,{MARK},2020-01-01\n2,Waiting,2020-01-02\n",
        package_lock([f"left{MARK}@1.0.0"], name=PRODUCT),
    ],
    ids=["unused column", "bad date", "doubtful column", "no status", "dependency list"],
)
def test_an_upload(content):
    app = opened("collect").file_uploader[0].set_value([(f"{MARK}.txt", content.encode(), "text/plain")]).run()
    assert MARK in text_of(app)


def test_a_package_that_is_fetched_and_refreshed(service):
    thing, versions = f"a{MARK}b", {"1.0.0": 400, f"1.1.0-{MARK}": 100}
    with running("github") as tracker:
        service.add(
            f"npm:{thing}", versions=versions, tracker=tracker.address, deprecated=dict.fromkeys(versions, MARK)
        )
        service.add(f"cargo:{thing}")
        app = opened("collect")
        assert f"Which {thing} do you mean?" in answered(app, "Fetch", Address=thing, Name=NAME)
        press(app, plain(f"{thing} for Java"))
        assert f"Fetched {NAME}" in text_of(press(app, "Fetch from 127"))
        assert "Refreshed 1 component" in text_of(press(opened("collect", component=NAME), "Refresh"))
