"""The commands that give a verdict: assess, overview, compare, sensitivity and report."""

import shlex
from argparse import Namespace
from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any

from srgm_core import api
from srgm_core.basics.errors import InputError
from srgm_core.basics.formatting import quoted
from srgm_core.basics.option_table import flag
from srgm_core.cli.arguments import all_options, given_options, read_options
from srgm_core.cli.flags.verdict_flags import PER_CANDIDATE
from srgm_core.cli.output import bullets, show, show_json, show_progress, tell
from srgm_core.present.results.assessment import Assessment, assess_releases
from srgm_core.present.sections import answer
from srgm_core.present.sections.saving import as_scenario
from srgm_core.present.tables import (
    issue_lists,
    overview_tables,
    product_tables,
    side_by_side,
    step_tables,
    study_tables,
)
from srgm_core.present.wording import (
    finding_texts,
    known_texts,
    overview_texts,
    ranking_texts,
    step_findings,
    study_texts,
    titles,
)
from srgm_core.present.wording.caution_texts import MOST_SHOWN, TREND_SENTENCES
from srgm_core.reliability.assessment.settings import Settings
from srgm_core.reliability.assessment.siblings import passing_alternative
from srgm_core.reliability.decision.planning import costs_of
from srgm_core.reliability.overview.precedents import precedents_of
from srgm_core.store.catalog import catalog_of
from srgm_core.store.components import keep_options
from srgm_core.store.saved import save_scenario
from srgm_core.store.store_file import Store
from srgm_core.trackers.dataset import Dataset
from srgm_core.trackers.files.reading import File, read_files
from srgm_core.workspace.sources import open_named, open_source, source_meant, with_release_dates

_KNOWN_SHOWN, _FIXED_SHOWN = 5, 20


def _candidates(arguments: Namespace) -> Iterator[tuple[str, dict[str, Any]]]:
    """Each source with its options. One source may stand for several releases."""
    sources = arguments.sources[:1] if arguments.merge else arguments.sources
    sources = [source_meant(source, Store(arguments.store)) for source in sources]
    varying = {name: getattr(arguments, name) for name in PER_CANDIDATE if len(getattr(arguments, name) or ()) > 1}
    count = max(map(len, [sources, *varying.values()]))
    for name, values in varying.items():
        if len(values) != count or len(sources) not in (1, count):
            raise InputError(f"{flag(name)} was given {len(values)} times. Give it once, or once for each candidate.")
    for index in range(count):
        own = {name: values[index] for name, values in varying.items()}
        yield sources[index % len(sources)], given_options(arguments) | own


def _settings(arguments: Namespace, source: str, options: dict[str, Any]) -> Settings:
    if not arguments.scenario:
        return api.settings_for(source, options, Store(arguments.store))
    if scenario := catalog_of(Store(arguments.store)).scenarios.get(arguments.scenario):
        return Settings().with_options(scenario.options).with_options(options)
    raise InputError(f"There is no scenario called {quoted(arguments.scenario)}. See the saved ones with srgm list.")


def _assessments(arguments: Namespace, one_policy: bool = False) -> list[Assessment]:
    @cache
    def dataset_of(source: str) -> Dataset:
        reading, dates = read_options(arguments), arguments.release_dates
        if arguments.merge:
            merged = read_files([File.open(Path(path)) for path in arguments.sources], reading)
            return with_release_dates(merged, dates, reading)
        return open_source(source, Store(arguments.store), reading, dates)

    assessments = []
    for source, options in _candidates(arguments):
        settings, dataset = _settings(arguments, source, options), dataset_of(source)
        if one_policy:  # an example's saved policy must not set it apart from the others
            settings = replace(settings, policy=_settings(arguments, "", options).policy)
        if not arguments.all_releases:
            assessments.append(Assessment.of(dataset, settings, source))
        elif releases := assess_releases(dataset, settings, source, show_progress):
            assessments += releases
        else:
            raise InputError(f"{source} has no release with a defect. Leave out --all-releases, or give release dates.")
    return assessments


def assess(arguments: Namespace) -> None:
    assessments = _assessments(arguments)
    if arguments.save:
        if len(assessments) > 1:
            raise InputError("--save keeps one assessment. Give one source and one release.")
        store = Store(arguments.store)
        open_named(assessments[0].source, store)
        if save_scenario(store, as_scenario(arguments.save, assessments[0])):
            tell(f"Replaced the earlier scenario {quoted(arguments.save, 120)}.")
    if arguments.keep:
        for assessment in assessments:
            keep_options(Store(arguments.store), assessment.source, assessment.settings.kept)
            tell(f"The threshold and the parts are kept with {quoted(assessment.source, 120)}.")
    if arguments.json:
        for assessment in assessments:
            show_json(assessment.as_dict())
    elif arguments.all_releases:
        show(side_by_side.candidates({release: release.evidence.title for release in assessments}, "Every release"))
    else:
        for assessment in assessments:
            _show_answer(assessment)
            _show_steps(assessment)


