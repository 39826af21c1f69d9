"""pyproject.toml, and the lock files that uv and Poetry make from it."""

import re
from collections.abc import Iterator
from typing import Any

from packaging.utils import canonicalize_name

from srgm_core.basics.formatting import quoted
from srgm_core.dependencies.lists.dependency_list import LOCAL_PATHS, THE_PRODUCT, Link, link_to
from srgm_core.dependencies.lists.documents import (
    Table,
    as_text,
    list_in,
    locked_packages,
    name_of,
    parse_toml,
    table_in,
    text_in,
    texts_in,
    workspace_members,
)
from srgm_core.dependencies.lists.formats.requirements import Required, parse_requirement
from srgm_core.dependencies.lists.graph import Graph
from srgm_core.dependencies.lists.inventory import Inventory, LeftOut, Pointer, package_named
from srgm_core.dependencies.lists.list_format import ListFormat

# An extra is a feature for users, and a group is for developers, unless its name says otherwise.
DEV_EXTRA = re.compile(
    r"(?i)(.*[_-])?(dev|devel|develop|development|tests?|testing|docs?|documentation|lint|linting|typing|mypy|coverage"
    r"|benchmarks?|ci)([_-].*)?"
)
RUN_TIME_GROUPS = {"main", "default", "prod", "production", "runtime"}
_UV_OWN_SOURCES = {"editable", "virtual", "directory"}


def _read_pyproject(text: str, inventory: Inventory) -> None:
    document = parse_toml(text)
    project, poetry = table_in(document, "project"), table_in(document, "tool", "poetry")
    inventory.makes("pypi", text_in(project, "name") or text_in(poetry, "name"))
    inventory.members = workspace_members(table_in(document, "tool", "uv", "workspace"))
    sources = {canonicalize_name(name): source for name, source in table_in(document, "tool", "uv", "sources").items()}
    for place, requirements, dev in _requirement_lists(document):
        for requirement in requirements:
            # An included group is read in its own right.
            if not (isinstance(requirement, dict) and "include-group" in requirement):
                with inventory.entry(place, requirement):
                    # A hook of Hatch fills in the project's own version for a sibling.
                    required = parse_requirement(re.sub(r"[=~>]=\s*\{\{.*?\}\}", "", as_text(requirement)))
                    links = _source_links(sources.get(canonicalize_name(required.package.name), []))
                    _add_declared(inventory, required._replace(links=required.links + links), dev)
    for place, constraints, dev in _poetry_tables(poetry):
        for name in (name for name in constraints if name != "python"):
            with inventory.entry(place, name):
                for constraint in _alternatives(constraints[name]):
                    version = constraint if isinstance(constraint, str) else text_in(constraint, "version")
                    links = [] if isinstance(constraint, str) else _source_links(constraint)
                    _add_declared(inventory, Required(package_named("pypi", name), version.strip(), links), dev)
    if "dependencies" in texts_in(project, "dynamic") and not table_in(poetry, "dependencies"):
        _follow_dynamic(document, inventory)
    elif not (project or poetry or inventory.mentions or inventory.members or "dependency-groups" in document):
        raise inventory.names_nothing("it has no [project] table. Use the lock file or requirements.txt")
    elif "build-system" in document and not (project or poetry or table_in(document, "tool", "flit")):
        inventory.cannot_read("[project]", None, "there is no such table. Use the lock file or requirements.txt")


def _follow_dynamic(document: Table, inventory: Inventory) -> None:
    hooks = table_in(document, "tool", "hatch", "metadata", "hooks")
    files = texts_in(table_in(document, "tool", "setuptools", "dynamic", "dependencies"), "file")
    files += [file for key in ("files", "filename") for file in texts_in(table_in(hooks, "requirements_txt"), key)]
    if not (files or hooks) and inventory.text_of("setup.py"):
        files = ["setup.py"]
    inventory.pointers += [Pointer("project.dependencies", file) for file in files]
    if not files and not _hooks_with_lists(document):
        cause = "they are dynamic: the build's own code works them out. Use a lock file, such as uv lock makes"
        inventory.cannot_read("project.dependencies", None, cause)


def _hooks_with_lists(document: Table) -> dict[str, Table]:
    """A hook of Hatch may hold the lists in place of the project."""
    hooks = table_in(document, "tool", "hatch", "metadata", "hooks")
    return {f"Hook {quoted(hook)}": table_in(hooks, hook) for hook in hooks if "dependencies" in table_in(hooks, hook)}


def _requirement_lists(document: Table) -> Iterator[tuple[str, list[Any], bool]]:
    """Each list of requirements with its place, and whether it serves only development."""
    holders = {"project": table_in(document, "project")} | _hooks_with_lists(document)
    for place, holder in holders.items():
        yield f"{place}.dependencies", list_in(holder, "dependencies"), False
        extras = table_in(holder, "optional-dependencies")
        for extra in extras:
            yield f"Extra {quoted(extra)}", list_in(extras, extra), bool(DEV_EXTRA.fullmatch(extra))
    for groups in (table_in(document, "dependency-groups"), table_in(document, "tool", "pdm", "dev-dependencies")):
        for group in groups:
            yield f"Group {quoted(group)}", list_in(groups, group), group not in RUN_TIME_GROUPS
    yield "tool.uv.dev-dependencies", list_in(table_in(document, "tool", "uv"), "dev-dependencies"), True
    yield "tool.flit.metadata.requires", list_in(table_in(document, "tool", "flit", "metadata"), "requires"), False


