"""The overview's sections, for its page and for the reports."""

from srgm_core.present.charts import line_charts as charts
from srgm_core.present.elements.section import Figure, Section
from srgm_core.present.results.assessment import Assessment
from srgm_core.present.results.overview import Overview
from srgm_core.present.tables import overview_tables
from srgm_core.present.wording import overview_texts, ranking_texts


def lines(overview: Overview) -> Section:
    """The lines on a time axis."""
    if (lineage := overview.lineage) is None:
        return Section("Its release lines", overview_texts.lines(lineage))
    dated = all(patch.dated for line in lineage.released[-overview_tables.MOST_LINES :] for patch in line.patches)
    caption = "Each mark is a release" if dated else "Each mark is a release, or without a date, its first report"
    figure = Figure(caption, lambda: charts.timeline(lineage, overview_tables.MOST_LINES), True)
    return Section("Its release lines", overview_texts.lines(lineage), [figure], [overview_tables.lines(overview)])


def courses(overview: Overview) -> Section | None:
    """The current line against the earlier ones."""
    if not overview.courses:
        return None
    ledger = overview.current.evidence.ledger
    owning = "" if ledger and ledger.names_versions else ", until the next line came out"
    figure = Figure(f"Defects reported since each line's release{owning}", lambda: charts.courses(overview))
    return Section("Against its earlier lines", overview_texts.standing(overview.standing), [figure])


def care(overview: Overview) -> Section | None:
    if (found := overview.care) is None:
        return None
    prompt = overview_texts.care(found, overview.current.evidence.dataset.name)
    finding = f"{prompt} {overview_texts.years_of_fixing(overview.current)}".strip()
    notes = overview_texts.care_notes(overview.current)
    return Section("Care of its bugs", finding, tables=[overview_tables.care(overview)], notes=notes)


def for_report(overview: Overview, reported: Assessment) -> list[Section]:
    """Every section. The current verdict is spelt out only where the report is on another subject."""
    current, said = overview.current, overview_texts.what_to_take(overview.current)
    notes = [] if current.subject == reported.subject else [f"{current.headline}. {current.reason}"]
    if overview.alternative:
        notes.append(ranking_texts.alternative(overview.alternative))
    first = lines(overview)
    opening = Section("Overview", f"{said} {first.finding}", first.figures, first.tables, notes)
    return [opening, *filter(None, [courses(overview), care(overview)])]
