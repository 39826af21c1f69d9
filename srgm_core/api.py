"""The package's public functions. They take sources by name, and the command line is a thin layer over them."""

import os
import warnings
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Any

from numpy.typing import ArrayLike

from srgm_core.basics.errors import InputError, require_one_of
from srgm_core.defects.counting.scope import SUBJECT_OPTIONS
from srgm_core.present.results.assessment import Assessment
from srgm_core.present.results.comparison import Comparison
from srgm_core.present.results.overview import Overview
from srgm_core.present.results.scan import Scan, Using
from srgm_core.reliability.assessment.evidence import series_of
from srgm_core.reliability.assessment.settings import Settings
from srgm_core.reliability.assessment.siblings import OnProgress
from srgm_core.reliability.method.presets import MethodSettings
from srgm_core.reliability.method.run import MethodResult, run_steps
from srgm_core.reliability.validation.backtest import replay_bundled, replay_datasets
from srgm_core.reliability.validation.clocks import ClockStudy, compare_clocks
from srgm_core.reliability.validation.holdout import HoldoutStudy, hold_out, hold_out_releases
from srgm_core.reliability.validation.sensitivity import Sensitivity, sensitivity_of
from srgm_core.store.engine import store_kept_open
from srgm_core.store.store_file import Store
from srgm_core.trackers.bundled import published_series
from srgm_core.trackers.dataset import Dataset
from srgm_core.trackers.fields.read_options import ReadOptions
from srgm_core.workspace.examples import example_options
from srgm_core.workspace.sources import kept_options, open_source, source_meant

if TYPE_CHECKING:
    from srgm_core.trackers.remote.retrying import Patience
    from srgm_core.workspace.products.scanning import ScanWatch

Source = str | os.PathLike[str]
Sources = Source | Sequence[Source]

_READING = ("store", "date_order", "encoding", "columns", "sheet", "periods", "release_dates")


def settings_for(source: str, options: Mapping[str, Any], store: Store) -> Settings:
    """The options over those that are kept with the source. Another subject drops an example's dates."""
    saved = Settings().with_options(example_options(source) or kept_options(source, store))
    asked = {name: options[name] for name in SUBJECT_OPTIONS if name in options}
    is_counts = source.removeprefix("example:") in published_series()  # its one subject is already the current one
    if saved.with_options(asked).scope != saved.scope and not is_counts:
        saved = saved.on_subject(as_of=None, until=None)
    return saved.with_options(options)


def prepare(source: Source, **options: Any) -> tuple[Dataset, Settings]:
    """A source's data and settings, from the options of `assess`."""
    path, date_order, encoding, columns, sheet, periods, dates = (options.pop(name, None) for name in _READING)
    store, reading = Store(path), ReadOptions(date_order, encoding, columns or {}, sheet=sheet, periods=periods)
    name = source_meant(os.fspath(source), store)
    settings = settings_for(name, options, store)
    return open_source(name, store, reading, dates), settings


def _name_of(source: Source, options: Mapping[str, Any]) -> str:
    return source_meant(os.fspath(source), Store(options.get("store")))


@store_kept_open()
def assess(source: Source, **options: Any) -> Assessment:
    """Do what `srgm assess` does, for a file, a stored component, a collected package or an example.

    `options` are the command's, with underscores: `current=True`, `line="2.15"`, `rolling=True`,
    `release="3.0"`, `release_dates="dates.csv"`, `as_of="2013-06-13"`,
    `threshold=5`, `forecast=False`, `store=path`, `date_order="dmy"`, `columns={"created": "Opened"}`.
    Raises `AdvisorError`, whose message names the cause and the cure.
    """
    return Assessment.of(*prepare(source, **options), _name_of(source, options))


@store_kept_open()
def overview(source: Source, using: str | None = None, **options: Any) -> Overview:
    """Do what `srgm overview` does: what to take today, the lines, and how the project looks after its bugs.

    `using` is the version in use. The result's `using` then tells what an upgrade would fix.
    """
    found = Overview.of(*prepare(source, **options), _name_of(source, options))
    return found if using is None else replace(found, using=Using.of(found.current, using))


