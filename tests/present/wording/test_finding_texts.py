"""Each finding names its own figures, in whole sentences."""

from datetime import date

import pytest

from srgm_core.defects.checks import findings
from srgm_core.defects.counting.rulings import Ruling
from srgm_core.present.wording.caution_texts import caution
from srgm_core.present.wording.finding_texts import describe, unknown_words
from srgm_core.reliability.assessment import cautions
from srgm_core.reliability.forecast.predict import Difference
from srgm_core.reliability.growth.models import MODELS

MARCH, JUNE = date(2020, 3, 1), date(2020, 6, 2)
GLITCH = Ruling("type", "Glitch", 3, None, None)
SAFER = "It may look safer than it is."
UNMARKED = "1,200 of 3,000 issues are not marked as any kind."
# A finding, its problem, and how its effect ends.
FINDINGS = [
    (
        findings.Partial(),
        "The collection is partial: it stopped before it had the weeks that a verdict needs.",
        "verdict.",
    ),
    (findings.Archived(), "The project is archived.", "successor."),
    (
        findings.HistoryTooShort(JUNE, MARCH),
        "The history is whole only from 2 Jun 2020, and this needs it from 1 Mar 2020.",
        "on Collect.",
    ),
    (findings.TooFewReports(1, 10), "The source has 1 bug report in all, and a verdict needs 10.", "as a bug."),
    (
        findings.Stopped(JUNE, 0, 40),
        "The tracker fell silent on 2 Jun 2020: nothing came later, where 40 were due.",
        "day.",
    ),
    (
        findings.Stopped(JUNE, 2, 40),
        "The tracker fell silent on 2 Jun 2020: only 2 issues came later, where 40 were due.",
        "as of that day.",
    ),
    (
        findings.MostlyRejected(18, 20),
        "18 of 20 bug reports were rejected, far more than real projects reject.",
        "mean.",
    ),
    (findings.RowLimit("It has 1,000 rows."), "It has 1,000 rows.", "the same component."),
    (findings.Shortened(JUNE), "The history is shortened: it is whole from 2 Jun 2020.", "on Collect."),
    (findings.FewWeeks(3, "period"), "It has only 3 complete periods behind it.", "is rough."),
    (findings.FewDefects(4), "The evidence is thin: 4 defects to go by.", "few users."),
    (findings.ManyOpen(8, 20), "8 bug reports are still open, against 20 fixed.", "flattens its curve."),
    (findings.UnknownWords((GLITCH,), 50), "The rules do not know the type “Glitch” (3 issues).", "on Filter."),
    (findings.UnusedRules(("type:a", "label:b")), "No issue matches type:a and label:b.", "its spelling."),
    (findings.NoTypes(), "The source does not say which issues are bugs, so all are taken to be.", "too high."),
    (findings.NoBugs(), "No type or label is taken to mean bug.", "on Filter."),
    (
        findings.NoPriorities(),
        "Too few of its bugs have a known priority or severity to tell the severe ones.",
        "mean severe.",
    ),
    (findings.FewNameParts(90, 100, 0.2), "90 of 100 bugs name no part, and 20% of them count here.", "be safe."),
    (
        findings.WordInTitle(("io", "fits")),
        "Only defects with “io” or “fits” in their title count for that part.",
        "count everything.",
    ),
    (findings.FewBugLabels(3, 80), "Only 3 of 80 issues count as bugs.", SAFER),
    (
        findings.ManyUnmarked(1200, 3000, 450, "estimate", True),
        UNMARKED,
        "Going by their titles, about 450 count as bugs, and the range is wider for it.",
    ),
    (
        findings.ManyUnmarked(1200, 3000, 450, "estimate", False),
        UNMARKED,
        "Going by the share of bugs among the others, about 450 count as bugs, and the range is wider for it.",
    ),
    (findings.ManyUnmarked(1200, 3000, 0, "ignore", False), UNMARKED, f"is counted, as you asked. {SAFER}"),
    (findings.ManyUnmarked(1200, 3000, 1200, "count", False), UNMARKED, "likely too high."),
    (
        findings.LabellingStopped(JUNE, 30),
        "Bug labels stop on 2 Jun 2020, and 30 issues since then have no kind.",
        "now.",
    ),
    (
        findings.OwnedByTime(None),
        "This tracker names no affected versions, so it owns all that was reported from its date on.",
        "are mixed in.",
    ),
    (
        findings.OwnedByTime("2.0"),
        "This tracker names no affected versions, so it owns what was reported until “2.0”.",
        "are missed.",
    ),
    (findings.NoVersion(1 / 3), "33% of the bugs reported in these weeks name no definite version.", SAFER),
    (
        findings.PerhapsNotOut("2.1"),
        "“2.1” has no release date, and is known only from the bugs that name it.",
        "dates.",
    ),
    (
        findings.PerhapsOut("3.0"),
        "Bugs already name the 3.0 line. It has no release date, so it is taken as not out.",
        "have moved on.",
    ),
    (findings.NoReleaseDate(), "It has no release date, so week 1 starts with its first defect.", "the release date."),
    (findings.NoFixDates(7), "There is no fix date for 7 defects, so today's status stands in.", "did then."),
    (
        findings.Spike(JUNE, 1500, True),
        "A spike of 1,500 issues came on one day, 2 Jun 2020, as after a migration.",
        SAFER,
    ),
    (findings.FutureDates(2), "A date after today stands on 2 issues.", "passed over."),
    (findings.PastTheData(JUNE), "The data ends on 2 Jun 2020, before the as-of date.", SAFER),
    (
        findings.Stale(JUNE),
        "The data ends on 2 Jun 2020: the export is old, or the project has moved or stopped.",
        "not today.",
    ),
]


