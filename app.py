"""Home: one box to start from, then the user's own components, and the examples."""

import streamlit as st

from pages.home_panels import cards, own_components, start_box
from pages.shared import frame, show
from pages.shared.view import Pick
from srgm_core.basics.formatting import day
from srgm_core.collect.bundled import published_series, tallied_projects
from srgm_core.workspace.examples import featured_examples

with frame.page("home", "Adopt it, wait, or choose another?"):
    show.finding("See how many defects are still in an open-source component, from its own issue tracker.")
    is_importing = start_box.box()
    catalog = frame.catalog()
    if not is_importing:
        own_components.listing(catalog)

    if catalog.scenarios and not is_importing:
        st.subheader("Saved assessments", anchor=False)
        saved = []
        for one in catalog.scenarios.values():
            component = catalog.components.get(one.source)
            newer = " The data has been refreshed since." if component and component.read_at > one.saved_at else ""
            about = f"{one.title}, as saved on {day(one.saved_at)}.{newer}"
            saved.append(cards.Card(one.name, one.verdict, one.headline, about, Pick.saved(one.source, one.options)))
        cards.grid(saved, "saved")

    if not is_importing:
        st.subheader("Examples", anchor=False)
        examples = []
        for example in featured_examples():
            subject = Pick.saved(example.source, example.options)
            result = subject.assess()
            examples.append(cards.Card(result.evidence.title, result.verdict, result.headline, example.about, subject))
        cards.grid(examples, "example")
        st.caption(
            f"The sidebar has more: {len(tallied_projects())} real projects and {len(published_series())} published "
            "series. Collect names the source of each."
        )
