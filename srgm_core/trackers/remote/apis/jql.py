"""What a pasted Jira search asks for beyond its project, and which part of that can be honoured."""

import re
from dataclasses import dataclass

# Terms on anything else, such as a status or a date, would hide fixed defects or whole weeks.
_NARROWING_FIELDS = {"component", "type", "issuetype", "labels", "affectedversion", "priority"}
_TOKEN = re.compile(r""""(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|[(),]|[!=<>~]+|[^\s(),!=<>~"']+""")
_PROJECT = re.compile(r"""(?i)project\s*(?:=|in\s*\()\s*["']?(\w+)["']?\s*\)?""", re.ASCII)


@dataclass(frozen=True)
class Jql:
    """A Jira search: its project, the clauses that are honoured, and the fields of those that are not."""

    project: str | None
    narrowing: str
    unused: tuple[str, ...]


def read_jql(jql: str, project: str | None = None) -> Jql:
    """`project` is the one that the address names outside the search."""
    kept: list[str] = []
    unused: list[str] = []
    for clause in _clauses(jql):
        named, fields = _PROJECT.fullmatch(clause), _fields(clause)
        if named and (project is None or named[1].upper() == project.upper()):
            project = named[1]
        elif fields and _NARROWING_FIELDS.issuperset(fields):
            kept.append(clause)
        else:
            unused += fields
    return Jql(project, " AND ".join(kept), tuple(dict.fromkeys(unused)))


def _clauses(jql: str) -> list[str]:
    """The parts between the outermost ANDs, up to ORDER BY. With an OR among them, the search is one part."""
    starts, ends, depth, has_or, end = [0], [], 0, False, len(jql)
    for token in _TOKEN.finditer(jql):
        word = token[0].lower()
        depth += {"(": 1, ")": -1}.get(word, 0)
        if depth == 0 and word == "order":
            end = token.start()
            break
        has_or = has_or or (depth == 0 and word in ("or", "||"))
        if depth == 0 and word in ("and", "&&"):
            ends.append(token.start())
            starts.append(token.end())
    if has_or:
        return [f"({jql[:end].strip()})"]
    clauses = (jql[start:stop].strip() for start, stop in zip(starts, [*ends, end], strict=True))
    return list(filter(None, clauses))


def _fields(clause: str) -> list[str]:
    """The field that opens each condition."""
    fields, opens = [], True
    for word in _TOKEN.findall(clause.lower()):
        if word in ("and", "or", "&&", "||"):
            opens = True
        elif opens and word not in ("(", "not", "!"):
            fields.append(word.strip("\"'"))
            opens = False
    return fields
