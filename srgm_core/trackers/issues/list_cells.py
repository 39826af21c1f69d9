"""Split the cells that hold several labels or versions. How they were joined is decided from the whole column."""

import re
import unicodedata
from collections.abc import Callable

import pyarrow as pa

from srgm_core.basics.folding import fold, word_set
from srgm_core.trackers.dataset import SEPARATOR

# A list as Python, JSON, R or PostgreSQL prints it.
_LITERAL = re.compile(r"\[(.*)\]|\{(.*)\}|c\((.*)\)|character\(0\)", re.DOTALL)
_NAMED = re.compile(r"""\b(?:name|title)["']?\s?[:=]\s?u?(?:"([^"]*)"|'([^']*)')""")
_QUOTED = re.compile(r""""([^"]*)"|'([^']*)'""")
# SharePoint joins with ";#".
_ALWAYS_PARTS = re.compile(r";#|[|;；\r\n\t•]")
_ALSO_COMMAS = re.compile(r";#|[|;\r\n,，；、\t•]")
# These may also stand inside a name.
_LOOSE_JOINS = (re.compile(r"[|;\r\n,/&+]|::| and "), re.compile(r"[|;,\s]"))
_VERSION_NAME = re.compile(r"[^\d()]{0,30}\d+\.[\dx][^()]*|[vVrR]\d+")
_BARE_VERSION = re.compile(r"[vV]?\d+(\.[\dx]+)+(-?[A-Za-z]+\.?\d*)?")
# Words of phrases such as "not a bug" and "good first issue", which show that spaces do not part labels.
_PHRASE_WORDS = word_set("a, as, for, of, to, no, not, non, needs, need, first, wanted, won't, can't, cannot")


def rewritten(column: pa.Array, rewrite: Callable[[str], str]) -> pa.Array:
    """Rewrite every cell, calling `rewrite` only once for each distinct one."""
    encoded = column.dictionary_encode()
    return pa.array(map(rewrite, encoded.dictionary.to_pylist()), pa.string()).take(encoded.indices)


def tidy_lists(column: pa.Array, part: Callable[[str], list[str]] = lambda cell: [cell]) -> pa.Array:
    """Split each cell by `part`, drop repeated names, and even out their spaces and accents."""

    def tidy(cell: str) -> str:
        pieces = unicodedata.normalize("NFC", cell).split(SEPARATOR)
        names = (" ".join(name.split()) for piece in pieces for name in part(piece))
        return SEPARATOR.join(dict.fromkeys(filter(None, names)))

    return rewritten(column, tidy)


def part_labels(cell: str) -> list[str]:
    return _from_literal(cell) or _ALSO_COMMAS.split(cell)


def split_labels(column: pa.Array, spaces_part: bool) -> pa.Array:
    """`spaces_part` says that the tracker separates labels by spaces. Otherwise the values must show that."""
    cells = set(column.unique().to_pylist())
    if any(len(part_labels(cell)) > 1 or SEPARATOR in cell or _LITERAL.fullmatch(cell) for cell in cells):
        return tidy_lists(column, part_labels)
    for join in (" / ", " + ", " & "):  # beside other separators, these belong to the name
        if any(join in cell for cell in cells):
            return tidy_lists(column, re.compile(re.escape(join)).split)
    words = {word for cell in cells for word in cell.split()}
    has_phrases = any(fold(word) in _PHRASE_WORDS or word.endswith((":", "]")) or len(word) == 1 for word in words)
    # "ui bug" beside "ui" or "ui task": the same words come back in other company.
    mixed = [cell for cell in cells if " " in cell]
    is_mixture = len(mixed) > 1 and len(words) <= len(cells) + 1
    return tidy_lists(column, str.split if not has_phrases and (spaces_part or is_mixture) else part_labels)


def split_versions(column: pa.Array, is_single: bool) -> pa.Array:
    """`is_single` is for a tracker that gives an issue one version, whose name may hold a comma."""
    cells = column.unique().to_pylist()
    alone = {name.strip() for cell in cells for name in _ALWAYS_PARTS.split(cell)}
    return tidy_lists(column, lambda cell: _part_versions(cell, alone, is_single))


def _part_versions(cell: str, alone: set[str], is_single: bool) -> list[str]:
    if literal := _from_literal(cell):
        return literal
    surely = _names_between(_ALWAYS_PARTS, cell)
    if is_single:
        return surely if "|" in cell or all(map(_BARE_VERSION.fullmatch, surely)) else [cell]
    names = _names_between(_ALSO_COMMAS, cell)
    if len(names) > len(surely) and _commas_part(cell, names, alone):
        return names
    for join in _LOOSE_JOINS:
        names = _names_between(join, cell)
        if len(names) > len(surely) and (all(map(_BARE_VERSION.fullmatch, names)) or alone.issuperset(names)):
            return names
    return surely


def _names_between(join: re.Pattern[str], cell: str) -> list[str]:
    return [name.strip() for name in join.split(cell) if name.strip()]


def _commas_part(cell: str, names: list[str], alone: set[str]) -> bool:
    """Whether the names between a cell's commas are versions. `alone` are those that the column also has apart."""
    if all(_VERSION_NAME.fullmatch(name) or name in alone for name in names):
        return True
    # "Neon, Oxygen" is two where one of them also stands alone. "June 9, 2021" and "2.0, beta" are one.
    if not re.search(r"\d", cell) and not alone.isdisjoint(names):
        return True
    # Names of one pattern: "Oxygen M1, Oxygen M2".
    return len({re.sub(r"\d+", "#", name) for name in names}) == 1 and not names[0].isdigit()


def _from_literal(cell: str) -> list[str] | None:
    match = _LITERAL.fullmatch(cell)
    if not match:
        return None
    inside = match[1] or match[2] or match[3] or ""
    if named := _NAMED.findall(inside):
        return ["".join(pair) for pair in named]
    if inside.startswith(("'", '"', "u'")) and cell[0] != "{":
        return ["".join(pair) for pair in _QUOTED.findall(inside)]
    return [name.strip(' "') for name in re.split(r",|\] ?\[", inside)]
