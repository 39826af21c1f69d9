"""Zip files, of which a workbook is one, and the gzip and tar files that GitHub and GitLab export."""

import gzip
import io
import lzma
import re
import tarfile
import zipfile
import zlib
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from srgm_core.basics import limits
from srgm_core.basics.errors import InputError

ZIP_MARK = b"PK\x03\x04"
_GZIP_MARK = b"\x1f\x8b\x08"
# In a whole project's export, the files that hold its issues: GitHub's, GitLab's and Bitbucket's.
_ISSUE_FILES = re.compile(r"(.*/)?(issues_\d{6}\.json|tree/project/issues\.ndjson|db-[12]\.0\.json)")
# Below this size, no packing ratio can do harm.
_HARMLESS_BYTES = 16 * limits.MEGABYTE
_CLUTTER = ("__MACOSX", ".DS_Store", "Thumbs.db", "._")
_BAD_ZIP = "is a damaged or locked zip. Unpack it, and use the files inside."
_DAMAGE = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, OSError, RuntimeError, ValueError, OverflowError)


@contextmanager
def refusing(message: str, damage: tuple[type[Exception], ...] = _DAMAGE) -> Iterator[None]:
    """Turn what an unpacker raises into a refusal. Our own refusals pass as they are."""
    try:
        yield
    except InputError:
        raise
    except damage as error:
        raise InputError(message) from error


def inspect_archive(name: str, data: bytes) -> tuple[bool, int]:
    """Whether a zip is a workbook, and its unpacked size. A zip bomb is refused before it is unpacked."""
    with refusing(f"{name} {_BAD_ZIP}"):
        members = zipfile.ZipFile(io.BytesIO(data)).infolist()
    size = sum(member.file_size for member in members)
    is_workbook = any(member.filename == "xl/workbook.xml" for member in members)
    limits.require_within(name, "files inside", len(members), limits.ARCHIVE_MEMBERS)
    if any(member.filename in ("content.xml", "word/document.xml", "xl/workbook.bin") for member in members):
        raise InputError(f"{name} is an office file of another kind than .xlsx. Save its table as .xlsx or CSV.")
    limit = limits.DOCUMENT_BYTES if is_workbook else limits.UNPACKED_BYTES
    limits.require_size(name, size, limit, "unpacked megabytes")
    if size > _HARMLESS_BYTES:
        limits.require_within(name, "unpacked bytes for each packed one", size // len(data), limits.PACKING_RATIO)
    if any(member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for member in members):
        # Python unpacks the other methods without a bound on the memory.
        raise InputError(f"{name} uses an unusual compression. Unpack it, and use the files inside.")
    return is_workbook, size


def is_packed(data: bytes) -> bool:
    return data.startswith((ZIP_MARK, _GZIP_MARK)) or _is_tar(data)


def archive_members(name: str, data: bytes) -> Iterator[tuple[str, bytes]]:
    """The name and the content of each export in an archive."""
    if data.startswith(ZIP_MARK):
        yield from _zip_members(name, data)
        return
    with refusing(f"{name} is a damaged or cut-off archive. Download it again.", (tarfile.TarError, *_DAMAGE)):
        data = _gunzipped(name, data) if data.startswith(_GZIP_MARK) else data
        if not _is_tar(data):
            yield name, data
            return
        with tarfile.open(fileobj=io.BytesIO(data), mode="r:") as archive:
            files = {member.name: member for member in archive if member.isreg() and member.size and not member.sparse}
            wanted = _exports_among(list(files))
            limits.require_within(name, "files inside", len(wanted), limits.ARCHIVE_MEMBERS)
            for path in wanted:
                start = files[path].offset_data
                yield f"{name}: {path}", data[start : start + files[path].size]


def _zip_members(name: str, data: bytes) -> Iterator[tuple[str, bytes]]:
    with refusing(f"{name} {_BAD_ZIP}"), zipfile.ZipFile(io.BytesIO(data)) as archive:
        files = {member.filename: member for member in archive.infolist() if member.file_size}

        def content(path: str, most: int | None = None) -> bytes:
            with archive.open(files[path]) as member:
                return member.read(most or files[path].file_size)

        wanted = _exports_among(list(files))
        # SourceForge exports its wiki and forums beside the trackers.
        trackers = [path for path in wanted if re.match(rb'\{\s*"tickets"', content(path, 20))]
        for path in trackers or wanted:
            yield f"{name}: {path}", content(path)


def _exports_among(paths: Sequence[str]) -> list[str]:
    paths = sorted(path for path in paths if not any(part.startswith(_CLUTTER) for part in path.split("/")))
    return list(filter(_ISSUE_FILES.fullmatch, paths)) or paths


def _is_tar(data: bytes) -> bool:
    return data[257:263] in (b"ustar\0", b"ustar ") and b"\0" in data[:257]


def _gunzipped(name: str, data: bytes) -> bytes:
    """A gzip does not state its size, so it is unpacked no further than the limits."""
    most = min(limits.UNPACKED_BYTES, max(_HARMLESS_BYTES, len(data) * limits.PACKING_RATIO))
    with gzip.GzipFile(fileobj=io.BytesIO(data)) as packed:
        content = packed.read(most + 1)
    limits.require_size(name, len(content), most, "unpacked megabytes")
    return content
