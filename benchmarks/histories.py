"""Reads the clones that the benchmarks are given: each is a bare repository at FOLDER/OWNER+NAME/repo."""

import io
import json
import subprocess
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

import pyarrow as pa

from srgm_core.basics.versions import read_version
from srgm_core.trackers.dataset import SEPARATOR, Dataset
from srgm_core.trackers.history.commits import CommitLog
from srgm_core.trackers.history.haul import Haul
from srgm_core.trackers.history.local_repository import LocalRepository


def clone_of(clones: Path, repository: str) -> Path:
    return clones / repository.replace("/", "+") / "repo"


def _git(clone: Path, *arguments: str, given: bytes | None = None) -> bytes:
    return subprocess.run(["git", "-C", str(clone), *arguments], input=given, capture_output=True, check=True).stdout


def history_of(clones: Path, repository: str) -> CommitLog:
    local, haul = LocalRepository(clone_of(clones, repository), lambda *_: None), Haul()
    refs = local.refs()
    local.fill(haul, refs)
    return haul.log(f"https://github.com/{repository}", refs)


def files_in(clone: Path, *paths: str) -> Iterator[tuple[str, str]]:
    """The name and the text of each file at or under the paths. A clone may lack its largest files."""
    entries = [line.split(maxsplit=3) for line in _git(clone, "ls-tree", "-rz", "HEAD", *paths).split(b"\0")[:-1]]
    files = {name.decode(): blob for mode, _, blob, name in entries if mode.startswith(b"100")}
    contents = io.BytesIO(_git(clone, "cat-file", "--batch", given=b"\n".join(files.values())))
    for name in files:
        if (size := contents.readline().split()[-1]).isdigit():
            yield name, contents.read(int(size) + 1).decode(errors="replace")


def archived_issues(clone: Path, folder: str) -> list[dict[str, Any]]:
    """From a folder that has a file of Jira's JSON for each issue. Some files hold an error instead."""
    records = (json.loads(text) for _, text in files_in(clone, folder) if text.lstrip().startswith("{"))
    return [record for record in records if "fields" in record]


def archived_fix_versions(clone: Path, folder: str) -> dict[str, list[str]]:
    """By key. Sprints are left out."""
    return {
        issue["key"]: sorted(filter(read_version, (fix["name"] for fix in issue["fields"].get("fixVersions") or ())))
        for issue in archived_issues(clone, folder)
    }


def with_fix_versions(dataset: Dataset, by_key: dict[str, list[str]]) -> Dataset:
    issues = pa.table(dataset.issues)
    cells = pa.array([SEPARATOR.join(by_key.get(key, ())) for key in issues["key"].to_pylist()])
    issues = issues.set_column(issues.schema.get_field_index("fix_versions"), "fix_versions", cells)
    return replace(dataset, issues=issues, absent=dataset.absent - {"fix_versions"})
