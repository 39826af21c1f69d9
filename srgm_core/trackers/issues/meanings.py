"""What some columns imply for others: a severity that is a type, a flag that is a resolution."""

import re
from collections.abc import Callable, Mapping
from functools import reduce

import pyarrow as pa
import pyarrow.compute as pc

from srgm_core.basics.folding import fold, folded, tokens
from srgm_core.basics.formatting import listing, quoted
from srgm_core.trackers.dataset import SEPARATOR
from srgm_core.trackers.fields import telltales as tell
from srgm_core.trackers.fields.dialects import TRACKERS
from srgm_core.trackers.issues.issue_links import IssueAddress
from srgm_core.trackers.issues.list_cells import rewritten

Columns = dict[str, pa.Array]

_NO_TYPE = ("", "--", "---")
_GITHUB_REASONS = {"", *folded("completed, not planned, duplicate, reopened")}
# MantisBT's database and XML give the severity as a number.
_MANTIS_FEATURE = "10"
# Only trackers that end an issue by accepting it have these statuses.
_BEFORE_ACCEPTANCE = folded("unstarted, unscheduled, defined")
_RANK = re.compile(r"^\d+ ?[-.:)] ?")


def rows_where(column: pa.Array, test: Callable[[str], bool]) -> pa.Array:
    return pc.is_in(column, pa.array(filter(test, column.unique().to_pylist()), pa.string()))


def _words(columns: Mapping[str, pa.Array], field: str) -> set[str]:
    return {fold(cell) for cell in columns[field].unique().to_pylist()} if field in columns else set()


def _is_filled(columns: Mapping[str, pa.Array], field: str) -> bool:
    return field in columns and bool(pc.any(pc.not_equal(columns[field], "")).as_py())


def tracker_by_values(tracker: str, columns: Columns, links: list[IssueAddress]) -> str:
    """Recognise a GitHub or GitLab table that lacks their headers, if it has labels or types to tell bugs by."""
    if tracker not in ("table", "jira") or not (_is_filled(columns, "labels") or _is_filled(columns, "type")):
        return tracker
    linked = {link.tracker for link in links if link.home}
    if linked in ({"github"}, {"gitlab"}):
        return linked.pop()
    is_plain_github = (
        tracker == "table"
        and {"key", "status", "resolution", "labels"} <= columns.keys()
        and _words(columns, "status") <= {"open", "closed"}
        and _words(columns, "resolution") <= _GITHUB_REASONS
        and pc.all(pc.ascii_is_decimal(columns["key"])).as_py()
    )
    return "github" if is_plain_github else tracker


def pull_requests(columns: Columns, links: list[IssueAddress], link_of_row: pa.Array | None) -> pa.Array | None:
    """The rows that a link, a flag or a type shows to be pull requests; None if there are none."""
    masks = []
    if link_of_row is not None and any(link.is_pull for link in links):
        masks.append(pa.array([link.is_pull for link in links]).take(link_of_row))
    if "pull_request" in columns:
        masks.append(rows_where(columns["pull_request"], tell.is_set))
    types = _words(columns, "type")
    # Except beside "issue", a PR may be a problem report.
    if of_pulls := types & (tell.PULLS if types & tell.ISSUES else tell.PULLS - {"pr", "mr"}):
        masks.append(rows_where(columns["type"], lambda cell: fold(cell) in of_pulls))
    states = _words(columns, "status")
    if "merged" in states and states <= {"open", "opened", "closed", "merged"}:
        masks.append(rows_where(columns["status"], lambda cell: fold(cell) == "merged"))
    if not any(pc.any(mask).as_py() for mask in masks):
        return None
    return reduce(pc.or_, masks)


def imply_fields(tracker: str, columns: Columns) -> list[str]:
    """Fill the type, the priority and the labels from the columns that stand for them, and say what was done."""
    notes = []
    if tracker in ("gitlab", "github") and _words(columns, "type") & {"issue", "incident"}:
        # Every issue of theirs is an "Issue", which says nothing about bugs.
        columns["type"] = rewritten(columns["type"], lambda cell: "" if fold(cell) in ("issue", "incident") else cell)
    states = _words(columns, "status")
    if "accepted" in states and not states.isdisjoint(_BEFORE_ACCEPTANCE):
        columns["status"] = rewritten(columns["status"], lambda cell: "Done" if fold(cell) == "accepted" else cell)
        notes.append("The status “accepted” was read as done, as Pivotal Tracker and Rally mean it.")
    graded = columns.get("severity", None if _is_filled(columns, "type") else columns.get("priority"))
    if graded is not None:
        notes += _imply_types(tracker, columns, graded)
    if "severity" in columns and not _is_filled(columns, "priority"):
        columns["priority"] = columns["severity"]
    if "duplicate" in columns and not _is_filled(columns, "resolution"):
        marks = pc.if_else(rows_where(columns["duplicate"], tell.is_set), "duplicate", "")
        if pc.any(pc.not_equal(marks, "")).as_py():
            columns["labels"] = pc.binary_join_element_wise(columns.get("labels", ""), marks, SEPARATOR)
    return notes


