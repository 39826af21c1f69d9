"""Gradle's lock files and version catalogs."""

import re
from typing import Any

from srgm_core.dependencies.lists.documents import parse_toml, table_in, text_in
from srgm_core.dependencies.lists.inventory import Inventory, Malformed, package_named
from srgm_core.dependencies.lists.list_format import ListFormat
from srgm_core.dependencies.lists.package import is_version

_LOCKED = re.compile(r"([\w.-]++:[\w.+-]++):([^\s:=]++)(?:=(.*))?$")
_RUN_TIME = re.compile(r"(?i)runtime(classpath)?$|CompileKlibraries$|^coreLibraryDesugaring$")
_FOR_DEVELOPERS = re.compile(
    r"(^test|Test|^jmh|^benchmark|Benchmark)s?(?![a-z])|^(buildscript-)?classpath$|^incomingCatalog|nnotationProcessor"
)


def _read_lock(text: str, inventory: Inventory) -> None:
    # Before Gradle 7, each configuration had a file of its name.
    own_configuration = re.split(r"[/\\]", inventory.file_name)[-1].removesuffix(".lockfile")
    found = []
    for number, line in enumerate(map(str.strip, text.split("\n")), 1):
        if line and not line.startswith(("#", "empty=")):
            with inventory.entry(f"Line {number}", line):
                if not (locked := _LOCKED.match(line)):
                    raise Malformed("it is not group:artifact:version=configurations")
                uses = {use.strip() for use in (locked[3] or own_configuration).split(",")}
                uses = {use for use in uses if not _FOR_DEVELOPERS.search(use)}
                found.append((package_named("maven", locked[1]), locked[2], uses))
    # Where no run-time classpath is locked, any other configuration may stand for it.
    configurations = {use for _, _, uses in found for use in uses}
    empty = re.split(r"[\s,]", text.partition("empty=")[2])
    named = (use for use in (*configurations, *empty) if not _FOR_DEVELOPERS.search(use))
    inventory.locks_run_time = any(map(_RUN_TIME.search, named))
    run_time = set(filter(_RUN_TIME.search, configurations)) or configurations
    for package, version, uses in found:
        inventory.add(package, version, direct=None, dev=run_time.isdisjoint(uses))
    is_for_all = own_configuration.endswith("gradle") or re.search(r"(?m)^[^#\n]*=", text)
    if is_for_all and "Gradle generated" in text and "empty=" not in text:
        inventory.may_be_cut("its last line “empty=” is missing")


def _read_catalog(text: str, inventory: Inventory) -> None:
    catalog = parse_toml(text)
    if catalog.keys().isdisjoint({"libraries", "plugins"}):
        raise inventory.names_nothing("it has no [libraries]")
    # To Gradle, the three separators in an alias are the same.
    versions = {re.sub("[_.]", "-", alias): version for alias, version in table_in(catalog, "versions").items()}
    for alias, library in table_in(catalog, "libraries").items():
        with inventory.entry("libraries", alias):
            if isinstance(library, str):
                parts = library.split(":", 2)
                library = {"module": ":".join(parts[:2]), "version": "".join(parts[2:])}
            module = text_in(library, "module") or f"{text_in(library, 'group')}:{text_in(library, 'name')}"
            version = library.get("version")
            if isinstance(version, dict) and "ref" in version:
                version = versions.get(re.sub("[_.]", "-", text_in(version, "ref")))
            inventory.add(package_named("maven", module), _exact(version), direct=True)
    inventory.leave_out("Gradle plugins", len(table_in(catalog, "plugins")))


def _exact(version: Any) -> str:
    """The one version that a rich version comes to. "[1, 2)!!1.5" is short for strictly and prefer."""
    rich = version if isinstance(version, dict) else {"require": version}
    parts = [part for key in ("strictly", "require", "prefer") for part in text_in(rich, key).split("!!")]
    return next(filter(is_version, parts), "")


GRADLE_LOCK = ListFormat(
    "gradle.lockfile",
    file_names=r".*\.lockfile",
    shows_in=lambda opening: (
        opening.starts(r"[\w.-]+:[\w.+-]+:[^\s:=]+=[\w,]+$|empty=[\w,]*$")
        or opening.text.startswith("# This is a Gradle generated file for dependency locking")
    ),
    read=_read_lock,
    ecosystem="maven",
    role="lock",
)
CATALOG = ListFormat(
    "libs.versions.toml",
    file_names=r".*\.versions\.toml",
    shows_in=lambda opening: opening.toml_has(r"\[(libraries[.\]]|versions\])"),
    read=_read_catalog,
    ecosystem="maven",
    role="catalog",
)
