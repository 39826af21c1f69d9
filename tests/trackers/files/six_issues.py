"""One invented project in many shapes. Each must give six issues, of which three are fixed defects, or a question."""

import io
import json
from xml.sax.saxutils import escape

import openpyxl
import pytest

from tests.support.data import as_csv
from tests.trackers.files.test_documents import lines, zipped

HOME = "https://github.com/o/n"
NUMBERS = range(11, 17)
RIGHT = (6, 3)


def is_closed(number):
    return number not in (12, 15)


def day(number):
    return f"2020-01-{number}T10:00:00Z"


def issues(extra=lambda number: {}, without=""):
    """Issue 16 is a request, and 12 and 15 are open."""
    records = [
        {
            "number": number,
            "title": f"Title {number}",
            "state": "closed" if is_closed(number) else "open",
            "labels": "enhancement" if number == 16 else "bug",
            "created_at": day(number),
        }
        for number in NUMBERS
    ]
    kept = [{key: value for key, value in record.items() if key not in without.split()} for record in records]
    return [record | extra(number) for number, record in zip(NUMBERS, kept, strict=True)]


def as_xml(records, field="<{0}>{1}</{0}>", record="<issue>{}</issue>", root="<issues>{}</issues>"):
    def fields(item):
        return "".join(field.format(key, escape("" if value is None else str(value))) for key, value in item.items())

    return root.format("".join(record.format(fields(item)) for item in records))


def as_workbook(records):
    book = openpyxl.Workbook()
    for row in [list(records[0]), *(list(record.values()) for record in records)]:
        book.active.append(row)
    book.save(content := io.BytesIO())
    return content.getvalue()


FORMATS = {
    "csv": as_csv,
    "json": json.dumps,
    "json lines": lines,
    "xml": as_xml,
    "workbook": as_workbook,
    "zip": lambda records: zipped({"all.json": json.dumps(records), "logo.png": b"\x89PNG"}),
}
in_every_format = pytest.mark.parametrize("write", FORMATS.values(), ids=FORMATS)
