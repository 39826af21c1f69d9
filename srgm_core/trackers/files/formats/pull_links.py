"""The issues that merged pull requests close, from the records that GitHub lists among its issues."""

import re
import string
from collections.abc import Sequence

from srgm_core.trackers.dataset import PullLinks
from srgm_core.trackers.files.formats.json_records import Json, nested, text
from srgm_core.trackers.issues.closing_words import closed_by
from srgm_core.trackers.issues.issue_links import read_link

# A template's comments, code, and what bots quote of other projects. One that is never closed runs to the end.
_NOT_THE_AUTHORS_WORD = re.compile(
    r"<!--.*?(?:-->|\Z)|^[ \t>]{0,8}(```|~~~)[^`\n]*$.*?(?:^[ \t>]{0,8}\1|\Z)|`{1,3}[^`\n]+`{1,3}"
    r"|<(pre|code|blockquote|details)\b.*?(?:</\2>|\Z)",
    re.DOTALL | re.MULTILINE | re.IGNORECASE,
)


def pull_links_in(items: Sequence[Json]) -> PullLinks:
    """Of each merged pull request that came with its description, even if that closes nothing."""
    stems = {text(item.get("html_url") or item.get("url")).rstrip(string.digits) for item in items}
    repositories = {"/".join(read_link(stem).home.lower().split("/")[-2:]) for stem in stems} - {""}
    if len(repositories) > 1:  # each numbers its own
        return {}
    merged = (item for item in items if nested(item, "pull_request").get("merged_at") or item.get("merged_at"))
    return {
        number: _closed_issues(text(item["body"]), {"", *repositories})
        for item in merged
        if "body" in item and (number := text(item.get("number"))).isdecimal()
    }


def _closed_issues(description: str, ours: set[str]) -> tuple[str, ...]:
    own_words = _NOT_THE_AUTHORS_WORD.sub(".", description.replace("\r", ""))
    named = (issue.partition("#") for issue in closed_by(own_words))
    return tuple(dict.fromkeys(number for owner, _, number in named if number and owner in ours))
