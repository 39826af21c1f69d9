"""Check the readers of dependency lists against real files, or time them.

    python -m benchmarks.dependency_lists [FOLDER]

FOLDER has an expected.csv with the columns file, components, direct and with_repository. Without it, invented lists
are timed, beside the time that the plain parser takes to load them.
"""

import argparse
import csv
import json
import re
import sys
import time
import tomllib
from collections.abc import Callable
from functools import partial
from pathlib import Path

import yaml
from defusedxml.ElementTree import fromstring
from packaging.requirements import Requirement

from benchmarks.timing import median_seconds
from srgm_core.dependencies.lists.dependency_list import Dependency, DependencyList
from srgm_core.dependencies.lists.reading import is_dependency_list, read_dependency_list
from srgm_core.trackers.files.reading import File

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
        print(f"{row['file']:42}{found.format:20}{figures}{milliseconds:6.0f} ms  {'; '.join(faults) or 'right'}")
    print(f"{len(rows) - wrong} of {len(rows)} files give the expected counts.")
    return wrong


def invented_lists(size: int) -> dict[str, tuple[str, Callable[[str], object]]]:
    """A list of each syntax with the usual ballast of hashes, and the plain parser for it."""
    names = [f"package-{number}" for number in range(size)]
    digest = "0" * 64
    components = [
        {
            "bom-ref": name,
            "name": name,
            "purl": f"pkg:npm/{name}@1.2.3",
            "hashes": [{"alg": "SHA-256", "content": digest}] * 8,
            "externalReferences": [
                {"type": kind, "url": f"https://forge.example/{name}"} for kind in ("vcs", "website")
            ],
        }
        for name in names
    ]
    graph = [{"ref": name, "dependsOn": names[number + 1 : number + 4]} for number, name in enumerate(names)]
    hashes = f"<hashes>{f'<hash>{digest}</hash>' * 8}</hashes>"
    elements = "".join(f"<component>{hashes}<purl>pkg:maven/org/{name}@1</purl></component>" for name in names)
    wheels = f'    {{ url = "https://registry.example/a.whl", hash = "sha256:{digest}" }},\n' * 20
    locked = f'version = "1.2"\nsource = {{ registry = "https://registry.example" }}\nwheels = [\n{wheels}]\n'
    installed = {f"node_modules/{name}": {"version": "1.2.3", "integrity": digest} for name in names}
    resolutions = "".join(f"  {name}@1.2.3:\n    resolution: {{integrity: {digest}}}\n" for name in names)
    snapshots = "".join(f"  {name}@1.2.3:\n    dependencies:\n      {names[0]}: 1.2.3\n" for name in names)
    pnpm = f"lockfileVersion: '9.0'\nimporters:\n  .: {{}}\npackages:\n{resolutions}snapshots:\n{snapshots}"
    return {
        "CycloneDX (JSON)": (json.dumps({"components": components, "dependencies": graph}, indent=2), json.loads),
        "CycloneDX (XML)": (f"<bom><components>{elements}</components></bom>", fromstring),
        "package-lock.json": (json.dumps({"lockfileVersion": 3, "packages": installed}, indent=2), json.loads),
        "pnpm-lock.yaml": (pnpm, partial(yaml.load, Loader=yaml.CBaseLoader)),
        "uv.lock": ("".join(f'[[package]]\nname = "{name}"\n{locked}' for name in names), tomllib.loads),
        "requirements.txt": (
            "".join(f"{name}==1.2\n" for name in names),
            lambda text: list(map(Requirement, text.splitlines())),
        ),
    }


def time_readers() -> None:
    for size in (300, 3_000):
        for name, (text, parse) in invented_lists(size).items():
            file = File("list", text.encode())
            ours = median_seconds(partial(read_dependency_list, file), 3)
            plain = median_seconds(partial(parse, text), 1)
            print(f"{size:6,} {name:20}{len(text) / 1e6:6.1f} MB {ours:6.2f} s; the parser alone {plain:6.3f} s")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path, nargs="?")
    folder = parser.parse_args().folder
    if folder:
        sys.exit(1 if check(folder) else 0)
    time_readers()
