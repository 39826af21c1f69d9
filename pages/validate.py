"""How far to trust the result."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from pages.shared import frame, method_controls, show
from srgm_core.basics.formatting import percent
from srgm_core.defects.counting.scope import CLOCKS
from srgm_core.present.charts import study_charts as charts
from srgm_core.present.results.assessment import Assessment
from srgm_core.present.tables import study_tables
from srgm_core.present.wording import step_findings, study_texts
from srgm_core.reliability.validation import track_record as looking_back
from srgm_core.reliability.validation.backtest import replay_datasets, shipped_replay
from srgm_core.reliability.validation.clocks import CLOCK_MEASURES, compare_clocks
from srgm_core.reliability.validation.holdout import FRACTIONS, GOOD, HoldoutStudy, hold_out, hold_out_releases
from srgm_core.reliability.validation.sensitivity import WINDOWS, sensitivity_of

_MANY_ISSUES = 200_000


def _on_request(label: str, inputs: tuple[Any, ...], compute: Callable[[], Any]) -> Any:
    def with_spinner() -> Any:
        with st.spinner("Working through the releases"):
            return compute()

    return show.on_request(label, inputs, with_spinner)


def track_record(assessment: Assessment) -> None:
    """The replay on the bundled releases, then this component's own past."""
    figures, evidence = shipped_replay(), assessment.evidence
    basis = assessment.subject.basis
    part = study_texts.replayed_part(figures, basis)
    overall, *detail = study_tables.replay_tables(figures, part)
    show.finding(study_texts.replay_finding(figures, part))
    st.markdown("**Dots near the dashed line mean that the chances can be taken at their word**")
    show.chart(charts.calibration(figures[part]), "Calibration of the forecast")
    show.tables(overall)
    with st.expander("In detail, and what the columns mean"):
        show.notes(study_texts.REPLAY_KEY, study_texts.waits_finding(figures, part))
        if evidence.dataset.counts:
            show.notes(study_texts.published_series_finding(figures))
        show.tables(*detail)
    show.heading(f"What we would have said of {evidence.dataset.name}")
    if len(evidence.dataset.issues or ()) < _MANY_ISSUES or st.toggle("Look back (it takes a moment)"):
        _own_past(assessment)
    if evidence.ledger:
        dataset, settings = evidence.dataset, assessment.settings
        own = _on_request("Replay its whole past", (dataset, settings), lambda: replay_datasets([dataset], settings))
        if own:
            part = study_texts.replayed_part(own, basis)
            show.text(study_texts.replay_finding(own, part))
            show.tables(study_tables.replay_tables(own, part)[0])
    show.heading("Limits")
    show.bullets(step_findings.LIMITS)


def _own_past(assessment: Assessment) -> None:
    weeks, releases = looking_back.earlier_weeks(assessment), looking_back.earlier_releases(assessment)
    show.tables(study_tables.track_record("On earlier days", weeks))
    show.tables(study_tables.track_record("Earlier lines or releases, at about this age", releases))
    if not weeks and not releases:
        st.caption("There is no past to check yet: that takes five weeks with a defect, and data after them.")


def holdout(assessment: Assessment) -> None:
    """Fit on a part, and score the rest."""
    evidence, settings = assessment.evidence, assessment.settings
    fraction = FRACTIONS[st.radio("Fit on", list(FRACTIONS), 1, horizontal=True)]
    with show.problems():
        test = hold_out(evidence.dataset, evidence.series, settings, fraction)
        show.finding(study_texts.holdout_finding(test))
        show.chart(charts.holdout(test), "The curves over the held-out weeks")
        show.tables(study_tables.holdout_table(test))
        show.notes(GOOD)
    dataset = evidence.dataset
    if evidence.ledger and evidence.ledger.releases:
        inputs = dataset, settings.without_policy, fraction
        study = _on_request(
            "Test all its larger releases", inputs, lambda: HoldoutStudy(hold_out_releases(dataset, settings, fraction))
        )
        if study:
            show.finding(study_texts.study_finding(study))
            show.tables(*study_tables.study_tables(study))


def sensitivity(assessment: Assessment) -> None:
    """The verdict and the selected model under other settings."""
    found = sensitivity_of(assessment)
    show.finding(study_texts.sensitivity_finding(found) or assessment.reason)
    if found.cells:
        window = st.radio("The first fit covers", WINDOWS, 1, percent, horizontal=True)
        show.chart(charts.sensitivity(found, window), "The verdict and the selected model under other settings")
        with st.expander("Every combination"):
            show.tables(study_tables.sensitivity_table(found))


def clocks(assessment: Assessment) -> None:
    """The created date against the fixed or the updated date."""
    dataset, settings = assessment.evidence.dataset, assessment.settings
    if dataset.counts:
        st.info("A series of counts has only one date. Choose a component with issues in the sidebar.")
        return
    st.markdown("Do the curves fit and predict better when a defect counts in the week it was reported, or later?")
    other = st.radio(
        "Set the date reported against", ["fixed", "updated"], format_func=CLOCKS.__getitem__, horizontal=True
    )
    inputs = dataset, settings.without_policy, other
    study = _on_request("Compare the dates", inputs, lambda: compare_clocks([(dataset, settings)], other))
    if study:
        show.finding(study_texts.clocks_finding(study))
        for measure, name in CLOCK_MEASURES.items():
            show.chart(charts.clock_boxes(study, measure), f"{name} by clock")
        st.caption("Each box holds the middle half of the releases. Extreme values lie off the charts.")
        show.tables(study_tables.clocks_table(study))


TABS = {
    "Track record": track_record,
    "Hold-out test": holdout,
    "Other settings": sensitivity,
    "Reported or fixed date": clocks,
}

with frame.page("validate", "Validate") as subject:
    assessment = subject.assess()
    for tab, content in zip(st.tabs(list(TABS), key="validation", on_change="rerun"), TABS.values(), strict=True):
        if tab.open:
            with tab, show.problems():
                content(assessment)
    method_controls.settings(assessment)
