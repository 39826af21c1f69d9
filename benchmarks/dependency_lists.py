"""Check the readers of dependency lists against real files, and time them.

    python -m benchmarks.dependency_lists FOLDER

FOLDER has an expected.csv with the columns file, components, direct and with_repository.
"""

import argparse
import csv
import re
import sys
import time
from pathlib import Path

from srgm_core.collect.files import File
from srgm_core.lists.dependency_list import Dependency, DependencyList
from srgm_core.lists.reading import is_dependency_list, read_dependency_list

_FORGE = re.compile(r"//(www\.)?(github\.com|gitlab\.com|bitbucket\.org)/")


def names_a_repository(dependency: Dependency) -> bool:
    return any(link.kind != "homepage" or _FORGE.search(link.url) for link in dependency.links)


def counts(found: DependencyList) -> dict[str, str]:
    """As expected.csv writes them: direct is empty where the file does not tell."""
    told = [dependency.direct for dependency in found.dependencies if dependency.direct is not None]
    return {
        "components": str(len(found.dependencies)),
        "direct": str(sum(told)) if told else "",
        "with_repository": str(sum(map(names_a_repository, found.dependencies))),
    }


def check(folder: Path) -> int:
    """Print a line for each file, and return how many differ from what is expected."""
    with (folder / "expected.csv").open(encoding="utf-8", newline="") as table:
        rows = list(csv.DictReader(table))
    wrong = 0
    for row in rows:
        # Without its name, so that the content alone must tell the format.
        file = File("list", (folder / row["file"]).read_bytes())
        started = time.perf_counter()
        found = read_dependency_list(file)
        milliseconds = 1000 * (time.perf_counter() - started)
        counted = counts(found)
        faults = [f"{column} should be {row[column]!r}" for column in counted if counted[column] != row[column]]
        faults += [*found.unreadable] if is_dependency_list(file) else ["not recognised"]
        wrong += bool(faults)
        figures = " ".join(f"{count:>4}" for count in counted.values())
        print(f"{row['file']:32}{found.format:20}{figures}{milliseconds:6.0f} ms  {'; '.join(faults) or 'right'}")
    print(f"{len(rows) - wrong} of {len(rows)} files give the expected counts.")
    return wrong


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path)
    sys.exit(1 if check(parser.parse_args().folder) else 0)
