"""The time of a forecast, and of each report as a whole command and in a running app."""

import subprocess
import sys
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.timing import median_seconds
from srgm_core import assess, run_method
from srgm_core.present.reports.rendering import REPORT_FORMATS, render
from srgm_core.reliability.forecast.predict import forecast_series

SOURCE, RELEASE, AS_OF = "example:titanium-sdk", "Release 3.0.0", "2013-06-13"


def main() -> None:
    result = assess(SOURCE, release=RELEASE, as_of=AS_OF)
    series = result.evidence.series

    def forecast_range() -> object:
        found = forecast_series(series)
        return found and (found.low, found.high)

    forecast = median_seconds(forecast_range, 101)
    fits = median_seconds(partial(run_method, series.weekly), 21)
    print(f"forecast: {forecast * 1e3:.2f} ms, {forecast / fits:.2f} times the method's fits")
    with TemporaryDirectory() as folder:
        for ending in REPORT_FORMATS:
            command = [sys.executable, "-m", "srgm_core", "report", SOURCE, "--release", RELEASE, "--as-of", AS_OF]
            command += ["--out", str(Path(folder, f"report.{ending}"))]
            whole = median_seconds(partial(subprocess.run, command, check=True, capture_output=True), 3)
            in_app = median_seconds(partial(render, result, ending), 3)
            print(f"{ending}: {whole:.1f} s as a command, {in_app:.1f} s in the app")


if __name__ == "__main__":
    main()
