"""The bundled examples. They are sources like any other, named example:ID, and need no store."""

import json
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cache
from typing import Any

from srgm_core.basics.resources import DATA, EXAMPLE_PREFIX
from srgm_core.reliability.assessment.settings import KEPT_OPTIONS
from srgm_core.trackers.bundled import published_series, tallied_project, tallied_projects
from srgm_core.trackers.dataset import Dataset
from srgm_core.trackers.files.reading import File, read_files

PAPERS_EXAMPLE = EXAMPLE_PREFIX + "gnome-2.0"
INVENTED = "invented-jira"
INVENTED_FILE = DATA / "invented-jira-export.csv"
_INVENTED_NAME = "Heron (invented)"


@dataclass(frozen=True)
class Example:
    """An example that the first page offers, with the options that it is saved with."""

    source: str
    about: str
    options: dict[str, Any] = field(default_factory=dict)


@cache
def _document() -> dict[str, Any]:
    return json.loads((DATA / "examples.json").read_text(encoding="utf-8"))


@cache
def featured_examples() -> list[Example]:
    """The examples on Home. One that has no options takes its source's, from `example_options`."""
    return [Example(**({"options": example_options(entry["source"])} | entry)) for entry in _document()["featured"]]


@cache
def example_names() -> dict[str, str]:
    names = {INVENTED: _INVENTED_NAME} | {key: dataset.name for key, dataset in published_series().items()}
    names |= {key: project.name for key, project in tallied_projects().items()}
    return {EXAMPLE_PREFIX + key: name for key, name in names.items()}


def example_options(source: str) -> dict[str, Any]:
    return _document()["opens_with"].get(source, {})


def example_needs(source: str) -> dict[str, Any]:
    """The threshold and the parts that the app opens an example with. The command line starts from the defaults."""
    opens_with = example_options(source) or {"current": True}
    for example in featured_examples():
        if example.source == source and opens_with.items() <= example.options.items():
            return {name: value for name, value in example.options.items() if name in KEPT_OPTIONS}
    return {}


@cache
def example_dataset(source: str) -> Dataset:
    """The data of a source in `example_names`."""
    key = source.removeprefix(EXAMPLE_PREFIX)
    if key == INVENTED:
        dates = {"1.1": date(2023, 3, 6), "1.9": date(2024, 1, 8), "1.10": date(2024, 6, 3)}
        dataset = read_files([File.open(INVENTED_FILE)], name=_INVENTED_NAME)
        return replace(dataset, origin="An invented Jira export", release_dates=dates, read_on=None)
    return published_series().get(key) or tallied_project(key)
