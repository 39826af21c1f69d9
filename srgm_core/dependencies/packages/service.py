"""Ask deps.dev about a package. It gets no token, and nothing in its replies is trusted."""

import os
import re
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import UTC, date, datetime, timedelta
from typing import Any
from urllib.parse import quote, urlsplit

import httpx
from packaging.utils import canonicalize_name

from srgm_core.basics.errors import InputError, TrackerError
from srgm_core.basics.formatting import printable
from srgm_core.basics.limits import MEGABYTE
from srgm_core.basics.versions import finals_in_order, newest_of, sort_key
from srgm_core.dependencies.lists.dependency_list import Link, LinkKind, link_to
from srgm_core.dependencies.lists.package import Package, is_version
from srgm_core.dependencies.packages.facts import PackageFacts, PackageVersion, Versions
from srgm_core.trackers.remote.http import Api
from srgm_core.trackers.remote.refusals import FailureError, RateLimitError, RefusalError
from srgm_core.trackers.remote.retrying import Patience

SERVICE_VARIABLE = "SRGM_PACKAGE_SERVICE"
_DEPS_DEV = "https://api.deps.dev"
# The service's name for each type of package URL that it knows.
SERVED = {"pypi": "pypi", "npm": "npm", "maven": "maven", "golang": "go", "cargo": "cargo", "gem": "rubygems"}
SERVED |= {"nuget": "nuget"}
_LINK_KINDS: dict[str, LinkKind] = {"ISSUE_TRACKER": "tracker", "SOURCE_REPO": "repository", "HOMEPAGE": "homepage"}
_MOST_VERSIONS, _MOST_LINKS, _LONGEST_REASON = 50_000, 20, 300
_MOST_BYTES = 16 * MEGABYTE
# Earlier dates are placeholders, such as the year 1 or 1970.
_FIRST_DAY = date(1990, 1, 1)


class ServiceError(TrackerError):
    """The service gave no usable answer about one package."""


class ServiceDownError(ServiceError):
    """It cannot be reached, or asks for too long a wait, so other packages would fare no better."""


def service_address() -> str:
    address = os.environ.get(SERVICE_VARIABLE, "").strip().rstrip("/") or _DEPS_DEV
    with suppress(ValueError, httpx.InvalidURL):
        url = urlsplit(address)
        if url.scheme in ("http", "https") and url.port != 0 and httpx.URL(address).host and "@" not in url.netloc:
            return address
    raise InputError(f"{SERVICE_VARIABLE} is not a web address. Write it like {_DEPS_DEV}, or unset it.")


def service_host() -> str:
    return urlsplit(service_address()).netloc.lower()


@dataclass(frozen=True)
class Service:
    client: httpx.Client
    patience: Patience
    attempts: int = 3

    def facts(self, package: Package) -> PackageFacts:
        """Three requests: the versions, the newest one's links, and its dependents."""
        unknown = PackageFacts(package, datetime.now(UTC).replace(tzinfo=None, microsecond=0), known=False)
        if package.type not in SERVED:
            return unknown
        name = canonicalize_name(package.name) if package.type == "pypi" else package.full_name
        path = f"/systems/{SERVED[package.type]}/packages/{quote(name, safe='')}"
        listed = self._get(f"/v3{path}", "packagekey")
        if listed is None:
            return unknown
        records = _version_records(listed)
        versions = Versions.of(PackageVersion(name, _published(it), _is_deprecated(it)) for name, it in records.items())
        facts = replace(unknown, known=True, versions=versions, newest=_newest(records, package.type))
        if facts.newest is None:
            return facts
        path += f"/versions/{quote(facts.newest, safe='')}"
        newest = records[facts.newest] | (self._get(f"/v3{path}", "versionkey") or {})
        status = _record(newest.get("projectstatus"))
        state = _text(status.get("status")).lower()
        return replace(
            facts,
            deprecated=_is_deprecated(records[facts.newest]) or _is_deprecated(newest) or state == "deprecated",
            deprecation_reason=_one_line(_text(newest.get("deprecatedreason")) or _text(status.get("reason"))),
            archived=state == "archived",
            dependents=self._dependents(path),
            links=_links(newest),
        )

    def _dependents(self, path: str) -> int | None:
        """Only the service's unstable interface has them, so they are not worth a wait or an error."""
        with suppress(ServiceError):
            reply = Service(self.client, Patience(longest=0), 1)._get(f"/v3alpha{path}:dependents", "dependentcount")
            count = str((reply or {}).get("dependentcount"))
            return int(count) if re.fullmatch(r"[0-9]{1,9}", count) else None
        return None

    def _get(self, path: str, expected: str) -> dict[str, Any] | None:
        """The reply, with its keys in lower case; None where there is no such thing. A real one has `expected`."""
        host = service_host()
        api = Api(self.client, service_address(), patience=self.patience, most_bytes=_MOST_BYTES)
        try:
            body = api.get(path, attempts=self.attempts).body
        except RateLimitError:
            raise ServiceDownError(f"The package service {host} limits the rate of requests. Try later.") from None
        except FailureError as error:
            if error.status is None:
                raise ServiceDownError(f"The package service {host} could not be reached. Check the network.") from None
            raise ServiceError(f"The package service {host} failed with status {error.status}. Try later.") from None
        except TrackerError as error:
            if isinstance(error, RefusalError) and error.status == 404:
                return None
            body = None
        if not isinstance(body, dict) or expected not in body:
            raise ServiceError(f"The package service {host} answered with something other than a package. Try later.")
        return body


