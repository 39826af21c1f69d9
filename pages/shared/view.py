"""What this browser tab is looking at. The session holds it, and the address bar mirrors it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Literal
from urllib.parse import parse_qs, urlencode

import streamlit as st

from srgm_core.basics.errors import AdvisorError
from srgm_core.basics.option_table import OPTIONS
from srgm_core.basics.resources import EXAMPLE_PREFIX
from srgm_core.defects.counting.ledger import Ledger, ledger_of
from srgm_core.defects.counting.scope import SUBJECT_OPTIONS
from srgm_core.present.results.assessment import Assessment
from srgm_core.reliability.assessment.ranking import MOST_CANDIDATES
from srgm_core.reliability.assessment.settings import Settings, TextOptions
from srgm_core.store.catalog import catalog_of
from srgm_core.store.store_file import Store
from srgm_core.trackers.dataset import Dataset
from srgm_core.workspace.examples import PAPERS_EXAMPLE, example_needs, example_options
from srgm_core.workspace.sources import kept_options, open_named

_SOURCE, _CANDIDATE = "component", "candidate"
# The fields of a view that stand in a link as they are.
_PLAIN = ("product", "using", "package")


@dataclass(frozen=True)
class Pick:
    """What the user has picked: a stored component or an example, with its settings."""

    source: str
    settings: Settings = field(default_factory=Settings)

    @classmethod
    def saved(cls, source: str, options: Mapping[str, Any]) -> "Pick":
        """From a scenario's or an example's options."""
        return cls(source, Settings().with_options(options))

    @property
    def dataset(self) -> Dataset:
        """Its data, as the store has it now."""
        return open_named(self.source, Store())

    @property
    def ledger(self) -> Ledger:
        """Its issues on the as-of date, under its rules."""
        return ledger_of(self.dataset, self.settings.rules, self.settings.scope.as_of)

    def assess(self) -> Assessment:
        return Assessment.of(self.dataset, self.settings, self.source)

    @property
    def query(self) -> TextOptions:
        """The query parameters of a link to it."""
        return {_SOURCE: [self.source], **self.settings.as_text()}


@dataclass(frozen=True)
class View:
    """The subject, and the candidates on Compare, which all take the subject's policy."""

    subject: Pick
    candidates: tuple[Pick, ...] = ()
    # False while the subject is only a stand-in, until the user chooses one.
    chosen: bool = True
    # The product on Dependencies.
    product: str | None = None
    # The subject's version in use, and the URL of the product's package that it was opened from.
    using: str | None = None
    package: str | None = None

    @property
    def query(self) -> TextOptions:
        """The query parameters of a link to it."""
        query = self.subject.query if self.chosen else {}
        if self.candidates:
            query[_CANDIDATE] = [urlencode(pick.query, doseq=True) for pick in self.candidates]
        return query | {name: [getattr(self, name)] for name in _PLAIN if getattr(self, name)}


def _subject_from(query: Mapping[str, list[str]], candidates: Sequence[Pick] = ()) -> Pick:
    """The subject that a link names. A setting that cannot be read is reported, and left at its default.

    The candidates take the subject's policy, so in a link that names only candidates the first is the subject.
    """
    if _SOURCE in query:
        source = query[_SOURCE][-1]
        sets_threshold = "threshold" in query or "threshold_share" in query
        subject = (
            Pick(source)
            if sets_threshold or source.startswith(EXAMPLE_PREFIX)
            else Pick.saved(source, needs_of(source))
        )
    else:
        subject = candidates[0] if candidates else _first_subject()
    for name in filter(OPTIONS.__contains__, query):
        try:
            subject = replace(subject, settings=subject.settings.with_options({name: query[name]}))
        except AdvisorError as error:
            flash(f"Part of this link was ignored. {error}", "warning")
    return subject


def _first_subject() -> Pick:
    try:
        if own := catalog_of(Store()).own_components:
            return _first_look(own[0].name)
    except AdvisorError:
        pass  # the frame reports a damaged store
    return _first_look(PAPERS_EXAMPLE)


