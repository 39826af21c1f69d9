"""Ask the package service about many packages, and keep its answers in the store."""

import os
import time
from collections.abc import Callable, Generator, Iterable, Sequence
from concurrent.futures import wait
from contextlib import ExitStack, closing
from datetime import timedelta
from threading import Event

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
from srgm_core.workspace.collecting.background import PULSE_SECONDS, in_background

FRESH_FOR = timedelta(days=1)
AT_ONCE = 8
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
    meanwhile: Callable[[Sequence[Package]], None] = lambda _to_come: None,
) -> dict[Package, PackageFacts]:
    """Ask the service about the packages whose facts are missing or stale. This discloses their names.

    A package whose look-up fails goes to `failed`, and keeps its older facts or is left out of the result.
    Whatever stops the run, the answers that have arrived are kept. While an answer is awaited, those before it
    are stored, and `meanwhile` gets the packages from it on. They are asked about for as long as that takes.
    """
    wanted = list(dict.fromkeys(packages))
    known, oldest = stored_facts(store, wanted), now() - fresh_for
    due = [package for package in wanted if package not in known or known[package].looked_up <= oldest]
    arrived, saved, saved_at = dict[Package, PackageFacts](), set[Package](), time.monotonic()

    def save(packages: Iterable[Package]) -> None:
        nonlocal saved_at
        unsaved = {package: arrived[package] for package in packages if package in arrived and package not in saved}
        keep_facts(store, unsaved.values())
        saved.update(unsaved)
        saved_at = time.monotonic()

    try:
        with closing(_answers(due, access or Access(), patience or Patience(), arrived)) as answers:
            for done, answer in answers:
                if isinstance(answer, ServiceError):
                    failed(due[done - 1], str(answer))
                if answer is None or time.monotonic() - saved_at > _SAVE_EVERY_SECONDS:
                    save(due[:done])
                if answer is None:
                    meanwhile(due[done:])
                else:
                    progress(done, len(due))
    finally:
        save(due)
    return known | {package: arrived[package] for package in due if package in saved}


def _answers(
    packages: Sequence[Package], access: Access, patience: Patience, arrived: dict[Package, PackageFacts]
) -> Generator[tuple[int, PackageFacts | ServiceError | None], None, None]:
    """How many are done, with the last answer, or with None while the next is awaited.

    A few are asked for at once. Only this thread waits and asks again, so a rate limit pauses them all.
    """
    if not packages:
        return
    given_up, failures, paused = refusal_of_shared_app(access), 0, Event()

    def first_try(package: Package) -> PackageFacts | ServiceError | None:
        answer = None if paused.is_set() else _ask(hasty, package, arrived)
        if isinstance(answer, ServiceError):
            paused.set()
        return answer

    with open_client() as client, ExitStack() as at_the_end:
        at_the_end.callback(paused.set)
        hasty, patient = Service(client, Patience(longest=0), attempts=1), Service(client, patience)
        tries = {} if given_up or len(packages) == 1 else in_background(first_try, packages, AT_ONCE)
        for done, package in enumerate(packages):
            while package in tries and not given_up:
                if not wait([tries[package]], PULSE_SECONDS).done:
                    yield done, None
                elif tries[package].result() is None:
                    skipped = [it for it in packages[done:] if tries[it].done() and tries[it].result() is None]
                    paused.clear()
                    tries |= in_background(first_try, skipped, AT_ONCE)
                else:
                    break
            answer = arrived.get(package) or given_up or _ask(patient, package, arrived)
            failures = failures + 1 if isinstance(answer, ServiceError) else 0
            if isinstance(answer, ServiceError) and (
                isinstance(answer, ServiceDownError) or failures >= _FAILURES_OF_A_SERVICE
            ):
                given_up = answer
            yield done + 1, answer


def _ask(service: Service, package: Package, arrived: dict[Package, PackageFacts]) -> PackageFacts | ServiceError:
    try:
        return arrived.setdefault(package, service.facts(package))
    except ServiceError as error:
        return error


def refusal_of_shared_app(access: Access) -> ServiceError | None:
    """An operator allows the service by listing its host, or by setting its address."""
    host = service_host()
    if access.hosts is None or host in access.hosts or os.environ.get(SERVICE_VARIABLE):
        return None
    return ServiceError(f"This shared app may not ask the package service. Ask its operator to add the host {host}.")
