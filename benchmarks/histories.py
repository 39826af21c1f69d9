"""Reads the clones that the benchmarks are given: each is a bare repository at FOLDER/OWNER+NAME/repo."""

import io
import json
import subprocess
from collections.abc import Iterator
from dataclasses import replace
from datetime import UTC, datetime
from pathlib import Path

import pyarrow as pa

from srgm_core.basics.versions import read_version
from srgm_core.trackers.dataset import SEPARATOR, Dataset
from srgm_core.trackers.history.commits import Commit, CommitLog, Tag
from srgm_core.trackers.history.signs import read_signs


def clone_of(clones: Path, repository: str) -> Path:
    return clones / repository.replace("/", "+") / "repo"


def git(clone: Path, *arguments: str, given: bytes | None = None) -> bytes:
    return subprocess.run(["git", "-C", str(clone), *arguments], input=given, capture_output=True, check=True).stdout


def history_of(clones: Path, repository: str) -> CommitLog:
    def lines(*arguments: str, end: str = "\n") -> list[str]:
        return git(clone_of(clones, repository), *arguments).decode(errors="replace").split(end)[:-1]

    commits, tags = [], {}
    for record in lines("log", "--branches", "--tags", "-z", "--format=%H,%P,%ct,%B", end="\0"):
        commit, parents, time, message = record.split(",", 3)
        commits.append(Commit(commit, tuple(parents.split()), int(time), read_signs(message)))
    for line in lines("tag", "--format=%(refname:lstrip=2) %(creatordate:unix) %(objectname) %(*objectname)"):
        name, time, *_, commit = line.split()
        tags[name] = Tag(commit, datetime.fromtimestamp(int(time), UTC).date())
    branches = dict(line.split() for line in lines("branch", "--format=%(refname:lstrip=2) %(objectname)"))
    (default,) = lines("symbolic-ref", "--short", "HEAD")
    return CommitLog(f"https://github.com/{repository}", commits, tags, branches, default)


def files_in(clone: Path, *paths: str) -> Iterator[tuple[str, str]]:
    """The name and the text of each file at or under the paths. A clone may lack its largest files."""
    entries = [line.split(maxsplit=3) for line in git(clone, "ls-tree", "-rz", "HEAD", *paths).split(b"\0")[:-1]]
    files = {name.decode(): blob for mode, _, blob, name in entries if mode.startswith(b"100")}
    contents = io.BytesIO(git(clone, "cat-file", "--batch", given=b"\n".join(files.values())))
    for name in files:
        if (size := contents.readline().split()[-1]).isdigit():
            yield name, contents.read(int(size) + 1).decode(errors="replace")


def archived_fix_versions(clone: Path, folder: str) -> dict[str, list[str]]:
    """By key, from a folder that has a file of Jira's JSON for each issue. Sprints are left out."""
    found = {}
    for issue in (json.loads(text) for _, text in files_in(clone, folder) if text.lstrip().startswith("{")):
        names = [version["name"] for version in issue.get("fields", {}).get("fixVersions") or ()]
        found[issue.get("key", "")] = sorted(filter(read_version, names))
    return found


def with_fix_versions(dataset: Dataset, by_key: dict[str, list[str]]) -> Dataset:
    issues = pa.table(dataset.issues)
    cells = pa.array([SEPARATOR.join(by_key.get(key, ())) for key in issues["key"].to_pylist()])
    issues = issues.set_column(issues.schema.get_field_index("fix_versions"), "fix_versions", cells)
    return replace(dataset, issues=issues, absent=dataset.absent - {"fix_versions"})
