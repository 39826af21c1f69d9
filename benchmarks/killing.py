"""Kill an import, a collection or a migration at a random moment, 200 times in all."""

import random
from collections import Counter

from tests.support.killing import OPERATIONS, trial

KILLS = (68, 66, 66)


def main() -> None:
    """No store may be left between its two states."""
    chance = random.Random(1)
    for operation, kills in zip(OPERATIONS, KILLS, strict=True):
        with trial(operation) as one:
            print(operation, dict(Counter(one.killed_at(chance.uniform(0, 1.2)) for _ in range(kills))), flush=True)


if __name__ == "__main__":
    main()
