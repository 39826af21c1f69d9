"""Kill an import, a collection or a migration at a random moment, 200 times in all."""

import random
from collections import Counter

from tests.support.killing import OPERATIONS, trial

KILLS = (68, 66, 66)  # for each operation


def main() -> None:
    chance = random.Random(1)
    for operation, kills in zip(OPERATIONS, KILLS, strict=True):
        with trial(operation) as prepared:
            states = Counter(prepared.killed_at(chance.uniform(0, 1.2)) for _ in range(kills))
        print(operation, dict(states), flush=True)


if __name__ == "__main__":
    main()
