"""Assessments of a small invented tracker, with invented estimates in place of its own."""

from dataclasses import replace
from functools import cache

from tests.support.data import assessed, issues_for, tasks
from tests.support.estimates import halving, no_model


@cache
def thirty_found(**subject):
    return assessed([*issues_for([10, 8, 6, 4, 2]), *tasks(8)], **subject)


def candidate(estimate=None, method=None, unfit=(), name="a", threshold=10, **subject):
    real = thirty_found(**subject)
    dataset = replace(real.evidence.dataset, name=name)
    evidence = replace(real.evidence, dataset=dataset, method=method or no_model(), forecast=estimate, unfit=unfit)
    return replace(real, evidence=evidence, settings=real.settings.with_options({"threshold": threshold}))


def by_method(left, preset="ullah", **more):
    return candidate(method=halving(left, preset), **more)
