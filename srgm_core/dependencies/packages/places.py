"""Turn a link, in any of its spellings, into the place that it names."""

import re
from dataclasses import dataclass
from urllib.parse import urlsplit, urlunsplit

from srgm_core.dependencies.lists.package import Package
from srgm_core.trackers.remote.apis.registry import TRUSTED_HOSTS

_SHORTHANDS = {"github": "github.com", "gitlab": "gitlab.com", "bitbucket": "bitbucket.org"}
_APACHE_GIT = ("gitbox.apache.org", "git-wip-us.apache.org", "git.apache.org")
_GITHUB_PAGES = {"sponsors", "orgs", "users", "topics", "apps", "marketplace", "settings", "features", "about", "login"}
# What Maven modules inherit from a parent POM, and Cargo's index.
_NOBODYS_REPOSITORY = re.compile(
    r"[^/]+/([\w.-]+-)?(parent|parent-poms?|oss-parents|parents|superpom)|rust-lang/crates\.io-index|eclipse-ee4j/ee4j",
    re.IGNORECASE,
)
_PART_OF_A_REPOSITORY = re.compile(r"(-/)?(tree|blob)/[^/]+/(?!(readme|changelog|license|docs?)\b).+", re.IGNORECASE)
_PAGES_OF_A_REPOSITORY = {"tree", "blob", "issues", "wiki", "releases", "tags", "pulls", "discussions", "commits"}
_PAGES_OF_A_REPOSITORY |= {"archive", "tarball", "zipball", "commit", "compare", "actions", "security", "labels", "-"}


@dataclass(frozen=True)
class Place:
    """A web address, built anew from a link's parts, so that no user name or odd spelling hides its host."""

    scheme: str
    # The host, with its port if that is not the usual one.
    site: str
    path: str
    query: str = ""
    # Whether the link names one folder or module of a repository.
    is_part: bool = False

    @property
    def url(self) -> str:
        return urlunsplit((self.scheme, self.site, self.path, self.query, ""))

    def is_under(self, *domains: str) -> bool:
        return any(self.site == domain or self.site.endswith(f".{domain}") for domain in domains)


def place_of(link: str, package: Package) -> Place | None:
    """None for what is no address, and for a repository that cannot be the package's own."""
    text = re.sub(r"\$\{(project\.|pom\.)?artifactId\}", lambda _: package.name, link.strip())
    try:
        url = urlsplit(_with_scheme(text))
        host, port = (url.hostname or "").rstrip("."), url.port
    except ValueError:
        return None
    is_web = url.scheme in ("http", "https")
    if not (is_web or url.scheme in ("git", "ssh", "svn", "hg")) or not re.fullmatch(r"[a-z\d.-]+", host, re.ASCII):
        return None
    if not text.isprintable() or {".", ".."} & set(url.path.split("/")):
        return None
    if is_web and port not in (None, 80, 443):
        is_trusted = host.removeprefix("www.") in TRUSTED_HOSTS
        return None if is_trusted else Place(url.scheme, f"{host}:{port}", url.path, url.query)
    return _on_its_host(Place(url.scheme if is_web else "https", host, url.path, url.query), package)


def _with_scheme(text: str) -> str:
    text = re.sub(r"^(scm:)?((git|svn|hg|bzr)[:+](?!//))*", "", text, flags=re.IGNORECASE).removeprefix("scm:")
    prefix, _, rest = text.partition(":")
    if prefix in _SHORTHANDS:
        return f"https://{_SHORTHANDS[prefix]}/{rest}"
    if "://" not in text:
        text = f"https://{text}"
    # As in git@github.com:owner/name, where the colon starts no port.
    return re.sub(r"^(\w+://(?:[^/@]*@)?[\w.-]+):(?!\d+(/|$))/?(?=[^@]*(/|$))", r"\1/", text)


def _on_its_host(place: Place, package: Package) -> Place | None:
    host, parts = place.site.removeprefix("www."), [part for part in place.path.split("/") if part]
    if host == "github.com":
        return _on_github(parts, package)
    if host.endswith(".github.io") and parts:
        return _on_github([host.removesuffix(".github.io"), parts[0]], package)
    if host in _APACHE_GIT:
        name = re.search(
            r"(?:\bp=|^/(?:repos/asf/)?(?!repos\b))([\w-]+)(?:\.git)?(/.+)?", f"{place.path}?{place.query}"
        )
        return _on_github(["apache", name[1], *filter(None, [name[2]])], package) if name else None
    if host == "gitlab.com":
        project, _, within = "/".join(parts).partition("/-/")
        project = re.sub(r"(\.git\b.*|@.*|/(issues|tree|blob)(/.*)?)$", "", project)
        is_project = re.fullmatch(r"(?!groups/)[\w.-]+(/[\w.-]+)+", project, re.ASCII)
        is_part = bool(_PART_OF_A_REPOSITORY.fullmatch(within))
        return Place("https", host, f"/{project}", is_part=is_part) if is_project else None
    if place.is_under("sourceforge.net", "sf.net", "sourceforge.io"):
        return _on_sourceforge(host, parts)
    if "${" in place.url:
        return None
    return Place("https", host, place.path, place.query) if host in TRUSTED_HOSTS else place


def _on_github(parts: list[str], package: Package) -> Place | None:
    if len(parts) < 2 or parts[0].lower() in _GITHUB_PAGES:
        return None
    project = f"{parts[0]}/{parts[1].partition('@')[0].removesuffix('.git')}"
    is_inherited = _NOBODYS_REPOSITORY.fullmatch(project) and not project.endswith(f"/{package.name}")
    if is_inherited or not re.fullmatch(r"[\w-]+/\.?[\w-][\w.-]*", project, re.ASCII):
        return None
    within = "/".join(parts[2:])
    is_module = bool(within) and parts[2] not in _PAGES_OF_A_REPOSITORY and not re.fullmatch(r"v\d+", within)
    return Place("https", "github.com", f"/{project}", "", is_module or bool(_PART_OF_A_REPOSITORY.fullmatch(within)))


def _on_sourceforge(host: str, parts: list[str]) -> Place | None:
    if parts[:1] in (["p"], ["projects"]) and len(parts) > 1:
        has_tracker = parts[0] == "p" and len(parts) > 2 and re.search(r"bug|ticket|issue", parts[2])
        return Place("https", "sourceforge.net", f"/p/{parts[1]}/{parts[2] if has_tracker else 'bugs'}/")
    labels = host.split(".")
    is_project_site = len(labels) > 2 and labels[0] not in ("downloads", "prdownloads", "lists", "git", "svn")
    return Place("https", "sourceforge.net", f"/p/{labels[0]}/bugs/") if is_project_site else None


def place_of_go_module(package: Package) -> Place | None:
    """The repository that a module's path names. Other paths would have to be asked, so the service must tell."""
    path = package.full_name
    if package.type != "golang":
        return None
    if path.startswith("golang.org/x/"):  # their bugs are filed with Go's own
        return Place("https", "github.com", "/golang/go", is_part=True)
    if short := re.fullmatch(r"gopkg\.in/(?:([\w-]+)/)?([\w.-]+)\.v\d+", path):
        return _on_github([short[1] or f"go-{short[2]}", short[2]], package)
    is_repository = path.startswith(("github.com/", "gitlab.com/", "bitbucket.org/", "codeberg.org/"))
    return place_of(re.sub(r"/v\d+$", "", path), package) if is_repository else None
