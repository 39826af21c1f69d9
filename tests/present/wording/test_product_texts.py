"""What is said of an invented product as a whole."""

from dataclasses import replace

from srgm_core.defects.checks.findings import TooFewReports
from srgm_core.dependencies.product.checkup import Gap
from srgm_core.dependencies.product.choices import Choices, Waiver
from srgm_core.dependencies.product.fixes import Fixes
from srgm_core.dependencies.product.product import ListChange
from srgm_core.dependencies.product.review import Review, RowChange
from srgm_core.present.wording import gate_texts
from srgm_core.present.wording import product_texts as texts
from tests.support.data import on_day
from tests.support.product_rows import product, row, standing

KEPT, ASIDE = row(standing=standing(), fixes=Fixes(0), component="a"), row(dev=True, wanted=False)
RETIRED, SILENT = (row(standing=standing(), flags=(flag,)) for flag in ("archived", "silent"))
FAILS, OLD = row(standing=standing(verdict="choose-another")), row(standing=standing(), fixes=Fixes(3))
UNJUDGED = [row(standing=standing(unfit=(TooFewReports.id,))), row(), row(tracker="unresolved", looked_up=True)]
UNJUDGED += [row(tracker="unsupported"), row(tracker="unresolved", private=True)]


def review(*rows, **about):
    return Review(product(*(each.dependency for each in rows), **about), rows)


def summary(*rows, **about):
    return texts.summary(review(*rows, **about))


def test_the_opening_counts_each_finding():
    assert summary(RETIRED, FAILS, SILENT, OLD) == (
        "Of 4 direct dependencies, 1 is no longer maintained, 1 fails your threshold, 1 has fallen silent, "
        "and 1 can be upgraded. It has 3 bug reports closed since your version."
    )
    doubtful = row(standing=standing(), fixes=Fixes(0, doubt="older-line"))
    assert summary(doubtful).endswith("or upgrading. For 1, it is not known what an upgrade would fix.")
    traced = row(standing=standing(), fixes=Fixes(5, closed=9))
    assert summary(traced).endswith("1 can be upgraded. Upgrading would fix at least 5 known defects.")
    assert summary(traced, OLD).endswith(
        "Upgrading 1 of them would fix at least 5 known defects. "
        "The other one has 3 bug reports closed since your version."
    )
    assert summary(*[RETIRED, FAILS, SILENT] * 2, everything=True) == (
        "Of 6 dependencies, 2 are no longer maintained, 2 fail your thresholds, and 2 have fallen silent."
    )
    assert summary(KEPT, row()) == (
        "Of 2 direct dependencies, none is known to need replacing or upgrading. 1 has not been fetched."
    )


def test_the_opening_leads_with_what_is_unknown_where_under_half_was_judged():
    assert summary(*UNJUDGED, FAILS) == (
        "Only 1 of 6 direct dependencies could be judged: 1 is too small to judge, 1 has not been fetched, "
        "1 has no known tracker, 1 has a tracker that cannot be used and 1 is private. "
        "From what is known, 1 fails your threshold."
    )
    assert summary(*UNJUDGED * 2) == (
        "None of 10 direct dependencies could be judged: 2 are too small to judge, 2 have not been fetched, "
        "2 have no known tracker, 2 have trackers that cannot be used and 2 are private."
    )
    assert summary(KEPT, row(), row()).startswith("Only 1 of 3")


def test_the_opening_of_one_dependency_or_none():
    assert summary() == "The list names no dependency."
    assert summary(ASIDE) == "The list has 1 dependency, and none is a direct run-time one."
    assert summary(row(direct=None)) == "The only dependency could not be judged: it has not been fetched."
    assert summary(row(direct=None), ASIDE).startswith("The only run-time dependency could not")
    assert summary(FAILS) == "Of 1 direct dependency, 1 fails your threshold."


def test_the_headline():
    headlines = {
        "1 dependency needs attention": review(FAILS, OLD, KEPT),
        "2 dependencies need attention": review(FAILS, SILENT),
        "Nothing fetched yet": review(row()),
        "Too little is known": review(KEPT, row(), row()),
        "Not everything could be checked": review(OLD, KEPT, row()),
        "Nothing known needs attention": review(OLD, KEPT),
    }
    assert list(map(texts.headline, headlines.values())) == list(headlines)
    assert {texts.headline(each) for each in (review(), review(row(), scanned_at=on_day(0)))} == {"Too little is known"}


