"""Which hosts may be fetched from, and with which token."""

import ipaddress
import os
from dataclasses import dataclass, field
from urllib.parse import urlsplit

from srgm_core.collect.remote.address import Address
from srgm_core.errors import InputError
from srgm_core.words import listing

FETCH_HOSTS_VARIABLE = "SRGM_FETCH_HOSTS"
# These are set for other tools too, so each goes only to its own site.
_SITE_TOKENS = {"api.github.com": ("GITHUB_TOKEN", "GH_TOKEN"), "gitlab.com": ("GITLAB_TOKEN",)}


@dataclass(frozen=True)
class Access:
    """`hosts` is None for a single user, and the operator's list when the app is shared."""

    token: str = field(default="", repr=False)
    hosts: tuple[str, ...] | None = None

    def require_allowed(self, address: Address) -> None:
        """A host on another port than the usual one must be listed with that port."""
        named = {urlsplit(address.api).netloc, urlsplit(address.url).netloc}
        if self.hosts is not None and named.isdisjoint(self.hosts):
            allowed = f"only from {listing(self.hosts)}" if self.hosts else "from no host"
            raise InputError(f"This shared app may fetch {allowed}. Upload an export, or ask its operator to add the host.")

    def token_for(self, address: Address) -> str:
        """The user's token, or else the environment's. A shared app never lends the operator's."""
        variables = ("SRGM_TOKEN", *_SITE_TOKENS.get(urlsplit(address.api).netloc, ())) if self.hosts is None else ()
        return next(filter(None, (self.token, *map(os.environ.get, variables))), "").strip()


def is_loopback(host: str | None) -> bool:
    """Whether a server at this address is reachable from this machine alone."""
    try:
        return host == "localhost" or ipaddress.ip_address(host or "").is_loopback
    except ValueError:
        return False


def hosts_for_server(address: str | None) -> tuple[str, ...] | None:
    """The limit on fetching: beyond loopback always, and behind a proxy once the operator sets the variable."""
    listed = os.environ.get(FETCH_HOSTS_VARIABLE)
    if listed is None and is_loopback(address):
        return None
    return tuple((listed or "").lower().replace(",", " ").split())
