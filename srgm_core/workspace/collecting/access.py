"""Which hosts may be fetched from, by one user or in a shared app, and with which token."""

import ipaddress
import os
import re
import shutil
import subprocess
from dataclasses import dataclass, field
from urllib.parse import urlsplit

from srgm_core.basics.errors import InputError
from srgm_core.basics.formatting import listing
from srgm_core.trackers.remote.address import Address
from srgm_core.trackers.remote.apis.registry import APIS
from srgm_core.trackers.remote.quotas import CallerRecord, Quotas

_ANY_SITE = "SRGM_TOKEN"
# gh would give these out for any host that it is asked about.
_GH_ANY_HOST = ("GH_ENTERPRISE_TOKEN", "GITHUB_ENTERPRISE_TOKEN")
_GH_SECONDS = 30
FETCH_HOSTS_VARIABLE = "SRGM_FETCH_HOSTS"


@dataclass(frozen=True)
class Access:
    """`hosts` is None for a single user, and the operator's list when the app is shared.

    Make one for a run and give it to every collection: it and its copies share what is known of each host's quota.
    """

    token: str = field(default="", repr=False)
    hosts: tuple[str, ...] | None = None
    # Whether the user has asked for the token of a logged-in gh.
    ask_gh: bool = False
    # Whether SRGM_TOKEN is meant for this site. In a refresh of several, it cannot be meant for all.
    general_token: bool = True
    quotas: Quotas = field(default_factory=Quotas, repr=False, compare=False)
    # No token at all, for a host that a package's link named and the user only confirmed.
    anonymous: bool = False
    # For each host of repositories: the errors of those in a row that gave no answer.
    silences: dict[str, list[str]] = field(default_factory=dict, repr=False, compare=False)

    @property
    def can_ask_gh(self) -> bool:
        return self.hosts is None and shutil.which("gh") is not None

    def require_allowed(
        self, address: Address, cure: str = "Upload an export, or ask its operator to add the host."
    ) -> None:
        """A host on another port than the usual one must be listed with that port."""
        named = {urlsplit(address.api).netloc, address.site}
        if self.hosts is not None and named.isdisjoint(self.hosts):
            allowed = f"only from {listing(self.hosts)}" if self.hosts else "from no host"
            raise InputError(f"This shared app may fetch {allowed}. {cure}")

    def caller_at(self, address: Address) -> CallerRecord:
        """What is known of the quotas and the token at the address's host. No request is sent."""
        return self.quotas.at(address.api, self.token_for(address))

    def token_for(self, address: Address) -> str:
        """The user's token, or else the environment's. A shared app never lends the operator's."""
        if self.anonymous:
            return ""
        if self.token.strip() or self.hosts is not None:
            return self.token.strip()
        if self.ask_gh and APIS[address.tracker].takes_token_of_gh:
            return _token_of_gh(address.site)
        general = os.environ.get(_ANY_SITE, "") if self.general_token else ""
        return (os.environ.get(own_variable(address)) or general or own_token(address)).strip()


def own_token(address: Address) -> str:
    """The token that the environment has for this site in particular."""
    variables = own_variable(address), *APIS[address.tracker].hosts.get(address.site, ())
    return next(filter(None, map(os.environ.get, variables)), "").strip()


def own_variable(address: Address) -> str:
    """The variable whose token goes to this site alone. A hyphen is doubled, so that a-b.org is not a.b.org."""
    return f"{_ANY_SITE}_{re.sub(r'[^A-Z0-9]', '_', address.site.upper().replace('-', '__'))}"


def _token_of_gh(host: str) -> str:
    if (program := shutil.which("gh")) is None:
        raise InputError("GitHub's command gh is not installed here. Give a token instead, or fetch without one.")
    environment = {name: value for name, value in os.environ.items() if name not in _GH_ANY_HOST}
    try:
        token = subprocess.run(
            [program, "auth", "token", f"--hostname={host}"],
            stdin=subprocess.DEVNULL,
            capture_output=True,
            check=True,
            env=environment,
            timeout=_GH_SECONDS,
        ).stdout.strip()
    except (OSError, subprocess.SubprocessError):
        token = b""
    if not token:
        raise InputError(f"gh gave no token for {host}. Log in with: gh auth login. Or give a token instead.")
    return token.decode(errors="replace")


def is_loopback(host: str | None) -> bool:
    try:
        return host == "localhost" or ipaddress.ip_address(host or "").is_loopback
    except ValueError:
        return False


def hosts_for_server(address: str | None) -> tuple[str, ...] | None:
    """The hosts that a server at this address may fetch from. None means any, for one user on loopback."""
    listed = os.environ.get(FETCH_HOSTS_VARIABLE)
    if listed is None and is_loopback(address):
        return None
    return tuple((listed or "").lower().replace(",", " ").split())
