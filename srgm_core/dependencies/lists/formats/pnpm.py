"""pnpm-lock.yaml, in versions 5, 6 and 9."""

import re

from srgm_core.dependencies.lists.dependency_list import LOCAL_PATHS, THE_PRODUCT, link_to
from srgm_core.dependencies.lists.documents import Table, as_text, parse_yaml, table_in, text_in
from srgm_core.dependencies.lists.formats.npm import links_of
from srgm_core.dependencies.lists.inventory import Inventory, LeftOut, Malformed, package_named
from srgm_core.dependencies.lists.list_format import ListFormat

_RUN_TIME = ("dependencies", "optionalDependencies")
_DEV = ("devDependencies", "configDependencies", "packageManagerDependencies")
# "name@1.2.3" in version 9, "/name@1.2.3" in 6, and "/name/1.2.3_peers" in 5. Another registry's host may stand first.
_KEY = re.compile(r"(?:[^@/]*+/)?((?:@[^/]++/)?[^@/]++)(?:@|/(?=\d+\.))([^_]*).*")


def _needs(record: Table, sections: tuple[str, ...], entries: Table, inventory: Inventory) -> list[str]:
    """The keys of the entries that a project or a package needs."""
    keys = []
    for section in sections:
        for name, wanted in table_in(record, section).items():
            version = text_in(wanted, "version") if isinstance(wanted, dict) else as_text(wanted)
            # For an alias, the version is the whole key.
            spellings: tuple[str, ...] = (f"{name}@{version}", f"/{name}@{version}", f"/{name}/{version}", version)
            spellings += tuple(spelling.partition("(")[0] for spelling in spellings)
            if version.startswith("link:"):
                inventory.makes("npm", name, is_product=False)
            elif key := next((key for key in spellings if key in entries), ""):
                keys.append(key)
                if key == version:  # package.json does not show an alias that a catalog makes
                    inventory.absent.add(package_named("npm", name))
            elif section != "configDependencies":
                inventory.cannot_read(section, spellings[0], "it has no entry, so the file is cut off or badly merged")
    return keys


def _read(text: str, inventory: Inventory) -> None:
    run_time, dev = [], []
    # The package manager and its plugins may have a document of their own.
    for lock in parse_yaml(text):
        if not re.match(r"[569]\b|7\.0", text_in(lock, "lockfileVersion")):
            raise Malformed("its “lockfileVersion” is not 5, 6 or 9")
        packages = table_in(lock, "packages")
        # Version 9 keeps the graph apart, with a snapshot of a package for each set of peers.
        entries = table_in(lock, "snapshots")
        with_snapshot = {key.partition("(")[0] for key in entries}
        entries |= {key: record for key, record in packages.items() if key not in with_snapshot}
        if lock["lockfileVersion"] >= "7" and not (entries or table_in(lock, "importers")):
            raise Malformed("it is cut off before its “importers”")
        for folder, project in (table_in(lock, "importers") or {".": lock}).items():
            inventory.members.append(folder)
            run_time += _needs(project, _RUN_TIME, entries, inventory)
            dev += _needs(project, _DEV, entries, inventory)
        for key, entry in entries.items():
            needs = _needs(entry or {}, _RUN_TIME, entries, inventory)
            with inventory.entry("packages", key):
                _add(inventory, key, packages.get(key) or table_in(packages, key.partition("(")[0]), needs)
    inventory.leave_out(THE_PRODUCT, len(inventory.own))
    inventory.place(run_time, dev, is_all=bool(run_time or dev))


def _add(inventory: Inventory, key: str, record: Table, needs: list[str]) -> None:
    resolution, parts = table_in(record, "resolution"), _KEY.fullmatch(key.partition("(")[0])
    name, version = parts.groups() if parts else ("", "")
    if key.startswith("file:") or version.startswith("file:"):
        inventory.local_needs.update(needs)
        raise LeftOut(LOCAL_PATHS)
    if version.startswith("runtime:"):
        raise LeftOut("JavaScript runtimes")
    inventory.add(
        package_named("npm", text_in(record, "name") or name),
        text_in(record, "version") or version,
        direct=None,
        dev=record.get("dev") == "true",
        links=link_to("repository", text_in(resolution, "repo")) or links_of(text_in(resolution, "tarball")),
        names=[key],
        needs=needs,
    )


PNPM_LOCK = ListFormat(
    "pnpm-lock.yaml",
    file_names=r"pnpm-lock.*\.ya?ml",
    shows_in=lambda opening: opening.starts(r"---|\w+:") and opening.has("lockfileVersion:"),
    read=_read,
    ecosystem="npm",
    role="lock",
)
