"""Collect a project from its tracker into the store, resuming or refreshing where it can."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import UTC, date, datetime, timedelta

from srgm_core.basics.errors import InputError, TrackerError
from srgm_core.basics.formatting import quoted
from srgm_core.basics.versions import read_version
from srgm_core.store.catalog import Catalog, Collection, Component, catalog_of, checked_name
from srgm_core.store.claims import Claim, OvertakenError
from srgm_core.store.components import dated_releases
from srgm_core.store.dataset_import import Imported
from srgm_core.store.histories import Upkeep, upkeep_of
from srgm_core.store.packages import was_only_confirmed
from srgm_core.store.staging import AnotherProjectError, accept_gaps, keep_project_facts
from srgm_core.store.stocktaking import has_note, has_typed_issues
from srgm_core.store.store_file import Store
from srgm_core.trackers.remote.address import Address
from srgm_core.trackers.remote.apis.registry import APIS, parse_address
from srgm_core.trackers.remote.collector import Collector
from srgm_core.trackers.remote.project import DISCUSSIONS_UNCHECKED
from srgm_core.trackers.remote.retrying import Patience
from srgm_core.workspace.collecting.access import Access, own_variable
from srgm_core.workspace.collecting.later_passes import LaterPasses, Reach
from srgm_core.workspace.collecting.older_passes import fetch_older
from srgm_core.workspace.collecting.passes import OVERLAP, HiddenIssuesError, IssuePass
from srgm_core.workspace.collecting.release_list import ReleaseList
from srgm_core.workspace.collecting.repositories import HandOver, HistoryVisit, skips_repositories
from srgm_core.workspace.collecting.session import Session, Watch
from srgm_core.workspace.collecting.sighting import connected, sight, stored_twin

# Rolling use reads the last 52 whole weeks.
_A_GOOD_YEAR = timedelta(weeks=53)
# A line is forecast from the three before it, and reports against each begin before its release.
_LINES = 4
_BEFORE_A_LINE = timedelta(weeks=26)


@dataclass(frozen=True)
class Request:
    """`target` is an address, or the name of a component that was collected before."""

    target: str
    name: str | None = None
    tracker: str | None = None
    # Fetch everything again: a refresh cannot see deleted, moved or hidden issues.
    full: bool = False
    reach: Reach = Reach.WHILE_QUOTA_LASTS
    # The time that older history may take.
    spare_seconds: float = math.inf
    # Whatever the reach, the history is made whole from this day, and the quota's reserve is spent on that too.
    back_to: date = date.max
    # Issues and commits that were read since then are not asked for again.
    read_since: datetime = datetime.max
    # The user's word that the numbers missing so far are of deleted issues.
    accept_gaps: bool = False
    # The repository that a package links to, for a tracker that has none of its own.
    repository: str | None = None
    # Whether `name` was only made up, so that a project which is stored under another address keeps its own.
    name_is_suggested: bool = False


@dataclass(frozen=True)
class Collected(Imported):
    complete_from: date | None
    archived: bool
    # What stopped the older history, unless it was the quota or the time.
    trouble: str | None = None
    # Why its repository was not read.
    history_trouble: str | None = None


def collect(
    store: Store,
    request: Request,
    access: Access | None = None,
    patience: Patience | None = None,
    watch: Watch | None = None,
    hand_over: HandOver | None = None,
) -> Collected:
    """Collect a project. If it is interrupted, what has arrived is kept, and the same request resumes it."""
    catalog, access = catalog_of(store), access or Access()
    address, name = _identify(catalog, request)
    access.require_allowed(address)
    access = _guarded(access, store, request, address)
    token = access.token_for(address)
    if not token:
        _require_anonymous(catalog, name, address)
    component, is_new = catalog.components.get(name), name not in catalog.held
    saves_a_point = is_new and request.name_is_suggested  # that counts where there are many packages
    with connected(store, address, token, access, patience or Patience(), saves_a_point) as collector:
        may_be_stored = is_new and (request.name is None or request.name_is_suggested)
        if may_be_stored and (twin := stored_twin(catalog, address, collector.project)):
            sight(store, address, collector.project, "some")
            return collect(store, replace(request, target=twin, name=None), access, patience, watch, hand_over)
        api = collector.api
        _require_same_source(store, catalog, name, collector)
        collector.remarks.gaps_accepted_to = component.gaps_accepted_to if component else None
        if component and not request.full:
            collector.remarks.discussions_unchecked = has_note(store, component, DISCUSSIONS_UNCHECKED)
        # The last run may have left the tags to a history that has since been replaced or forgotten.
        knows_tags = component and not request.full and upkeep_of(store, component) == Upkeep()
        mark = component.collected_from if component and knows_tags else None
        last_read = mark and (mark - OVERLAP).replace(tzinfo=UTC)
        releases = ReleaseList(collector, dated_releases(store, component) if component else (), last_read)
        if collector.repository and not skips_repositories():
            releases.fetch_first_page()
        else:
            releases.fetch_newest()
        session = Session(Claim(store, name, catalog), collector, releases, watch or Watch())
        is_fresh = was_read_since(catalog, name, request.read_since)
        try:
            recent = _as_stored(session.component) if is_fresh else _fetch_recent(session, catalog, request.full)
        except HiddenIssuesError:
            if component is None and collector.project.id and not collector.hides_silently:
                sight(store, address, collector.project, "none")
            raise
        own_access = replace(access, token=api.token)
        visit = HistoryVisit(session.claim, own_access, api.patience, session.watch, address.site, hand_over)
        history_trouble = _fetch_history(session, visit, request, is_fresh)
        if request.back_to < (session.component.complete_from or date.min):
            # Before the old open issues, of which it brings many.
            fetch_older(session, lambda: True, follows_verdict=True, back_to=request.back_to)
        reach = Reach.ALL if request.full else request.reach
        trouble = LaterPasses(session, reach, request.spare_seconds).run()
        if falls_short(session.component, request.back_to):
            api.patience = visit.patience
            trouble = LaterPasses(session, Reach.ALL, math.inf, request.back_to).run()
        if request.accept_gaps:
            _accept_gaps(session)
    now = session.component
    notes, added = session.facts.notes, recent.added + now.size - recent.size + (collector.remarks.departed or 0)
    reached = now.complete_from, now.archived
    return Collected(name, recent.unit, added, recent.updated, now.size, notes, *reached, trouble, history_trouble)


def was_read_since(catalog: Catalog, name: str, moment: datetime) -> bool:
    stored = catalog.components.get(name)
    return bool(stored and not stored.partial and name not in catalog.collections and stored.read_at >= moment)


def falls_short(component: Component, back_to: date) -> bool:
    """Whether a shortened history lacks issues from that day on, or older ones that are still open."""
    if component.complete_from is None or back_to == date.max:
        return False
    return back_to < component.complete_from or not component.has_old_open


def _as_stored(component: Component) -> Imported:
    return Imported(component.name, "issue", 0, 0, component.size, ())


def _identify(catalog: Catalog, request: Request) -> tuple[Address, str]:
    earlier: dict[str, Component | Collection] = {**catalog.components, **catalog.collections}
    if (named := earlier.get(request.target)) and named.address:
        return parse_address(named.address, named.tracker), named.name
    if named:
        raise InputError(f"{quoted(named.name)} was imported from a file. Import a newer file, or give its address.")
    address = parse_address(request.target, request.tracker)
    same_address = (stored.name for stored in earlier.values() if stored.address == address.url)
    name = checked_name(request.name or next(same_address, address.name))
    if (taken := earlier.get(name)) and taken.address != address.url:
        if request.name_is_suggested:  # it was free a moment ago
            raise OvertakenError(name)
        raise InputError(f"The store already has {quoted(name)} from another source. Choose another name (--name).")
    return address, name


def _guarded(access: Access, store: Store, request: Request, address: Address) -> Access:
    """A tracker that the user only confirmed gets no token, until they give its address and a token themselves."""
    catalog = catalog_of(store)
    earlier = catalog.held.get(request.target)
    if earlier and not earlier.used_token and was_only_confirmed(store, address.url):
        return replace(access, anonymous=True)
    return access


def needs_token(earlier: Component | Collection) -> bool:
    """Without its token, a private project's changes would be skipped for good, and no error would show it."""
    return earlier.used_token and APIS[earlier.tracker].collector.hides_silently


