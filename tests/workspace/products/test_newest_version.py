"""From the package service's reply to a row: the newest version, by the rules of the package's ecosystem."""

import json

import pytest

import srgm_core
from tests.support.package_service import package
from tests.support.trackers import days_ago

pytestmark = pytest.mark.usefixtures("in_memory")


def row_of(world, name, in_use):
    components = [{"type": "library", "name": name, "purl": f"{package(name).purl}@{in_use}"}]
    listed = world.file("bom.json", json.dumps({"bomFormat": "CycloneDX", "components": components}))
    (row,) = srgm_core.scan(listed, all=True).as_dict()["dependencies"]
    return row


@pytest.mark.parametrize(
    ("name", "versions", "in_use", "newest", "behind"),
    [
        ("npm:caniuse-lite", "0.3.0 1.0.30001700 1.0.30001805 1.0.30001806", "1.0.30001700", "1.0.30001806", 2),
        ("pypi:types-requests", "2.31.0.10 2.32.0.20250328 2.33.0.20260712", "2.31.0.10", "2.33.0.20260712", 2),
        ("maven:g:guava", "32.0-android 32.0-jre 33.0-android 33.0-jre", "32.0-android", "33.0-android", 1),
        ("maven:g:guava", "32.0-android 32.0-jre 33.0-android 33.0-jre", "33.0-android", "33.0-android", 0),
        (
            "maven:g:drive",
            "v3-rev197-1.25.0 v3-rev20240123-2.0.0 v3-rev20241027-2.0.0",
            "v3-rev20240123-2.0.0",
            "v3-rev20241027-2.0.0",
            1,
        ),
        ("maven:g:fork", "1.0-vendor1 1.0-vendor2", "1.0-vendor1", "1.0-vendor2", 1),
        ("maven:g:kafka", "3.7.0 3.7.1-compat 3.8.0 7.7.0-ccs", "3.7.0", "3.8.0", 1),
        ("maven:g:jdbc", "6.1.0 12.6.0.jre8 12.6.0.jre11 12.8.1.jre8 12.8.1.jre11", "12.6.0.jre8", "12.8.1.jre8", 1),
    ],
)
def test_a_row_offers_the_newest_of_its_own_build(world, name, versions, in_use, newest, behind):
    world.service.add(name, versions={version: 900 - 100 * place for place, version in enumerate(versions.split())})
    row = row_of(world, name, in_use)
    assert (row["newest"], row["versions_behind"]) == (newest, behind)


def test_a_component_takes_a_release_that_only_its_ecosystem_calls_final(world):
    versions = {"1.1.0": 3400, "1.2.0": 3300, "1.5.7-4": 150, "1.5.7-15": 100}
    world.service.add("maven:g:zstd-jni", versions=versions, tracker=world.tracker().address)
    row = row_of(world, "maven:g:zstd-jni", "1.5.7-4")
    assert (row["newest"], row["versions_behind"], row["days_behind"]) == ("1.5.7-15", 1, 50)
    newest_line = srgm_core.overview(row["component"]).as_dict()["lines"][-1]
    assert (newest_line["take"], newest_line["start"]) == ("1.5.7-15", f"{days_ago(150):%Y-%m-%d}")
