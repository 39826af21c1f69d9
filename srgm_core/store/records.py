"""Frozen dataclasses as JSON, read back by their type annotations."""

import json
from collections.abc import Callable, Mapping
from dataclasses import fields, is_dataclass
from datetime import date, datetime
from functools import cache, partial
from types import NoneType, UnionType
from typing import Any, TypeVar, Union, get_args, get_origin, get_type_hints

T = TypeVar("T")


class UnknownKeyError(ValueError):
    """Reading on would pass over what the key says, and the next write would drop it."""


def to_json(record: object) -> str:
    return json.dumps(record, default=_plain, separators=(",", ":"))


def from_json(kind: type[T], text: str) -> T:
    """A field that the text lacks takes its default. One that the class lacks raises `UnknownKeyError`."""
    return _reader(kind)(json.loads(text))  # type: ignore[arg-type]


def _plain(value: Any) -> Any:
    if isinstance(value, date):
        return value.isoformat()
    if is_dataclass(value):
        return {field.name: getattr(value, field.name) for field in fields(value)}
    return dict(value)


@cache
def _reader(kind: Any) -> Callable[[Any], Any]:
    origin, arguments = get_origin(kind), get_args(kind)
    if origin in (Union, UnionType):
        (present,) = (_reader(argument) for argument in arguments if argument is not NoneType)
        return lambda value: None if value is None else present(value)
    if origin is tuple:
        item = _reader(arguments[0])
        return lambda values: tuple(map(item, values))
    if origin is Mapping:
        entry = _reader(arguments[1])
        return lambda values: {key: entry(value) for key, value in values.items()}
    if kind in (date, datetime):
        return kind.fromisoformat
    if isinstance(kind, type) and is_dataclass(kind):
        readers = {name: _reader(hint) for name, hint in get_type_hints(kind).items()}
        return partial(_record, kind, readers)
    return lambda value: value


def _record(kind: type[T], readers: Mapping[str, Callable[[Any], Any]], values: Mapping[str, Any]) -> T:
    if unknown := values.keys() - readers.keys():
        raise UnknownKeyError(min(unknown))
    return kind(**{name: readers[name](value) for name, value in values.items()})
