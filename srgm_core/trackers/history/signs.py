"""What a commit's message refers to, as a few words that hold none of its text.

    #12  owner/repo#12  AMQ-12   It closes that issue.
    ~12  ~AMQ-12                 It only mentions that: a number in its subject, or a key in its body.
    !12                          It is that pull request, or a backport of it.
    @3f2a9c1                     It was cherry-picked from that commit.
    =9be04c7a11d2                A hash of its subject, if that is distinctive.
    -!12  -@3f2a9c1  -=9be0…     It reverts that.

Every repeat that a search may try again is bounded, so that no message takes more than linear time.
"""

import re
from hashlib import blake2s

from srgm_core.trackers.issues.closing_words import REPOSITORY_PATH, closed_by

MENTION, PULL, COMMIT, SUBJECT, REVERT = "~", "!", "@", "=", "-"

_LONGEST_SUBJECT = 400
# "Fix typo" and "Update the changelog" are the subjects of many changes. A distinctive one has other words too.
_LEAST_WORDS, _LEAST_TELLING_WORDS = 3, 2
_STOCK_WORD = re.compile(
    r"an?|and|another|few|for|from|in|more|of|on|some|the|to|up|add(ed)?|address|apply|bump|clean(up)?|fix(e[sd])?|"
    r"remove|updated?|failing|flaky|minor|missing|small|unit|unused|build|changelog|chore|ci|code|compile|dependencies|"
    r"documentation|entry|feedback|format(ting)?|lint|readme|release|review|style|version|"
    r"(bug|change|comment|dep|doc|error|issue|note|suggestion|test|typo|warning)s?"
)

_NUMBER = r"([1-9]\d{0,8})\b"
_JIRA_KEY = re.compile(r"(?<![A-Za-z\d-])[A-Z][A-Z\d_]{1,19}-[1-9]\d{0,8}(?![\d.]\d|\d)")
_LEADING_KEYS = re.compile(r"^[ *\[]{0,4}(?:\w{1,12}: )?(?:https?://\S{1,100}/browse/)?([A-Z][A-Z\d_]+-\d+)", re.M)
_BUGZILLA_SUBJECT = re.compile(rf"bug {_NUMBER}", re.IGNORECASE)
_ANY_NUMBER = re.compile(
    rf"(?:(?<![a-z\d/])#|\b(?:gh-|pr[- ]#?|issue[-_ ]?|bug[-_ ]|fix[-_])){_NUMBER}", re.IGNORECASE | re.ASCII
)

_MERGE = re.compile(rf"(?:auto |rollup )?merged? (?:pull request |pr |of |branch )?(?:[#!]|(?<=pr )){_NUMBER}", re.I)
_SQUASHED = re.compile(rf"\((?:pull request )?[#!]{_NUMBER}\)", re.ASCII)
_COPIED = r"(?:back-?port|cherry[- ]?pick)(?:ed|s)?"
_IS_BACKPORT = re.compile(_COPIED, re.IGNORECASE)
_BEFORE_A_TITLE = re.compile(rf" #{_NUMBER}: ", re.ASCII)
_PULL_IN_BODY = re.compile(
    rf"(?:see merge request [\w./-]{{0,200}}!|{_COPIED} (?:of |from )?(?:pr |pull request )?#){_NUMBER}", re.IGNORECASE
)
_PICKED = re.compile(rf"{_COPIED} (?:of|from) (?:commit )?([\da-f]{{7,64}})\b", re.IGNORECASE)
_REVERT = re.compile(r"""revert(?:s|ed|ing)?\b:? *(?:"(.*)"|'(.*)'|“(.*)”|(.*?)(?:[,;.] |$))""", re.IGNORECASE)
_REVERT_IN_BODY = re.compile(r'^[* ]{0,4}Revert ".*', re.MULTILINE)
_REVERTED_COMMIT = re.compile(r"(?:this reverts|^revert(?:s|ed)?)\s(?:commit\s)?([\da-f]{7,64})\b", re.I | re.M)
# The branch of GitHub's Revert button is revert-12-topic.
_REVERTED_PULL = re.compile(
    rf"^(?:(?:this )?reverts? (?:pr |(?:pull|merge) request )?(?:{REPOSITORY_PATH})?[#!]"
    rf"|merge pull request #\d+ from [\w.-]+/revert-(?=\d+-)){_NUMBER}",
    re.IGNORECASE | re.MULTILINE,
)
# What a backport or a squash puts around a subject, such as [release-1.2] or (#12).
_BRACKETED = rf"[\[(](?:[^\[\]()]{{0,30}}\d[\w.-]{{0,10}}|{_COPIED}|stable)[\])]"
_WRAPPING = re.compile(
    rf"^(?:{_BRACKETED}:? *|(?:automated )?{_COPIED}(?: of| pr)?(?: #\d+)?: *|\d+\.[\dx.]+: *"
    rf"|re-?(?:apply|land):? +){{1,4}}|(?: {_BRACKETED}){{1,4}}$",
    re.IGNORECASE,
)
_AREAS = re.compile(r"^(?:\[[^\]]{1,40}\] *)+")


