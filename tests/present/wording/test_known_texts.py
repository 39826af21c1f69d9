"""The sum behind the figure, on a tracker whose known defects can be counted by hand."""

from dataclasses import replace

from srgm_core import assess
from srgm_core.present.wording import known_texts, step_findings
from tests.support.data import assessed, github, github_project
from tests.support.estimates import draining, rolling


def unfixed(count, labels, day=700, closed_after=None, **fields):
    return [github(f"{labels}-{day}-{number}", day, labels, closed_after, **fields) for number in range(count)]


OPEN_BUGS = unfixed(6, "bug|io")
EVERY_SORT = [
    *OPEN_BUGS,
    *unfixed(2, "bug|io", day=690, closed_after=1, resolution="Won't Fix"),
    *unfixed(24, "bug|ui"),
    *unfixed(12, "bug"),
    *unfixed(4, "io"),
    *unfixed(5, "bug|io", day=10),
    *unfixed(15, "bug|ui", day=10),
    *unfixed(12, "bug|ui", day=11, closed_after=1),
]
# With the four unmarked issues as bugs, io has 17 of the 68 that name a part: a quarter.
LIMITED = {"only": ["label:io"], "unmarked": "count", "known_within": 26}


def judged(rows, forecast=None, **options):
    real = assessed([*github_project(), *rows], rolling=True, **options)
    return replace(real, evidence=replace(real.evidence, forecast=forecast)) if forecast else real


def test_the_known_defects_are_traced_to_their_groups():
    assert known_texts.made_of(judged(EVERY_SORT, **LIMITED)) == (
        "Known: 6 open bugs, 2 closed without a fix, 4 of the 4 unfixed issues with no kind "
        "and 3 of the 12 unfixed bugs with no part."
    )
    assert known_texts.made_of(judged(OPEN_BUGS)) == ""
    assert known_texts.made_of(judged(unfixed(10, ""))) == "Known: 5 of the 10 unfixed issues with no kind."


def test_what_the_tracker_shows():
    assert known_texts.on_the_tracker(judged(OPEN_BUGS)) == "The tracker has 6 open bugs."
    assert known_texts.on_the_tracker(judged(EVERY_SORT, **LIMITED)) == (
        "The tracker has 6 open bugs in io from the last 26 weeks, and 2 closed with the defect still there. "
        "Another 12 name no part, and count in proportion."
    )


def test_a_plain_sum_has_only_its_own_terms():
    assert known_texts.terms(judged(OPEN_BUGS, draining(20, spread=0.5, known=6))) == [
        ("Open bugs", 6, "Marked as bugs on the tracker"),
        ("Known, together", 6, ""),
        ("Yet to be reported", 20, "Until its reports die out"),
        ("Remaining", 26, "Likely 17 to 43"),
    ]


def test_issues_that_are_only_taken_for_bugs_are_not_called_marked():
    unlabelled = assessed([row | {"labels": ""} for row in github_project()], rolling=True)
    assert known_texts.terms(unlabelled)[0] == ("Open bugs", 1, "Taken for bugs, as none is marked")


def test_every_term_of_the_sum():
    """Of 15 known defects a fifth will be rejected, and 7 are to come."""
    (projection,) = rolling(7).projections
    backlog = replace(judged(EVERY_SORT, **LIMITED).forecast.projections[0].backlog, left=0, real_share=0.8)
    backlog = replace(backlog, open_weights=backlog.open_weights * 15 / 13)
    forecast = replace(rolling(7), known=15, projections=(replace(projection, backlog=backlog),))
    assert known_texts.terms(judged(EVERY_SORT, forecast, **LIMITED)) == [
        ("Open bugs", 6, "Marked as bugs on the tracker"),
        ("Closed without a fix", 2, "Won't fix, stale, not planned, closed in bulk, or reverted"),
        ("Probable bugs", 4, "4 unfixed issues with no kind, all counted, as you asked"),
        ("Bugs that name no part", 3, "25% of 12 unfixed bugs"),
        ("Known, together", 15, ""),
        ("Yet to be reported", 7, "In the next 26 weeks"),
        ("Known, but likely to be rejected", -3, "By this project's habits"),
        ("More expected, on balance", 4, ""),
        ("Remaining", 19, f"Likely {forecast.low} to {forecast.high}"),
        ("Older, and not counted", 5, "Over 26 weeks old"),
    ]


def test_without_known_defects_there_is_no_sum():
    counts = assess("example:gnome-2.2")
    assert known_texts.on_the_tracker(counts) == ""
    by_method = assessed([*github_project(), *EVERY_SORT], rolling=True, forecast=False)
    for result in (counts, by_method, judged(EVERY_SORT, replace(rolling(7), known=None))):
        assert (known_texts.made_of(result), known_texts.terms(result)) == ("", [])


def test_what_becomes_of_the_issues_with_no_kind():
    """Half of the marked issues are bugs."""

    def said(rows, **options):
        return step_findings.kinds(judged(rows, **options).evidence.ledger)

    opening, untitled = "No type or label gives the kind of 10 of the 219 issues. The forecast", unfixed(10, "")
    assert said([]) == "Every issue has a type or a label that says whether it is a bug, so nothing is estimated."
    assert said(untitled) == (
        f"{opening} takes about 5 of those for bugs, at the project's usual share of bugs. "
        "The seven steps keep to the published filter."
    )
    assert said(untitled, unmarked="ignore") == f"{opening} counts only what the seven steps count, as you asked."
    assert "for bugs, judged by their titles. The" in said(unfixed(10, "", title="It crashes on start"))
