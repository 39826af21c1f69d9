"""The table of a product's dependencies, to be sorted and filtered."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

import pyarrow as pa
import streamlit as st

from pages.dependencies_panels import row_details
from pages.shared import dialogs, show
from srgm_core.dependencies.product.rows import Row
from srgm_core.present.results.scan import Scan
from srgm_core.present.tables import product_tables
from srgm_core.present.wording import dependency_texts, overview_texts, product_texts

_CLICK = "dependency click"
_ROW_PIXELS, _MOST_IN_SIGHT = 35, 15
_COLOURS = {"Replace": "red", "Upgrade": "blue", "Keep": "green", "Unknown": "gray"}
_COLOURS |= {"Replace (waived)": "gray", "Upgrade (waived)": "gray"}


@st.fragment
def table(scan: Scan, name: str) -> None:
    """The filters, the table, and the dialog of an opened row. `name` is the product's name in the store."""
    shown = _filtered(scan, name)
    if not shown:
        st.info("No dependency fits. Clear the search or the filters above.")
        return

    def open_clicked() -> None:
        dialogs.request(f"row:{name}:{shown[st.session_state[_CLICK].row].purl}")

    advice_pixels = None if any(row.waived for row in shown) else 82  # a waiver lengthens the advice
    number, text = st.column_config.NumberColumn, st.column_config.TextColumn
    columns: dict[str, Any] = {
        "Row": st.column_config.ButtonColumn("", width=54, on_click=open_clicked, key=_CLICK),
        "Package": text(width=_name_pixels(scan)),
        "Advice": st.column_config.MultiselectColumn(
            width=advice_pixels, options=list(_COLOURS), color=list(_COLOURS.values())
        ),
        "Newest": text(width=86),
        "Behind": number(
            width=55, format="%d mo.", help="The months from the release of your version to that of the newest."
        ),
        "Fixed": number(width=45, format="localized", help=product_texts.TRACED),
        "Closed": number(width=52, format="localized", help=product_texts.BY_TIME),
        "Remaining": number(width=74, format="localized", help=product_texts.ABOUT_THE_PROJECT),
        "Years of fixing": number(width=94, format="%.1f", help=overview_texts.YEARS_OF_FIXING),
    }
    cells = pa.Table.from_pylist(list(map(_cells, shown)))
    st.dataframe(
        cells.select([field.name for field in cells.schema if field.type != pa.null()]),
        height=_ROW_PIXELS * (min(len(shown), _MOST_IN_SIGHT) + 1) + 3,
        column_config=columns,
        hide_index=True,
        placeholder="–",
        alt="The dependencies, what needs attention first",
    )
    show.notes(
        f"{len(shown):,} of {len(scan.rows):,} shown, what needs attention first. Click a heading to sort. "
        "Open a row for the reason, the defects that an upgrade would fix, and its tracker."
    )
    if row := next((row for row in scan.rows if dialogs.is_open(f"row:{name}:{row.purl}")), None):
        dialogs.draw(row.name, lambda: row_details.panel(scan, row, name), "large")


def _filtered(scan: Scan, name: str) -> Sequence[Row]:
    counts = Counter(row.advice for row in scan.rows)
    with st.container(horizontal=True, vertical_alignment="center"):
        sought = st.text_input(
            "Search",
            key=f"search:{name}",
            placeholder="A name, or a note such as archived",
            icon=":material/search:",
            label_visibility="collapsed",
        )
        advice = st.pills(
            "Advice",
            [advice for advice in dependency_texts.ADVICE_NAMES if counts[advice]],
            selection_mode="multi",
            format_func=lambda advice: f"{dependency_texts.ADVICE_NAMES[advice]} ({counts[advice]:,})",
            key=f"advice:{name}",
            label_visibility="collapsed",
        )
    words = sought.casefold().split()
    advised = [row for row in scan.rows if not advice or row.advice in advice]
    return [row for row in advised if all(word in f"{row.name} {_notes(row)}".casefold() for word in words)]


def _cells(row: Row) -> dict[str, object]:
    gap, standing, fixes = row.checkup.gap, row.checkup.standing, row.checkup.fixes
    return {
        "Row": "Open",
        "Package": _name(row),
        "Advice": [dependency_texts.advice(row)],
        "In use": product_tables.in_use(row),
        "Newest": gap.newest,
        "Behind": None if gap.months is None else round(gap.months),
        "Fixed": fixes.count if fixes and fixes.is_traced else None,
        "Closed": dependency_texts.merely_closed(fixes),
        "Remaining": standing.remaining.median if standing and standing.remaining else None,
        "Years of fixing": standing.years if standing else None,
        "Notes": _notes(row),
    }


def _name(row: Row) -> str:
    """Java's groups are long and alike, so a name that is cut short should lose its group."""
    package = row.dependency.package
    return f"{package.name} ({package.namespace})" if package.type == "maven" else row.name


def _name_pixels(scan: Scan) -> int:
    """The width of the names' column: enough for the longest name, but less when there are figures to show."""
    has_figures = any(row.checkup.standing for row in scan.rows)
    return min(7 * max(len(row.name) for row in scan.rows) + 30, 150 if has_figures else 420)


def _notes(row: Row) -> str:
    """The Notes cell: a patch, flags, the verdict, why there are no figures, and how the package is used."""
    notes = [dependency_texts.patch(row), *(dependency_texts.FLAG_NAMES[flag] for flag in row.flags)]
    if verdict := dependency_texts.verdict(row.checkup.standing):
        notes.append({"adopt": "passes", "choose-another": "fails threshold"}.get(row.verdict or "", verdict.lower()))
    if row.tracker.state == "unconfirmed":
        notes.append("host to confirm")
    elif trouble := dependency_texts.trouble_mark(row):
        notes.append(trouble)
    elif row.state != "judged" and row.checkup.issues != "off":
        notes.append(dependency_texts.STATE_NAMES[row.state].lower())
    if row.has_doubt and row.advice != "replace":
        notes.append("may fix more" if row.fixed_since else "fixes not known")
    if row.dependency.dev or row.dependency.direct is False:
        notes.append(dependency_texts.use(row))
    return ", ".join(filter(None, notes))
