"""The web address of one issue, from its project's."""

import re
from urllib.parse import quote

from srgm_core.collect.dataset import Dataset

_SITE = r"(https?://[\w.:\[\]~%+/-]+?)"
# For each tracker, its project's address and what an issue's is made of it.
_FORMS = {
    "jira": (rf"{_SITE}/(?:projects/\w+|issues/\?.*)", "{site}/browse/{key}"),
    "bugzilla": (rf"{_SITE}/buglist\.cgi\?.*", "{site}/show_bug.cgi?id={number}"),
    "gitlab": (rf"{_SITE}(?:/-/issues)?/?", "{site}/-/issues/{number}"),
    "sourceforge": (rf"{_SITE}/?", "{site}/{number}/"),
    "azure": (rf"{_SITE}/?", "{site}/_workitems/edit/{number}"),
    **dict.fromkeys(("github", "gitea", "bitbucket", "redmine"), (rf"{_SITE}/?", "{site}/issues/{number}")),
}


def issue_link(dataset: Dataset, key: str) -> str | None:
    """None where the address is not known, or the key is not the tracker's own."""
    address, template = _FORMS.get(dataset.tracker, ("", ""))
    project, issue = re.fullmatch(address, dataset.address or "-"), re.fullmatch(r"(?:#|[A-Z]\w*-)?(\d+)", key)
    if not (project and issue):
        return None
    site = project[1].replace("/api/v3/repos/", "/")  # GitHub Enterprise is kept by its API's address
    return template.format(site=site, key=quote(key), number=issue[1])
