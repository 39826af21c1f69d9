"""Turn a package's name into a request for its tracker, and ask the user where that takes a choice."""

from dataclasses import dataclass, replace

import streamlit as st

from pages.collect_panels import fetch_progress
from pages.shared import show, view
from srgm_core.dependencies.packages import package_texts
from srgm_core.dependencies.packages.facts import PackageFacts
from srgm_core.dependencies.packages.naming import written
from srgm_core.store.store_file import Store
from srgm_core.workspace.collecting.access import Access
from srgm_core.workspace.collecting.collect import Request
from srgm_core.workspace.packages.package_sources import Answers, NoTrackerError, SeveralPackagesError, planned


@dataclass(frozen=True)
class _PackageQuestion:
    request: Request
    problem: SeveralPackagesError | NoTrackerError
    # A question is dropped when the user moves on to another component.
    subject: str


def plan(place: str, asked: Request | None, access: Access, answers: Answers | None = None) -> Request | None:
    """Call this on every run, with `asked` on the one that starts a fetch. Returns a request once it is settled."""
    key = f"package question:{place}"
    if answered := st.session_state.pop(f"{key}:answer", None):
        asked, answers = answered
    if asked:
        st.session_state.pop(key, None)
        with show.problems(), fetch_progress.shown() as display:
            display.bar.progress(0.0, "Finding its tracker")
            try:
                return planned(Store(), asked, access, display.patience, answers)
            except (SeveralPackagesError, NoTrackerError) as problem:
                st.session_state[key] = _PackageQuestion(asked, problem, view.current().subject.source)
    question = st.session_state.get(key)
    if question and question.subject == view.current().subject.source:
        if isinstance(question.problem, SeveralPackagesError):
            _which_package(key, question.request, question.problem.found)
        else:
            _which_tracker(key, question.request, question.problem)
    return None


def _answer(key: str, request: Request, answers: Answers | None = None) -> None:
    st.session_state[f"{key}:answer"] = request, answers


def _which_package(key: str, request: Request, found: list[PackageFacts]) -> None:
    st.markdown(show.bold(f"Which {request.target.strip()} do you mean?"))
    for facts in found:
        package = facts.package
        with st.container(horizontal=True, vertical_alignment="center"):
            st.button(
                show.plain(f"{package.full_name} for {package_texts.SYSTEM_NAMES[package.type]}"),
                f"{key}:{package.type}",
                on_click=_answer,
                args=(key, replace(request, target=written(package))),
            )
            show.notes(package_texts.newest(facts))
    show.notes(package_texts.CREDIT)


def _which_tracker(key: str, request: Request, problem: NoTrackerError) -> None:
    choice = problem.resolution.choice
    request = replace(request, target=written(problem.resolution.package))
    show.cautions(str(problem))
    with st.container(horizontal=True):
        if choice.state == "unconfirmed":
            confirmed = key, request, Answers(confirmed_host=choice.host)
            st.button(show.plain(f"Fetch from {choice.host}"), f"{key}:confirm", on_click=_answer, args=confirmed)
        if choice.alternative:
            other = key, request, Answers(choice.alternative)
            st.button(show.plain(f"Read {choice.alternative} instead"), f"{key}:other", on_click=_answer, args=other)

    def use_typed() -> None:
        if typed := st.session_state[f"{key}:typed"].strip():
            _answer(key, request, Answers(typed))

    with st.form(f"{key}:form", border=False), st.container(horizontal=True, vertical_alignment="bottom"):
        st.text_input("Its tracker's address, or a component that you have imported", key=f"{key}:typed")
        st.form_submit_button("Use this tracker", on_click=use_typed)
