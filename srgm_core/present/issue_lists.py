"""Tables of single issues."""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any

import numpy as np
import pyarrow.compute as pc

from srgm_core.assessment.evidence import Evidence
from srgm_core.collect.dataset import SEPARATOR, Dataset
from srgm_core.collect.issue_links import issue_link
from srgm_core.present.step_tables import EXCLUSION_NAMES, FATE_NAMES
from srgm_core.present.table import Cell, Link, Number, Table
from srgm_core.series.rulings import Fate
from srgm_core.series.weekly import Exclusion, Series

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
MOST_ROWS = 200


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


def with_exclusions(dataset: Dataset, series: Series, exclusion: Exclusion | None, search: str) -> Table:
    """The issues that met an exclusion and match a search, each with what became of it."""
    assert dataset.issues is not None and series.ledger and series.exclusions is not None
    exclusions = np.full(len(dataset.issues), Exclusion.AFTER_AS_OF, dtype=np.int8)
    exclusions[series.ledger.snapshot.source_rows] = series.exclusions
    wanted = np.ones(len(exclusions), dtype=bool) if exclusion is None else exclusions == exclusion
    if search := search.strip():
        matches = (pc.match_substring(dataset.issues[name], search, ignore_case=True) for name in ("key", "summary"))
        wanted &= pc.or_(*matches).to_numpy()
    rows = np.flatnonzero(wanted)[:MOST_ROWS].tolist()
    if not rows:
        return Table("Issues", ["Found"], [["No issue matches."]])
    columns = {"What became of it": [EXCLUSION_NAMES[Exclusion(exclusions[row])] for row in rows]} | _columns(
        dataset, rows
    )
    shown = f"The first {len(rows)} of {wanted.sum():,} issues" if wanted.sum() > len(rows) else "Issues"
    return Table(shown, list(columns), list(zip(*columns.values(), strict=True)))


@lru_cache(maxsize=16)
def known_defects(evidence: Evidence, most: int = MOST_ROWS) -> Table:
    """The worst first, and among equals the oldest."""
    known, dataset = evidence.series.known, evidence.dataset
    if known is None or evidence.ledger is None or not len(known):
        return Table("The known defects", [], [])
    shown = known.where(np.lexsort((-known.ages, evidence.ledger.severity_ranks[known.rows]))[:most])
    columns = _columns(dataset, evidence.ledger.snapshot.source_rows[shown.rows].tolist())
    urls = [issue_link(dataset, key) for key in columns["Key"]]
    keys = [Link(key, url) if url else key for key, url in zip(columns["Key"], urls, strict=True)]
    words: dict[str, Sequence[Cell]] = {
        name: columns[name] for name in ("Title", "Priority", "Labels") if name in columns
    }
    cells: dict[str, Sequence[Cell]] = {"Key": keys, **words, "Reported": columns["Reported"]}
    cells["Fate"] = [FATE_NAMES[Fate(fate)] for fate in shown.fates]
    title = "The known defects, worst and oldest first"
    if len(known) > most:
        title += f": {most:,} of {len(known):,}"
    return Table(title, list(cells), list(zip(*cells.values(), strict=True)))
