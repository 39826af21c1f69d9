"""Damage exports at random, and read them."""

import gzip
import io
import json
import random
import zipfile

import openpyxl

from srgm_core.basics.errors import AdvisorError
from srgm_core.reliability.assessment.evidence import series_of
from srgm_core.reliability.assessment.settings import Settings
from srgm_core.trackers.fields.read_options import ReadOptions
from srgm_core.trackers.files.reading import File, read_files
from srgm_core.trackers.files.release_dates import read_releases
from tests.support.data import EXPORTS, FIXTURES

_SPLICES = [
    *(bytes([byte]) for byte in b'",;\t\n\r\0\xff\x1f<>[]{}:&'),
    *(
        text.encode()
        for text in ("null", "1e999", "-1", "9" * 5000, "\\ud800", "\\u0000", "٣", "²", "&#0;", "\ufeff", "[]")
    ),
    *(b"2020-13-45", b"99:99", b"1970-01-01T00:00+14:00", b"Created", b"defects", b"<!--", b"<![CDATA[", b"\xff\xfe"),
]
_VALUES = [
    None,
    True,
    0,
    -1,
    10**30,
    1.5,
    "",
    "x",
    [],
    [[]],
    [None],
    {},
    {"name": {"name": []}},
    "\ud800",
    "2020-02-30",
]


def _packed(members):
    with zipfile.ZipFile(content := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in members.items():
            archive.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED)
    return content.getvalue()


def _workbook_parts():
    book = openpyxl.Workbook()
    for row in (["key", "type", "status", "created", "versions"], ["A", "Bug", "Closed", 44240.5, 1.1]):
        book.active.append(row)
    book.save(content := io.BytesIO())
    with zipfile.ZipFile(content) as archive:
        return {name: archive.read(name) for name in archive.namelist() if not name.startswith("docProps")}


WORKBOOK = _workbook_parts()
SAMPLES = [path.read_bytes() for path in sorted([*EXPORTS.iterdir(), *(FIXTURES / "ordinary").iterdir()])] + [
    b"period,defects,effort\n1,4,2\n2,3,1.5\n3,0,2\n",
    b"week,cumulative\n2020-01-06,1\n2020-01-13,5\n",
    b"project,version,release_date\nfuzz,1.0,2020-01-06\nfuzz,1.1,13/02/2020\n",
    b"key,type,status,created\nA,Bug,Closed,13/02/2020 4:05 PM\n",
    b'[{"name": "1.0", "release_date": "2020-01-06", "released": true}, {"name": "2.0", "released": false}]',
    b'{"rows": [{"no": 1, "opened": "2020-01-06 10:00 Europe/Oslo", "end": {"kind": "bug"}, "state": "closed"}]}',
    b'<issues total_count="1"><issue><status name="New"/><created_on>2020-01-06</created_on></issue></issues>',
    b"year,month,defects\n2020,Nov,1\n2020,Dec,5\n",
    gzip.compress(b"key,created\nA,2020-01-01\n", mtime=0),
    _packed(WORKBOOK),
    _packed({"a.csv": b"key,created\nA,2020-01-01\n"}),
]


def _damaged(data, chance):
    data = bytearray(data)
    for _ in range(chance.choice([1, 1, 2, 5, 20])):
        at = chance.randrange(min(len(data), chance.choice([200, 2000, 10**9])) + 1)
        splice = chance.choice([b"", chance.choice(_SPLICES), chance.randbytes(2), data[at // 2 : at // 2 + 60]])
        data[at : at + chance.choice([0, 0, 1, 8, 100, 10**9] if chance.random() < 0.3 else [0, 1])] = splice
    return bytes(data)


def _retyped(value, chance):
    if chance.random() < 0.01:
        return chance.choice(_VALUES)
    if isinstance(value, dict):
        return {key: _retyped(inner, chance) for key, inner in value.items()}
    return [_retyped(inner, chance) for inner in value[:4]] if isinstance(value, list) else value


def damaged_file(seed):
    chance = random.Random(seed)
    sample, way = chance.choice(SAMPLES), chance.random()
    if way < 0.03:
        return chance.randbytes(chance.randrange(200))
    if way < 0.1:
        part = chance.choice(sorted(WORKBOOK))
        return _packed(WORKBOOK | {part: _damaged(WORKBOOK[part], chance)})
    if way < 0.6 and sample[:1] in b"[{" and b"}\n{" not in sample:
        return json.dumps(_retyped(json.loads(sample), chance)).encode()
    return _damaged(sample, chance)


def outcome(seed):
    """ "read" or "refused". Any other error is a fault, and is raised."""
    file = File("fuzz", damaged_file(seed))
    try:
        if b"release_date" in file.data[:60]:
            read_releases(file, "fuzz")
        else:
            series_of(read_files([file], ReadOptions(periods=5 if seed % 2 else None)), Settings())
    except AdvisorError:
        return "refused"
    return "read"
