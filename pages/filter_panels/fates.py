"""The four fates, each with the words that give it. A word moves by being added to another fate's list."""

from functools import partial

import streamlit as st

from pages.filter_panels.word_rules import decide
from pages.shared import view_widgets
from srgm_core.defects.counting.ledger import Ledger
from srgm_core.defects.counting.rulings import Fate, Ruling
from srgm_core.defects.counting.scope import CLOSING_FIELDS, Choice
from srgm_core.present.tables.step_tables import FATE_NAMES

_FIELD_NAMES = {"status": "status", "resolution": "resolution", "not-fixed-label": "label"}
_CHOICES: dict[Fate, Choice] = {Fate.FIXED: "count", Fate.OPEN: "ignore", Fate.LEFT: "left", Fate.REJECTED: "rejected"}
_FIELDS = {Fate.FIXED: ("status", "resolution"), Fate.OPEN: ("status",)}
_HELP = {
    Fate.FIXED: "A closed status is fixed unless the resolution or a label says otherwise.",
    Fate.OPEN: "Open reports count as known defects.",
    Fate.LEFT: "Closed with the defect still there. These count as known defects.",
    Fate.REJECTED: "No defect. These do not count.",
}


def _fate_of(ruling: Ruling) -> Fate | None:
    return Fate.FIXED if ruling.field == "status" and ruling.counts else ruling.fate


def _once_removed(ruling: Ruling, fate: Fate) -> Choice:
    """What a word means once it is taken off a fate's list: nothing for a label, else the nearest other fate."""
    if ruling.field == "not-fixed-label":
        return "ignore"
    if ruling.field == "status":
        return "ignore" if fate is Fate.FIXED else "count"
    return "rejected" if fate is Fate.LEFT else "left"


def _changed(fate: Fate, rulings: dict[str, Ruling], before: list[str], after: list[str]) -> None:
    moved = {key: _once_removed(rulings[key], fate) for key in before if key not in after}
    decide(moved | {key: _CHOICES[fate] for key in after if key not in before})


def sweeps(ledger: Ledger) -> None:
    """The choice for old reports that were closed in bulk, where there are any."""
    if ledger.is_swept.any():
        view_widgets.option(
            st.radio,
            "Old reports that were closed in bulk, with no sign of a fix",
            "sweeps",
            options={"left": "Count them as still there", "fixed": "Take them as fixed"},
            horizontal=True,
            help="Ten or more reports of over a year were closed on one day. Few such reports have really been fixed.",
        )


def editor(ledger: Ledger) -> None:
    rulings = {
        f"{ruling.field}:{ruling.word}": ruling
        for ruling in ledger.rulings
        if ruling.field in CLOSING_FIELDS and ruling.word
    }
    if not rulings:
        return
    names = {key: f"{ruling.word} ({_FIELD_NAMES[ruling.field]}, {ruling.issues:,})" for key, ruling in rulings.items()}
    columns = st.columns(2, gap="medium")
    for number, fate in enumerate(Fate):
        before = [key for key, ruling in rulings.items() if _fate_of(ruling) is fate]
        with columns[number % 2]:
            view_widgets.control(
                st.multiselect,
                f"Words that mean {FATE_NAMES[fate].lower()}",
                f"fate:{fate.name.lower()}",
                before,
                partial(_changed, fate, rulings, before),
                options={key: names[key] for key in rulings if rulings[key].field in _FIELDS.get(fate, CLOSING_FIELDS)},
                placeholder="None",
                help=_HELP[fate],
                wrap=True,
            )
