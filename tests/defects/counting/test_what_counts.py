"""Old defects, issues with no kind, and the parts that a team uses."""

import pytest

from srgm_core import AdvisorError
from srgm_core.defects.vocabulary import label_may_be_area
from srgm_core.present.sections import answer
from srgm_core.present.tables import issue_lists
from srgm_core.reliability.overview.precedents import precedents_of
from tests.support.data import OPEN, assessed, github, github_project, issue, issues_for, on_day, tasks

PROJECT = github_project()
OLD = [github(f"old-{number}", number, closed_after=None) for number in range(60)]
BUG_TITLE, OTHER_TITLE = "Crash with a TypeError when the file is empty", "Add support for a dark theme"


def rolling(rows, **options):
    return assessed(rows, rolling=True, **options)


def width(result):
    return result.forecast.high - result.forecast.low


def test_an_old_defect_counts_unless_the_user_leaves_it_out():
    every, recent = rolling([*PROJECT, *OLD], threshold=60), rolling([*PROJECT, *OLD], threshold=60, known_within=26)
    assert (every.forecast.known, every.verdict, every.as_dict()["older_backlog"]) == (60, "choose-another", 0)
    assert (recent.forecast.known, recent.verdict, recent.as_dict()["older_backlog"]) == (0, "adopt", 60)
    assert "60 older are left out" in recent.reason and "left out" not in every.reason


def test_the_age_limit_is_in_whole_weeks_and_holds_on_a_line_too():
    rows = [*issues_for([1] * 60), *(issue(f"O-{day}", day) | OPEN for day in (391, 392)), *tasks(61)]
    result = assessed(rows, {"1.0": 0}, line="1.0", as_of=on_day(419), known_within=4)
    assert (result.forecast.known, result.as_dict()["older_backlog"]) == (1, 1)


def test_sweeping_a_backlog_as_not_planned_gains_nothing():
    swept = [row | {"status": "closed", "resolution": "not_planned", "resolved": on_day(700)} for row in OLD]
    before, after = rolling([*PROJECT, *OLD]).forecast, rolling([*PROJECT, *swept]).forecast
    assert after.known == 60 and after.median >= before.median and after.low >= before.low


@pytest.mark.parametrize(
    ("words", "days_open", "fate"),
    [
        ({"resolution": "not_planned"}, 90, "rejected"),
        ({"resolution": "not_planned"}, 91, "left"),
        ({"resolution": "not_planned", "labels": "bug|duplicate"}, 400, "rejected"),
        ({"resolution": "", "labels": "bug|not planned"}, 400, "left"),
        ({"resolution": "", "status": "Cancelled"}, 400, "left"),
        ({"resolution": "Duplicate", "status": "Cancelled"}, 400, "rejected"),
        ({"resolution": "Invalid"}, 400, "rejected"),
    ],
)
def test_an_old_report_closed_for_no_reason_is_left(words, days_open, fate):
    assert assessed([github(1, 0, closed_after=days_open, **words)]).as_dict()["fates"][fate] == 1


def test_the_users_word_outweighs_the_rule_on_sweeping():
    row = github(1, 0, closed_after=400, resolution="not_planned")
    assert assessed([row], rejected=["resolution:not_planned"]).as_dict()["fates"]["rejected"] == 1


def test_a_shortened_history_gives_a_least_figure_that_can_fail_but_not_pass():
    def shortened(**options):
        return rolling(PROJECT, about={"complete_from": on_day(364)}, **options)

    failing, passing = shortened(threshold=1), shortened(threshold=500)
    assert (failing.verdict, passing.verdict) == ("choose-another", "not-enough-data")
    assert failing.reason.startswith("At least") and passing.reason.startswith(f"At least {passing.forecast.median}")
    assert [shortened(threshold=500, known_within=weeks).verdict for weeks in (52, 53)] == ["adopt", "not-enough-data"]


def test_without_titles_an_unmarked_issue_counts_by_the_share_of_bugs():
    rows = [*github_project(requests=3)[:-1], *(github(f"U-{day}", day, "", None) for day in range(600, 640))]
    results = {choice: rolling(rows, unmarked=choice) for choice in ("ignore", "estimate", "count")}
    kinds = {"marked_bugs": 104, "marked_other": 312, "unmarked": 40, "probable_bugs": 10}
    assert results["estimate"].as_dict()["kinds"] == kinds
    assert [result.forecast.known for result in results.values()][1:] == [10, 40]
    assert results["ignore"].forecast.median < results["estimate"].forecast.median < results["count"].forecast.median
    published = [(result.as_dict()["defects"], result.as_dict()["weekly"]) for result in results.values()]
    assert published[0] == published[1] == published[2]