def test_the_list_and_the_data_are_dated():
    today, later = review(KEPT, row()), row(standing=standing(as_of=on_day(1)))
    past = replace(today, as_of=on_day(0))
    assert texts.subtitle(today) == "2 dependencies in package.json, read on 1 Jan 2026"
    assert texts.subtitle(past).endswith(", as of 6 Jan 2020")
    assert texts.data_age(review(KEPT)) == "The trackers' data ends on 6 Jan 2020."
    assert texts.data_age(review(later, KEPT)) == "The trackers' data ends between 6 Jan 2020 and 7 Jan 2020."
    assert texts.data_age(past) == texts.data_age(review(row())) == ""
    assert texts.coverage(today).startswith("1 of the 2 dependencies in the scan could be judged. Where too little")


def test_the_notes_say_what_the_opening_leaves_out():
    assert texts.notes(review(KEPT)) == []
    assert texts.notes(review(ASIDE, unreadable=("x",), policy=Choices(("z*",)), as_of=on_day(0))) == [
        "The list has 1 indirect or development dependency, which a scan fetches only if you ask for all.",
        "1 entry of the list could not be read.",
        "No dependency fits “z*” in the policy. Check the spelling.",
        texts.INVENTED,
    ]
    urgent = replace(RETIRED, wanted=False)
    assert [texts.notes(review(urgent, other)) for other in (ASIDE, urgent)] == [
        ["The list has 2 indirect or development dependencies; 1 needs attention."],
        ["The list has 2 indirect or development dependencies; 2 need attention."],
    ]


def test_a_caution_is_given_only_where_it_applies():
    shared = row(standing=standing(), flags=("shared-tracker",), fixes=Fixes(1, by_time=True))
    assert texts.cautions(review(row(flags=("shared-tracker",), fixes=Fixes(0)))) == []
    assert texts.cautions(review(row(fixes=Fixes(1, closed=0)))) == [texts.TRACED]
    assert texts.cautions(review(KEPT)) == [texts.ABOUT_THE_PROJECT, texts.SIZE_CAVEAT]
    assert texts.cautions(review(shared)) == [texts.BY_TIME, texts.ABOUT_THE_PROJECT, texts.SIZE_CAVEAT, texts.SHARED]


def test_what_changed_in_the_list():
    assert texts.list_change(ListChange()) == "No package or version differs from the list before."
    change = ListChange(("a",), ("b", "c"), ("d",))
    assert texts.list_change(change) == "Since the list before: 1 added, 2 removed and 1 at another version."
    listed = replace(product().listed, left_out={"files": 2})
    assert texts.left_out(listed) == "Entries that are no dependency were left out: files (2)."
    assert texts.left_out(product().listed) == ""


def test_what_changed_in_a_row():
    after = row(standing=standing(verdict="adopt"), flags=("shared-tracker",), gap=Gap(newest="2"), fixes=Fixes(3))
    assert texts.row_change(RowChange(SILENT, after)) == (
        "a was “Unknown”, and is now “Upgrade”; it has the verdict “Adopt”; it is now marked shared tracker; "
        "it is no longer marked silent; it has a new version, 2; it now has 3 bug reports closed since."
    )
    known = row(standing=standing(verdict="wait"), gap=Gap(newest="2"))
    assert texts.row_change(RowChange(known, row())) == "a is less well known than it was."


def test_the_gate_says_why_it_passes_or_fails():
    waiver = Waiver("b", "Soon", on_day(0))
    rows = [row("b", flags=("archived",), standing=standing(), waiver=waiver), replace(OLD, waived=True)]
    strict = review(*rows, row("c"), SILENT, unreadable=("x", "y"), policy=Choices(require_fetched=True))
    assert gate_texts.gate(strict.gate("upgrade")) == (
        "The gate fails. To be replaced or upgraded: b. b: Its waiver expired on 6 Jan 2020 (Soon). Waived: a. "
        "2 dependencies could not be checked: c and a. 2 entries of the list could not be read."
    )
    assert gate_texts.gate(review(KEPT, row(tracker="unresolved", private=True)).gate("upgrade")) == (
        "The gate passes. 1 dependency is private or too small to judge."
    )
    assert gate_texts.gate(review(*map(row, "abcdefg")).gate("replace")) == (
        "The gate is incomplete: evidence is missing that could fail it. 7 dependencies could not be checked: "
        "a, b, c, d, e and 2 more. That stops the build only with require_fetched = true in the policy."
    )


def test_the_question_before_a_deletion_counts_the_components_that_go_too():
    assert texts.deletion_question("shop", 0) == "Delete the product “shop” and your choices for it?"
    assert texts.deletion_question("shop", 2).endswith("it, with the 2 components that only its scans needed?")
