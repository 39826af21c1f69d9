"""The trackers that can be fetched, and which of them an address belongs to."""

import re
from urllib.parse import SplitResult, urlsplit

from srgm_core.basics.errors import InputError, require_one_of
from srgm_core.trackers.remote.address import Address
from srgm_core.trackers.remote.apis.bugzilla import BUGZILLA
from srgm_core.trackers.remote.apis.github import GITHUB
from srgm_core.trackers.remote.apis.gitlab import GITLAB
from srgm_core.trackers.remote.apis.jira import JIRA
from srgm_core.trackers.remote.apis.sourceforge import SOURCEFORGE

# An address belongs to the first whose sign it shows.
APIS = {api.id: api for api in (GITHUB, GITLAB, SOURCEFORGE, BUGZILLA, JIRA)}
# The hosts that a package's link may lead to unasked, with the tracker that each runs.
TRUSTED_HOSTS = {host: api.id for api in APIS.values() for host in api.hosts}


def parse_address(text: str, tracker: str | None = None) -> Address:
    """Find the tracker and the project. No error repeats the text, since a pasted address can hold a key."""
    require_one_of("tracker", tracker, APIS)
    text = text.strip()
    if re.fullmatch(r"[\w-]+/[\w.-]+", text, re.ASCII) and (host := APIS[tracker or GITHUB.id].forge_host):
        text = f"https://{host}/{text}"
    url = web_address(text, "the address of the project's issues, or GitHub's owner/name")
    telling = f"{url.netloc.lower()}{url.path}?{url.query}"
    tracker = tracker or next((key for key, api in APIS.items() if re.search(api.sign, telling)), None)
    if tracker is None:
        raise InputError(f"The address does not show which tracker it is. Name it (--tracker): {', '.join(APIS)}.")
    if address := APIS[tracker].read_address(url):
        return address
    raise InputError(f"The address does not name a project. Write it like {APIS[tracker].example}.")


def web_address(text: str, wanted: str) -> SplitResult:
    """Refuses anything but http and https, and an address that holds a login."""
    try:
        url = urlsplit(text if "://" in text else f"https://{text}")
        is_web = url.scheme in ("http", "https") and url.port != 0 and re.fullmatch(r"[\w.:-]+", url.hostname or "")
    except ValueError:
        is_web = False
    if not is_web or not text.isprintable():
        raise InputError(f"That is not a web address. Paste {wanted}.")
    if "@" in url.netloc:
        raise InputError("The address holds a user name or password. Take it out, and give the token separately.")
    return url
