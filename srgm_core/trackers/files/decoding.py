"""Turn a file's bytes into UTF-8 text, whatever encoding it was saved in."""

import codecs
import re
from itertools import islice

from srgm_core.basics.errors import InputError
from srgm_core.basics.limits import MEGABYTE
from srgm_core.trackers.dates.month_names import months_named, words_of
from srgm_core.trackers.fields.headers import known_headers

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_DECLARED = re.compile(rb"""<(?:\?xml|meta)\b[^>]{0,200}?(?:encoding|charset)\s{0,9}=\s{0,9}["']?([\w-]{1,30})""", re.I)
_WESTERN_PAGES = ("cp1252", "mac-roman", "cp850")
_NATIONAL_PAGES = ("cp932", "gb18030", "cp950", "cp949", "euc-jp", "cp1251", "koi8-r", "cp1250", "iso8859-2", "cp1254")
_MONTH_IN_DATE = re.compile(rb"\d[/ -]([A-Za-z]{0,9}[\x80-\xff][A-Za-z\x80-\xff]{0,12})\.?[/ -]\d\d")
_CELL_END = re.compile(r"[,;\t]")
_KANA = re.compile("[\u3041-\u30fc]")
_WESTERN_LETTERS = "éèêàçäöüßñãõíóúáûôâÉÀÄÖÜ"
_OTHER_SCRIPT = re.compile(rb"[\x80-\xff]{4,}")
_NON_ASCII_LINE = re.compile(rb"[\x80-\xff][^\n]{0,200}")
_ESCAPED_BYTES = {0xDC00 + byte: bytes([byte]).decode("cp1252", errors="replace") for byte in range(128, 256)}


def to_utf8(name: str, data: bytes, encoding: str | None) -> tuple[bytes, list[str]]:
    """The text as UTF-8 without byte-order marks, and a note where the code page is not certain."""
    notes = []
    encoding = _unicode_form(data) or encoding
    if encoding is None and not _is_utf8(data):
        encoding = _legacy_page(data)
        notes.append(
            f"{name} is not plain UTF-8 and was read as {encoding or 'UTF-8 with stray cp1252 bytes'}. "
            "If names look wrong, name the encoding (--encoding) or save the file as UTF-8."
        )
        if encoding is None:
            data = data.decode(errors="surrogateescape").translate(_ESCAPED_BYTES).encode()
    if encoding:
        try:
            data = data.decode(encoding).encode()
        except UnicodeError as error:
            place = getattr(error, "start", 0)
            raise InputError(f"{name} is not {encoding} text at byte {place:,}. Save it again as UTF-8.") from error
    if data.count(b"\0", 0, 4096) > 8:  # text has a stray zero byte at most
        raise InputError(f"{name} is not a text export. Use CSV, JSON, XML, HTML, .xlsx or a zip of them.")
    # Joined exports repeat the mark in the middle.
    for stray in (codecs.BOM_UTF8, b"\0"):
        if stray[:1] in data:  # far quicker than a replacement that finds nothing
            data = data.replace(stray, b"")
    return data.removesuffix(b"\x1a"), notes  # DOS's end of file


def _unicode_form(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows in the zero that is every second byte of Latin text.
    head = data[:400]
    for zeros, encoding in ((head[1::2], "utf-16-le"), (head[::2], "utf-16-be")):
        if len(zeros) > 2 and zeros.count(0) > 0.6 * len(zeros):
            return encoding
    return None


def _is_utf8(data: bytes) -> bool:
    chunks = (data[start : start + MEGABYTE] for start in range(0, len(data), MEGABYTE))
    try:
        return data.isascii() or all(codecs.iterdecode(chunks, "utf-8"))
    except UnicodeDecodeError:
        return False


def _legacy_page(data: bytes) -> str | None:
    """The likeliest code page; None for UTF-8 that has a few stray bytes."""
    if page := _page_of_known_words(data):
        return page
    sample = b"\n".join(match[0] for match in islice(_NON_ASCII_LINE.finditer(data), 500))
    as_utf8 = sample.decode(errors="replace")
    broken = as_utf8.count("\ufffd")
    if sum(not character.isascii() for character in as_utf8) - broken >= broken:
        return None
    declared = _DECLARED.search(data[:2000]) if data.lstrip()[:1] == b"<" else None
    candidates = [declared[1].decode()] if declared else []
    japanese = sample.decode("cp932", errors="replace")
    if len(_KANA.findall(japanese)) > max(sum(not character.isascii() for character in japanese) / 5, 2):
        candidates.append("cp932")  # half of its bytes pass for ASCII, so it shows no long runs
    if sum(map(len, _OTHER_SCRIPT.findall(sample))) > broken / 3:
        from charset_normalizer import from_bytes

        candidates += [match.encoding for match in from_bytes(sample)]
    candidates += sorted(
        _WESTERN_PAGES, key=lambda page: -sum(map(sample.decode(page, errors="replace").count, _WESTERN_LETTERS))
    )
    return next(page for page in candidates if _decodes(data, page))


def _page_of_known_words(data: bytes) -> str | None:
    """The code page under which a table's header and months make more sense than under a Western one."""
    lines = data[:20_000].splitlines()[:5]
    months = set(_MONTH_IN_DATE.findall(data[:200_000]))

    def known_words(page: str) -> int:
        headers = max(known_headers(_CELL_END.split(line.decode(page, errors="replace"))) for line in lines)
        return headers + len(months_named([words_of(month.decode(page, errors="replace")) for month in months]))

    best = max((*_WESTERN_PAGES, *_NATIONAL_PAGES), key=known_words)
    is_better = best in _NATIONAL_PAGES and known_words(best) > known_words("utf-8")
    return best if is_better and _decodes(data, best) else None


def _decodes(data: bytes, page: str) -> bool:
    try:
        return not page.lower().startswith("utf") and bool(data.decode(page))
    except (UnicodeError, LookupError):
        return False
