"""Maximum likelihood on Tohma's series beside surpyval. Install surpyval first."""

import numpy as np
from surpyval import recurrent

from benchmarks.timing import median_seconds
from srgm_core.reliability.growth.fitting import fit_series
from srgm_core.trackers.bundled import published_series

SHARED = {
    "goel-okumoto": recurrent.GoelOkumoto,
    "musa-okumoto": recurrent.MusaOkumoto,
    "delayed-s": recurrent.YamadaDelayedS,
    "inflection-s": recurrent.InflectionS,
}


def main() -> None:
    """Print the ratio, and that both found the same curves."""
    series = published_series()["tohma"].counts
    assert series
    counts = np.array(series.defects)
    ends = np.arange(1.0, len(counts) + 1)

    def theirs() -> list[float]:
        periods = np.column_stack([ends - 1, ends])
        return [float(model.fit(periods, c=np.full(len(counts), 2), n=counts).cif(30)) for model in SHARED.values()]

    def ours() -> list[float]:
        return [
            float(fit.curve(np.array([30.0]))[0])
            for fit in fit_series(ends, np.cumsum(counts, dtype=float), list(SHARED), "mle").values()
            if fit
        ]

    difference = np.max(np.abs(np.divide(ours(), theirs()) - 1))
    slow, quick = median_seconds(theirs, 7), median_seconds(ours, 41)
    print(
        f"{quick * 1e3:.1f} ms against {slow * 1e3:.0f} ms: {slow / quick:.0f} times faster; "
        f"curves within {difference:.3%}"
    )


if __name__ == "__main__":
    main()
