"""GitHub's stand-in with its GraphQL on, and a project that has one of everything."""

from tests.support.trackers import days_ago, running

VARIED = {
    "size": 30,
    "is_pull": lambda number: number % 6 == 0,
    "merged": {12: "Fixes #2, fixes #19", 24: "Closes #23, and fixes other/prj#22"},
    "opened": {4, 6, 29},
    "converted": {3, 17},
    "details": {
        1: {"type": "Bug", "labels": [], "title": "Crash on start", "reason": "completed"},
        4: {"reason": "reopened"},
        7: {"type": "Feature", "labels": []},
        8: {"reason": "duplicate"},
        9: {"reason": "not_planned"},
        10: {"labels": [*(f"area: {number}" for number in range(99)), "bug"]},
        "v0.9": {"created_at": days_ago(400)},
        "v1.2": {"draft": True, "published_at": None},
        11: {"labels": ["question"]},
        13: {"labels": [], "title": "Grüße: wrong result, “timeout” in errors"},
    },
    "releases": {"v1.2": 30, "v1.1": 40, "v1.0": 80, "v0.9": 85},
    "tags": {"v2.1": 5, "v2.0": 20},
    "project": {"id": 77, "has_discussions": True, "stargazers_count": 12, "pushed_at": days_ago(2)},
}


def by_graphql(**settings):
    return running("github", **{"graphql": "issues"} | settings)
