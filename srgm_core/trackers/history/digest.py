"""A haul as bytes for the store: the hashes as they are, since they do not pack, and then the rest, packed."""

import json
import zlib
from itertools import accumulate, pairwise

from srgm_core.trackers.history.commits import Commit
from srgm_core.trackers.history.haul import Haul, Refs

_HASH_BYTES, _COUNT_BYTES = 20, 4


def write_digest(haul: Haul, refs: Refs) -> bytes:
    """In the order of time, a commit's time and its parents' places are small steps from the one before."""
    commits = sorted(haul.commits.values(), key=lambda commit: commit.time)
    places = {commit.id: place for place, commit in enumerate(commits)}
    parents = [
        [place - places.setdefault(parent, len(places)) for parent in commit.parents]
        for place, commit in enumerate(commits)
    ]
    steps = [later - earlier for earlier, later in pairwise([0, *(commit.time for commit in commits)])]
    rest = json.dumps([parents, steps, [commit.signs for commit in commits], haul.annotations, refs])
    return len(places).to_bytes(_COUNT_BYTES) + bytes.fromhex("".join(places)) + zlib.compress(rest.encode())


def read_digest(digest: bytes) -> tuple[Haul, Refs]:
    end = _COUNT_BYTES + _HASH_BYTES * int.from_bytes(digest[:_COUNT_BYTES])
    names = digest[_COUNT_BYTES:end].hex(" ", _HASH_BYTES).split()
    parents, steps, signs, annotations, refs = json.loads(zlib.decompress(digest[end:]))
    commits = {
        names[place]: Commit(names[place], tuple([names[place - step] for step in back]), time, signs[place])
        for place, (back, time) in enumerate(zip(parents, accumulate(steps), strict=True))
    }
    return Haul(commits, {name: tuple(tag) for name, tag in annotations.items()}), Refs(*refs)
