"""What is particular to each tracker's exports."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Tracker:
    """A tracker, and how to get a usable export from it."""

    name: str
    directions: str
    # Headers that only this tracker writes.
    marks: str = ""
    # Row counts at which an export stops unless it is told otherwise.
    row_limits: tuple[int, ...] = (1000, 10_000)
    # Whether labels, not a type and a resolution, tell what is a bug and what was fixed.
    labelled: bool = False


TRACKERS = {
    "jira": Tracker(
        "Jira",
        "Search for the project's issues, then choose Export, CSV (All fields), which includes Created, Resolved "
        "and Affects Version/s. Jira stops at 1,000 issues: export by date range and import the parts together.",
        "Issue key, Issue type, Affects Version/s, Affects versions, Clé de ticket, Type de ticket, Vorgangsschlüssel,"
        "Vorgangstyp, Clave de incidencia, Tipo de incidencia, Chave do item, Tipo de item, Chave da item",
    ),
    "bugzilla": Tracker(
        "Bugzilla",
        "Search for the product's bugs, and add this to the address of the list: &ctype=csv&limit=0&columnlist="
        "opendate,changeddate,bug_severity,bug_status,resolution,version,component,short_desc. "
        "The default columns lack Opened, the creation date; Changed is only the last change.",
        "Bug ID, bug_status, opendate",
        (500, 1000, 10_000),
    ),
    "github": Tracker(
        "GitHub",
        "Fetch by address, or run: gh issue list --state all --limit 100000 --json "
        "number,title,state,stateReason,labels,createdAt,updatedAt,closedAt > issues.json",
        "stateReason",
        (30, 100, 500, 1000, 10_000),
        labelled=True,
    ),
    "gitlab": Tracker(
        "GitLab",
        "Fetch by address, or open Issues, show All, and choose Export as CSV, which includes Created At (UTC). "
        "The file comes by e-mail and is cut at about 15 MB.",
        "Created At (UTC), Updated At (UTC), Author Username, iid",
        (20, 100, 1000, 10_000),
        labelled=True,
    ),
    "sourceforge": Tracker(
        "SourceForge",
        "Fetch by address, or ask a project admin for Admin, Export, and use the tracker's JSON file. "
        "The plain ticket list of the API has no created_date.",
        "ticket_num",
        (100, 500),
    ),
    "redmine": Tracker(
        "Redmine",
        "Open Issues, set Status to any, then choose CSV with All columns, which includes Created and Closed. "
        "Redmine stops at 500 issues by default: export by date range and import the parts together.",
        "Tracker",
        (500, 1000),
    ),
    "trac": Tracker(
        "Trac",
        "Open a Custom Query over every status, tick the columns Created, Type, Resolution and Version, set Max items "
        "per page to 0, then choose Comma-delimited Text.",
        "changetime, Owner",
        (100, 1000),
    ),
    "table": Tracker(
        "Issue table",
        "Save a CSV with the columns key, type, status, resolution, priority, created, resolved and versions. "
        "Join several versions with a vertical bar.",
    ),
    "counts": Tracker(
        "Count series",
        "Save a CSV with the columns period and defects, one row for each week; or period and cumulative.",
        row_limits=(),
    ),
}
