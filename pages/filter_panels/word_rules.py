"""The filter's rules: which words count, and the words that nobody has ruled on."""

from collections.abc import Mapping, Sequence

import streamlit as st

from pages.shared import selection, show, view, view_widgets
from srgm_core.basics.formatting import plural, quoted
from srgm_core.basics.resources import EXAMPLE_PREFIX
from srgm_core.defects.counting.ledger import Ledger
from srgm_core.defects.counting.rulings import Ruling
from srgm_core.defects.counting.scope import CLOCKS, Choice, Rules
from srgm_core.store.components import keep_rules
from srgm_core.store.store_file import Store

_QUESTIONS: dict[str, tuple[str, dict[str, Choice]]] = {
    "type": ("Is it a bug?", {"Yes": "count", "No": "ignore"}),
    "label": ("Does it mark a bug?", {"Yes": "count", "No": "ignore"}),
    "status": ("What does it mean?", {"Open": "ignore", "Fixed": "count", "Left": "left", "Rejected": "rejected"}),
    "resolution": ("What became of the defect?", {"Fixed": "count", "Left": "left", "Rejected": "rejected"}),
}
_LISTS = {
    "type": "Types that are bugs",
    "label": "Labels that mean bug",
    "priority": "Priorities that count",
    "component": "Components to leave out",
}
_MOST_QUESTIONS = 6


def decide(decisions: Mapping[str, Choice]) -> None:
    """Apply the user's rulings, keyed by "field:word", to the view."""
    rules = view.current().subject.settings.rules.decided(decisions)
    view.change({str(choice): words for choice, words in rules.lists.items()})


def unknown_words(ledger: Ledger) -> None:
    """Ask about each word that the rules do not know."""
    undecided = ledger.undecided
    if not undecided:
        return
    with st.container(border=True):
        st.markdown("**The rules do not know these words. Say what each means.**")
        for ruling in undecided[:_MOST_QUESTIONS]:
            word = f"The {ruling.field} {quoted(ruling.word)}" if ruling.word else f"An empty {ruling.field}"
            question, answers = _QUESTIONS[ruling.field]
            with st.container(horizontal=True, vertical_alignment="center"):
                st.markdown(
                    show.plain(f"{word}, on {plural(ruling.issues, 'issue')}. {question}"),
                    width="stretch",
                )
                for label, choice in answers.items():
                    st.button(
                        label,
                        f"{label}:{ruling.field}:{ruling.word}",
                        on_click=decide,
                        args=({f"{ruling.field}:{ruling.word}": choice},),
                    )
        if len(undecided) > _MOST_QUESTIONS:
            show.notes(f"{len(undecided) - _MOST_QUESTIONS} more follow when these are answered.")


def editor(subject: view.Pick, ledger: Ledger) -> None:
    """A list for each field that the data has, and the options of the clock."""
    by_field = {field: [ruling for ruling in ledger.rulings if ruling.field == field] for field in _LISTS}
    shown = [field for field, rulings in by_field.items() if any(ruling.word for ruling in rulings)]
    columns = st.columns(2, gap="medium")
    for number, field in enumerate(shown):
        with columns[number % 2]:
            _word_list(field, by_field[field])
    with columns[0]:
        view_widgets.option(st.selectbox, "Count each defect in the week it was", "clock", options=CLOCKS)
    with columns[1]:
        about = "To put the defects from before the release on the curve."
        view_widgets.option(st.date_input, "Start week 1 on another day", "start", help=about, **selection.DATE_INPUT)
    if not ledger.names_versions and (subject.settings.scope.release or subject.settings.scope.line):
        view_widgets.option(st.toggle, "A release also owns the reports after the next line", "to_end")
    _keep_or_reset(subject, ledger)


def _word_list(field: str, rulings: Sequence[Ruling]) -> None:
    lists_what_counts = field != "component"  # a project has many components, and leaves few out
    names = {ruling.word: f"{ruling.word or '(none)'} ({ruling.issues:,})" for ruling in rulings}
    before = [ruling.word for ruling in rulings if ruling.counts == lists_what_counts]

    def changed(after: list[str]) -> None:
        counts = {word: (word in after) == lists_what_counts for word in sorted({*before} ^ {*after})}
        decide({f"{field}:{word}": "count" if counts[word] else "ignore" for word in counts})

    view_widgets.control(
        st.multiselect, _LISTS[field], f"rule:{field}", before, changed, options=names, placeholder="None", wrap=True
    )


def _keep_or_reset(subject: view.Pick, ledger: Ledger) -> None:
    mine, kept = subject.settings.rules, Rules.kept_with(ledger.dataset)
    to_keep, undoing = None, False
    with st.container(horizontal=True):
        if mine.decisions:
            is_stored = not subject.source.startswith(EXAMPLE_PREFIX)
            if is_stored and st.button("Keep these rules for this component", type="primary"):
                to_keep = kept.decided(mine.decisions)
            undoing = st.button("Undo my changes")
        elif kept.decisions and st.button("Forget the rules kept for this component"):
            to_keep = Rules()
    if to_keep is not None or undoing:
        with show.problems():
            if to_keep is not None:
                keep_rules(Store(), subject.source, to_keep.count, to_keep.ignore, to_keep.left, to_keep.rejected)
            view.change(dict.fromkeys(map(str, mine.lists)))
            st.rerun()
