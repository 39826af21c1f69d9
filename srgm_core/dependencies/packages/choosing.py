"""Choose a package's tracker from its links, without asking any server."""

from collections.abc import Collection, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple
from urllib.parse import urlsplit

from srgm_core.basics.errors import InputError
from srgm_core.basics.folding import tokens
from srgm_core.dependencies.lists.dependency_list import Link
from srgm_core.dependencies.lists.package import Package
from srgm_core.dependencies.packages.apache import apache_jira
from srgm_core.dependencies.packages.facts import PackageFacts
from srgm_core.dependencies.packages.places import Place, place_of, place_of_go_module
from srgm_core.trackers.remote.address import Address
from srgm_core.trackers.remote.apis.registry import APIS, TRUSTED_HOSTS, parse_address

State = Literal["chosen", "unconfirmed", "unsupported", "unresolved"]
Reason = Literal["user", "tracker", "apache", "repository", "module-path", "homepage"]

_UNREADABLE_FORGES = {"launchpad.net", "bitbucket.org", "codeberg.org", "sr.ht", "gitee.com", "pagure.io"}
_UNREADABLE_FORGES |= {"savannah.gnu.org", "savannah.nongnu.org", "dev.azure.com"}
_CLOSED_FORGES = {"java.net", "codehaus.org", "code.google.com", "googlecode.com", "kenai.com", "codeplex.com"}
_CLOSED_FORGES |= {"rubyforge.org", "fedorahosted.org"}


@dataclass(frozen=True)
class TrackerChoice:
    """Only a `chosen` tracker may be contacted. An `unconfirmed` one is on a host that the user must agree to."""

    state: State
    # Set where it is chosen or unconfirmed, unless the user tied the package to a component without an address.
    address: Address | None = None
    # The address to show, of a tracker that cannot be read too.
    url: str | None = None
    reason: Reason | None = None
    # Whether the link came from the user's list, and not from the service.
    from_list: bool = False
    # Whether the links show that the tracker serves other packages too.
    shared: bool = False
    # Whether it is chosen only because the user confirmed it. It then gets no token.
    confirmed: bool = False
    # Another tracker that could be fetched, where this one cannot.
    alternative: str | None = None
    # The source repository, if a link names one on a host that may be fetched from unasked.
    repository: str | None = None

    @property
    def host(self) -> str:
        return urlsplit(self.url or "").netloc

    @property
    def own_issues(self) -> Address | None:
        """Where the source repository would have its issues, if that is another place than this tracker."""
        place = urlsplit(self.repository or "")
        tracker = TRUSTED_HOSTS.get(place.netloc)
        with suppress(InputError):
            own = parse_address(self.repository or "", tracker)
            is_other = self.address is None or same_tracker(own) != same_tracker(self.address)
            return own if is_other and APIS[own.tracker].forge_host else None
        return None


class _Candidate(NamedTuple):
    place: Place
    reason: Reason
    from_list: bool = False


def choose_tracker(
    package: Package, facts: PackageFacts | None, links: Iterable[Link] = (), allowed: Collection[str] = ()
) -> TrackerChoice:
    """`links` are those in the user's list. `allowed` has the hosts, as host or host:port, besides the trusted ones."""
    candidates = _candidates(package, facts.links if facts else (), links)
    choices = list(_choices(candidates, allowed))
    if not choices:
        return TrackerChoice("unresolved")
    best = choices[0]
    if best.state != "chosen":
        best = replace(best, alternative=next((other.url for other in choices if other.state == "chosen"), None))
    shared = bool(best.address and _is_shared(package, best.address, candidates))
    return replace(best, shared=shared, repository=next(_repositories(candidates, allowed), None))


def _repositories(candidates: Iterable[_Candidate], allowed: Collection[str]) -> Iterator[str]:
    for place, reason, _ in candidates:
        tracker = TRUSTED_HOSTS.get(place.site)
        if tracker and APIS[tracker].forge_host and reason != "tracker":
            yield f"{place.url}.git"
        elif reason == "repository" and not tracker and place.site in allowed:
            scheme = place.scheme if ":" in place.site else "https"
            yield replace(place, scheme=scheme, query="").url.rstrip("/")


