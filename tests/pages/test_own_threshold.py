"""No verdict on a threshold that nobody set, and the user's answers stay with their component."""

import pytest

from srgm_core import assess
from srgm_core.present.elements.palette import VERDICT_COLOURS
from srgm_core.workspace.examples import featured_examples
from srgm_core.workspace.sources import kept_options
from tests.support.data import assessed, github, github_project, issues_for, tasks, write
from tests.support.pages import labelled, opened, press, text_of

VERDICTS = ("<strong>Adopt", "<strong>Wait", "<strong>Choose another", "**Choose another**]")


@pytest.fixture
def heron(srgm, tmp_path):
    areas = ["bug|io"] * 4 + ["bug|ui"] * 40
    open_bugs = [github(f"A-{day}", 15 * day, label, None, title=f"In {label}") for day, label in enumerate(areas)]
    for name in ("heron", "egret"):
        assert srgm("import", write(tmp_path / f"{name}.csv", [*github_project(156), *open_bugs])).status == 0


def own_part_of_home():
    text = text_of(opened())
    return text[text.index("**heron") : text.index("**Astropy")]


@pytest.mark.usefixtures("heron")
def test_until_a_threshold_is_set_the_figure_is_neutral_and_adoption_calls_ten_a_default():
    median = assess("heron", current=True).forecast.median
    for page in ("overview", "filter"):
        text = text_of(opened(page, component="heron", current="true"))
        assert f"<strong>About {median} defects remain" in text and VERDICT_COLOURS["neutral"] in text
        assert not any(verdict in text for verdict in VERDICTS)
    assert f"About {median} defects remain" in own_part_of_home() and "as usual" in own_part_of_home()
    adoption = text_of(opened("adoption", component="heron", current="true"))
    assert "The default threshold is 10." in adoption and "You accept" not in adoption


@pytest.mark.usefixtures("heron")
def test_both_answers_are_kept_with_the_component_and_with_no_other(store, srgm):
    app = opened("overview", component="heron", current="true")
    labelled(app.multiselect, "Which parts").set_value(["label:io"]).run()
    labelled(app.number_input, "How many defects").set_value(30)
    assert "You accept 30." in text_of(press(app, "Get the verdict"))
    assert (kept_options("heron", store), kept_options("egret", store)) == (
        {"only": ["label:io"], "threshold": ["30"]},
        {},
    )
    assert "remain in io" in own_part_of_home() and "[**Adopt" in own_part_of_home()
    assert "You accept 30." in text_of(opened("adoption", component="heron", current="true"))
    assert srgm("assess", "heron", "--current", "--json").json["verdict"] == "adopt"
    assert srgm("assess", "heron", "--current", "--only", "all", "--json").json["verdict"] == "choose-another"
    labelled(app.selectbox, "Component").set_value("egret").run()
    assert not any(verdict in text_of(app) for verdict in VERDICTS)


@pytest.mark.usefixtures("heron")
def test_a_typed_word_says_why_it_cannot_pass_and_offers_the_label():
    by_word = {"component": "heron", "current": "true", "only": "title:io"}
    first_look = opened("overview", **by_word)
    assert "<strong>At least" in text_of(first_look) and text_of(first_look).count("finds about half of a part") == 1
    assert "io (named by 4 known, last used Feb 2020)" in labelled(first_look.multiselect, "Which parts").options
    app = opened("adoption", threshold="30", **by_word)
    assert "<strong>Not enough data" in text_of(app)
    assert "<strong>Adopt" in text_of(press(app, "Use the label io"))
    assert "<strong>Choose another" in text_of(press(opened("adoption", threshold="30", **by_word), "Count everything"))


@pytest.mark.usefixtures("heron")
def test_one_click_takes_the_usual_threshold_and_an_empty_box_takes_none(store):
    app = press(opened("overview", component="heron", current="true"), "Get the verdict")
    assert "Type the number of defects" in text_of(app) and kept_options("heron", store) == {}
    label = labelled(app.button, "Use ").label
    assert f"You accept {label.split()[1].rstrip(',')}." in text_of(press(app, "Use "))


@pytest.mark.usefixtures("heron")
def test_a_threshold_that_is_tried_out_is_kept_only_on_request(store):
    app = opened("adoption", component="heron", current="true")
    labelled(app.slider, "Threshold").set_value(25).run()
    assert kept_options("heron", store) == {}
    press(app, "Keep 25 defects")
    assert kept_options("heron", store) == {"threshold": ["25"]}


@pytest.mark.usefixtures("heron")
def test_the_command_line_keeps_a_threshold_of_ten_as_the_users_own(srgm):
    assert "The default threshold is 10." in srgm("assess", "heron", "--current").text
    assert srgm("assess", "heron", "--threshold", "10", "--keep").status == 0
    assert srgm("rename", "heron", "crane").status == 0
    assert "You accept 10." in srgm("assess", "crane", "--current").text


@pytest.mark.usefixtures("heron")
def test_filter_shows_the_marked_and_the_unmarked(srgm, tmp_path):
    unmarked = [github("U-1", 5, "", None, title="Crash with a segfault on start")]
    assert srgm("import", write(tmp_path / "heron.csv", unmarked)).status == 0
    text = text_of(opened("filter", component="heron", current="true"))
    assert "No type or label gives the kind of 1 of the 358 issues" in text
    assert "reading most like bugs" in text and "Crash with a segfault on start" in text


def test_an_adopt_on_thin_evidence_looks_weaker():
    rows = [*issues_for([1] * 12), *issues_for([1, 1], "2.0", 300), *tasks(120)]
    thin, sound = (assessed(rows, {"1.0": 0, "2.0": 300}, line=line, threshold=50) for line in ("2.0", "1.0"))
    assert [(result.verdict, result.headline) for result in (thin, sound)] == [
        ("adopt", "Adopt, on thin evidence"),
        ("adopt", "Adopt"),
    ]


def test_the_examples_carry_their_thresholds_and_show_every_verdict_with_real_keys():
    results = [assess(example.source, **example.options) for example in featured_examples()]
    assert {result.verdict for result in results} == {"adopt", "wait", "choose-another", "not-enough-data"}
    assert all(result.settings.policy.threshold_is_set for result in results)
    assert any(result.settings.rules.only for result in results)
    text = text_of(opened("adoption", component="example:astropy", current="true"))
    assert '<a href="https://github.com/astropy/astropy/issues/' in text and "tally" not in text
