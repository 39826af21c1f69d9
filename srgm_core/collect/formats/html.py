"""Tables in HTML, such as the one that Jira saves under the name .xls."""

from typing import Any

from srgm_core.basics.errors import InputError
from srgm_core.collect import limits
from srgm_core.collect.formats.grid import Grid, Row


def html_grids(name: str, data: bytes) -> list[Grid]:
    """One grid for each table that is not inside another."""
    from lxml import etree

    parser = etree.HTMLParser(encoding="utf-8", no_network=True, remove_comments=True)
    page = etree.fromstring(data, parser)
    if page is not None:
        depth = 0
        for event, _ in etree.iterwalk(page, events=("start", "end")):
            depth += 1 if event == "start" else -1
            limits.require_within(name, "levels of nesting", depth, limits.NESTING)
    tables = [] if page is None else page.xpath("//table[not(ancestor::table)]")
    if not tables:
        raise InputError(f"{name} is a web page without a table, perhaps a login page. Log in and export again.")
    if b"</table" not in data[data.lower().rfind(b"<tr") :].lower():
        raise InputError(f"{name} stops in the middle of its table. Download or export it again.")
    return [Grid(name, _rows(table).__iter__) for table in tables]


def _rows(table: Any) -> list[Row]:
    return [
        [" ".join("".join(cell.itertext()).split()) for cell in row.iterchildren("td", "th")]
        for row in table.xpath("tr | */tr")
    ]
