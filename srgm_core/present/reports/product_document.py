"""What a product's report says."""

from collections.abc import Iterator

from srgm_core.dependencies.packages import package_texts
from srgm_core.present.charts.product_charts import attention_figure
from srgm_core.present.elements.section import Section
from srgm_core.present.reports.document import Document
from srgm_core.present.results.scan import Scan
from srgm_core.present.tables import product_tables
from srgm_core.present.wording import product_texts

_ON_THE_FIRST_PAGE = 8
_UPGRADES_SHOWN, _DEFECTS_OF_EACH = 8, 6


def product_document(scan: Scan) -> Document:
    """The first page has the opening, the chart, and what needs attention most."""
    opening, urgent = product_tables.opening(scan), [row for row in scan.rows if row.needs_attention]
    cut = f": the first {_ON_THE_FIRST_PAGE} of {len(urgent):,}" if len(urgent) > _ON_THE_FIRST_PAGE else ""
    data = [product_tables.figures(scan.rows), product_tables.every_fixed_defect(scan.rows)]
    return Document(
        scan.product.name,
        product_texts.subtitle(scan),
        opening.headline,
        opening.colour,
        opening.reason,
        product_texts.notes(scan),
        product_tables.key_figures(scan),
        attention_figure(scan),
        product_texts.cautions(scan),
        product_tables.reasons(urgent[:_ON_THE_FIRST_PAGE], f"What needs attention{cut}") if urgent else None,
        list(_sections(scan)),
        [table for table in data if table.rows],
        table_name="Attention",
    )


def _sections(scan: Scan) -> Iterator[Section]:
    product = scan.product
    if scan.rows:
        yield Section("Dependencies", product_texts.ADVICE_RULE, tables=[product_tables.dependencies(scan.rows)])
    # Packages of one tracker at one version would repeat one list.
    fixing = {(row.component, row.checkup.listed): row for row in scan.rows if row.fixed_since}
    if fixing:
        shown = list(fixing.values())[:_UPGRADES_SHOWN]
        lists = [product_tables.fixed_defects(row.checkup, _DEFECTS_OF_EACH, row.name) for row in shown]
        yield Section("What upgrades would fix", product_texts.FIXED_LISTS, tables=lists)
    unknown = [row for row in scan.wanted.rows if row.advice == "unknown" or row.is_unchecked]
    gaps = [product_tables.reasons(unknown, "Where too little is known"), product_tables.unreadable(product)]
    credit = package_texts.CREDIT if any(row.looked_up for row in scan.rows) else ""
    yield Section(
        "Coverage",
        product_texts.coverage(scan),
        tables=[table for table in (product_tables.coverage(scan), *gaps) if table.rows],
        notes=list(filter(None, [product_texts.left_out(product), product_texts.data_age(scan), credit])),
    )
    if product.change:
        yield Section(
            "Changes", product_texts.list_change(product.change), tables=[product_tables.changes(product.change)]
        )
    if (waivers := product_tables.waivers(scan)).rows:
        yield Section("Waivers", product_texts.WAIVER_RULE, tables=[waivers])