def current() -> View:
    """The view. A new session takes it from the address."""
    if "view" not in st.session_state:
        query = {name: st.query_params.get_all(name) for name in st.query_params}
        candidates = [_subject_from(parse_qs(text)) for text in query.get(_CANDIDATE, [])[:MOST_CANDIDATES]]
        chosen = not {_SOURCE, _CANDIDATE, *OPTIONS}.isdisjoint(query)
        plain = {name: query[name][-1] for name in _PLAIN if name in query}
        st.session_state.view = View(_subject_from(query, candidates), tuple(candidates), chosen, **plain)
    return st.session_state.view


def mirror_in_address() -> None:
    """Put the view in the address bar, so that a reload or a copied link restores it."""
    if {name: st.query_params.get_all(name) for name in st.query_params} != current().query:
        st.query_params.from_dict(current().query)


def show_subject(subject: Pick) -> None:
    """Look at another subject, and remember this one's settings for a return to it."""
    view = current()
    st.session_state.setdefault("visited", {})[view.subject.source] = view.subject.settings
    if subject.source != view.subject.source:
        view = replace(view, using=None, package=None)
    st.session_state.view = replace(view, subject=subject, chosen=True)


def show_product(name: str | None) -> None:
    if name != current().product:
        st.session_state.view = replace(current(), product=name, package=None)


def use_version(version: str | None, package: str | None = None) -> None:
    st.session_state.view = replace(current(), using=version, package=package, chosen=True)


def subject_for(source: str) -> Pick:
    """A source as it was last seen or saved. The wait and the confidence carry over; the threshold is its own."""
    if source == current().subject.source and current().chosen:
        return current().subject
    last_seen = st.session_state.get("visited", {}).get(source)
    return _with_shared_policy(Pick(source, last_seen) if last_seen else _first_look(source))


def newest_of(source: str) -> Pick:
    """What a team would adopt of a source today, with the user's threshold and parts for it."""
    return _with_shared_policy(Pick.saved(source, {"current": True, **subject_for(source).settings.kept}))


def _first_look(source: str) -> Pick:
    options = example_options(source) or {"current": True}
    return Pick.saved(source, {**options, **needs_of(source)})


def needs_of(source: str) -> Mapping[str, Any]:
    """The threshold and the parts that are kept with a component, or that an example carries."""
    try:
        return example_needs(source) or kept_options(source, Store())
    except AdvisorError:
        return {}  # the frame reports a damaged store


def _with_shared_policy(subject: Pick) -> Pick:
    shared = current().subject.settings.policy
    options = {"max_wait": shared.max_wait, "confidence": shared.confidence}
    return Pick(subject.source, subject.settings.with_options(options))


def change(options: Mapping[str, Any]) -> None:
    """Change the subject's settings. Another release or line drops the dates of the last."""
    subject = current().subject
    settings = subject.settings if options.keys().isdisjoint(SUBJECT_OPTIONS) else subject.settings.on_subject()
    try:
        show_subject(Pick(subject.source, settings.with_options(options)))
    except AdvisorError as error:
        flash(str(error), "warning")


def set_candidates(candidates: list[Pick]) -> None:
    distinct = dict.fromkeys(Pick(pick.source, pick.settings.without_policy) for pick in candidates)
    if len(distinct) > MOST_CANDIDATES:
        flash(f"A comparison holds {MOST_CANDIDATES} candidates at most, so the last were not added.", "warning")
    st.session_state.view = replace(current(), candidates=tuple(distinct)[:MOST_CANDIDATES])


def source_renamed(old: str, new: str) -> None:
    def renamed(pick: Pick) -> Pick:
        return replace(pick, source=new) if pick.source == old else pick

    view = current()
    st.session_state.view = replace(
        view, subject=renamed(view.subject), candidates=tuple(map(renamed, view.candidates))
    )


def source_deleted(source: str) -> None:
    view = current()
    if view.subject.source == source:
        view = replace(view, subject=_first_subject(), chosen=False, using=None, package=None)
    st.session_state.view = replace(view, candidates=tuple(pick for pick in view.candidates if pick.source != source))


def flash(message: str, kind: Literal["success", "info", "warning", "error"] = "success") -> None:
    """Show a message at the top of the next run."""
    st.session_state.setdefault("flashes", []).append((kind, message))
