"""Recognise files by their content, and merge them into one dataset."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from functools import reduce
from pathlib import Path, PurePosixPath

from srgm_core.basics import limits
from srgm_core.basics.errors import InputError
from srgm_core.basics.folding import tokens
from srgm_core.basics.formatting import listing, plural
from srgm_core.trackers.dataset import Dataset, Releases
from srgm_core.trackers.fields.dialects import TRACKERS
from srgm_core.trackers.fields.headers import Layout, signature
from srgm_core.trackers.fields.read_options import NoStatusError, ReadOptions
from srgm_core.trackers.files.decoding import to_utf8
from srgm_core.trackers.files.formats.archive import ZIP_MARK, archive_members, inspect_archive, is_packed
from srgm_core.trackers.files.formats.delimited import delimited_grid
from srgm_core.trackers.files.formats.json_export import read_json
from srgm_core.trackers.files.formats.sheets import read_html, read_sheets, workbook_grids
from srgm_core.trackers.files.formats.side_files import STOCK_WORDS, Member, exports_among
from srgm_core.trackers.files.formats.table_export import read_table
from srgm_core.trackers.files.formats.xml_export import read_xml
from srgm_core.trackers.files.openings import JSON_START, require_an_export, without_banner
from srgm_core.trackers.issues.identity import Merged, merge_readings
from srgm_core.trackers.issues.issue_table import Reading

_COUNTED_BY = ("type", "status", "resolution", "labels", "versions")
_GITLAB_CUT_BYTES = range(14_900_000, 16_500_000)
_PROJECT_IN_KEY = re.compile(r"([^\W\d]\w*)-\d+")
_INNER_ENDING = re.compile(r"(?<=.)\.(csv|tsv|txt|jsonl?|ndjson|xml|xlsx?|html?|tar)$", re.IGNORECASE)
_FIRST_KEYS = 1000


@dataclass(frozen=True)
class File:
    name: str
    data: bytes

    @classmethod
    def open(cls, path: Path, limit: int | None = limits.FILE_BYTES) -> "File":
        try:
            if limit:
                limits.require_size(path.name, path.stat().st_size, limit)
            with path.open("rb") as content:
                most = -1 if path.is_file() else limits.FILE_BYTES + 1  # a pipe has no size to check first
                return cls(path.name, content.read(most))
        except OSError as error:
            raise InputError(f"{path} cannot be opened: {error.strerror}. Check the path.") from error


@dataclass(frozen=True)
class Examined:
    """A dataset with how it was read: the layout of each different table, and the projects that the files name."""

    dataset: Dataset
    layouts: Sequence[Layout]
    projects: Sequence[str]
    # The sheets of a single workbook, and whether a code page had to be guessed.
    sheets: Sequence[str]
    guessed_encoding: bool


def read_files(files: Sequence[File], options: ReadOptions | None = None, name: str | None = None) -> Dataset:
    """One dataset from exports of one component, merged on the issue key."""
    return examine_files(files, options, name).dataset


def examine_files(files: Sequence[File], options: ReadOptions | None = None, name: str | None = None) -> Examined:
    """As `read_files`, with the details that a preview of the import shows."""
    options = options or ReadOptions()
    readings = [reading for file in files for reading in _read(file, options)]
    origin = listing([file.name for file in files])
    if not readings:
        raise InputError(f"{origin} holds no export. Add the tracker's files to it.")
    trackers = {reading.tracker for reading in readings}
    if len(readings) > 1 and "counts" in trackers:
        raise InputError(f"{origin}: a series of counts cannot be merged with another table. Import each on its own.")
    if len(trackers - {"table"}) > 1:
        kinds = listing(sorted(TRACKERS[tracker].name for tracker in trackers))
        raise InputError(f"{origin}: only issues from one tracker can be merged, not {kinds}. Import each on its own.")
    tracker = next(iter(trackers - {"table"}), "table")
    notes = [note for reading in readings for note in reading.notes]
    merged, cut_short = Merged(), ""
    if tracker != "counts":
        merged = merge_readings(readings, tracker)
        if not merged.issues:
            raise InputError(f"{origin} holds only pull requests. Export the issues.")
        _require_statuses(origin, readings, options)
        if pulls := sum(reading.pulls for reading in readings):
            notes.append(f"{origin}: left out {plural(pulls, 'pull request')}.")
        notes += [*merged.notes, *_uneven_columns(readings)]
        cut_short = _cut_short(readings, len(merged.issues), len(files[0].data))
    releases = reduce(Releases.__or__, (reading.releases for reading in readings))
    pull_links = {number: keys for reading in readings for number, keys in reading.pull_links.items() if keys}
    addresses = {reading.address for reading in readings} - {None}
    # Two sheets of one workbook must not be stored under one name.
    sheet = f" {options.sheet}" if options.sheet and files[0].data.startswith(ZIP_MARK) else ""
    dataset = Dataset(
        name=name or _INNER_ENDING.sub("", Path(files[0].name).stem) + sheet,
        tracker=tracker,
        origin=origin,
        issues=merged.issues,
        counts=readings[0].counts,
        release_dates=releases.dates,
        unreleased=releases.planned.difference(releases.dates, releases.undated),
        released_undated=releases.undated,
        notes=tuple(dict.fromkeys(notes)),
        cut_short=cut_short,
        claimed=max(reading.claimed or 0 for reading in readings) or None,
        read_on=date.today(),
        address=next(iter(addresses)) if len(addresses) == 1 and len(merged.projects) < 2 else None,
        absent=frozenset.intersection(*(reading.absent for reading in readings)),
        gaps=merged.gaps,
        mappings={reading.mapped_header: options.columns for reading in readings if reading.mapped_header},
        # Each repository numbers its own pull requests.
        pull_links=pull_links if len(merged.projects) < 2 and len(addresses) < 2 else {},
    )
    layouts = {signature(reading.layout.header): reading.layout for reading in readings if reading.layout}
    sheets = readings[0].sheets if len(files) == 1 else ()
    guessed_encoding = any(reading.guessed_encoding for reading in readings)
    return Examined(dataset, list(layouts.values()), merged.projects, sheets, guessed_encoding)


def _read(file: File, options: ReadOptions, may_unpack: bool = True) -> Iterator[Reading]:
    limits.require_size(file.name, len(file.data), limits.FILE_BYTES)
    require_an_export(file.name, file.data)
    if not is_packed(file.data):
        yield _read_text(file, options)
    elif file.data.startswith(ZIP_MARK) and inspect_archive(file.name, file.data)[0]:
        yield from read_sheets(file.name, workbook_grids(file.name, file.data), options)
    elif may_unpack:
        yield from exports_among(file.name, list(_read_members(file, options)))
    else:
        raise InputError(f"{file.name} is a zip inside a zip, or the like. Unpack the outer one first.")


def _read_members(archive: File, options: ReadOptions) -> Iterator[Member]:
    unpacked = 0
    for name, data in archive_members(archive.name, archive.data):
        path = PurePosixPath(name.removeprefix(f"{archive.name}: "))
        try:
            unpacked += inspect_archive(name, data)[1] if data.startswith(ZIP_MARK) else len(data)
            if unpacked <= limits.UNPACKED_BYTES:
                yield Member(path, len(data), list(_read(File(name, data), options, may_unpack=False)))
        except InputError as error:
            yield Member(path, len(data), error=error.with_traceback(None))
        limits.require_size(archive.name, unpacked, limits.UNPACKED_BYTES, "unpacked megabytes")


_XML_TAGS = rb"rss|bugzilla|workbook|mantis|issues|column|field"
_HTML_START = rb"(?is)\s*(?=<)(?!.*?<(%s)\b).*?<(html|table|!doctype html)\b" % _XML_TAGS
# Tried in order on the start of the text. What none of them matches is a delimited table.
_TEXT_FORMATS: tuple[tuple[bytes, Callable[[str, bytes, ReadOptions], Reading]], ...] = (
    (JSON_START, read_json),
    (_HTML_START, read_html),
    (rb"\s*<[\w?!]", read_xml),
)


def _read_text(file: File, options: ReadOptions) -> Reading:
    data, notes = to_utf8(file.name, file.data, options.encoding)
    data = without_banner(data)
    read = next((reader for start, reader in _TEXT_FORMATS if re.match(start, data[:4096])), None)
    if read:
        limits.require_size(file.name, len(data), limits.DOCUMENT_BYTES)
        reading = read(file.name, data, options)
    else:
        reading = read_table(delimited_grid(file.name, data, options.columns.values()), options)
    reading.notes += notes
    reading.guessed_encoding = bool(notes)
    return reading


def _require_statuses(origin: str, readings: Sequence[Reading], options: ReadOptions) -> None:
    """Without a status every bug would count as fixed, and many exports hold only the open ones."""
    layout = readings[0].layout
    mapping = options.mapping_for(layout.header if layout else ())
    if "status" not in mapping and all(reading.lacks_statuses for reading in readings if reading.issues):
        raise NoStatusError(origin, layout.unused if layout else (), mapping)


def _uneven_columns(readings: Sequence[Reading]) -> list[str]:
    """A note where the files differ in the columns that decide what counts as a defect."""
    uneven = [field for field in _COUNTED_BY if len({field in reading.absent for reading in readings}) > 1]
    return [f"Only some of the files give the {listing(uneven)}. Export all with the same columns."] if uneven else []


def _cut_short(readings: Sequence[Reading], issues: int, size: int) -> str:
    """Why the export seems to stop at a limit, or "". A complete set of batches ends with one that is not full."""
    tracker = TRACKERS[readings[0].tracker]
    claimed = max(reading.claimed or 0 for reading in readings)
    if claimed > issues + sum(reading.pulls for reading in readings):
        return f"The tracker counted {claimed:,} issues, but the export holds {issues:,}."
    if not claimed and all(reading.has_more for reading in readings):
        return "The tracker's reply says that another page follows, and the export ends there."
    if not claimed and all(reading.rows in tracker.row_limits for reading in readings):
        return f"The export has exactly {readings[0].rows:,} rows, which is where exports often stop."
    if readings[0].tracker == "gitlab" and len(readings) == 1 and size in _GITLAB_CUT_BYTES:
        return "The export is about 15 MB, which is where GitLab cuts it."
    return ""


def suggested_names(examined: Examined) -> list[str]:
    """Names to offer for the component: the file's and the project's, the more telling first."""
    dataset = examined.dataset
    keys = [] if dataset.issues is None else dataset.issues["key"].slice(0, _FIRST_KEYS).to_pylist()
    prefixes = [match[1] if match else "" for match in map(_PROJECT_IN_KEY.fullmatch, keys)]
    shown = [name.rpartition("/")[2] for name in examined.projects] if dataset.tracker != "sourceforge" else []
    if len(set(prefixes)) == 1 and prefixes[0]:
        project = prefixes[0]
    elif len(shown) == 1 and shown[0] and not shown[0].isdigit():
        project = shown[0]
    else:
        return [dataset.name]
    is_stock = all(word in STOCK_WORDS or word[0].isdigit() for word in tokens(dataset.name))
    return [project, dataset.name] if is_stock else [dataset.name, project]
