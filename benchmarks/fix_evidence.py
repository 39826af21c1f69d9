"""What projects themselves say of the releases that brought each fix. None of it is read from a commit."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from benchmarks.histories import archived_fix_versions, clone_of, files_in
from srgm_core.basics.versions import Version, read_version, read_versions

_HEADING = re.compile(r"^(?:#+ v?(\d+\.\d\S*).*|(?:Version )?v?(\d+\.\d\S*).*\n={3,})$", re.MULTILINE)
# GitHub's own rule, apart from the product's wider one.
_CLOSES = r"(?i)\b(?:fix(?:e[sd])?|close[sd]?|resolve[sd]?):? +(?:#|https://github.com/{}/issues/)(\d+)"
_COPY_OF = re.compile(r"(?i)cherry.pick of #(\d+)")
_DESCRIPTION_ENDS = re.compile(r"^## Discussion$|^_.* on \d{4}-\d\d-\d\d \d\d:\d\d_$", re.MULTILINE)
_HIDDEN = re.compile(r"<!--.*?-->", re.DOTALL)


@dataclass(frozen=True)
class Witness:
    """A project, and where its word is. `pulls` and `jira` are each a repository and a folder in it."""

    repository: str
    changelogs: tuple[str, ...] = ()
    # How a changelog's entry gives the number of an issue or a pull request.
    number: str = r"#(\d+)"
    pulls: tuple[str, str] | None = None
    jira: tuple[str, str] | None = None


_SPEAR, _RENDERED = "SPEAR-SE/LogInBugReportsEmpirical_Data", "zaniebot/unmaintain-rendered"
_ASTRAL_LOGS = "CHANGELOG.md", "changelogs"
WITNESSES = {
    "astropy": Witness("astropy/astropy", ("CHANGES.rst",)),
    "ripgrep": Witness("BurntSushi/ripgrep", ("CHANGELOG.md",), r"\[[A-Z]+ #(\d+)\]"),
    "kueue": Witness("kubernetes-sigs/kueue", ("CHANGELOG",), pulls=("reruno/kueue-llm-wiki", "raw/github")),
    "uv": Witness("astral-sh/uv", _ASTRAL_LOGS, r"/pull/(\d+)", (_RENDERED, "astral-sh/uv/pulls")),
    "activemq": Witness("apache/activemq", jira=(_SPEAR, "bug_reports/ActiveMQ")),
    "ruff": Witness("astral-sh/ruff", _ASTRAL_LOGS, r"/pull/(\d+)", (_RENDERED, "astral-sh/ruff/pulls")),
    "zookeeper": Witness("apache/zookeeper", jira=(_SPEAR, "bug_reports/Zookeeper")),
    "storm": Witness("apache/storm", jira=(_SPEAR, "bug_reports/Storm")),
}


def descriptions(witness: Witness, clones: Path) -> dict[str, str]:
    """Of the merged pull requests, by number, from a copy that has a Markdown file for each."""
    found = {}
    for name, text in files_in(clone_of(clones, witness.pulls[0]), witness.pulls[1]) if witness.pulls else ():
        number = re.search(r"/(?:pr-)?(\d+)(?:-[^/]*)?\.md$", name)
        if number and re.search(r"\(merged\)|^merged: true|^state: merged", text[:2000], re.MULTILINE):
            found[number[1]] = _DESCRIPTION_ENDS.split(text)[0]
    return found


def named_releases(witness: Witness, clones: Path, pulls: dict[str, str]) -> tuple[dict[str, list[Version]], set[str]]:
    """For each key, the releases that are said to bring its fix. Then every release that is spoken of."""
    if witness.jira:
        names = archived_fix_versions(clone_of(clones, witness.jira[0]), witness.jira[1])
        return {key: read_versions(own) for key, own in names.items()}, {name for own in names.values() for name in own}
    closes = re.compile(_CLOSES.format(witness.repository))
    named, releases = defaultdict(list), set()
    for release, notes in _sections(witness, clones):
        releases.add(release.name)
        for number in re.findall(witness.number, notes):
            text = " ".join(pulls.get(each, "") for each in (number, *_COPY_OF.findall(pulls.get(number, ""))))
            for key in (number, *closes.findall(_HIDDEN.sub("", text))):
                named[key].append(release)
    return named, releases


def _sections(witness: Witness, clones: Path) -> Iterator[tuple[Version, str]]:
    for _, text in files_in(clone_of(clones, witness.repository), *witness.changelogs):
        headings = list(_HEADING.finditer(text))
        for heading, end in zip(headings, [*(each.start() for each in headings[1:]), len(text)], strict=False):
            if (release := read_version(heading[1] or heading[2])) and release.final:
                yield release, text[heading.end() : end]
