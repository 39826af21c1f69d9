"""Step 1: get a component's issues into the store."""

import streamlit as st

from pages.collect_panels import fetch, manage, package_ties, repository, upload
from pages.shared import frame, navigation, show
from srgm_core.present.charts import count_charts as charts
from srgm_core.present.elements.table import Table
from srgm_core.present.wording import file_reading, step_findings
from srgm_core.store.catalog import Component
from srgm_core.store.components import weekly_activity
from srgm_core.store.store_file import Store
from srgm_core.trackers.dataset import Dataset
from srgm_core.trackers.fields.dialects import TRACKERS


def what_was_read(dataset: Dataset, component: Component | None) -> None:
    title = "What was read" if component else "The example in hand"
    show.heading(f"{title}: {dataset.name}")
    show.notes(step_findings.provenance(dataset), *dataset.notes)
    show.cautions(dataset.cut_short)
    if dataset.counts:
        show.chart(charts.cumulative(dataset.counts.defects, dataset.counts.unit), "Defects so far")
    elif component:
        show.chart(charts.activity(weekly_activity(Store(), component)), "Issues reported in each week")


with frame.page("collect", "1 Collect") as subject:
    catalog = frame.catalog()
    component = catalog.components.get(subject.source)
    opening = st.container()
    uploading, fetching, directions = st.tabs(["Upload a file", "Fetch by address", "How to export"])
    with uploading:
        is_uploading = upload.panel()
    with opening:
        if is_uploading:
            show.finding(file_reading.NOT_YET_IMPORTED)
        elif component:
            show.finding(step_findings.collected(subject.dataset))
            navigation.onward("overview", "See what to take today")
        else:
            show.finding("Start with the component's issues: upload its tracker's export, or give its address.")
        if not is_uploading:
            package_ties.panel(subject.source)
    with fetching:
        fetch.panel()
    with directions:
        show.tables(
            Table(
                "From each tracker",
                ["Tracker", "What to do"],
                [[tracker.name, tracker.directions] for tracker in TRACKERS.values()],
            )
        )

    catalog = frame.catalog()  # a fetch may just have stopped half way
    with st.container():
        manage.unfinished_collections(catalog)

    # Beside a file that is being read, another component's details would pass for that file's.
    if not is_uploading:
        dataset = subject.dataset
        with st.container():
            what_was_read(dataset, component)
            if component and not component.address:
                st.caption("To bring it up to date, upload a newer export under the same name.")
            elif component and component.name not in catalog.collections:
                fetch.again(component)
        if component:
            if not dataset.counts:
                with st.expander("Release dates"):
                    manage.release_dates(subject)
                with st.expander("Repository"):
                    repository.panel(component, dataset)
            with st.expander("Rename or delete"):
                manage.rename_or_delete(component.name)
    manage.all_components(catalog)
