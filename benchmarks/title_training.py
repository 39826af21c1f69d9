"""Train the weights that score a title.

    python -m benchmarks.title_training FOLDER

`title_corpus` describes the folder. Run `title_accuracy` afterwards.
"""

import json
import sys
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import asdict
from functools import cache
from pathlib import Path

import numpy as np
from scipy import optimize, sparse, stats
from scipy.special import expit

from benchmarks.title_corpus import FEWEST_OF_A_KIND, Project, read_projects
from srgm_core.basics.arrays import Floats, Ints, Mask
from srgm_core.titles import forms
from srgm_core.titles.features import BUCKETS, features_of
from srgm_core.titles.scores import OUTSPOKEN, WEIGHTS, scores_by
from srgm_core.titles.share import NORMS, TAIL, Norms

# The penalty on the squared weights, against examples that weigh 1 on average.
PENALTY = 2.0
# A project weighs no more for having more marked issues than this.
_FULL_PROJECT = 500


def train(projects: Sequence[Project]) -> Floats:
    """The weights and the intercept, rounded as they are shipped.

    Each project has an intercept of its own while the weights are fitted, so that they learn what tells bugs from
    other issues within a project, and not the jargon of projects with many bugs.
    """
    taught = [project for project in projects if project.marks_both_kinds]
    matrices, answers = zip(*map(_examples, taught), strict=True)
    sizes = np.array([len(is_bug) for is_bug in answers])
    owners = np.repeat(np.arange(len(taught)), sizes)
    says = np.minimum(sizes, _FULL_PROJECT) * np.sqrt(family_shares(taught))
    importance = (says / sizes)[owners]
    weights, intercepts = _fit(sparse.vstack(matrices), np.concatenate(answers), owners, importance / importance.mean())
    typical = np.average(intercepts, weights=says * [project.has_true_count for project in taught])
    return np.append(weights, typical).astype(np.float16).astype(np.float64)


def left_out_scores(projects: Sequence[Project]) -> dict[Project, Floats]:
    """Each project's scores, by weights that never saw its family."""
    scores: dict[Project, Floats] = {}
    for family in sorted({project.family for project in projects}):
        weights = train([project for project in projects if project.family != family])
        scores |= {project: scores_by(weights, project.titles) for project in projects if project.family == family}
    return scores


def norms_of(scores: Mapping[Project, Floats]) -> Norms:
    """How the bug share and the readings vary among these projects, each family weighing the same."""
    groups = {}
    for project, own in scores.items():
        is_plain = np.abs(own) < OUTSPOKEN
        others, bugs = (expit(own[is_plain & kind]) for kind in (project.is_other, project.is_bug))
        if project.has_true_count and min(len(others), len(bugs)) >= FEWEST_OF_A_KIND:
            groups[project] = others, bugs
    shares = family_shares(list(groups))
    means = np.array([[others.mean(), bugs.mean()] for others, bugs in groups.values()])
    variances = [(others.var() + bugs.var()) / 2 for others, bugs in groups.values()]
    log_odds = np.log([len(bugs) / len(others) for others, bugs in groups.values()])
    # Medians, so that one tracker full of questions does not move them.
    middle = _median(log_odds, shares)
    return Norms(
        log_odds=round(middle, 4),
        log_odds_spread=round(_median(np.abs(log_odds - middle), shares) / stats.t.ppf(0.75, TAIL), 4),
        readings=np.average(means, axis=0, weights=shares).round(4).tolist(),
        readings_covariance=np.cov(means.T, aweights=shares).round(6).tolist(),
        title_variance=round(np.average(variances, weights=shares), 4),
    )


def _median(values: Floats, weights: Floats) -> float:
    order = np.argsort(values)
    return float(np.interp(weights.sum() / 2, np.cumsum(weights[order]) - weights[order] / 2, values[order]))


def family_shares(projects: Sequence[Project]) -> Floats:
    """Each project's share of its family."""
    members = Counter(project.family for project in projects)
    return np.array([1 / members[project.family] for project in projects])


@cache
def _examples(project: Project) -> tuple[sparse.csr_array, Mask]:
    """The features of its marked titles, but for those that are read by rule, and which of them are bugs."""
    titles = project.titles
    by_rule = forms.is_housekeeping(titles) | forms.declares_bug(titles) | forms.declares_other(titles)
    rows = np.flatnonzero(project.is_marked & forms.is_readable(titles) & ~by_rule)
    matrix = sum(
        sparse.csr_array((features.values[features.rows], (features.rows, features.buckets)), (len(rows), BUCKETS))
        for features in features_of(titles.take(rows))
    )
    return matrix, project.is_bug[rows]


def _fit(matrix: sparse.csr_array, is_bug: Mask, owners: Ints, importance: Floats) -> list[Floats]:
    def loss_and_slope(parameters: Floats) -> tuple[float, Floats]:
        weights, intercepts = np.split(parameters, [BUCKETS])
        scores = matrix @ weights + intercepts[owners]
        loss = importance @ (np.logaddexp(0, scores) - is_bug * scores) + PENALTY / 2 * weights @ weights
        misses = importance * (expit(scores) - is_bug)
        return loss, np.append(misses @ matrix + PENALTY * weights, np.bincount(owners, misses))

    start = np.zeros(BUCKETS + owners.max() + 1)
    best = optimize.minimize(loss_and_slope, start, jac=True, method="L-BFGS-B", options={"ftol": 1e-7})
    return np.split(best.x, [BUCKETS])


if __name__ == "__main__":
    corpus = read_projects(Path(sys.argv[1]))
    np.save(WEIGHTS, train(corpus).astype("<f2"))
    NORMS.write_text(f"{json.dumps(asdict(norms_of(left_out_scores(corpus))))}\n", encoding="utf-8")