def read_signs(message: str) -> str:
    subject, _, body = message.strip().partition("\n")
    subject, body = subject.strip()[:_LONGEST_SUBJECT], body.strip()
    title = _WRAPPING.sub("", subject)
    undone = [COMMIT + commit.lower() for commit in _REVERTED_COMMIT.findall(message)]
    undone += [PULL + number for number in _REVERTED_PULL.findall(message)]
    if reverted := _REVERT.match(title):
        # What the old subject closed is not closed again.
        old = "".join(reverted.groups(""))
        undone += _subject_signs(old) + _pull_signs(_without_quotation(old))
        subject = subject.replace(reverted[0], "")
    elif subject.lower().startswith(("merge ", "merged ")):
        # A forge puts the title of a pull request under the subject of its merge.
        title = body.partition("\n")[0][:_LONGEST_SUBJECT]
        subject = subject.partition(" from ")[0] if _REVERT.match(title) else subject
    body = _REVERT_IN_BODY.sub("", body)
    signs = [
        *_closed_issues(subject, body),
        *(MENTION + number for number in _ANY_NUMBER.findall(_MERGE.sub("", subject))),
        *(MENTION + key for key in _JIRA_KEY.findall(body)),
        *_pull_signs(subject),
        *(PULL + number for number in _PULL_IN_BODY.findall(body)),
        *(COMMIT + commit.lower() for commit in _PICKED.findall(message)),
        *_subject_signs(title),
        *(REVERT + sign for sign in undone),
    ]
    return " ".join(dict.fromkeys(signs))


def _closed_issues(subject: str, body: str) -> list[str]:
    # A key in the middle of the body is more often a related issue.
    closed = _JIRA_KEY.findall(" ".join([subject, *_LEADING_KEYS.findall(body)]))
    if bug := _BUGZILLA_SUBJECT.match(subject):
        closed.append(f"#{bug[1]}")
    return closed + closed_by(f"{subject}\n.{body}")


def _pull_signs(subject: str) -> list[str]:
    merge = _MERGE.match(subject)
    numbers = [merge[1]] if merge else _SQUASHED.findall(subject)
    if copied := _IS_BACKPORT.search(subject):
        # "Backport #12 and #13: title", or "Cherry pick of #12: title #13: title". A title's numbers are others'.
        listed, _, titles = subject[copied.end() :].partition(": ")
        numbers += _ANY_NUMBER.findall(listed) + _BEFORE_A_TITLE.findall(titles)
    return [PULL + number for number in numbers]


def _without_quotation(subject: str) -> str:
    """The revert of a revert undoes only the outer one."""
    return subject.rpartition('"')[2] if _REVERT.match(subject) else subject


def _subject_signs(subject: str) -> list[str]:
    title = _WRAPPING.sub("", subject)
    if '"' in title:  # as in Reapply "title (#12)"
        title = _WRAPPING.sub("", title.strip('"'))
    # git am drops a leading [area], so a backport may have it or not.
    forms = dict.fromkeys([title, _AREAS.sub("", title)])
    return [
        SUBJECT + blake2s(" ".join(words).encode(errors="replace"), digest_size=6).hexdigest()
        for words in (re.findall(r"\w+", form.casefold()) for form in forms)
        if len(words) >= _LEAST_WORDS and sum(not _STOCK_WORD.fullmatch(word) for word in words) >= _LEAST_TELLING_WORDS
    ]
