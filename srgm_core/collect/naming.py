"""Names for a component, from what its files show."""

import re

from srgm_core.collect.files import Examined
from srgm_core.collect.folding import folded, tokens

# What trackers call their exports, whatever the project.
_STOCK_WORDS = frozenset(
    folded(
        "jira, bugzilla, github, gitlab, redmine, linear, issue, issues, bug, bugs, buglist, tickets, query, export,"
        "exported, data, db, search, request, searchrequest, results, all, fields, current, csv, json, tar, page, t, z"
    )
)
_PROJECT_IN_KEY = re.compile(r"([^\W\d]\w*)-\d+")
_FIRST_KEYS = 1000


def suggested_names(examined: Examined) -> list[str]:
    """The file's name and the project's, the more telling first."""
    dataset = examined.dataset
    keys = [] if dataset.issues is None else dataset.issues["key"].slice(0, _FIRST_KEYS).to_pylist()
    prefixes = {match[1] if (match := _PROJECT_IN_KEY.fullmatch(key)) else "" for key in keys}
    shown = [name.rpartition("/")[2] for name in examined.projects] if dataset.tracker != "sourceforge" else []
    project = next(
        (name for found in (prefixes, shown) if len(found) == 1 for name in found if not name.isdigit() and name), None
    )
    if project is None:
        return [dataset.name]
    is_stock = all(word in _STOCK_WORDS or word[0].isdigit() for word in tokens(dataset.name))
    return [project, dataset.name] if is_stock else [dataset.name, project]
