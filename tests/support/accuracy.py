"""The manual's accuracy figures, written out from the shipped replay and constants.

After `srgm calibrate`, `python -m tests.support.accuracy` puts the tables into the README and the manual.
"""

import math
import re

from srgm_core.present.elements.table import Number
from srgm_core.present.tables.study_tables import ON_REMAINING, replay_tables
from srgm_core.reliability.forecast.calibration import shipped_calibration
from srgm_core.reliability.validation.backtest import shipped_replay
from tests.support.server import ROOT

PARTS = {"lines": "Release lines", "rolling": "Rolling use", "overall": "Single releases"}
TABLE = re.compile(r"^\|.*Answers.*\n(?:\|.*\n)+|^\|.*On the date.*\n(?:\|.*\n)+", re.MULTILINE)


def markdown(header, rows):
    lines = [" | ".join(row) for row in (header, *rows)]
    first, *rest = (f"| {line} |\n".replace("|  |", "| |") for line in lines)
    return "".join([first, "|---" * len(header) + "|\n", *rest])


def share(value):
    return str(Number(value, percent=True))


def readme_row(name, scores):
    close = f"{share(scores['wrong_close_adopts'])} of {scores['close_adopts']}" if scores["close_adopts"] else "–"
    answers, held, wrong, missed = (
        share(scores[key]) for key in ("answered", "coverage", "wrong_adopts", "missed_adopts")
    )
    return [name, answers, f"{math.exp(scores['error']):.2f}", held, wrong, close, missed]


def readme_table():
    rows = []
    for part, title in PARTS.items():
        group = shipped_replay()[part]
        rows.append(
            readme_row(f"**{title}**, {group['cases']} cases in {group['projects']} projects", group["forecast"])
        )
        rivals = {key: name for key, name in ON_REMAINING.items() if key in group and not key.startswith("forecast")}
        rows += [readme_row(name, group[key]) for key, name in rivals.items()]
    header = ["", "Answers", "Off by a factor of", "The range held", "Wrong adopts", "In close calls", "Missed adopts"]
    return markdown(header, rows)


def waits_table():
    rows = []
    for part in ("lines", "overall"):
        group = shipped_replay()[part]
        for threshold, waits in ((10, group["waits"]), (30, group["second_threshold"]["waits"])):
            rows.append(
                [
                    PARTS[part],
                    *map(str, (threshold, waits["cases"])),
                    share(waits["held"]),
                    share(waits["held_already"]),
                ]
            )
    return markdown(["", "Threshold", '"Wait" verdicts', "On the date", "Already"], rows)


def tables():
    """For each page, its tables of accuracy in order."""
    replayed = [table for part in PARTS for table in replay_tables(shipped_replay(), part)]
    manual = [markdown(table.header, table.text_rows) for table in replayed]
    return {"README.md": [readme_table()], "docs/forecast.md": [*manual, waits_table()]}


def phrases():
    """The figures that docs/forecast.md gives outside those tables."""
    replay, regressions = shipped_replay(), shipped_calibration().regressions
    series, weights = replay["published_series"], dict(regressions["line"].weights)
    return [
        *(f"{replay[part]['cases']} cases in {replay[part]['projects']} projects" for part in PARTS),
        f"{replay['parts']['labels']} area labels of {replay['parts']['projects']} GitHub projects",
        f"{series['cases']} published count series",
        f"held the truth in {series['coverage']:.0%}, with an error of {series['error']:.2f}",
        f"| {math.exp(weights.pop('newest')):.1f} |",
        *(f"| {2**weight:.2f} for each doubling |" for weight in weights.values()),
        f"up to {1 + regressions['rolling'].youth_widening:.1f} times as wide",
    ]


if __name__ == "__main__":
    for page, fresh in tables().items():
        text = (ROOT / page).read_text(encoding="utf-8")
        (ROOT / page).write_text(TABLE.sub(lambda _, fresh=fresh: fresh.pop(0), text), encoding="utf-8")
    print("These must stand in docs/forecast.md too:", *phrases(), sep="\n")
