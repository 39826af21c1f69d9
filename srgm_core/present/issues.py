"""Tables of single issues."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pyarrow.compute as pc

from srgm_core.collect.dataset import SEPARATOR, Dataset
from srgm_core.present.table import Number, Table
from srgm_core.present.tables import FATE_NAMES
from srgm_core.series.weekly import Fate, Series

_COLUMNS = {
    "key": "Key",
    "summary": "Title",
    "type": "Type",
    "labels": "Labels",
    "status": "Status",
    "resolution": "Resolution",
    "priority": "Priority",
    "versions": "Versions",
    "created": "Reported",
    "resolved": "Closed",
}
_PREVIEW_ROWS = 5
_MOST_ROWS = 200


def _cell(value: Any) -> str:
    return value.replace(SEPARATOR, ", ") if isinstance(value, str) else f"{value:%Y\u2011%m\u2011%d}" if value else ""


def _columns(dataset: Dataset, rows: Sequence[int]) -> dict[str, list[str]]:
    """The rows' cells by heading, without the columns that are empty in all of them."""
    chosen = [dataset.issues.slice(row, 1).to_pylist()[0] for row in rows] if dataset.issues else []
    columns = {heading: [_cell(issue[name]) for issue in chosen] for name, heading in _COLUMNS.items()}
    return {heading: cells for heading, cells in columns.items() if any(cells)}


def preview(dataset: Dataset) -> Table:
    """The first rows, as they were understood."""
    title = "The first rows, as they were read"
    if counts := dataset.counts:
        first = enumerate(counts.defects[:_PREVIEW_ROWS], 1)
        return Table(
            title, [counts.unit.capitalize(), "Defects"], [[str(period), Number(count)] for period, count in first]
        )
    columns = _columns(dataset, range(min(len(dataset.issues or ()), _PREVIEW_ROWS)))
    return Table(title, list(columns), list(zip(*columns.values(), strict=True)))


def with_fates(dataset: Dataset, series: Series, fate: Fate | None, search: str) -> Table:
    """The issues that met a fate and match a search, each with what became of it."""
    assert dataset.issues is not None and series.fates is not None
    wanted = np.ones(len(series.fates), dtype=bool) if fate is None else series.fates == fate
    if search := search.strip():
        matches = (pc.match_substring(dataset.issues[name], search, ignore_case=True) for name in ("key", "summary"))
        wanted &= pc.or_(*matches).to_numpy()
    rows = np.flatnonzero(wanted)[:_MOST_ROWS].tolist()
    if not rows:
        return Table("Issues", ["Found"], [["No issue matches."]])
    columns = {"What became of it": [FATE_NAMES[Fate(series.fates[row])] for row in rows]} | _columns(dataset, rows)
    shown = f"The first {len(rows)} of {wanted.sum():,} issues" if wanted.sum() > len(rows) else "Issues"
    return Table(shown, list(columns), list(zip(*columns.values(), strict=True)))
