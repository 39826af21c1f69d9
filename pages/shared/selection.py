"""Choose the component, the release and the dates."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any

import streamlit as st

from pages.shared import show, view, view_widgets
from srgm_core.basics.errors import AdvisorError
from srgm_core.basics.formatting import day
from srgm_core.basics.resources import EXAMPLE_PREFIX
from srgm_core.defects.counting.ledger import Ledger
from srgm_core.defects.counting.scope import EARLIEST, LATEST, SUBJECT_OPTIONS, Scope
from srgm_core.defects.series.lines import lineage_of
from srgm_core.present.elements.banner import chip_html
from srgm_core.present.results.assessment import Assessment
from srgm_core.present.sections.answer import first_look
from srgm_core.present.wording import titles
from srgm_core.reliability.assessment.evidence import on_current_subject
from srgm_core.store.catalog import Catalog
from srgm_core.store.components import keep_release_dates
from srgm_core.store.store_file import Store
from srgm_core.trackers.dataset import Dataset
from srgm_core.workspace.examples import example_names

DATE_INPUT: dict[str, Any] = {"value": None, "min_value": EARLIEST, "max_value": LATEST, "format": "YYYY-MM-DD"}
TOGETHER = titles.BASIS_NAMES["all"]
_CURRENT, _ROLLING = "The newest, with its updates", "Rolling use"


def source_names(catalog: Catalog) -> Mapping[str, str]:
    """The user's own components, then those that only serve a product, then the examples."""
    stored = [*(component.name for component in catalog.own_components), *catalog.components]
    return {name: name for name in stored} | {key: f"{name} (example)" for key, name in example_names().items()}


def sidebar(catalog: Catalog, with_release: bool) -> None:
    """The component, release, as-of date and current verdict."""
    subject, names = view.current().subject, source_names(catalog)
    st.markdown("### SRGM Advisor", anchors=False)
    view_widgets.control(
        st.selectbox,
        "Component",
        "component",
        subject.source if subject.source in names and view.current().chosen else None,
        lambda source: view.show_subject(view.subject_for(source)),
        options=names,
        placeholder="Choose one",
    )
    if not view.current().chosen:
        return
    with suppress(AdvisorError):  # the page itself says what is wrong
        if with_release:
            release_and_dates(subject, [st.container()] * 3)
        is_overview = st.session_state.page == "overview"  # which shows the newest, whatever is chosen
        settings = on_current_subject(subject.dataset, subject.settings) if is_overview else subject.settings
        assessment = view.Pick(subject.source, settings).assess()
        about = f"{assessment.evidence.title}, {titles.period(assessment.evidence.series)}"
        shown = first_look(assessment)
        st.html(chip_html(shown.headline, about, shown.colour))


def name_of(scope: Scope) -> str:
    """A subject's name in the sidebar's list."""
    if scope.current or scope.rolling:
        return _CURRENT if scope.current else _ROLLING
    return f"{scope.line} line" if scope.line else scope.release or TOGETHER


def subject_choices(ledger: Ledger, scope: Scope) -> dict[str, dict[str, Any]]:
    """The options of each subject that a component offers, by its name in the list."""
    lines = lineage_of(ledger).released if ledger.named_versions else ()
    scopes = [Scope(current=True), Scope(rolling=True), *(Scope(line=line.name) for line in reversed(lines))]
    scopes += [*map(Scope, ledger.releases), Scope(), scope]
    return {name_of(offered): {name: getattr(offered, name) for name in SUBJECT_OPTIONS} for offered in scopes}


def release_and_dates(subject: view.Pick, places: Sequence[Any]) -> None:
    """The release, its date and the as-of date, each in its place; for a count series, its last period."""
    dataset, scope = subject.dataset, subject.settings.scope
    if counts := dataset.counts:
        with places[0]:
            periods = len(counts.defects)
            view_widgets.option(
                st.number_input,
                f"As of {counts.unit}",
                "until",
                min(scope.until or periods, periods),
                min_value=1,
                max_value=periods,
            )
        return
    ledger = subject.ledger
    with places[0]:
        offered = subject_choices(ledger, scope)
        view_widgets.control(
            st.selectbox,
            "Release",
            "release",
            name_of(scope),
            lambda name: view.change(offered[name]),
            options=list(offered),
        )
    with places[1]:
        if scope.rolling or (scope.current and not ledger.names_versions):
            about = "The defects that will be reported in so many weeks count, besides the known ones."
            view_widgets.option(st.number_input, "Weeks ahead", "ahead", min_value=4, max_value=104, help=about)
        elif not scope.current:
            _release_date(subject, dataset)
    with places[2]:
        about = f"The last day that counts. Empty means the last day of the data, {day(ledger.snapshot.data_ends)}."
        view_widgets.option(st.date_input, "As of", "as_of", help=about, **DATE_INPUT)


def _release_date(subject: view.Pick, dataset: Dataset) -> None:
    scope = subject.settings.scope
    kept = dataset.release_dates.get(scope.release or "")
    if scope.line:
        with suppress(AdvisorError):  # the page itself says what is wrong
            kept = subject.assess().subject.released
    about = "Week 1 starts on this day. Without it, week 1 starts with the first defect."
    view_widgets.option(
        st.date_input, "Released on", "release_date", scope.release_date or kept, help=about, **DATE_INPUT
    )
    is_new = scope.release and scope.release_date not in (None, kept) and not subject.source.startswith(EXAMPLE_PREFIX)
    if is_new and st.button("Keep this date", type="tertiary", icon=":material/save:"):
        with show.problems():
            keep_release_dates(Store(), subject.source, {scope.release or "": scope.release_date})
            st.rerun()


def remind_of_release(assessment: Assessment) -> None:
    """Offer the newest release when all are counted together, which is rarely what the user wants."""
    if assessment.evidence.ledger and assessment.subject.basis == "all":
        st.info("The defects of all releases count together here, which is rarely what a team would adopt.")
        st.button("Judge the newest instead", on_click=view.change, args=({"current": True},))
