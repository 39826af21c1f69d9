"""Which hosts may be fetched from, and with which token."""

import os
from dataclasses import dataclass, field
from urllib.parse import urlsplit

from srgm_core.collect.remote.address import Address
from srgm_core.errors import InputError
from srgm_core.words import listing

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
            raise InputError(
                f"This shared app may fetch {allowed}. Upload an export, or ask its operator to add the host."
            )

    def token_for(self, address: Address) -> str:
        """The user's token, or else the environment's. A shared app never lends the operator's."""
        variables = ("SRGM_TOKEN", *_SITE_TOKENS.get(urlsplit(address.api).netloc, ())) if self.hosts is None else ()
        return next(filter(None, (self.token, *map(os.environ.get, variables))), "").strip()
