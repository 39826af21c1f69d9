"""Turn parsed arguments into the options that the package's functions take."""

from argparse import Namespace
from collections.abc import Sequence
from typing import Any

from srgm_core.basics.errors import InputError
from srgm_core.basics.option_table import OPTIONS
from srgm_core.trackers.fields.read_options import ReadOptions


def pairs(option: str, texts: Sequence[str], form: str, split_at_last: bool = False) -> dict[str, str]:
    """NAME=VALUE arguments as a mapping."""
    split = [text.rpartition("=") if split_at_last else text.partition("=") for text in texts]
    if not all(name and sign for name, sign, _ in split):
        raise InputError(f"{option} needs an equals sign. Write it like {form}.")
    return {name.strip(): value.strip() for name, _, value in split}


def read_options(arguments: Namespace) -> ReadOptions:
    columns = pairs("--column", arguments.column, "created=Opened")
    return ReadOptions(
        arguments.date_order, arguments.encoding, columns, sheet=arguments.sheet, periods=arguments.periods
    )


def given_options(arguments: Namespace) -> dict[str, Any]:
    """The settings that were given. Where one that takes a single value was repeated, the last counts."""
    given = {name: getattr(arguments, name) for name in OPTIONS if getattr(arguments, name, None) is not None}
    last = {name: value[-1] for name, value in given.items() if isinstance(value, list) and not OPTIONS[name].many}
    return given | last


def all_options(arguments: Namespace) -> dict[str, Any]:
    reading = read_options(arguments)
    files: dict[str, Any] = {"date_order": reading.date_order, "encoding": reading.encoding, "columns": reading.columns}
    files |= {"sheet": reading.sheet, "periods": reading.periods, "release_dates": arguments.release_dates}
    return given_options(arguments) | files | {"store": arguments.store}
