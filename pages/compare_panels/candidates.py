"""The candidates on Compare: assessed under the policy in hand."""

from dataclasses import replace

from pages.shared import show, view
from srgm_core.basics.errors import AdvisorError
from srgm_core.results.assessment import Assessment
from srgm_core.results.comparison import Comparison


def _under_policy(candidate: view.Pick) -> Assessment:
    shared = view.current().subject.settings
    severe_only = shared.rules.severe_only and not candidate.dataset.counts
    settings = replace(candidate.settings, policy=shared.policy).with_options({"severe_only": severe_only})
    return view.Pick(candidate.source, settings).assess()


def assessed() -> dict[view.Pick, Assessment]:
    """Each candidate's assessment. One that can no longer be assessed is reported and dropped."""
    found = {}
    for candidate in view.current().candidates:
        try:
            found[candidate] = _under_policy(candidate)
        except AdvisorError as error:
            show.cautions([f"A candidate was taken off the list. {error}"])
    view.set_candidates(list(found))
    return found


def comparison_of(found: dict[view.Pick, Assessment]) -> Comparison | None:
    """None with fewer than two."""
    return Comparison(list(found.values())) if len(found) > 1 else None


def add(subjects: list[view.Pick]) -> None:
    """Put subjects on the list. The first also becomes the one in hand, whose policy all will share."""
    if subjects and not view.current().candidates:
        first = subjects[0].settings
        policy = replace(view.current().subject.settings.policy, forecast=first.policy.forecast)
        view.show_subject(view.Pick(subjects[0].source, replace(first, policy=policy)))
    view.set_candidates([*view.current().candidates, *subjects])
