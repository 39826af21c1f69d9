"""Find the fields of a table by their headers."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain

from srgm_core.basics.folding import fold, folded
from srgm_core.trackers.dataset import LIST_FIELDS
from srgm_core.trackers.fields.dialects import TRACKERS
from srgm_core.trackers.fields.header_names import COUNT_HEADERS, ISSUE_HEADERS, RELEASE_HEADERS

Aliases = Mapping[str, Sequence[str]]
ISSUE_ALIASES: Aliases = {name: folded(words) for name, words in ISSUE_HEADERS.items()}
COUNT_ALIASES: Aliases = {name: folded(words) for name, words in COUNT_HEADERS.items()}
RELEASE_ALIASES: Aliases = {name: folded(words) for name, words in RELEASE_HEADERS.items()}
MAPPABLE_FIELDS = (*ISSUE_ALIASES, *COUNT_ALIASES)
_KNOWN = set(chain(*ISSUE_ALIASES.values(), *COUNT_ALIASES.values(), *RELEASE_ALIASES.values()))

# What is appended to a repeated header, or to a list's entries: Labels.1, Label 2, labels/0/name.
_REPEAT_SUFFIX = re.compile(r"([./_]nodes)?[./_ \[]?\d+\]?([./_]name)?$", re.IGNORECASE)
# What stands around a field's name: System.State, fields.status.name, Defect status, Created (UTC).
_WRAPPING = re.compile(
    r"^((fields|system|microsoft\.vsts\.\w+|attributes)[./_]|node\.|(issue|bug|ticket|defect)[ ._]?)+"
    r"|[ ./_]name$| ?[(\[][^()]*[)\]]$",
    re.IGNORECASE,
)
_VERSION_WORD = re.compile("version|versao|versoes")
_AFFECTED_WORD = re.compile("affect|afect|afet|betr[io]ff")
_LONGEST_HEADER = 200


@dataclass(frozen=True)
class Layout:
    """A header row, and the positions of the columns that hold each field."""

    tracker: str
    header: Sequence[str]
    positions: Mapping[str, Sequence[int]]
    # The fields that were recognised by their values, because their header is not known.
    by_values: frozenset[str] = frozenset()
    first_rows: Sequence[Sequence[str]] = ()

    @property
    def unused(self) -> list[str]:
        used = {self.header[place] for places in self.positions.values() for place in places}
        return [name for name in dict.fromkeys(self.header) if name and name not in used]

    def header_of(self, field: str) -> str:
        return self.header[self.positions[field][0]]


def known_headers(row: Sequence[str]) -> int:
    """How many different cells of a row are headers that we know."""
    return len({fold(cell) for cell in row if len(cell) < 100} & _KNOWN)


def is_numbers(row: Sequence[str]) -> bool:
    """Whether a row holds only numbers, and so is no header."""
    return all(cell.strip().replace(".", "", 1).isdecimal() for cell in row)


def signature(header: Sequence[str]) -> str:
    """The key under which a column mapping is remembered. It ignores the order and the repeats of the columns."""
    return "|".join(sorted({fold(cell) for cell in header} - {""}))


def locate(
    header: Sequence[str],
    aliases: Aliases,
    mapping: Mapping[str, str],
    suits: Callable[[str, int], float] = lambda field, place: 1,
) -> dict[str, list[int]]:
    """Each field's columns. A list field may repeat its header, with one value in each column.

    `mapping` is the user's choice and comes first. Among the columns with a known header, the one whose values
    `suits` rates highest wins; a rating of 0 rules a column out.
    """
    # Redmine's "% erledigt" is not "Erledigt".
    cells = ["" if "%" in cell else cell.strip()[:_LONGEST_HEADER] for cell in header]
    names = [fold(cell) for cell in cells]
    stems = [fold(_REPEAT_SUFFIX.sub("", cell)) for cell in cells]
    bare = [fold(_WRAPPING.sub("", cell)) for cell in cells]
    positions = {}
    for field in aliases.keys() & mapping.keys():
        name = fold(mapping[field])
        repeats = stems if field in LIST_FIELDS else names
        found = [place for place, cell in enumerate(header) if name in (fold(cell), repeats[place])]
        if name and found:
            positions[field] = found
    taken = {fold(cell) for cell in mapping.values()}
    free = {place for place, cell in enumerate(header) if names[place] and fold(cell) not in taken}
    for spellings in (names, stems, bare):
        for field, known in aliases.items():
            if field in mapping or field in positions or (spellings is stems and field not in LIST_FIELDS):
                continue
            if field == "versions":
                known = [*known, *filter(_reads_as_affected_version, stems)]
            matching = [place for place in sorted(free) if spellings[place] in known]
            matching.sort(key=lambda place: (-suits(field, place), known.index(spellings[place])))
            if matching and suits(field, matching[0]):
                same = stems if field in LIST_FIELDS else names
                positions[field] = [place for place in sorted(free) if same[place] == same[matching[0]]]
                if field == "labels":
                    positions[field] = sorted({*positions[field], *matching})
                free.difference_update(positions[field])
    return {field: positions[field] for field in aliases if field in positions}


def _reads_as_affected_version(name: str) -> bool:
    """Jira's translations of this header vary from one release to the next."""
    is_custom = name.startswith(("custom", "champ", "campo", "benutzer"))
    return bool(_VERSION_WORD.search(name) and _AFFECTED_WORD.search(name)) and not is_custom


def tracker_of(header: Sequence[str]) -> str:
    """The tracker whose own headers the row shows."""
    names = {fold(cell) for cell in header} - {""}
    for key, tracker in TRACKERS.items():
        if any(names.issuperset(map(fold, mark.split("+"))) for mark in tracker.marks.split(",")):
            return key
    return "table"
