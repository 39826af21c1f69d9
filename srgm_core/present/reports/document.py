"""What a report says, whatever its format."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date

from srgm_core.basics.formatting import day
from srgm_core.basics.resources import product_version
from srgm_core.dependencies.packages import package_texts
from srgm_core.present.charts.product_charts import attention_figure
from srgm_core.present.elements.banner import Answer
from srgm_core.present.elements.section import Figure, Section
from srgm_core.present.elements.table import Table, with_rows
from srgm_core.present.results.assessment import Assessment
from srgm_core.present.results.comparison import Comparison
from srgm_core.present.results.overview import Overview
from srgm_core.present.results.scan import Scan
from srgm_core.present.sections import answer, overview_sections, step_sections
from srgm_core.present.tables import product_tables, step_tables
from srgm_core.present.wording import gate_texts, product_texts, step_findings, study_texts, titles
from srgm_core.present.wording.caution_texts import MOST_SHOWN
from srgm_core.present.wording.ranking_texts import USAGE_CAVEAT
from srgm_core.reliability.validation.backtest import shipped_replay
from srgm_core.reliability.validation.sensitivity import sensitivity_of

# Office files and SVG are XML, which cannot hold these control characters.
_UNWRITABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_ON_THE_FIRST_PAGE, _CAUTIONS_IN_FRONT = 6, 3
_UPGRADES_SHOWN, _DEFECTS_OF_EACH = 8, 6


def writable(text: str) -> str:
    return _UNWRITABLE.sub(" ", text)


@dataclass(frozen=True, kw_only=True)
class Document:
    """The fields up to `table` are the first page, which holds the whole decision."""

    title: str
    subtitle: str
    answer: Answer
    # Under the verdict, in plain sight: the other estimate, and where the verdict flips.
    notes: Sequence[str] = ()
    key_figures: Mapping[str, str] = field(default_factory=dict)
    figure: Figure | None
    cautions: Sequence[str]
    table: Table | None = None
    sections: Sequence[Section]
    # Too long for a page, so only the workbook has them.
    data: Sequence[Table]
    # The name of the sheet that holds `table`.
    table_name: str = "Candidates"

    @property
    def footer(self) -> str:
        return f"SRGM Advisor {product_version()}, {day(date.today())}"


def _limits(basis: str) -> Section:
    replay = shipped_replay()
    finding = study_texts.replay_finding(replay, study_texts.replayed_part(replay, basis))
    return Section("Limits", finding, notes=step_findings.LIMITS)


def _steps(assessment: Assessment) -> Iterator[Section | None]:
    """The evidence of each step. None stands for a section that does not apply."""
    dataset, filtering = assessment.evidence.dataset, step_sections.filter_step(assessment)
    sources = [step_findings.provenance(dataset), *dataset.notes]
    yield Section("1 Collect", step_findings.collected(dataset), notes=sources)
    yield replace(filtering, figures=filtering.figures[-2:-1])  # the weekly chart; tables and step 3 show the rest
    if assessment.evidence.method.models:
        yield step_sections.fit_step(assessment)
        yield step_sections.trend(assessment)
        yield step_sections.reject_step(assessment)
        yield step_sections.stabilize_step(assessment)
        yield step_sections.select_step(assessment)
    yield step_sections.residuals_step(assessment)
    if assessment.decision.may_wait:  # else step 7 has its one chart
        yield step_sections.what_if(assessment)
    yield step_sections.cost(assessment)


def assessment_document(assessment: Assessment) -> Document:
    """The decision, the evidence of each step, the settings and the limits."""
    evidence = assessment.evidence
    robustness = study_texts.sensitivity_finding(sensitivity_of(assessment))
    settings = Section(
        "Settings", robustness or "These settings gave the result.", tables=[step_tables.settings(assessment)]
    )
    folded = assessment.cautions[MOST_SHOWN:]
    before = [Section("Further cautions", "These weigh less.", notes=folded)] if folded else []
    if evidence.ledger:
        overview = Overview.of(evidence.dataset, assessment.settings, assessment.source)
        before += [*overview_sections.for_report(overview, assessment), *answer.report_sections(assessment)]
    return Document(
        title=evidence.title,
        subtitle=titles.subtitle(evidence.series),
        answer=answer.verdict(assessment),
        notes=answer.notes(assessment),
        key_figures=step_findings.key_figures(assessment),
        figure=step_sections.verdict_figure(assessment),
        cautions=assessment.cautions[:MOST_SHOWN],
        sections=[*before, *filter(None, _steps(assessment)), settings, _limits(assessment.subject.basis)],
        data=[step_tables.weekly(evidence.series)],
    )


def _candidate(name: str, assessment: Assessment) -> Section:
    evidence = assessment.evidence
    tables = with_rows(step_tables.outcomes(evidence), step_tables.settings(assessment))
    source = step_findings.provenance(evidence.dataset)
    notes = [source, step_findings.filtered(evidence), step_findings.residuals(assessment)]
    return Section(name, f"{assessment.headline}. {assessment.reason}", tables=tables, notes=notes)


def comparison_document(comparison: Comparison) -> Document:
    """The recommendation, then each candidate's evidence in brief."""
    overview = step_sections.candidates(comparison)
    policy = step_tables.setting_lines(comparison.ranked[0])
    each = [_candidate(comparison.names[candidate], comparison.judged[candidate]) for candidate in comparison.ranked]
    return Document(
        title=f"Comparison of {len(comparison.candidates)} candidates",
        subtitle=". ".join(f"{name}: {policy[name].lower()}" for name in ("Threshold", "Longest wait", "Forecast")),
        answer=answer.recommendation(comparison),
        figure=overview.figures[0],
        cautions=[USAGE_CAVEAT],
        table=overview.tables[0],
        sections=[
            replace(overview, figures=overview.figures[1:], tables=overview.tables[1:]),
            *each,
            _limits(comparison.judged[comparison.ranked[0]].subject.basis),
        ],
        data=[
            replace(step_tables.weekly(rival.evidence.series), title=name) for rival, name in comparison.names.items()
        ],
    )


