"""The issues that merged pull requests close. They lie as JSON in the row of a component, or of its collection."""

import json
from typing import Literal

from duckdb import DuckDBPyConnection

from srgm_core.trackers.dataset import PullLinks

_Table = Literal["components", "collections"]


def read_pull_links(stored: str | None) -> PullLinks:
    return {number: tuple(keys) for number, keys in json.loads(stored or "{}").items()}


def pull_links_of(db: DuckDBPyConnection, table: _Table, name: str) -> PullLinks:
    row = db.execute(f"SELECT pull_links FROM {table} WHERE name = ?", [name]).fetchone()
    return read_pull_links(row[0] if row else None)


def write_pull_links(db: DuckDBPyConnection, table: _Table, name: str, links: PullLinks) -> None:
    # A collection keeps those that close nothing too, since the component may have an earlier description's.
    kept = {number: keys for number, keys in links.items() if keys or table == "collections"}
    db.execute(f"UPDATE {table} SET pull_links = ? WHERE name = ?", [json.dumps(kept) if kept else None, name])
