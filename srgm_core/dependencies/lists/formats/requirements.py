"""requirements.txt, and Python's way to write one requirement."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from srgm_core.dependencies.lists.dependency_list import LOCAL_PATHS, Link, source_link
from srgm_core.dependencies.lists.inventory import Inventory, LeftOut, Malformed, Pointer, package_named
from srgm_core.dependencies.lists.list_format import ListFormat, Opening
from srgm_core.dependencies.lists.package import Package

_LONGEST_REQUIREMENT = 5000
_COMMENT = re.compile(r"(?:^|\s)#")
_SETTING = re.compile(
    r"-[ifc]|--((extra-)?index-url|find-links|constraint|trusted-host|(no|only|prefer)-binary|no-index|pre"
    r"|require-hashes|use-feature)\b"
)
_INCLUDE = re.compile(r"((?:-r|--requirement\b)[\s=]*)(.*)")
_EDITABLE = re.compile(r"^(-e|--editable)[\s=]*")
_OPTIONS = re.compile(r"\s--(hash|config-settings|global-option|install-option)\b")
_ADDRESS = re.compile(r"[\w+]+://|git\+")
_LOCAL = re.compile(r"\.|[/\\~]|[A-Za-z]:[/\\]|(git\+)?file:|\$?\{[\w:]+\}/|[\w.-]+[/\\]|[\w.+-]+\.(whl|zip|tar\.gz)$")
# pip freeze gives these as the origin of what Conda or Poetry installed: a folder of the builder's, or a cache.
_INSTALLED_FROM = re.compile(r"_\d{10,}/work\b|/(conda-bld|feedstock_root|croot|pypoetry|AppleInternal)/")
_EGG = re.compile(r"[#&]egg=([\w.-]+?)(?:-\d[\w.]*)?(?![\w.-])")
_WHEEL = re.compile(r"/([\w.]+)-(\d[\w.!+]*)-[\w.-]+\.whl\b")
_NAME_AND_EXTRAS = r"[A-Za-z\d][\w.-]*+\s*+(\[[\w, .-]*\])?\s*+"
_TELLING_LINE = re.compile(
    rf"{_NAME_AND_EXTRAS}(\(?([=~!<>]=|[<>])=?\s*v?\d|@\s*[\w+]+:)|-[re] \S|--[\w-]+[ =]\S|git\+|\S+\.whl$"
)
_PLAIN_LINE = re.compile(rf"(?!\d+$){_NAME_AND_EXTRAS}($|#|;\s*[a-z_]+\s*[=!<>])")
# pip-compile names these as users of other packages, but does not list them.
_UNLISTED_TOOLS = {"pip", "setuptools", "distribute"}


class Required(NamedTuple):
    package: Package
    version: str
    links: list[Link]


def parse_requirement(text: str) -> Required:
    """A requirement as pip takes it: by name, by address, or by path, which is `LeftOut`."""
    text, is_editable = _EDITABLE.subn("", _OPTIONS.split(text, maxsplit=1)[0].strip())
    if len(text) > _LONGEST_REQUIREMENT:
        raise Malformed("it is too long for a requirement")
    if _LOCAL.match(text) or (is_editable and "://" not in text and "@" not in text):
        raise LeftOut(LOCAL_PATHS)
    if _ADDRESS.match(text):
        named = _EGG.search(text) or _WHEEL.search(text)
        if not named:
            raise Malformed("the address names no package. Write it as NAME @ ADDRESS")
        text = f"{named[1]} @ {text}"
    try:
        requirement = Requirement(text)
    except (ValueError, SyntaxError, RecursionError) as error:
        raise Malformed("it is not a requirement such as name==1.2") from error
    address = requirement.url or ""
    if _LOCAL.match(address) and not _INSTALLED_FROM.search(address):
        raise LeftOut(LOCAL_PATHS)
    pins = [pin.version for pin in requirement.specifier if pin.operator in ("==", "===")]
    wheel = _WHEEL.search(address)
    version = wheel[2] if wheel else min(pins, default="")
    return Required(package_named("pypi", requirement.name), version, source_link(address))


@dataclass
class _RequirementLine:
    number: int
    text: str
    # What pip-compile's "# via" comment names.
    users: list[str] = field(default_factory=list)


def _lines(text: str) -> Iterator[_RequirementLine]:
    """The lines that say something, with their continuations joined."""
    line = None
    is_continued = is_in_via = False
    for number, written in enumerate(text.split("\n"), 1):
        content, *comments = _COMMENT.split(written, maxsplit=1)
        content, comment = content.strip(), "".join(comments)
        if line and is_continued:
            # Hashes follow by the hundred, and only the line's start is read.
            if len(line.text) < _LONGEST_REQUIREMENT:
                line.text += " " + content.removesuffix("\\")
        elif content:
            if line:
                yield line
            line = _RequirementLine(number, content.removesuffix("\\"))
        is_continued = content.endswith("\\")
        is_in_via = comment.split()[:1] == ["via"] or (is_in_via and not content and comment.startswith("  "))
        if line and is_in_via and comment.strip() != "via":
            line.users += map(str.strip, comment.strip().removeprefix("via ").split(","))
    if line:
        yield line


def _read(text: str, inventory: Inventory) -> None:
    found = []
    for line in _lines(text):
        with inventory.entry(f"Line {line.number}", line.text):
            if included := _INCLUDE.match(line.text):
                inventory.pointers.append(Pointer(f"Line {line.number}", included[2].strip("\"' "), included[1]))
            elif not _SETTING.match(line.text):
                found.append((parse_requirement(line.text), line.users))
    listed = {canonicalize_name(required.package.name) for required, _ in found} | _UNLISTED_TOOLS
    is_compiled = any(users for _, users in found)
    for required, vias in found:
        users = [user for user in vias if not user.startswith(("-c ", "--override"))]
        # A user that is not listed is the product, or its file of requirements.
        direct = not users or any(canonicalize_name(user) not in listed for user in users)
        inventory.add(required.package, required.version, direct=direct if is_compiled else None, links=required.links)
        for user in users:
            if project := re.fullmatch(r"([\w.-]+) \((?>.*?(pyproject\.toml|setup\.py|setup\.cfg)).*\)", user):
                inventory.product = project[1]


def has_only_bare_names(opening: Opening) -> bool:
    return bool(opening.lines) and all(map(_PLAIN_LINE.match, opening.lines))


def _shows_in(opening: Opening) -> bool:
    """Whether most lines are requirements. Bare names alone could as well be a table of one column."""
    lines = opening.lines[:200]
    telling = sum(bool(_TELLING_LINE.match(line)) for line in lines)
    plain = sum(bool(_PLAIN_LINE.match(line)) for line in lines)
    # A table's cell may quote requirements, but its header comes first.
    return not opening.starts_with_a_header and telling > 0 and telling + plain > len(lines) / 2


REQUIREMENTS = ListFormat(
    "requirements.txt",
    file_names=r".*(requirements|constraints).*\.(txt|in|lock)",
    shows_in=_shows_in,
    read=_read,
    ecosystem="pypi",
)
