"""Release dates: a table of version and release_date, or the list of versions that Jira, GitHub or GitLab gives."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from enum import Enum, auto

import pyarrow as pa

from srgm_core.basics import limits
from srgm_core.basics.errors import InputError
from srgm_core.basics.folding import fold, folded
from srgm_core.basics.formatting import listing, quoted
from srgm_core.trackers.dataset import Releases
from srgm_core.trackers.dates.date_columns import is_placeholder, read_dates
from srgm_core.trackers.fields import telltales
from srgm_core.trackers.fields.headers import RELEASE_ALIASES, Layout, locate
from srgm_core.trackers.fields.read_options import ReadOptions
from srgm_core.trackers.files.decoding import to_utf8
from srgm_core.trackers.files.formats.archive import ZIP_MARK, inspect_archive
from srgm_core.trackers.files.formats.delimited import delimited_grid
from srgm_core.trackers.files.formats.grid import Grid, Row, read_batches
from srgm_core.trackers.files.formats.json_export import dated, parse_documents
from srgm_core.trackers.files.formats.json_records import records_grid
from srgm_core.trackers.files.formats.sheets import named_sheet, workbook_grids
from srgm_core.trackers.files.formats.wrappers import find_versions
from srgm_core.trackers.files.openings import JSON_START, require_an_export, without_banner
from srgm_core.trackers.files.reading import File
from srgm_core.trackers.files.recognition.samples import samples_of

# A release that was published this long after its commit was added to GitHub afterwards.
_PUBLISHED_LATE = timedelta(days=30)
_PLANNED = folded("unreleased, not released, planned, upcoming, upcoming release")
_DRAFT = folded("draft, pre-release")
_STATUS_FIELDS = ("is_out", "is_draft", "is_trial", "is_planned", "state")
# Into a file, gh release list writes no header.
_GH_LINE = re.compile(rb"[^\t\n]*\t(Latest|Pre-release|Draft|)\t[^\t\n]+\t\d{4}-\d\d-\d\dT")


class _Status(Enum):
    OUT = auto()
    PLANNED = auto()
    DRAFT = auto()
    UNKNOWN = auto()


@dataclass(frozen=True)
class _ListedVersion:
    project: str
    version: str
    status: _Status
    day: date | None


def read_releases(file: File, project: str, options: ReadOptions | None = None) -> Releases:
    """Which versions are out, and since when. Where a file covers several projects, those of `project`."""
    options = options or ReadOptions()
    grid = _grid(file, options)
    entries: list[_ListedVersion] = []
    for batch in read_batches(grid, lambda header, below: _layout(grid, file.name, header, below)):
        columns = {field: batch.columns[places[0]].to_pylist() for field, places in batch.layout.positions.items()}
        cells = [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]
        rows = dict(zip(map(grid.place, batch.numbers), cells, strict=True))
        out = {place: row for place, row in rows.items() if _status(row) is _Status.OUT}
        # Jira leaves out the date of a version that has none. Elsewhere, the column of dates was not recognised.
        if out and "release_date" not in columns and not (grid.of_records and "is_out" in columns):
            raise _no_dates(grid, file.name)
        days = _days(out, options.date_order, is_github=grid.of_records and {"committed", "is_trial"} <= columns.keys())
        # A tracker lists versions that nobody has dated. In the user's own table, a gap is a slip.
        may_lack_dates = grid.of_records or "is_out" in columns or "state" in columns
        for place, row in rows.items():
            if place in out and not (may_lack_dates or (row["version"] and days[place])):
                raise InputError(f"{place} lacks its version or its date. Fill it in, or remove the row.")
            entry = _ListedVersion(row.get("project", project), row["version"], _status(row), days.get(place))
            is_said = entry.status is not _Status.OUT or "is_out" in row or fold(row.get("state", "")) == "released"
            if entry.version and entry.status is not _Status.UNKNOWN and (entry.day or is_said):
                entries.append(entry)
    if not entries and grid.of_records:
        raise InputError(f"{file.name} has no version that is released and dated. Type the dates instead.")
    return _of_project(file.name, entries, project)


def _layout(grid: Grid, name: str, header: Row, below: Sequence[Row]) -> Layout:
    samples = samples_of(header, below)

    def suits(field: str, place: int) -> float:
        # "Released" is a yes or no in Jira's list, and the date in others.
        if not samples[place].filled:
            return 0 if field == "is_out" else 0.5
        is_flag = samples[place].is_flag
        return {"release_date": 0 if is_flag else 1, "is_out": 1 if is_flag else 0}.get(field, 1)

    positions = locate(header, RELEASE_ALIASES, {}, suits)
    if "version" not in positions or positions.keys().isdisjoint(("release_date", *_STATUS_FIELDS)):
        raise _no_dates(grid, name, has_versions="version" in positions)
    return Layout("table", header, positions)


def _no_dates(grid: Grid, name: str, has_versions: bool = True) -> InputError:
    if grid.of_records and has_versions:
        return InputError(
            f"{name} lists versions but no dates, as GitHub's list of tags does. "
            "Use the list of releases, or a table with the columns version and release_date."
        )
    return InputError(f"{name} is not a table of release dates. Name its columns version and release_date.")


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


def _status(row: Mapping[str, str]) -> _Status:
    state, flag = fold(row.get("state", "")), row.get("is_out", "yes")
    if state in _DRAFT or telltales.is_set(row.get("is_draft", "")) or telltales.is_set(row.get("is_trial", "")):
        return _Status.DRAFT
    if state in _PLANNED or telltales.is_set(row.get("is_planned", "")):
        return _Status.PLANNED
    if telltales.is_set(flag):
        return _Status.OUT
    return _Status.PLANNED if flag else _Status.UNKNOWN


def _days(rows: Mapping[str, Mapping[str, str]], order: str | None, is_github: bool) -> dict[str, date | None]:
    """Each row's date, by its place in the file. A placeholder, such as 1 Jan 1970, is none."""
    texts = [row.get("release_date", "") for row in rows.values()]
    if is_github:
        texts = [release_day(published, row["committed"]) for published, row in zip(texts, rows.values(), strict=True)]
    stamps = read_dates({"release": pa.array(texts, pa.string())}, list(rows).__getitem__, order)[0]["release"]
    found = zip(rows, stamps.to_pylist(), is_placeholder(stamps).to_pylist(), strict=True)
    return {place: stamp.date() if stamp and not is_false else None for place, stamp, is_false in found}


def _of_project(name: str, entries: Sequence[_ListedVersion], project: str) -> Releases:
    projects = sorted({entry.project for entry in entries})
    own = [entry for entry in entries if len(projects) == 1 or fold(entry.project) == fold(project)]
    if not own:
        others = f" It has dates for {listing(projects)}." if projects else ""
        raise InputError(f"{name} has no dates for {quoted(project)}.{others} Keep only this component's rows.")
    dates: dict[str, date] = {}
    for entry in own:
        if entry.day and dates.setdefault(entry.version, entry.day) != entry.day:
            raise InputError(f"{name} gives {quoted(entry.version)} two different dates. Remove one of them.")
    named = {status: frozenset(entry.version for entry in own if entry.status is status) for status in _Status}
    return Releases(dates, named[_Status.OUT].difference(dates), named[_Status.PLANNED], named[_Status.DRAFT])
