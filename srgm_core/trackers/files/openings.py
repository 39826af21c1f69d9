"""What the start of a file shows: that it is no export at all, or that something was pasted above the export."""

import re

from srgm_core.basics.errors import InputError
from srgm_core.trackers.fields.headers import known_headers

JSON_START = rb"\s*(\{|\[\s*[\[{\]])"

_NO_EXPORTS = (
    (
        rb"(\xef\xbb\xbf)?version https://(git-lfs|hawser)\.github\.com/spec/",
        "a Git LFS pointer, which only stands for the real file. Fetch that with git lfs pull, or with the site's "
        "Download button.",
    ),
    (
        rb"(/annex/objects/|(\.\./)*\.git/annex/objects/)",
        "a git-annex pointer, which only stands for the real file. Fetch that with git annex get.",
    ),
    (rb"\xd0\xcf\x11\xe0", "an old binary or a locked workbook. Save it as .xlsx or CSV, with no password."),
    (rb"%PDF-", "a PDF, made for reading and not for counting. Export a CSV table instead."),
    (rb"\x89PNG|\xff\xd8\xff|GIF8[79]a", "a picture. Export a CSV table instead."),
    (rb"SQLite format 3\x00|.{8}DUCK[\x00@-Z]\x00", "a database. Export its table of issues as CSV."),
    (rb"PAR1\x15|ARROW1\x00|RD[XA][23]\n", "a Parquet, Arrow or R data file. Save its table as CSV."),
    (
        rb"7z\xbc\xaf|Rar!\x1a|BZh\d1AY|\xfd7zXZ|\x28\xb5\x2f\xfd",
        "packed in a way that is not read. Unpack it, and use the files inside.",
    ),
    (rb"(40[0-9]|50[0-9]):? [A-Z][A-Za-z ]{3,30}\s*$", "a web server's error message. Download the export again."),
)
_DOCUMENT_LINE = re.compile(
    rb'(?m)^[ \t-]*(?=<(?:\?xml|!--|!DOCTYPE|\w)|[\[{]\s*["\[{])|(?=<(?:rss|bugzilla)\b|<\?xml\s)'
)
_FENCE = re.compile(rb"\s*```\w*(?=[\r\n])")
_CELL_END_OR_BAR = re.compile(r"[,;\t|]")
_BANNER_BYTES = 3000


def require_an_export(name: str, data: bytes) -> None:
    """Refuse a file that is plainly something else, and say what it is."""
    for start, cause in _NO_EXPORTS:
        if re.match(start, data[:200], re.DOTALL):
            raise InputError(f"{name} is {cause}")


def without_banner(data: bytes) -> bytes:
    """Drop what stands above pasted XML or JSON: a browser's sentence, the headers of curl -i, a code fence."""
    fence = _FENCE.match(data)
    if fence and data[-20:].rstrip().endswith(b"```"):
        data = data[fence.end() :].rstrip().removesuffix(b"```")
    start = _DOCUMENT_LINE.search(data[:_BANNER_BYTES])
    if not start or not start.end() or data[:_BANNER_BYTES].lstrip()[:1] in b"<[{":
        return data
    document = data[start.end() :]
    lines = data[: start.end()].decode(errors="replace").splitlines()
    is_closed = document[-200:].rstrip().endswith((b">",) if document[:1] == b"<" else (b"]", b"}"))
    # A table's cell may hold XML too.
    is_table = any(known_headers(_CELL_END_OR_BAR.split(line)) > 1 or line.count('"') % 2 for line in lines)
    return document if is_closed and not is_table else data