def imply_endings(columns: Columns, dates: Columns) -> None:
    """A tracker that dates cancelling apart from completing, as Linear does, tells how each issue ended."""
    canceled, completed = dates["canceled"], dates.get("resolved")
    is_canceled = canceled.is_valid()
    if completed is not None and "status" in columns:  # an issue may be reopened after that, and fixed
        is_fixed = rows_where(columns["status"], lambda cell: fold(cell) in tell.FIXED)
        is_canceled = pc.and_not(is_canceled, pc.and_(is_fixed, pc.greater(completed, canceled)).fill_null(False))
    given = columns.get("resolution", pa.scalar(""))
    columns["resolution"] = pc.if_else(pc.and_(is_canceled, pc.equal(given, "")), "Canceled", given)
    if completed is not None and _is_filled(columns, "status") and not _is_filled(columns, "category"):
        columns["category"] = pc.if_else(is_canceled, "done", pc.if_else(completed.is_valid(), "completed", "open"))
    dates["resolved"] = canceled if completed is None else completed.fill_null(canceled)


def is_bare_flag(columns: Columns, field: str) -> bool:
    """Whether a field holds only yes and no, or 1 and 0, of which either may mean closed."""
    words = _words(columns, field) - tell.BLANK
    return bool(words) and words <= tell.YES | tell.NO


def implied_statuses(columns: Columns, closed_on: pa.Array | None) -> pa.Array | None:
    """Whether each issue is open or closed, for every format. None if nothing in the source tells."""
    for field in ("status", "category"):
        if _is_filled(columns, field) and not is_bare_flag(columns, field):
            return columns[field] if closed_on is None else _closed_where_blank(columns[field], closed_on)
    signs = [] if closed_on is None else [closed_on.is_valid()]
    if _is_filled(columns, "resolution"):
        signs.append(rows_where(columns["resolution"], lambda cell: fold(cell) not in tell.UNRESOLVED | tell.BLANK))
    if not signs:
        return None
    is_closed = reduce(pc.or_, signs)
    # A template whose status and closing date were both left empty does not say that all are open.
    return None if "status" in columns and not pc.any(is_closed).as_py() else pc.if_else(is_closed, "Closed", "Open")


def _closed_where_blank(statuses: pa.Array, closed_on: pa.Array) -> pa.Array:
    """A sheet may mark only its open issues, and date the others."""
    is_unsaid = pc.and_(pc.equal(statuses, ""), closed_on.is_valid())
    return pc.if_else(is_unsaid, "Closed", statuses) if pc.any(is_unsaid).as_py() else statuses


def _imply_types(tracker: str, columns: Columns, graded: pa.Array) -> list[str]:
    """Bugzilla and MantisBT have no type: they mark a request by its severity."""

    def request(cell: str) -> str:
        word = fold(_RANK.sub("", cell))
        if word in tell.CHORES:
            return "task"
        return "enhancement" if word in tell.REQUESTS or (tracker == "mantis" and word == _MANTIS_FEATURE) else ""

    requests = sorted(filter(request, graded.unique().to_pylist()))
    has_no_types = tracker in ("bugzilla", "mantis") and "severity" in columns
    if not requests and not has_no_types:
        return []
    labels = columns["labels"].unique().to_pylist() if "labels" in columns and not has_no_types else []
    by_labels = any(not tell.BUGS.isdisjoint(tokens(cell)) for cell in labels)
    implied = rewritten(graded, lambda cell: request(cell) or ("" if by_labels else "defect"))
    if tracker == "bugzilla" and "labels" in columns:
        # Red Hat's has no severity for a request, but the keyword FutureFeature.
        implied = pc.if_else(rows_where(columns["labels"], _has_request_keyword), "enhancement", implied)
    if "type" in columns:
        untyped = rows_where(columns["type"], lambda cell: fold(cell) in _NO_TYPE)
        if tracker == "mantis":
            untyped = pc.or_(untyped, rows_where(graded, lambda cell: bool(request(cell))))
        if not pc.any(untyped).as_py():
            return []
        implied = pc.if_else(untyped, implied, columns["type"])
    columns["type"] = implied
    if set(requests) <= {"enhancement"}:
        return []
    return [f"Issues of severity {listing([quoted(word) for word in requests], last='or')} do not count as defects."]


def _has_request_keyword(keywords: str) -> bool:
    return not tell.REQUESTS.isdisjoint(map(fold, keywords.replace(",", SEPARATOR).split(SEPARATOR)))


def stray_bug_labels(tracker: str, columns: Columns) -> list[str]:
    """Warn where few labels name a bug: the export may hold only bugs, yet only those few would count."""
    if TRACKERS[tracker].labelled or "labels" not in columns or _is_filled(columns, "type"):
        return []
    labels = columns["labels"]
    bugs = pc.sum(rows_where(labels, lambda cell: not tell.BUGS.isdisjoint(tokens(cell)))).as_py()
    has_requests = any(not tell.REQUESTS.isdisjoint(tokens(cell)) for cell in labels.unique().to_pylist())
    if has_requests or not bugs or bugs >= len(labels) / 2:
        return []
    return [
        f"No column gives the type, and a label names a bug on only {bugs:,} of {len(labels):,} issues. "
        "If all of them are bugs, leave the labels out with --column labels="
    ]
