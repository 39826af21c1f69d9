"""A table of release dates: version and release_date, and perhaps project."""

from collections.abc import Sequence
from datetime import date

from srgm_core.collect.dates import read_dates
from srgm_core.collect.decoding import to_utf8
from srgm_core.collect.files import ZIP_MARK, File
from srgm_core.collect.folding import fold
from srgm_core.collect.formats.archive import inspect_archive
from srgm_core.collect.formats.delimited import delimited_grid
from srgm_core.collect.formats.grid import Row, read_batches
from srgm_core.collect.formats.workbook import workbook_grids
from srgm_core.collect.headers import RELEASE_ALIASES, Layout, locate
from srgm_core.collect.options import ReadOptions
from srgm_core.errors import InputError
from srgm_core.words import listing, quoted


def read_release_dates(file: File, project: str, options: ReadOptions | None = None) -> dict[str, date]:
    """The dates in a file. Where it covers several projects, those of `project`."""
    options = options or ReadOptions()

    def recognise(header: Row, _: Sequence[Row]) -> Layout:
        positions = locate(header, RELEASE_ALIASES, {})
        if not {"version", "release_date"} <= positions.keys():
            raise InputError(f"{file.name} is not a table of release dates. Name its columns version and release_date.")
        return Layout("table", header, positions)

    is_workbook = file.data.startswith(ZIP_MARK) and inspect_archive(file.name, file.data)[0]
    sheets = workbook_grids(file.name, file.data) if is_workbook else []
    grid = sheets[0] if sheets else delimited_grid(file.name, to_utf8(file.name, file.data, options.encoding)[0])
    rows: list[tuple[str, str, date]] = []
    for batch in read_batches(grid, recognise):
        columns = {field: batch.columns[places[0]] for field, places in batch.layout.positions.items()}
        places = [f"{grid.name}, row {number}" for number in batch.numbers]
        stamps = read_dates({"release": columns["release_date"]}, places.__getitem__, options.date_order)[0]["release"]
        projects = columns["project"].to_pylist() if "project" in columns else [project] * len(places)
        for *names, stamp, place in zip(
            projects, columns["version"].to_pylist(), stamps.to_pylist(), places, strict=True
        ):
            if not names[1] or stamp is None:
                raise InputError(f"{place} lacks its version or its date. Fill it in, or remove the row.")
            rows.append((names[0], names[1], stamp.date()))
    return _of_project(file.name, rows, project)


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
