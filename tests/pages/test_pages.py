"""The pages' scripts, run without a browser."""

import pytest

from srgm_core import assess
from srgm_core.store.catalog import catalog_of
from srgm_core.workspace.sources import open_named
from tests.support.data import EXPORTS, as_csv, issue, issues_for, write
from tests.support.pages import go_to, labelled, opened, press, text_of, walk
from tests.support.trackers import running


def test_an_empty_store_shows_no_verdict_in_the_sidebar_and_stays_empty(store):
    app = opened()
    assert not app.sidebar.get("html") and not app.query_params
    texts = walk()
    assert all("You have not chosen a component" in texts[page] for page in ("overview", "adoption"))
    chip = app.button(key="open-example-0").click().run().sidebar.get("html")[0].proto.body
    assert "<strong>Wait for the next release</strong>" in chip and "only io.fits" in chip
    assert store.state is None


def test_the_worked_example():
    texts = walk(component="example:gnome-2.0", until="16", tolerance="0.14", forecast="false")
    assert "Delayed S is selected, with 90 defects in all" in texts["select"]
    assert "break its own 10% rule" in texts["adoption"]


@pytest.mark.parametrize(
    ("query", "title"),
    [
        ({"component": "example:astropy", "current": "true", "as_of": "2025-06-30"}, "Astropy v7.1.0 and later"),
        ({"component": "example:camel", "line": "2.15", "as_of": "2016-01-01"}, "Apache Camel 2.15 line"),
    ],
)
def test_all_seven_steps_work_on_rolling_use_and_on_a_line(query, title):
    texts = walk(**query)
    assert [page for page, text in texts.items() if title not in text and page not in ("present", "overview")] == []
    assert title.replace("2.15", "2.16") in texts["overview"]  # which is of the newest line, whatever is chosen
    assert "curves can be fitted" in texts["fit"] and "Closed with the defect still there" in texts["filter"]


def test_the_threshold_is_called_a_default_until_one_click_sets_it():
    app = opened("adoption", component="example:astropy", current="true", as_of="2025-06-30")
    assert "The default threshold is 10." in text_of(app) and "You accept" not in text_of(app)
    usual = labelled(app.button, "Use ").label.split()[1].rstrip(",")
    text = text_of(press(app, "Use "))
    assert f"You accept {usual}." in text and "The default threshold" not in text


def test_a_word_moves_from_one_fate_to_another(srgm, tmp_path, store):
    srgm("import", write(tmp_path / "w.csv", [*issues_for([9, 5]), issue("D", 1, resolution="Duplicate")]))
    app = opened("filter", component="w")
    labelled(app.multiselect, "Words that mean left").select("resolution:Duplicate").run()
    assert '<td>Left</td><td class="figure">1</td>' in text_of(press(app, "Keep these rules"))
    assert open_named("w", store).left == ("resolution:Duplicate",)


def test_home_lists_ones_own_components_and_fetches_an_address(store):
    with running("github") as tracker:
        app = opened()
        labelled(app.text_input, "Paste").set_value(tracker.address)
        assert "with every update" in text_of(press(app, "Count its defects"))
        home = opened()
        assert "The data is from today" in text_of(home)
        refreshed = text_of(press(home, "Refresh"))
        assert "Refreshed 1 component: 0 new issues" in refreshed
        assert "verdict changed" not in refreshed  # it has no threshold, and so no verdict


@pytest.mark.parametrize(
    ("weekly", "options", "page", "expected"),
    [
        ([1, 0, 1, 0, 0, 1], {}, "adoption", "a verdict needs 10"),
        (list(range(1, 15)), {}, "fit", "Reliability is not growing"),
        (list(range(1, 15)), {"forecast": "false"}, "select", "The nearest miss is"),
        ([12, 1], {}, "adoption", "the method needs 5"),
        ([2, 1, 1, 1, 1, 1], {"ignore": "type:Bug"}, "filter", "No type or label is taken to mean bug"),
        (
            [9, 6, 4, 3, 2, 1, 1, 0],
            {"method": "andersson", "estimator": "mle", "threshold": "5%"},
            "adoption",
            " testing",
        ),
        ([2, 1], {"release": "9"}, "fit", "has no release “9”"),
    ],
)
def test_every_page_copes_with_difficult_data(srgm, tmp_path, weekly, options, page, expected):
    srgm("import", write(tmp_path / "odd.csv", issues_for(weekly) + issues_for([1], "2.0", 7 * len(weekly))))
    assert expected in walk(**({"component": "odd", "release": "1.0"} | options))[page]


