"""Recognise a dependency list by its content, and read it."""

import re

from srgm_core.basics.errors import InputError
from srgm_core.basics.formatting import listing, plural
from srgm_core.collect import limits
from srgm_core.collect.decoding import to_utf8
from srgm_core.collect.files import File
from srgm_core.collect.formats.archive import is_packed
from srgm_core.collect.formats.openings import require_an_export, without_banner
from srgm_core.lists.dependency_list import DependencyList
from srgm_core.lists.documents import TOO_DEEP
from srgm_core.lists.formats import cargo, cyclonedx, go, maven, npm, python_projects, requirements, spdx
from srgm_core.lists.inventory import Inventory, Malformed
from srgm_core.lists.list_format import ListFormat
from srgm_core.lists.opening import OPENING_BYTES, Opening
from srgm_core.lists.unsupported import UNSUPPORTED, Unsupported

# Tried in order: the plainer a format's marks, the later it stands.
FORMATS = (
    cyclonedx.CYCLONEDX_JSON,
    cyclonedx.CYCLONEDX_XML,
    spdx.SPDX_3,
    spdx.SPDX_JSON,
    spdx.SPDX_TAG_VALUE,
    npm.PACKAGE_LOCK,
    npm.PACKAGE_JSON,
    maven.POM,
    go.GO_MOD,
    cargo.CARGO_LOCK,
    python_projects.UV_LOCK,
    python_projects.PYPROJECT,
    python_projects.POETRY_LOCK,
    requirements.REQUIREMENTS,
)
_MERGE_CONFLICT = re.compile(r"\n<{7} ")


def is_dependency_list(file: File) -> bool:
    """Whether the file is meant as a dependency list, even a broken or unsupported one. Only its start is looked at."""
    return _kind_of(file) is not None


def read_dependency_list(file: File) -> DependencyList:
    kind = _kind_of(file)
    if isinstance(kind, Unsupported):
        raise InputError(f"{file.name} is {kind.name}, which is not read. {kind.cure}")
    text = _text_of(file)
    if kind is None:
        names = listing(sorted({known.name.partition(" ")[0] for known in FORMATS}, key=str.lower), len(FORMATS), "or")
        raise InputError(f"{file.name} is not a dependency list that can be read. Use {names}.")
    inventory = Inventory(file.name)
    try:
        kind.read(text, inventory)
    except (Malformed, RecursionError) as error:
        cause = error if isinstance(error, Malformed) else TOO_DEEP
        raise InputError(
            f"{file.name} cannot be read as {kind.name}: {cause}. "
            "Mend it, or make it again with the tool that wrote it."
        ) from error
    found = inventory.as_list(kind.name)
    if found.unreadable and not found.dependencies:
        # An empty result would pass for a product with nothing to worry about.
        raise InputError(
            f"{file.name} names no package that can be read ({plural(len(found.unreadable), 'unreadable item')}). "
            f"{' '.join(found.unreadable[:3])} Mend the file, or use a lock file or an SBOM with package URLs."
        )
    return found


def _kind_of(file: File) -> ListFormat | Unsupported | None:
    kinds: list[ListFormat | Unsupported] = [*UNSUPPORTED, *FORMATS]
    opening = Opening(_opening_text(file))
    name = re.split(r"[/\\]", file.name)[-1].lower().removesuffix(".gz")
    shown = [kind for kind in kinds if kind.shows_in(opening)]
    named = [kind for kind in kinds if re.fullmatch(kind.file_names, name)]
    # A setup.cfg or a vcpkg.json looks like a format that is read, but its name is sure.
    refused = [kind for kind in named if isinstance(kind, Unsupported)]
    is_plain = not shown or shown[0] in (requirements.REQUIREMENTS, npm.PACKAGE_JSON)
    return next(iter((refused if is_plain else []) + shown + named), None)


def _opening_text(file: File) -> str:
    """The start as text. Every mark of a format is ASCII, so zero bytes and other letters can go, in any encoding."""
    if is_packed(file.data):
        return ""
    start = file.data[:OPENING_BYTES].replace(b"\0", b"").decode("ascii", errors="ignore")
    return _unwrapped(start.encode())


def _text_of(file: File) -> str:
    if len(file.data) > limits.DOCUMENT_BYTES:
        raise InputError(
            f"{file.name} is larger than the limit of {limits.DOCUMENT_BYTES // limits.MEGABYTE} megabytes. "
            "Make the list without files and licence texts, or one list for each part of the product."
        )
    if is_packed(file.data):
        raise InputError(f"{file.name} is an archive or a workbook. Unpack the dependency list, and use that.")
    if file.data.startswith(b"version https://"):
        require_an_export(file.name, file.data)  # says how to fetch what a Git LFS pointer stands for
    try:
        text = _unwrapped(to_utf8(file.name, file.data, None)[0])
    except InputError as error:
        raise InputError(f"{file.name} is not text, or is damaged. Save the list again as UTF-8.") from error
    if not text.strip():
        raise InputError(f"{file.name} is empty. Make the list again.")
    if conflict := _MERGE_CONFLICT.search("\n" + text):
        line = text.count("\n", 0, conflict.start()) + 1
        raise InputError(f"{file.name} has a merge conflict at line {line:,}. Resolve it first.")
    return text


def _unwrapped(data: bytes) -> str:
    """The text with one kind of line end, and without what a tool or a browser printed above JSON or XML."""
    text = data.decode(errors="replace").replace("\r\n", "\n").replace("\r", "\n")
    return text if Opening(text).toml_has("") else without_banner(text.encode()).decode()
