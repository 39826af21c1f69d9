"""Download the report."""

from pages.compare_panels import candidates
from pages.shared import downloads, frame, show
from srgm_core.present.sections import answer
from srgm_core.present.tables import step_tables

with frame.page("report", "Report") as subject:
    assessment = subject.assess()
    show.finding(f"Take away the verdict on {assessment.evidence.title}, with the evidence of every step.")
    downloads.every_format(assessment, assessment.evidence.title)
    show.banner(answer.verdict(assessment))
    if comparison := candidates.comparison_of(candidates.assessed()):
        show.heading(f"The comparison of {len(comparison.candidates)} candidates")
        downloads.every_format(comparison, "comparison")
    show.tables(step_tables.settings(assessment))
