"""Read a git pack while it arrives, so that a cut loses nothing and a limit holds before the memory is spent."""

import hashlib
import zlib
from collections.abc import Callable, Generator

from dulwich.pack import OFS_DELTA, REF_DELTA, apply_delta

from srgm_core.basics import limits
from srgm_core.trackers.history.haul import ANNOTATION, COMMIT, Haul, HistoryTooLargeError

_KIND_NAMES = {COMMIT: b"commit", ANNOTATION: b"tag"}
_PACK_HEADER, _HASH_BYTES = 12, 20
# The checksum at the end makes sure that so much follows the start of any object.
_LONGEST_HEADER = 28
# zlib copies whatever it is given beyond an object's end.
_BITE = 2048


class PackReader:
    """Adds a pack's commits and tags to a haul. `at_files` is called where anything else follows them."""

    def __init__(self, haul: Haul, at_files: Callable[[], None]) -> None:
        self.haul, self._at_files = haul, at_files
        self.count = self.done = 0
        self._data, self._place, self._passed, self._inflated = b"", 0, 0, 0
        # Any object may be the base of a later one, which names it by its hash or by its offset.
        self._bases: dict[bytes | int, tuple[int, bytes]] = {}
        self._reading = self._read_pack()

    def feed(self, data: bytes) -> int:
        self._passed += self._place
        self._data, self._place = self._data[self._place :] + data, 0
        next(self._reading, None)
        return len(data)

    def _read_pack(self) -> Generator[None, None, None]:
        """It yields whenever it needs more data."""
        header = yield from self._take(_PACK_HEADER)
        if not header.startswith(b"PACK"):
            raise ValueError("not a pack")
        self.count = int.from_bytes(header[8:])
        follows_commits = False
        while self.done < self.count:
            yield from self._wait_for(_LONGEST_HEADER)
            offset = self._passed + self._place
            kind, delta = self._data[self._place] >> 4 & 7, None
            self._place = _read_number(self._data, self._place)[1]
            if kind == REF_DELTA:
                kind, delta = self._bases.get((yield from self._take(_HASH_BYTES)), (0, None))
            elif kind == OFS_DELTA:
                kind, delta = self._bases.get(offset - self._distance(), (0, None))
            if follows_commits and kind not in _KIND_NAMES:
                self._at_files()
            follows_commits = kind in _KIND_NAMES
            content = yield from self._inflate(keeping=kind in _KIND_NAMES)
            if kind in _KIND_NAMES:
                self._add(offset, kind, content if delta is None else self._applied(content, delta))
            self.done += 1

    def _add(self, offset: int, kind: int, content: bytes) -> None:
        name = hashlib.sha1(b"%s %d\0%s" % (_KIND_NAMES[kind], len(content), content), usedforsecurity=False).digest()
        self._bases[offset] = self._bases[name] = kind, content
        self.haul.add(name.hex(), kind, content)

    def _applied(self, delta: bytes, base: bytes) -> bytes:
        """A delta begins with the sizes of its base and of its result."""
        self._spend(_read_number(delta, _read_number(delta, 0)[1])[0])
        return b"".join(apply_delta(base, delta))

    def _inflate(self, keeping: bool) -> Generator[None, None, bytes]:
        inflater, parts = zlib.decompressobj(), []
        while not inflater.eof:
            yield from self._wait_for(1)
            bite = self._data[self._place : self._place + _BITE]
            part = inflater.decompress(bite)
            self._place += len(bite) - len(inflater.unused_data)
            self._spend(len(part))
            if keeping:
                parts.append(part)
        return b"".join(parts)

    def _spend(self, size: int) -> None:
        self._inflated += size
        if self._inflated > limits.UNPACKED_HISTORY_BYTES:
            raise HistoryTooLargeError(f"{limits.UNPACKED_HISTORY_BYTES / limits.MEGABYTE:,g} MB unpacked")

    def _distance(self) -> int:
        distance, byte = -1, 0x80
        while byte & 0x80:
            byte, self._place = self._data[self._place], self._place + 1
            distance = (distance + 1) << 7 | byte & 0x7F
        return distance

    def _take(self, size: int) -> Generator[None, None, bytes]:
        yield from self._wait_for(size)
        self._place += size
        return self._data[self._place - size : self._place]

    def _wait_for(self, size: int) -> Generator[None, None, None]:
        while len(self._data) - self._place < size:
            yield


def _read_number(data: bytes, place: int) -> tuple[int, int]:
    """A number of seven bits to the byte, the lowest first, and the place after it."""
    number = 0
    for shift in range(0, 64, 7):
        number, place = number | (data[place] & 0x7F) << shift, place + 1
        if data[place - 1] < 0x80:
            return number, place
    raise ValueError("too long a number")
