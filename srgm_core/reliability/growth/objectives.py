"""What a fit minimises. Every model is `a` times a shape, so `a` has a closed form.

An objective holds several problems on one time axis, such as the growing windows of a series.
"""

from typing import Protocol

import numpy as np

from srgm_core.basics.arrays import Floats, Ints

_SMALLEST = 1e-290  # keeps divisions and logarithms finite
# The first 30 periods have a bin each; later bins grow by 8%.
_BIN_STARTS = np.concatenate([np.arange(30), 30 * 1.08 ** np.arange(200)]).astype(np.int64)


class Objective(Protocol):
    """The loss of several problems at once. A problem is one window of the series."""

    # Below this loss, a problem's fit is as good as exact.
    exact: Floats
    # The periods at which `scan` needs the shapes.
    scanned: Ints

    def scan(self, shapes: Floats, problems: Ints) -> Floats:
        """Roughly, the loss of each shape (grid × scanned) for each problem, as problems × grid."""

    def linearise(self, shapes: Floats, problems: Ints) -> tuple[Floats, Floats, Floats]:
        """Loss, `a` and products for shapes (rows × 3 × time) at a point and two nudges of it.

        The products are those of the residual and the two changes in the fit, rows × 3 × 3.
        """


def increments(cumulative: Floats) -> Floats:
    """Counts per period. The first period holds all that a curve has reached by its end."""
    result = cumulative.copy()
    result[..., 1:] -= cumulative[..., :-1]
    return result


def window_masks(length: int, ends: Ints) -> Floats:
    """One row per window: 1 for the periods that it covers."""
    return (np.arange(length) < ends[:, None]).astype(float)


def _residual_and_changes(fitted: Floats, observed: Floats) -> Floats:
    fitted[:, 1:] -= fitted[:, :1]
    np.subtract(observed, fitted[:, 0], out=fitted[:, 0])
    return fitted


def _products(columns: Floats) -> Floats:
    return np.vecdot(columns[:, :, None], columns[:, None])


class LeastSquares:
    """The sum of squared errors of the cumulative counts."""

    def __init__(self, cumulative: Floats, ends: Ints) -> None:
        self.masks = window_masks(len(cumulative), ends)
        self.observed = self.masks * cumulative
        self.squares = np.vecdot(self.observed, self.observed)
        self.exact = 1e-9 * self.squares
        # Late periods are scanned in bins, since a curve bends on the scale of its age.
        firsts = _BIN_STARTS[len(cumulative) > _BIN_STARTS]
        self.scanned = (firsts + np.append(firsts[1:], len(cumulative))) // 2
        self._binned = [np.add.reduceat(rows, firsts, axis=1) for rows in (self.observed, self.masks)]

    def scan(self, shapes: Floats, problems: Ints) -> Floats:
        observed, masks = (rows[problems] for rows in self._binned)
        cross = observed @ shapes.T
        return self.squares[problems, None] - cross * cross / (masks @ (shapes * shapes).T + _SMALLEST)

    def linearise(self, shapes: Floats, problems: Ints) -> tuple[Floats, Floats, Floats]:
        observed = self.observed[problems]
        shapes *= self.masks[problems, None]
        a = np.vecdot(shapes, observed[:, None]) / np.vecdot(shapes, shapes)
        shapes *= a[..., None]
        products = _products(_residual_and_changes(shapes, observed))
        return products[:, 0, 0], a[:, 0], products


class Poisson:
    """The Poisson deviance of the counts per period, with `a` at its best or held at `totals`."""

    def __init__(self, cumulative: Floats, ends: Ints, totals: Floats | None = None) -> None:
        self.masks = window_masks(len(cumulative), ends)
        self.observed = self.masks * increments(cumulative)
        self.found = cumulative[ends - 1]
        self.totals = totals
        self.scanned = np.arange(len(cumulative))
        self.saturated = np.vecdot(self.observed, np.log(self.observed + _SMALLEST)) - self.found
        self.exact = 1e-7 * self.found

    def scan(self, shapes: Floats, problems: Ints) -> Floats:
        shares = np.maximum(increments(shapes), _SMALLEST)
        reached = self.masks[problems] @ shares.T + 1e-100  # a shape that underflows must score badly
        a = self._a(reached, problems)
        kernel = self.observed[problems] @ np.log(shares).T + self.found[problems, None] * np.log(a) - a * reached
        return 2 * (self.saturated[problems, None] - kernel)

    def _a(self, reached: Floats, problems: Ints) -> Floats:
        return self.found[problems, None] / reached if self.totals is None else self.totals[problems, None]

    def linearise(self, shapes: Floats, problems: Ints) -> tuple[Floats, Floats, Floats]:
        observed = self.observed[problems]
        expected = np.maximum(increments(shapes), 0) * self.masks[problems, None]
        a = self._a(expected.sum(axis=2), problems)
        expected *= a[..., None]
        mean = expected[:, 0] + _SMALLEST
        kernel = np.vecdot(observed, np.log(mean)) - mean.sum(axis=1)
        # Weighting by the variance makes the Gauss-Newton step Fisher's scoring step.
        columns = _residual_and_changes(expected, observed) / np.sqrt(mean + 1e-30)[:, None]
        return 2 * (self.saturated[problems] - kernel), a[:, 0], _products(columns)
