"""On seeded random products: less evidence never turns a fail into a pass, and another product changes nothing."""

import random
from dataclasses import replace

import pytest

import srgm_core
from srgm_core.dependencies.packages.choosing import TrackerChoice
from srgm_core.dependencies.packages.facts import PackageFacts, PackageVersion, Versions
from srgm_core.dependencies.product.checkup import Question, check_up
from srgm_core.dependencies.product.gate import LEVELS
from srgm_core.dependencies.product.review import Review
from srgm_core.dependencies.product.rows import Row
from srgm_core.store.catalog import now
from srgm_core.trackers.remote.retrying import Patience
from tests.support.data import OPEN, issue, on_day, read
from tests.support.product_rows import dependency, product
from tests.support.products import package_lock

DAYS = 900
HASTY = Patience(0, sleep=lambda _: None)


def invented(draw):
    """A tracker's issues, and a question about its package."""
    days = sorted(draw.randrange(DAYS) for _ in range(draw.choice([6, 15, 40, 150])))
    rows = [
        issue(f"A-{number}", day, min(draw.choice([1, 20, 400]), DAYS - day), versions="")
        | (OPEN if draw.random() < 0.15 else {})
        for number, day in enumerate(days)
    ]
    released = {f"1.{minor}.0": on_day(day) for minor, day in enumerate(sorted(draw.sample(range(DAYS), 5)))}
    versions = Versions.of(PackageVersion(*release) for release in released.items())
    facts = PackageFacts(dependency("a").package, now(), versions=versions, newest="1.4.0")
    options = draw.choice([{}, {"threshold": [str(draw.choice([0, 3, 10, 30]))]}])
    return rows, Question("a", (draw.choice(list(released)),), facts, options, as_of=on_day(DAYS))


def outcomes(rows, question, **about):
    dataset = replace(read(rows), **({"observed_until": on_day(DAYS)} | about))
    (checkup,) = check_up(dataset, [question])
    row = Row(dependency("a", *question.versions), TrackerChoice("chosen"), "a", checkup, looked_up=True)
    return [Review(product(), [row]).gate(level).outcome for level in LEVELS]


def cuts(rows, day):
    """The issues that remain, and what the store knows of the cut."""
    recent = [row for row in rows if row["created"] >= on_day(day)]
    yield recent, {"complete_from": on_day(day)}
    yield [row for row in rows if row in recent or not row["resolved"]], {"complete_from": on_day(day)}
    yield recent, {"partial": True}
    early = [row for row in rows if row["created"] < on_day(day)]
    seen = [row | (OPEN if row["resolved"] and row["resolved"] >= on_day(day) else {}) for row in early]
    yield seen, {"observed_until": on_day(day)}


def test_a_history_that_is_cut_at_either_end_never_turns_a_fail_into_a_pass():
    changes = []
    for seed in range(60):
        rows, question = invented(draw := random.Random(seed))
        if "fail" in (whole := outcomes(rows, question)):
            for kept, about in cuts(rows, draw.randrange(100, DAYS - 60)):
                cut = outcomes(kept, question, **about) if kept else whole
                changes += [(seed, about, after) for before, after in zip(whole, cut, strict=True) if before == "fail"]
    assert [change for change in changes if change[2] == "pass"] == []
    assert sum(change[2] == "incomplete" for change in changes) > 30


def populate(world, draw):
    """Four packages, of which two share a tracker. Returns the trackers by package."""
    trackers = {}
    for name in "abcd":
        settings = {"size": draw.choice([30, 60, 90]), "step": 25, "page_size": 20}
        settings |= {"project": {"archived": draw.random() < 0.15}, "opened": set(draw.sample(range(1, 90), 12))}
        trackers[name] = world.add(
            name,
            trackers["c"] if name == "d" else world.tracker(**settings),
            versions={"1.0.0": draw.randrange(500, 700), "1.1.0": draw.randrange(300, 480), "1.2.0": 30},
            deprecated={"1.2.0": "Gone"} if draw.random() < 0.15 else {},
        )
    return trackers


def random_product(world, draw, folder):
    """Its first dependency is behind."""
    names = draw.sample("abcd", 4)
    pins = [f"{name}@1.{draw.randrange(3 if place else 2)}.0" for place, name in enumerate(names)]
    kept_for_tests = draw.randint(1, 3)
    (world.folder / folder).mkdir()
    lock = world.file(f"{folder}/package-lock.json", package_lock(pins[:-kept_for_tests], dev=pins[-kept_for_tests:]))
    policy = (
        draw.choice(["", f'private = ["{names[1]}"]\n']) + f'[packages."*"]\nthreshold = {draw.choice([1, 8, 500])}\n'
    )
    waiver = f'[[waivers]]\npackage = "{draw.choice("abcd*")}"\nreason = "Soon"\nuntil = 2999-01-01'
    return lock, world.file(f"{folder}/srgm.toml", policy + (waiver if folder == "theirs" else ""))


def gates(world, store_name, lock, policy, **options):
    store = world.folder / f"{store_name}.duckdb"
    found = srgm_core.scan(lock, policy=policy, store=store, patience=HASTY, warn=lambda _: None, **options)
    return [(gate.outcome, sorted(row.name for row in gate.failing)) for gate in map(found.gate, LEVELS)]


@pytest.mark.parametrize("seed", range(5))
def test_an_outage_a_spent_quota_or_an_unread_entry_never_turns_a_fail_into_a_pass(world, seed):
    trackers = populate(world, draw := random.Random(seed))
    lock, policy = random_product(world, draw, "ours")
    whole = gates(world, "whole", lock, policy)
    assert whole[1][0] == "fail"
    lessened = {}
    for tracker in trackers.values():
        tracker.quota = draw.randrange(7)
    lessened["quota"] = gates(world, "quota", lock, policy)
    for tracker in trackers.values():
        tracker.quota, tracker.asked, tracker.faults = (
            None,
            0,
            dict.fromkeys(range(draw.randint(1, 4), 99), (500, {}, {})),
        )
    lessened["trackers"] = gates(world, "trackers", lock, policy)
    for tracker in trackers.values():
        tracker.faults = {}
    for entry in world.service.entries.values():
        entry.faults = [draw.choice([(500, {}, {}), (404, "", {})])] * 9
    lessened["service"] = gates(world, "service", lock, policy)
    for entry in world.service.entries.values():
        entry.faults = []
    for name in whole[1][1]:
        lock.write_text(
            lock.read_text().replace(f'"node_modules/{name}": {{', f'"node_modules/{name}": 7, "x/{name}": {{')
        )
    lessened["entries"] = gates(world, "whole", lock, policy)
    for loss, outcomes in lessened.items():
        assert ("fail", "pass") not in [(before[0], after[0]) for before, after in zip(whole, outcomes, strict=True)], (
            loss
        )


@pytest.mark.parametrize("seed", range(5))
def test_another_product_in_the_store_changes_nothing(world, seed):
    populate(world, draw := random.Random(seed))
    ours, theirs = random_product(world, draw, "ours"), random_product(world, draw, "theirs")
    gates(world, "shared", *theirs, all=True)
    assert gates(world, "shared", *ours) == gates(world, "alone", *ours)