def _require_anonymous(catalog: Catalog, name: str, address: Address) -> None:
    if any(stored and needs_token(stored) for stored in (catalog.components.get(name), catalog.collections.get(name))):
        raise InputError(
            f"{quoted(name)} was collected with a token, and without one its tracker may hide issues and not say so. "
            f"Nothing was changed. Give the token again, in the Token field or in {own_variable(address)}."
        )


def _require_same_source(store: Store, catalog: Catalog, name: str, collector: Collector) -> None:
    """Refuse another project under the old name, and a way of asking that would miss some of the stored issues."""
    component, found = catalog.components.get(name), collector.project.id
    kept = {earlier.project_id for earlier in (component, catalog.collections.get(name)) if earlier}
    if found and kept - {None, found}:
        raise AnotherProjectError(name)
    if component and collector.omits_custom_types and has_typed_issues(store, component):
        raise TrackerError(
            f"{quoted(name)} has issues of a custom type, which only GraphQL gives, and {collector.api.home.host} "
            "did not answer there. Nothing was changed. Try again later."
        )


def _fetch_recent(session: Session, catalog: Catalog, full: bool) -> Imported:
    """Bring the component up to today, and as far back as a verdict needs."""
    component = catalog.components.get(session.name)
    stored = component if component and not component.partial else None
    unfinished = None if full else catalog.collections.get(session.name)
    if stored and not (full or unfinished):
        return IssuePass(session, stored).refresh()
    needed = history_needed(session.began.date(), session.collector.names_versions, session.releases.listed.dates)
    if stored:  # what replaces a history must reach as far back
        needed = needed and stored.complete_from and min(needed, stored.complete_from)
    first = IssuePass(session, stored, unfinished).run(needed)
    if unfinished is None or session.began - unfinished.began < OVERLAP:
        return first
    # The tracker has moved on since the pass began.
    later = IssuePass(session, session.component).refresh()
    return replace(later, added=first.added + later.added, updated=first.updated)


