"""Do the tests bite? Plant one small fault at a time in a part, and count how many its own tests notice.

    uv pip install mutmut==3.10.0    # or pip; the product and CI do without it
    python -m benchmarks.mutating [PART ...] [--sample N] [--seed N] [--verbose]

It works on a temporary copy, on one core, and fails if a part kills under 90% or a named fault survives.
"""

import argparse
import random
import time
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from benchmarks.mutant_trials import Suite, working_copy
from benchmarks.mutants import Mutant, mutants_of
from benchmarks.planted_faults import FAULTS

ROOT = Path(__file__).resolve().parents[1]
GOAL = 0.9


@dataclass(frozen=True)
class Part:
    """Patterns for its files within the core, and pytest's arguments for its tests."""

    sources: tuple[str, ...]
    tests: tuple[str, ...]
    # Mutants of SQL are scored apart, so that no sample leaves one out.
    sql: bool = False
    # How many mutants are drawn at random; 0 takes all.
    sample: int = 0
    # Files whose constants are help texts, so that their mutants only change the wording.
    help_texts: tuple[str, ...] = ()

    def takes(self, mutant: Mutant) -> bool:
        is_help_text = not mutant.lines and Path(mutant.path).name in self.help_texts
        return (mutant.kind == "sql") == self.sql and not is_help_text


_FITNESS_TESTS = tuple(f"tests/series/test_{name}.py" for name in ("fitness", "fitness_limits", "undercounts"))
_LINES = tuple(f"series/{name}.py" for name in ("lines", "subject", "versions", "snapshot"))
_LINES_TESTS = tuple(f"tests/series/test_{name}.py" for name in ("lines", "subjects", "versions", "snapshot"))
# A kill comes at a moment that varies, and so would the score.
_STORE_TESTS = ("tests/store", "-k", "not a_killed_process")
PARTS = {
    "decision": Part(("decision/*.py",), ("tests/decision",)),
    "fitness": Part(("series/fitness.py", "series/silence.py"), _FITNESS_TESTS, sample=60),
    "lines": Part(_LINES, _LINES_TESTS, sample=60),
    "profile": Part(("profile/*.py",), ("tests/profile",), sample=60),
    "forecast": Part(("forecast/*.py",), ("tests/forecast",), sample=60),
    "wording": Part(("wording/*.py",), ("tests/wording",), sample=60, help_texts=("file_reading.py",)),
    "ranking": Part(("assessment/ranking.py", "assessment/siblings.py"), ("tests/assessment",)),
    "store": Part(("store/*.py",), _STORE_TESTS, sample=150),
    "store-sql": Part(("store/*.py",), _STORE_TESTS, sql=True),
    "collecting": Part(("collect/remote/*.py", "workspace/*.py"), ("tests/workspace",), sample=60),
}
# The store's two parts share one survey of its tests.
_suite = cache(Suite)


def score(name: str, sample: int | None, seed: int, verbose: bool) -> bool:
    """Print a part's survivors and its score. True if that reaches the goal."""
    part, began = PARTS[name], time.monotonic()
    paths = sorted(path.as_posix() for pattern in part.sources for path in Path("srgm_core").glob(pattern))
    mutants = [mutant for path in paths for mutant in mutants_of(Path(), path) if part.takes(mutant)]
    size = min((part.sample if sample is None else sample) or len(mutants), len(mutants))
    suite, killed = _suite(part.tests, tuple(paths)), 0
    for number in sorted(random.Random(seed).sample(range(len(mutants)), size)):
        killer = suite.killer_of(mutants[number])
        if not killer:
            print(f"  survived: {mutants[number]}", flush=True)
            continue
        killed += 1
        if verbose:
            print(f"  killed by {killer}: {mutants[number]}", flush=True)
    drawn = f", drawn from {len(mutants)} with seed {seed}" if size < len(mutants) else ""
    print(f"{name}: {killed}/{size} killed ({killed / size:.1%}){drawn}, {time.monotonic() - began:.0f} s", flush=True)
    return killed >= GOAL * size


def plant_named_faults() -> bool:
    """Print the test that notices each. True if all are noticed."""
    suites = {tests: Suite([tests], []) for tests in {fault.tests for fault in FAULTS}}
    killers = {fault.name: suites[fault.tests].killer_of(fault.planted(Path())) for fault in FAULTS}
    for name, killer in killers.items():
        print(f"  {name}: {killer or 'SURVIVED'}")
    print(f"named: {sum(map(bool, killers.values()))}/{len(killers)} killed")
    return all(killers.values())


def main() -> int:
    """Every part and the named faults, unless some are chosen."""
    known = ["named", *PARTS]
    samples = ", ".join(f"{name} {part.sample}" for name, part in PARTS.items() if part.sample)
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("parts", nargs="*", default=known, metavar="PART", help=", ".join(known))
    parser.add_argument(
        "--sample", type=int, help=f"how many mutants of a part; 0 for all ({samples}; all of the rest)"
    )
    parser.add_argument("--seed", type=int, default=1, help="of the sample (1)")
    parser.add_argument("--verbose", action="store_true", help="name the test that kills each mutant")
    chosen = parser.parse_args()
    if unknown := set(chosen.parts) - set(known):
        parser.error(f"There is no part {min(unknown)}. Choose from: {', '.join(known)}.")
    with working_copy(ROOT):
        passed = [
            plant_named_faults() if name == "named" else score(name, chosen.sample, chosen.seed, chosen.verbose)
            for name in chosen.parts
        ]
    return 0 if all(passed) else 1


if __name__ == "__main__":
    raise SystemExit(main())