@store_kept_open()
def scan(
    source: Source | Sequence[Source],
    *,
    name: str | None = None,
    all: bool | None = None,
    offline: bool = False,
    map: Mapping[str, str] | None = None,
    policy: Source | None = None,
    as_of: date | str | None = None,
    confirm_hosts: Sequence[str] = (),
    gh_token: bool = False,
    store: Source | None = None,
    patience: "Patience | None" = None,
    watch: "ScanWatch | None" = None,
    warn: Callable[[str], None] = warnings.warn,
    exclude: Sequence[str] = (),
) -> Scan:
    """Do what `srgm scan` does, for one or several folders and lists, a stored product or "example:product".

    Unless it is `offline`, this sends the packages' names to deps.dev, and fetches their trackers.
    `map` is like `{"pkg:pypi/astropy": "astropy"}`. The result's `gate("replace").passed` is what `--fail-on` tests.
    """
    # Only a scan pays for loading the collectors.
    from srgm_core.workspace.collecting.access import Access
    from srgm_core.workspace.products.product_sources import ProductSource, prepare_product
    from srgm_core.workspace.products.scanning import ScanRequest, scan_product

    kept, day = Store(store), Settings().with_options({"as_of": as_of}).scope.as_of
    sources = [os.fspath(it) for it in ([source] if isinstance(source, str | os.PathLike) else source)]
    if not (sources and sources[0]):
        raise InputError("There is nothing to scan. Name a dependency list, a folder or a stored product.")
    excluded = [exclude] if isinstance(exclude, str) else exclude
    given = ProductSource(sources[0], name, all, Path(policy) if policy else None, map or {}, sources[1:], excluded)
    request = ScanRequest(prepare_product(kept, given, warn), day, offline, confirm_hosts)
    return Scan.in_words(scan_product(kept, request, Access(ask_gh=gh_token), patience, watch))


def compare(candidates: Sequence[Assessment]) -> Comparison:
    """Rank 2 to 20 assessments that share a threshold, a wait and a confidence, and recommend one."""
    if len({candidate.settings.policy for candidate in candidates}) > 1:
        raise InputError("The candidates differ in threshold, wait, confidence or forecast. Assess them all alike.")
    return Comparison(candidates)


def run_method(
    weekly_counts: ArrayLike,
    settings: MethodSettings | None = None,
    *,
    effort: ArrayLike | None = None,
    unit: str = "week",
    **options: Any,
) -> MethodResult:
    """Fit the models to the defects found in each week, select one, and give the residual: steps 3 to 7.

    `options` are fields of `MethodSettings`, such as `tolerance=0.14` or `method="andersson"`.
    With `effort`, one figure for each week, time is measured in effort.
    """
    return MethodResult.of(run_steps(weekly_counts, replace(settings or MethodSettings(), **options), effort, unit))


def validate(sources: Sources, fraction: float = 2 / 3, all_releases: bool = False, **options: Any) -> HoldoutStudy:
    """Fit on a share of each source's series, or of each of its larger releases, and score the rest."""
    tests = []
    for dataset, settings in _prepare_each(sources, options):
        if all_releases and not dataset.counts:
            tests += hold_out_releases(dataset, settings, fraction)
        else:
            tests.append(hold_out(dataset, series_of(dataset, settings), settings, fraction))
    return HoldoutStudy(tests)


def study_clocks(sources: Sources, other: str = "fixed", **options: Any) -> ClockStudy:
    """Set the created date against the fixed or the updated date, over the sources' releases."""
    return compare_clocks(_prepare_each(sources, options), other)


def sensitivity(assessment: Assessment) -> Sensitivity:
    """The selected model and the verdict over a grid of least R², tolerance and window."""
    return sensitivity_of(assessment)


def backtest(sources: Sources = (), progress: OnProgress | None = None, **options: Any) -> dict[str, Any]:
    """Replay past lines, releases and rolling use: those of the sources, or else the bundled tallies."""
    datasets = [dataset for dataset, _ in _prepare_each(sources, options)]
    settings = Settings().with_options({name: value for name, value in options.items() if name not in _READING})
    return replay_datasets(datasets, settings, progress) if datasets else replay_bundled(settings, progress)


def require_report_path(path: Source) -> None:
    """Refuse at once what `report` would refuse after a long wait."""
    from srgm_core.present.reports.rendering import REPORT_FORMATS

    target = Path(path)
    require_one_of("report format", target.suffix.lower().removeprefix("."), REPORT_FORMATS)
    if not target.parent.is_dir():
        raise InputError(f"{target} cannot be written: its folder does not exist. Choose another place.")


def report(result: Assessment | Comparison | Scan, path: str | os.PathLike[str]) -> None:
    """Write a report. The path's ending chooses the format: .pdf, .pptx, .html or .xlsx."""
    from srgm_core.present.reports.rendering import render

    target = Path(path)
    content = render(result, target.suffix.lower().removeprefix("."))
    try:
        target.write_bytes(content)
    except OSError as error:
        raise InputError(f"{target} cannot be written: {error.strerror}. Choose another place.") from error


def _prepare_each(sources: Sources, options: Mapping[str, Any]) -> list[tuple[Dataset, Settings]]:
    """A study takes an example whole, not cut where it is saved."""
    listed = [sources] if isinstance(sources, str | os.PathLike) else sources
    uncut = {"as_of": None, "until": None, "tolerance": None}
    return [prepare(source, **(uncut | dict(options))) for source in listed]
