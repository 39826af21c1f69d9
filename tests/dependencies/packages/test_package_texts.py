"""What is said of an invented package, and of the choice of its tracker."""

from dataclasses import replace
from datetime import date, datetime

import pytest

from srgm_core.dependencies.lists.package import SYSTEMS, Package
from srgm_core.dependencies.packages import package_texts
from srgm_core.dependencies.packages.choosing import TrackerChoice
from srgm_core.dependencies.packages.facts import PackageFacts, PackageVersion, Versions
from srgm_core.present.wording.caution_texts import caution
from srgm_core.reliability.assessment import cautions
from srgm_core.trackers.dataset import PackageNote

URL = "https://bugs.example/heron"
HERON = PackageFacts(Package.named("pypi", "heron"), datetime(2021, 1, 1), newest="2.0")


@pytest.mark.parametrize(
    ("reason", "said"),
    [
        ("user", "which you chose"),
        ("tracker", "which the package names as its tracker"),
        ("apache", "where this Apache project keeps its bugs"),
        ("repository", "which the package names as its repository"),
        ("module-path", "which the module's path names"),
        ("homepage", "which the package names as its home page"),
    ],
)
def test_why_a_tracker_was_chosen(reason, said):
    choice = TrackerChoice("chosen", url=URL, reason=reason)
    assert package_texts.chosen("heron", choice, "mine") == f"The defects of heron are read from {URL}, {said}."
    from_list = replace(choice, url=None, from_list=True)
    assert package_texts.chosen("heron", from_list, "mine").endswith("mine, which your list of dependencies names.")


def test_the_line_that_tells_a_package_from_its_namesakes():
    versions = Versions.of([PackageVersion("1.0", date(2019, 1, 1)), PackageVersion("2.0", date(2020, 6, 2))])
    assert package_texts.newest(replace(HERON, versions=versions, deprecated=True, dependents=1200)) == (
        "Its newest version is 2.0, of 2 Jun 2020. It is deprecated. It is used by 1,200 other packages."
    )
    assert package_texts.newest(replace(HERON, newest=None)) == "It has no published version."


@pytest.mark.parametrize(
    ("state", "facts", "said"),
    [
        (
            "unconfirmed",
            HERON,
            "so bugs.example was not contacted. If you confirm it, it is fetched without any token.",
        ),
        ("unsupported", HERON, f"its bugs at {URL}, which cannot be read from here. Its newest version is 2.0."),
        ("unresolved", HERON, "heron names no tracker or repository. Its newest version is 2.0."),
        ("unresolved", None, "a private package needs its tracker's address."),
        ("unresolved", replace(HERON, known=False), "a private package needs its tracker's address."),
        (
            "unresolved",
            replace(HERON, package=Package.named("composer", "birds/heron")),
            "deps.dev has no PHP packages, so the tracker of heron is not known.",
        ),
    ],
)
def test_why_nothing_was_fetched(state, facts, said):
    assert package_texts.no_tracker("heron", TrackerChoice(state, url=URL), facts).endswith(said)


def test_every_kind_of_package_has_a_name():
    assert package_texts.SYSTEM_NAMES.keys() == SYSTEMS.keys()


def test_the_cautions_on_a_package():
    notes = [PackageNote(name, retired=True) for name in "abcd"]
    assert caution(cautions.Deprecated(tuple(notes))) == (
        "The maintainers have deprecated a, b, c and 1 more. Look for a successor, however few defects remain."
    )
    explained = cautions.Deprecated((replace(notes[0], reason="x" * 201),))
    assert caution(explained).endswith(f"remain. They say: “{'x' * 200}…”")
    elsewhere = cautions.OtherTracker(PackageNote("heron", unread_tracker=URL))
    assert caution(elsewhere).startswith(f"heron keeps its bugs at {URL}, which cannot be read from here. Those are")
    assert [caution(cautions.SharedTracker(tuple(names))).partition(".")[0] for names in ("a", "ab", "abcd")] == [
        "a shares this tracker with other packages",
        "a and b share this tracker",
        "a, b, c and 1 more share this tracker",
    ]
