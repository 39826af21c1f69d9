"""Tell the exports in an archive from what lies beside them: icons, attachments, lists of users or comments."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import PurePosixPath

from srgm_core.basics.errors import InputError
from srgm_core.basics.formatting import listing, quoted
from srgm_core.collect.formats.wrappers import OTHER_LISTS, PULL_LISTS
from srgm_core.collect.issue_table import Reading
from srgm_core.collect.read_options import NoExportError

_EXPORT_ENDINGS = {".csv", ".tsv", ".json", ".jsonl", ".ndjson", ".xml", ".xls", ".xlsx", ".zip", ".gz", ".tgz"}
_SIDE_FOLDER = re.compile(rf"attachments?|uploads|comments|{PULL_LISTS.pattern}")
_SIDE_NAME = re.compile(rf"(.*[ ._-])?({OTHER_LISTS.pattern}|{PULL_LISTS.pattern})[ ._\d-]*")
_ABOUT_THE_PROJECT = ("project", "repo", "repository", "meta", "metadata", "manifest", "info")


@dataclass(frozen=True)
class Member:
    """A file in an archive, with what was read from it or else why nothing was."""

    path: PurePosixPath
    size: int
    readings: Sequence[Reading] = ()
    error: InputError | None = None

    @property
    def standing(self) -> int:
        """How surely it is an export, from 0 to 4. An export that cannot be read stands as high as one that can."""
        path = PurePosixPath(str(self.path).lower())
        if self.error and path.suffix not in _EXPORT_ENDINGS:
            return 0
        is_single = sum(reading.rows for reading in self.readings) < 2
        is_named_aside = _SIDE_NAME.fullmatch(path.stem) or (is_single and path.stem in _ABOUT_THE_PROJECT)
        if is_named_aside or any(map(_SIDE_FOLDER.fullmatch, path.parts[:-1])):
            return 1 if self.error else 2
        is_other_table = any(reading.counts or reading.lacks_statuses for reading in self.readings)
        return 3 if isinstance(self.error, NoExportError) or is_other_table else 4


def exports_among(name: str, members: Sequence[Member]) -> list[Reading]:
    """The readings of the likeliest members, with a note on the others. A damaged part refuses the whole."""
    best = max((member.standing for member in members), default=0)
    endings = {member.path.suffix for member in members if member.standing == best and member.readings}
    largest = max((member for member in members if member.standing == best), key=_size, default=None)
    readings, passed_over = list[Reading](), []
    for member in members:
        # Parts may have any ending, if they share it.
        is_chosen = member.standing == best or (member.standing == 0 and member.path.suffix in endings)
        if member.error and (member is largest or (is_chosen and not isinstance(member.error, NoExportError))):
            raise member.error
        if is_chosen and member.readings:
            readings += member.readings
        else:
            passed_over.append(quoted(str(member.path)))
    if passed_over:
        readings[0].notes.append(f"{name}: passed over {listing(passed_over)}, as no export of issues.")
    return readings


def _size(member: Member) -> int:
    return member.size
