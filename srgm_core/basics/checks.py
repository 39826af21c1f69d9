"""Checks on settings, shared so that every refusal reads alike."""

from collections.abc import Collection

from srgm_core.basics.errors import InputError


def require_between(name: str, value: float | None, low: float, high: float) -> None:
    """Refuse a number outside low..high, or not a number. None means "not set"."""
    if value is not None and not low <= value <= high:
        raise InputError(f"{name} is {value:g}. Give a value from {low:,.10g} to {high:,.10g}.")


def require_one_of(name: str, value: str | None, choices: Collection[str]) -> None:
    """Refuse a word that is not among the choices. None means "not set"."""
    if value is not None and value not in choices:
        raise InputError(f"There is no {name} called {value!r}. Choose from: {', '.join(choices)}.")
