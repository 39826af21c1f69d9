"""Assess the candidates on Compare, and every release of a component, under the current policy."""

from dataclasses import replace

import streamlit as st

from pages.shared import show, view
from srgm_core.basics.errors import AdvisorError
from srgm_core.present.results.assessment import Assessment, assess_releases
from srgm_core.present.results.comparison import Comparison
from srgm_core.present.tables import side_by_side
from srgm_core.reliability.assessment.siblings import assessable_releases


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
            show.cautions(f"A candidate was taken off the list. {error}")
    view.set_candidates(list(found))
    return found


def comparison_of(found: dict[view.Pick, Assessment]) -> Comparison | None:
    """None with fewer than two candidates."""
    return Comparison(list(found.values())) if len(found) > 1 else None


def add(subjects: list[view.Pick]) -> None:
    """Put subjects on the list. On an empty list the first also becomes the current subject, whose policy all share."""
    if subjects and not view.current().candidates:
        view.show_subject(subjects[0])
    view.set_candidates([*view.current().candidates, *subjects])


def all_releases(subject: view.Pick) -> None:
    """Assess every release in one click. The fits are kept, so the table follows the sliders."""
    dataset, settings = subject.dataset, subject.settings.on_subject()
    if not assessable_releases(dataset, settings):
        return
    show.heading(f"Every release of {dataset.name}")

    def assess_all() -> list[Assessment]:
        bar = st.progress(0.0)

        def progress(done: int, total: int) -> None:
            bar.progress(done / total, f"Release {done} of {total}")

        releases = assess_releases(dataset, settings, subject.source, progress)
        bar.empty()
        return releases

    kept = show.on_request("Assess all releases", (dataset, settings.without_policy), assess_all)
    if kept is None:
        return
    now = [replace(release, settings=replace(release.settings, policy=settings.policy)) for release in kept]
    names = {release: release.evidence.series.release or "" for release in now}
    show.tables(side_by_side.candidates(names, "Highest version first, and those with few defects last"))
