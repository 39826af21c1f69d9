"""Choose the component, the release and the dates."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any

import streamlit as st

from pages.shared import bound, show, view
from srgm_core.assessment.evidence import ledger_of
from srgm_core.assessment.result import Assessment
from srgm_core.collect.dataset import Dataset
from srgm_core.errors import AdvisorError
from srgm_core.present import findings
from srgm_core.present.banner import chip_html
from srgm_core.present.palette import VERDICT_COLOURS
from srgm_core.series.scope import EARLIEST, LATEST
from srgm_core.store.catalog import Catalog
from srgm_core.store.components import keep_release_dates
from srgm_core.store.file import Store
from srgm_core.words import day
from srgm_core.workspace.examples import PREFIX, example_names

DATE_INPUT: dict[str, Any] = {"value": None, "min_value": EARLIEST, "max_value": LATEST, "format": "YYYY-MM-DD"}
TOGETHER = "All releases together"
_ALL_RELEASES = ""


def source_names(catalog: Catalog) -> Mapping[str, str]:
    """The stored components, then the examples."""
    return {name: name for name in catalog.components} | {
        key: f"{name} (example)" for key, name in example_names().items()
    }


def sidebar(catalog: Catalog, with_release: bool) -> None:
    """The component, release, as-of date and current verdict."""
    subject, names = view.current().subject, source_names(catalog)
    st.markdown("### SRGM Advisor", anchors=False)
    bound.control(
        st.selectbox,
        "Component",
        "component",
        subject.source if subject.source in names else None,
        lambda source: view.show_subject(view.subject_for(source)),
        options=list(names),
        format_func=names.get,
    )
    with suppress(AdvisorError):  # the page itself says what is wrong
        if with_release:
            release_and_dates(subject, [st.container()] * 3)
        assessment = subject.assess()
        series = assessment.evidence.series
        release = series.release or (TOGETHER if assessment.evidence.ledger else None)
        about = ", ".join(filter(None, [release, findings.period(series)]))
        st.html(chip_html(assessment.headline, about, VERDICT_COLOURS[assessment.verdict]))


def release_and_dates(subject: view.Subject, places: Sequence[Any]) -> None:
    """The release, its date and the as-of date, each in its place; for a count series, its last period."""
    dataset, scope = subject.dataset, subject.settings.scope
    if counts := dataset.counts:
        with places[0]:
            periods = len(counts.defects)
            bound.option(
                st.number_input,
                f"As of {counts.unit}",
                "until",
                min(scope.until or periods, periods),
                min_value=1,
                max_value=periods,
            )
        return
    ledger = ledger_of(dataset, subject.settings.rules)
    with places[0]:
        by_time = not ledger.named_versions
        bound.control(
            st.selectbox,
            "Release",
            "release",
            scope.release or _ALL_RELEASES,
            lambda release: view.change({"release": release or None}),
            options=list(dict.fromkeys([_ALL_RELEASES, *ledger.releases, scope.release or _ALL_RELEASES])),
            format_func=lambda release: release or TOGETHER,
        )
        if by_time:
            more = "" if ledger.releases else " Give the release dates on Collect."
            st.caption(f"This tracker names no versions, so a release is the time up to the next one.{more}")
    with places[1]:
        _release_date(subject, dataset)
    with places[2]:
        about = f"The last day that counts. Leave it empty for the latest date in the data, {day(ledger.latest)}."
        bound.option(st.date_input, "As of", "as_of", help=about, **DATE_INPUT)


def _release_date(subject: view.Subject, dataset: Dataset) -> None:
    scope = subject.settings.scope
    kept = dataset.release_dates.get(scope.release or "")
    about = "Week 1 starts on this day. Without it, week 1 starts with the first defect."
    bound.option(st.date_input, "Released on", "release_date", scope.release_date or kept, help=about, **DATE_INPUT)
    is_new = scope.release and scope.release_date not in (None, kept) and not subject.source.startswith(PREFIX)
    if is_new and st.button("Keep this date", type="tertiary", icon=":material/save:"):
        with show.problems():
            keep_release_dates(Store(), subject.source, {scope.release or "": scope.release_date})
            st.rerun()


def remind_of_release(assessment: Assessment) -> None:
    """A verdict on all releases at once is rarely the one wanted."""
    ledger = assessment.evidence.ledger
    if ledger and ledger.releases and not assessment.evidence.series.release:
        st.info("Choose the release that you would adopt. Until then, the defects of all releases count together.")
