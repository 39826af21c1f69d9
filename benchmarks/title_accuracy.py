"""How well the chances count a project's bugs, each family by a model that was trained and tuned without it.

    python -m benchmarks.title_accuracy FOLDER

Beside what `title_corpus` describes, the folder holds _model_labelled.csv, with a kind for some issues that had none.
Writes data/title_accuracy.json, and prints the table of docs/unmarked.md.
"""

import csv
import json
import math
import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from scipy.special import expit

from benchmarks.title_corpus import TitledProject, family_shares, read_projects
from benchmarks.title_training import train
from srgm_core.basics.arrays import Floats, Mask
from srgm_core.basics.resources import DATA
from srgm_core.defects.titles.chances import chances_of
from srgm_core.defects.titles.scores import scores_by
from srgm_core.defects.titles.share import Norms

ACCURACY = DATA / "title_accuracy.json"

_APART = "fastapi"
_DRAWS = 40
_HALF_OF_80_PERCENT = 1.2816
# Which issues keep their mark, from which are bugs and a uniform draw for each.
_HIDINGS: dict[str, Callable[[Mask, Floats], Mask]] = {
    "All marks hidden": lambda is_bug, draw: draw < 0,
    "70% hidden": lambda is_bug, draw: draw < 0.3,
    "All but ten hidden": lambda is_bug, draw: draw.argsort() < 10,
    "Marking stopped halfway": lambda is_bug, draw: np.arange(len(draw)) < len(draw) / 2,
    "Half of the bugs marked, nothing else": lambda is_bug, draw: is_bug & (draw < 0.5),
    "Half of the others marked, no bug": lambda is_bug, draw: ~is_bug & (draw < 0.5),
    "60% of bugs marked, 30% of others": lambda is_bug, draw: draw < np.where(is_bug, 0.6, 0.3),
    "30% of bugs marked, 60% of others": lambda is_bug, draw: draw < np.where(is_bug, 0.3, 0.6),
}
# Errors of the count: ours, by the bug share, and by unadjusted titles. Then, of the sum for the unmarked issues:
# whether our range held it, and its squared error beyond chance, with titles and without.
_FIGURES = ("error", "share_error", "titles_error", "range_held", "shared_variance", "untitled_variance")


@dataclass(frozen=True)
class HeldOutProject:
    """A project, as seen by a model that knows nothing of its family."""

    project: TitledProject
    scores: Floats
    norms: Norms
    # The other families' mean share of bugs, for the rival.
    usual_share: float


def leave_out_families(projects: Sequence[TitledProject]) -> list[HeldOutProject]:
    cases = []
    for family in sorted({project.family for project in projects}):
        rest = [project for project in projects if project.family != family]
        weights, norms = train(rest)
        counted = [project for project in rest if project.has_true_count]
        shares = [project.is_bug.sum() / project.is_marked.sum() for project in counted]
        usual_share = float(np.average(shares, weights=family_shares(counted)))
        members = [project for project in projects if project.family == family]
        cases += [
            HeldOutProject(project, scores_by(weights, project.titles), norms, usual_share) for project in members
        ]
    return cases


def accuracy(cases: Sequence[HeldOutProject], folder: Path) -> dict[str, Any]:
    """For each state of the marks, the mean figures by project and by family, and those of the project kept apart."""
    counted = [case for case in cases if case.project.has_true_count]
    states = {
        state: _summary({case.project: _with_marks_hidden(case, keep) for case in counted})
        for state, keep in _HIDINGS.items()
    }
    samples = _model_labels(folder)
    sampled = [case for case in cases if case.project.name in samples]
    states["Really unmarked, model-labelled"] = _summary(
        {case.project: _on_sample(case, samples[case.project.name]) for case in sampled}
    )
    return states


def table_rows(states: dict[str, Any]) -> list[str]:
    rows = []
    for state, summary in states.items():
        projects, families, apart = summary["by_project"], summary["by_family"], summary[_APART]
        errors = [f"{projects[figure]:.2f} ({families[figure]:.2f})" for figure in _FIGURES[:3]]
        of_apart = f"{apart['error']:.2f}, {apart['share_error']:.2f}"
        rows.append(f"| {' | '.join([state, *errors])} | {projects['range_held']:.0%} | {of_apart} |")
    return rows


