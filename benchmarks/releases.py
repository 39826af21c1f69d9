"""Every release of a component, and its overview. Arguments: an issue table, and a table of release dates."""

import sys
from dataclasses import replace
from pathlib import Path

from benchmarks.timing import median_seconds, seconds
from srgm_core import run_method
from srgm_core.present.charts.chart_parts import specification
from srgm_core.present.results.assessment import Assessment, assess_releases
from srgm_core.present.results.overview import Overview
from srgm_core.present.sections import overview_sections
from srgm_core.present.tables.side_by_side import candidates
from srgm_core.reliability.assessment.settings import Settings
from srgm_core.trackers.dataset import Dataset
from srgm_core.trackers.files.reading import File, read_files
from srgm_core.trackers.files.release_dates import read_releases


def measure(label: str, dataset: Dataset) -> None:
    """Time the assessment of every release, up to the finished table."""
    rows: list[Assessment] = []

    def table() -> None:
        rows.extend(assess_releases(dataset, Settings()))
        candidates(dict.fromkeys(rows, ""))

    taken, weeks = seconds(table), max(len(row.evidence.series.weekly) for row in rows)
    short = median_seconds(lambda: run_method(range(24, 0, -1)), 41)
    print(f"{dataset.name}, {label}: {len(rows)} releases of up to {weeks} weeks in {taken:.1f} s")
    print(f"  each takes {taken / len(rows) / short:.1f} times as long as a series of 24 weeks")


def measure_overview(dataset: Dataset) -> None:
    """From the issues to every sentence, table and chart, with nothing kept from before."""

    def build() -> None:
        overview = Overview.of(replace(dataset), Settings())
        for section in overview_sections.for_report(overview, overview.current):
            for figure in section.figures:
                specification(figure.draw())
        overview.as_dict()

    taken, short = median_seconds(build, 3), median_seconds(lambda: run_method(range(24, 0, -1)), 41)
    print(f"{dataset.name}, overview: {taken:.2f} s, {taken / short:.0f} times as long as a series of 24 weeks")


def main() -> None:
    dataset = read_files([File.open(Path(sys.argv[1]))])
    measure("no release dates", dataset)
    dates = read_releases(File.open(Path(sys.argv[2])), dataset.name).dates
    measure("with release dates", replace(dataset, release_dates=dates))
    measure_overview(replace(dataset, release_dates=dates))


if __name__ == "__main__":
    main()