def test_titles_tell_which_unmarked_issues_are_bugs_and_those_are_listed_apart():
    marked = [row | {"title": BUG_TITLE if row["labels"] == "bug" else OTHER_TITLE} for row in PROJECT]
    titles = {"crash": "Segfault and wrong result after the upgrade", "wish": "Feature request: allow custom colours"}
    known = {}
    for name, title in titles.items():
        result = rolling([*marked, *(github(f"{name}-{day}", day, "", None, title=title) for day in range(20))])
        known[name] = result.forecast.known, [table.title for table in issue_lists.known_defects(result.evidence)]
    assert known["crash"][0] >= 14 and known["crash"][1] == ["No label; reads like a bug"]
    assert known["wish"][0] <= 4 and known["wish"][1] == []


def test_known_defects_whose_titles_tell_of_harm_are_listed_first():
    titles = ["The logo is blurred", "Hangs on exit"]
    result = rolling([*PROJECT, *(github(f"A-{day}", day, "bug", None, title=t) for day, t in enumerate(titles))])
    assert [row[1] for row in issue_lists.known_defects(result.evidence)[0].rows] == titles[::-1]


def test_a_project_that_stopped_marking_its_bugs_gets_an_answer_with_a_wider_range():
    whole = github_project(bugs=3, requests=3)
    stopped = [row | {"labels": ""} if row["created"] > on_day(400) else row for row in whole]
    marked, estimated = rolling(whole, threshold=500), rolling(stopped, threshold=500)
    assert estimated.verdict == "adopt" and estimated.forecast.median == pytest.approx(marked.forecast.median, rel=0.1)
    assert width(estimated) > width(marked) and "are not marked as any kind" in estimated.cautions[0]
    for options in ({"unmarked": "ignore"}, {"forecast": False}):
        assert rolling(stopped, threshold=500, **options).verdict == "not-enough-data"


def test_a_label_that_the_user_rules_out_is_not_estimated_back_in():
    rows = [*PROJECT, *(github(f"C-{day}", day, "crash", None) for day in range(20))]
    assert [rolling(rows, **options).forecast.known for options in ({}, {"ignore": ["label:crash"]})] == [20, 0]


def in_areas():
    """Open bugs: 10 in io, 30 in ui, and 20 that name no part. No other bug names one."""
    labels = ["bug|io"] * 10 + ["bug|ui|good first issue"] * 30 + ["bug|help wanted"] * 20
    return [*PROJECT, *(github(f"A-{day}", day, label, None, title=label) for day, label in enumerate(labels))]


def test_the_parts_on_offer_are_the_areas_with_their_known_defects():
    parts = [
        {"field": "label", "word": "ui", "known": 30, "last_used": str(on_day(39))},
        {"field": "label", "word": "io", "known": 10, "last_used": str(on_day(9))},
    ]
    assert rolling(in_areas()).as_dict()["parts"] == rolling(in_areas(), only=["label:io"]).as_dict()["parts"] == parts


def test_a_bug_that_names_no_part_counts_in_proportion():
    result = rolling(in_areas(), only=["label:IO"])
    assert (result.forecast.known, result.as_dict()["known"]["unplaced_reports"]) == (10 + 20 / 4, 20)
    assert "remain in IO" in result.reason and result.evidence.title.endswith("only IO")
    assert answer.notes(result)[0] == "Known: 10 open bugs and 5 of the 20 unfixed bugs with no part."
    both = rolling(in_areas(), only=["label:io", "label:ui"])
    assert both.as_dict()["forecast"] == rolling(in_areas()).as_dict()["forecast"]


def test_a_word_of_the_title_is_a_whole_word():
    titles = ["io.fits drops a card", "FITS: wrong header", "The benefits are lost", "表格崩溃了"]
    rows = [*PROJECT, *(github(f"T-{day}", day, "bug", None, title=title) for day, title in enumerate(titles))]
    assert [rolling(rows, only=[f"title:{word}"]).forecast.known for word in ("fits", "io.fits", "崩溃")] == [2, 1, 1]


def test_a_part_was_last_used_by_any_issue_up_to_the_as_of_date():
    rows = [*in_areas(), github("request", 100, "enhancement|io")]
    used = [rolling(rows, as_of=on_day(day)).evidence.series.parts[1] for day in (99, 100)]
    assert [(part.word, part.last_used) for part in used] == [("io", on_day(9)), ("io", on_day(100))]


