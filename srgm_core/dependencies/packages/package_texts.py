"""What is said of a package, and of the choice of its tracker."""

from srgm_core.basics.formatting import day, plural
from srgm_core.dependencies.packages.choosing import Reason, TrackerChoice
from srgm_core.dependencies.packages.facts import PackageFacts
from srgm_core.dependencies.packages.service import SERVED

CREDIT = "Versions and links are from deps.dev (CC BY 4.0)."
DISCLOSURE = "A package's name is sent to deps.dev, to find its tracker."
SYSTEM_NAMES = {"pypi": "Python", "npm": "JavaScript", "maven": "Java", "golang": "Go", "cargo": "Rust"}
SYSTEM_NAMES |= {"gem": "Ruby", "nuget": ".NET", "composer": "PHP"}
_REASONS: dict[Reason | None, str] = {
    "user": "which you chose",
    "tracker": "which the package names as its tracker",
    "apache": "where this Apache project keeps its bugs",
    "repository": "which the package names as its repository",
    "module-path": "which the module's path names",
    "homepage": "which the package names as its home page",
}


def chosen(name: str, choice: TrackerChoice, component: str | None) -> str:
    reason = "which your list of dependencies names" if choice.from_list else _REASONS[choice.reason]
    return f"The defects of {name} are read from {choice.url or component}, {reason}."


def newest(facts: PackageFacts) -> str:
    """One line that tells a package from its namesakes."""
    if facts.newest is None:
        return "It has no published version."
    published = facts.versions.dates.get(facts.newest)
    when = f", of {day(published)}" if published else ""
    deprecated = " It is deprecated." if facts.deprecated else ""
    used = f" It is used by {plural(facts.dependents, 'other package')}." if facts.dependents else ""
    return f"Its newest version is {facts.newest}{when}.{deprecated}{used}"


def no_tracker(name: str, choice: TrackerChoice, facts: PackageFacts | None) -> str:
    """Why nothing was fetched. Each surface adds its own cure."""
    if choice.state == "unconfirmed":
        return (
            f"{name} names a tracker at {choice.url}. Anyone can publish such a link, so {choice.host} was not "
            "contacted. If you confirm it, it is fetched without any token."
        )
    if facts and facts.package.type not in SERVED:
        return f"deps.dev has no {SYSTEM_NAMES[facts.package.type]} packages, so the tracker of {name} is not known."
    if facts is None or not facts.known:
        return f"deps.dev does not know {name}. Check the spelling; a private package needs its tracker's address."
    if choice.state == "unsupported":
        return f"{name} keeps its bugs at {choice.url}, which cannot be read from here. {newest(facts)}"
    return f"{name} names no tracker or repository. {newest(facts)}"


def not_that_version(version: str) -> str:
    return f"The verdict is on what you would adopt today, and not on version {version}."


def old_versions(trouble: str) -> str:
    return f"Package versions were not brought up to date. {trouble}"