def test_a_damaged_store_or_link_gets_a_message_on_every_page(store):
    assert "no component called “gone”" in walk(component="gone")["adoption"]
    assert "Part of this link was ignored" in text_of(opened(component="example:camel", threshold="many"))
    assert "no component called" in text_of(opened("fit", component=str(EXPORTS / "jira-server.xml")))
    store.path.write_bytes(b"ruined")
    assert all("damaged" in text for page, text in walk().items() if page != "present")


def test_the_sliders_refit_nothing(monkeypatch):
    app = opened("adoption", component="example:hadoop-common", line="3.1", threshold="120")
    assert "<strong>Wait" in text_of(app)
    monkeypatch.setattr("srgm_core.reliability.growth.fitting.minimise", None)
    assert "<strong>Adopt</strong>" in text_of(labelled(app.slider, "Threshold").set_value(200).run())
    assert "<strong>Wait" in text_of(labelled(app.slider, "Threshold").set_value(125).run())
    assert app.query_params["threshold"] in ("125", ["125"])


def test_the_nearest_miss_can_be_let_in():
    app = opened("select", component="example:gnome-2.0", until="16")
    assert "Delayed S is selected" in text_of(press(app, "Loosen the settings to keep Delayed S"))


def upload(app, name, text):
    return app.file_uploader[0].set_value([(name, text.encode(), "text/csv")]).run()


def test_an_unknown_table_with_doubtful_dates_is_asked_about_and_remembered(store):
    app = upload(opened("collect"), "ours.csv", "No,Logged\n1,03/02/2021\n2,04/02/2021\n")
    assert "Say which column holds what" in text_of(app)
    labelled(app.selectbox, "Date reported").set_value("Logged").run()
    assert "may be day first or month first" in text_of(app)
    labelled(app.radio, "How are the dates").set_value("dmy").run()
    labelled(app.selectbox, "Which column holds the status").set_value("").run()
    assert "ours shows no releases" in text_of(press(app, "Import"))
    assert open_named("ours", store).issues["created"][0].as_py().month == 2
    assert "mapping of an earlier import" in text_of(upload(opened("collect"), "more.csv", "No,Logged\n3,2021-05-06\n"))


def test_a_bad_upload_is_explained_and_stores_nothing(store):
    app = upload(opened("collect"), "bad.csv", as_csv([issue("A", 0, created="soon")]))
    assert "bad.csv, row 2" in text_of(app)
    assert store.state is None


def test_deciding_on_a_word_changes_the_count_and_can_be_kept(srgm, tmp_path, store):
    srgm(
        "import",
        write(tmp_path / "w.csv", [*issues_for([3, 2]), issue("G", 1, type="Glitch"), issue("T", 30, type="Task")]),
    )
    app = opened("filter", component="w")
    assert "The type “Glitch”, on 1 issue" in text_of(app) and "5 count as fixed" in text_of(app)
    assert "6 count as fixed" in text_of(press(app, "Yes"))
    labelled(app.multiselect, "Types").unselect("Bug").run()
    assert "1 counts as a fixed defect" in text_of(press(app, "Keep these rules"))
    assert (open_named("w", store).count, open_named("w", store).ignore) == (("type:Glitch",), ("type:Bug",))
    app.session_state["issues"] = True
    assert "<td>Not a bug</td><td>T</td>" in text_of(app.run())