@pytest.mark.parametrize("only", [["title:io"], ["label:ui", "title:io"]])
def test_a_word_of_the_title_can_fail_a_component_and_cannot_pass_one(only):
    failed, barred = (rolling(in_areas(), only=only, threshold=threshold) for threshold in (5, 500))
    assert (failed.verdict, barred.verdict) == ("choose-another", "not-enough-data")
    assert failed.reason.startswith("At least") and any("about half" in caution for caution in failed.cautions)
    assert barred.reason.startswith(f"At least {barred.forecast.median} defects remain")
    assert barred.reason.endswith("so it cannot pass. Pick a label or component, or count everything.")
    assert len(barred.reason.split()) <= 45
    assert [finding["id"] for finding in barred.as_dict()["unfit"]] == ["word-in-title"]
    assert rolling(in_areas(), only=["label:io"], threshold=500).verdict == "adopt"


def test_a_quiet_part_of_a_lively_project_passes_on_its_merits():
    rows = [issue(f"B-{day}", day, components="Core") for day in range(700)]
    rows += [issue("P-1", 3, components="Parser"), *tasks(100)]
    whole, part = rolling(rows), rolling(rows, only=["component:parser"])
    assert (whole.verdict, part.headline, part.as_dict()["unfit"]) == ("choose-another", "Adopt", [])


@pytest.mark.parametrize(
    ("part", "message"),
    [
        ("label:oi", "has the label “oi”. Choose one such as “ui” .* or “io”"),
        ("component:io", "Name a word of the titles instead"),
        ("title:zebra", "has “zebra” in its title"),
        ("io", "Write it as field:word"),
        ("milestone:1", "label, component, title"),
    ],
)
def test_a_part_that_matches_nothing_is_refused_instead_of_passing(part, message):
    with pytest.raises(AdvisorError, match=message):
        rolling(in_areas(), only=[part])


def test_the_terms_of_the_figure_add_up():
    unmarked = [github(f"U-{day}", day, "io", None) for day in range(9)]
    rejected = [github(f"R-{day}", day, closed_after=60, resolution="duplicate") for day in range(30)]
    result = rolling([*in_areas(), *unmarked, *rejected], only=["label:io"])
    terms = {name: count.value for name, count, _ in answer.sum_table(result).rows}
    assert terms["Open bugs"] + terms["Probable bugs"] + terms["Bugs that name no part"] == terms["Known, together"]
    more = terms["Yet to be reported"] + terms["Known, but likely to be rejected"]
    assert (more, terms["Known, together"] + more) == (terms["More expected, on balance"], terms["Remaining"])
    assert (
        f"About {terms['Remaining']} defects" in result.reason and f"{terms['Known, together']} known" in result.reason
    )


def test_which_labels_may_name_an_area():
    areas = ["io.fits", "area: docs", "A-lints", "lsp", "Area-VS-Editor", "topic: crash reporter"]
    others = [
        "bug",
        "enhancement",
        "good first issue",
        "P1",
        "needs-triage",
        "Package-novice",
        "wontfix",
        "2.x",
        ":fire:",
    ]
    assert list(filter(label_may_be_area, [*areas, *others])) == areas


@pytest.mark.parametrize(("status", "fate"), [("closed", "left"), ("Done", "fixed")])
def test_a_sweep_that_gives_no_reason_at_all_gains_nothing_where_reasons_are_the_habit(status, fate):
    swept = [row | {"status": status, "resolved": on_day(700)} for row in OLD]
    assert assessed([*PROJECT, *swept], sweeps="fixed").as_dict()["fates"][fate] == {"left": 60, "fixed": 164}[fate]
    never_any = [row | {"resolution": ""} for row in [*PROJECT, *swept]]
    assert assessed(never_any, sweeps="fixed").as_dict()["fates"]["left"] == 0


def test_marking_hardly_any_bug_does_not_pass_without_titles():
    marked = [*github_project(bugs=0, requests=2), *(github(f"B-{day}", day) for day in range(2))]
    result = rolling([*marked, *(github(f"U-{day}", day, "", None) for day in range(600, 700))])
    assert (result.forecast.known, result.verdict) == (1, "choose-another") and result.forecast.high >= 35


def test_a_part_that_hardly_any_bug_names_takes_its_share_of_the_rest_with_a_caution():
    requests = [github(f"R-{day}", day, "enhancement|area: cli") for day in range(5)]
    result = rolling([*PROJECT, *OLD, *requests], only=["label:area: cli"], threshold=99)
    assert (result.forecast.known, result.headline) == (30, "Adopt, on thin evidence")
    assert result.cautions[0].startswith("164 of 164 bugs name no part, and 50% of them count here.")


def test_a_shortened_history_has_no_usual_backlog():
    def precedents(**options):
        return precedents_of(rolling(PROJECT, about={"complete_from": on_day(100)}, **options).evidence)

    assert (len(precedents()), len(precedents(known_within=26))) == (0, 2)