def product_document(scan: Scan) -> Document:
    """The first page has the opening, the chart, and what needs attention most."""
    urgent = [row for row in scan.rows if row.has_to_do]
    cut = f": the first {_ON_THE_FIRST_PAGE} of {len(urgent):,}" if len(urgent) > _ON_THE_FIRST_PAGE else ""
    gated = [gate_texts.gate(scan.gate(scan.fail_on))] if scan.fail_on else []
    return Document(
        title=scan.product.name,
        subtitle=product_texts.subtitle(scan),
        answer=product_tables.opening(scan),
        notes=[*gated, *product_texts.notes(scan)],
        key_figures=product_tables.key_figures(scan),
        figure=attention_figure(scan),
        cautions=product_texts.cautions(scan)[:_CAUTIONS_IN_FRONT],
        table=product_tables.reasons(urgent[:_ON_THE_FIRST_PAGE], f"What to do{cut}") if urgent else None,
        sections=list(_product_sections(scan)),
        data=with_rows(product_tables.figures(scan.rows), product_tables.every_fixed_defect(scan.rows)),
        table_name="Attention",
    )


def _product_sections(scan: Scan) -> Iterator[Section]:
    product = scan.product
    if scan.rows:
        tables = with_rows(
            product_tables.dependencies(scan.rows, with_remaining=False), product_tables.remaining(scan.rows)
        )
        further = product_texts.cautions(scan)[_CAUTIONS_IN_FRONT:]
        yield Section("Dependencies", product_texts.ADVICE_RULE, tables=tables, notes=further)
    # Packages of one tracker at one version would repeat one list.
    fixing = {(row.component, row.checkup.listed): row for row in scan.rows if row.fixed_since}
    if fixing:
        shown = list(fixing.values())[:_UPGRADES_SHOWN]
        lists = [product_tables.fixed_defects(row.checkup, _DEFECTS_OF_EACH, row.name) for row in shown]
        yield Section("What upgrades would bring", product_texts.FIXED_LISTS, tables=lists)
    unknown = [row for row in scan.wanted.rows if row.lacks_something]
    gaps = [product_tables.reasons(unknown, "Where too little is known"), product_tables.unreadable(product)]
    credit = package_texts.CREDIT if any(row.looked_up for row in scan.rows) else ""
    yield Section(
        "Coverage",
        product_texts.coverage(scan),
        tables=with_rows(product_tables.coverage(scan), *gaps, product_tables.files(product.listed)),
        notes=list(filter(None, [product_texts.left_out(product.listed), product_texts.data_age(scan), credit])),
    )
    if product.change:
        yield Section(
            "Changes", product_texts.list_change(product.change), tables=[product_tables.changes(product.change)]
        )
    if (waivers := product_tables.waivers(scan)).rows:
        yield Section("Waivers", product_texts.WAIVER_RULE, tables=[waivers])
