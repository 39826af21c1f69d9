"""yarn.lock: Yarn 1's own syntax, and the YAML of Yarn 2 and later."""

import re
from urllib.parse import unquote

from srgm_core.basics.formatting import quoted
from srgm_core.dependencies.lists.dependency_list import LOCAL_PATHS, THE_PRODUCT
from srgm_core.dependencies.lists.documents import Table, parse_yaml, table_in, text_in
from srgm_core.dependencies.lists.formats.npm import links_of
from srgm_core.dependencies.lists.inventory import Inventory, LeftOut, Malformed, package_named
from srgm_core.dependencies.lists.list_format import ListFormat

_LINE = re.compile(r'( *+)(?:(\S.*):|("[^"]++"|[^\s"]++) ++("[^"]*+"|[^"]++))')
_LOCAL = re.compile(r"(file|link|portal|exec|workspace):|\.{0,2}/")
_ALIAS = re.compile(r"npm:(@[^@]++|[^@]++(?=@))")


def _parse_version_1(text: str) -> Table:
    # The tables that are open, each with the indent of its heading.
    tables: list[tuple[int, Table]] = [(-1, {})]
    for number, line in enumerate(text.expandtabs(2).split("\n"), 1):
        if line.strip()[:1] in ("", "#"):
            continue
        if not (parts := _LINE.fullmatch(line.rstrip())):
            raise Malformed(f"it is broken or cut off at line {number:,}")
        indent, heading, key, value = (part.replace('"', "") for part in parts.groups(""))
        while tables[-1][0] >= len(indent):
            tables.pop()
        tables[-1][1][heading or key] = {} if heading else value
        if heading:
            tables.append((len(indent), tables[-1][1][heading]))
    return tables[0][1]


def _split(descriptor: str) -> tuple[str, str]:
    """The name and what is wanted of it. A scope starts with an @ too."""
    name, _, wanted = descriptor[1:].partition("@")
    return descriptor[:1] + name, wanted


def _spellings(descriptor: str) -> list[str]:
    """Yarn 2 adds "npm:" to what package.json writes. A patch wraps another descriptor, which comes last."""
    name, wanted = _split(descriptor.strip().partition("::")[0])
    patched = _spellings(unquote(wanted.removeprefix("patch:").partition("#")[0])) if wanted[:6] == "patch:" else []
    return [f"{name}@{wanted.removeprefix('npm:')}", f"{name}@{wanted}", *patched]


def _read(text: str, inventory: Inventory) -> None:
    entries = parse_yaml(text)[0] if re.search(r"(?m)^__metadata:", text) else _parse_version_1(text)
    is_berry = entries.pop("__metadata", None) is not None
    descriptors = {heading: [name for part in heading.split(",") for name in _spellings(part)] for heading in entries}
    known = {name for listed in descriptors.values() for one in listed for name in (one, _split(one)[0])}
    direct, needed = set(), set()
    for heading, record in entries.items():
        with inventory.entry("Entry", heading):
            wanted = table_in(record, "dependencies") | table_in(record, "optionalDependencies")
            # "resolutions" and catalogs leave no entry under the descriptor, so any of that name may serve.
            needs = [next(filter(known.__contains__, _spellings(f"{name}@{wanted[name]}")), name) for name in wanted]
            needed.update(needs)
            name, _, folder = (text_in(record, "resolution") or heading).partition("@workspace:")
            if folder and "@patch:" not in name:
                direct.update(needs)
                inventory.members.append(folder)
                inventory.makes("npm", name, is_product=folder == ".")
                raise LeftOut(THE_PRODUCT)
            _add(inventory, descriptors[heading], record, needs)
    # The entries are sorted. One that is missing before the last is a workspace, which Yarn 1 does not list.
    if max(needed, default="") > max(known, default=""):
        inventory.may_be_cut(f"it has no entry for {quoted(max(needed))}")
    elif is_berry and not inventory.members:
        inventory.may_be_cut("it has no entry for a workspace")
    if inventory.members:
        inventory.place(direct)


def _add(inventory: Inventory, descriptors: list[str], record: Table, needs: list[str]) -> None:
    resolution, names = text_in(record, "resolution"), [_split(descriptor)[0] for descriptor in descriptors]
    # package.json need not show that a name leads to another package, or to a path.
    inventory.absent.add(package_named("npm", names[0]))
    sources = list(map(_split, _spellings(resolution)[-1:] if resolution else descriptors))
    name, source = next((pair for pair in sources if _LOCAL.match(pair[1]) or _ALIAS.match(pair[1])), sources[0])
    if _LOCAL.match(source):
        inventory.local_needs.update(needs)
        raise LeftOut(LOCAL_PATHS)
    if not (version := text_in(record, "version")):
        raise Malformed("it has no version")
    if "@patch:" in resolution:
        needs = needs + descriptors  # among them is that of the entry that it patches
    package = package_named("npm", alias[1] if (alias := _ALIAS.match(source)) else name)
    links = links_of(text_in(record, "resolved") or source)
    inventory.add(package, version, direct=None, links=links, names=descriptors + names, needs=needs)


YARN_LOCK = ListFormat(
    "yarn.lock",
    file_names=r"yarn\b.*\.lock",
    shows_in=lambda opening: (
        (opening.starts(r"\S.*:$") or not opening.lines)
        and opening.has(r'# yarn lockfile v|__metadata:$|[^@\n]++@.*+\n(  name .*+\n)?  "?version"? "')
    ),
    read=_read,
    ecosystem="npm",
    role="lock",
)
