"""Real issues with their titles, marked by the product's own readers and rules.

The folder holds PROJECT.csv.gz for each project, and _index.csv with its family and whether it is complete.
"""

import csv
import gzip
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pyarrow as pa

from srgm_core.basics.arrays import Floats, Mask
from srgm_core.defects.counting.kinds import kinds_as_marked
from srgm_core.defects.counting.rulings import Rulebook
from srgm_core.defects.counting.scope import Rules
from srgm_core.defects.counting.snapshot import snapshot_of
from srgm_core.defects.titles.scores import openings
from srgm_core.trackers.fields.read_options import NoStatusError, ReadOptions
from srgm_core.trackers.files.reading import File, read_files

FEWEST_OF_A_KIND = 10


@dataclass(frozen=True, eq=False)
class TitledProject:
    """A project's issues, the oldest first."""

    name: str
    family: str
    is_balanced_sample: bool
    keys: list[str]
    titles: pa.Array
    is_bug: Mask
    is_other: Mask

    @property
    def is_marked(self) -> Mask:
        return self.is_bug | self.is_other

    @property
    def marks_both_kinds(self) -> bool:
        return min(self.is_bug.sum(), self.is_other.sum()) >= FEWEST_OF_A_KIND

    @property
    def has_true_count(self) -> bool:
        """Whether the share of bugs among its marked issues is the project's own."""
        return self.marks_both_kinds and not self.is_balanced_sample


def family_shares(projects: Sequence[TitledProject]) -> Floats:
    """Each project's share of its family."""
    members = Counter(project.family for project in projects)
    return np.array([1 / members[project.family] for project in projects])


def read_projects(folder: Path) -> list[TitledProject]:
    with (folder / "_index.csv").open(encoding="utf-8") as file:
        return [_project(folder, described) for described in csv.DictReader(file)]


def _project(folder: Path, described: dict[str, str]) -> TitledProject:
    path = folder / f"{described['project']}.csv.gz"
    with gzip.open(path, "rt", encoding="utf-8", newline="") as file:
        titles = {row["key"]: row["title"] for row in csv.DictReader(file)}
    try:
        dataset = read_files([File.open(path)])
    except NoStatusError:  # some tables give only titles and kinds
        dataset = read_files([File.open(path)], ReadOptions(columns={"status": ""}))
    snapshot = snapshot_of(dataset)
    kinds = kinds_as_marked(snapshot, Rulebook(Rules()))
    order = np.argsort(snapshot.created, kind="stable")
    table: pa.Table = dataset.issues
    keys = table["key"].take(snapshot.source_rows[order]).to_pylist()
    return TitledProject(
        name=described["project"],
        family=described["family"],
        is_balanced_sample="balanced" in described["complete"],
        keys=keys,
        titles=openings(pa.array([titles[key] for key in keys])),
        is_bug=kinds.is_bug[order] & (not kinds.all_taken_as_bugs),
        is_other=(~kinds.is_bug & ~kinds.is_unmarked)[order],
    )
