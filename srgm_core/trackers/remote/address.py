"""Work out the tracker and the project from an address, without asking any server."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from urllib.parse import SplitResult, parse_qs, parse_qsl, quote, unquote, urlencode, urlsplit

from srgm_core.basics.errors import InputError, require_one_of
from srgm_core.trackers.remote.apis.jql import read_jql, unused_parameters

ADDRESS_EXAMPLES = {
    "jira": "https://issues.apache.org/jira/projects/KAFKA",
    "bugzilla": "https://bugs.example.org/buglist.cgi?product=Name",
    "github": "owner/name",
    "gitlab": "https://gitlab.com/group/name",
    "sourceforge": "https://sourceforge.net/p/name/bugs/",
}


@dataclass(frozen=True)
class Address:
    """A project on a tracker. `url` is safe to store: it parses to the same project, and holds no pasted secret."""

    tracker: str
    api: str
    project: str
    url: str
    # The part of a pasted search that narrows the project, as the API takes it.
    search: tuple[tuple[str, str], ...] = ()
    # The names of the search's other terms, which are not applied.
    unused: tuple[str, ...] = field(default=(), compare=False)

    @property
    def name(self) -> str:
        components = [value for term, value in self.search if term == "component"]
        if len(components) == 1:
            return components[0]  # at Red Hat and Mozilla, the component is the package
        parts = self.project.split("/")
        return parts[0] if self.tracker == "sourceforge" else parts[-1]


def _site(url: SplitResult) -> str:
    return f"{url.scheme}://{url.netloc.lower()}"


def _jira(url: SplitResult) -> Address | None:
    match = re.match(
        r"(.*?)(?:/jira/(?:software|core|servicedesk)(?:/c)?)?/(?:browse|projects)/(\w+)", url.path, re.ASCII
    )
    jql = read_jql(" ".join(parse_qs(url.query).get("jql", ())), match[2] if match else None)
    match = match or re.match(r"(.*?)/(?:issues|browse)/?$", url.path)
    if not (jql.project and match):
        return None
    base, key = _site(url) + match[1], jql.project.upper()
    unused = (*jql.unused, *unused_parameters(url.query, "jql"))
    if not jql.narrowing:
        return Address("jira", base, key, f"{base}/projects/{key}", unused=unused)
    query = quote(f'project = "{key}" AND {jql.narrowing}')
    return Address("jira", base, key, f"{base}/issues/?jql={query}", (("jql", jql.narrowing),), unused)


def _bugzilla(url: SplitResult) -> Address | None:
    terms = dict.fromkeys(parse_qsl(url.query))
    products, components = ([term for term in terms if term[0] == name] for name in ("product", "component"))
    if not products:
        return None
    base = _site(url) + re.sub(r"/(rest(\.cgi)?/bug|\w+\.cgi)?$", "", url.path)
    search = (*products, *components)
    kept = f"{base}/buglist.cgi?{urlencode(search, quote_via=quote, safe='/')}"
    return Address("bugzilla", base, products[0][1], kept, search, unused_parameters(url.query, "product", "component"))


def _github(url: SplitResult) -> Address | None:
    if not (match := re.match(r"(?:((?:/api/v3)?)(/repos))?/([\w.-]+/[\w.-]+?)(?:\.git)?(?:/|$)", url.path, re.ASCII)):
        return None
    project, unused = match[3], unused_parameters(url.query)
    if url.hostname in ("github.com", "www.github.com", "api.github.com"):
        return Address("github", "https://api.github.com", project, f"https://github.com/{project}", unused=unused)
    api = _site(url) + (match[1] if match[2] else "/api/v3")
    return Address("github", api, project, f"{api}/repos/{project}", unused=unused)


def _gitlab(url: SplitResult) -> Address | None:
    """A site under a path cannot be told from a group here. The collector finds that out."""
    path = re.sub(r"(/-/.*|/(issues|merge_requests)(/\d+)?/?|\.git|/)$", "", url.path)
    if not (project := unquote(path.replace("/api/v4/projects/", "/")).strip("/")):
        return None
    kept = f"{_site(url)}/{project}/-/issues"
    return Address("gitlab", f"{_site(url)}/api/v4", project, kept, unused=unused_parameters(url.query))


def _sourceforge(url: SplitResult) -> Address | None:
    if not (match := re.match(r"(?:/rest)?/(?:p/([\w-]+)(?:/([\w-]+))?|projects/([\w-]+))", url.path, re.ASCII)):
        return None
    project = f"{match[1] or match[3]}/{match[2] or 'bugs'}"
    kept = f"{_site(url)}/p/{project}/"
    return Address("sourceforge", f"{_site(url)}/rest/p", project, kept, unused=unused_parameters(url.query))


# In order: a pattern on host and path that gives the tracker away, and the tracker's parser.
_TRACKERS: dict[str, tuple[str, Callable[[SplitResult], Address | None]]] = {
    "github": (r"^(www\.|api\.)?github\.|^[^/]*(/api/v3)?/repos/", _github),
    "gitlab": (r"^[^/]*gitlab|^[^/]*/gitlab/|/-/|/api/v4/", _gitlab),
    "sourceforge": (r"^[^/]*sourceforge\.net/|^[^/]*(/rest)?/p/", _sourceforge),
    "bugzilla": (r"bugzilla|\.cgi|[?&]product=", _bugzilla),
    "jira": (r"jira|atlassian\.net|/browse/|/projects/[A-Z]|jql=", _jira),
}


def parse_address(text: str, tracker: str | None = None) -> Address:
    """Find the tracker and the project. No error repeats the text, since a pasted address can hold a key."""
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
