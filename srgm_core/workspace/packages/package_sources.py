"""A package's name in the place of an address: find its tracker, and collect that."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import timedelta
from functools import cached_property

from srgm_core.basics.errors import InputError, TrackerError
from srgm_core.basics.formatting import listing, quoted
from srgm_core.dependencies.lists.package import Package, parse_package
from srgm_core.dependencies.packages import package_texts
from srgm_core.dependencies.packages.facts import PackageFacts
from srgm_core.dependencies.packages.naming import packages_called, written
from srgm_core.dependencies.product.choices import Choices
from srgm_core.store.catalog import catalog_of, checked_name
from srgm_core.store.components import keep_as_users
from srgm_core.store.packages import forget_tie, keep_ties, stored_facts, stored_ties
from srgm_core.store.products import NewerProductError, load_product
from srgm_core.store.store_file import Store
from srgm_core.trackers.remote.retrying import Patience
from srgm_core.workspace.collecting.access import Access
from srgm_core.workspace.collecting.collect import Collected, Request, collect
from srgm_core.workspace.collecting.session import Watch
from srgm_core.workspace.packages.looking_up import FRESH_FOR, look_up
from srgm_core.workspace.packages.resolving import Resolution, packages_of, resolve, tie_collected, users_tie

# No stored answer is fresh enough.
_ASK_AGAIN = timedelta(0)
_FAILURES_TO_STOP = 3


class SeveralPackagesError(InputError):
    """More than one system has a package of the bare name. The most used comes first."""

    def __init__(self, name: str, found: Sequence[PackageFacts]) -> None:
        self.found = sorted(found, key=lambda facts: -(facts.dependents or 0))
        choices = "".join(f"\n  {written(facts.package)}  {package_texts.newest(facts)}" for facts in self.found)
        super().__init__(f"Several packages are called {quoted(name)}. Give one of these:{choices}")


class NoTrackerError(InputError):
    """The package has no tracker that may be fetched, until the user confirms one or gives one."""

    def __init__(self, resolution: Resolution) -> None:
        self.resolution = resolution
        super().__init__(package_texts.no_tracker(written(resolution.package), resolution.choice, resolution.facts))


@dataclass(frozen=True)
class Answers:
    """What the user says of a package's tracker."""

    # An address or a stored component. Empty takes an earlier one back.
    tracker: str | None = None
    confirmed_host: str | None = None


@dataclass(frozen=True)
class PackageRequest(Request):
    """A request whose target was found from a package."""

    resolution: Resolution = field(kw_only=True)
    # What the user should be told about the look-up.
    remarks: tuple[str, ...] = ()

    @property
    def told(self) -> list[str]:
        found = self.resolution
        return [package_texts.chosen(written(found.package), found.choice, found.name), *self.remarks]


def needs_fetching(request: Request) -> bool:
    """False for a package that is tied to an example or an imported file, which is then the request's target."""
    return not isinstance(request, PackageRequest) or request.resolution.choice.address is not None


def planned(
    store: Store, request: Request, access: Access, patience: Patience, answers: Answers | None = None
) -> Request:
    """An address or a stored name as it is; for a package, the request for its tracker. Only the service is asked."""
    answers = answers or Answers()
    meant = _package_meant(store, request, access, patience, answers)
    if meant is None:
        if answers != Answers():
            raise InputError("Only a package's tracker can be corrected or confirmed. Write it like pypi:astropy.")
        return request
    package, version, fresh_for = meant
    remarks = [package_texts.not_that_version(version)] if version else []
    own = {package: users_tie(store, package, answers.tracker, request.tracker)} if answers.tracker else {}
    if answers.tracker == "" and package in stored_ties(store):
        forget_tie(store, package)
    failures: dict[Package, str] = {}
    facts = look_up(store, [package], access, patience, fresh_for, failed=failures.__setitem__)
    resolution = _confirmed(resolve(store, {package: ()}, facts, ties=own)[package], answers, access)
    if resolution.choice.state != "chosen":
        raise TrackerError(failures[package]) if failures and not facts else NoTrackerError(resolution)
    remarks += map(package_texts.old_versions, failures.values())
    address = resolution.choice.address
    if address is None:
        tie_collected(store, [resolution])
        return PackageRequest(resolution.name or "", resolution=resolution, remarks=tuple(remarks))
    if request.name:
        resolution = replace(resolution, name=checked_name(request.name), component=None)
        target = Request(address.url, resolution.name, address.tracker)
    else:
        target = resolution.request(store)
    request = replace(request, repository=resolution.choice.repository, name_is_suggested=target.name_is_suggested)
    wanted = vars(replace(request, target=target.target, name=target.name, tracker=target.tracker))
    return PackageRequest(**wanted, resolution=resolution, remarks=tuple(remarks))


