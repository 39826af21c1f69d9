"""Release dates: a table of version and release_date, or the list of versions that Jira, GitHub or GitLab gives."""

import re
from collections.abc import Iterator, Mapping, Sequence
from datetime import date, timedelta

import pyarrow as pa

from srgm_core.basics.errors import InputError
from srgm_core.basics.formatting import listing, quoted
from srgm_core.collect import limits, telltales
from srgm_core.collect.dates import is_placeholder, read_dates
from srgm_core.collect.decoding import to_utf8
from srgm_core.collect.files import File
from srgm_core.collect.folding import fold, folded
from srgm_core.collect.formats.archive import ZIP_MARK, inspect_archive
from srgm_core.collect.formats.delimited import delimited_grid
from srgm_core.collect.formats.grid import Grid, Row, read_batches
from srgm_core.collect.formats.json_export import dated, parse_documents
from srgm_core.collect.formats.openings import JSON_START, require_an_export, without_banner
from srgm_core.collect.formats.record_tables import records_grid
from srgm_core.collect.formats.sheets import named_sheet
from srgm_core.collect.formats.wrappers import find_versions
from srgm_core.collect.formats.xlsx import workbook_grids
from srgm_core.collect.headers import RELEASE_ALIASES, Layout, locate
from srgm_core.collect.read_options import ReadOptions
from srgm_core.collect.recognition.samples import samples_of

# A release that was published this long after its commit was added to GitHub afterwards.
_PUBLISHED_LATE = timedelta(days=30)
_NOT_OUT = folded("unreleased, not released, draft, planned, upcoming, upcoming release, pre-release")
# Into a file, gh release list writes no header.
_GH_LINE = re.compile(rb"[^\t\n]*\t(Latest|Pre-release|Draft|)\t[^\t\n]+\t\d{4}-\d\d-\d\dT")


def read_release_dates(file: File, project: str, options: ReadOptions | None = None) -> dict[str, date]:
    """The dates of the versions that are out. Where a file covers several projects, those of `project`."""
    options = options or ReadOptions()
    grid = _grid(file, options)

    def recognise(header: Row, below: Sequence[Row]) -> Layout:
        samples = samples_of(header, below)

        def suits(field: str, place: int) -> float:
            # "Released" is a yes or no in Jira's list, and the date in others.
            if not samples[place].filled:
                return 0 if field == "is_out" else 0.5
            is_flag = samples[place].is_flag
            return {"release_date": 0 if is_flag else 1, "is_out": 1 if is_flag else 0}.get(field, 1)

        positions = locate(header, RELEASE_ALIASES, {}, suits)
        if grid.of_records and "version" in positions and "release_date" not in positions:
            raise InputError(
                f"{file.name} lists versions but no dates, as GitHub's list of tags does. "
                "Use the list of releases, or a table with the columns version and release_date."
            )
        if not {"version", "release_date"} <= positions.keys():
            raise InputError(f"{file.name} is not a table of release dates. Name its columns version and release_date.")
        return Layout("table", header, positions)

    rows: list[tuple[str, str, date]] = []
    for batch in read_batches(grid, recognise):
        columns = {field: batch.columns[places[0]].to_pylist() for field, places in batch.layout.positions.items()}
        cells = [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]
        out = {grid.place(number): row for number, row in zip(batch.numbers, cells, strict=True) if _is_out(row)}
        # A tracker lists versions that nobody has dated. In the user's own table, a gap is a slip.
        may_lack_dates = grid.of_records or not columns.keys().isdisjoint(("is_out", "state"))
        if grid.of_records and {"committed", "is_trial"} <= columns.keys():  # GitHub's list
            out = {
                place: row | {"release_date": release_day(row["release_date"], row["committed"])}
                for place, row in out.items()
            }
        rows += _dated(out, project, options.date_order, may_lack_dates)
    if not rows and grid.of_records:
        raise InputError(f"{file.name} has no version that is released and dated. Type the dates instead.")
    return _of_project(file.name, rows, project)


def release_day(published: str, committed: str) -> str:
    """Of a GitHub release's two ISO times, the one that tells when it came out."""
    days = dated([("published", published), ("committed", committed)])
    return committed if len(days) == 2 and days["published"] - days["committed"] > _PUBLISHED_LATE else published


def _grid(file: File, options: ReadOptions) -> Grid:
    require_an_export(file.name, file.data)
    is_workbook = file.data.startswith(ZIP_MARK) and inspect_archive(file.name, file.data)[0]
    if is_workbook and (sheets := workbook_grids(file.name, file.data)):
        # When it is given with an export, the sheet that was named may be the export's.
        return named_sheet(sheets, options.sheet or "") or sheets[0]
    data = without_banner(to_utf8(file.name, file.data, options.encoding)[0])
    if re.match(JSON_START, data[:4096]):
        limits.require_size(file.name, len(data), limits.DOCUMENT_BYTES)
        return records_grid(file.name, find_versions(file.name, parse_documents(file.name, data)))
    return delimited_grid(file.name, b"title\ttype\ttag\tpublished\n" + data if _GH_LINE.match(data) else data)


def _is_out(row: Mapping[str, str]) -> bool:
    """The date of a draft or of an unreleased version is only a plan, and a trial version is no release."""
    is_held_back = any(telltales.is_set(row.get(flag, "")) for flag in ("is_draft", "is_trial", "is_planned"))
    return (
        not is_held_back and telltales.is_set(row.get("is_out", "yes")) and fold(row.get("state", "")) not in _NOT_OUT
    )


def _dated(
    rows: Mapping[str, Mapping[str, str]], project: str, order: str | None, may_lack_dates: bool
) -> Iterator[tuple[str, str, date]]:
    texts = pa.array([row["release_date"] for row in rows.values()], pa.string())
    stamps = read_dates({"release": texts}, list(rows).__getitem__, order)[0]["release"]
    for (place, row), stamp, is_false in zip(
        rows.items(), stamps.to_pylist(), is_placeholder(stamps).to_pylist(), strict=True
    ):
        if row["version"] and stamp and not is_false:
            yield row.get("project", project), row["version"], stamp.date()
        elif not may_lack_dates:
            raise InputError(f"{place} lacks its version or its date. Fill it in, or remove the row.")


def _of_project(name: str, rows: Sequence[tuple[str, str, date]], project: str) -> dict[str, date]:
    projects = sorted({row[0] for row in rows})
    dates: dict[str, date] = {}
    for owner, version, day in rows:
        if (len(projects) == 1 or fold(owner) == fold(project)) and dates.setdefault(version, day) != day:
            raise InputError(f"{name} gives {quoted(version)} two different dates. Remove one of them.")
    if not dates:
        others = f" It has dates for {listing(projects)}." if projects else ""
        raise InputError(f"{name} has no dates for {quoted(project)}.{others} Keep only this component's rows.")
    return dates
