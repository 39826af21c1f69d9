"""Verdicts as cards that open in one click."""

from collections.abc import Sequence
from dataclasses import dataclass

import streamlit as st

from pages.shared import navigation, show
from pages.shared.view import Pick

_IN_A_ROW = 3


@dataclass(frozen=True)
class Card:
    """A verdict, a line about it, and what its button opens."""

    title: str
    verdict: str
    headline: str
    about: str
    subject: Pick


def grid(cards: Sequence[Card], kind: str) -> None:
    """The current subject opens on Overview, and a particular one on Adoption."""
    for start in range(0, len(cards), _IN_A_ROW):
        for number, (card, column) in enumerate(zip(cards[start:], st.columns(_IN_A_ROW), strict=False), start):
            with column.container(border=True, height="stretch", gap="xsmall", key=f"{kind}-{number}"):
                st.markdown(f"**{show.plain(card.title)}**  \n{show.badge(card.verdict, card.headline)}")
                st.caption(show.plain(card.about))
                st.space("stretch")
                if st.button("Open", f"open-{kind}-{number}"):
                    navigation.open_subject(
                        card.subject, "overview" if card.subject.settings.scope.current else "adoption"
                    )