def _show_answer(assessment: Assessment) -> None:
    evidence, costs = assessment.evidence, costs_of(assessment.decision)
    other = assessment.verdict != "adopt" and passing_alternative(assessment)
    precedents = overview_texts.precedents(precedents_of(evidence), assessment)
    show(
        f"{evidence.title}: {assessment.headline}\n{assessment.reason}\n{titles.scope(assessment.subject)}".strip(),
        "\n".join(filter(None, [*answer.notes(assessment), precedents])),
        ranking_texts.alternative(other) if other else None,
        step_findings.costs(costs, evidence.series.unit) if costs else None,
        bullets("Bear in mind", assessment.cautions[:MOST_SHOWN]),
    )


def _show_steps(assessment: Assessment) -> None:
    evidence = assessment.evidence
    hints = []
    if evidence.ledger and evidence.ledger.undecided:
        first = evidence.ledger.undecided[0]
        example = shlex.quote(f"{first.field}:{first.word}")
        hints.append(f"Decide on a word with --count, --ignore, --left or --rejected, as in --count {example}")
    has_fits = evidence.method.models and assessment.verdict != "not-enough-data"
    minor = [" ".join(finding_texts.describe(finding)) for finding in evidence.health if not finding.matters]
    show(
        answer.sum_table(assessment),
        known_texts.on_the_tracker(assessment),
        *issue_lists.known_defects(evidence, _KNOWN_SHOWN),
        step_findings.kinds(evidence.ledger) if evidence.ledger and evidence.ledger.kinds.is_unmarked.any() else None,
        step_findings.filtered(evidence),
        step_tables.funnel(evidence.series) if evidence.series.funnel else None,
        TREND_SENTENCES["growing"] if evidence.trend == "growing" else None,
        step_tables.outcomes(evidence),
        step_tables.likelihoods(evidence),
        step_findings.selected(evidence) if has_fits else None,
        step_findings.residuals(assessment) if assessment.selected else None,
        step_tables.what_to_expect(assessment),
        study_texts.sensitivity_finding(api.sensitivity(assessment)) if assessment.decision.method_takes_part else None,
        bullets("Notes", [*assessment.cautions[MOST_SHOWN:], *evidence.dataset.notes, *minor, *hints]),
    )


def overview(arguments: Namespace) -> None:
    found = api.overview(arguments.source, using=arguments.using, **all_options(arguments))
    if arguments.json:
        return show_json(found.as_dict())
    _show_answer(found.current)
    show(overview_texts.trend(found.current))
    if found.using:
        show(found.using.sentence, product_tables.fixed_defects(found.using.checkup, _FIXED_SHOWN))
    if care := found.care:
        show(overview_texts.what_to_take(found.current), overview_texts.lines(found.lineage))
        show(overview_tables.lines(found))
        show(
            overview_texts.standing(found.standing) if found.lineage else None,
            overview_texts.care(care, found.current.evidence.dataset.name),
            overview_texts.years_of_fixing(found.current),
        )
        show(overview_tables.care(found), *overview_texts.care_notes(found.current))
    return None


def compare(arguments: Namespace) -> None:
    comparison = api.compare(_assessments(arguments, one_policy=True))
    if arguments.json:
        show_json(comparison.as_dict())
    else:
        opening = f"{comparison.headline}\n{comparison.reason}"
        care = side_by_side.care(comparison)
        show(opening, side_by_side.ranking(comparison), care, overview_texts.YEARS_OF_FIXING if care.rows else None)
        show(side_by_side.candidate_cautions(comparison), ranking_texts.USAGE_CAVEAT)


def sensitivity(arguments: Namespace) -> None:
    for assessment in _assessments(arguments):
        found = api.sensitivity(assessment)
        if arguments.json:
            show_json({"source": assessment.source} | found.as_dict())
        else:
            finding = study_texts.sensitivity_finding(found) or assessment.reason
            opening = f"{assessment.evidence.title}: {assessment.headline}\n{finding}"
            show(opening, study_tables.sensitivity_table(found))


def report(arguments: Namespace) -> None:
    several = arguments.all_releases or len(list(_candidates(arguments))) > 1
    assessments = _assessments(arguments, one_policy=several)
    result = api.compare(assessments) if len(assessments) > 1 else assessments[0]
    api.report(result, arguments.out)
    if arguments.json:
        show_json(result.as_dict())
    tell(f"Wrote {arguments.out}.")