def _record(value: Any) -> dict[str, Any]:
    return value if isinstance(value, dict) else {}


def _records(value: Any, most: int) -> list[dict[str, Any]]:
    return [_record(entry) for entry in value[:most]] if isinstance(value, list) else []


def _text(value: Any) -> str:
    return value if isinstance(value, str) else ""


def _one_line(text: str) -> str:
    return " ".join(printable(text[:_LONGEST_REASON]).split())


def _version_records(listed: dict[str, Any]) -> dict[str, dict[str, Any]]:
    records = _records(listed.get("versions"), _MOST_VERSIONS)
    named = {_text(_record(record.get("versionkey")).get("version")): record for record in records}
    return {name: record for name, record in named.items() if is_version(name)}


def _is_deprecated(record: dict[str, Any]) -> bool:
    return record.get("isdeprecated") is True


def _is_yanked(record: dict[str, Any], ecosystem: str) -> bool:
    """A crate cannot be deprecated in any other way."""
    reason = _text(record.get("deprecatedreason")).strip().lower()
    return _is_deprecated(record) and (ecosystem == "cargo" or reason in ("yanked", "retracted", "unlisted"))


def _published(record: dict[str, Any]) -> date | None:
    try:
        published = date.fromisoformat(_text(record.get("publishedat"))[:10])
    except ValueError:
        return None
    return published if _FIRST_DAY <= published <= datetime.now(UTC).date() + timedelta(1) else None


def _without_yanked(records: dict[str, dict[str, Any]], ecosystem: str) -> dict[str, dict[str, Any]]:
    """The service keeps a yanked release as the default, though it says nothing against a package that has others."""
    left = {name: record for name, record in records.items() if not _is_yanked(record, ecosystem)}
    if len(left) == len(records) or finals_in_order(left, ecosystem):
        return left
    highest = max(records, key=lambda name: sort_key(name, ecosystem))
    return left if highest in left else records  # an old alpha is no life


def _newest(records: dict[str, dict[str, Any]], ecosystem: str) -> str | None:
    records = _without_yanked(records, ecosystem)
    default = next((name for name, record in records.items() if record.get("isdefault") is True), None)
    withdrawn = {name for name, record in records.items() if _is_deprecated(record)}
    return newest_of({name: _published(record) for name, record in records.items()}, ecosystem, default, withdrawn)


def _links(version: dict[str, Any]) -> tuple[Link, ...]:
    labelled = [(link.get("label"), link.get("url")) for link in _records(version.get("links"), _MOST_LINKS)]
    for related in _records(version.get("relatedprojects"), _MOST_LINKS):
        # These name a repository, without the path that would show where its tracker is.
        if related.get("relationtype") in ("ISSUE_TRACKER", "SOURCE_REPO"):
            labelled.append(("SOURCE_REPO", _record(related.get("projectkey")).get("id")))
    links = []
    for label, url in labelled:
        if kind := _LINK_KINDS.get(_text(label)):
            links += link_to(kind, _text(url).strip())
    return tuple(dict.fromkeys(links))
