"""The notes and sections that go with a verdict on the pages, in the terminal and in reports."""

from srgm_core.decision.policy import Policy
from srgm_core.present import issue_lists
from srgm_core.present.section import Section
from srgm_core.profile.thresholds import threshold_help
from srgm_core.results.assessment import Assessment
from srgm_core.wording import overview_texts

_KNOWN_IN_A_REPORT = 25


def has_default_threshold(assessment: Assessment) -> bool:
    """Whether the threshold is the one that comes with the product."""
    policy = assessment.settings.policy
    return policy.threshold == Policy().threshold and policy.threshold_share is None


def notes(assessment: Assessment, by_default: bool) -> list[str]:
    """Under the verdict, in plain sight. `by_default` says that the user has not set the threshold."""
    reasons = assessment.reasons
    if assessment.decision.remaining is None:
        return []
    flips = f"{overview_texts.DEFAULT_THRESHOLD} {reasons.flips}" if by_default else reasons.flips
    return list(filter(None, [overview_texts.older_backlog(assessment), reasons.other_estimate, flips.strip()]))


def report_sections(assessment: Assessment) -> list[Section]:
    """The help with the threshold, and the known defects."""
    help_, known = (
        threshold_help(assessment.evidence),
        issue_lists.known_defects(assessment.evidence, _KNOWN_IN_A_REPORT),
    )
    usual = f"{overview_texts.own_precedents(help_, assessment)} {overview_texts.peer_precedents(help_)}".strip()
    sections = (
        [Section("Known defects", overview_texts.known_defects(assessment), tables=[known])] if known.rows else []
    )
    return [*sections, Section("What is usual", usual)] if usual else sections
