"""What 100,000 unmarked titles add to an assessment, and whether the threshold still moves at once."""

import os
from dataclasses import replace
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pyarrow as pa
import pyarrow.csv

from benchmarks.page_speed import slider_moves
from benchmarks.timing import seconds
from benchmarks.title_speed import invented_titles
from srgm_core.present.results.assessment import Assessment
from srgm_core.reliability.assessment.settings import Settings
from srgm_core.store.dataset_import import import_dataset
from srgm_core.store.store_file import Store
from srgm_core.trackers.files.reading import File, read_files

_ISSUES = 110_000


def write_invented(path: Path) -> None:
    """Ten years of issues. One in eleven has a label, and one in five is open."""
    numbers = np.arange(_ISSUES)
    days = np.datetime64("2015-01-01") + numbers * 3650 // _ISSUES
    columns = {
        "number": numbers,
        "title": invented_titles(_ISSUES, 10),
        "state": np.where(numbers % 5, "closed", "open"),
        "created_at": days,
        "closed_at": pa.array(days + 3, mask=numbers % 5 == 0),
        "labels": np.where(numbers % 11, "", np.where(numbers % 2, "bug", "enhancement")),
    }
    pyarrow.csv.write_csv(pa.table(columns), path)


def main() -> None:
    with TemporaryDirectory() as folder:
        os.environ["SRGM_STORE"] = str(Path(folder, "store.duckdb"))
        write_invented(file := Path(folder, "unmarked.csv"))
        dataset, rolling = read_files([File.open(file)]), Settings().with_options({"rolling": True})
        without = seconds(partial(Assessment.of, replace(dataset), rolling.with_options({"unmarked": "ignore"})))
        first = seconds(partial(Assessment.of, dataset, rolling))
        again = seconds(partial(Assessment.of, dataset, rolling.with_options({"as_of": "2024-01-01"})))
        print(f"Without the estimate {without:.2f} s; with it {first:.2f} s, and on another day {again:.2f} s")
        import_dataset(Store(), dataset)
        print(slider_moves({"component": "unmarked", "rolling": "true"}))


if __name__ == "__main__":
    main()
