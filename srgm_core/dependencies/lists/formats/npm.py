"""package.json, and package-lock.json in versions 1 to 3."""

import re
from collections.abc import Iterator
from typing import Any

from srgm_core.basics import limits
from srgm_core.dependencies.lists.dependency_list import LOCAL_PATHS, THE_PRODUCT, Link, link_to, source_link
from srgm_core.dependencies.lists.documents import (
    Table,
    as_text,
    parse_json,
    parse_yaml,
    require_shallow,
    table_in,
    text_in,
    texts_in,
)
from srgm_core.dependencies.lists.inventory import Inventory, LeftOut, Malformed, package_named
from srgm_core.dependencies.lists.list_format import ListFormat, Opening

_SECTIONS = ("dependencies", "optionalDependencies", "peerDependencies", "devDependencies")
_MODULES = "node_modules/"
_LOCAL = re.compile(r"(file|link|workspace|portal):|\.{1,2}(/|$)|~?/")
_ALIAS = re.compile(r"npm:(@?[^@]++)@?(.*)")
_SHORTHAND = re.compile(r"(?:(github|gitlab|bitbucket):)?([\w.-]+/[\w.-]+)(#.*)?")
_FORGES = {None: "github.com", "github": "github.com", "gitlab": "gitlab.com", "bitbucket": "bitbucket.org"}


def _add_wanted(inventory: Inventory, name: str, wanted: str, direct: bool | None, dev: bool) -> None:
    """Add what a name and its specifier stand for: a version, an alias, or a repository."""
    if _LOCAL.match(wanted):
        raise LeftOut(LOCAL_PATHS)
    asked_as = f"{name}@{wanted}"
    if alias := _ALIAS.fullmatch(wanted):
        name, wanted = alias.groups()
    inventory.add(package_named("npm", name), wanted, direct=direct, dev=dev, links=links_of(wanted), names=[asked_as])


def links_of(source: str) -> list[Link]:
    """The repository that a specifier or a download's address stands for."""
    if short := _SHORTHAND.fullmatch(re.sub(r"^https://codeload\.github\.com/(.+)/tar\.gz/", r"\1#", source)):
        return link_to("repository", f"https://{_FORGES[short[1]]}/{short[2]}")
    is_git = source.startswith(("http", "ssh:")) and source.partition("#")[0].endswith(".git")
    return link_to("repository", source) if is_git else source_link(source)


def _read_manifest(text: str, inventory: Inventory) -> None:
    manifest = parse_json(text)
    if manifest.keys().isdisjoint({"name", "private", "scripts", "workspaces", *_SECTIONS}):
        raise inventory.names_nothing("it has neither a “name” nor “dependencies”")
    inventory.makes("npm", text_in(manifest, "name"))
    inventory.version = text_in(manifest, "version")
    for section in _SECTIONS:
        for name, wanted in table_in(manifest, section).items():
            with inventory.entry(section, name):
                _add_wanted(inventory, name, as_text(wanted), direct=True, dev=section == "devDependencies")
    if isinstance(workspaces := manifest.get("workspaces"), dict):
        inventory.members = texts_in(workspaces, "packages")
    else:
        inventory.members = texts_in(manifest, "workspaces")
    if pnpms := inventory.text_of("pnpm-workspace.yaml"):
        inventory.members += texts_in(parse_yaml(pnpms)[0], "packages")


def _read_lock(text: str, inventory: Inventory) -> None:
    lock = parse_json(text)
    if lock.keys().isdisjoint({"lockfileVersion", "packages", "dependencies"}):
        raise Malformed("it has no “packages”")
    inventory.product = text_in(lock, "name")
    if installed := table_in(lock, "packages"):
        _read_installed(installed, inventory)
        return
    for name, record in _nested_entries(lock, 0):
        with inventory.entry("dependencies", name):
            _add_wanted(inventory, name, text_in(record, "version"), direct=None, dev=record.get("dev") is True)


def _nested_entries(record: Table, depth: int) -> Iterator[tuple[str, Any]]:
    """The entries of version 1, which holds each package inside the one that it is installed under."""
    require_shallow(depth)
    for name, nested in table_in(record, "dependencies").items():
        yield name, nested
        if isinstance(nested, dict):
            yield from _nested_entries(nested, depth + 1)


def _read_installed(installed: Table, inventory: Inventory) -> None:
    own = {folder for folder in installed if f"/{_MODULES}" not in f"/{folder}"}
    inventory.members = sorted(own - {""})
    direct = {
        _installed_at(name, folder, installed)
        for folder in own
        for section in _SECTIONS
        for name in table_in(installed[folder], section)
    }
    optional = {name for folder in own for name in table_in(installed[folder], "optionalDependencies")}
    for folder, record in installed.items():
        with inventory.entry("packages", folder):
            source = text_in(record, "resolved")
            if folder in own or (record.get("link") and source and source in own):
                raise LeftOut(THE_PRODUCT)
            if record.get("link") or source.startswith("file:"):
                raise LeftOut(LOCAL_PATHS)
            # An alias has the real name inside.
            name = text_in(record, "name") or folder.rpartition(_MODULES)[2]
            inventory.add(
                package_named("npm", name),
                text_in(record, "version"),
                direct=folder in direct if "" in own else None,
                dev=record.get("dev") is True or (record.get("devOptional") is True and name not in optional),
                links=source_link(source),
            )


def _installed_at(name: str, folder: str, installed: Table) -> str:
    """Where Node finds a package from a folder: in the nearest node_modules on the way up."""
    parts = folder.split("/")[: limits.NESTING]
    nearer = ("/".join([*parts[:length], _MODULES + name]) for length in range(len(parts), 0, -1))
    return next((path for path in nearer if path in installed), _MODULES + name)


def _shows_a_lock(opening: Opening) -> bool:
    # One level up, this would be a script or a dependency in a package.json.
    has_resolved = opening.json_has("resolved", depth=3) and not opening.json_has("resolved", depth=2)
    return opening.json_has("lockfileVersion") or (opening.json_has("dependencies", "packages") and has_resolved)


PACKAGE_LOCK = ListFormat(
    "package-lock.json",
    file_names=r".*(package-lock|npm-shrinkwrap).*\.json",
    shows_in=_shows_a_lock,
    read=_read_lock,
    ecosystem="npm",
    role="lock",
)
PACKAGE_JSON = ListFormat(
    "package.json",
    file_names=r"package( ?\(\d+\))?\.json",
    shows_in=lambda opening: opening.json_has(*_SECTIONS) and not opening.json_has("issues", "created_at"),
    read=_read_manifest,
    ecosystem="npm",
    role="manifest",
)
