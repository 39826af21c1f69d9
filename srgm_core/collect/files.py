"""Recognise files by their content, and merge them into one dataset."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from itertools import islice
from pathlib import Path

from srgm_core.collect import limits
from srgm_core.collect.dataset import Dataset
from srgm_core.collect.decoding import to_utf8
from srgm_core.collect.formats.archive import archive_members, inspect_archive
from srgm_core.collect.formats.delimited import delimited_grid
from srgm_core.collect.formats.grid import TOP_ROWS, Grid, header_rank
from srgm_core.collect.formats.html import html_grids
from srgm_core.collect.formats.json_export import read_json
from srgm_core.collect.formats.tables import read_table
from srgm_core.collect.formats.workbook import workbook_grids
from srgm_core.collect.formats.xml_export import read_xml
from srgm_core.collect.issues import Reading, merge_on_key
from srgm_core.collect.options import ReadOptions
from srgm_core.collect.trackers import TRACKERS
from srgm_core.errors import InputError
from srgm_core.words import listing

ZIP_MARK = b"PK\x03\x04"
_OLD_OFFICE_MARK = b"\xd0\xcf\x11\xe0"
_GITLAB_CUT_BYTES = range(14_900_000, 16_500_000)


@dataclass(frozen=True)
class File:
    """A file's name, for messages, and its content."""

    name: str
    data: bytes

    @classmethod
    def open(cls, path: Path, limit: int | None = limits.FILE_BYTES) -> "File":
        """Read a file from disk."""
        try:
            if limit:
                limits.require_size(path.name, path.stat().st_size, limit)
            with path.open("rb") as content:
                return cls(
                    path.name, content.read(-1 if path.is_file() else limits.FILE_BYTES + 1)
                )  # a pipe has no size
        except OSError as error:
            raise InputError(f"{path} cannot be opened: {error.strerror}. Check the path.") from error


def read_files(files: Sequence[File], options: ReadOptions | None = None, name: str | None = None) -> Dataset:
    """One dataset from exports of one component, merged on the issue key."""
    options = options or ReadOptions()
    readings = [reading for file in files for reading in _read(file, options)]
    origin = listing([file.name for file in files])
    if not readings:
        raise InputError(f"{origin} holds no export. Add the tracker's files to it.")
    trackers = {reading.tracker for reading in readings}
    if len(readings) > 1 and ("counts" in trackers or len(trackers - {"table"}) > 1):
        kinds = listing(sorted(TRACKERS[tracker].name for tracker in trackers))
        raise InputError(f"{origin}: only issues from one tracker can be merged, not {kinds}. Import each on its own.")
    notes = [note for reading in readings for note in reading.notes]
    issues, cut_short = None, ""
    if "counts" not in trackers:
        issues, merge_notes = merge_on_key([reading.issues for reading in readings], [one.absent for one in readings])
        if not len(issues):
            raise InputError(f"{origin} holds only pull requests. Export the issues.")
        notes += merge_notes
        cut_short = _cut_short(readings, len(issues), len(files[0].data))
    addresses = {reading.address for reading in readings} - {None}
    return Dataset(
        name=name or Path(files[0].name).stem,
        tracker=min(trackers, key=lambda tracker: tracker == "table"),
        origin=origin,
        issues=issues,
        counts=readings[0].counts,
        release_dates={release: day for reading in readings for release, day in reading.release_dates.items()},
        notes=tuple(dict.fromkeys(notes)),
        cut_short=cut_short,
        read_on=date.today(),
        address=addresses.pop() if len(addresses) == 1 else None,
        absent=frozenset.intersection(*(reading.absent for reading in readings)),
        mappings={reading.mapped_header: options.columns for reading in readings if reading.mapped_header},
    )


def _read(file: File, options: ReadOptions, may_unpack: bool = True) -> Iterator[Reading]:
    limits.require_size(file.name, len(file.data), limits.FILE_BYTES)
    if file.data.startswith(_OLD_OFFICE_MARK):
        raise InputError(
            f"{file.name} is an old binary or a locked workbook. Save it as .xlsx or CSV, with no password."
        )
    if not file.data.startswith(ZIP_MARK):
        yield _read_text(file, options)
    elif inspect_archive(file.name, file.data)[0]:
        yield from _read_sheets(workbook_grids(file.name, file.data), options)
    elif may_unpack:
        unpacked = 0
        for name, data in archive_members(file.name, file.data):
            unpacked += inspect_archive(name, data)[1] if data.startswith(ZIP_MARK) else len(data)
            limits.require_size(file.name, unpacked, limits.UNPACKED_BYTES, "unpacked megabytes")
            yield from _read(File(name, data), options, may_unpack=False)
    else:
        raise InputError(f"{file.name} is a zip inside a zip. Unpack the outer one first.")


def _read_html(name: str, data: bytes, options: ReadOptions) -> Reading:
    return read_table(_likeliest(html_grids(name, data), options)[0], options)


# Tried in order on the start of the text. What none of them matches is a delimited table.
_TEXT_FORMATS: tuple[tuple[bytes, Callable[[str, bytes, ReadOptions], Reading]], ...] = (
    (rb"\s*(\{|\[\s*[\[{\]])", lambda name, data, options: read_json(name, data, options.date_order)),
    (rb"(?is)\s*(?=<)(?!.*?<(rss|bugzilla)\b).*?<(html|table|!doctype html)\b", _read_html),
    (rb"\s*<[\w?!]", lambda name, data, options: read_xml(name, data, options.date_order)),
)


def _read_text(file: File, options: ReadOptions) -> Reading:
    data, notes = to_utf8(file.name, file.data, options.encoding)
    read = next((reader for start, reader in _TEXT_FORMATS if re.match(start, data[:4096])), None)
    if read:
        limits.require_size(file.name, len(data), limits.DOCUMENT_BYTES)
        reading = read(file.name, data, options)
    else:
        reading = read_table(delimited_grid(file.name, data, options.columns.values()), options)
    reading.notes += notes
    return reading


def _likeliest(grids: Sequence[Grid], options: ReadOptions) -> list[Grid]:
    """The grids that share the best header."""
    ranks = [header_rank(list(islice(grid.rows(), TOP_ROWS)), options.columns.values())[0] for grid in grids]
    return [grid for grid, rank in zip(grids, ranks, strict=True) if rank[0] == max(ranks)[0] > 0 or rank == max(ranks)]


def _read_sheets(sheets: Sequence[Grid], options: ReadOptions) -> Iterator[Reading]:
    chosen = _likeliest(sheets, options)
    for sheet in chosen:
        reading = read_table(sheet, options)
        reading.notes += [
            f"{other.name} was not read." for other in sheets if other not in chosen and any(other.rows())
        ]
        yield reading


def _cut_short(readings: Sequence[Reading], issues: int, size: int) -> str:
    """Why the export seems to stop at a limit. Of a complete set of batches, the last is not full."""
    tracker = TRACKERS[readings[0].tracker]
    claimed = max(reading.claimed or 0 for reading in readings)
    if claimed > (issues if readings[0].tracker != "github" else sum(reading.rows for reading in readings)):
        return f"The tracker counted {claimed:,} issues, but the export holds {issues:,}."
    if not claimed and all(reading.rows in tracker.row_limits for reading in readings):
        return f"The export has exactly {readings[0].rows:,} rows, which is where exports often stop."
    if readings[0].tracker == "gitlab" and len(readings) == 1 and size in _GITLAB_CUT_BYTES:
        return "The export is about 15 MB, which is where GitLab cuts it."
    return ""
