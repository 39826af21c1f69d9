"""A component's other releases and lines: all of them, or one that could be taken instead."""

from collections.abc import Callable

from srgm_core.defects.counting.ledger import THIN_DEFECTS, ledger_of
from srgm_core.reliability.assessment.appraisal import AnyAppraisal
from srgm_core.reliability.assessment.settings import Settings
from srgm_core.trackers.dataset import Dataset

OnProgress = Callable[[int, int], object]


def assessable_releases(dataset: Dataset, settings: Settings) -> list[str]:
    """The releases that have a defect and were out by the as-of date."""
    if dataset.counts:
        return []
    ledger = ledger_of(dataset, settings.rules, settings.scope.as_of)
    later = {name for name, released in dataset.release_dates.items() if released > (settings.scope.as_of or released)}
    not_out = dataset.unreleased | later
    return [release for release in ledger.releases if ledger.named_versions.get(release, 1) and release not in not_out]


def passing_alternative(assessment: AnyAppraisal) -> AnyAppraisal | None:
    """The newest other line that still gets patches, has reports enough to go by, and would be adopted.

    Where bugs name no versions, an older line has no reports of its own, and none is offered.
    """
    evidence, subject = assessment.evidence, assessment.subject
    lineage = subject.lineage
    if lineage is None or evidence.ledger is None or not evidence.ledger.names_versions or evidence.unfit:
        return None
    for line in reversed(lineage.released):
        if not lineage.is_maintained(line) or (line == subject.line and not subject.superseded_by):
            continue
        other = assessment.under(assessment.settings.on_subject(line=line.patches[0].name, as_of=lineage.as_of))
        if len(other.evidence.series.reports or ()) >= THIN_DEFECTS and other.verdict == "adopt":
            return other
    return None
