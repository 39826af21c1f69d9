"""Fuzz the readers at length. Arguments: the first seed, and how many."""

import resource
import sys
import time
import traceback
from collections import Counter

from tests.support.fuzzing import outcome


def main() -> None:
    """Print each seed that gives neither a result nor our own error."""
    first, count = map(int, sys.argv[1:3])
    outcomes: Counter[str] = Counter()
    slowest = 0.0
    for seed in range(first, first + count):
        start = time.perf_counter()
        try:
            outcomes[outcome(seed)] += 1
        except Exception:
            outcomes["crashed"] += 1
            print(f"seed {seed}: {traceback.format_exc(limit=-2)}")
        slowest = max(slowest, time.perf_counter() - start)
    memory = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    print(f"{dict(outcomes)}; slowest {slowest:.2f} s; peak memory {memory:.0f} MB")


if __name__ == "__main__":
    main()
