"""Assess every release of a component, as Compare does. Arguments: an issue table, and a table of release dates."""

import sys
from dataclasses import replace
from pathlib import Path
from typing import Any

from benchmarks.timing import median_seconds, seconds
from srgm_core import run_method
from srgm_core.assessment.comparison import assess_releases
from srgm_core.assessment.settings import Settings
from srgm_core.collect.dataset import Dataset
from srgm_core.collect.files import File, read_files
from srgm_core.collect.release_dates import read_release_dates
from srgm_core.present.comparisons import candidates


def measure(label: str, dataset: Dataset) -> None:
    """Print the time to the finished table."""
    rows: list[Any] = []
    taken = seconds(lambda: rows.extend(candidates(dict.fromkeys(assess_releases(dataset, Settings()), "")).rows))
    weeks = max(int(str(row[2]).replace(",", "")) for row in rows)
    short = median_seconds(lambda: run_method(range(24, 0, -1)), 41)
    print(f"{dataset.name}, {label}: {len(rows)} releases of up to {weeks} weeks in {taken:.1f} s")
    print(f"  each takes {taken / len(rows) / short:.1f} times as long as a series of 24 weeks")


def main() -> None:
    """With and without the release dates."""
    dataset = read_files([File.open(Path(sys.argv[1]))])
    measure("no release dates", dataset)
    dates = read_release_dates(File.open(Path(sys.argv[2])), dataset.name)
    measure("with release dates", replace(dataset, release_dates=dates))


if __name__ == "__main__":
    main()
