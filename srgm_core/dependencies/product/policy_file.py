"""Read a product's policy file. A slip in it could disclose a name or pass a build, so nothing is passed over."""

import tomllib
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from datetime import date, datetime
from difflib import get_close_matches
from typing import Any, TypeVar

from srgm_core.basics.errors import InputError
from srgm_core.basics.formatting import listing, quoted
from srgm_core.dependencies.lists.package import Package, parse_package
from srgm_core.dependencies.product.choices import Choices, Waiver
from srgm_core.reliability.assessment.settings import KEPT_OPTIONS, Settings
from srgm_core.trackers.files.reading import File

T = TypeVar("T")

_KEYS = ("private", "require_fetched", "packages", "waivers")
# A table's key for each option that is kept with a component.
_OPTIONS = {name: name for name in KEPT_OPTIONS if name not in ("only", "threshold_share")} | {"parts": "only"}
_WAIVER_KEYS = ("package", "reason", "until")
_KINDS = {str: "text in quotes", bool: "true or false", list: "a list in brackets", dict: "a table"}
_MOST_BYTES = 1_000_000


@dataclass(frozen=True)
class PolicyFile:
    choices: Choices = field(default_factory=Choices)
    # From a package to an address or a stored component.
    ties: Mapping[Package, str] = field(default_factory=dict)


def read_policy(file: File) -> PolicyFile:
    if len(file.data) > _MOST_BYTES:
        raise InputError(f"{file.name} is over a megabyte, which is too large for a policy. Check the file's name.")
    try:
        document = tomllib.loads(file.data.decode("utf-8-sig"))
    except (tomllib.TOMLDecodeError, UnicodeDecodeError, RecursionError) as error:
        raise InputError(f"{file.name} is not TOML in UTF-8: {error}. Mend it there.") from error
    try:
        return _policy(document)
    except InputError as error:
        raise InputError(f"{file.name}: {error}") from error


def one_package(text: str) -> Package:
    """Any version in the text is dropped, since a tie holds for all."""
    if parsed := parse_package(text):
        return parsed[0]
    raise InputError(f"{quoted(text)} does not name one package. Write it like pkg:pypi/astropy or npm:@babel/core.")


def checked_pattern(text: str) -> str:
    """A pattern that `fits` takes. One package's name loses its version, with which it would fit nothing."""
    if not text.strip():
        raise InputError("A pattern is empty. Write it like @acme/* or maven:com.acme:*.")
    parsed = None if "*" in text or "?" in text else parse_package(text)
    return parsed[0].purl if parsed else text.strip()


def _policy(document: dict[str, Any]) -> PolicyFile:
    _require_keys(document, _KEYS, "the top of the file")
    private = _typed(document.get("private", []), list, "private")
    needs, ties = {}, {}
    for pattern, table in _typed(document.get("packages", {}), dict, "packages").items():
        place = f"[packages.{quoted(pattern)}]"
        _require_keys(_typed(table, dict, place), ("source", *_OPTIONS), place)
        if "source" in table:
            ties[one_package(pattern)] = _typed(table["source"], str, f"The source in {place}")
        if options := _options(table, place):
            needs[checked_pattern(pattern)] = options
    waivers = _typed(document.get("waivers", []), list, "waivers, written as [[waivers]],")
    choices = Choices(
        tuple(checked_pattern(_typed(pattern, str, "Each private pattern")) for pattern in private),
        needs,
        tuple(_waiver(table, f"waiver {number}") for number, table in enumerate(waivers, 1)),
        _typed(document.get("require_fetched", False), bool, "require_fetched"),
    )
    return PolicyFile(choices, ties)


def _options(table: Mapping[str, Any], place: str) -> dict[str, tuple[str, ...]]:
    given = {option: table[key] for key, option in _OPTIONS.items() if key in table}
    if isinstance(given.get("threshold"), bool | list | dict):
        raise InputError(f'The threshold in {place} must be a number, or a share such as "5%".')
    try:
        kept = Settings().with_options(given).kept
    except InputError as error:
        raise InputError(f"In {place}: {error}") from error
    # An option at its default is there to undo a wider pattern's, or the component's own.
    undone = {name: () for name in given if name != "threshold"}
    return undone | {name: tuple(texts) for name, texts in kept.items()}


def _waiver(table: Any, place: str) -> Waiver:
    _require_keys(_typed(table, dict, place.capitalize()), _WAIVER_KEYS, place)
    if missing := [key for key in _WAIVER_KEYS if not str(table.get(key, "")).strip()]:
        raise InputError(f"{place.capitalize()} has no {listing(missing)}. Each needs {listing(_WAIVER_KEYS)}.")
    until = table["until"]
    try:
        until = until.date() if isinstance(until, datetime) else date.fromisoformat(str(until))
    except ValueError:
        raise InputError(
            f"The last day of {place} is {quoted(str(until))}. Write it like until = 2027-03-31."
        ) from None
    package, reason = (_typed(table[key], str, f"The {key} of {place}") for key in ("package", "reason"))
    return Waiver(checked_pattern(package), " ".join(reason.split()), until)


def _typed(value: Any, kind: type[T], what: str) -> T:
    if not isinstance(value, kind):
        raise InputError(f"{what} must be {_KINDS[kind]}, and is {quoted(str(value), 40)}.")
    return value


def _require_keys(table: Mapping[str, Any], known: Collection[str], place: str) -> None:
    for key in table:
        if key not in known:
            close = get_close_matches(key, known, 1)
            cure = f"Did you mean {close[0]}?" if close else f"Choose from: {', '.join(known)}."
            if key in _KEYS:
                cure = "Move it above the first table."
            raise InputError(f"There is no key {quoted(key)} in {place}. {cure}")
