"""The answer and what stands with it, so that every surface speaks with one voice."""

from srgm_core.present.elements.banner import Answer
from srgm_core.present.elements.section import Section
from srgm_core.present.elements.table import Cell, Number, Table, with_rows
from srgm_core.present.results.assessment import Assessment
from srgm_core.present.results.comparison import Comparison
from srgm_core.present.tables import issue_lists
from srgm_core.present.wording import finding_texts, known_texts, overview_texts
from srgm_core.reliability.overview.precedents import precedents_of

_KNOWN_IN_A_REPORT = 25


def verdict(assessment: Assessment) -> Answer:
    return Answer(assessment.headline, assessment.reason, "thin" if assessment.is_thin_adopt else assessment.verdict)


def recommendation(comparison: Comparison) -> Answer:
    """Without a winner the colour is neutral, unless every candidate fails."""
    best = comparison.judged[comparison.ranked[0]]
    tone = "neutral" if comparison.leaders and not comparison.recommended else verdict(best).tone
    return Answer(comparison.headline, comparison.reason, tone)


def first_look(assessment: Assessment) -> Answer:
    """The verdict if the user has set a threshold. Until then, the figure and its trend."""
    if assessment.settings.policy.threshold_is_set:
        return verdict(assessment)
    reasons = assessment.reasons_before_a_threshold
    if reasons.decision.remaining is None:
        return Answer("Not enough data", reasons.text, "not-enough-data")
    # The cautions leave out why the figure is a least one, where the verdict's reason would say it.
    unfit = assessment.decision.unfit
    more = finding_texts.describe(unfit[0])[1] if unfit else overview_texts.trend(assessment)
    return Answer(reasons.amount, f"{reasons.below_the_amount} {more}".strip(), "neutral")


def notes(assessment: Assessment) -> list[str]:
    """Under the verdict, in plain sight: what is known, the other estimate, and where the verdict flips."""
    if assessment.decision.remaining is None:
        return []
    reasons = assessment.reasons
    return list(filter(None, [known_texts.made_of(assessment), reasons.other_estimate, reasons.flips]))


def sum_table(assessment: Assessment) -> Table:
    """Every number of the reason, traced to what it is made of."""
    rows: list[list[Cell]] = [[name, Number(count), basis] for name, count, basis in known_texts.terms(assessment)]
    return Table("How the figure adds up", ["", "Defects", "From"], rows)


def report_sections(assessment: Assessment) -> list[Section]:
    """How the figure adds up, the known defects, and what was usual before."""
    sections = []
    if tables := with_rows(sum_table(assessment), *issue_lists.known_defects(assessment.evidence, _KNOWN_IN_A_REPORT)):
        sections.append(Section("Known defects", known_texts.on_the_tracker(assessment), tables=tables))
    if usual := overview_texts.precedents(precedents_of(assessment.evidence), assessment):
        sections.append(Section("What is usual", f"{overview_texts.trend(assessment)} {usual}".strip()))
    return sections
