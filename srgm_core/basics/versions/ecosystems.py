"""The order of a package's versions, by the rules of its ecosystem."""

import re
from contextlib import suppress
from datetime import date, datetime
from functools import lru_cache
from typing import NamedTuple

from packaging.version import InvalidVersion
from packaging.version import Version as Pep440

_Part = tuple[int, int, str]
_PARTS = re.compile(r"(?:v(?=\d))?(?P<numbers>\d{1,18}(?:\.\d{1,18})*)(?P<rest>.*)", re.ASCII | re.DOTALL)
_WORDS = re.compile(r"\d{1,18}|[a-z]+", re.ASCII)
_PSEUDO_VERSION = re.compile(r"v\d+\.\d+\.\d+-(?:.*\.)?(\d{14})-[0-9a-f]{12}(?:\+incompatible)?")
_RELEASE: _Part = (0, 0, "")
# Maven puts any word that is not here after the release, as with 33.0-jre.
_MAVEN_STAGES = {"alpha": -5, "a": -5, "beta": -4, "b": -4, "milestone": -3, "m": -3, "rc": -2, "cr": -2}
_MAVEN_STAGES |= {"snapshot": -1, "sp": 1}
_MAVEN_PLAIN = {"final", "ga", "release"}


class Place(NamedTuple):
    """Where a version stands among its package's. Two spellings of one version are equal."""

    epoch: int
    numbers: tuple[int, ...]
    rest: tuple[_Part, ...]

    @property
    def line(self) -> tuple[int, ...]:
        return (self.epoch, *self.numbers, 0, 0)[:3]

    @property
    def is_final(self) -> bool:
        return all(stage >= 0 for stage, _, _ in self.rest)


@lru_cache(maxsize=16_384)
def place_of(system: str, version: str) -> Place | None:
    """`system` is the type of a package URL. None for a name that is no version there."""
    if system == "pypi":
        return _python(version)
    parts = _PARTS.fullmatch(version.lower().partition("+")[0])
    if parts is None:
        return None
    rest = {"maven": _maven, "gem": _ruby, "composer": _composer}.get(system, _semantic)(parts["rest"])
    return Place(0, _without_zeros(tuple(map(int, parts["numbers"].split(".")))), rest)


def commit_day(version: str) -> date | None:
    """The day that one of Go's pseudo-versions carries in its name."""
    with suppress(ValueError):
        if stamp := _PSEUDO_VERSION.fullmatch(version):
            return datetime.strptime(stamp[1], "%Y%m%d%H%M%S").date()
    return None


def _without_zeros(numbers: tuple[int, ...]) -> tuple[int, ...]:
    while numbers[-1:] == (0,):
        numbers = numbers[:-1]
    return numbers


def _python(text: str) -> Place | None:
    try:
        version = Pep440(text)
    except (InvalidVersion, ValueError):
        return None
    stage = _RELEASE
    if version.pre:
        stage = (("a", "b", "rc").index(version.pre[0]) - 3, version.pre[1], "")
    elif version.dev is not None and version.post is None:
        stage = (-4, 0, "")
    post = _RELEASE if version.post is None else (1, version.post, "")
    dev = _RELEASE if version.dev is None else (-1, version.dev, "")
    return Place(version.epoch, _without_zeros(version.release), (stage, post, dev))


def _semantic(rest: str) -> tuple[_Part, ...]:
    """Whatever follows the numbers marks a pre-release. Within it, a number comes before a word."""
    words = rest.lstrip("-.").split(".")
    parts = tuple((-2, int(word), "") if re.fullmatch(r"[0-9]{1,18}", word) else (-1, 0, word) for word in words)
    return parts if rest else (_RELEASE,)


def _composer(rest: str) -> tuple[_Part, ...]:
    patch = re.fullmatch(r"[.-]?(?:patch|pl|p)\.?([0-9]{1,18})", rest)
    return ((1, int(patch[1]), ""),) if patch else _ruby(rest)


def _ruby(rest: str) -> tuple[_Part, ...]:
    """Any letter marks a pre-release, and rc10 follows rc9."""
    words = _WORDS.findall(rest.replace("-", ".pre."))
    return (*((1, int(word), "") if word.isdigit() else (-1, 0, word) for word in words), _RELEASE)


def _maven(rest: str) -> tuple[_Part, ...]:
    words = [word for word in _WORDS.findall(rest) if word not in _MAVEN_PLAIN]
    return (*map(_maven_part, words), _RELEASE)


def _maven_part(word: str) -> _Part:
    if word.isdigit():
        return 3, int(word), ""
    return (_MAVEN_STAGES[word], 0, "") if word in _MAVEN_STAGES else (2, 0, word)
