"""Tables of single issues."""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any

import numpy as np
import pyarrow.compute as pc

from srgm_core.defects.counting.fates import Reports
from srgm_core.defects.counting.ledger import Ledger
from srgm_core.defects.counting.rulings import Fate
from srgm_core.defects.series.weekly import Exclusion, Series
from srgm_core.present.elements.table import Cell, LinkCell, Number, Table, with_rows
from srgm_core.present.tables.step_tables import EXCLUSION_NAMES, FATE_NAMES
from srgm_core.present.wording.known_texts import PROBABLE
from srgm_core.reliability.assessment.evidence import Evidence
from srgm_core.trackers.dataset import SEPARATOR, Dataset
from srgm_core.trackers.issues.issue_links import issue_link

_COLUMNS = {
    "key": "Key",
    "summary": "Title",
    "type": "Type",
    "labels": "Labels",
    "status": "Status",
    "resolution": "Resolution",
    "priority": "Priority",
    "versions": "Versions",
    "fix_versions": "Fixed in",
    "created": "Reported",
    "resolved": "Closed",
}
_PREVIEW_ROWS = 5
MOST_ROWS = 200


def _cell(value: Any) -> str:
    if isinstance(value, str):
        return value.replace(SEPARATOR, ", ")
    return f"{value:%Y\u2011%m\u2011%d}" if value else ""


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
    return Table.of_columns(title, _columns(dataset, range(min(len(dataset.issues or ()), _PREVIEW_ROWS))))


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
    outcomes = [EXCLUSION_NAMES[Exclusion(exclusions[row])] for row in rows]
    shown = f"The first {len(rows)} of {wanted.sum():,} issues" if wanted.sum() > len(rows) else "Issues"
    return Table.of_columns(shown, {"What became of it": outcomes} | _columns(dataset, rows))


@lru_cache(maxsize=16)
def known_defects(evidence: Evidence, most: int = MOST_ROWS) -> list[Table]:
    """The marked ones, worst and oldest first; then, apart, the probable, those that name no part, and the fixed."""
    known, ledger = evidence.series.known, evidence.ledger
    if known is None or ledger is None:
        return []

    def worst_first(reports: Reports) -> Reports:
        harms = ledger.snapshot.titles.tell_of_harm(reports.rows)
        return reports.where(np.lexsort((-reports.ages, ledger.severity_ranks[reports.rows], ~harms)))

    limit = f" in {evidence.parts_named}" if evidence.parts_named else ""
    probable = _likeliest_first(ledger, known.unmarked)
    unreleased = known.unreleased.where(known.unreleased.weights >= 0.5)
    surest = ", without the doubtful ones" if len(unreleased) < len(known.unreleased) else ""
    return with_rows(
        _listed(evidence, f"The known defects{limit}, worst and oldest first", worst_first(known.marked), most),
        _listed(evidence, f"{PROBABLE}{limit}", probable, most, with_chance=True),
        _listed(evidence, "Bugs that name no part", worst_first(known.unplaced), most),
        _listed(evidence, f"Fixed, but not released{limit}{surest}", worst_first(unreleased), most, with_fix=True),
    )


def most_like_bugs(evidence: Evidence, most: int) -> Table:
    """Of the issues with no kind, whatever became of them."""
    ledger = evidence.ledger
    assert ledger
    unmarked = _likeliest_first(ledger, ledger.reports_at(np.flatnonzero(ledger.kinds.is_unmarked)))
    return _listed(evidence, "No kind, and reading most like bugs", unmarked, most, with_chance=True)


def _likeliest_first(ledger: Ledger, reports: Reports) -> Reports:
    """Those that more likely than not are bugs. Without titles, no issue reads like anything."""
    chances = ledger.kinds.chances[reports.rows]
    likely = np.flatnonzero((chances >= 0.5) & ledger.kinds.by_titles)
    return reports.where(likely[np.argsort(-chances[likely], kind="stable")])


def _listed(
    evidence: Evidence, title: str, reports: Reports, most: int, with_chance: bool = False, with_fix: bool = False
) -> Table:
    dataset, ledger, shown = evidence.dataset, evidence.ledger, reports.where(np.arange(min(most, len(reports))))
    assert ledger
    columns = _columns(dataset, ledger.snapshot.source_rows[shown.rows].tolist())
    cells: dict[str, Sequence[Cell]] = {
        name: columns[name] for name in ("Key", "Title", "Priority", "Labels", "Reported") if name in columns
    }
    if keys := columns.get("Key"):
        urls = [issue_link(dataset, key) for key in keys]
        cells["Key"] = [LinkCell(key, url) if url else key for key, url in zip(keys, urls, strict=True)]
    if with_fix:
        is_traced = ledger.snapshot.fixes.is_traced[shown.rows].tolist()
        cells["Closed"] = columns.get("Closed", [""] * len(shown))
        cells["Known by"] = ["Its fix is traced" if traced else "Its closing date" for traced in is_traced]
    else:
        cells["Fate"] = [FATE_NAMES[Fate(fate)] for fate in shown.fates]
    if with_chance:
        cells["Chance of a bug"] = [
            Number(chance, percent=True) for chance in ledger.kinds.chances[shown.rows].tolist()
        ]
    cut = f": {most:,} of {len(reports):,}" if len(reports) > most else ""
    return Table.of_columns(title + cut, cells)