def test_an_unknown_kind_of_label_is_decided_on_filter(srgm, tmp_path):
    kinds = ["[Type] Bug", "[Type] Bug", "[Type] Glitch"]
    rows = [issue(str(day), day, type="", labels=kind) for day, kind in enumerate(kinds)]
    srgm("import", write(tmp_path / "w.csv", [*rows, issue("T", 30, type="Task")]))
    app = opened("filter", component="w")
    assert "Glitch”, on 1 issue. Does it mark a bug?" in text_of(app) and "2 count as fixed" in text_of(app)
    assert "3 count as fixed" in text_of(press(app, "Yes"))


@pytest.mark.parametrize(("answer", "fixed"), [("Fixed", 3), ("Rejected", 2)])
def test_an_unknown_closed_status_is_decided_on_filter(srgm, tmp_path, answer, fixed):
    rows = [issue("A", 0), issue("B", 1), issue("C", 2, status="Binned", resolution="")]
    srgm("import", write(tmp_path / "w.csv", [*rows, issue("T", 30, type="Task")]))
    app = opened("filter", component="w")
    assert "Binned”, on 1 issue. What does it mean?" in text_of(app) and "2 count as fixed" in text_of(app)
    said = text_of(press(app, answer))
    assert f"{fixed} count as fixed" in said and "What does it mean?" not in said


def test_fetching_by_address_resumes_after_a_refusal(store):
    with running("github", faults={2: (403, {}, {})}) as tracker:
        app = opened("collect")
        labelled(app.text_input, "Address").set_value(tracker.address)
        assert "is partial" in text_of(press(app, "Fetch"))
        assert "prj holds 20 issues" in text_of(press(app, "Resume"))
    assert not catalog_of(store).components["prj"].partial
    assert "20 count as real defects" in text_of(go_to(app, "filter"))
    assert labelled(app.multiselect, "Labels that mean bug").value == ["bug"]


def test_scenarios_side_by_side(store):
    app = opened("adoption")
    for name, threshold in (("strict", 3), ("loose", 20), ("loose", 21)):
        labelled(app.slider, "Threshold").set_value(threshold).run()
        labelled(app.text_input, "Scenario name").set_value(name)
        press(app, "Save scenario")
    assert "already a scenario “loose”" in text_of(app)
    assert "<td>Threshold</td><td>20 defects</td><td>3 defects</td>" in text_of(go_to(app, "decisions"))
    assert "**strict**" in text_of(opened())


def test_choose_another_leads_to_compare_and_all_releases():
    app = opened("adoption", component="example:titanium-sdk", current="true", as_of="2018-12-31", threshold="15")
    assert "The 7.4 line passes instead" in text_of(app)
    text = text_of(press(app, "Compare with other candidates"))
    assert "Choose Titanium SDK 7.4 line" in text and "Fixed within 90 days" in text
    app = opened("compare", component="example:invented-jira")
    assert "<td>1.10</td>" in text_of(press(app, "Assess all releases"))


def test_a_link_that_names_only_candidates_judges_them_as_their_own_pages_do():
    links = [f"component=example:{name}&current=true" for name in ("astropy", "neovim")]
    for query in ({}, {"threshold": "25"}):
        own = assess("example:astropy", current=True, **query)
        text = text_of(opened("compare", candidate=links, **query))
        assert f"{own.forecast.median:,} ({own.forecast.low:,} to {own.forecast.high:,})" in text


def test_the_table_of_releases_does_not_outlive_its_data(srgm, tmp_path):
    def import_weeks(weekly):
        assert srgm("import", write(tmp_path / "mine.csv", issues_for(weekly))).status == 0

    import_weeks([9, 5, 3, 2, 1])
    app = press(opened("compare", component="mine"), "Assess all releases")
    assert '<td class="figure">19</td>' in text_of(app)
    import_weeks([9, 5, 3, 2, 1, 30, 1])
    assert '<td class="figure">19</td>' not in text_of(app.run())
    assert '<td class="figure">50</td>' in text_of(press(app, "Assess all releases"))
