"""Put off the later fits of a long series until someone looks at them.

Most models drop out in their first two weeks, and a verdict needs nothing more of them.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cached_property, partial
from typing import Any

from srgm_core.basics.arrays import Floats
from srgm_core.reliability.growth.fitting import Fit, fit_windows

# Windows × periods up to which fitting everything in one array is quicker.
_EAGER_CELLS = 6000
_OPENING = 2


class _DeferredFits(Sequence[Fit | None]):
    def __init__(self, opening: list[Fit | None], fit_rest: Callable[[], list[Fit | None]], length: int) -> None:
        self._opening, self._fit_rest, self._length = opening, fit_rest, length

    @cached_property
    def _all(self) -> list[Fit | None]:
        return self._opening + self._fit_rest()

    def __len__(self) -> int:
        return self._length

    def __getitem__(self, index: Any) -> Any:
        return self._all[index]

    def __iter__(self) -> Iterator[Fit | None]:
        yield from self._opening
        yield from self._all[_OPENING:]


def fit_windows_on_demand(
    times: Floats, cumulative: Floats, ends: Sequence[int], model_ids: Sequence[str], estimator: str
) -> Mapping[str, Sequence[Fit | None]]:
    """As `fit_windows`, but in a long series a model's later windows are fitted when they are first read."""
    if len(ends) <= _OPENING or len(ends) * len(times) <= _EAGER_CELLS:
        return fit_windows(times, cumulative, ends, model_ids, estimator)

    def fit_rest(model_id: str) -> list[Fit | None]:
        return fit_windows(times, cumulative, ends[_OPENING:], [model_id], estimator)[model_id]

    opening = fit_windows(times, cumulative, ends[:_OPENING], model_ids, estimator)
    return {key: _DeferredFits(fits, partial(fit_rest, key), len(ends)) for key, fits in opening.items()}
