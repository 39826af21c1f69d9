"""Time the search of an invented repository of 100,000 files, beside a bare walk over it.

    python -m benchmarks.folder_speed

It has 20,000 folders, a .gitignore of 150 patterns, and a workspace of 500 members that locks 3,000 packages.
"""

import json
import os
import tempfile
from functools import partial
from pathlib import Path

from benchmarks.timing import median_seconds
from srgm_core.dependencies.lists.folders.given import GivenLists
from srgm_core.dependencies.lists.folders.joining import read_together

_MEMBERS, _FOLDERS_IN_A_MEMBER, _FILES_IN_A_FOLDER, _PACKAGES = 500, 40, 5, 3000


def invent_repository(top: Path) -> None:
    (top / ".gitignore").write_text("".join(f"*.made{number}\nmade-{number}/\n" for number in range(75)))
    (top / "package.json").write_text(json.dumps({"name": "shop", "workspaces": ["packages/*"]}))
    entries = (
        f'part-{number}@^1.0.0:\n  version "1.2.3"\n  dependencies:\n    part-{number // 2} "^1.0.0"\n\n'
        for number in range(_PACKAGES)
    )
    (top / "yarn.lock").write_text("# yarn lockfile v1\n\n" + "".join(sorted(entries)))
    for member in range(_MEMBERS):
        home = top / "packages" / f"member-{member}"
        for number in range(_FOLDERS_IN_A_MEMBER):
            (folder := home / "src" / f"feature-{member}-{number}").mkdir(parents=True)
            for file in range(_FILES_IN_A_FOLDER):
                (folder / f"SomeComponentOfIt{member}-{number}-{file}.test.tsx").touch()
        needs = {f"part-{number}": "^1.0.0" for number in range(member, _PACKAGES, _MEMBERS)}
        (home / "package.json").write_text(json.dumps({"name": home.name, "dependencies": needs}))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as made:
        invent_repository(Path(made))
        walk = median_seconds(lambda: list(os.walk(made)), 5)
        search = median_seconds(partial(GivenLists.at, [Path(made)]), 5)
        reading = median_seconds(partial(read_together, GivenLists.at([Path(made)])), 3)
        print(f"The search takes {search:.2f} s, {search / walk:.1f} times os.walk ({walk:.2f} s).")
        print(f"Reading and joining its {_MEMBERS + 2} lists takes {reading:.2f} s.")
