"""assess, compare and sensitivity."""

from argparse import Namespace
from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any

from srgm_core import api
from srgm_core.assessment.comparison import USAGE_CAVEAT, Comparison, assess_releases
from srgm_core.assessment.result import TREND_SENTENCES, Assessment, assess_dataset
from srgm_core.assessment.settings import Settings
from srgm_core.cli.arguments import given_options, read_options
from srgm_core.cli.flags.assessing import PER_CANDIDATE
from srgm_core.cli.output import bullets, show, show_json, show_progress
from srgm_core.collect.dataset import Dataset
from srgm_core.collect.files import File, read_files
from srgm_core.decision.planning import costs_of
from srgm_core.errors import InputError
from srgm_core.options import flag
from srgm_core.present import comparisons, findings, tables, trust
from srgm_core.store.catalog import catalog_of
from srgm_core.store.file import Store
from srgm_core.store.saved import save_scenario
from srgm_core.words import quoted
from srgm_core.workspace.sources import open_named, open_source


def _candidates(arguments: Namespace) -> Iterator[tuple[str, dict[str, Any]]]:
    """Each source with its options. One source may stand for several releases."""
    sources = arguments.sources[:1] if arguments.merge else arguments.sources
    varying = {name: values for name in PER_CANDIDATE if len(values := getattr(arguments, name) or ()) > 1}
    count = max(map(len, [sources, *varying.values()]))
    for name, values in varying.items():
        if len(values) != count or len(sources) not in (1, count):
            raise InputError(f"{flag(name)} was given {len(values)} times. Give it once, or once for each candidate.")
    for index in range(count):
        own = {name: values[index] for name, values in varying.items()}
        yield sources[index % len(sources)], given_options(arguments) | own


def _settings(arguments: Namespace, source: str, options: dict[str, Any]) -> Settings:
    if not arguments.scenario:
        return api.settings_for(source, options)
    if scenario := catalog_of(Store(arguments.store)).scenarios.get(arguments.scenario):
        return Settings().with_options(scenario.options).with_options(options)
    raise InputError(f"There is no scenario called {quoted(arguments.scenario)}. See the saved ones with srgm list.")


def _assessments(arguments: Namespace, one_policy: bool = False) -> list[Assessment]:
    @cache
    def dataset_of(source: str) -> Dataset:
        if arguments.merge:
            return read_files([File.open(Path(path)) for path in arguments.sources], read_options(arguments))
        return open_source(source, Store(arguments.store), read_options(arguments))

    assessments = []
    for source, options in _candidates(arguments):
        settings = _settings(arguments, source, options)
        if one_policy:  # an example's saved policy must not set it apart from the others
            settings = replace(settings, policy=_settings(arguments, "", options).policy)
        if not arguments.all_releases:
            assessments.append(assess_dataset(dataset_of(source), settings, source))
        elif releases := assess_releases(dataset_of(source), settings, source, show_progress):
            assessments += releases
        else:
            raise InputError(f"{source} has no release with a defect. Leave out --all-releases, or give release dates.")
    return assessments


def assess(arguments: Namespace) -> None:
    """srgm assess."""
    assessments = _assessments(arguments)
    if arguments.save:
        if len(assessments) > 1:
            raise InputError("--save keeps one assessment. Give one source and one release.")
        store = Store(arguments.store)
        open_named(assessments[0].source, store)
        save_scenario(store, arguments.save, assessments[0])
    if arguments.json:
        for assessment in assessments:
            show_json(assessment.as_dict())
    elif arguments.all_releases:
        show(comparisons.candidates({one: one.evidence.title for one in assessments}, "Every release"))
    else:
        for assessment in assessments:
            _show_assessment(assessment)


def _show_assessment(assessment: Assessment) -> None:
    evidence, costs = assessment.evidence, costs_of(assessment.decision)
    unknown = evidence.ledger.undecided if evidence.ledger else []
    hints = [
        f'Decide on a word with --count or --ignore, as in --count "{one.field}:{one.word}".' for one in unknown[:1]
    ]
    minor = [finding.text for finding in evidence.health if not finding.matters]
    show(
        f"{evidence.title}: {assessment.headline}\n{assessment.reason}",
        f"{assessment.reasons.flips} {trust.sensitivity_finding(api.sensitivity(assessment))}".strip(),
        findings.costs(costs, evidence.series.unit) if costs else None,
        bullets("Bear in mind", assessment.cautions),
        findings.filtered(evidence),
        tables.funnel(evidence.series) if evidence.series.funnel else None,
        TREND_SENTENCES["growing"] if evidence.trend == "growing" else None,
        tables.outcomes(evidence),
        tables.likelihoods(evidence),
        findings.selected(evidence) if evidence.method.models and assessment.verdict != "not-enough-data" else None,
        findings.residuals(assessment) if assessment.selected else None,
        tables.what_to_expect(assessment),
        bullets("Notes", [*evidence.dataset.notes, *minor, *hints]),
    )


def compare(arguments: Namespace) -> None:
    """srgm compare."""
    comparison = api.compare(_assessments(arguments, one_policy=True))
    if arguments.json:
        show_json(comparison.as_dict())
    else:
        opening = f"{comparison.headline}\n{comparison.reason}"
        show(opening, comparisons.ranking(comparison), comparisons.candidate_cautions(comparison), USAGE_CAVEAT)


def sensitivity(arguments: Namespace) -> None:
    """srgm sensitivity."""
    for assessment in _assessments(arguments):
        found = api.sensitivity(assessment)
        if arguments.json:
            show_json({"source": assessment.source} | found.as_dict())
        else:
            finding = trust.sensitivity_finding(found) or assessment.reason
            show(f"{assessment.evidence.title}: {assessment.headline}\n{finding}", trust.sensitivity_table(found))


def one_or_compared(arguments: Namespace) -> Assessment | Comparison:
    """What a report is about."""
    several = arguments.all_releases or len(list(_candidates(arguments))) > 1
    assessments = _assessments(arguments, one_policy=several)
    return api.compare(assessments) if len(assessments) > 1 else assessments[0]
