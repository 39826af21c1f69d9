"""Whether the app serves one user on this machine, or a team."""

import ipaddress
import os

FETCH_HOSTS_VARIABLE = "SRGM_FETCH_HOSTS"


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
