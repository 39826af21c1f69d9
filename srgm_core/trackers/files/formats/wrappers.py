"""Find the records in JSON, whatever is wrapped around the list or around each of them."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

from srgm_core.basics.errors import InputError
from srgm_core.basics.folding import fold, tokens
from srgm_core.basics.formatting import quoted
from srgm_core.trackers.fields.headers import ISSUE_ALIASES, known_headers
from srgm_core.trackers.fields.read_options import NoExportError
from srgm_core.trackers.fields.telltales import BUGS
from srgm_core.trackers.files.formats.json_records import Json, is_named_value, text
from srgm_core.trackers.issues.issue_table import no_issues

Path = tuple[str, ...]

_CREATED = re.compile("creat|opened|submitted|reported(at|on|date|$)")
_STATES = frozenset({*ISSUE_ALIASES["status"], "closedat"})
_ABOUT = _STATES.union(ISSUE_ALIASES["summary"])
_KINDS = frozenset({*ISSUE_ALIASES["type"], *ISSUE_ALIASES["labels"]})
_ISSUE_LISTS = ("issues", "bugs", "tickets", "workitems", "defects")
_RECORD_LISTS = (*_ISSUE_LISTS, "items", "nodes")
_LISTS = (*_RECORD_LISTS, "edges", "results", "records", "values", "data")
_HOLDERS = (*_LISTS, "issue", "payload", "item", "record", "ticket")
PULL_LISTS = re.compile("pulls|prs|pull_?requests?|merge_?requests?")
OTHER_LISTS = re.compile(
    "milestones?|comments?|releases?|versions|sprints?|labels|users|logs|attachments?|forkee|commits|history|histories"
    "|changelogs?|changes|events|timeline|notes|journals|worklogs?|links|subtasks|reviews|transitions|components"
    "|builds|pipelines|deployments|test_?runs"
)
_ERRORS = ("errormessages", "message", "errors", "error")
_SAMPLE = 50


@dataclass
class FoundRecords:
    """The records, the replies that list them, the pull requests listed apart, and the paths of other records."""

    records: list[Json] = field(default_factory=list)
    pages: list[Json] = field(default_factory=list)
    pulls: int = 0
    passed_over: list[str] = field(default_factory=list)


class _ObjectsByPath:
    """Collects every JSON object under its path of keys. It does not look inside one that `is_wanted`."""

    def __init__(self, documents: Sequence[Any], is_wanted: Callable[[Json], bool]) -> None:
        self.is_wanted = is_wanted
        self.wanted: dict[Path, list[Json]] = {}
        self.others: dict[Path, list[Json]] = {}
        self._visit(list(documents), ())

    def _visit(self, value: Any, path: Path) -> None:
        if rows := _as_rows(value):
            self.others.setdefault((*path, ""), []).extend(rows)
        elif isinstance(value, list):
            for inner in value:
                if isinstance(inner, dict | list):
                    self._visit(inner, path)
        elif self.is_wanted(value):
            self.wanted.setdefault(path, []).append(value)
        else:
            self.others.setdefault(path, []).append(value)
            for key, inner in value.items():
                if isinstance(inner, dict | list):
                    # Records may be listed by their own keys.
                    self._visit(inner, (*path, "*" if key[-1:].isdigit() else key))


def find_records(name: str, documents: Sequence[Any]) -> FoundRecords:
    """The issues; failing those, the records that look most like a table."""
    kinds: dict[tuple[str, ...], bool] = {}

    def has_issue_keys(record: Json) -> bool:
        fields = record.get("fields")
        keys = (*record, *fields) if isinstance(fields, dict) else tuple(record)
        if keys not in kinds:
            names = {fold(key.removeprefix("system.")) for key in keys}
            kinds[keys] = not names.isdisjoint(_ABOUT) and any(map(_CREATED.search, names))
        return kinds[keys]

    def is_issue(record: Json) -> bool:
        if not has_issue_keys(record):
            return False
        # A reply or a milestone around the issues may have a status and a date too. A checklist is no list of issues.
        held = filter(_is_record, (_first(record[key]) for key in _HOLDERS if key in record))
        return not any(has_issue_keys(inner) or _is_wrapper(inner) or not _is_titled(record) for inner in held)

    walk, found = _ObjectsByPath(documents, is_issue), FoundRecords()
    if linking := {id(record) for record in _issues_around_issues(name, walk, has_issue_keys)}:
        walk = _ObjectsByPath(documents, lambda record: id(record) in linking or is_issue(record))
    groups = {path: group for path, group in walk.wanted.items() if not _is_aside(walk, path)}
    for path in [path for path in groups if any(map(PULL_LISTS.fullmatch, path))]:
        found.pulls += len(groups.pop(path))
    if not groups:
        if found.pulls:
            raise NoExportError(f"{name} holds only pull requests. Export the issues.")
        groups = _likeliest_table(name, walk)
    main = _keys(groups[max(groups, key=lambda path: (_list_name(path) in _ISSUE_LISTS, len(groups[path])))])
    for path, group in groups.items():
        keys = _keys(group)
        if len(main & keys) < len(main | keys) / 2:
            found.passed_over.append(".".join(path))
            continue
        found.records += group
        # A record that lacks its date is still one of the list, and must be refused, not lost.
        if path in walk.wanted:
            found.records += [record for record in walk.others.get(path, ()) if _is_like(record, main)]
        found.pages += _pages(walk, path)
    # GitHub's archive lists its milestones and comments in the same way.
    found.records = [record for record in found.records if record.get("type") not in ("milestone", "issue_comment")]
    if not found.records:
        raise no_issues(name)
    return found


def _issues_around_issues(name: str, walk: _ObjectsByPath, has_issue_keys: Callable[[Json], bool]) -> Iterator[Json]:
    """The records that list issues and are issues themselves, unlike a milestone or a project."""
    for path, inner in walk.wanted.items():
        for depth in (depth for depth, key in enumerate(path) if key in _LISTS):
            around, list_name = path[:depth], _list_name(path[:depth])
            holders = list(filter(has_issue_keys, walk.others.get(around, ())))
            outer = [*holders, *walk.wanted.get(around, ())]
            if not holders or OTHER_LISTS.fullmatch(list_name):
                continue
            if list_name in _ISSUE_LISTS or (len(outer) > 1 and any(map(_is_a_bug, outer))):
                yield from holders
                break
            if len(outer) > 1 and _keys(inner) <= _keys(outer):
                raise InputError(
                    f"{name}: its records list others like them under {quoted(path[depth])}, so it is not clear which "
                    'are the issues. Put the right ones in a file as {"issues": [...]}.'
                )


def _is_a_bug(record: Json) -> bool:
    kinds = " ".join(text(value) for key, value in record.items() if fold(key) in _KINDS)
    return not _STATES.isdisjoint(map(fold, record)) and not BUGS.isdisjoint(tokens(kinds))


def find_versions(name: str, documents: Sequence[Any]) -> list[Json]:
    marks = ("tag_name", "tagname", "released", "releasedate", "release_date", "commit")
    walk = _ObjectsByPath(documents, lambda record: any(mark in record for mark in marks))
    return max((walk.wanted or _likeliest_table(name, walk)).values(), key=len)


def _first(value: Any) -> Any:
    return value[0] if isinstance(value, list) and value else value


def _is_record(value: Any) -> bool:
    return isinstance(value, dict) and (len(value) > 2 or _is_wrapper(value))


def _is_wrapper(record: Json) -> bool:
    return any(isinstance(record.get(key), dict | list) for key in (*_LISTS, "node"))


def _is_titled(record: Json) -> bool:
    return any(fold(key) in ISSUE_ALIASES["summary"] for key in record)


def _list_name(path: Path) -> str:
    return next((key for key in reversed(path) if key not in ("nodes", "edges", "node", "values", "*", "")), "")


def _is_aside(walk: _ObjectsByPath, path: Path) -> bool:
    """Whether a list is named for something else, or is a part of records that are themselves like issues."""
    if OTHER_LISTS.fullmatch(_list_name(path)):
        return True
    for depth in range(len(path)):
        around = walk.others.get(path[:depth], ())
        if len(around) > 1 and _is_titled(around[0]) and known_headers(list(_keys(around))) > 3:
            return _list_name(path) not in _HOLDERS
    return False


def _keys(records: Sequence[Json]) -> set[str]:
    return {key for record in records[:_SAMPLE] for key in record}


def _is_like(record: Json, keys: set[str]) -> bool:
    return len(keys.intersection(record)) > len(record) / 2 and record.keys().isdisjoint(_LISTS)


def _pages(walk: _ObjectsByPath, path: Path) -> list[Json]:
    """The replies that hold the list at a path. They carry the total, and say whether another page follows."""
    path = path[:-1] if path[-1:] == ("node",) else path
    around = walk.others.get(path[:-1], []) if path else []
    return [page for page in around if isinstance(page.get(path[-1]), list)]


def _likeliest_table(name: str, walk: _ObjectsByPath) -> dict[Path, list[Json]]:
    tops = walk.others.get((), [])
    for top in tops:
        messages = [_error(top.get(key)) for key in _ERRORS]
        message = next(filter(None, messages), None)
        if message and len(top) < 7:  # an object with more keys is a record
            raise InputError(f"{name} holds an error from the tracker ({message[:200]}). Mend that and export again.")

    def rank(path: Path) -> tuple[bool, int, int, int]:
        group = walk.others[path]
        sample = group[:_SAMPLE]
        filled = [key for key in _keys(group) if any(not isinstance(row.get(key), list | None) for row in sample)]
        lists = [value for value in sample[0].values() if isinstance(value, list)]
        filled += [text(entry) for entries in lists for entry in entries[:_SAMPLE] if is_named_value(entry)]
        headers = max(known_headers(filled), int(len(filled) > 1))
        is_part = _is_aside(walk, path) or all(map(is_named_value, sample))
        return headers > 0 and not is_part, min(len(group), 2) * headers, len(group), -len(path)

    is_empty = any(group[0].get(key) == [] for group in walk.others.values() for key in _RECORD_LISTS)
    listed = [path for path in walk.others if path[-1:] and path[-1] in _ISSUE_LISTS]
    if not walk.others or (is_empty and len(tops) < 2):
        raise no_issues(name)
    best = min(listed, key=len) if listed and len(tops) < 2 else max(walk.others, key=rank)
    return {best: walk.others[best]}


def _error(value: Any) -> str:
    first = _first(value)
    if isinstance(first, dict):
        return text(first.get("message"))
    return first if isinstance(first, str) else ""


def _as_rows(value: Any) -> list[Json]:
    """A table that is not a list of records: rows under a header row, or columns, as pandas and R write them."""
    if isinstance(value, dict) and isinstance(value.get("columns"), list) and isinstance(value.get("data"), list):
        value = [value["columns"], *value["data"]]
    if isinstance(value, list):
        if len(value) < 2 or not isinstance(value[0], list) or not all(isinstance(row, list) for row in value):
            return []
        if not value[0] or not all(isinstance(cell, str) for cell in value[0]):
            return []
        return [dict(zip(map(str.lower, value[0]), row, strict=False)) for row in value[1:]]
    if len(value) < 2 or not all(isinstance(column, list | dict) and column for column in value.values()):
        return []
    is_indexed = all(isinstance(column, dict) and next(iter(column)).isdigit() for column in value.values())
    columns = [list(column.values()) if is_indexed else column for column in value.values()]
    if not all(isinstance(column, list) and len(column) == len(columns[0]) for column in columns):
        return []
    if all(isinstance(column[0], dict) for column in columns):
        return []
    return [dict(zip(value, row, strict=True)) for row in zip(*columns, strict=True)]