def _fetch_history(session: Session, visit: HistoryVisit, request: Request, is_fresh: bool) -> str | None:
    """Read the repository, and then the releases that waited for it. Returns what went wrong."""
    collector, releases, before = session.collector, session.releases, session.facts
    if not (is_fresh and (upkeep := visit.upkeep).is_current):
        upkeep = visit.refresh(collector.repository, request.repository, afresh=request.full)
    # A folder or a fork may lag behind the tracker, so only its own repository stands in for its list of tags.
    is_own = upkeep.traced_from == collector.repository
    releases.has_history = is_own and upkeep.is_current and not skips_repositories()
    releases.has_tagged_releases = upkeep.has_releases
    releases.fetch_newest()
    if session.facts != before:
        keep_project_facts(session.claim, session.facts)
    return upkeep.note


def _accept_gaps(session: Session) -> None:
    accept_gaps(session.claim, session.facts)
    session.collector.remarks.gaps_accepted_to = session.component.gaps_accepted_to
    keep_project_facts(session.claim, session.facts)


def history_needed(today: date, names_versions: bool, release_dates: Mapping[str, date]) -> date | None:
    """The day from which every report is needed. None where only the whole history will do."""
    year = today - _A_GOOD_YEAR
    if not names_versions:
        return year
    starts: dict[str, dict[tuple[int, ...], date]] = {}
    for name, released in sorted(release_dates.items(), key=lambda release: release[1]):
        if (version := read_version(name)) and version.final:
            starts.setdefault(version.package, {}).setdefault(version.line_numbers, released)
    # Only the reports will tell which package the project is about, so any with a recent line may be.
    live = [lines for lines in starts.values() if max(lines.values()) >= year] or list(starts.values())
    if not live or any(len(lines) < _LINES for lines in live):
        return None
    earliest = min(lines[numbers] for lines in live for numbers in sorted(lines)[-_LINES:])
    return min(year, earliest - _BEFORE_A_LINE)
