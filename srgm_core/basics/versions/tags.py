"""Version names as people write them: v2.1, Release 3.0.0, go1.7, 5.2.1.RELEASE, 24.10, core@2.0.0."""

import re
from functools import lru_cache

from packaging.version import InvalidVersion
from packaging.version import Version as Pep440

from srgm_core.basics.folding import tokens
from srgm_core.basics.versions.version import BUILD_STAMP, RELEASE, Order, Version, natural_order

# Dotted numbers first, so that the 4 of "log4j-2.1" is not taken for the version; then 8_5_0; then a bare 12.
_FORMS = [
    re.compile(rf"(?P<prefix>.*?)(?<!\d)(?P<numbers>{numbers})(?P<suffix>.*)", re.DOTALL | re.ASCII)
    for numbers in (r"\d{1,14}(?:\.\d{1,14})+", r"\d{1,14}(?:_\d{1,14})+", r"\d{1,4}(?!\d)")
]
_FILLER = {"v", "r", "rel", "release", "releases", "ver", "version", "tag", "tags", "refs", "stable"}
_NO_RELEASE = {"sprint", "iteration", "nightly", "daily", "weekly", "build", "snapshot", "canary", "preview", "week"}
_NO_RELEASE |= {"milestone", "backlog", "draft", "trunk", "master", "branch", "commit", "dev", "ci", "example"}
_MOVING = {"x", "latest", "newest", "current", "stable", "trunk", "master", "main", "head", "all", "any", "unknown"}
_FINAL_SUFFIX = re.compile(
    r"final|release|ga|incubating|stable|lts|jre|esr|(sp|sr|p|patch|u|update|hotfix)\d+|[d-lo-w]"
)
_PLAIN = {"final", "release", "ga"}
_EARLY_SUFFIX = re.compile(r"(a|b|m|rc|cr|alpha|beta|pre|dev|preview)\d*")


def read_tag(name: str) -> Version | None:
    """None for a sprint, a nightly, a branch, and any other name that is on no line."""
    found = next(filter(None, (form.fullmatch(name) for form in _FORMS)), None)
    if found is None:
        return None
    parts, suffix = re.split(r"[._]", found["numbers"]), found["suffix"].partition("+")[0]
    before, qualifier = tokens(found["prefix"]), "".join(tokens(suffix))
    numbers = tuple(map(int, parts))
    if not _NO_RELEASE.isdisjoint(before) or "example" in qualifier or max(numbers[:2]) >= BUILD_STAMP:
        return None
    if len(parts) == 1 and qualifier and not _EARLY_SUFFIX.fullmatch(qualifier):
        return None
    final = _is_final(suffix, qualifier) and max(numbers) < BUILD_STAMP
    package = "".join(word for word in before if word not in _FILLER)
    stage = RELEASE if final else (-1, 0, "")
    words = () if qualifier in _PLAIN else natural_order(qualifier)
    order = Order.of(numbers, [stage, *((0, length, word) for length, word in words)])
    return Version(name, numbers, order, final, ".".join(parts[:2]), package)


def _is_final(suffix: str, qualifier: str) -> bool:
    if not qualifier or _FINAL_SUFFIX.fullmatch(qualifier):
        return True
    try:
        # To Python "-1" is a post-release, but to semantic versioning it comes before the release.
        return not Pep440(f"1{suffix}").is_prerelease and not qualifier.isdigit()
    except InvalidVersion:
        return False


@lru_cache(maxsize=32_768)
def is_moving_target(name: str) -> bool:
    """Whether a name such as "latest" or "2.x" means another version from month to month."""
    return read_tag(name) is None and not _MOVING.isdisjoint(tokens(name)[-1:])