@pytest.mark.parametrize(("finding", "problem", "ending"), FINDINGS, ids=[finding.id for finding, *_ in FINDINGS])
def test_a_finding_on_the_data(finding, problem, ending):
    said, effect = describe(finding)
    assert said == problem and effect.endswith(ending)
    assert caution(finding) == f"{problem} {effect}"


def test_a_finding_without_words_is_an_error():
    with pytest.raises(TypeError, match="has no wording"):
        describe(findings.Finding())


def test_four_unknown_words_are_named_and_the_rest_counted():
    empty = Ruling("resolution", "", 1, None, None)
    assert unknown_words([GLITCH, empty]) == "the type “Glitch” (3 issues) and an empty resolution (1 issue)"
    assert unknown_words([GLITCH] * 6).endswith("(3 issues) and 2 more")


@pytest.mark.parametrize(
    ("finding", "opening", "ending"),
    [
        (cautions.Superseded("2.1.3", True, True), "It has been replaced by the patch 2.1.3.", "have moved on."),
        (cautions.Superseded("2.2", False, True), "It has been replaced by 2.2, but", "still gets patches."),
        (cautions.Superseded("2.2", False, False), "It has been replaced by 2.2, and gets no more patches.", "left."),
        (
            cautions.WordsCouldFlip((GLITCH,), "choose-another"),
            "The rules do not know the type “Glitch” (3 issues).",
            "the verdict would be “choose another”. Decide on Filter.",
        ),
        (cautions.UncountedBacklog(12), "It has 12 known defects still unfixed", "exceed your threshold."),
        (cautions.FixedOnly(), "The source holds only fixed bugs", "export the open issues too."),
        (cautions.NoGrowth("growing"), "Reliability is growing", "more slowly than before."),
        (cautions.NoGrowth("flat"), "Reliability is not clearly growing", "will bend."),
        (cautions.NoGrowth("declining"), "Reliability is not growing", "can be trusted."),
        (cautions.SurvivorsDisagree(40.4, 1200.6), "The surviving models disagree", "from 40 to 1,201."),
        (cautions.ModelCaveat(MODELS["musa-okumoto"]), "Musa-Okumoto was selected.", MODELS["musa-okumoto"].caveat),
    ],
)
def test_a_caution_on_the_answer(finding, opening, ending):
    assert caution(finding).startswith(opening) and caution(finding).endswith(ending)


@pytest.mark.parametrize(
    ("difference", "said"),
    [
        (Difference.NOT_WEEKS, "its periods are not weeks"),
        (Difference.COUNTS_ONLY, "it holds only counts, with no open reports"),
        (Difference.NO_VERSION, "its reports are not tied to a version"),
        (Difference.OLDER, "it is older than 156 weeks"),
        (Difference.LARGER, "it has more than 3,000 reports a year"),
        (Difference.OTHER_WINDOW, "its window is not 26 weeks"),
    ],
)
def test_how_an_input_is_unlike_the_training(difference, said):
    assert caution(cautions.Unlike((difference,))).endswith(f"learned from: {said}. Take its range as rough.")