def _is_shared(package: Package, address: Address, candidates: Iterable[_Candidate]) -> bool:
    # Maven appends a module's path even where that module is the whole product, as in google/gson/gson.
    if package.type == "maven" and tokens(package.name) == tokens(address.name):
        return False
    return any(candidate.place.is_part for candidate in candidates) or _is_named_as_a_part(package, address)


def _is_named_as_a_part(package: Package, address: Address) -> bool:
    """@babel/core is one part of babel, and jetty-server one of jetty.project."""
    project, own = tokens(address.name), tokens(package.name)
    if package.type == "npm" and package.namespace:
        own = tokens(package.namespace) + own
    elif package.type != "maven":
        return False
    return own[:1] == project[:1] and not set(own) <= {*project, "js", "java"}


def same_tracker(address: Address) -> tuple[object, ...]:
    """Equal for two addresses of one tracker. Forges ignore the case of a name."""
    return urlsplit(address.api).netloc, urlsplit(address.api).path, address.project.lower(), address.search


def same_project(address: Address, project_id: str | None) -> tuple[object, ...]:
    """Equal for a repository's old and new address, since it keeps its id."""
    return same_tracker(replace(address, project=f"id {project_id}") if project_id else address)


def _candidates(package: Package, served: Iterable[Link], listed: Iterable[Link]) -> list[_Candidate]:
    """The best first: trackers before repositories, and the newest version's links before those of the list."""
    found = [
        _Candidate(place, link.kind, from_list)
        for links, from_list in ((served, False), (listed, True))
        for link in links
        for place in filter(None, [place_of(link.url, package)])
    ]
    # A forge's issues move with the repository, so there the list's tracker is only an older address.
    current_sites = {it.place.site for it in found if it.reason == "repository" and not it.from_list}
    outdated = [it for it in found if it.from_list and it.place.site in current_sites & TRUSTED_HOSTS.keys()]
    found = [candidate for candidate in found if candidate not in outdated or candidate.reason != "tracker"]
    if jira := apache_jira(package, [candidate.place for candidate in found]):
        found.append(_Candidate(jira, "apache"))
    if module := place_of_go_module(package):
        found.append(_Candidate(module, "tracker" if module.path == "/golang/go" else "module-path"))
    order = ("tracker", "apache", "repository", "module-path", "homepage")
    return sorted(found, key=lambda it: (it.place.is_under(*_CLOSED_FORGES), order.index(it.reason)))


def _choices(candidates: Iterable[_Candidate], allowed: Collection[str]) -> Iterator[TrackerChoice]:
    for place, reason, from_list in candidates:
        is_allowed = place.site in TRUSTED_HOSTS or place.site in allowed
        is_unreadable = place.site not in TRUSTED_HOSTS and place.is_under(*_UNREADABLE_FORGES, *_CLOSED_FORGES)
        # Any web page may be a home page, and only a forge's is also a project.
        may_be_project = not is_unreadable and (reason != "homepage" or is_allowed)
        address = _address(place, is_allowed) if may_be_project else None
        # A code browser's /browse/ only looks like Jira's.
        if address and reason == "repository" and not is_allowed and not APIS[address.tracker].forge_host:
            continue
        if address:
            yield TrackerChoice("chosen" if is_allowed else "unconfirmed", address, address.url, reason, from_list)
        elif is_unreadable or (reason == "tracker" and not _names_no_project(place)):
            yield TrackerChoice("unsupported", None, place.url, reason, from_list)


def _address(place: Place, is_allowed: bool) -> Address | None:
    if is_allowed and ":" not in place.site:  # old links say http, where anyone on the way could answer
        place = replace(place, scheme="https")
    is_bugzilla = place.site == "issues.apache.org" and place.path.startswith("/bugzilla")
    try:
        address = parse_address(place.url, "bugzilla" if is_bugzilla else TRUSTED_HOSTS.get(place.site))
    except InputError:
        return None
    # The host that was judged must be the host that is contacted.
    return address if address.site == place.site else None


def _names_no_project(place: Place) -> bool:
    """Apache's parent POM gives every module the front page of its Jira."""
    return place.site == "issues.apache.org" and place.path.strip("/") in ("", "jira", "jira/browse")
