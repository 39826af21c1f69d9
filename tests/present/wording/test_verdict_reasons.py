"""The reason for a verdict, on estimates whose course can be worked out in the head.

The tracker has seven whole weeks, up to 24 Feb 2020. `draining(60)` leaves 60, 30, 20, 15, 12, 10 after 0 to 5 weeks.
"""

from dataclasses import replace
from datetime import date

import pytest

from srgm_core.defects.checks.findings import Archived, NoPriorities, Shortened
from srgm_core.present.wording import verdict_reasons
from srgm_core.present.wording.verdict_reasons import likely, threshold_label
from tests.support.candidates import by_method, candidate
from tests.support.data import START, assessed, github, github_project
from tests.support.estimates import draining, halving, no_model, rolling


def under(result, **options):
    return replace(result, settings=result.settings.with_options(options))


def with_series(result, **changes):
    return replace(result, evidence=replace(result.evidence, series=replace(result.evidence.series, **changes)))


@pytest.mark.parametrize(
    ("result", "headline"),
    [
        (lambda: candidate(rolling(3), rolling=True), "Adopt"),
        (lambda: candidate(draining(3)), "Adopt, on thin evidence"),
        (lambda: candidate(draining(20)), "Wait 1 week"),
        (lambda: candidate(draining(60)), "Wait 5 weeks"),
        (lambda: candidate(draining(0, known=11)), "Choose another"),
        (lambda: candidate(), "Not enough data"),
        (lambda: by_method(3, "stringfellow"), "Stop testing"),
        (lambda: by_method(30, "stringfellow"), "Keep testing"),
    ],
)
def test_the_headline(result, headline):
    assert result().headline == headline


def test_only_a_user_who_set_the_threshold_is_said_to_accept_it():
    chosen = candidate(draining(4, known=2), threshold=12.34)
    default = under(chosen, threshold=None)
    assert chosen.reason == "About 6 defects remain: 2 known, 4 more expected. You accept 12.34."
    assert default.reason == "About 6 defects remain: 2 known, 4 more expected. The default threshold is 10."
    assert threshold_label(chosen.decision) == "You accept 12.3"
    assert threshold_label(default.decision) == "Default threshold: 10"


def test_a_share_is_given_as_a_count_too():
    """30 were found and 10 are left, so 30.9% of all is 12.36."""
    assert by_method(10, threshold="30.9%").reason == (
        "About 10 defects remain, by the published method. You accept 12.4 (30.9% of all)."
    )


def test_one_defect_and_none():
    assert [candidate(draining(count)).reasons.amount for count in (0, 1)] == [
        "About 0 defects remain",
        "About 1 defect remains",
    ]
    assert by_method(10.2).reasons.amount == "About 10.2 defects remain"


def test_a_range_is_given_only_where_there_is_one():
    """20 × e^±(1.28 × 0.5) is 10.5 and 37.96, so 11 to 37 lie within."""
    unsure = candidate(draining(20, spread=0.5, known=3), threshold=100)
    assert (likely(unsure.forecast), likely(draining(20))) == (" (likely 14 to 40)", "")
    assert unsure.reasons.figure == "About 23 defects remain (likely 14 to 40): 3 known, 20 more expected."
    assert unsure.reasons.below_the_amount == "Likely 14 to 40: 3 known, 20 more expected."
    assert by_method(4).reasons.below_the_amount == "That is by the published method."


@pytest.mark.parametrize(
    ("forecast", "terms"),
    [
        (replace(draining(8), known=None), ", counting all that is yet to be fixed."),
        (replace(rolling(8), known=None), ", counting all that is yet to be fixed or reported in 26 weeks."),
        (rolling(8), ": 0 known, 8 more expected in 26 weeks."),
        (replace(rolling(8), known=8), ": 8 known, 0 more expected in 26 weeks."),
        (replace(rolling(8), known=9), ": 9 known, less 1 as some get rejected."),
    ],
)
def test_the_terms_add_up_to_the_figure(forecast, terms):
    assert candidate(forecast, rolling=True).reasons.figure == f"About 8 defects remain{terms}"


@pytest.mark.parametrize(("old", "said"), [(1, "1 older is"), (3, "3 older are")])
def test_old_defects_that_are_left_out_are_counted_aloud(old, said):
    rows = [*github_project(), *(github(f"O-{day}", day, "bug", None) for day in range(old))]
    assert assessed(rows, rolling=True, known_within=26).reasons.figure.endswith(f"26 weeks. {said} left out.")


@pytest.mark.parametrize(
    ("areas", "where"), [(["io"], "io"), (["io", "ui"], "io and ui"), (["io", "the ui"], "your parts")]
)
def test_the_parts_are_named_if_three_words_do(areas, where):
    rows = [*github_project(), *(github(area, 5, f"bug|{area}", None) for area in areas)]
    result = assessed(rows, rolling=True, only=[f"label:{area}" for area in areas])
    assert f" remain in {where} (likely" in result.reason


