"""The service's answer on an invented package."""

from datetime import datetime

from srgm_core.dependencies.packages.facts import PackageFacts, PackageVersion, Versions
from tests.support.data import on_day
from tests.support.package_service import package


def facts_of(days, name="npm:lib", withdrawn=(), **about):
    """`days` gives each version's day from START, or None. The last is the newest, unless another is named."""
    versions = [
        PackageVersion(version, None if day is None else on_day(day), version in withdrawn)
        for version, day in days.items()
    ]
    about = {"newest": next(reversed(days), None)} | about
    return PackageFacts(package(name), datetime(2026, 1, 1), versions=Versions.of(versions), **about)
