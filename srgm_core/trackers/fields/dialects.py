"""What is particular to each tracker's exports."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Tracker:
    """A tracker, and how to get a usable export from it."""

    name: str
    directions: str
    # Headers that only this tracker writes; "+" joins those that identify it only together.
    marks: str = ""
    # Row counts at which an export stops unless it is told otherwise.
    row_limits: tuple[int, ...] = (1000, 10_000)
    # Whether labels, not a type and a resolution, tell what is a bug and what was fixed.
    labelled: bool = False
    # Whether labels are only topics, so that "ui-bug" on one issue says nothing of the others.
    labels_are_topics: bool = False
    holds_only_bugs: bool = False
    # Whether each repository or list numbers its own issues. The others number a whole site's.
    numbers_by_project: bool = False
    # Whether an issue can name only one version.
    one_version: bool = False
    # What follows the site in a project's address, as a pattern; and what follows it in an issue's, as a template.
    links: tuple[str, str] | None = None


_ISSUES_PATH = ("/?", "/issues/{number}")
TRACKERS = {
    "jira": Tracker(
        "Jira",
        "Search for the project's issues, of every status, then choose Export, CSV (All fields), which includes "
        "Created, Resolved, Affects Version/s and Fix Version/s. Jira stops at 1,000 issues: export by date range and "
        "import the parts together.",
        "Issue key, Issue type + Key, Affects Version/s, Affects versions, Clé de ticket, Type de ticket,"
        "Vorgangsschlüssel, Vorgangstyp, Clave de incidencia, Tipo de incidencia, Chave do item, Tipo de item,"
        "Chave da item, Work item key, Ключ проблемы, Ключ запроса, Ключ задачи, 課題キー, 问题关键字, 이슈 키,"
        "Klucz zgłoszenia",
        labels_are_topics=True,
        links=(r"/(?:projects/\w+|issues/\?.*)", "/browse/{key}"),
    ),
    "bugzilla": Tracker(
        "Bugzilla",
        "In Advanced Search, choose the product and clear the Resolution box, which starts at open bugs only. Then add "
        "this to the address of the list: &ctype=csv&limit=0&columnlist=opendate,changeddate,bug_type,bug_severity,"
        "bug_status,resolution,cf_last_resolved,version,product,component,short_desc. "
        "The default columns lack Opened, the creation date; Changed is only the last change.",
        "Bug ID, bug_status, opendate",
        (500, 1000, 10_000),
        holds_only_bugs=True,
        one_version=True,
        links=(r"/buglist\.cgi\?.*", "/show_bug.cgi?id={number}"),
    ),
    "github": Tracker(
        "GitHub",
        'Fetch by address, or run: gh api --paginate "repos/OWNER/NAME/issues?state=all&per_page=100" > issues.json. '
        "That includes the issue types, which many projects use in place of a bug label. With gh issue list, ask for "
        "--state all --limit 100000 --json number,title,state,stateReason,issueType,labels,createdAt,updatedAt,"
        "closedAt,url; an older gh lacks issueType.",
        "stateReason",
        (30, 100, 500, 1000, 10_000),
        labelled=True,
        numbers_by_project=True,
        links=_ISSUES_PATH,
    ),
    "gitlab": Tracker(
        "GitLab",
        "Fetch by address, or open Issues, show All (the list starts at open ones), and choose Export as CSV, which "
        "includes Created At (UTC). The file comes by e-mail and is cut at about 15 MB.",
        "Created At (UTC), Updated At (UTC), Author Username, iid",
        (20, 100, 1000, 10_000),
        labelled=True,
        numbers_by_project=True,
        links=("(?:/-/issues)?/?", "/-/issues/{number}"),
    ),
    "azure": Tracker(
        "Azure DevOps",
        "Under Boards, Queries, make a flat list of work items of any State. In Column options add Work Item Type, "
        "State, Reason, Resolved Reason, Created Date, Resolved Date and Closed Date. Then choose Export to CSV.",
        "Work Item Type, Area Path, Iteration Path, System.WorkItemType, System.State",
        (200, 20_000),
        links=("/?", "/_workitems/edit/{number}"),
    ),
    "gitea": Tracker(
        "Gitea or Forgejo",
        "Save https://HOST/api/v1/repos/OWNER/NAME/issues?state=all&type=issues&limit=50&page=1, then page=2 and so on "
        "until one is empty, and import the pages together.",
        row_limits=(30, 50),
        labelled=True,
        numbers_by_project=True,
        links=_ISSUES_PATH,
    ),
    "bitbucket": Tracker(
        "Bitbucket",
        "Use the zip that Repository settings, Import & export, Start export makes, or the db-2.0.json inside it. "
        "It has no closing dates.",
        "kind + created_on",
        (),
        numbers_by_project=True,
        one_version=True,
        links=_ISSUES_PATH,
    ),
    "linear": Tracker(
        "Linear",
        "In Settings, open Import / Export and choose Export, which mails a CSV of every issue. Keep one team's rows. "
        "Bugs are told by their labels.",
        "Team + Completed, Team + Canceled, Cycle Number",
        (250, 2000),
        labelled=True,
    ),
    "mantis": Tracker(
        "MantisBT",
        "Open View Issues, set Hide Status to none, since closed issues are hidden at first, and choose CSV Export. "
        "It includes Date Submitted, Severity and Product Version, and no closing date.",
        "Reproducibility, View Status, Date Submitted + Severity + Resolution, Reproduzierbarkeit, Reproductibilité",
        (),
        one_version=True,
    ),
    "sourceforge": Tracker(
        "SourceForge",
        "Fetch by address, or ask a project admin for Admin, Export, and use the zip or the bug tracker's JSON file. "
        "The plain ticket list of the API has no created_date.",
        "ticket_num",
        (100, 500),
        labels_are_topics=True,
        holds_only_bugs=True,
        numbers_by_project=True,
        links=("/?", "/{number}/"),
    ),
    "redmine": Tracker(
        "Redmine",
        "Open Issues, set Status to any (the list starts at open ones), then choose CSV with All columns, which "
        "includes Created and Closed. Redmine stops at 500 issues by default: export by date range and import the "
        "parts together. For JSON, save /projects/NAME/issues.json?status_id=*&limit=100&offset=0 and the pages after.",
        "Tracker, Трекер, トラッカー, 跟踪, 追蹤標籤, # + Asunto, # + Assunto, # + Situação, # + Temat, # + Fronta,"
        "# + 유형, # + Konu, # + Ämne, # + Координатор",
        (500, 1000),
        links=_ISSUES_PATH,
    ),
    "trac": Tracker(
        "Trac",
        "Open a Custom Query, tick every status, closed too, and the columns Created, Type, Status, Resolution and "
        "Version. Set Max items per page to 0, then choose Comma-delimited Text.",
        "changetime, Owner + Milestone, Owner + Reporter, Owner + Component",
        (100, 1000),
        one_version=True,
    ),
    "table": Tracker(
        "Issue table",
        "Save a CSV with the columns key, type, status, resolution, priority, created, resolved and versions. "
        "Those are the affected versions; add fix_versions for the ones that hold each fix. "
        "Join several versions with a vertical bar.",
    ),
    "counts": Tracker(
        "Count series",
        "Save a CSV with the columns period and defects, one row for each week; or period and cumulative. "
        "The tables of SFRAT, C-SFRAT and Rsrat are read too.",
        row_limits=(),
    ),
}
