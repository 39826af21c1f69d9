"""No sentence contradicts a figure, on any bundled source."""

import re
from dataclasses import replace
from itertools import pairwise

import pytest

from srgm_core import assess, compare, sensitivity
from srgm_core.present.wording.study_texts import sensitivity_finding
from srgm_core.workspace.examples import example_names

FIGURE = r"(\d[\d,]*(?:\.\d+)?)"


def figures(pattern, text):
    found = re.search(pattern.replace("#", FIGURE), text)
    return found and [float(one.replace(",", "")) for one in found.groups()]


def under(result, **options):
    return replace(result, settings=result.settings.with_options(options))


@pytest.fixture(scope="module")
def results():
    current = [assess(source, current=True) for source in example_names()]
    lines = [(one, one.subject.lineage.released) for one in current if one.subject.basis == "line"]
    older = [assess(one.source, line=each[-2].patches[0].name) for one, each in lines if len(each) > 1]
    return [*current, *older, *(assess(f"example:{key}") for key in ("camel", "math", "derby", "hadoop", "gnome-2.0"))]


def check(result):
    reason, forecast, threshold = result.reason, result.forecast, result.decision.threshold
    assert len(reason.split()) <= 45, reason
    if result.decision.remaining is None:
        assert "remain" not in reason and not result.reasons.flips
        return
    (said,) = figures(f"^{'At least' if result.decision.at_least else 'About'} # defects? remains?", reason)
    by_method = "by the published method" in reason
    assert said == pytest.approx(result.residual if by_method else forecast.median, abs=0.5)
    if span := figures(r"likely # to #\)", reason):
        assert span == [forecast.low, forecast.high] and span[0] <= said <= span[1]
    if " known, " in reason:
        known, change = figures("# known, (?:less )?#", reason)
        assert known + (-change if ", less" in reason else change) == said
        groups = result.evidence.series.known
        assert known == forecast.known == groups.unfixed + groups.awaiting_release
    if result.verdict == "not-enough-data":
        assert "cannot pass" in reason and not result.reasons.flips
        return
    whose = "You accept" if result.settings.policy.threshold_is_set else "The default threshold is"
    assert figures(f"{whose} #", reason) == [pytest.approx(threshold, abs=0.05)]
    # A figure on one side of the threshold, with the verdict of the other, needs its chance beside it.
    if (said <= threshold) != (result.verdict == "adopt"):
        assert "Staying within it has" in reason, reason
    if result.evidence.unfit:
        assert result.verdict == "choose-another" and not result.reasons.flips
        return
    (least,) = figures("threshold of #", result.reasons.flips)
    assert under(result, threshold=least).verdict == "adopt"
    assert least == 0 or under(result, threshold=least - 1).verdict != "adopt"
    if least > said + 1 and result.verdict != "adopt":
        assert re.search("to be .* sure|for the published method to agree", result.reasons.flips)
    assert ("Wait" in result.headline) == bool(re.search("It should pass|It needed", reason))


@pytest.mark.parametrize("options", [{}, {"threshold": 3}, {"threshold": 60}, {"threshold": "8%"}, {"forecast": False}])
def test_every_reason_agrees_with_its_figures(results, options):
    for result in results:
        check(under(result, **options))


def test_every_comparison_agrees_with_its_figures(results):
    for pair in pairwise(under(one, threshold=2, forecast=True) for one in results):
        comparison = compare(pair)
        best = comparison.judged[comparison.ranked[0]]
        if said := figures("with about # defects? left", comparison.reason):
            assert said[0] == pytest.approx(best.decision.remaining, abs=0.5)
        if (least := figures("threshold of #", comparison.reason)) and least[0] > said[0] + 1:
            assert re.search("to be .* sure|for the published method to agree", comparison.reason)


def test_a_verdict_is_not_said_to_hold_under_settings_that_had_no_say():
    assert "holds under" not in sensitivity_finding(sensitivity(assess("example:astropy", as_of="2025-06-30")))
    assert "holds under" in sensitivity_finding(sensitivity(assess("example:gnome-2.0")))
