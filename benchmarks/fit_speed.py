"""run_method against the same fits by a plain loop over scipy.optimize.curve_fit."""

import math
import statistics
import time
import warnings
from collections.abc import Callable
from functools import partial

import numpy as np
from scipy.optimize import curve_fit

from srgm_core import run_method
from srgm_core.basics.arrays import Floats
from srgm_core.reliability.growth.fitting import RUNAWAY
from srgm_core.trackers.bundled import published_series

INF = math.inf
ROUNDS = 7
# Each model as published, with a starting guess (after a) for a series of n periods, and upper bounds.
PLAIN: dict[str, tuple[Callable[..., Floats], Callable[[int], list[float]], list[float]]] = {
    "musa-okumoto": (lambda t, a, b: a * np.log(1 + b * t), lambda n: [2 / n], [INF]),
    "inflection-s": (
        lambda t, a, b, psi: a * (1 - np.exp(-b * t)) / (1 + psi * np.exp(-b * t)),
        lambda n: [3 / n, 1],
        [INF, INF],
    ),
    "goel-okumoto": (lambda t, a, b: a * (1 - np.exp(-b * t)), lambda n: [2 / n], [INF]),
    "delayed-s": (lambda t, a, b: a * (1 - (1 + b * t) * np.exp(-b * t)), lambda n: [3 / n], [INF]),
    "generalized-goel": (lambda t, a, b, c: a * (1 - np.exp(-b * t**c)), lambda n: [2 / n, 1], [INF, INF]),
    "gompertz": (lambda t, a, b, k: a * k ** (b**t), lambda n: [math.exp(-3 / n), 0.1], [1, 1]),
    "logistic": (lambda t, a, b, k: a / (1 + k * np.exp(-b * t)), lambda n: [4 / n, 10], [INF, INF]),
    "yamada-exponential": (
        lambda t, a, b, r: a * (1 - np.exp(-r * (1 - np.exp(-b * t)))),
        lambda n: [1 / n, 2],
        [INF, INF],
    ),
}


def plain_loop(counts: Floats, bounded: bool = True) -> dict[tuple[str, int], tuple[float, float]]:
    """The total and the R² of each model in each week. Without bounds it is quicker, but leaves the models' ranges."""
    fits = {}
    for end in range(math.ceil(0.75 * len(counts)), len(counts) + 1):
        t, y = np.arange(1.0, end + 1), np.cumsum(counts[:end])
        for model_id, (curve, guess, upper) in PLAIN.items():
            try:
                best, _ = curve_fit(
                    curve, t, y, [1.2 * y[-1], *guess(end)], bounds=(0, [INF, *upper]) if bounded else (-INF, INF)
                )
            except RuntimeError:
                continue
            fits[model_id, end] = best[0], 1 - np.sum((y - curve(t, *best)) ** 2) / np.sum((y - y.mean()) ** 2)
    return fits


def every_fit(counts: Floats) -> object:
    """Run the method and read every week of every model, since it puts off the fits that nobody reads."""
    return [result.checks for result in run_method(counts).models.values()]


def worse_and_better(counts: Floats) -> tuple[int, int]:
    """How often run_method's fit is worse than the loop's, and better. The loop's runaways count as no finite fit."""
    loop, worse, better = plain_loop(counts), 0, 0
    for model_id, result in run_method(counts).models.items():
        for week in (check.prediction for check in result.checks):
            total, r2 = loop.get((model_id, week.week), (INF, -INF))
            if week.r2 is None:
                worse += total < RUNAWAY / 10 * week.found
            else:
                worse += week.r2 < r2 - 1e-8
                better += week.r2 > r2 + 1e-8
    return worse, better


def in_turns(*works: Callable[[], object]) -> list[float]:
    """Each one's median processor time. They take turns, so that a busy machine slows all alike."""
    times: list[list[float]] = [[] for _ in works]
    for _ in range(ROUNDS):
        for work, taken in zip(works, times, strict=True):
            start = time.thread_time()
            work()
            taken.append(time.thread_time() - start)
    return [statistics.median(taken) for taken in times]


def main() -> None:
    warnings.simplefilter("ignore")
    for name in ("gnome-2.0", "gnome-2.4", "tohma"):
        series = published_series()[name].counts
        assert series
        counts = np.array(series.defects, dtype=float)
        ours, unbounded, bounded = in_turns(
            partial(every_fit, counts), partial(plain_loop, counts, bounded=False), partial(plain_loop, counts)
        )
        worse, better = worse_and_better(counts)
        print(
            f"{len(counts):4} periods: {ours * 1e3:.1f} ms; {unbounded / ours:.0f} times faster than the loop without "
            f"bounds, {bounded / ours:.0f} times with them; than that, worse in {worse} fits and better in {better}"
        )
    invented = np.random.default_rng(1).poisson(np.diff(5000 * -np.expm1(-np.arange(1001) / 400))).astype(float)
    print(f"1000 weeks: {in_turns(partial(every_fit, invented))[0]:.2f} s")


if __name__ == "__main__":
    main()
