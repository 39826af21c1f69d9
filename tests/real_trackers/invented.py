"""The invented issues that both trackers are filled with, and what srgm must make of them."""

import json
from datetime import UTC, datetime, timedelta
from itertools import cycle

_FIRST = datetime(2022, 1, 3, 12, 30, tzinfo=UTC)
# The cycles' lengths share no factor, so that every combination occurs.
_KINDS = ("bug", "bug", "feature", "bug", "support")
_STAGES = ("closed", "closed", "new", "resolved", "rejected", "closed", "in_progress", "closed", "feedback")
_PRIORITIES = ("normal", "high", "low", "normal", "urgent", "normal", "immediate")

ISSUES = [
    {
        "title": f'Invented; "{number}", with a comma',
        "kind": kind,
        "stage": stage,
        "priority": priority,
        "version": "1.10" if number % 2 else "1.9",
        "created": (_FIRST + timedelta(days=3 * number)).isoformat(),
        "closed": (_FIRST + timedelta(days=3 * number + 20)).isoformat(),
        "updated": (_FIRST + timedelta(days=3 * number + 45)).isoformat(),
    }
    for number, kind, stage, priority in zip(range(130), cycle(_KINDS), cycle(_STAGES), cycle(_PRIORITIES))
]
BUGS = [issue for issue in ISSUES if issue["kind"] == "bug"]
DEFECTS = [bug for bug in BUGS if bug["stage"] in ("closed", "resolved")]
SEVERE = [defect for defect in DEFECTS if defect["priority"] in ("high", "urgent", "immediate")]


def write_issues(folder):
    path = folder / "issues.json"
    path.write_text(json.dumps(ISSUES))
    return path


def check_import(srgm, *files):
    """Import the files as "heron", with no option to help the readers."""
    imported = srgm("import", *files, "--name", "heron")
    assert imported.status == 0, imported.err
    expected = {
        "issues": len(ISSUES),
        "defects": len(DEFECTS),
        "open_reports": len([bug for bug in BUGS if bug["stage"] in ("new", "in_progress", "feedback")]),
        "first_defect": DEFECTS[0]["created"][:10],
        "last_defect": DEFECTS[-1]["created"][:10],
        "unknown_words": [],
    }
    result = srgm("assess", "heron", "--json").json
    assert {key: result[key] for key in expected} == expected
    assert srgm("assess", "heron", "--severe-only", "--json").json["defects"] == len(SEVERE)
