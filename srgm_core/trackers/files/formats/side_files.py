"""Tell the exports in an archive from what lies beside them: icons, attachments, lists of users or comments."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property
from pathlib import PurePosixPath

from srgm_core.basics.errors import InputError
from srgm_core.basics.folding import fold, tokens
from srgm_core.basics.formatting import listing, quoted
from srgm_core.trackers.fields.read_options import NoExportError, UnknownTableError
from srgm_core.trackers.fields.telltales import TYPES
from srgm_core.trackers.files.formats.wrappers import OTHER_LISTS, PULL_LISTS
from srgm_core.trackers.issues.issue_table import Reading

_EXPORT_ENDINGS = {".csv", ".tsv", ".json", ".jsonl", ".ndjson", ".xml", ".xls", ".xlsx", ".zip", ".gz", ".tgz"}
_SIDE_FOLDER = re.compile(rf"attachments?|uploads|comments|{PULL_LISTS.pattern}")
_SIDE_NAME = re.compile(rf"(?!issues|bugs|tickets)(.*[ ._-])?({OTHER_LISTS.pattern}|{PULL_LISTS.pattern})[ ._\d-]*")
_KINDS = frozenset({"type", "labels", "resolution"})
_ABOUT_THE_PROJECT = ("project", "repo", "repository", "meta", "metadata", "manifest", "info")


class ExportRank(IntEnum):
    """How surely a file is an export of issues. One that is damaged ranks as high as one that was read."""

    OTHER_FILE = 0
    UNREAD_ASIDE = 1
    NAMED_ASIDE = 2
    OTHER_TABLE = 3
    WITH_STATUSES = 4
    WITH_ODD_TYPES = 5
    EXPORT = 6


@dataclass(frozen=True)
class Member:
    """A file in an archive, with what was read from it or else why nothing was."""

    path: PurePosixPath
    size: int
    readings: Sequence[Reading] = ()
    error: InputError | None = None

    @cached_property
    def rank(self) -> ExportRank:
        path = PurePosixPath(str(self.path).lower())
        if self.error and path.suffix not in _EXPORT_ENDINGS:
            return ExportRank.OTHER_FILE
        is_single = sum(reading.rows for reading in self.readings) < 2
        is_named_aside = _SIDE_NAME.fullmatch(path.stem) or (is_single and path.stem in _ABOUT_THE_PROJECT)
        if is_named_aside or any(map(_SIDE_FOLDER.fullmatch, path.parts[:-1])):
            return ExportRank.UNREAD_ASIDE if self.error else ExportRank.NAMED_ASIDE
        if isinstance(self.error, UnknownTableError) and "status" in self.error.guess.positions:
            return ExportRank.WITH_STATUSES if _KINDS.isdisjoint(self.error.guess.positions) else ExportRank.EXPORT
        if self.error:
            return ExportRank.OTHER_TABLE if isinstance(self.error, NoExportError) else ExportRank.EXPORT
        return max(map(_rank_of, self.readings), default=ExportRank.OTHER_FILE)

    @property
    def headers(self) -> set[frozenset[str]]:
        return {frozenset(map(fold, reading.layout.header)) - {""} for reading in self.readings if reading.layout}

    def is_part_of(self, headers: set[frozenset[str]], best: ExportRank | None) -> bool:
        """Whether its columns show it to be another batch of the export whose tables have these `headers`."""
        if self.rank == ExportRank.WITH_STATUSES:
            return any(own <= header for own in self.headers for header in headers)
        if (
            self.rank == ExportRank.NAMED_ASIDE
            and best == ExportRank.EXPORT
            and any(map(_has_odd_types, self.readings))
        ):
            return False
        return not headers.isdisjoint(self.headers) and not PULL_LISTS.search(str(self.path).lower())


def _rank_of(reading: Reading) -> ExportRank:
    if reading.counts or (reading.lacks_statuses and reading.absent & {"labels", "summary"}):
        return ExportRank.OTHER_TABLE
    if _has_odd_types(reading):
        return ExportRank.WITH_ODD_TYPES
    tells_kinds = reading.tracker != "table" or not reading.absent >= _KINDS
    return ExportRank.EXPORT if tells_kinds else ExportRank.WITH_STATUSES


def _has_odd_types(reading: Reading) -> bool:
    """Whether a table has types, such as "nightly", and neither they nor its labels name any kind of issue."""
    if reading.tracker != "table" or reading.issues is None:
        return False
    types, labels = (reading.issues[field].unique().to_pylist() for field in ("type", "labels"))
    return any(types) and all(TYPES.isdisjoint([fold(cell), *tokens(cell)]) for cell in types + labels)


def exports_among(name: str, members: Sequence[Member]) -> list[Reading]:
    """The readings of the likeliest members, with a note on the others. A damaged part refuses the whole."""
    best = max((member.rank for member in members), default=None)
    likeliest = [member for member in members if member.rank == best]
    largest = max(likeliest, key=lambda member: member.size, default=None)
    endings = {member.path.suffix for member in likeliest if member.readings}
    headers = {header for member in likeliest for header in member.headers}
    readings, passed_over = list[Reading](), []
    for member in members:
        has_their_ending = member.rank == ExportRank.OTHER_FILE and member.path.suffix in endings
        is_chosen = member.rank == best or member.is_part_of(headers, best) or has_their_ending
        if member.error and (member is largest or (is_chosen and not isinstance(member.error, NoExportError))):
            raise member.error
        if is_chosen and member.readings:
            readings += member.readings
        else:
            passed_over.append(quoted(str(member.path)))
    if readings and passed_over:
        readings[0].notes.append(f"{name}: passed over {listing(passed_over)}, as no export of issues.")
    return readings