def _with_marks_hidden(case: HeldOutProject, keep: Callable[[Mask, Floats], Mask]) -> Floats:
    """Only the marked issues take part, since only their kind is known."""
    scores, truth = case.scores[case.project.is_marked], case.project.is_bug[case.project.is_marked]
    figures = []
    for draw in np.random.default_rng(0).random((_DRAWS, len(truth))):
        kept = keep(truth, draw)
        figures.append(_figures(case, scores, truth & kept, ~truth & kept, ~kept, int(truth[~kept].sum())))
    return np.mean(figures, axis=0)


def _on_sample(case: HeldOutProject, labels: dict[str, bool]) -> Floats:
    project = case.project
    sample = np.isin(project.keys, list(labels)) & ~project.is_marked
    bugs = sum(labels[project.keys[row]] for row in np.flatnonzero(sample))
    return _figures(case, case.scores, project.is_bug, project.is_other, sample, bugs)


def _figures(case: HeldOutProject, scores: Floats, is_bug: Mask, is_other: Mask, sample: Mask, bugs: int) -> Floats:
    """`_FIGURES`, given how many bugs there are in a sample that stands for all of the unmarked issues."""
    chances = chances_of(scores, is_bug, is_other, case.norms)
    marked, own = (is_bug | is_other).sum(), chances.values[sample]
    # A share of nought is no estimate, so the rival then takes the usual one.
    share = is_bug.sum() / marked if is_bug.any() else case.usual_share
    unadjusted = np.nan_to_num(expit(scores[sample]), nan=share).sum()
    scale = (len(scores) - marked) / sample.sum()
    counts = is_bug.sum() + scale * np.array([bugs, own.sum(), share * sample.sum(), unadjusted])
    spread = math.sqrt(chances.error**2 + _chance_variance(own))
    held = bugs > 0 and abs(math.log(bugs / own.sum())) <= _HALF_OF_80_PERCENT * spread
    untitled = chances_of(np.full_like(scores, np.nan), is_bug, is_other, case.norms).values[sample]
    return np.array([*np.abs(np.log(counts[1:] / counts[0])), held, _excess(own, bugs), _excess(untitled, bugs)])


def _excess(chances: Floats, bugs: int) -> float:
    """The squared ln(true / estimated), less the part that would come about by chance if every chance were right."""
    return math.log(max(bugs, 0.5) / chances.sum()) ** 2 - _chance_variance(chances)


def _chance_variance(chances: Floats) -> float:
    return float(chances @ (1 - chances) / chances.sum() ** 2)


def _summary(figures: dict[TitledProject, Floats]) -> dict[str, Any]:
    def mean(projects: list[TitledProject], weights: Floats | None = None) -> dict[str, float]:
        means = np.average([figures[project] for project in projects], axis=0, weights=weights)
        return dict(zip(_FIGURES, means.round(3).tolist(), strict=True))

    rest = [project for project in figures if project.name != _APART]
    return {
        "projects": len(rest),
        "families": len({project.family for project in rest}),
        "by_project": mean(rest),
        "by_family": mean(rest, family_shares(rest)),
        _APART: mean([project for project in figures if project.name == _APART]),
    }


def _model_labels(folder: Path) -> dict[str, dict[str, bool]]:
    """For each project, whether each issue of its sample is a bug. Unclear ones are left out."""
    labels: dict[str, dict[str, bool]] = {}
    with (folder / "_model_labelled.csv").open(encoding="utf-8") as file:
        for row in csv.DictReader(file):
            if row["label"] != "unclear":
                labels.setdefault(row["project"], {})[row["key"]] = row["label"] == "bug"
    return labels


if __name__ == "__main__":
    corpus = Path(sys.argv[1])
    measured = accuracy(leave_out_families(read_projects(corpus)), corpus)
    ACCURACY.write_text(f"{json.dumps(measured, indent=1)}\n", encoding="utf-8")
    print("\n".join(table_rows(measured)))
