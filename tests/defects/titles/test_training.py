"""Training and evaluation, on invented projects whose bugs have nonsense words of their own."""

import csv
import gzip
import json
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pytest

from benchmarks.title_accuracy import ACCURACY, HeldOutProject, accuracy, leave_out_families, table_rows
from benchmarks.title_corpus import read_projects
from benchmarks.title_training import train
from srgm_core.defects.titles.scores import scores_by
from tests.support.server import ROOT

# The bug share of each, which is a family of its own.
SHARES = {"kettle": 0.3, "teapot": 0.5, "saucer": 0.6, "fastapi": 0.4}
WORDS = {True: ["grobble", "snarf", "plonk", "zib"], False: ["quill", "mimsy", "plonk", "zib"]}
SIZE, UNMARKED = 120, 20


def invented_issues(name, share, random):
    for key in range(1, SIZE + 1):
        is_bug = bool(random.random() < share)
        label = "" if key <= UNMARKED else "bug" if is_bug else "enhancement"
        title = " ".join([name, *random.choice(WORDS[is_bug], 2)])
        yield is_bug, [key, "", "open", f"2020-01-{1 + key // 5:02}T00:00:00Z", label, title]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder, random = tmp_path_factory.mktemp("titles"), np.random.default_rng(0)
    index, sample = ["project,family,complete"], ["project,key,label"]
    for name, share in SHARES.items():
        kinds, rows = zip(*invented_issues(name, share, random), strict=True)
        with gzip.open(folder / f"{name}.csv.gz", "wt", newline="") as file:
            csv.writer(file).writerows([["key", "type", "status", "created", "labels", "title"], *rows])
        index.append(f"{name},{name},yes")
        sample += [f"{name},{row + 1},{'bug' if kinds[row] else 'not bug'}" for row in range(UNMARKED)]
    (folder / "_index.csv").write_text("\n".join(index))
    (folder / "_model_labelled.csv").write_text("\n".join(sample))
    return folder


@pytest.fixture(scope="module")
def projects(folder):
    return read_projects(folder)


@pytest.fixture(scope="module")
def trained(projects):
    return train(projects)


def test_training_learns_the_words_of_bugs_and_not_the_names_of_projects(projects, trained):
    assert [project.is_marked.sum() for project in projects] == [SIZE - UNMARKED] * len(SHARES)
    bug, other, buggy_project, sound_project = scores_by(
        trained[0], pa.array(["urn grobble snarf", "urn quill mimsy", "saucer plonk zib", "kettle plonk zib"])
    )
    assert bug > 2 and other < -2
    assert abs(buggy_project - sound_project) < 0.5


def test_a_family_is_scored_by_a_model_that_saw_none_of_it(projects, trained, monkeypatch):
    def train_and_list(taught):
        return trained[0], sorted(project.name for project in taught)

    monkeypatch.setattr("benchmarks.title_accuracy.train", train_and_list)
    kettle, teapot, *rest = projects
    cases = leave_out_families([kettle, replace(teapot, family="kettle"), *rest])
    seen = {case.project.name: case.norms for case in cases}
    assert seen["kettle"] == seen["teapot"] == ["fastapi", "saucer"]
    assert seen["saucer"] == ["fastapi", "kettle", "teapot"]


def test_the_evaluation_sets_the_chances_beside_the_bug_share(folder, projects, trained):
    weights, norms = trained
    states = accuracy(
        [HeldOutProject(project, scores_by(weights, project.titles), norms, 0.9) for project in projects], folder
    )
    hidden = states["All marks hidden"]
    shares = np.array([project.is_bug.sum() / project.is_marked.sum() for project in projects[:3]])
    assert hidden["projects"] == 3
    assert hidden["by_project"]["share_error"] == pytest.approx(np.log(0.9 / shares).mean(), abs=0.001)
    assert hidden["by_project"]["error"] < 0.2


def test_the_manual_has_the_shipped_figures_and_they_meet_their_targets():
    states = json.loads(ACCURACY.read_text())
    page = (ROOT / "docs/unmarked.md").read_text(encoding="utf-8")
    assert [row for row in table_rows(states) if row not in page] == []
    for summary in states.values():
        assert f"{summary['projects']} projects of {summary['families']} families" in page
    assert states["All marks hidden"]["by_project"]["error"] <= 0.2
    assert states["70% hidden"]["by_project"]["error"] <= 0.1
    for state in ("All marks hidden", "Half of the bugs marked, nothing else", "Marking stopped halfway"):
        figures = states[state]["by_project"]
        assert f"| {figures['shared_variance'] ** 0.5:.2f} | {figures['untitled_variance'] ** 0.5:.2f}" in page