def test_a_wait_that_lies_ahead_has_its_date(monkeypatch):
    def reason_on(day, hidden=60):
        monkeypatch.setattr(verdict_reasons, "today", lambda: day)
        return candidate(draining(hidden)).reason.partition("You accept 10. ")[2]

    assert reason_on(date(2020, 3, 30)) == "It should pass in 5 weeks, on 30 Mar 2020."
    assert reason_on(date(2020, 3, 31)) == "It needed 5 more weeks from the as-of date."
    assert reason_on(date(2020, 3, 31), hidden=20) == "It needed 1 more week from the as-of date."
    undated = with_series(candidate(draining(60)), start=None, as_of=None)
    assert undated.reason.endswith("You accept 10. It should pass in 5 weeks.")


def test_why_waiting_does_not_help():
    failing = candidate(draining(0, known=11))
    assert failing.reason.endswith("You accept 10. Waiting 26 weeks would not be enough.")
    assert under(failing, max_wait=0).reason.endswith("You accept 10. You allow no wait.")
    replaced = with_series(failing, ended_by=(START, "2.0"))
    assert replaced.reason.endswith("You accept 10. It has been replaced, so waiting will not help.")
    assert candidate(rolling(11), rolling=True).reason.endswith(
        "You accept 10. Waiting will not help: new code brings new defects."
    )


def test_a_figure_within_the_threshold_that_fails_gives_its_chance():
    """Staying under 11 from 10 has Φ(ln 1.1 / 0.5) = 0.58."""
    result = under(candidate(draining(10, spread=0.5)), max_wait=0)
    assert result.reason.endswith("Staying within it has about 6 chances in 10; 80% is needed. You allow no wait.")
    assert "Staying" not in under(result, threshold=9).reason


def test_a_long_reason_keeps_the_wait_or_else_the_chance(monkeypatch):
    waiting = candidate(draining(10, spread=0.5))
    failing = under(waiting, max_wait=0)
    said = f"{waiting.reasons.figure} You accept 10."

    def within(words, result):
        monkeypatch.setattr(verdict_reasons, "MOST_WORDS", words)
        return result.reasons.text.removeprefix(said)

    chance = " Staying within it has about 6 chances in 10; 80% is needed."
    assert [within(words, failing) for words in (32, 31, 27)] == [f"{chance} You allow no wait.", chance, ""]
    assert within(31, waiting) == " It needed 1 more week from the as-of date."


def test_data_that_hides_defects_gives_a_least_figure():
    assert candidate(draining(3), unfit=(Shortened(START),)).reason == (
        "At least 3 defects remain: 0 known, 3 more expected. "
        "Older ones may be missing, so it cannot pass until the older history is fetched."
    )
    assert candidate(draining(0, known=11), unfit=(NoPriorities(),)).reasons.amount == "At least 11 defects remain"


def test_unfit_data_gives_its_first_finding_and_no_figure():
    reasons = candidate(draining(3), unfit=(Archived(), NoPriorities())).reasons
    assert reasons.text == "The project is archived. Nobody can report or fix a defect in it. Look for its successor."
    assert (reasons.figure, reasons.flips, reasons.other_estimate) == ("", "", "")


def test_too_few_weeks_name_the_way_out():
    short, said = candidate(method=no_model(shortage="too-few-weeks")), "The series has 2 complete weeks"
    assert short.reason == f"{said} and the method needs 5. Judge its line or rolling use instead, or look again later."
    assert with_series(short, ended_by=(START, "2.0")).reason.endswith("or let it own later reports too.")
    assert with_series(short, reports=None).reason == f"{said} and the method needs 5."
    assert candidate(method=no_model(shortage="no-defects")).reason.endswith("the filter's preset.")


@pytest.mark.parametrize(
    ("forecast", "method", "said"),
    [
        (
            draining(3),
            halving(12),
            "The forecast alone would pass it. About 3 defects remain: 0 known, 3 more expected.",
        ),
        (draining(3), no_model(), "The published method gives no estimate here: it has too few weeks or fixes to fit."),
        (
            draining(3),
            replace(
                halving(4), models={key: replace(run, outcome="rejected") for key, run in halving(4).models.items()}
            ),
            "The published method gives no estimate here: no curve passes its tests.",
        ),
        (
            rolling(3),
            halving(12),
            "The published method expects about 12 more reports. "
            "It has no say here, since the code keeps changing under its curves.",
        ),
        (
            draining(30),
            halving(10.2),
            "The published method expects about 10.2 more. It counts only fixed defects, and is usually too low.",
        ),
    ],
)
def test_the_estimate_that_did_not_decide(forecast, method, said):
    assert candidate(forecast, method).reasons.other_estimate == said


@pytest.mark.parametrize(
    ("forecast", "method", "said"),
    [
        (draining(6), None, "It stays “adopt” down to a threshold of 6."),
        (draining(60), None, "Adopt from a threshold of 60; or in 5 weeks."),
        (draining(0, known=11), None, "Adopt from a threshold of 11."),
        (draining(1150), None, "Adopt from a threshold of 1,150; or in 104 weeks."),
        (draining(1160), None, "Adopt from a threshold of 1,160."),
        # 20 × e^(0.84 × 0.5) is 30.5, and a third of that is within 10.
        (draining(20, spread=0.5), None, "Adopt from a threshold of 30, to be 80% sure; or in 2 weeks."),
        (draining(12), halving(15), "Adopt from a threshold of 15, for the published method to agree; or in 1 week."),
        (None, halving(14.2), "Adopt from a threshold of 15; or in 1 week."),
    ],
)
def test_where_the_verdict_flips(forecast, method, said):
    assert candidate(forecast, method).reasons.flips == said
