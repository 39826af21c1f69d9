"""Keep what a repository says of itself where no issue is stored: it has none, or is known by another name."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Literal

from srgm_core.dependencies.packages.choosing import same_project
from srgm_core.dependencies.packages.facts import Sighting
from srgm_core.store.catalog import Catalog, now
from srgm_core.store.engine import store_left_free
from srgm_core.store.packages import keep_sighting
from srgm_core.store.store_file import Store
from srgm_core.trackers.remote.address import Address
from srgm_core.trackers.remote.apis.registry import APIS, parse_address
from srgm_core.trackers.remote.collector import Collector, IssueQuery
from srgm_core.trackers.remote.http import Api, open_client
from srgm_core.trackers.remote.project import Project
from srgm_core.trackers.remote.refusals import IssuesOffError
from srgm_core.trackers.remote.retrying import Patience
from srgm_core.workspace.collecting.access import Access


@contextmanager
def connected(
    store: Store, address: Address, token: str, access: Access, patience: Patience, expects_newest: bool = True
) -> Iterator[Collector]:
    """The address's collector. A repository whose issues are turned off is refused, but its other facts are kept."""
    with store_left_free(), open_client() as client:
        api = Api(client, address.api, token, patience, access.quotas, expects_newest=expects_newest)
        try:
            yield APIS[address.tracker].collector(api, address)
        except IssuesOffError as refusal:
            sight(store, address, refusal.project, "off")
            raise


def look_at(store: Store, address: Address, access: Access, patience: Patience) -> None:
    """Find out whether a repository has issues of its own, without collecting them."""
    access.require_allowed(address)
    with suppress(IssuesOffError), connected(store, address, access.token_for(address), access, patience) as collector:
        issues, _ = next(collector.pages(IssueQuery(newest_first=True), None))
        sight(store, address, collector.project, "some" if len(issues) else "none")


def sight(store: Store, address: Address, project: Project, issues: Literal["off", "none", "some"]) -> None:
    active_on = project.last_activity and project.last_activity.date()
    facts = issues, project.id, bool(project.archived), active_on
    keep_sighting(store, Sighting(address.url.lower(), address.tracker, now(), *facts))


def stored_twin(catalog: Catalog, address: Address, project: Project) -> str | None:
    """The component that holds this very project under another address, as after a rename."""
    twins = (
        name
        for name, kept in catalog.held.items()
        if kept.address and project.id
        if same_project(parse_address(kept.address, kept.tracker), kept.project_id) == same_project(address, project.id)
    )
    return next(twins, None)
