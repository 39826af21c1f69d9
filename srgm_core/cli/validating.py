"""validate, backtest and calibrate."""

from argparse import Namespace
from fractions import Fraction
from pathlib import Path

from srgm_core import api
from srgm_core.basics.errors import InputError
from srgm_core.basics.resources import EXAMPLE_PREFIX
from srgm_core.cli.arguments import all_options
from srgm_core.cli.output import show, show_json, show_progress, tell
from srgm_core.present.tables import study_tables as tables
from srgm_core.present.wording import study_texts
from srgm_core.reliability.validation import backtest as replays
from srgm_core.reliability.validation.holdout import GOOD
from srgm_core.trackers.bundled import published_series, tallied_projects


def _fraction(text: str) -> float:
    try:
        return 1.0 if text == "all" else float(Fraction(text.removesuffix("%"))) / (100 if text.endswith("%") else 1)
    except (ValueError, ZeroDivisionError, OverflowError) as error:
        raise InputError(f"--fraction cannot be {text!r}. Write 50%, 2/3, 0.7 or all.") from error


def validate(arguments: Namespace) -> None:
    with_versions = [
        key for key, project in tallied_projects().items() if project.tracker == "jira" and project.is_replayable
    ]
    bundled = with_versions if arguments.all_releases or arguments.clocks else published_series()
    sources = arguments.sources or [EXAMPLE_PREFIX + key for key in bundled]
    if arguments.clocks:
        clocks = api.study_clocks(sources, arguments.clocks, **all_options(arguments))
        if arguments.json:
            return show_json(clocks.as_dict())
        return show(study_texts.clocks_finding(clocks), tables.clocks_table(clocks))
    study = api.validate(sources, _fraction(arguments.fraction), arguments.all_releases, **all_options(arguments))
    if arguments.json:
        return show_json(study.as_dict())
    if len(study.tests) == 1:
        return show(study_texts.holdout_finding(study.tests[0]), tables.holdout_table(study.tests[0]), GOOD)
    return show(study_texts.study_finding(study), *tables.study_tables(study), GOOD)


def backtest(arguments: Namespace) -> None:
    figures = api.backtest(arguments.sources, show_progress, **all_options(arguments))
    if arguments.json:
        return show_json(figures)
    parts = [part for part in study_texts.REPLAYED if figures[part]["cases"]] or ["thin"]
    for part in parts:
        finding = f"{study_texts.replay_finding(figures, part)} {study_texts.waits_finding(figures, part)}"
        show(finding.strip(), *tables.replay_tables(figures, part))
    return show(study_texts.REPLAY_KEY, None if arguments.sources else study_texts.published_series_finding(figures))


def calibrate(arguments: Namespace) -> None:
    try:
        replays.calibrate(Path(arguments.out), show_progress)
    except OSError as error:
        raise InputError(f"{arguments.out} cannot be written: {error.strerror}. Choose another folder.") from error
    tell(f"Wrote {replays.CALIBRATION_FILE}, {replays.REPLAY_FILE} and {replays.PEERS_FILE} in {arguments.out}.")
