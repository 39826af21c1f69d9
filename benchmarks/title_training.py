"""Train the weights that score a title, and the norms that adjust the scores to a project.

    python -m benchmarks.title_training FOLDER

`title_corpus` describes the folder. Run `title_accuracy` afterwards.
"""

import json
import sys
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass
from functools import cache
from pathlib import Path

import numpy as np
from scipy import optimize, sparse, stats
from scipy.special import expit

from benchmarks.title_corpus import FEWEST_OF_A_KIND, TitledProject, family_shares, read_projects
from srgm_core.basics.arrays import Floats, Mask
from srgm_core.defects.titles import forms
from srgm_core.defects.titles.features import BUCKETS, features_of
from srgm_core.defects.titles.scores import OUTSPOKEN, WEIGHTS
from srgm_core.defects.titles.share import NORMS, TAIL, Norms

# On the squared weights, against examples that weigh 1 on average.
_PENALTIES = (4.0, 16.0, 64.0)
_FOLDS = 3
# A project weighs no more for having more marked issues than this.
_FULL_PROJECT = 500


@dataclass(frozen=True)
class _TitleFit:
    weights: Floats
    # That of a typical project.
    intercept: float
    loss: float


def train(projects: Sequence[TitledProject]) -> tuple[Floats, Norms]:
    """The weights, rounded as they are shipped, and the norms.

    The scores of families left out in turn choose the penalty, scale the weights to true log-odds, and give the norms.
    """
    taught = [project for project in projects if project.marks_both_kinds]
    left_out = {penalty: _left_out_scores(taught, penalty) for penalty in _PENALTIES}
    scalings = {penalty: _scaling(scores) for penalty, scores in left_out.items()}
    penalty = min(_PENALTIES, key=lambda tried: scalings[tried].loss)
    (scale,), shift = scalings[penalty].weights, scalings[penalty].intercept
    fit = _fit({project: _examples(project)[0] for project in taught}, penalty)
    weights = np.append(scale * fit.weights, scale * fit.intercept + shift)
    norms = _norms({project: scale * scores + shift for project, scores in left_out[penalty].items()})
    return weights.astype(np.float16).astype(np.float64), norms


@cache
def _examples(project: TitledProject) -> tuple[sparse.csr_array, Mask]:
    """The features of its marked titles, but for those that are read by rule, and which of them are bugs."""
    titles = project.titles
    by_rule = forms.is_housekeeping(titles) | forms.declares_bug(titles) | forms.declares_other(titles)
    rows = np.flatnonzero(project.is_marked & forms.is_readable(titles) & ~by_rule)
    matrix = sum(
        sparse.csr_array((features.values[features.rows], (features.rows, features.buckets)), (len(rows), BUCKETS))
        for features in features_of(titles.take(rows))
    )
    return matrix, project.is_bug[rows]


def _left_out_scores(projects: Sequence[TitledProject], penalty: float) -> dict[TitledProject, Floats]:
    """The scores of each project's examples, by weights that never saw its family."""
    families = [family for family, _ in Counter(project.family for project in projects).most_common()]
    matrices = {project: _examples(project)[0] for project in projects}
    scores = {}
    for fold in range(_FOLDS):
        left_out = [project for project in projects if project.family in families[fold::_FOLDS]]
        fit = _fit({project: matrices[project] for project in projects if project not in left_out}, penalty)
        for project in left_out:
            scores[project] = matrices[project] @ fit.weights + fit.intercept
    return scores


def _scaling(scores: Mapping[TitledProject, Floats]) -> _TitleFit:
    return _fit({project: sparse.csr_array(own[:, None]) for project, own in scores.items()}, penalty=1.0)


def _fit(matrices: Mapping[TitledProject, sparse.csr_array], penalty: float) -> _TitleFit:
    """A logistic regression in which each project has an intercept of its own.

    So the weights learn what tells bugs from other issues within a project, and not the jargon of one with many bugs.
    """
    projects = list(matrices)
    matrix = sparse.vstack(list(matrices.values()), format="csr")
    is_bug = np.concatenate([_examples(project)[1] for project in projects])
    sizes = np.array([own.shape[0] for own in matrices.values()])
    owners = np.repeat(np.arange(len(projects)), sizes)
    # Halfway between an even say for projects and an even say for families.
    says = np.minimum(sizes, _FULL_PROJECT) * np.sqrt(family_shares(projects))
    importance = says[owners] / sizes[owners] * sizes.sum() / says.sum()
    # The search is several times quicker in units that make every parameter about as telling.
    units = 1 / np.sqrt(np.append(importance @ matrix.power(2) + 5 * penalty, np.bincount(owners, importance) + 1))

    def loss_and_slope(parameters: Floats) -> tuple[float, Floats]:
        weights, intercepts = np.split(parameters * units, [matrix.shape[1]])
        scores = matrix @ weights + intercepts[owners]
        loss = importance @ (np.logaddexp(0, scores) - is_bug * scores) + penalty / 2 * weights @ weights
        misses = importance * (expit(scores) - is_bug)
        return loss, units * np.append(misses @ matrix + penalty * weights, np.bincount(owners, misses, len(sizes)))

    best = optimize.minimize(loss_and_slope, 0 * units, jac=True, method="L-BFGS-B", options={"ftol": 1e-6})
    weights, intercepts = np.split(best.x * units, [matrix.shape[1]])
    counted = np.array([project.has_true_count for project in projects])
    return _TitleFit(weights, _typical(intercepts[counted], says[counted]), best.fun)


def _norms(scores: Mapping[TitledProject, Floats]) -> Norms:
    """How the bug share and the readings vary among these projects, each family weighing the same."""
    groups = {}
    for project, own in scores.items():
        is_plain, is_bug = np.abs(own) < OUTSPOKEN, _examples(project)[1]
        others, bugs = expit(own[is_plain & ~is_bug]), expit(own[is_plain & is_bug])
        if project.has_true_count and min(len(others), len(bugs)) >= FEWEST_OF_A_KIND:
            groups[project] = others, bugs
    shares = family_shares(list(groups))
    means = np.array([[others.mean(), bugs.mean()] for others, bugs in groups.values()])
    variances = [(others.var() + bugs.var()) / 2 for others, bugs in groups.values()]
    log_odds = np.log([len(bugs) / len(others) for others, bugs in groups.values()])
    middle = _typical(log_odds, shares)
    return Norms(
        log_odds_spread=round(_median(np.abs(log_odds - middle), shares) / stats.t.ppf(0.75, TAIL), 4),
        readings=np.average(means, axis=0, weights=shares).round(4).tolist(),
        readings_covariance=np.cov(means.T, aweights=shares).round(6).tolist(),
        title_variance=round(np.average(variances, weights=shares), 4),
    )


def _typical(log_odds: Floats, weights: Floats) -> float:
    """A mean that one tracker full of questions does not move far."""
    middle = _median(log_odds, weights)
    return float(np.average(log_odds.clip(middle - 1, middle + 1), weights=weights))


def _median(values: Floats, weights: Floats) -> float:
    order = np.argsort(values)
    return float(np.interp(weights.sum() / 2, np.cumsum(weights[order]) - weights[order] / 2, values[order]))


if __name__ == "__main__":
    trained, project_norms = train(read_projects(Path(sys.argv[1])))
    np.save(WEIGHTS, trained.astype("<f2"))
    NORMS.write_text(f"{json.dumps(asdict(project_norms))}\n", encoding="utf-8")
