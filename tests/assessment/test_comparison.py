from dataclasses import replace

import pytest

from srgm_core import AdvisorError, assess, compare
from srgm_core.assessment.settings import Settings
from srgm_core.assessment.siblings import assess_releases, passing_alternative
from srgm_core.options import OPTIONS
from srgm_core.workspace.examples import example_dataset, featured_examples


def candidates(**options):
    return [assess(f"example:{name}", **options) for name in ("derby", "camel", "math")]


def test_the_examples_show_every_verdict():
    verdicts = [assess(example.source).verdict for example in featured_examples()[1:4]]
    assert verdicts == ["adopt", "wait", "choose-another"]
    assert assess("example:hadoop").decision.method_alone[0] == "adopt" != assess("example:hadoop").verdict
    assert assess("example:invented-jira").as_dict()["unknown_words"]


def test_the_best_verdict_is_recommended():
    comparison = compare(candidates())
    assert [one.verdict for one in comparison.ranked] == ["adopt", "wait", "choose-another"]
    assert comparison.headline == "Choose Apache Camel 2.15.2"


def test_alike_candidates_are_too_close_to_call():
    derby, _, math = candidates(threshold=100)
    assert (compare([derby, math]).headline, compare([derby, math]).recommended) == ("Too close to call", None)
    assert list(compare([derby, derby := replace(derby)]).names.values())[1].endswith("(2)")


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


def test_another_release_that_passes_on_the_same_day():
    failing = assess("example:titanium-sdk", release="Release 3.0.0", as_of="2013-06-13")
    other = passing_alternative(failing)
    assert (other.verdict, other.evidence.series.as_of) == ("adopt", failing.evidence.series.as_of)
    assert other.evidence.series.release != "Release 3.0.0"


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
