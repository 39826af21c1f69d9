"""A package's versions, by the rules of its ecosystem."""

import re
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import replace
from datetime import date, datetime
from functools import partial

from packaging.version import InvalidVersion
from packaging.version import Version as Pep440

from srgm_core.basics.versions.version import RELEASE, Order, Step, Version

_NUMBERS_AND_SUFFIX = re.compile(r"v?(?P<numbers>\d{1,18}(?:\.\d{1,18})*)(?P<suffix>.*)", re.ASCII | re.DOTALL)
_WORDS = re.compile(r"\d{1,18}|[a-z]+", re.ASCII)
_PSEUDO_VERSION = re.compile(r"v\d+\.\d+\.\d+-(?:.*\.)?(\d{14})-[0-9a-f]{12}(?:\+incompatible)?")
_MAVEN_STAGES = {
    "alpha": -5,
    "a": -5,
    "beta": -4,
    "b": -4,
    "milestone": -3,
    "m": -3,
    "rc": -2,
    "cr": -2,
    "snapshot": -1,
}
# Maven itself puts these after the release, as it does any word that it does not know. Their authors mean before.
_MAVEN_STAGES |= dict.fromkeys(("dev", "nightly", "canary", "experimental", "ea", "eap", "pr", "pre", "preview"), -6)
_MAVEN_STAGES |= dict.fromkeys(("sp", "sr", "sec", "patch", "fix", "hotfix", "update", "rev"), 1)
_MAVEN_PLAIN = {"final", "ga", "release", "incubating", "stable", "lts"}
# The platform that one build of a release is for, as in 33.0-android, 12.8.1.jre11 and 2.3-groovy-4.0.
_MAVEN_BUILD = re.compile(r"\b(?:jre|jdk|java|android|groovy|scala|hadoop|spark|jakarta)(?:[-_.]?\d+)*\b")
# The day or the commit of a release, as in 9.4.57.v20241219 and 1254.v3f64639b_11dd.
_MAVEN_STAMP = re.compile(r"\.v[\da-f_]{8,}")


def commit_day(version: str) -> date | None:
    """The day that one of Go's pseudo-versions carries in its name."""
    with suppress(ValueError):
        if stamp := _PSEUDO_VERSION.fullmatch(version):
            return datetime.strptime(stamp[1], "%Y%m%d%H%M%S").date()
    return None


def _version(name: str, numbers: tuple[int, ...], steps: Iterable[Step], epoch: int = 0) -> Version:
    order = Order.of(numbers, steps, epoch)
    return Version(name, numbers, order, order.is_final, ".".join(map(str, numbers[:2])))


def _read_python(name: str) -> Version | None:
    try:
        version = Pep440(name)
    except (InvalidVersion, ValueError):
        return None
    stage = RELEASE
    if version.pre:
        stage = (("a", "b", "rc").index(version.pre[0]) - 3, version.pre[1], "")
    elif version.dev is not None and version.post is None:
        stage = (-4, 0, "")
    post = RELEASE if version.post is None else (1, version.post, "")
    dev = RELEASE if version.dev is None else (-1, version.dev, "")
    return _version(name, version.release, (stage, post, dev), version.epoch)


def _split(name: str) -> tuple[tuple[int, ...], str] | None:
    """The dotted numbers and the suffix. What follows a + has no say in the order."""
    found = _NUMBERS_AND_SUFFIX.fullmatch(name.lower().partition("+")[0])
    return (tuple(map(int, found["numbers"].split("."))), found["suffix"]) if found else None


def _read_with(steps_of: Callable[[str], list[Step]], name: str) -> Version | None:
    if not (parts := _split(name)):
        return None
    numbers, suffix = parts
    return _version(name, numbers, steps_of(suffix))


def _semantic_steps(suffix: str) -> list[Step]:
    """Whatever follows the numbers marks a pre-release. Within it, a number comes before a word."""
    if not suffix:
        return [RELEASE]
    words = suffix.lstrip("-.").split(".")
    return [(-2, int(word), "") if re.fullmatch(r"[0-9]{1,18}", word) else (-1, 0, word) for word in words]


def _ruby_steps(suffix: str) -> list[Step]:
    """Any letter marks a pre-release, and rc10 follows rc9."""
    words = _WORDS.findall(suffix.replace("-", ".pre."))
    return [*((1, int(word), "") if word.isdigit() else (-1, 0, word) for word in words), RELEASE]


def _composer_steps(suffix: str) -> list[Step]:
    patch = re.fullmatch(r"[.-]?(?:patch|pl|p)\.?([0-9]{1,18})", suffix)
    return [(1, int(patch[1]), "")] if patch else _ruby_steps(suffix)


def _read_maven(name: str) -> Version | None:
    if not (parts := _split(name)):
        return None
    numbers, suffix = parts
    if _MAVEN_STAMP.fullmatch(suffix):
        return _version(name, numbers, [(2, 0, suffix)])
    steps, has_unknown_word = list[Step](), False
    for word, number in re.findall(r"([a-z]*)(\d{0,18})", _MAVEN_BUILD.sub("", suffix), re.ASCII):
        if word in _MAVEN_STAGES and (number or len(word) > 1):
            steps.append((_MAVEN_STAGES[word], 0, ""))
        elif word and word not in _MAVEN_PLAIN:
            steps.append((2, 0, word))
            has_unknown_word |= len(word) > 1 or word in _MAVEN_STAGES  # the f of 1.0.2f only counts releases
        if number:
            steps.append((3, int(number), ""))
    version = _version(name, numbers, [*steps, RELEASE])
    return replace(version, build="-".join(_MAVEN_BUILD.findall(suffix)), has_unknown_word=has_unknown_word)


# For each type of package URL.
READERS: dict[str, Callable[[str], Version | None]] = {
    "pypi": _read_python,
    "maven": _read_maven,
    "gem": partial(_read_with, _ruby_steps),
    "composer": partial(_read_with, _composer_steps),
    **dict.fromkeys(("npm", "cargo", "golang", "nuget"), partial(_read_with, _semantic_steps)),
}
