"""A loopback stand-in for deps.dev. Its replies have the shapes of recorded ones, and invented content."""

import re
from contextlib import contextmanager
from dataclasses import dataclass, field
from urllib.parse import unquote

import pytest

from srgm_core.dependencies.lists.package import parse_package
from srgm_core.dependencies.packages.service import SERVED, SERVICE_VARIABLE
from tests.support.trackers import answering, days_ago

_PATH = re.compile(r"/(v3|v3alpha)/systems/(\w+)/packages/([^/]+)(?:/versions/([^/:]+)(:dependents)?)?")
_NOT_FOUND = 404, "package not found\n", {"Content-Type": "text/plain"}


def package(text):
    return parse_package(text)[0]


@dataclass
class Entry:
    # Each version's age in days, or None for one without a date. The last is the default, unless another is named.
    versions: dict = field(default_factory=lambda: {"1.0.0": 400, "1.1.0": 100})
    default: str | None = None
    tracker: str | None = None
    repository: str | None = None
    homepage: str | None = None
    # From a version to the reason.
    deprecated: dict = field(default_factory=dict)
    dependents: int | None = None
    # More fields of the reply about a version.
    more: dict = field(default_factory=dict)
    # Replies that replace the right ones, one for each request, until they run out.
    faults: list = field(default_factory=list)

    def record(self, key, version):
        record = {"versionKey": key | {"version": version}}
        if self.versions[version] is not None:
            record["publishedAt"] = f"{days_ago(self.versions[version]):%Y-%m-%dT%H:%M:%SZ}"
        record["isDefault"] = version == (self.default or list(self.versions)[-1])
        record["isDeprecated"] = version in self.deprecated
        return record | ({"deprecatedReason": self.deprecated[version]} if version in self.deprecated else {})

    def details(self, key, version):
        labelled = {"HOMEPAGE": self.homepage, "ISSUE_TRACKER": self.tracker, "SOURCE_REPO": self.repository}
        labelled["ORIGIN"] = f"https://registry.example/{key['name']}/{version}"
        links = [{"label": label, "url": url} for label, url in labelled.items() if url]
        empty = {name: [] for name in ("advisoryKeys", "slsaProvenances", "attestations", "relatedProjects")}
        return self.record(key, version) | empty | {"licenses": ["MIT"], "links": links} | self.more


@dataclass
class PackageService:
    entries: dict = field(default_factory=dict)
    # From a project's id, such as github.com/own/prj, to its count.
    open_issues: dict = field(default_factory=dict)
    requests: list = field(default_factory=list)
    root: str = ""

    def add(self, name, **settings):
        """`name` is written like pypi:astropy. Returns the package."""
        added = package(name)
        self.entries[SERVED[added.type], added.full_name] = Entry(**settings)
        return added

    def entry(self, added):
        return self.entries[SERVED[added.type], added.full_name]

    def answer(self, request):
        self.requests.append(request)
        if (project := unquote(request.path).removeprefix("/v3/projects/")) in self.open_issues:
            return 200, {"projectKey": {"id": project}, "openIssuesCount": self.open_issues[project]}, {}
        path = _PATH.fullmatch(request.path)
        entry = path and self.entries.get((path[2].lower(), unquote(path[3])))
        if not entry:
            return _NOT_FOUND
        if entry.faults:
            return entry.faults.pop(0)
        key, version = {"system": path[2].upper(), "name": unquote(path[3])}, unquote(path[4] or "")
        if not version:
            return 200, {"packageKey": key, "versions": [entry.record(key, it) for it in sorted(entry.versions)]}, {}
        if version not in entry.versions or (path[5] and (path[1] == "v3" or entry.dependents is None)):
            return _NOT_FOUND
        if path[5]:
            counts = {"dependentCount": entry.dependents, "directDependentCount": entry.dependents}
            return 200, counts | {"indirectDependentCount": 0}, {}
        return 200, entry.details(key, version), {}


@contextmanager
def package_service():
    """While it runs, this process and those that it starts ask it."""
    with answering(PackageService()) as service, pytest.MonkeyPatch.context() as patch:
        patch.setenv(SERVICE_VARIABLE, service.root)
        yield service
