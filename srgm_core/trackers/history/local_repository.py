"""Read the commits and tags of a repository in a folder. Its configuration is never opened, and nothing is run."""

import re
import zlib
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

from dulwich.errors import ApplyDeltaError, ChecksumMismatch, FileFormatException
from dulwich.object_store import DiskObjectStore
from dulwich.objects import ObjectID
from dulwich.refs import DiskRefsContainer

from srgm_core.basics.errors import InputError
from srgm_core.trackers.history.haul import ANNOTATION, COMMIT, SHALLOW, Haul, Refs, named_under

_DAMAGED = (ApplyDeltaError, ChecksumMismatch, FileFormatException, zlib.error, ValueError, AssertionError)
# A clone may have been told to fetch pull requests as if they were branches.
_NO_BRANCH = re.compile(r"(.*/)?HEAD|([^/]+/)?(pr|pull|merge-requests)/\d+(/head|/merge)?")
_TELL_EVERY = 500


class LocalRepository:
    """`progress` gets the number of commits that have been read."""

    def __init__(self, folder: Path, progress: Callable[[int, int | None], None]) -> None:
        self._progress = progress
        with _explained():
            own = _followed(folder / ".git", "gitdir:") if (folder / ".git").exists() else folder
            # A second work tree shares the first one's objects and refs.
            self._git = _followed(own / "commondir") if (own / "commondir").exists() else own
            if not ((self._git / "objects").is_dir() and (self._git / "HEAD").is_file()):
                raise InputError("The folder is not a git repository. Give the top folder of a clone.")
            if (self._git / "reftable").exists():
                raise InputError("Its refs are in the reftable format. Clone it with --ref-format=files.")
            # A stored history would fill in its missing commits, but not its missing tags and branches.
            if (self._git / "shallow").exists():
                raise InputError(SHALLOW)

    def refs(self) -> Refs:
        with _explained():
            kept: Any = DiskRefsContainer(self._git)
            listed = kept.as_dict()
            head = kept.read_ref(b"refs/remotes/origin/HEAD") or kept.read_ref(b"HEAD") or b""
        tracked = named_under(b"refs/remotes/", listed)
        branches = {name: tip for name, tip in tracked.items() if not _NO_BRANCH.fullmatch(name)}
        trunk = re.sub(r"ref: refs/(heads|remotes/origin)/", "", head.decode(errors="replace"))
        return Refs(
            branches | named_under(b"refs/heads/", listed),
            named_under(b"refs/tags/", listed),
            (trunk, f"origin/{trunk}"),
        )

    def fill(self, haul: Haul, refs: Refs) -> None:
        """An object that the folder lacks is passed over, and leaves the haul incomplete."""
        waiting, size = list(haul.reach(refs.hashes)[1]), len(haul)
        with _explained(), closing(DiskObjectStore(self._git / "objects")) as objects:
            while waiting:
                if haul.links(name := waiting.pop()) is not None:
                    continue
                try:
                    kind, content = objects.get_raw(ObjectID(name.encode()))
                except KeyError:
                    continue
                if kind in (COMMIT, ANNOTATION):
                    haul.add(name, kind, content)
                    waiting += haul.links(name) or ()
                    if len(haul) % _TELL_EVERY == 0:
                        self._progress(len(haul) - size, None)


def _followed(path: Path, opening: str = "") -> Path:
    """A folder, or the one that a file in its place names."""
    return path.parent / path.read_text(encoding="utf-8").removeprefix(opening).strip() if path.is_file() else path


@contextmanager
def _explained() -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except OSError as error:
        raise InputError(f"The folder cannot be read ({error.strerror}). Check its permissions.") from None
    except _DAMAGED:
        raise InputError("The repository is damaged. Check it with git fsck, or clone it again.") from None
