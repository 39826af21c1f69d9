"""Recognise a dependency list by its content, and read it."""

import re

from srgm_core.basics import limits
from srgm_core.basics.errors import InputError
from srgm_core.basics.formatting import listing
from srgm_core.dependencies.lists.dependency_list import DependencyList
from srgm_core.dependencies.lists.documents import TOO_DEEP
from srgm_core.dependencies.lists.formats import go, npm, requirements
from srgm_core.dependencies.lists.inventory import Inventory, Malformed, NamesNothingError, Pointer
from srgm_core.dependencies.lists.known_formats import FORMATS
from srgm_core.dependencies.lists.list_format import OPENING_BYTES, ListFormat, Opening
from srgm_core.dependencies.lists.unsupported import UNSUPPORTED, Unsupported
from srgm_core.trackers.files.decoding import to_utf8
from srgm_core.trackers.files.formats.archive import is_packed
from srgm_core.trackers.files.openings import require_an_export, without_banner
from srgm_core.trackers.files.reading import File

_KINDS: tuple[ListFormat | Unsupported, ...] = (*UNSUPPORTED, *FORMATS)
FORMAT_NAMES = listing(sorted({known.name.partition(" ")[0] for known in FORMATS}, key=str.lower), len(FORMATS), "or")
LIST_NAME = re.compile("|".join(kind.file_names for kind in _KINDS))
_CODE_FENCE = re.compile(r"\s*+```[\w.]*\n")
_MERGE_CONFLICT = re.compile(r"\n<{7} ")


def is_dependency_list(file: File) -> bool:
    """Whether the file is meant as a dependency list, even a broken or unsupported one. Only its start is looked at."""
    return kind_of(file) is not None


def read_dependency_list(file: File) -> DependencyList:
    kind = kind_of(file)
    if isinstance(kind, Unsupported):
        raise InputError(f"{file.name} is {kind.name}, which is not read. {kind.cure}")
    inventory = Inventory(file.name)
    kind = take_inventory(file, kind, inventory)
    cause = "other files are not followed from a single one. Scan the whole folder"
    inventory.cannot_follow(pointers_of(kind, inventory), cause)
    return with_a_package(file.name, inventory.as_list(kind.name))


def take_inventory(file: File, kind: ListFormat | None, inventory: Inventory) -> ListFormat:
    """Read the file into the inventory, and return its format."""
    text, is_encoding_guessed = _decoded(file)
    if kind is None and file.name.lower().endswith((".txt", ".in")) and requirements.has_only_bare_names(Opening(text)):
        kind = requirements.REQUIREMENTS
    if kind is None:
        raise InputError(f"{file.name} is not a dependency list. Use {FORMAT_NAMES}.")
    try:
        kind.read(text, inventory)
    except (Malformed, RecursionError) as error:
        cause = error if isinstance(error, Malformed) else TOO_DEEP
        raise InputError(
            f"{file.name} cannot be read as {kind.name}: {cause}. "
            "Mend it, or make it again with the tool that wrote it."
        ) from error
    if is_encoding_guessed and not inventory.product.isascii():
        inventory.product = ""  # packages' names are ASCII, but this one may be garbled
    return kind


def pointers_of(kind: ListFormat, inventory: Inventory) -> list[Pointer]:
    """With the manifests of a workspace's members. A lock file has their packages already."""
    members = [member for member in inventory.members if kind.role == "manifest" and not member.startswith("!")]
    return inventory.pointers + [Pointer("Member of the workspace", f"{it.rstrip('/')}/{kind.name}") for it in members]


def with_a_package(name: str, found: DependencyList) -> DependencyList:
    """Refuse a list of which nothing could be read. It would pass for a product with nothing to worry about."""
    if found.unreadable and not found.dependencies:
        first, *others = found.unreadable
        more = f" {len(others):,} more could not be read either." if others else ""
        raise InputError(
            f"{name} names no package that can be read. {first}{more} "
            "A lock file, or an SBOM with package URLs, works best."
        )
    return found


def text_of(file: File) -> str:
    return _decoded(file)[0]


def kind_of(file: File) -> ListFormat | Unsupported | None:
    opening = _opening_of(file)
    shown = next((kind for kind in _KINDS if kind.shows_in(opening)), None)
    name = re.split(r"[/\\]", file.name)[-1].lower().removesuffix(".gz")
    named = next((kind for kind in _KINDS if re.fullmatch(kind.file_names, name)), None)
    # A setup.cfg, a vcpkg.json or a go.work has the plain marks of a format that is read, but its name is sure.
    if isinstance(named, Unsupported) and shown in (requirements.REQUIREMENTS, npm.PACKAGE_JSON, go.GO_MOD):
        return named
    return shown or (None if named is None or _is_an_export(opening) else named)


def _is_an_export(opening: Opening) -> bool:
    """Whether this holds a tracker's issues, as the export of a project called "bom" would."""
    has_json_issues = opening.json_has("issues", "tickets") or opening.starts(r"\[\s*(\{|$)")
    return has_json_issues or opening.xml_root in ("rss", "bugzilla") or opening.starts_with_a_header


def _opening_of(file: File) -> Opening:
    # Every mark of a format is ASCII, so dropping all other bytes decodes it well enough, in any encoding.
    start = b"" if is_packed(file.data) else file.data[:OPENING_BYTES].replace(b"\0", b"")
    return Opening(_tidied(start.decode("ascii", errors="ignore")))


def _decoded(file: File) -> tuple[str, bool]:
    """The text, and whether its code page had to be guessed."""
    if len(file.data) > limits.DOCUMENT_BYTES:
        raise _too_large(file, f"{limits.DOCUMENT_BYTES // limits.MEGABYTE} megabytes")
    # Each of these becomes an object in memory, however few bytes it takes.
    if max(map(file.data.count, b"\r\n,{[<")) > limits.ROWS:
        raise _too_large(file, f"{limits.ROWS:,} lines or values")
    if is_packed(file.data):
        raise InputError(f"{file.name} is an archive or a workbook. Unpack the dependency list, and use that.")
    if file.data.startswith(b"version https://"):
        require_an_export(file.name, file.data)  # says how to fetch what a Git LFS pointer stands for
    try:
        data, doubts = to_utf8(file.name, file.data, None)
    except InputError as error:
        raise InputError(f"{file.name} is not text, or is damaged. Save the list again as UTF-8.") from error
    text = _tidied(data.decode(errors="replace"))
    if not text.strip():
        raise NamesNothingError(f"{file.name} is empty. Make the list again.")
    if conflict := _MERGE_CONFLICT.search("\n" + text):
        line = text.count("\n", 0, conflict.start()) + 1
        raise InputError(f"{file.name} has a merge conflict at line {line:,}. Resolve it first.")
    return text, bool(doubts)


def _too_large(file: File, limit: str) -> InputError:
    return InputError(
        f"{file.name} is larger than the limit of {limit}. "
        "Make the list without files and licence texts, or one list for each part of the product."
    )


def _tidied(text: str) -> str:
    """The text with one kind of line end, and without a code fence, or what a tool printed above JSON or XML."""
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    if fence := _CODE_FENCE.match(text):
        text = text[fence.end() :].rstrip().removesuffix("```")
    opening = Opening(text)
    if opening.starts(r"[{<]") or any(kind.shows_in(opening) for kind in _KINDS):
        return text
    return without_banner(text.encode()).decode()