def _poetry_tables(poetry: Table) -> Iterator[tuple[str, Table, bool]]:
    yield "tool.poetry.dependencies", table_in(poetry, "dependencies"), False
    yield "tool.poetry.dev-dependencies", table_in(poetry, "dev-dependencies"), True
    for group in table_in(poetry, "group"):
        yield f"Group {quoted(group)}", table_in(poetry, "group", group, "dependencies"), group not in RUN_TIME_GROUPS


def _alternatives(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [value]


def _source_links(sources: Any) -> list[Link]:
    """The repositories among the places that uv or Poetry takes a package from."""
    links = []
    for source in _alternatives(sources):
        if text_in(source, "path") or source.get("workspace"):
            raise LeftOut(LOCAL_PATHS)
        links += link_to("repository", text_in(source, "git"))
    return links


def _add_declared(inventory: Inventory, required: Required, dev: bool) -> None:
    if canonicalize_name(required.package.name) == canonicalize_name(inventory.product):
        raise LeftOut(THE_PRODUCT)  # one extra includes another in this way
    inventory.add(required.package, required.version, direct=True, dev=dev, links=required.links)


def _read_uv_lock(text: str, inventory: Inventory) -> None:
    document = parse_toml(text)
    graph = Graph()
    # A script, or a workspace whose root is no package, has its needs in the manifest.
    manifest = table_in(document, "manifest")
    own = {""}
    needs = {"dependencies": manifest.get("requirements"), "dev-dependencies": manifest.get("dependency-groups")}
    _connect(graph, "", needs, is_own=True)
    found = []
    for number, record in enumerate(locked_packages(document), 1):
        with inventory.entry(f"Package {number}", name_of(record)):
            package, source = package_named("pypi", text_in(record, "name")), table_in(record, "source")
            is_own = not _UV_OWN_SOURCES.isdisjoint(source)
            _connect(graph, package.name, record, is_own)
            if is_own:
                own.add(package.name)
                inventory.members += [text_in(source, kind) for kind in _UV_OWN_SOURCES & source.keys()]
                inventory.product = package.name if "." in source.values() else inventory.product
                raise LeftOut(THE_PRODUCT)
            found.append(Required(package, text_in(record, "version"), _source_links(source)))
    direct, dev_only = graph.needed_by(own), graph.dev_only(own)
    for package, version, links in found:
        node = f"{package.name} {version}"
        is_direct = not direct.isdisjoint((package.name, node)) if direct else None
        inventory.add(package, version, direct=is_direct, dev=node in dev_only, links=links)


def _connect(graph: Graph, name: str, record: Table, is_own: bool) -> None:
    """Add a uv entry's needs. Another package's extra is a node of its own, which counts only where it is asked for."""
    # A need names a version only where several are locked. Without one, it leads to each of them.
    node = name if is_own else f"{name} {text_in(record, 'version')}"
    lists = [(node, list_in(record, "dependencies"), False)]
    extras, groups = table_in(record, "optional-dependencies"), table_in(record, "dev-dependencies")
    for extra in extras:
        user = name if is_own else f"{node}[{extra}]"
        lists.append((user, list_in(extras, extra), is_own and bool(DEV_EXTRA.fullmatch(extra))))
    for suffix in () if is_own else ("", *(f"[{extra}]" for extra in extras)):
        graph.connect(name + suffix, node + suffix)
    lists += [(node, list_in(groups, group), group not in RUN_TIME_GROUPS) for group in groups]
    for user, needs, dev in lists:
        for need in needs:
            needed = f"{text_in(need, 'name')} {text_in(need, 'version')}".strip()
            graph.connect(user, needed, dev)
            for extra in texts_in(need, "extra") + texts_in(need, "extras"):
                graph.connect(user, f"{needed}[{extra}]", dev)


def _read_poetry_lock(text: str, inventory: Inventory) -> None:
    for number, record in enumerate(locked_packages(parse_toml(text)), 1):
        with inventory.entry(f"Package {number}", name_of(record)):
            source = table_in(record, "source")
            needs = [package_named("pypi", name).purl for name in table_in(record, "dependencies")]
            if text_in(source, "type") in ("directory", "file"):
                inventory.local_needs.update(needs)
                raise LeftOut(LOCAL_PATHS)
            links = link_to("repository", text_in(source, "url")) if text_in(source, "type") == "git" else []
            groups = texts_in(record, "groups") or texts_in(record, "category")
            dev = bool(groups) and RUN_TIME_GROUPS.isdisjoint(groups)
            package = package_named("pypi", text_in(record, "name"))
            inventory.add(package, text_in(record, "version"), direct=None, dev=dev, links=links, needs=needs)


PYPROJECT = ListFormat(
    "pyproject.toml",
    file_names=r".*pyproject.*\.toml",
    shows_in=lambda opening: opening.toml_has(r"\[(project[.\]]|tool\.poetry|dependency-groups\]|build-system\])"),
    read=_read_pyproject,
    ecosystem="pypi",
    role="manifest",
)
UV_LOCK = ListFormat(
    "uv.lock",
    file_names=r"uv\b.*\.lock",
    shows_in=lambda opening: opening.toml_has(r"\[\[package\]\]") and opening.has(r"source\s*=\s*\{"),
    read=_read_uv_lock,
    ecosystem="pypi",
    role="lock",
)
POETRY_LOCK = ListFormat(
    "poetry.lock",
    file_names=r"poetry\b.*\.lock",
    shows_in=lambda opening: opening.toml_has(r"python-versions\s*="),
    read=_read_poetry_lock,
    ecosystem="pypi",
    role="lock",
)
