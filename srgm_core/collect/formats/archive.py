"""Zip files, of which a workbook is one."""

import io
import lzma
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager

from srgm_core.collect import limits
from srgm_core.errors import InputError

_CLUTTER = ("__MACOSX", ".DS_Store", "Thumbs.db", "._")
_DAMAGE = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, OSError, RuntimeError, ValueError, OverflowError)


@contextmanager
def _opened(name: str, data: bytes) -> Iterator[zipfile.ZipFile]:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            yield archive
    except InputError:
        raise
    except _DAMAGE as error:
        raise InputError(f"{name} is a damaged or locked zip. Unpack it, and use the files inside.") from error


def inspect_archive(name: str, data: bytes) -> tuple[bool, int]:
    """Whether a zip is a workbook, and its unpacked size. A zip bomb is refused before it is unpacked."""
    with _opened(name, data) as archive:
        members = archive.infolist()
    size = sum(member.file_size for member in members)
    is_workbook = any(member.filename == "xl/workbook.xml" for member in members)
    limits.require_within(name, "files inside", len(members), limits.ARCHIVE_MEMBERS)
    limit = limits.DOCUMENT_BYTES if is_workbook else limits.UNPACKED_BYTES
    limits.require_size(name, size, limit, "unpacked megabytes")
    if size > 16 * limits.MEGABYTE:
        limits.require_within(name, "unpacked bytes for each packed one", size // len(data), limits.PACKING_RATIO)
    if any(member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for member in members):
        # Python unpacks the other methods without a bound on the memory.
        raise InputError(f"{name} uses an unusual compression. Unpack it, and use the files inside.")
    return is_workbook, size


def archive_members(name: str, data: bytes) -> Iterator[tuple[str, bytes]]:
    """The name and the content of each file in a zip."""
    with _opened(name, data) as archive:
        for member in sorted(archive.infolist(), key=lambda member: member.filename):
            if member.file_size and not any(part.startswith(_CLUTTER) for part in member.filename.split("/")):
                with archive.open(member) as content:
                    yield f"{name}: {member.filename}", content.read(member.file_size)
