"""Home: what this answers, the saved assessments, and the examples."""

import streamlit as st

from pages.shared import frame, navigation, show
from pages.shared.view import Subject
from srgm_core.words import day
from srgm_core.workspace.examples import featured_examples

CARDS_IN_A_ROW = 3


def cards(entries: list[tuple[str, str, str, Subject]], kind: str) -> None:
    """Each entry is a title, a verdict badge, a line about it, and what its button opens."""
    for start in range(0, len(entries), CARDS_IN_A_ROW):
        columns = st.columns(CARDS_IN_A_ROW)
        for number, (title, badge, about, subject) in enumerate(entries[start : start + CARDS_IN_A_ROW], start):
            with columns[number - start].container(border=True, height="stretch", gap="xsmall", key=f"{kind}-{number}"):
                st.markdown(f"**{show.plain(title)}**  \n{badge}")
                st.caption(show.plain(about))
                st.space("stretch")
                if st.button("Open", f"open-{kind}-{number}"):
                    navigation.open_subject(subject)


with frame.page("home", "Adopt it, wait, or choose another?"):
    show.finding("See how many defects are still in a release of an open-source component, from its own issue tracker.")
    navigation.onward("collect", "Assess your own component")

    catalog = frame.catalog()
    if catalog.scenarios:
        st.subheader("Saved assessments", anchor=False)
        saved = []
        for one in catalog.scenarios.values():
            component = catalog.components.get(one.source)
            newer = " The data has been refreshed since." if component and component.read_at > one.saved_at else ""
            about = f"{one.title}, as saved on {day(one.saved_at)}.{newer}"
            saved.append(
                (one.name, show.badge(one.verdict, one.headline), about, Subject.saved(one.source, one.options))
            )
        cards(saved, "saved")

    st.subheader("Examples", anchor=False)
    examples = []
    for example in featured_examples():
        subject = Subject.saved(example.source, example.options)
        assessment = subject.assess()
        examples.append(
            (assessment.evidence.title, show.badge(assessment.verdict, assessment.headline), example.about, subject)
        )
    cards(examples, "example")
    st.caption("The sidebar has more: 23 published series and 40 real projects. Collect names the source of each.")
