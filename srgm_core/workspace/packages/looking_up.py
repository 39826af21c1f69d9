"""Ask the package service about many packages, and keep its answers in the store."""

import os
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta

from srgm_core.dependencies.lists.package import Package
from srgm_core.dependencies.packages.facts import PackageFacts
from srgm_core.dependencies.packages.service import (
    SERVICE_VARIABLE,
    Service,
    ServiceDownError,
    ServiceError,
    service_host,
)
from srgm_core.store.catalog import now
from srgm_core.store.engine import store_left_free
from srgm_core.store.packages import keep_facts, stored_facts
from srgm_core.store.store_file import Store
from srgm_core.trackers.remote.http import open_client
from srgm_core.trackers.remote.retrying import Patience
from srgm_core.workspace.collecting.access import Access

FRESH_FOR = timedelta(days=1)
_AT_ONCE = 8
# Each save copies the store.
_SAVE_EVERY_SECONDS = 5.0
# After so many failures in a row, it is the service that fails, and not the packages.
_FAILURES_OF_A_SERVICE = 8


@store_left_free()
def look_up(
    store: Store,
    packages: Iterable[Package],
    access: Access | None = None,
    patience: Patience | None = None,
    fresh_for: timedelta = FRESH_FOR,
    progress: Callable[[int, int], None] = lambda _done, _total: None,
    failed: Callable[[Package, str], None] = lambda _package, _message: None,
) -> dict[Package, PackageFacts]:
    """Ask the service about the packages whose facts are missing or stale. This discloses their names.

    A package whose look-up fails goes to `failed`, and keeps its older facts or is left out of the result.
    Whatever stops the run, the answers that have arrived are kept.
    """
    wanted = list(dict.fromkeys(packages))
    known, oldest = stored_facts(store, wanted), now() - fresh_for
    due = [package for package in wanted if package not in known or known[package].looked_up <= oldest]
    unsaved: list[PackageFacts] = []
    saved_at = time.monotonic()
    try:
        for done, (package, answer) in enumerate(_answers(due, access or Access(), patience or Patience()), 1):
            if isinstance(answer, PackageFacts):
                known[package] = answer
                unsaved.append(answer)
            else:
                failed(package, str(answer))
            if time.monotonic() - saved_at > _SAVE_EVERY_SECONDS:
                keep_facts(store, unsaved)
                unsaved, saved_at = [], time.monotonic()
            progress(done, len(due))
    finally:
        keep_facts(store, unsaved)
    return known


def _answers(
    packages: Sequence[Package], access: Access, patience: Patience
) -> Iterator[tuple[Package, PackageFacts | ServiceError]]:
    """A few are asked for at once. Only this thread waits and asks again, so a rate limit pauses them all."""
    if not packages:
        return
    given_up, failures = _refusal_of_shared_app(access), 0
    with open_client() as client, ThreadPoolExecutor(_AT_ONCE) as pool:
        hasty, patient = Service(client, Patience(longest=0), attempts=1), Service(client, patience)
        for start in range(0, len(packages), _AT_ONCE):
            group = packages[start : start + _AT_ONCE]
            if given_up or len(packages) == 1:
                first_answers: list[PackageFacts | ServiceError | None] = [None] * len(group)
            else:
                first_answers = list(pool.map(lambda package: _ask(hasty, package), group))
            for package, first in zip(group, first_answers, strict=True):
                answer = first if isinstance(first, PackageFacts) else given_up or _ask(patient, package)
                failures = failures + 1 if isinstance(answer, ServiceError) else 0
                if isinstance(answer, ServiceError) and (
                    isinstance(answer, ServiceDownError) or failures >= _FAILURES_OF_A_SERVICE
                ):
                    given_up = answer
                yield package, answer


def _ask(service: Service, package: Package) -> PackageFacts | ServiceError:
    try:
        return service.facts(package)
    except ServiceError as error:
        return error


def _refusal_of_shared_app(access: Access) -> ServiceError | None:
    """An operator allows the service by listing its host, or by setting its address."""
    host = service_host()
    if access.hosts is None or host in access.hosts or os.environ.get(SERVICE_VARIABLE):
        return None
    return ServiceError(f"This shared app may not ask the package service. Ask its operator to add the host {host}.")
