from dataclasses import replace

import pytest

from srgm_core import AdvisorError, assess, compare
from srgm_core.basics.option_table import OPTIONS
from srgm_core.present.results.assessment import assess_releases
from srgm_core.reliability.assessment.settings import Settings
from srgm_core.reliability.assessment.siblings import passing_alternative
from srgm_core.workspace.examples import example_dataset, featured_examples
from tests.support.data import OPEN, SETTLING, assessed, issues_for, tasks


def candidates(**options):
    return [assess(f"example:{name}", **options) for name in ("derby", "camel", "math")]


def test_the_examples_lead_with_the_present_and_show_every_verdict():
    shown = [assess(example.source, **example.options) for example in featured_examples()]
    assert [one.subject.basis for one in shown[:2]] == ["rolling", "line"]
    assert {one.verdict for one in shown} == {"adopt", "wait", "choose-another", "not-enough-data"}
    assert "GNOME 2.0" in [one.evidence.title for one in shown]
    assert assess("example:hadoop").decision.method_alone[0] == "adopt" != assess("example:hadoop").verdict
    assert assess("example:invented-jira").as_dict()["unknown_words"]


def test_the_best_verdict_is_recommended():
    just_too_few = assess("example:math").decision.outlook.needed[0] - 1
    comparison = compare(candidates(threshold=just_too_few))
    assert [one.verdict for one in comparison.ranked] == ["adopt", "wait", "choose-another"]
    assert comparison.headline == "Choose Apache Camel 2.15.2, if it is used as much"


def test_alike_candidates_are_too_close_to_call():
    derby, _, math = candidates(threshold=100)
    alike = compare([derby, assess("example:derby", threshold=100, as_of="2011-05-23")])
    assert (alike.headline, alike.recommended, compare([derby, math]).recommended) == ("Too close to call", None, math)
    assert list(compare([derby, replace(derby)]).names.values())[1].endswith("(2)")


def test_a_failing_candidate_is_never_recommended():
    comparison = compare(candidates(threshold=0, max_wait=0))
    assert (comparison.headline, comparison.recommended) == ("None passes", None)
    assert comparison.reason.startswith("Apache Camel 2.15.2 comes closest")


def test_a_comparison_needs_two_to_twenty_under_one_policy():
    for refused in (
        [assess("example:camel")],
        candidates() * 7,
        [assess("example:camel"), assess("example:math", threshold=5)],
    ):
        with pytest.raises(AdvisorError):
            compare(refused)


def test_a_replaced_patch_with_one_defect_is_no_alternative():
    assert passing_alternative(assess("example:titanium-sdk", release="Release 3.0.0", as_of="2013-06-13")) is None


@pytest.mark.parametrize(
    ("patched_on", "weekly", "offered"), [(330, SETTLING, True), (100, SETTLING, False), (330, [3, 1], False)]
)
def test_the_alternative_is_maintained_and_has_evidence(patched_on, weekly, offered):
    rows = [*issues_for(weekly, "1.0.0"), *issues_for([8] * 8, "2.0.0", 300), *tasks(52)]
    failing = assessed(rows, {"1.0.0": 0, "1.0.1": patched_on, "2.0.0": 300}, current=True)
    other = passing_alternative(failing)
    assert failing.verdict == "choose-another"
    assert (other and (other.verdict, other.subject.take)) == (("adopt", "1.0.1") if offered else None)


@pytest.mark.parametrize("neglect", [OPEN, {"resolution": "Auto Closed"}, {"resolution": "Invalid"}])
def test_a_neglected_project_ranks_below_a_healthy_one(neglect):
    rows = issues_for([10] * 52)
    neglected = assessed([*rows[:20], *(row | neglect for row in rows[20:])], release="1.0")
    healthy = assessed([*issues_for(SETTLING), *tasks(52)], release="1.0")
    assert compare([neglected, healthy]).recommended is healthy


def test_candidates_on_different_bases_are_ranked_on_rolling_use():
    line = assess("example:titanium-sdk", line="10.0", threshold=100)
    rolling = assess("example:dowhy", current=True, threshold=100)
    comparison = compare([line, rolling])
    assert (line.verdict, comparison.judged[line].verdict) == ("adopt", "choose-another")
    assert (comparison.recommended, comparison.as_dict()["basis"]) == (rolling, "rolling")
    assert "all are ranked on rolling use" in comparison.reason
    with_counts = compare([line, assess("example:gnome-2.2", threshold=100)])
    assert (with_counts.on_rolling, with_counts.as_dict()["basis"]) == (False, None)


def test_all_releases_with_progress():
    steps = []
    found = assess_releases(
        example_dataset("example:invented-jira"), Settings(), progress=lambda *step: steps.append(step)
    )
    assert [one.evidence.series.release for one in found] == ["1.10", "1.9", "1.1"]
    assert steps == [(1, 3), (2, 3), (3, 3)]


def test_every_setting_is_an_option_and_survives_as_text():
    assert Settings().options().keys() == OPTIONS.keys()
    options = {"release": "1,10 & ü", "as_of": "2020-01-01", "count": ["type:a,b"], "models": "gompertz,logistic"}
    settings = Settings().with_options(options | {"threshold": "7%", "forecast": False, "holidays": [3, 4]})
    assert Settings().with_options(settings.as_text()) == settings
    assert (settings.policy.threshold_share, settings.rules.count) == (0.07, ("type:a,b",))
