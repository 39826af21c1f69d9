"""Tell a table of issues from a series, or ask what it is."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from srgm_core.basics.errors import InputError
from srgm_core.basics.folding import fold
from srgm_core.basics.formatting import listing, quoted
from srgm_core.trackers.fields.headers import COUNT_ALIASES, Layout, is_numbers, locate
from srgm_core.trackers.fields.read_options import NoExportError, ReadOptions, UnknownTableError, column_flag
from srgm_core.trackers.files.recognition.issue_layouts import IssueColumns
from srgm_core.trackers.files.recognition.samples import Sample, samples_of
from srgm_core.trackers.files.recognition.series_layouts import COUNTS, series_columns
from srgm_core.trackers.issues.issue_table import no_creation_date

_PREVIEW_ROWS = 8
_RELEASE_MARKS = {"tagname", "releasedate", "userreleasedate"}


def recognise(name: str, header: Sequence[str], rows: Sequence[Sequence[str]], options: ReadOptions) -> Layout:
    """The layout of a header row with the first rows below it."""
    mapping = options.mapping_for(header)
    last_rows = [" ".join(row).split() for row in rows[-2:]]
    is_title = not any(header[1:]) and all(cells[1:] and is_numbers(cells) for cells in last_rows or [[]])
    if is_numbers(header) or is_title:
        raise NoExportError(
            f"{name} has no header row. Name each column in a line right above the numbers: period, and defects for "
            "counts in each period; IF for times between failures; or FT for the test time at each failure."
        )
    _require_named_columns(name, header, mapping)
    samples = samples_of(header, rows)
    first_rows = [row for row in rows[: 5 * _PREVIEW_ROWS] if any(row)][:_PREVIEW_ROWS]
    if positions := series_columns(samples, mapping):
        return _unambiguous(name, Layout("counts", header, positions, first_rows=first_rows))
    columns = IssueColumns(samples, mapping)
    layout = columns.layout(first_rows)
    fields = layout.positions.keys()
    has_release_header = not _RELEASE_MARKS.isdisjoint(map(fold, header))
    if has_release_header and not mapping and fields.isdisjoint(("type", "resolution", "labels", "summary")):
        raise NoExportError(
            f"{name} is a list of releases, not of issues. Import the issues first, then add this under Release dates, "
            "or with srgm releases NAME --file."
        )
    lists_issues = "key" in fields and not fields.isdisjoint(("status", "resolution"))
    counted = None if lists_issues else _may_hold_counts(samples, layout)
    columns_named = listing([quoted(cell) for cell in header if cell], most=12)
    if "created" in fields and not counted:
        columns.require_no_doubt(name)
        return _unambiguous(name, layout)
    dated = [sample for sample in columns.unused if sample.date_share > 0.9]
    if lists_issues and (layout.tracker != "table" or not layout.unused):
        refusal = no_creation_date(name, layout.tracker)
        if not dated:
            raise refusal
        raise UnknownTableError(f"{refusal} If another column holds it, name that: --column created=HEADER.", layout)
    series = Layout("counts", header, locate(header, COUNT_ALIASES, mapping), first_rows=first_rows)
    if (counts := COUNTS & series.positions.keys()) and not lists_issues:
        raise UnknownTableError(
            f"{name} has counts under {quoted(series.header_of(min(counts)))}, but no column is known to give their "
            f"period, so it may be no series in time. Its columns are {columns_named}. Name the weeks or months with "
            "--column period=HEADER; or, if the rows are weeks in order, say --column period=",
            series,
        )
    if counted:
        raise UnknownTableError(
            f"{name} holds numbers, under no header that is known to mean defects. Its columns are {columns_named}. "
            f"If {quoted(counted)} is the defects in each period, say {column_flag('defects', counted)}; "
            "for running totals, --column cumulative=HEADER; for times between failures, --column time_between=HEADER "
            "--periods 20; for issues, --column created=HEADER.",
            series,
        )
    guess = {"created": [dated[0].place]} if len(dated) == 1 else {}
    dates_named = listing([quoted(sample.header) for sample in dated], last="or")
    doubt = f"it is not clear whether {dates_named} is" if len(dated) > 1 else "no header is known to mean"
    raise UnknownTableError(
        f"{name}: {doubt} the creation date. Its columns are {columns_named}. "
        "Say which holds what, as in --column created=Opened --column type=Kind --column status=Stage; "
        "or, for counts in each period, --column defects=Found.",
        replace(layout, positions={**layout.positions, **guess}),
    )


def _may_hold_counts(samples: Sequence[Sample], layout: Layout) -> str | None:
    """The header of the likeliest counts, if the table is numbers beside its periods, or "Created" holds no dates."""
    if "created" in layout.positions:
        created = samples[layout.positions["created"][0]]
        return created.header if 0 < max(created.numbers, default=0) < 10_000 else None  # a serial day has five digits
    named = [sample for sample in samples if sample.header and sample.filled]
    figures = named[1:] if len(named) > 1 and "key" not in layout.positions else named
    return figures[0].header if figures and all(sample.numbers for sample in figures) else None


def _require_named_columns(name: str, header: Sequence[str], mapping: Mapping[str, str]) -> None:
    names = {fold(cell) for cell in header}
    for field, column in mapping.items():
        if column and fold(column) not in names:
            choices = listing([quoted(cell) for cell in header], most=20, last="or")
            raise NoExportError(f"{name} has no column {quoted(column)} to use as {field}. Choose {choices}.")


def _unambiguous(name: str, layout: Layout) -> Layout:
    for field in ("created", "defects", "cumulative"):
        if len(layout.positions.get(field, ())) > 1:
            raise InputError(f"{name} has more than one column {quoted(layout.header_of(field))}. Rename all but one.")
    return layout
