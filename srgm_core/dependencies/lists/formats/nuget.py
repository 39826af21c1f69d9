"""NuGet's packages.lock.json."""

import re

from srgm_core.dependencies.lists.dependency_list import THE_PRODUCT
from srgm_core.dependencies.lists.documents import parse_json, table_in, text_in
from srgm_core.dependencies.lists.inventory import Inventory, LeftOut, Malformed, package_named
from srgm_core.dependencies.lists.list_format import ListFormat

_MARK = re.compile(r'"(net\d|\.NET)[^"]{0,80}": ?\{|"type": ?"(Direct|(Central)?Transitive|Project)"')


def _read(text: str, inventory: Inventory) -> None:
    lock = parse_json(text)
    if "dependencies" not in lock:
        raise Malformed("it has no “dependencies”")
    direct: set[str] = set()
    found = []
    # A target is a framework, or a framework on one runtime.
    for target in table_in(lock, "dependencies"):
        for name, record in table_in(lock, "dependencies", target).items():
            with inventory.entry("dependencies", name):
                kind = text_in(record, "type").lower()
                if kind == "project":
                    direct.update(map(str.lower, table_in(record, "dependencies")))
                    inventory.makes("nuget", name, is_product=False)
                    raise LeftOut(THE_PRODUCT)
                if kind not in ("direct", "transitive", "centraltransitive"):
                    raise Malformed("its “type” does not say whether it is direct")
                found.append((package_named("nuget", name), text_in(record, "resolved"), kind))
    for package, version, kind in found:
        inventory.add(package, version, direct=kind == "direct" or package.name.lower() in direct)


NUGET_LOCK = ListFormat(
    "packages.lock.json",
    file_names=r"packages\.(.+\.)?lock\.json",
    shows_in=lambda opening: (
        opening.json_has("dependencies")
        and (opening.json_has("contentHash", depth=4) or bool(_MARK.search(opening.text)))
    ),
    read=_read,
    ecosystem="nuget",
    role="lock",
)
