"""srgm import of an invented CSV, against DuckDB's bare read_csv of the same file.

Given the folder of another checkout, it also sets this one against that one.
"""

import os
import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

import duckdb

_ISSUES = """
SELECT i, ['Bug', 'Bug', 'Task', 'Story'][(1 + hash(i, 1) % 4)::INT] AS type,
    ['Closed', 'Closed', 'Resolved', 'Open'][(1 + hash(i, 2) % 4)::INT] AS status,
    ['Major', 'Minor', 'Critical'][(1 + hash(i, 3) % 3)::INT] AS priority, (hash(i, 4) % 40)::INT AS minor,
    TIMESTAMP '2015-01-01' + to_days(minor * 60)
        + to_seconds(-ln((1 + hash(i, 5) % 100000) / 100001) * 86400 * 90) AS created,
    CASE WHEN status <> 'Open' THEN created + to_seconds((hash(i, 6) % 3000000)::INT) END AS resolved,
    CASE WHEN status <> 'Open' THEN ['Fixed', 'Fixed', 'Duplicate'][(1 + hash(i, 7) % 3)::INT] END AS resolution
FROM range({rows}) t(i)
"""
LAYOUTS = {
    "plain table": """'BIG-' || i AS key, type, status, resolution, priority,
        strftime(created, '%Y-%m-%dT%H:%M:%S+00:00') AS created,
        strftime(resolved, '%Y-%m-%dT%H:%M:%S+00:00') AS resolved, '1.' || minor AS versions""",
    "Jira CSV": """'Invented, number ' || i || ': "it" fails' AS "Summary", 'BIG-' || i AS "Issue key",
        type AS "Issue Type", status AS "Status", resolution AS "Resolution", priority AS "Priority",
        strftime(created, '%d/%b/%y %-I:%M %p') AS "Created", strftime(resolved, '%d/%b/%y %-I:%M %p') AS "Resolved",
        '1.' || minor AS "Affects Version/s" """,
    "Jira CSV with ids": """'Invented, number ' || i AS "Summary", 'BIG-' || i AS "Issue key", 10000 + i AS "Issue id",
        type AS "Issue Type", status AS "Status", 'BIG' AS "Project key", resolution AS "Resolution",
        strftime(created, '%d/%b/%y %-I:%M %p') AS "Created", 'user' || i % 50 AS "Reporter",
        strftime(resolved, '%d/%b/%y %-I:%M %p') AS "Resolved", '1.' || minor AS "Affects Version/s" """,
    "GitHub CSV": """i AS number, if(status = 'Open', 'open', 'closed') AS state, lower(type) || ', ui' AS labels,
        strftime(created, '%Y-%m-%dT%H:%M:%SZ') AS created_at, strftime(resolved, '%Y-%m-%dT%H:%M:%SZ') AS closed_at,
        'https://github.com/example/big/issues/' || i AS url """,
}
_BARE = "import duckdb, sys; duckdb.execute('CREATE TABLE t AS FROM read_csv(?)', [sys.argv[1]])"


def write_invented(folder: str, rows: int, layout: str = "plain table") -> Path:
    """Write big.csv, with invented issues in 40 releases."""
    path = Path(folder, "big.csv")
    duckdb.execute(f"COPY (SELECT {LAYOUTS[layout]} FROM ({_ISSUES.format(rows=rows)})) TO ?", [str(path)])
    return path


def run(*arguments: str | Path, checkout: Path | None = None) -> tuple[float, float]:
    """A Python process's wall time, and its peak memory in megabytes."""
    start = time.perf_counter()
    process = subprocess.Popen([sys.executable, *arguments], stdout=subprocess.DEVNULL, cwd=checkout)
    _, status, usage = os.wait4(process.pid, 0)
    assert status == 0
    return time.perf_counter() - start, usage.ru_maxrss / 1024


def against(other: Path, rounds: int = 3) -> None:
    """The best of a few imports of a million issues, taken in turns."""
    for layout in LAYOUTS:
        with TemporaryDirectory() as folder:
            file = write_invented(folder, 1_000_000, layout)
            times = [
                run("-m", "srgm_core", "import", file, "--store", Path(folder, f"{turn}.duckdb"), checkout=checkout)[0]
                for turn, checkout in enumerate([None, other] * rounds)
            ]
        ours, theirs = min(times[::2]), min(times[1::2])
        print(f"{layout}: {ours:.1f} s, {ours / theirs:.2f} times the other checkout")


def main() -> None:
    """Time the import and read_csv each as a whole process, and read_csv also as a bare call."""
    for layout in LAYOUTS:
        results = []
        for rows in (100_000, 1_000_000):
            with TemporaryDirectory() as folder:
                file = write_invented(folder, rows, layout)
                ours, memory = run("-m", "srgm_core", "import", file, "--store", Path(folder, "store.duckdb"))
                bare, _ = run("-c", _BARE, file)
                start = time.perf_counter()
                duckdb.connect().execute("CREATE TABLE t AS FROM read_csv(?)", [str(file)])
                alone = time.perf_counter() - start
            results.append((ours, memory))
            print(
                f"{layout}, {rows:,} issues: {ours:.1f} s, {memory:.0f} MB; "
                f"{ours / bare:.1f} times a read_csv process, {ours / alone:.1f} times the call alone"
            )
        (small_time, small_memory), (time_taken, memory) = results
        print(
            f"  ten times the issues: {time_taken / small_time:.1f} times the time, "
            f"{memory / small_memory:.1f} times the memory"
        )


if __name__ == "__main__":
    if len(sys.argv) > 1:
        against(Path(sys.argv[1]))
    else:
        main()
