"""Packages as users write them: with a prefix, or by a bare name that several systems may have."""

import re
from contextlib import suppress

from srgm_core.basics.errors import InputError
from srgm_core.dependencies.lists.package import SYSTEMS, Package
from srgm_core.dependencies.packages.service import SERVED
from srgm_core.trackers.remote.apis.registry import TRUSTED_HOSTS

# A bare name is sent to the service, so these must not pass for one when they are pasted into the wrong box.
_TOKEN = re.compile(r"(gh[pousr]_|github_pat_|glpat-|ATATT).{12,}|[A-Za-z\d]{32,}")
_HOST = re.compile(r"([a-z\d-]+\.){2,}(com|org|net|io|edu|gov|dev|local|internal|corp|example|[a-z]{2})|[\d.]+")
_MAVEN = re.compile(r"[\w-]+(\.[\w-]+)+:[a-z][\w.-]*")
_FILE = re.compile(r".*\.(csv|tsv|txt|json|xml|xlsx?|zip|gz|lock|toml)", re.IGNORECASE)


def written(package: Package) -> str:
    """The form that the user can type, such as pypi:astropy."""
    return f"{SYSTEMS[package.type].prefixes[0]}:{package.full_name}"


def packages_called(text: str) -> list[Package]:
    """The package of each system that a bare name could mean. None for an address, a token or a file's name."""
    if text in TRUSTED_HOSTS or _TOKEN.fullmatch(text) or _HOST.fullmatch(text):
        return []
    if _FILE.fullmatch(text) and not text.endswith((".Json", ".Xml")):  # as in Newtonsoft.Json
        return []
    if _MAVEN.fullmatch(text):
        kinds = ["maven"]
    elif "/" in text:
        kinds = ["npm"]
    else:
        kinds = [kind for kind in SERVED if kind not in ("maven", "golang")]
    possible = []
    for kind in kinds:
        with suppress(InputError):
            possible.append(Package.named(kind, text))
    return possible
