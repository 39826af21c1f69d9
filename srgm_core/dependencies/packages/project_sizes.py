"""Ask deps.dev how busy a project is. The count is untrusted, and only decides what is fetched first."""

from contextlib import suppress
from urllib.parse import quote

import httpx

from srgm_core.basics.errors import TrackerError
from srgm_core.basics.limits import MEGABYTE
from srgm_core.dependencies.packages.service import service_address
from srgm_core.trackers.files.formats.json_records import nested
from srgm_core.trackers.remote.address import Address
from srgm_core.trackers.remote.collector import read_count
from srgm_core.trackers.remote.http import Api
from srgm_core.trackers.remote.retrying import Patience


def open_issues(client: httpx.Client, address: Address) -> int | None:
    """With the open pull requests. It is not worth a wait or an error."""
    api = Api(client, service_address(), patience=Patience(longest=0), most_bytes=MEGABYTE)
    project = quote(f"{address.site}/{address.project}".lower(), safe="")
    with suppress(TrackerError):
        return read_count(nested(api.get(f"/v3/projects/{project}", attempts=1).body).get("openissuescount"))
    return None
