"""Tell the exports in an archive from what lies beside them: icons, attachments, lists of users or comments."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property, reduce
from pathlib import PurePosixPath

from srgm_core.basics.errors import InputError
from srgm_core.basics.folding import fold, tokens, word_set
from srgm_core.basics.formatting import listing, quoted
from srgm_core.trackers.dates.month_names import ENGLISH_MONTHS
from srgm_core.trackers.fields.read_options import NoExportError, UnknownTableError
from srgm_core.trackers.fields.telltales import BUGS, CLOSED, OPEN, TYPES
from srgm_core.trackers.files.formats.wrappers import OTHER_LISTS, PULL_LISTS
from srgm_core.trackers.issues.issue_table import Reading

_EXPORT_ENDINGS = {".csv", ".tsv", ".json", ".jsonl", ".ndjson", ".xml", ".xls", ".xlsx", ".zip", ".gz", ".tgz"}
_SIDE_FOLDER = re.compile(rf"attachments?|uploads|comments|{PULL_LISTS.pattern}")
_SIDE_NAME = re.compile(rf"(?!issues|bugs|tickets)(.*[ ._-])?({OTHER_LISTS.pattern}|{PULL_LISTS.pattern})[ ._\d-]*")
_NEVER_ISSUES = re.compile(rf"{PULL_LISTS.pattern}|mrs|discussions?|diskussionen")
# These may also be the names of a product's components.
_SELDOM_ISSUES = word_set("forum, threads, topics, posts, wiki, alerts, advisories, epics, ideas, questions, patches")
_WORD = re.compile(r"(?i)(?:pull|merge)[ _-]request|[^\W\d_]{2,}")
_ISSUE_WORDS = BUGS | word_set("issue, issues, buglist, tickets")
# What trackers call their exports, whatever the project.
STOCK_WORDS = _ISSUE_WORDS | word_set(
    "jira, bugzilla, github, gitlab, redmine, linear, query, export, exported, data, db, search, request,"
    "searchrequest, results, all, fields, current, csv, json, tar, page, t, z"
)
_PART_WORDS = STOCK_WORDS.union(OPEN, CLOSED, ENGLISH_MONTHS) | word_set(
    "part, batch, more, rest, extra, other, old, older, newer, recent, latest, archive, archived, copy, sprint, fixed,"
    "features, enhancements, improvements, tasks, stories, incidents, regressions, crashes"
)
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


@dataclass(frozen=True, eq=False)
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
        is_aside = self.rank == ExportRank.NAMED_ASIDE and best == ExportRank.EXPORT
        return not headers.isdisjoint(self.headers) and not (is_aside and any(map(_has_odd_types, self.readings)))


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


def _by_name(archive: str, alike: Sequence[Member]) -> Iterator[Member]:
    """Of files that look alike, drop those named as something other than issues. Ask where the names do not tell."""
    words = [Counter(map(fold, _WORD.findall(str(member.path.with_suffix(""))))) for member in alike]
    shared = reduce(Counter.__and__, words or [Counter()])
    names = [set(own - shared) for own in words]
    is_told = any(name & _ISSUE_WORDS and name <= _PART_WORDS for name in names)
    # Where all are called "issues", the rest of each name is a component's.
    doubtful = _SELDOM_ISSUES if _ISSUE_WORDS.isdisjoint(shared) else frozenset()
    for member, name in zip(alike, names, strict=True):
        # SourceForge calls each tracker what its project likes.
        is_own = name & _ISSUE_WORDS or any(reading.tracker == "sourceforge" for reading in member.readings)
        is_aside = is_told and (name & _SELDOM_ISSUES or member.rank == ExportRank.NAMED_ASIDE)
        if not is_own and (is_aside or any(map(_NEVER_ISSUES.fullmatch, name))):
            continue
        is_odd = not is_own and (name and not name & _PART_WORDS if is_told else name & doubtful)
        # A type or a link shows an issue. Discussions and merge requests have labels too.
        if is_odd and any("type" in reading.absent and not reading.address for reading in member.readings):
            doubt = f"{archive}: does {quoted(str(member.path))} hold issues, or other things with the same columns?"
            raise InputError(f"{doubt} If issues, put “issues” in its name; if not, take it out of the archive.")
        yield member


def exports_among(name: str, members: Sequence[Member]) -> list[Reading]:
    """The readings of the likeliest members, with a note on the others. A damaged part refuses the whole."""
    best = max((member.rank for member in members), default=None)
    likeliest = [member for member in members if member.rank == best]
    endings = {member.path.suffix for member in likeliest if member.readings}
    headers = {header for member in likeliest for header in member.headers}
    alike = [member for member in members if member.rank == best or member.is_part_of(headers, best)]
    chosen = list(_by_name(name, alike))
    largest = max((member for member in chosen if member.rank == best), key=lambda member: member.size, default=None)
    chosen += [member for member in members if member.rank == ExportRank.OTHER_FILE and member.path.suffix in endings]
    for member in chosen:
        if member.error and (member is largest or not isinstance(member.error, NoExportError)):
            raise member.error
    readings = [reading for member in chosen for reading in member.readings]
    parts = [quoted(str(member.path)) for member in chosen if member.readings]
    others = [quoted(str(member.path)) for member in members if not (member.readings and member in chosen)]
    if len(parts) > 1:
        readings[0].notes.append(f"{name}: read {listing(parts)} as one export.")
    if parts and others:
        readings[0].notes.append(f"{name}: passed over {listing(others)}, as no export of issues. If wrong, unpack it.")
    return readings
