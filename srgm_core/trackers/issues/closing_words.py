"""The issues that a commit's message or a pull request's description closes: "Fixes #12 and #13".

Every repeat that a search may try again is bounded, so that no text takes more than linear time.
"""

import re

REPOSITORY_PATH = r"[\w.-]{1,100}(?:/[\w.-]{1,100}){1,6}?"
# With no #, a number that runs on may be no issue's: "Fix issue 4 spaces cause", "Fix bug 1.2 had".
_AMOUNT = r"\d{1,9}(?:[.-]\w| (?!(?:a[nst]|and|by|for|from|in|on|so|that|the|to|whe\w+|which|with)\b)[a-z])"
_ISSUE = re.compile(
    r"(?:[\s:,&(\[]|and\b|for\b|issues?\b|bugs?\b|tickets?\b){0,8}"
    rf"(?:(?:https?://[\w.:-]{{1,100}}/(?P<linked>{REPOSITORY_PATH})(?:/-)?/(?:issues|work_items)/|(?P<named>{REPOSITORY_PATH})#"
    rf"|#|gh-|(?:(?<=issue )|(?<=bug ))(?!{_AMOUNT})|https?://\S{{1,100}}?show_bug\.cgi\?id=)(?P<number>[1-9]\d{{0,8}})\b"
    r"|(?:https?://\S{1,100}?/browse/)?(?P<key>(?-i:[A-Z][A-Z\d_]{1,19}-\d{1,9}))\b)",
    re.IGNORECASE | re.ASCII,
)
_CLOSING_WORD = re.compile(r"\b(?:(?:bug)?fix(?:e[sd]|ing)?|clos(?:e[sd]?|ing)|resolv(?:e[sd]?|ing))\b", re.IGNORECASE)
_HEDGE = re.compile(
    r"(?:n['’]t|\b(?:(?:can)?not|never|without|before|partial(?:ly)?|partly|(?:part|half) of|towards?|help(?:s|ing)?"
    r"|(?:prep|prepar\w+|groundwork|step|needed|prerequisite) (?:for|to|in|of)))"
    r"(?: (?:an?|the|to|yet|quite|full|real|complete|proper|(?!only)\w+ly)){0,3} $",
    re.IGNORECASE,
)
# In [#12](https://github.com/other/repo/issues/12), only the address tells whose issue it is.
_LINK = re.compile(r"\[(?:issue |bug )?(?:[\w./-]{0,200}#|gh-)?\d{1,9}\]\((http[^\s)]{1,300})\)?", re.I)


def closed_by(text: str) -> list[str]:
    """Each as #12, owner/repo#12 or AMQ-12."""
    closed, text = [], _LINK.sub(r" \1", text)
    for word in _CLOSING_WORD.finditer(text):
        if _HEDGE.search(text, max(word.start() - 50, 0), word.start()):
            continue
        end = word.end()
        while issue := _ISSUE.match(text, end):
            closed.append(issue["key"] or f"{(issue['linked'] or issue['named'] or '').lower()}#{issue['number']}")
            end = issue.end()
            if text.startswith("\n", end):
                break
    return closed
