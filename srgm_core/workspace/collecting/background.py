"""Requests that go on while the caller's thread does something else."""

from collections.abc import Callable, Iterable
from concurrent.futures import Future
from threading import Thread
from typing import TypeVar

Item = TypeVar("Item")
Result = TypeVar("Result")

# How often a thread that waits for them gives its watcher the chance to stop it.
PULSE_SECONDS = 0.1


def in_background(work: Callable[[Item], Result], items: Iterable[Item], at_once: int) -> dict[Item, Future[Result]]:
    """Nothing waits for these threads, whereas an executor's would hold up Ctrl-C. So `work` must write nothing."""
    futures = {item: Future[Result]() for item in items}
    waiting = iter(list(futures.items()))

    def run() -> None:
        for item, future in waiting:
            if future.set_running_or_notify_cancel():
                try:
                    future.set_result(work(item))
                except Exception as error:
                    future.set_exception(error)

    for _ in range(min(at_once, len(futures))):
        Thread(target=run, daemon=True).start()
    return futures
