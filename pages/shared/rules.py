"""The filter's rules: which words count, and the words that nobody has ruled on."""

from collections.abc import Mapping, Sequence

import streamlit as st

from pages.shared import bound, selection, show, view
from srgm_core.series.ledger import Ledger, Ruling
from srgm_core.series.scope import CLOCKS, Rules
from srgm_core.store.components import keep_rules
from srgm_core.store.file import Store
from srgm_core.words import plural, quoted
from srgm_core.workspace.examples import PREFIX

_QUESTIONS = {"type": "Is it a bug?", "status": "Does it mean closed?", "resolution": "Does it mean fixed?"}
_LISTS = {
    "type": "Types that are bugs",
    "label": "Labels that mean bug",
    "status": "Statuses that mean closed",
    "resolution": "Resolutions that mean fixed",
    "not-fixed-label": "Labels that mean not fixed",
    "priority": "Priorities that count",
    "component": "Components to leave out",
}
_MOST_QUESTIONS = 6


def _decide(field: str, words: Mapping[str, bool]) -> None:
    rules = view.current().subject.settings.rules.decided({f"{field}:{word}": counts for word, counts in words.items()})
    view.change({"count": rules.count, "ignore": rules.ignore})


def unknown_words(ledger: Ledger) -> None:
    """Each word that the rules do not know, with a yes and a no."""
    undecided = ledger.undecided
    if not undecided:
        return
    with st.container(border=True):
        st.markdown("**The rules do not know these words. Their issues do not count unless you say yes.**")
        for ruling in undecided[:_MOST_QUESTIONS]:
            word = f"The {ruling.field} {quoted(ruling.word)}" if ruling.word else f"An empty {ruling.field}"
            with st.container(horizontal=True, vertical_alignment="center"):
                st.markdown(
                    show.plain(f"{word}, on {plural(ruling.issues, 'issue')}. {_QUESTIONS[ruling.field]}"),
                    width="stretch",
                )
                for label, counts in (("Yes", True), ("No", False)):
                    st.button(
                        label,
                        f"{label}:{ruling.field}:{ruling.word}",
                        on_click=_decide,
                        args=(ruling.field, {ruling.word: counts}),
                    )
        if len(undecided) > _MOST_QUESTIONS:
            st.caption(f"{len(undecided) - _MOST_QUESTIONS} more follow when these are answered.")


def editor(subject: view.Subject, ledger: Ledger) -> None:
    """A list for each field that the data has, and the options of the clock."""
    by_field = {field: [ruling for ruling in ledger.rulings if ruling.field == field] for field in _LISTS}
    shown = [field for field, rulings in by_field.items() if any(ruling.word for ruling in rulings)]
    columns = st.columns(2, gap="medium")
    for number, field in enumerate(shown):
        with columns[number % 2]:
            _word_list(field, by_field[field])
    with columns[0]:
        bound.option(
            st.selectbox, "Count each defect in the week it was", "clock", options=list(CLOCKS), format_func=CLOCKS.get
        )
    with columns[1]:
        about = "To put the defects from before the release on the curve."
        bound.option(st.date_input, "Start week 1 on another day", "start", help=about, **selection.DATE_INPUT)
    if not ledger.named_versions:
        bound.option(st.toggle, "A release also owns the reports after the next release", "to_end")
    _keep_or_reset(subject, ledger)


def _word_list(field: str, rulings: Sequence[Ruling]) -> None:
    listed_counts = field != "component"  # a project has many components, and leaves few out
    issues = {ruling.word: ruling.issues for ruling in rulings}
    before = [ruling.word for ruling in rulings if ruling.counts == listed_counts]
    bound.control(
        st.multiselect,
        _LISTS[field],
        f"rule:{field}",
        before,
        lambda after: _decide(field, {word: (word in after) == listed_counts for word in sorted({*before} ^ {*after})}),
        options=list(issues),
        format_func=lambda word: f"{word or '(none)'} ({issues[word]:,})",
        placeholder="None",
        wrap=True,
    )


def _keep_or_reset(subject: view.Subject, ledger: Ledger) -> None:
    mine, dataset = subject.settings.rules, ledger.dataset
    is_stored, changed = not subject.source.startswith(PREFIX), bool(mine.count or mine.ignore)
    with st.container(horizontal=True):
        keeping = is_stored and changed and st.button("Keep these rules for this component", type="primary")
        undoing = changed and st.button("Undo my changes")
        forgetting = (
            not changed and (dataset.count or dataset.ignore) and st.button("Forget the rules kept for this component")
        )
    if keeping or undoing or forgetting:
        with show.problems():
            if not undoing:
                kept = Rules(dataset.count, dataset.ignore).decided(mine.decisions) if keeping else Rules()
                keep_rules(Store(), subject.source, kept.count, kept.ignore)
            view.change({"count": None, "ignore": None})
            st.rerun()
