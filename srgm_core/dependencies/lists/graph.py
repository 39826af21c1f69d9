"""Who needs whom, and from that which packages are direct, and which serve only development."""

from collections import defaultdict
from collections.abc import Callable, Iterable


class Graph:
    def __init__(self) -> None:
        # For each entry, what it needs, and whether only for development.
        self._needs: dict[str, set[tuple[str, bool]]] = defaultdict(set)

    def connect(self, user: str, needed: str, dev: bool = False) -> None:
        self._needs[user].add((needed, dev))

    def needed_by(self, users: Iterable[str]) -> set[str]:
        return {needed for user in users for needed, _ in self._needs.get(user, ())}

    def reached(
        self, roots: Iterable[str], may_pass: Callable[[str, bool], bool] = lambda needed, dev: True
    ) -> set[str]:
        """The roots and all that they need, along the steps for which `may_pass(needed, dev)` holds."""
        found = set(roots)
        waiting = list(found)
        while waiting:
            for needed, dev in self._needs.get(waiting.pop(), ()):
                if needed not in found and may_pass(needed, dev):
                    found.add(needed)
                    waiting.append(needed)
        return found

    def dev_only(self, roots: set[str]) -> set[str]:
        """What the roots need, but never at run time."""
        return self.reached(roots) - self.reached(roots, lambda needed, dev: not dev)
