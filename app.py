"""Home: one box to start from, then the user's own components and products, and the examples."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from pages.collect_panels import fetch, fetch_progress, refresh, upload
from pages.dependencies_panels import list_upload
from pages.shared import frame, navigation, show, view
from pages.shared.view import Pick
from srgm_core.basics.formatting import day, plural
from srgm_core.defects.counting.columns import today
from srgm_core.dependencies.packages import package_texts
from srgm_core.present.elements.banner import Answer
from srgm_core.present.results.scan import Scan
from srgm_core.present.sections.answer import first_look
from srgm_core.present.tables import product_tables
from srgm_core.present.wording import product_texts, titles
from srgm_core.present.wording.verdict_reasons import THIN_ADOPT
from srgm_core.store.catalog import Catalog, Component
from srgm_core.store.store_file import Store
from srgm_core.trackers.bundled import published_series, tallied_projects
from srgm_core.workspace.examples import featured_examples
from srgm_core.workspace.products.example_product import EXAMPLE_PRODUCT, example_product
from srgm_core.workspace.products.reviewing import last_review

_IN_A_ROW = 3
_MOST_ROWS = 3


@dataclass(frozen=True)
class Card:
    """A verdict, a line about it, and what its button opens."""

    title: str
    answer: Answer
    about: str
    subject: Pick


def card_grid(cards: Sequence[Card], kind: str) -> None:
    """A card for what to adopt today opens Overview. One for a particular line or release opens Adoption."""
    for number, card in enumerate(cards):
        if number % _IN_A_ROW == 0:
            columns = st.columns(_IN_A_ROW)
        with columns[number % _IN_A_ROW].container(border=True, height="stretch", gap="xsmall", key=f"{kind}-{number}"):
            st.markdown(f"{show.bold(card.title)}  \n{show.badge(card.answer)}")
            show.notes(card.about)
            st.space("stretch")
            if st.button("Open", f"open-{kind}-{number}"):
                navigation.open_subject(card.subject, "overview" if card.subject.settings.scope.current else "adoption")


def start_box() -> bool:
    """Take a pasted address or a dropped file, then open Overview. True while files wait to be imported."""
    with st.container(border=True, key="start"):
        with st.form("address", border=False):
            with st.container(horizontal=True, vertical_alignment="bottom"):
                address = st.text_input(
                    "Paste a project's address, or type a package's name",
                    placeholder="pandas, npm:express, or https://github.com/owner/name",
                )
                asked = st.form_submit_button("Count its defects", type="primary")
            show.notes(package_texts.DISCLOSURE)
            access = replace(fetch_progress.usual_access(), ask_gh=fetch_progress.gh_box("gh:home"))
        name = fetch.fetch_address(address if asked else None, access)
        if name:
            navigation.open_subject(view.newest_of(name), "overview")
        uploads = upload.choose_files(
            "Or drop its tracker's export, or your product's lock files or SBOM", list_upload.FORMATS
        )
        if imported := upload.offer(uploads):
            upload.arrived(imported)
        if not uploads:
            navigation.link("collect", "A private project, a token, or how to export", ":material/help:")
    return bool(uploads)


def own_components(catalog: Catalog) -> None:
    """The newest few, since each has to be assessed. A list leads to the rest."""
    shown = catalog.own_components[:_MOST_ROWS]
    if not shown:
        return
    show.heading("Your components")
    for component in shown:
        with st.container(border=True), show.problems():
            component_row(component)
    rest = [component.name for component in catalog.own_components[_MOST_ROWS:]]
    if name := one_of_the_rest(rest, "component"):
        navigation.open_subject(view.newest_of(name), "overview")


def one_of_the_rest(names: Sequence[str], noun: str) -> str | None:
    if not names:
        return None
    label = plural(len(names), f"more {noun}")
    return st.selectbox(label, names, None, key=f"more:{noun}", placeholder="Choose one, or type its name")


def own_products(catalog: Catalog) -> None:
    names = list(catalog.products)
    if not names:
        return
    show.heading("Your products")
    for name in names[:_MOST_ROWS]:
        with st.container(border=True), show.problems():
            product_row(name, name, catalog.products[name].size)
    if chosen := one_of_the_rest(names[_MOST_ROWS:], "product"):
        navigation.open_product(chosen)


def row(title: str, answer: Answer | None, about: str, widths: list[int]) -> DeltaGenerator:
    """Draw a name, its verdict and a line about it. Returns the place for the row's buttons."""
    text, buttons = st.columns(widths, vertical_alignment="center")
    text.markdown(f"{show.bold(title)} {show.badge(answer) if answer else ''}  \n:small[{show.plain(about)}]")
    return buttons.container(horizontal=True, horizontal_alignment="right")


