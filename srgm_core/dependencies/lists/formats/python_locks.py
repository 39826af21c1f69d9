"""pylock.toml, and Pipenv's Pipfile and Pipfile.lock."""

import re
from typing import Any

from srgm_core.basics.formatting import quoted
from srgm_core.dependencies.lists.dependency_list import LOCAL_PATHS, THE_PRODUCT, link_to
from srgm_core.dependencies.lists.documents import (
    Table,
    list_in,
    name_of,
    parse_json,
    parse_toml,
    table_in,
    text_in,
    texts_in,
)
from srgm_core.dependencies.lists.formats.python_projects import DEV_EXTRA, RUN_TIME_GROUPS
from srgm_core.dependencies.lists.formats.requirements import parse_requirement
from srgm_core.dependencies.lists.inventory import Inventory, LeftOut, Malformed, package_named
from srgm_core.dependencies.lists.list_format import ListFormat

_USE = re.compile(r"""["']([\w.-]+)["']\s+in\s+(extras|dependency_groups)""")
_NOT_CATEGORIES = {"_meta", "source", "requires", "scripts", "pipenv"}


def _read_pylock(text: str, inventory: Inventory) -> None:
    lock = parse_toml(text)
    if "packages" not in lock:
        raise Malformed("it has no [[packages]]")
    run_time = RUN_TIME_GROUPS.union(texts_in(lock, "default-groups"))
    for number, record in enumerate(list_in(lock, "packages"), 1):
        with inventory.entry(f"Package {number}", name_of(record)):
            package = package_named("pypi", text_in(record, "name"))
            needed = [text_in(need, "name") for need in list_in(record, "dependencies")]
            needed += texts_in(table_in(record, "tool", "pdm"), "dependencies")
            needs = [package_named("pypi", re.split(r"[^\w.-]", name)[0]).purl for name in needed]
            if "directory" in record:
                inventory.makes("pypi", package.name, is_product=text_in(record["directory"], "path") in (".", "./"))
                inventory.local_needs.update(needs)
                raise LeftOut(THE_PRODUCT)
            dev = _is_for_development(text_in(record, "marker"), run_time)
            links = link_to("repository", text_in(table_in(record, "vcs"), "url"))
            inventory.add(package, text_in(record, "version"), direct=None, dev=dev, links=links, needs=needs)


def _is_for_development(marker: str, run_time: set[str]) -> bool:
    uses = _USE.findall(marker)
    # Brackets around mere platforms narrow a use. Any other alternative without a use is for everyone.
    alternatives = re.sub(r"\([^()]*\)", lambda inner: inner[0] * bool(_USE.search(inner[0])), marker).split(" or ")
    return all(map(_USE.search, alternatives)) and all(
        DEV_EXTRA.fullmatch(it) if kind == "extras" else it not in run_time for it, kind in uses
    )


def _read_pipenv(document: Table, inventory: Inventory, direct: bool | None) -> None:
    """Both files have a table for each category: default, develop, and any of the user's own."""
    if document.keys().isdisjoint({"default", "develop", "source", "packages", "dev-packages"}):
        raise Malformed("it has no table of packages")
    for category in (key for key in document if key not in _NOT_CATEGORIES):
        for name, record in table_in(document, category).items():
            with inventory.entry(quoted(category), name):
                _add_pipenv(inventory, name.partition("[")[0], record, direct, bool(DEV_EXTRA.fullmatch(category)))


def _add_pipenv(inventory: Inventory, name: str, record: Any, direct: bool | None, dev: bool) -> None:
    record = {"version": record} if isinstance(record, str) else record
    version, download = text_in(record, "version"), text_in(record, "file") or text_in(record, "path")
    repository = "".join(text_in(record, system) for system in ("git", "hg", "svn", "bzr"))
    if download and not download.startswith(("http:", "https:")):
        raise LeftOut(LOCAL_PATHS)
    # Where Pipenv knows no name, the key is a hash of the address.
    if (download or repository) and re.fullmatch(r"[\da-f]{7}", name):
        package, version, _ = parse_requirement(download or repository)
    else:
        package = package_named("pypi", name)
    inventory.add(package, version, direct=direct, dev=dev, links=link_to("repository", repository))


PYLOCK = ListFormat(
    "pylock.toml",
    file_names=r"pylock\.(.+\.)?toml",
    shows_in=lambda opening: opening.toml_has(r"\[\[packages\]\]|created-by\s*="),
    read=_read_pylock,
    ecosystem="pypi",
    role="lock",
)
PIPFILE_LOCK = ListFormat(
    "Pipfile.lock",
    file_names=r"pipfile\b.*\.lock",
    shows_in=lambda opening: opening.json_has("pipfile-spec", depth=2),
    read=lambda text, inventory: _read_pipenv(parse_json(text), inventory, direct=None),
    ecosystem="pypi",
    role="lock",
)
PIPFILE = ListFormat(
    "Pipfile",
    file_names="pipfile",
    shows_in=lambda opening: opening.toml_has(r"\[(dev-)?packages\]"),
    read=lambda text, inventory: _read_pipenv(parse_toml(text), inventory, direct=True),
    ecosystem="pypi",
    role="manifest",
)
