"""A project on a tracker, as its address shows it. No server is asked."""

import re
from dataclasses import dataclass, field
from urllib.parse import SplitResult, parse_qsl, urlsplit

# Parameters that only arrange a list or log in.
_NO_FILTER = re.compile(
    r"(?i).*(key|token|login|password).*|list_id|query_format|order(_by)?|sort|direction|ctype|human|columnlist|limit"
    r"|(per_)?page|first_page_size|selected\w*|tab|utm_\w+"
)


@dataclass(frozen=True)
class Address:
    """A project on a tracker. `url` is safe to store: it parses to the same project, and holds no pasted secret."""

    tracker: str
    api: str
    project: str
    url: str
    # What to call its component, unless the user names it.
    name: str
    # The part of a pasted search that narrows the project, as the API takes it.
    search: tuple[tuple[str, str], ...] = ()
    # The names of the search's other terms, which are not applied.
    unused: tuple[str, ...] = field(default=(), compare=False)

    @property
    def site(self) -> str:
        """The host, with its port if the address has one."""
        return urlsplit(self.url).netloc


def origin_of(url: SplitResult) -> str:
    return f"{url.scheme}://{url.netloc.lower()}"


def unused_parameters(query: str, *used: str) -> tuple[str, ...]:
    """The names of an address's other filters. Never their values, which may be secret."""
    names = (name.removesuffix("[]") for name, _ in parse_qsl(query) if name not in used)
    return tuple(dict.fromkeys(name for name in names if not _NO_FILTER.fullmatch(name)))