def product_row(name: str, title: str, size: int) -> None:
    """A product whose rows are out of date is worked out on its own page, where progress can be shown."""
    kept = last_review(Store(), name)
    if kept is None:
        answer, about = None, f"{product_texts.dependencies(size)}. Open it to bring its figures up to date."
    else:
        scan, worked_out_on = Scan.in_words(kept[0]), kept[1]
        answer = product_tables.opening(scan)
        about = f"{scan.summary} {product_texts.INVENTED}" if name == EXAMPLE_PRODUCT else scan.summary
        if worked_out_on != today():
            about += f" That was on {day(worked_out_on)}."
    if row(title, answer, about, [8, 2]).button("Dependencies", f"product:{name}"):
        navigation.open_product(name)


def component_row(component: Component) -> None:
    subject = view.newest_of(component.name)
    result = subject.assess()
    age = titles.data_age(result.evidence.series.as_of or component.read_at.date())
    answer = first_look(result)
    with row(result.evidence.title, answer, f"{answer.reason} {age}", [7, 3]):
        opening = st.button("Open", f"open:{component.id}")
        about = "Fetch what is new." if component.address else "It came from a file. Import a newer export."
        refreshing = st.button("Refresh", f"refresh:{component.id}", help=about, icon=":material/refresh:")
    if refreshing and component.address:
        refresh.refresh_components(component.name)
    elif opening or refreshing:
        navigation.open_subject(subject, "overview" if opening else "collect")


def saved_assessments(catalog: Catalog) -> None:
    if not catalog.scenarios:
        return
    show.heading("Saved assessments")
    cards = []
    for scenario in catalog.scenarios.values():
        about = f"{scenario.title}, as saved on {day(scenario.saved_at)}."
        component = catalog.components.get(scenario.source)
        if component and component.read_at > scenario.saved_at:
            about += " The data has been refreshed since."
        then = Answer(scenario.headline, "", "thin" if scenario.headline == THIN_ADOPT else scenario.verdict)
        cards.append(Card(scenario.name, then, about, Pick.saved(scenario.source, scenario.options)))
    card_grid(cards, "saved")


def examples() -> None:
    show.heading("Examples")
    cards = []
    for example in featured_examples():
        subject = Pick.saved(example.source, example.options)
        result = subject.assess()
        cards.append(Card(result.evidence.title, first_look(result), example.about, subject))
    card_grid(cards, "example")
    more = f"{len(tallied_projects())} real projects and {len(published_series())} published series"
    show.notes(f"The sidebar has more: {more}. Collect names the source of each.")
    with st.container(border=True, key="example-product"):
        invented = example_product()
        product_row(EXAMPLE_PRODUCT, invented.name, len(invented.listed.dependencies))


with frame.page("home", "Adopt it, wait, or choose another?"):
    show.finding("See how many defects are still in an open-source component, from its own issue tracker.")
    is_importing = start_box()
    if not is_importing:
        catalog = frame.catalog()
        own_components(catalog)
        own_products(catalog)
        refresh.refresh_all_button(catalog)
        saved_assessments(catalog)
        examples()
