"""The issues that a commit's message or a pull request's description closes: "Fixes #12 and #13".

Every repeat that a search may try again is bounded, so that no text takes more than linear time.
"""

import re

REPOSITORY_PATH = r"[\w.-]{1,100}(?:/[\w.-]{1,100}){1,6}?"
_ISSUE = re.compile(
    r"(?:[\s:,&(\[]|and\b|for\b|issues?\b|bugs?\b|tickets?\b){0,8}"
    rf"(?:(?:https?://[\w.:-]{{1,100}}/(?P<linked>{REPOSITORY_PATH})(?:/-)?/(?:issues|work_items)/|(?P<named>{REPOSITORY_PATH})#"
    r"|#|gh-|(?<=issue )|(?<=bug )|https?://\S{1,100}?show_bug\.cgi\?id=)(?P<number>[1-9]\d{0,8})\b"
    r"|(?:https?://\S{1,100}?/browse/)?(?P<key>(?-i:[A-Z][A-Z\d_]{1,19}-\d{1,9}))\b)",
    re.IGNORECASE | re.ASCII,
)
_CLOSING_WORD = re.compile(r"\b(?:(?:bug)?fix(?:e[sd]|ing)?|clos(?:e[sd]?|ing)|resolv(?:e[sd]?|ing))\b", re.IGNORECASE)
_HEDGE = re.compile(r"(?:\bnot|n't|\bpartial(?:ly)?|\bpartly)(?: yet| fully| quite)? $", re.IGNORECASE)


def closed_by(text: str) -> list[str]:
    """Each as #12, owner/repo#12 or AMQ-12."""
    closed = []
    for word in _CLOSING_WORD.finditer(text):
        if _HEDGE.search(text, max(word.start() - 20, 0), word.start()):
            continue
        end = word.end()
        while issue := _ISSUE.match(text, end):
            closed.append(issue["key"] or f"{(issue['linked'] or issue['named'] or '').lower()}#{issue['number']}")
            end = issue.end()
            if text.startswith("\n", end):
                break
    return closed