def _package_meant(
    store: Store, request: Request, access: Access, patience: Patience, answers: Answers
) -> tuple[Package, str | None, timedelta] | None:
    """The package, the version that was written with it, and how old its facts may be."""
    text, catalog = request.target.strip(), catalog_of(store)
    is_stored = request.target in catalog.held
    if is_stored and answers == Answers():
        return None
    if parsed := parse_package(text):
        return *parsed, _ASK_AGAIN
    possible = [] if request.tracker and not answers.tracker else packages_called(text)
    if not possible:
        return None
    if len(tied := [package for package in possible if package in stored_ties(store)]) == 1:
        return tied[0], None, _ASK_AGAIN
    failures: dict[Package, str] = {}
    found = look_up(store, possible, access, patience, _ASK_AGAIN, failed=failures.__setitem__)
    if failures:  # the system that did not answer may have the one that is meant
        raise TrackerError(f"{quoted(text)} could not be looked up. {next(iter(failures.values()))}")
    known = [facts for facts in found.values() if facts.known]
    if len(known) > 1:
        raise SeveralPackagesError(text, known)
    if not known:
        systems = listing([package_texts.SYSTEM_NAMES[package.type] for package in possible], last="or")
        raise InputError(
            f"deps.dev knows no {systems} package called {quoted(text)}, and it is not a web address. Check the "
            "spelling, or give the address of its issues. Write a Java package like maven:group:artifact."
        )
    return known[0].package, None, FRESH_FOR


def _confirmed(resolution: Resolution, answers: Answers, access: Access) -> Resolution:
    """The user confirms a host by its name, so that a link which has changed meanwhile is not covered."""
    choice = resolution.choice
    if choice.address and choice.state == "unconfirmed":
        access.require_allowed(choice.address)
        if choice.host == (answers.confirmed_host or "").lower():
            return replace(resolution, choice=replace(choice, state="chosen", confirmed=True, alternative=None))
    return resolution


def collect_source(store: Store, request: Request, access: Access, patience: Patience, watch: Watch) -> Collected:
    """Collect what `planned` gave, with its packages' versions. A tie is kept as soon as there is a component."""
    collected = _collect_with_packages(store, request, access, patience, watch)
    keep_as_users(store, collected.name)
    return collected


def _collect_with_packages(
    store: Store, request: Request, access: Access, patience: Patience, watch: Watch
) -> Collected:
    if not isinstance(request, PackageRequest):
        trouble = VersionRefresher(store, access, patience).refresh(request.target)
        collected = collect(store, request, access, patience, watch)
        return replace(collected, notes=(*collected.notes, trouble)) if trouble else collected
    resolution = request.resolution

    def ready(name: str) -> None:
        tie_collected(store, [replace(resolution, name=name)])
        watch.ready(name)

    if resolution.choice.confirmed:  # before anything is staged, so that resuming it by name sends no token either
        keep_ties(store, [resolution.tie])
    try:
        collected = collect(store, request, resolution.access(access), patience, replace(watch, ready=ready))
    except TrackerError:
        if (stopped := catalog_of(store).components.get(resolution.name or "")) and stopped.partial:
            tie_collected(store, [resolution])
        raise
    tie_collected(store, [replace(resolution, name=collected.name)])
    return collected


@dataclass
class VersionRefresher:
    """Asks again about components' packages, and stops asking a service that keeps failing."""

    store: Store
    access: Access
    patience: Patience | None
    _failures_in_a_row: list[str] = field(default_factory=list)

    @cached_property
    def _private(self) -> Choices:
        """The patterns of every product."""
        products = [load_product(self.store, name) for name in catalog_of(self.store).products]
        return Choices(tuple(pattern for product in products for pattern in product.in_force.private))

    def refresh(self, component: str) -> str | None:
        """Returns what went wrong. It asks only about packages that the service knows, and so discloses none."""
        tied = stored_facts(self.store, [tie.package for tie in packages_of(self.store, component)])
        try:
            public = [package for package, it in tied.items() if it.known and not self._private.is_private(package)]
        except NewerProductError as error:  # its patterns may make any package private
            return package_texts.old_versions(str(error))
        if not public:
            return None
        if len(self._failures_in_a_row) < _FAILURES_TO_STOP:
            failures: dict[Package, str] = {}
            look_up(self.store, public, self.access, self.patience, _ASK_AGAIN, failed=failures.__setitem__)
            self._failures_in_a_row = [*self._failures_in_a_row, *failures.values()] if failures else []
        return package_texts.old_versions(self._failures_in_a_row[-1]) if self._failures_in_a_row else None
