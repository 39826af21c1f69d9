"""What each format's invented file holds."""

import pytest

from srgm_core.dependencies.lists.known_formats import FORMATS
from tests.support.lists import FIXTURES, LISTS, fixture, read, rows

OWN, LOCAL = "the product and its own modules", "local paths"
# For each file: its format, its dependencies, how each unreadable entry starts, and what is left out.
EXPECTED = {
    "shop.cdx.json": (
        "CycloneDX (JSON)",
        [
            "@till/core 7.1.0 direct tracker=https://forge.example/till/till/issues "
            "repository=git+https://forge.example/till/till.git",
            "@till/parser 7.0.0 indirect repository=git+https://forge.example/parser.git",
            "checker 2.0.0 direct dev",
            "JSONBasket 1.9.0 1.10.0 indirect",
        ],
        ["Component 11, “mystery”: it has no package URL"],
        {OWN: 1, "OS packages": 2, "files": 1, "Go's standard library": 1, "packages of type conan": 1},
    ),
    "shop.cdx.xml": (
        "CycloneDX (XML)",
        [
            "org.check:mock 5.1 direct dev",
            "org.shop:shop-legacy 2 indirect",
            "org.till:codec r09 indirect",
            "org.till:queue 2.0.1 direct tracker=https://jira.example/browse/${project.artifactId} "
            "repository=scm:git:git@forge.example:till/queue.git homepage=https://queue.example",
        ],
        [],
        {OWN: 2},
    ),
    "shop.spdx.json": (
        "SPDX 2 (JSON)",
        [
            "org.till:queue indirect",
            "@till/core direct repository=git+https://forge.example/till/till",
            "price.tags 3.0 direct homepage=https://tags.example",
        ],
        ["Package 6, “broken”: its package URL is broken"],
        {OWN: 1, "CI actions": 1},
    ),
    "shop.spdx": (
        "SPDX 2 (tag-value)",
        [
            "forge.example/check/mock v1.0.0 direct dev",
            "forge.example/Till/Queue/v2 v2.1.0 direct",
            "org.check:diff 1.2 indirect dev",
        ],
        [],
        {OWN: 1, LOCAL: 1, "files": 1},
    ),
    "shop.spdx3.json": (
        "SPDX 3",
        ["codec 2.0.0 indirect", "mock 1.0.0 direct dev", "queue direct tracker=https://forge.example/queue/issues"],
        ["Element 7, “mystery”: it has no package URL"],
        {OWN: 1},
    ),
    "shop-requirements.txt": (
        "requirements.txt",
        [
            "basket 5.2.7 direct",
            "codec indirect",
            "Price_Tags 3.0 indirect",
            "queue direct repository=git+https://forge.example/till/queue.git@v2",
            "scales indirect repository=git+https://forge.example/till/scales.git#egg=scales",
        ],
        ["Line 21, “two words==1”", "Line 3, “-r https://shop.example/base.txt”: other files are not followed"],
        {LOCAL: 2},
    ),
    "shop-pyproject.toml": (
        "pyproject.toml",
        [
            "basket direct",
            "checker 8.0 direct dev",
            "Price.Tags 3.0 direct",
            "printer direct",
            "queue direct repository=https://forge.example/till/queue",
            "tidy direct dev",
        ],
        ["project.dependencies, “not a requirement”"],
        {OWN: 1, LOCAL: 1},
    ),
    "shop-poetry-pyproject.toml": (
        "pyproject.toml",
        [
            "basket direct",
            "checker direct dev",
            "codec 1.4.0 2.0.0 direct",
            "price-tags 3.0 direct",
            "queue direct repository=https://forge.example/till/queue.git",
            "tidy direct dev",
        ],
        [],
        {LOCAL: 1},
    ),
    "uv.lock": (
        "uv.lock",
        [
            "basket 5.2.7 direct",
            "checker 8.0 direct dev",
            "codec 1.4.0 1.10.0 indirect",
            "queue 2.0 direct repository=https://forge.example/till/queue?tag=v2#0a1b",
            "tracer 0.1 indirect dev",
        ],
        [],
        {OWN: 2},
    ),
    "poetry.lock": (
        "poetry.lock",
        ["basket 5.2.7", "checker 8.0 dev", "tidy 0.3 dev repository=https://forge.example/check/tidy.git"],
        [],
        {LOCAL: 1},
    ),
    "package.json": (
        "package.json",
        [
            "@till/codec 1.4.0 direct",
            "@till/core direct",
            "checker direct dev",
            "JSONBasket 1.10.0 direct",
            "purl direct",
            "queue direct repository=https://github.com/till/queue",
            "view direct",
        ],
        ["dependencies, “broken”"],
        {LOCAL: 1},
    ),
    "package-lock.json": (
        "package-lock.json",
        [
            "@till/core 7.1.0 direct",
            "@till/parser 7.0.0 indirect",
            "checker 2.0.0 direct dev",
            "codec 1.4.0 direct",
            "queue 2.0.0 direct repository=git+ssh://forge.example/till/queue.git#0a1b",
            "view 18.2.0 direct",
            "watcher 1.0.0 indirect dev",
        ],
        [],
        {OWN: 3},
    ),
    "package-lock-v1.json": (
        "package-lock.json",
        [
            "@till/core 7.1.0",
            "checker 2.0.0 dev",
            "codec 1.4.0 2.0.0",
            "queue repository=https://github.com/till/queue",
        ],
        [],
        {LOCAL: 1},
    ),
    "pom.xml": (
        "pom.xml",
        [
            "org.check:mock 5.1 direct dev",
            "org.till:inherited direct",
            "org.till:queue_2.13 2.0.1 direct",
            "org.till:ranged direct",
        ],
        [
            "Dependency 6, “${in.parent}:nameless”: its name uses a property",
            "Dependency 7, “org.till:circular”: its properties refer to each other",
        ],
        {OWN: 1, "dependencies of profiles": 1},
    ),
    "go.mod": (
        "go.mod",
        [
            "forge.example/ann/scales v1.0.1 direct",
            "forge.example/Till/Queue/v2 v2.1.0 direct",
            "forge.example/till/tags v3.0.0+incompatible direct",
            "vanity.example/codec v0.0.0-20240304222056-0a1b2c3d4e5f indirect",
        ],
        ["Line 13, “forge.example/till/unfinished”"],
        {LOCAL: 1},
    ),
    "Cargo.lock": (
        "Cargo.lock",
        [
            "codec 1.4.0 2.0.0 direct",
            "queue 0.14.2 direct repository=git+https://forge.example/till/queue?branch=main#0a1b",
            "small_buffer 0.1.0+spec-1.1 indirect",
        ],
        [],
        {OWN: 2},
    ),
    "Cargo.toml": (
        "Cargo.toml",
        [
            "basket direct",
            "checker direct dev",
            "codec 1.4.0 direct",
            "queue direct repository=https://forge.example/till/queue",
            "small_buffer 0.1.0 direct",
            "tidy direct",
        ],
        ["Member of the workspace, “crates/*/Cargo.toml”"],
        {LOCAL: 1},
    ),
    "yarn-v1.lock": (
        "yarn.lock",
        [
            "@till/core 7.1.0",
            "checker 2.0.0",
            "codec 1.10.0 2.0.0",
            "queue 2.0.0 repository=https://github.com/till/queue",
            "watcher 1.0.0",
        ],
        [],
        {LOCAL: 1},
    ),
    "yarn.lock": (
        "yarn.lock",
        [
            "@till/core 7.1.0 direct",
            "checker 2.0.0 direct",
            "codec 1.10.0 2.0.0 indirect",
            "queue 2.0.0 direct repository=https://forge.example/till/queue.git#commit=0a1b",
            "watcher 1.0.0 indirect",
        ],
        [],
        {OWN: 2, LOCAL: 1},
    ),
    "pnpm-lock.yaml": (
        "pnpm-lock.yaml",
        [
            "@till/core 7.1.0 direct",
            "checker 2.0.0 direct dev",
            "codec 1.10.0 direct",
            "queue 2.0.0 direct repository=https://github.com/till/queue",
            "small_buffer 1.0.0 indirect",
            "tracer 0.1.0 indirect dev",
        ],
        [],
        {OWN: 1, LOCAL: 1},
    ),
    "pnpm-lock-v6.yaml": (
        "pnpm-lock.yaml",
        [
            "@check/checker 2.0.0 direct dev",
            "codec 1.10.0 direct",
            "queue 2.0.0 direct repository=https://forge.example/till/queue.git",
            "watcher 1.0.0 indirect",
        ],
        [],
        {},
    ),
    "gradle.lockfile": (
        "gradle.lockfile",
        ["org.check:mock 5.1 dev", "org.check:tidy 1.0 dev", "org.till:codec 1.10", "org.till:till-bom 2.0.1"],
        ["Line 8, “org.till:unfinished”"],
        {},
    ),
    "libs.versions.toml": (
        "libs.versions.toml",
        [
            "org.till:basket direct",
            "org.till:codec 1.10 direct",
            "org.till:queue 2.0.1 direct",
            "org.till:ranged direct",
            "org.till:scales 3.0 direct",
            "org.till:strict 4.1 direct",
            "org.till:till-bom 2024.1 direct",
        ],
        ["libraries, “nameless”"],
        {"Gradle plugins": 1},
    ),
    "pylock.toml": (
        "pylock.toml",
        ["basket 5.2.7", "checker 8.0 dev", "price-tags 3.0", "queue repository=https://forge.example/till/queue"],
        [],
        {OWN: 1},
    ),
    "Pipfile.lock": (
        "Pipfile.lock",
        [
            "basket 5.2.7",
            "checker 8.0 dev",
            "price_tags 3.0",
            "printer 1.10",
            "queue repository=https://forge.example/till/queue.git",
            "tidy 0.3 dev",
        ],
        ["“default”, “4d5e6f7”: the address names no package"],
        {LOCAL: 2},
    ),
    "Pipfile": (
        "Pipfile",
        [
            "basket direct",
            "checker 8.0 direct dev",
            "price.tags 3.0 direct",
            "queue direct repository=https://forge.example/till/queue.git",
            "tidy direct dev",
        ],
        [],
        {LOCAL: 1},
    ),
    "Gemfile.lock": (
        "Gemfile.lock",
        [
            "basket 5.2.7 direct",
            "checker 8.0 direct",
            "codec 1.10.0 indirect",
            "queue 2.0.0.pre direct repository=https://forge.example/till/queue.git",
            "tracer 0.1 indirect",
        ],
        [],
        {OWN: 1},
    ),
    "Gemfile": (
        "Gemfile (or gemspec)",
        [
            "basket direct",
            "checker direct dev",
            "codec 1.10.0 direct",
            "printer direct",
            "queue direct repository=https://forge.example/till/queue.git",
            "tidy 0.3 direct dev",
            "tracer direct dev",
            "view direct repository=https://github.com/till/view",
        ],
        ["Line 24, “%w[a b].each", "Line 3, “./*.gemspec”", "Line 4, “more/Gemfile.common”"],
        {LOCAL: 1},
    ),
    "shop.gemspec": (
        "Gemfile (or gemspec)",
        ["basket direct", "checker direct dev", "codec 1.10.0 direct", "shop-core direct"],
        [],
        {},
    ),
    "packages.lock.json": (
        "packages.lock.json",
        [
            "runtime.win.Till.Scales 4.3.0 indirect",
            "Till.Basket 5.2.7 direct",
            "Till.Codec 1.4.0 1.10.0 indirect",
            "Till.Queue 2.0.0 direct",
            "Till.Tags 3.0.0 indirect",
        ],
        [],
        {OWN: 2},
    ),
}
NAMELESS = [
    "poetry.lock",
    "yarn-v1.lock",
    "pnpm-lock.yaml",
    "pnpm-lock-v6.yaml",
    "gradle.lockfile",
    "libs.versions.toml",
    "Pipfile.lock",
    "Pipfile",
    "Gemfile.lock",
    "Gemfile",
    "packages.lock.json",
]
PRODUCTS = dict.fromkeys(NAMELESS) | {"go.mod": "shop.example/invented-shop", "shop.spdx.json": "ann/invented-shop"}


@pytest.mark.parametrize("path", LISTS, ids=lambda path: path.name)
def test_each_file_is_read_whole_by_its_content_alone(path):
    format_name, dependencies, unreadable, left_out = EXPECTED[path.name]
    found = read(path.read_bytes())
    assert (found.format, found.product) == (format_name, PRODUCTS.get(path.name, "invented-shop"))
    assert rows(found) == dependencies
    assert [entry[: len(start)] for entry, start in zip(found.unreadable, unreadable, strict=True)] == unreadable
    assert found.left_out == left_out


def test_every_format_has_a_file_and_is_in_the_manual():
    assert {known.name for known in FORMATS} == {expected[0] for expected in EXPECTED.values()}
    manual = (FIXTURES.parents[1] / "docs" / "dependency-lists.md").read_text(encoding="utf-8")
    assert [known.name for known in FORMATS if known.name.partition(" (")[0] not in manual] == []


def test_an_entry_that_has_lost_its_name_or_its_type_is_not_guessed_at():
    for name, field in [("pnpm-lock-v6.yaml", "name: queue"), ("packages.lock.json", '"type": "Direct",')]:
        assert len(read(fixture(name).replace(field, "")).unreadable) == 1
