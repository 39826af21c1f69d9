"""The pages, and links that carry the view."""

import streamlit as st

from pages.shared import view

# Each page's name, by its script's stem.
STEPS = {
    "home": "Home",
    "overview": "Overview",
    "collect": "1 Collect",
    "filter": "2 Filter",
    "fit": "3 Fit",
    "reject": "4 Reject",
    "stabilize": "5 Stabilize",
    "select": "6 Select",
    "residuals": "7 Residuals",
    "adoption": "Adoption",
    "dependencies": "Dependencies",
}
TOOLS = {
    "compare": "Compare",
    "validate": "Validate",
    "report": "Report",
    "present": "Present",
    "decisions": "Decisions",
    "backup": "Backup",
}
NAMES = STEPS | TOOLS


def _script(page: str) -> str:
    return "app.py" if page == "home" else f"pages/{page}.py"


def link(page: str, label: str | None = None, icon: str | None = None) -> None:
    """A link that keeps the view also when it is opened in a new tab."""
    st.page_link(_script(page), label=label or NAMES[page], icon=icon, query_params=view.current().query)


def onward(page: str, label: str) -> None:
    """A link out of a dead end, or to the next step."""
    link(page, f"**{label}**", ":material/arrow_forward:")


def open_subject(subject: view.Pick, page: str = "adoption") -> None:
    """Go to a page with another subject."""
    view.show_subject(subject)
    go_to(page)


def open_product(name: str) -> None:
    view.show_product(name)
    go_to("dependencies")


def go_to(page: str) -> None:
    st.switch_page(_script(page), query_params=view.current().query)
