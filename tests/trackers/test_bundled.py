"""What the tallies carry of each fix."""

import numpy as np
import pytest

from srgm_core.defects.counting.ledger import ledger_of
from srgm_core.defects.counting.rulings import Fate
from srgm_core.defects.counting.scope import Rules
from srgm_core.trackers.bundled import tallied_project
from srgm_core.trackers.issues.issue_links import issue_link
from srgm_core.workspace.examples import example_dataset
from srgm_core.workspace.products.example_product import example_ties


def keys_of(dataset, ledger, chosen):
    return dataset.issues["key"].take(ledger.snapshot.source_rows[chosen]).to_pylist()


@pytest.mark.parametrize(
    "project", ["astropy", "activemq", "fsharp-data", "temporal-sdk-java", "temporal-sdk-python", "titanium-sdk"]
)
def test_the_traced_examples_know_the_releases_of_many_fixes(project):
    ledger = ledger_of(tallied_project(project), Rules())
    assert ledger.snapshot.fixes.is_traced[ledger.is_defect].mean() > 0.4


def test_astropys_new_line_holds_fixes_that_the_later_patch_of_the_old_one_lacks():
    dataset = tallied_project("astropy")
    fixes = ledger_of(dataset, Rules()).snapshot.fixes
    first, patch, newest = (fixes.held_by(name, dataset.release_dates[name]) for name in ("v6.1.0", "v6.1.7", "v7.0.0"))
    assert (newest & ~patch).sum() > 30 and (patch & ~first).sum() > 30
    assert "v6.1.7" in dataset.traces.off_trunk and "v7.0.0" not in dataset.traces.off_trunk


def test_every_fixed_bug_of_the_example_product_has_a_link():
    for dataset in map(example_dataset, set(example_ties().values())):
        ledger = ledger_of(dataset, Rules())
        keys = keys_of(dataset, ledger, ledger.may_be_bug & (ledger.fates == Fate.FIXED))
        assert keys and all(issue_link(dataset, key) for key in keys)


@pytest.mark.parametrize("project", ["fsharp-data", "c-toxcore"])
def test_a_sweep_shows_in_the_tallies_and_its_bugs_have_keys(project):
    dataset = tallied_project(project)
    ledger = ledger_of(dataset, Rules())
    swept = np.flatnonzero(ledger.is_swept & ledger.kinds.is_sure)
    assert len(swept) and all(keys_of(dataset, ledger, swept))
