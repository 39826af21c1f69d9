"""The tables of a product."""

from collections.abc import Sequence

from srgm_core.basics.formatting import day
from srgm_core.dependencies.product.checkup import Checkup
from srgm_core.dependencies.product.fixes import MOST_LISTED
from srgm_core.dependencies.product.product import ListChange, Product
from srgm_core.dependencies.product.rows import Advice, Row
from srgm_core.present.elements.banner import Answer
from srgm_core.present.elements.table import MISSING, Cell, LinkCell, Number, Table
from srgm_core.present.results.scan import Scan
from srgm_core.present.wording import dependency_texts, product_texts
from srgm_core.store.catalog import Catalog

# The verdict whose colour each advice has.
TONES: dict[Advice, str] = {
    "replace": "choose-another",
    "upgrade": "wait",
    "keep": "adopt",
    "unknown": "not-enough-data",
}


def opening(scan: Scan) -> Answer:
    """For the banner. It has the colour of the most urgent row."""
    urgent = next((row for row in scan.rows if row.needs_attention), None)
    otherwise: Advice = "unknown" if product_texts.is_little_known(scan.wanted) else "keep"
    return Answer(scan.headline, scan.summary, TONES[urgent.advice if urgent else otherwise])


def key_figures(scan: Scan) -> dict[str, str]:
    totals = scan.wanted
    figures = {dependency_texts.ADVICE_NAMES[advice]: f"{count:,}" for advice, count in totals.advice.items()}
    return figures | {"Judged": f"{totals.coverage['judged']:,} of {len(totals.rows):,}"}


def in_use(row: Row) -> str:
    return _versions(row.dependency.versions)


def _versions(versions: Sequence[str]) -> str:
    return ", ".join(versions) or "unknown"


def dependencies(rows: Sequence[Row], title: str = "Dependencies, what needs attention first") -> Table:
    """For reading, and narrow enough for a page. `figures` has the same as plain numbers."""
    header = ["Package", "Advice", "In use", "Newest", "Behind", "Fixed since", "Remaining", "Notes"]
    cells = [
        [
            row.name,
            dependency_texts.advice(row),
            in_use(row),
            row.checkup.gap.newest or MISSING,
            dependency_texts.behind(row.checkup.gap) or MISSING,
            dependency_texts.fixed(row.checkup.fixes) or MISSING,
            dependency_texts.remaining(row.checkup.standing) or MISSING,
            dependency_texts.marks(row) or MISSING,
        ]
        for row in rows
    ]
    return Table(title, header, cells).without_empty_columns()


def reasons(rows: Sequence[Row], title: str) -> Table:
    cells = [[row.name, dependency_texts.advice(row), dependency_texts.reason(row)] for row in rows]
    return Table(title, ["Package", "Advice", "Why"], cells)


def figures(rows: Sequence[Row]) -> Table:
    """Every row with one value in each cell, to be sorted and filtered. The columns are always the same."""
    header = ["Package", "Advice", "In use", "Newest", "Days behind", "Fixed since", "Estimate", "Remaining", "Low"]
    header += ["High", "Verdict", "Flags", "State", "Use", "Why", "Package URL", "Tracker"]
    return Table("All figures", header, list(map(_figures, rows)))


def _figures(row: Row) -> list[Cell]:
    standing, fixes, gap = row.checkup.standing, row.checkup.fixes, row.checkup.gap
    left = standing.remaining if standing else None
    estimated = "by dates" if fixes and fixes.by_time else "no"
    return [
        row.name,
        dependency_texts.advice(row),
        in_use(row),
        gap.newest or MISSING,
        Number(gap.days),
        Number(row.fixed_since),
        estimated if fixes else MISSING,
        *map(Number, (left.median, left.low, left.high) if left else (None, None, None)),
        dependency_texts.verdict(standing) or MISSING,
        ", ".join(dependency_texts.FLAG_NAMES[flag] for flag in row.flags) or MISSING,
        dependency_texts.STATE_NAMES[row.state],
        dependency_texts.use(row),
        dependency_texts.reason(row),
        row.purl,
        row.tracker.url or row.component or MISSING,
    ]


def coverage(scan: Scan) -> Table:
    wanted, listed = scan.wanted.coverage, scan.listed.coverage
    rows: list[list[Cell]] = [
        [name, Number(wanted[state]), Number(listed[state])]
        for state, name in dependency_texts.STATE_NAMES.items()
        if listed[state]
    ]
    return Table("How much could be judged", ["State", "In the scan", "In the list"], rows)


def fixed_defects(checkup: Checkup, most: int = MOST_LISTED, of: str = "") -> Table:
    """What an upgrade would fix, the worst and newest first, without the columns that the source lacks."""
    shown, count = checkup.fixed_defects[:most], checkup.fixes.count if checkup.fixes else 0
    sure = "yes" if any(defect.probable for defect in shown) else MISSING
    rows: list[list[Cell]] = [
        [
            LinkCell(defect.key, defect.url) if defect.url else defect.key or MISSING,
            *(text or MISSING for text in (defect.title, defect.priority, defect.areas)),
            *(when.replace("-", "\u2011") for when in (defect.reported, defect.fixed)),
            "probably" if defect.probable else sure,
        ]
        for defect in shown
    ]
    cut = f": {len(shown):,} of {count:,}" if count > len(shown) else ""
    title = f"Fixed between {of} {checkup.gap.in_use} and {checkup.gap.newest}, worst and newest first{cut}"
    header = ["Key", "Title", "Priority", "Areas", "Reported", "Fixed", "Counts"]
    return Table(title.replace("  ", " "), header, rows).without_empty_columns()


def every_fixed_defect(rows: Sequence[Row]) -> Table:
    """For a spreadsheet. An address is text there, like every other cell."""
    cells = [
        [
            row.name,
            defect.key,
            defect.title,
            defect.priority,
            defect.areas,
            defect.reported,
            defect.fixed,
            defect.url or "",
        ]
        for row in rows
        for defect in row.checkup.fixed_defects
    ]
    return Table(
        "Fixed defects", ["Package", "Key", "Title", "Priority", "Areas", "Reported", "Fixed", "Address"], cells
    )


def unreadable(product: Product) -> Table:
    return Table("Entries that could not be read", ["Entry"], [[entry] for entry in product.listed.unreadable])


def changes(change: ListChange) -> Table:
    rows = [[package.full_name, "added"] for package in change.added]
    rows += [[package.full_name, "removed"] for package in change.removed]
    rows += [
        [moved.package.full_name, f"from {_versions(moved.before)} to {_versions(moved.after)}"]
        for moved in change.other_versions
    ]
    return Table("Since the list before", ["Package", "Change"], rows)


def waivers(scan: Scan) -> Table:
    rows = [
        [row.name, row.waiver.reason, day(row.waiver.until), "holds" if row.waived else "expired"]
        for row in scan.rows
        if row.waiver
    ]
    return Table("Waivers", ["Package", "Reason", "Last day", "State"], rows)


def products(catalog: Catalog) -> Table:
    rows = [
        [entry.name, entry.file_name, product_texts.dependencies(entry.size), day(entry.read_at)]
        for entry in catalog.products.values()
    ]
    return Table("Products", ["Name", "From", "Holds", "Read on"], rows)
