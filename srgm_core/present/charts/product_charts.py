"""The chart of a product."""

from collections import Counter
from collections.abc import Sequence

import altair as alt

from srgm_core.dependencies.product.rows import Row
from srgm_core.present.charts import chart_parts
from srgm_core.present.charts.chart_parts import Chart, chart_of, layered
from srgm_core.present.elements.palette import VERDICT_COLOURS
from srgm_core.present.elements.section import Figure
from srgm_core.present.results.scan import Scan
from srgm_core.present.tables.product_tables import TONES
from srgm_core.present.wording import dependency_texts

_MOST_BARS, _LONGEST_NAME = 12, 36


def attention_figure(scan: Scan) -> Figure | None:
    """None until some row has advice. Its bars are time, since counts would only show which projects are large."""
    advised = [row for row in scan.rows if row.has_to_do or (row.wanted and row.advice != "unknown")]
    if not advised:
        return None
    cut = f": the first {_MOST_BARS} of {len(advised):,}" if len(advised) > _MOST_BARS else ""
    caption = f"How far each is behind its newest version, and what an upgrade would bring{cut}"
    return Figure(caption, lambda: _behind(advised[:_MOST_BARS]), keeps_height=True)


def _behind(rows: Sequence[Row]) -> Chart:
    bars = [
        {
            "key": name,
            "advice": dependency_texts.ADVICE_NAMES[row.advice],
            "value": round(row.checkup.gap.months or 0.0, 1),
            "label": _label(row),
            "why": dependency_texts.reason(row),
        }
        for name, row in zip(_names(rows), rows, strict=True)
    ]
    used = {row.advice for row in rows}
    colours = {name: VERDICT_COLOURS[TONES[key]] for key, name in dependency_texts.ADVICE_NAMES.items() if key in used}
    colour = chart_parts.keyed(colours, "advice")
    # The labels stand to the right of the bars, and need room there.
    longest = max(row.checkup.gap.months or 0.0 for row in rows)
    scale = alt.Scale(domain=[0, max(1.6 * longest, 1)], nice=False)
    x = alt.X("value:Q", title="Months behind", scale=scale, axis=alt.Axis(tickCount=6))
    tooltip = chart_parts.tooltips({"key:N": "Package", "advice:N": "Advice", "why:N": "Why"})
    base = chart_of(bars).encode(x, chart_parts.names_axis(), tooltip=tooltip)
    return layered(
        base.mark_bar(size=16).encode(color=colour),
        base.mark_tick(thickness=4, size=16, opacity=1).encode(color=colour),  # one that is up to date has no bar
        chart_parts.bar_labels(base, gap=7),
        height=115 + 25 * len(rows),  # the axis and the legend take the first part
    )


def _names(rows: Sequence[Row]) -> list[str]:
    """Short, and each one different, since two bars of one name would be drawn as one."""
    short = [row.name if len(row.name) <= _LONGEST_NAME else f"…{row.name[1 - _LONGEST_NAME :]}" for row in rows]
    uses = Counter(short)
    return [name if uses[name] == 1 else f"{name} ({place})" for place, name in enumerate(short, 1)]


def _label(row: Row) -> str:
    said = [dependency_texts.FLAG_NAMES[flag] for flag in row.flags if flag != "shared-tracker"]
    if row.verdict == "choose-another":
        said.append("fails your threshold")
    if said:
        return ", ".join(said)
    if (fixes := row.checkup.fixes) and fixes.count:
        by_patch = f", {fixes.by_patch:,} by a patch" if fixes.by_patch and fixes.is_traced else ""
        return dependency_texts.counted(fixes) + by_patch
    if row.checkup.gap.behind == 0:
        return "up to date"
    return "no known fix" if row.advice == "keep" else ""
