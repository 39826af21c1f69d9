"""The overview's tables."""

from srgm_core.basics.formatting import day
from srgm_core.present.elements.table import MISSING, Number, Record, Table
from srgm_core.present.results.overview import Overview
from srgm_core.present.wording import overview_texts
from srgm_core.reliability.overview.peers import placings

MOST_LINES = 12


def lines(overview: Overview) -> Table:
    """The newest lines first."""
    lineage, ledger = overview.lineage, overview.current.evidence.ledger
    if lineage is None:
        return Table.of_records("The newest lines", [])
    counted = "Defects since release" if ledger and ledger.names_versions else "Defects while newest"
    records: list[Record] = [
        {
            "Line": line.name,
            "Released": day(line.start) if line.dated else f"{day(line.start)} (first report)",
            "Newest": line.take,
            "Releases": Number(len(line.patches)),
            "Still gets patches": "Yes" if lineage.is_maintained(line) else "No",
            counted: Number(overview.defects_of(line)),
        }
        for line in lineage.released[::-1][:MOST_LINES]
    ]
    return Table.of_records("The newest lines", records)


def care(overview: Overview) -> Table:
    """Each measure of care, beside the bundled projects' median and this project's place among them."""
    found = overview.care
    placed = placings(found, overview.current.evidence.dataset.name) if found else {}
    rows = [
        [
            name,
            overview_texts.measure(key, placing.value) or "cannot be told",
            overview_texts.measure(key, placing.peers_median) or MISSING,
            overview_texts.place(placing) or MISSING,
        ]
        for key, name in overview_texts.MEASURE_NAMES.items()
        if (placing := placed.get(key))
    ]
    return Table("How it looks after its bugs", ["Measure", "This project", "Middle bundled project", "Place"], rows)
