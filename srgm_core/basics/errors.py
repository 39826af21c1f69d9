"""The errors meant for users, and the checks on settings that raise them. Each message names the cause and the cure."""

from collections.abc import Collection


class AdvisorError(Exception):
    """Base of every error that the app and the command line show as a plain message."""


class InputError(AdvisorError, ValueError):
    """A file, a name or a setting cannot be used."""


class StoreError(AdvisorError):
    """The store cannot be read or written. It is left as it was."""


class TrackerError(AdvisorError):
    """A tracker refused, failed, or answered with something other than issues."""


def require_between(name: str, value: float | None, low: float, high: float) -> None:
    """Refuse a number outside low..high, or not a number. None means "not set"."""
    if value is not None and not low <= value <= high:
        raise InputError(f"{name} is {value:g}. Give a value from {low:,.10g} to {high:,.10g}.")


def require_one_of(name: str, value: str | None, choices: Collection[str]) -> None:
    """Refuse a word that is not among the choices. None means "not set"."""
    if value is not None and value not in choices:
        raise InputError(f"There is no {name} called {value!r}. Choose from: {', '.join(choices)}.")
