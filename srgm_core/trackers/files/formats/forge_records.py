"""One issue in the JSON of each site that hosts code. Files and APIs share these."""

from urllib.parse import unquote

from srgm_core.trackers.dataset import SEPARATOR
from srgm_core.trackers.files.formats.json_records import Json, category, nested, pick, text
from srgm_core.trackers.issues.issue_table import Record
from srgm_core.trackers.issues.list_cells import part_labels

_ONLY_IN_PULLS = ("merged_at", "mergedat", "headrefname", "head")


def github_record(item: Json) -> Record:
    """Also GraphQL's nodes, the migration archive's records, and Gitea's and Forgejo's."""
    record = pick(
        item,
        key="number index",
        summary="title",
        type="type issuetype issue_type",
        status="state",
        resolution="state_reason statereason",
        labels="labels",
        created="created_at createdat",
        updated="updated_at updatedat",
        resolved="closed_at closedat",
        url="html_url url",
        project="repository_url repository repo",
        pull_request="pull_request pullrequest is_pull is_pr is_pull_request ispullrequest",
    )
    if "status" not in record:
        record |= category(item)
    if isinstance(item.get("labels"), str):
        record["labels"] = SEPARATOR.join(part_labels(record["labels"]))
    if "/labels/" in record.get("labels", ""):
        names = record["labels"].split(SEPARATOR)
        record["labels"] = SEPARATOR.join(unquote(name.rpartition("/labels/")[2]) for name in names)
    is_pull = _is_pull_mark(item.get("pull_request")) or item.get("__typename") == "PullRequest"
    return record | {"pull_request": "yes"} if is_pull or any(map(item.get, _ONLY_IN_PULLS)) else record


def _is_pull_mark(mark: object) -> bool:
    """GitHub once gave every issue this object, with its links left null."""
    return isinstance(mark, dict) and (mark.keys().isdisjoint(("url", "html_url")) or any(mark.values()))


def gitlab_record(item: Json) -> Record:
    record = pick(
        item,
        key="iid",
        summary="title",
        type="custom_type",
        status="state",
        labels="labels",
        created="created_at createdat",
        updated="updated_at updatedat",
        resolved="closed_at closedat",
        url="web_url weburl",
        project="project_id",
        pull_request="source_branch sourcebranch",
    )
    links = item.get("label_links")
    if isinstance(links, list):  # a project's export
        record["labels"] = text([nested(link, "label") for link in links])
    if "status" not in record and "state_id" in item:
        record["status"] = "closed" if item["state_id"] == 2 else "opened"
    is_duplicate = nested(item, "_links").get("closed_as_duplicate_of") or item.get("duplicated_to_id")
    moved = "moved" if item.get("moved_to_id") else ""
    return record | {"resolution": "duplicate" if is_duplicate else moved}


def bitbucket_record(item: Json) -> Record:
    return pick(
        item,
        key="id",
        summary="title",
        type="kind",
        status="status state",
        priority="priority",
        components="component",
        versions="version",
        created="created_on",
        updated="updated_on",
    ) | pick(nested(item, "links", "html"), url="href")


def sourceforge_record(item: Json) -> Record:
    record = pick(
        item,
        key="ticket_num",
        summary="summary",
        status="status",
        labels="labels",
        created="created_date",
        updated="mod_date",
        url="discussion_thread_url",
    )
    record |= pick(nested(item, "custom_fields"), type="_type", priority="_priority", versions="_version _milestone")
    # A new tracker comes with the milestone "v1.0 (example)", which is no release.
    return record | {"versions": ""} if record.get("versions", "").endswith("(example)") else record
