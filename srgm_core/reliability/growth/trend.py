"""The Laplace trend test for counts in equal periods."""

import numpy as np

from srgm_core.basics.arrays import Floats

# Two-sided, at the 5% level.
SIGNIFICANT = 1.96


def laplace_factors(counts: Floats) -> Floats:
    """u(k) for each k. Below zero, defects are coming more slowly. NaN where it is undefined."""
    k = np.arange(1, len(counts) + 1)
    found = np.cumsum(counts)
    with np.errstate(invalid="ignore"):
        return (np.cumsum((k - 1) * counts) - (k - 1) / 2 * found) / np.sqrt((k**2 - 1) / 12 * found)
