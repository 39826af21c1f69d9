"""Work out the tracker and the project from an address, without asking any server."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from urllib.parse import SplitResult, parse_qs, quote, unquote, urlsplit

from srgm_core.checks import require_one_of
from srgm_core.errors import InputError

ADDRESS_EXAMPLES = {
    "jira": "https://issues.apache.org/jira/projects/KAFKA",
    "bugzilla": "https://bugs.example.org/buglist.cgi?product=Name",
    "github": "owner/name",
    "gitlab": "https://gitlab.com/group/name",
    "sourceforge": "https://sourceforge.net/p/name/bugs/",
}


@dataclass(frozen=True)
class Address:
    """`url` is the address to keep: it leads here again, and holds nothing else that the user pasted."""

    tracker: str
    api: str
    project: str
    url: str

    @property
    def name(self) -> str:
        """A name for the component."""
        parts = self.project.split("/")
        return parts[0] if self.tracker == "sourceforge" else parts[-1]


def _site(url: SplitResult) -> str:
    return f"{url.scheme}://{url.netloc.lower()}"


def _jira(url: SplitResult) -> Address | None:
    match = re.match(
        r"(.*?)(?:/jira/(?:software|core|servicedesk)(?:/c)?)?/(?:browse|projects)/(\w+)", url.path, re.ASCII
    )
    search = f"{url.path}?{' '.join(parse_qs(url.query).get('jql', ()))}"
    if not (
        match := match
        or re.match(r'(.*?)/issues/?\?.*?project\s*=\s*"?(\w+)"?(?:\s+(?:and|order)\b|$)', search, re.A | re.I)
    ):
        return None
    base, key = _site(url) + match[1], match[2].upper()
    return Address("jira", base, key, f"{base}/projects/{key}")


def _bugzilla(url: SplitResult) -> Address | None:
    if not (products := parse_qs(url.query).get("product")):
        return None
    base = _site(url) + re.sub(r"/(rest(\.cgi)?/bug|\w+\.cgi)?$", "", url.path)
    return Address("bugzilla", base, products[0], f"{base}/buglist.cgi?product={quote(products[0])}")


def _github(url: SplitResult) -> Address | None:
    if not (match := re.match(r"(?:((?:/api/v3)?)(/repos))?/([\w.-]+/[\w.-]+?)(?:\.git)?(?:/|$)", url.path, re.ASCII)):
        return None
    project = match[3]
    if url.hostname in ("github.com", "www.github.com", "api.github.com"):
        return Address("github", "https://api.github.com", project, f"https://github.com/{project}")
    api = _site(url) + (match[1] if match[2] else "/api/v3")
    return Address("github", api, project, f"{api}/repos/{project}")


def _gitlab(url: SplitResult) -> Address | None:
    project = unquote(re.sub(r"(/-/.*|/issues/?|\.git|/)$", "", url.path)).strip("/").removeprefix("api/v4/projects/")
    return Address("gitlab", f"{_site(url)}/api/v4", project, f"{_site(url)}/{project}/-/issues") if project else None


def _sourceforge(url: SplitResult) -> Address | None:
    if not (match := re.match(r"(?:/rest)?/(?:p/([\w-]+)(?:/([\w-]+))?|projects/([\w-]+))", url.path, re.ASCII)):
        return None
    project = f"{match[1] or match[3]}/{match[2] or 'bugs'}"
    return Address("sourceforge", f"{_site(url)}/rest/p", project, f"{_site(url)}/p/{project}/")


# In order: a pattern on host and path that gives the tracker away, and the tracker's parser.
_TRACKERS: dict[str, tuple[str, Callable[[SplitResult], Address | None]]] = {
    "github": (r"^(www\.|api\.)?github\.|^[^/]*(/api/v3)?/repos/", _github),
    "gitlab": (r"^[^/]*gitlab|/-/|/api/v4/", _gitlab),
    "sourceforge": (r"^[^/]*sourceforge\.net/|^[^/]*(/rest)?/p/", _sourceforge),
    "bugzilla": (r"bugzilla|\.cgi|[?&]product=", _bugzilla),
    "jira": (r"jira|atlassian\.net|/browse/|/projects/[A-Z]|jql=", _jira),
}


def parse_address(text: str, tracker: str | None = None) -> Address:
    """No message repeats the text, since a pasted address can hold a key."""
    require_one_of("tracker", tracker, _TRACKERS)
    text = text.strip()
    if re.fullmatch(r"[\w-]+/[\w.-]+", text, re.ASCII) and tracker in (None, "github", "gitlab"):
        text = f"https://{tracker or 'github'}.com/{text}"
    try:
        url = urlsplit(text if "://" in text else f"https://{text}")
        is_web = url.scheme in ("http", "https") and url.port != 0 and re.fullmatch(r"[\w.:-]+", url.hostname or "")
    except ValueError:
        is_web = False
    if not is_web or not text.isprintable():
        raise InputError(
            "That is not a web address. Paste the address of the project's issues, or GitHub's owner/name."
        )
    if "@" in url.netloc:
        raise InputError("The address holds a user name or password. Take it out, and give the token separately.")
    telling = f"{url.netloc.lower()}{url.path}?{url.query}"
    tracker = tracker or next((key for key, (sign, _) in _TRACKERS.items() if re.search(sign, telling)), None)
    if tracker is None:
        raise InputError(f"The address does not show which tracker it is. Name it (--tracker): {', '.join(_TRACKERS)}.")
    if address := _TRACKERS[tracker][1](url):
        return address
    raise InputError(f"The address does not name a project. Write it like {ADDRESS_EXAMPLES[tracker]}.")
