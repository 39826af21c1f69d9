"""The tables of a product."""

from collections import defaultdict
from collections.abc import Sequence

from srgm_core.basics.formatting import day, listing
from srgm_core.dependencies.lists.dependency_list import DependencyList
from srgm_core.dependencies.product.checkup import Checkup
from srgm_core.dependencies.product.fixes import MOST_LISTED
from srgm_core.dependencies.product.product import ListChange, Product
from srgm_core.dependencies.product.rows import Advice, Row
from srgm_core.dependencies.product.standing import Standing
from srgm_core.present.elements.banner import Answer
from srgm_core.present.elements.table import MISSING, Cell, LinkCell, Number, Record, Table
from srgm_core.present.results.scan import Scan
from srgm_core.present.wording import dependency_texts, product_texts
from srgm_core.present.wording.overview_texts import place
from srgm_core.store.catalog import Catalog

# The verdict whose colour each advice has. Being behind is ordinary, so an upgrade has no warning colour.
TONES: dict[Advice, str] = {
    "replace": "choose-another",
    "upgrade": "neutral",
    "keep": "adopt",
    "unknown": "not-enough-data",
}


def opening(scan: Scan) -> Answer:
    """For the banner. It is red only where something should be replaced, and amber where one has fallen silent."""
    first = next((row for row in scan.rows if row.has_to_do), None)
    if first and first.needs_attention:
        tone = TONES["replace"] if first.advice == "replace" else "wait"
    else:
        is_unsure = product_texts.is_little_known(scan.wanted) or scan.gate("replace").lacks_evidence
        tone = TONES["unknown" if is_unsure else "upgrade" if first else "keep"]
    return Answer(scan.headline, scan.summary, tone)


def key_figures(scan: Scan) -> dict[str, str]:
    totals = scan.wanted
    figures = {dependency_texts.ADVICE_NAMES[advice]: f"{count:,}" for advice, count in totals.advice.items()}
    return figures | {"Judged": f"{totals.coverage['judged']:,} of {len(totals.rows):,}"}


def in_use(row: Row) -> str:
    return _versions(row.dependency.versions)


def _versions(versions: Sequence[str]) -> str:
    return ", ".join(versions) or "unknown"


def dependencies(rows: Sequence[Row], with_remaining: bool = True) -> Table:
    """For reading. A page has room only without what `remaining` shows. `figures` has the same as plain numbers."""
    records: list[Record] = [
        {
            "Package": row.name,
            "Advice": dependency_texts.advice(row),
            "In use": in_use(row),
            "Newest": row.checkup.gap.newest or MISSING,
            "Behind": dependency_texts.behind(row.checkup.gap) or MISSING,
            "Fixed since": dependency_texts.fixed(row.checkup.fixes) or MISSING,
            "Closed since": Number(dependency_texts.merely_closed(row.checkup.fixes)),
            **(_remaining(row.checkup.standing) if with_remaining else {}),
            "Notes": dependency_texts.marks(row) or MISSING,
        }
        for row in rows
    ]
    return Table.of_records("Dependencies, what needs attention first", records).without_empty_columns()


def remaining(rows: Sequence[Row]) -> Table:
    standings = [(row.name, row.checkup.standing) for row in rows if row.state == "judged"]
    records = [{"Package": name, **_remaining(found), "Among peers": _among_peers(found)} for name, found in standings]
    return Table.of_records("What remains in the newest versions", records).without_empty_columns()


def _remaining(standing: Standing | None) -> Record:
    years = Number(standing.years if standing else None, 1)
    return {"Remaining": dependency_texts.remaining(standing) or MISSING, "Years of fixing": years}


def _among_peers(standing: Standing | None) -> str:
    return (place(standing.years_of_fixing) if standing and standing.years_of_fixing else None) or MISSING


def reasons(rows: Sequence[Row], title: str) -> Table:
    cells = [[row.name, dependency_texts.advice(row), dependency_texts.reason(row)] for row in rows]
    return Table(title, ["Package", "Advice", "Why"], cells)


def figures(rows: Sequence[Row]) -> Table:
    """Every row with one value in each cell, to be sorted and filtered. The columns are always the same."""
    return Table.of_records("All figures", list(map(_figures, rows)))


def _figures(row: Row) -> Record:
    standing, fixes, gap = row.checkup.standing, row.checkup.fixes, row.checkup.gap
    left = standing.remaining if standing else None
    traced = fixes if fixes and fixes.is_traced else None
    return {
        "Package": row.name,
        "Advice": dependency_texts.advice(row),
        "In use": in_use(row),
        "Newest": gap.newest or MISSING,
        "Days behind": Number(gap.days),
        "Fixed since": Number(traced.count if traced else None),
        "Closed since": Number(dependency_texts.merely_closed(fixes)),
        "Patch": gap.patch or MISSING,
        "Fixed by the patch": Number(traced.by_patch if traced else None),
        "Remaining": Number(left.median if left else None),
        "Low": Number(left.low if left else None),
        "High": Number(left.high if left else None),
        "Years of fixing": Number(standing.years if standing else None, 1),
        "Among peers": _among_peers(standing),
        "Verdict": dependency_texts.verdict(standing) or MISSING,
        "Flags": ", ".join(dependency_texts.FLAG_NAMES[flag] for flag in row.flags) or MISSING,
        "State": dependency_texts.STATE_NAMES[row.state],
        "Use": dependency_texts.use(row),
        "Why": dependency_texts.reason(row),
        "Package URL": row.purl,
        "Tracker": row.tracker.url or row.component or MISSING,
    }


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
            *(text or MISSING for text in (defect.title, defect.fixed_in, defect.priority, defect.areas)),
            *(when.replace("-", "\u2011") or MISSING for when in (defect.reported, defect.fixed)),
            "probably" if defect.probable else sure,
        ]
        for defect in shown
    ]
    cut = f": {len(shown):,} of {count:,}" if count > len(shown) else ""
    what = "Fixed" if checkup.fixes and checkup.fixes.is_traced else "Bug reports closed"
    title = f"{what} between {of} {checkup.gap.in_use} and {checkup.gap.newest}, worst and newest first{cut}"
    header = ["Key", "Title", "Fixed in", "Priority", "Areas", "Reported", "Closed", "A bug of yours"]
    return Table(title.replace("  ", " "), header, rows).without_empty_columns()


def every_fixed_defect(rows: Sequence[Row]) -> Table:
    """For a spreadsheet. An address is text there, like every other cell."""
    records: list[Record] = [
        {
            "Package": row.name,
            "Key": defect.key,
            "Title": defect.title,
            "Fixed in": defect.fixed_in or "not traced",
            "Priority": defect.priority,
            "Areas": defect.areas,
            "Reported": defect.reported,
            "Closed": defect.fixed,
            "Address": defect.url or "",
        }
        for row in rows
        for defect in row.checkup.fixed_defects
    ]
    return Table.of_records("Fixed or closed since", records)


def files(listed: DependencyList, most: int = 6) -> Table:
    """What became of a folder's files. The unread come first. Those with one fate share a row, which names `most`."""
    by_fate = defaultdict(list)
    for file in sorted(listed.files, key=lambda file: (file.path.endswith("/"), file.is_read)):
        by_fate[file.note].append(file.path)
    rows = [[listing(paths, most), note] for note, paths in by_fate.items()]
    return Table("Files", ["File or folder", "What became of it"], rows)


def unreadable(product: Product) -> Table:
    return Table("Entries that could not be read", ["Entry"], [[entry] for entry in product.unreadable])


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
