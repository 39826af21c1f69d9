"""Recorded decisions with what has happened since, and scenarios side by side."""

from functools import partial

import streamlit as st

from pages.shared import dialogs, frame, lists, navigation, show
from pages.shared.view import Pick
from srgm_core.basics.errors import AdvisorError, InputError
from srgm_core.basics.formatting import day, quoted
from srgm_core.present.charts import count_charts as charts
from srgm_core.present.elements.banner import Answer
from srgm_core.present.elements.table import Table
from srgm_core.present.tables import side_by_side
from srgm_core.present.wording.study_texts import EARLIER_DEFINITION, since_then
from srgm_core.reliability.validation.track_record import follow_up
from srgm_core.store.catalog import RecordedDecision, Scenario
from srgm_core.store.saved import delete_decision, delete_scenario
from srgm_core.store.store_file import Store


def decision(recorded: RecordedDecision) -> None:
    """The record comes from the store alone; only the follow-up needs today's data."""
    frozen = recorded.frozen
    show.finding(f"On {day(recorded.recorded_at)} the decision on {frozen['title']} was: {recorded.choice.lower()}.")
    if recorded.note:
        st.text(recorded.note)
    show.banner(Answer(frozen["headline"], frozen["reason"], "thin" if frozen.get("thin") else frozen["verdict"]))
    try:
        if (source := frame.catalog().source_of(recorded)) is None:
            raise InputError("Its component has been deleted.")
        later = follow_up(frozen, Pick(source).dataset)
        show.info(since_then(later))
        if later.is_by_earlier_definition:
            show.notes(EARLIER_DEFINITION)
    except AdvisorError as error:
        later = None
        show.info(f"The record stands, but cannot be followed up. {error}")
    show.tables(side_by_side.then_and_now(frozen, later))
    with st.expander("The counts, cautions and settings of that day"):
        show.chart(charts.cumulative(frozen["weekly"], frozen["unit"]), "Defects so far, on the day")
        show.cautions(*frozen["cautions"])
        show.tables(Table("Settings", ["Setting", "Value"], list(frozen["described"].items())))
        show.notes(f"Made by SRGM Advisor {recorded.product_version}.")
    if dialogs.button("Delete this decision", f"delete decision:{recorded.id}", icon=":material/delete:"):
        dialogs.confirm(
            "Delete this decision and its note?", "Yes, delete", partial(delete_decision, Store(), recorded.id)
        )


def two_scenarios(scenarios: dict[str, Scenario]) -> None:
    """Set two scenarios side by side, assessed again on today's data."""
    names = list(scenarios)
    chosen = {}
    for place, column in enumerate(st.columns(2)[: len(scenarios)]):
        with column, show.problems():
            label = "Second scenario" if place else "First scenario"
            name = lists.choice(st.selectbox, label, names, names[place])
            subject = Pick.saved(scenarios[name].source, scenarios[name].options)
            with st.container(horizontal=True):
                if st.button("Open", f"open:{place}"):
                    navigation.open_subject(subject)
                if dialogs.button("Delete", f"delete scenario:{place}:{name}", icon=":material/delete:"):
                    question = f"Delete the scenario {quoted(name, 120)}?"
                    dialogs.confirm(question, "Yes, delete", partial(delete_scenario, Store(), name))
            chosen[name] = subject.assess()
    show.tables(side_by_side.scenarios(chosen))


with frame.page("decisions", "Decisions"):
    catalog = frame.catalog()
    with st.container():
        if catalog.decisions:
            names = {
                key: f"{record.frozen['title']}: {record.choice}, {record.recorded_at:%Y-%m-%d %H:%M:%S} UTC"
                for key, record in catalog.decisions.items()
            }
            decision(catalog.decisions[lists.choice(st.selectbox, "Recorded decision", names, next(iter(names)))])
        else:
            show.finding(
                "No decision is recorded yet. A record keeps the day's figures, "
                "and later shows whether the forecast held."
            )
            navigation.onward("adoption", "Record one on Adoption")

    show.heading("Scenarios side by side")
    with st.container():
        if len(catalog.scenarios) < 2:
            st.markdown("Save two sets of settings on Adoption, and compare them here.")
    two_scenarios(dict(catalog.scenarios))
