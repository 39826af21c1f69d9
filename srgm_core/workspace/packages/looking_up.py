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
    Whatever stops the run, the answers that have arrived are kept. While answers are awaited, the others
    are stored, and `meanwhile` gets the packages to come. They are asked about for as long as that takes.
    """
    wanted = list(dict.fromkeys(packages))
    known, oldest = stored_facts(store, wanted), now() - fresh_for
    due = [package for package in wanted if package not in known or known[package].looked_up <= oldest]
    arrived, saved, done, saved_at = dict[Package, PackageFacts](), set[Package](), set[Package](), time.monotonic()

    def save() -> None:
        nonlocal saved_at
        unsaved = {package: arrived[package] for package in due if package in arrived and package not in saved}
        keep_facts(store, unsaved.values())
        saved.update(unsaved)
        saved_at = time.monotonic()

    try:
        with closing(_answers(due, access or Access(), patience or Patience(), arrived)) as answers:
            for settled in answers:
                if settled is None or time.monotonic() - saved_at > _SAVE_EVERY_SECONDS:
                    save()
                if settled is None:
                    meanwhile([package for package in due if package not in done and package not in saved])
                    continue
                package, answer = settled
                done.add(package)
                if isinstance(answer, ServiceError):
                    failed(package, str(answer))
                progress(len(done), len(due))
    finally:
        save()
    return known | {package: arrived[package] for package in due if package in saved}


def _answers(
    packages: Sequence[Package], access: Access, patience: Patience, arrived: dict[Package, PackageFacts]
) -> Generator[tuple[Package, PackageFacts | ServiceError] | None, None, None]:
    """Each package with its answer, as they come, and None while some are awaited.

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
        pending = dict.fromkeys(packages)
        while pending:
            running = not given_up and wait([tries[it] for it in pending if it in tries], PULSE_SECONDS).not_done
            skipped = [it for it in pending if it in tries and tries[it].done() and tries[it].result() is None]
            # One that was skipped tests the service. One that failed may hang again, so it comes last.
            probe = skipped[:1] or ([] if running else list(pending)[:1])
            for package in [it for it in pending if given_up or it in arrived] or probe:
                answer = arrived.get(package) or given_up or _ask(patient, package, arrived)
                failures = failures + 1 if isinstance(answer, ServiceError) else 0
                if isinstance(answer, ServiceError) and (
                    isinstance(answer, ServiceDownError) or failures >= _FAILURES_OF_A_SERVICE
                ):
                    given_up = answer
                if not given_up and package in skipped[:1]:
                    paused.clear()
                    tries |= in_background(first_try, skipped[1:], AT_ONCE)
                del pending[package]
                yield package, answer
            if running and pending:
                yield None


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
