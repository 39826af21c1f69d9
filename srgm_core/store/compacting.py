"""Write a database afresh. DuckDB leaves deleted rows in its file's free blocks, and never gives the space back."""

from pathlib import Path

import duckdb

# Files are opened by ATTACH here, so access to others is closed only after that.
NO_EXTENSIONS: dict[str, str | bool | int | float | list[str]] = {
    "autoinstall_known_extensions": False,
    "autoload_known_extensions": False,
}


def compact(path: Path) -> None:
    """Replace a file that nothing has open by one that holds only its living rows."""
    fresh = path.with_name(path.name + ".fresh")
    with duckdb.connect(config=NO_EXTENSIONS) as db:
        db.execute(f"ATTACH {_literal(path)} AS used (TYPE duckdb, READ_ONLY)")
        db.execute(f"ATTACH {_literal(fresh)} AS fresh (TYPE duckdb)")
        db.execute("SET enable_external_access = false")
        db.execute("COPY FROM DATABASE used TO fresh")
        db.execute("CHECKPOINT fresh")  # closing would hide a full disk
    fresh.chmod(path.stat().st_mode)
    fresh.replace(path)


def _literal(path: Path) -> str:
    """ATTACH takes no parameters."""
    return "'{}'".format(str(path).replace("'", "''"))
