"""Links to issues: what one tells of its project, and how to make one from the project's address."""

import re
from dataclasses import dataclass
from urllib.parse import quote

import pyarrow as pa
import pyarrow.compute as pc

from srgm_core.trackers.dataset import Dataset
from srgm_core.trackers.fields.dialects import TRACKERS

_HOME = r"(https?://[\w.:\[\]~%+/-]+?)"
# No user name or password: the address is stored and shown.
_SITE = r"(?P<site>https?://[\w.:\[\]-]+)"
_PATH = r"(?P<path>(?:/[\w.~%+-]+){0,12}?)"
_FORGE = re.compile(
    rf"{_SITE}{_PATH}(?:/-)?/(?P<kind>issues|work_items|pulls?|pull-?requests|merge_requests)/(?:\d+(?:[/?#].*)?)?"
)
_FORGE_API = re.compile(r"^(?:/api/v\d|/2\.0)?/(?:repos|repositories)(?=/[^/]+/[^/]+$)")
_JIRA = re.compile(rf"{_SITE}{_PATH}/(?:browse/[A-Z]\w*-|rest/(?:api|agile)/[\w.]+/issue/)\d*")
_BUGZILLA = re.compile(rf"{_SITE}{_PATH}/show_bug\.cgi\?id=\d*")
_ALLURA = re.compile(rf"{_SITE}(?:/rest)?(?P<path>/p/[\w.-]+/[\w.-]+)/(?:\d+/?|_discuss/.*)?")
_AZURE = re.compile(rf"{_SITE}{_PATH}/_(?:workitems/edit|apis/wit/workItems)/\d*")
_LONGEST_LINK = 500


def issue_link(dataset: Dataset, key: str) -> str | None:
    """None where the address is not known, or the key is not the tracker's own."""
    if not (links := TRACKERS[dataset.tracker].links):
        return None
    project_path, issue_path = links
    project = re.fullmatch(_HOME + project_path, dataset.address or "")
    issue = re.fullmatch(r"(?:#|[A-Z]\w*-)?(\d+)", key)
    if not (project and issue):
        return None
    site = project[1].replace("/api/v3/repos/", "/")  # GitHub Enterprise is kept by its API's address
    return site + issue_path.format(key=quote(key), number=issue[1])


@dataclass(frozen=True)
class IssueAddress:
    """`home` is the project's address; for Jira and Bugzilla, the site's. `tracker` is set where the form shows it."""

    home: str = ""
    tracker: str = ""
    is_pull: bool = False


def read_link(url: str) -> IssueAddress:
    """What a link to an issue tells, with or without the issue's number. Any other link tells nothing."""
    if len(url) > _LONGEST_LINK:
        return IssueAddress()
    if match := _FORGE.fullmatch(url):
        site, path = match["site"].replace("://api.", "://"), _FORGE_API.sub("", match["path"])
        is_pull = match["kind"] not in ("issues", "work_items")
        if site.endswith("://github.com"):
            return IssueAddress(site + path, "github", is_pull)
        return IssueAddress(site + path, "gitlab" if "/-/" in url else "", is_pull)
    for tracker, form in (("jira", _JIRA), ("bugzilla", _BUGZILLA), ("sourceforge", _ALLURA), ("azure", _AZURE)):
        if match := form.fullmatch(url):
            return IssueAddress(match["site"] + match["path"], tracker)
    return IssueAddress()


def read_links(urls: pa.Array) -> tuple[list[IssueAddress], pa.Array]:
    """The distinct links of a column, and each row's index into them. Without their numbers, they are few."""
    stems = pc.ascii_rtrim(urls, "0123456789").dictionary_encode()
    return [read_link(stem) for stem in stems.dictionary.to_pylist()], stems.indices


def project_address(links: list[IssueAddress], keys: pa.Array, projects: pa.Array | None) -> str | None:
    """The address of the one project that all the issues belong to."""
    homes = {(link.home, link.tracker) for link in links if link.home}
    if len({home for home, _ in homes}) != 1:
        return None
    home, tracker = max(homes)
    if tracker == "jira":
        prefixes = pc.unique(pc.ascii_rtrim(keys, "0123456789")).to_pylist()
        is_single = len(prefixes) == 1 and re.fullmatch(r"[A-Z]\w*-", prefixes[0])
        return f"{home}/projects/{prefixes[0][:-1]}" if is_single else None
    if tracker == "bugzilla":
        products = [] if projects is None else pc.unique(projects).to_pylist()
        return f"{home}/buglist.cgi?product={quote(products[0])}" if len(products) == 1 and products[0] else None
    return home
