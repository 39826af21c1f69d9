"""The user's two answers: which parts they use, and how many defects they accept. Both are kept with a component."""

import streamlit as st

from pages.shared import show, view, view_widgets
from srgm_core.basics.errors import AdvisorError
from srgm_core.basics.folding import tokens
from srgm_core.basics.formatting import plural, quoted
from srgm_core.basics.resources import EXAMPLE_PREFIX
from srgm_core.defects.counting.scope import PART_FIELDS, decision_key
from srgm_core.present.results.assessment import Assessment
from srgm_core.present.wording import overview_texts
from srgm_core.reliability.assessment.settings import KEPT_OPTIONS
from srgm_core.reliability.decision.policy import MOST_DEFECTS, Policy
from srgm_core.reliability.overview.precedents import precedents_of, usual_remaining
from srgm_core.store.components import keep_options
from srgm_core.store.store_file import Store
from srgm_core.workspace.sources import kept_options

_MOST_PARTS = 300


def parts_picker(assessment: Assessment, keeping: bool = False) -> None:
    """The project's own components and area labels; or any word, which is looked for in the titles."""
    ledger, parts = assessment.evidence.ledger, assessment.evidence.series.parts[:_MOST_PARTS]
    if ledger is None:
        return
    names = {
        part.key: f"{part.word} (named by {part.known:,} known, last used {part.last_used:%b %Y})" for part in parts
    }
    by_spelling = {decision_key(key): key for key in names}
    chosen = [by_spelling.get(decision_key(key), key) for key in assessment.settings.rules.only]
    has_titles = ledger.snapshot.titles.any
    if not (names or chosen or has_titles):
        st.caption("This source has no components, area labels or titles, so all of it counts.")
        return

    def as_part(typed: str) -> str:
        if typed in names or typed.partition(":")[0] in PART_FIELDS:
            return typed
        same_word = [part.key for part in parts if part.word.casefold() == typed.strip().casefold()]
        return same_word[0] if same_word else f"title:{typed.strip()}"

    def name_of(key: str) -> str:
        field, _, word = key.partition(":")
        return names.get(key) or (f"{quoted(word)} in the title" if field == "title" else word or key)

    view_widgets.control(
        st.multiselect,
        "Which parts do you use?",
        "only",
        chosen,
        lambda picked: _choose_parts([as_part(typed) for typed in picked], keeping),
        options=list(dict.fromkeys([*names, *chosen])),
        format_func=name_of,
        accept_new_options=has_titles,
        placeholder="All of it. Pick parts, or type a word" if has_titles else "All of it. Pick parts",
        help="Only defects in these parts count. A bug that names no part counts in proportion. A label that is "
        "no longer used misses the newer bugs. A typed word finds about half, so it can fail a part but not pass it.",
        wrap=True,
    )


def instead_of_title_words(assessment: Assessment) -> None:
    """Buttons for the parts whose names have a typed word, and for counting everything."""
    rules = assessment.settings.rules
    others = [key for key in rules.only if decision_key(key)[0] != "title"]
    typed = set(tokens(rules.title_words[0]))
    alike = [part for part in assessment.evidence.series.parts if typed and typed <= set(tokens(part.word))]
    for part in alike[:2] if len(rules.title_words) == 1 else ():
        label = f"Use the {part.field} {show.plain(part.word)} (last used {part.last_used:%b %Y})"
        st.button(label, on_click=view.change, args=({"only": list(dict.fromkeys([*others, part.key]))},))
    st.button("Count everything", on_click=view.change, args=({"only": []},))


def _choose_parts(parts: list[str], keeping: bool) -> None:
    """A word that matches nothing is refused here, so that the page keeps its answer."""
    subject = view.current().subject
    try:
        view.Pick(subject.source, subject.settings.with_options({"only": parts})).assess()
    except AdvisorError as error:
        view.flash(str(error), "warning")
    else:
        view.change({"only": parts})
        if keeping:
            _keep()


def threshold_question(assessment: Assessment) -> None:
    """A box for the threshold, and one click for what was usual."""
    policy, precedents = assessment.settings.policy, precedents_of(assessment.evidence)
    is_count = policy.threshold_is_set and policy.threshold_share is None
    key = f"accept:{assessment.source}:{policy.threshold if is_count else ''}"
    with st.form("accept", border=False), st.container(horizontal=True, vertical_alignment="bottom"):
        st.number_input(
            "How many defects can you accept?",
            0,
            MOST_DEFECTS,
            round(policy.threshold) if is_count else None,
            key=key,
            placeholder="A number",
            help="The most remaining defects that you can live with.",
        )
        label = "Keep my answers" if policy.threshold_is_set else "Get the verdict"
        st.form_submit_button(label, type="primary", on_click=lambda: _accept(st.session_state[key]))
    if policy.threshold_is_set:
        return
    usual = usual_remaining(precedents)
    offered = Policy().threshold if usual is None else usual
    label = f"Use the default of {offered:,}" if usual is None else f"Use {usual:,}, as usual here"
    about = show.plain(overview_texts.precedents(precedents, assessment)) or None
    st.button(label, on_click=_accept, args=(offered,), help=about)


def _accept(threshold: float | None) -> None:
    if threshold is None and not view.current().subject.settings.policy.threshold_is_set:
        view.flash("Type the number of defects that you can accept, or take the offer under the box.", "warning")
        return
    if threshold is not None:
        view.change({"threshold": threshold})
    _keep()


def keep_button(assessment: Assessment) -> None:
    """Offer to keep the threshold and the parts with the component, if they differ from those that are kept."""
    mine = assessment.settings.kept
    if assessment.source.startswith(EXAMPLE_PREFIX) or mine == kept_options(assessment.source, Store()):
        return
    policy = assessment.settings.policy
    what = plural(policy.threshold, "defect") if "threshold" in mine else "these settings"
    about = f"Home, Overview and the command line then use them. It keeps: {', '.join(KEPT_OPTIONS.values())}."
    st.button(f"Keep {what} for this component", on_click=_keep, icon=":material/save:", help=about)


def _keep() -> None:
    subject = view.current().subject
    if subject.source.startswith(EXAMPLE_PREFIX):
        return
    try:
        keep_options(Store(), subject.source, subject.settings.kept)
        view.flash(f"Your answers are kept with {subject.source}.")
    except AdvisorError as error:
        view.flash(f"Your answers hold in this tab, but were not kept. {error}", "warning")
