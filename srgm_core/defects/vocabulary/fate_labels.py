"""What a label says of a closed bug. Where closing gives no reason, the labels are the only sign."""

import re

from srgm_core.basics.folding import word_set
from srgm_core.defects.vocabulary.phrases import Label, read_label
from srgm_core.defects.vocabulary.resolutions import LEFT, REJECTED, Closure

# After one of these, the label was put on to close the issue.
_CLOSING_FIELDS = word_set("resolution, res, r, reason, closed, close, closing, resolved, outcome, result, for")
# A bug carries these on its way to a fix, or gets them from a bot that locks old threads.
_SAYS_NOTHING_ALONE = word_set(
    "later, remind, deferred, postponed, suspended, hold, on hold, workaround, known issue, low priority, upstream,"
    "downstream, external, third party, backtrace, outdated, moved, migrated, removed, answered, opinion, not fixed,"
    "information provided, pending closed, timed out, timeout, unsupported, eol, 保留, 仕様, wont,"
    "maybe later, gone away, patch welcome, patches welcome, PR welcome, PRs welcome, pull request welcome,"
    "contributions welcome"
)
_LEFT = LEFT | word_set(
    "rotten, staled, stale issue, stale bot, inactivity, no activity, no issue activity, no recent activity, dormant,"
    "closed by bot, bot closed, auto close, automatically closed, unfortunate, not fixing, no fix, not to be fixed,"
    "won't be fixed, will not be fixed, wont address, not worth fixing, infeasible, stalled,"
    "inactive issue, design limitation"
)
_REJECTED = REJECTED | word_set(
    "not bug, non bug, non issue, no bug, wai, intended, intended behavior, intended behaviour, as intended, expected,"
    "as expected, working as expected, off topic, wrong repo, wrong repository, not actionable, unactionable,"
    "invalid link, invalid template, invalid issue, template ignored, ignored template, missing template, false alarm,"
    "caused by extension, not our issue, irreproducible, wfm, nab, duplicate issue, duplicate report, designed,"
    "designed behavior, nonreproducible"
)
_REJECTED_ON_CLOSING = word_set("question, support, discussion, stackoverflow, external project")

_REPRODUCTION = r"(?:repro|reproduc\w+|replicat\w+)"
_ANSWER = (
    r"(?:(?:more|additional|further|minimal|a|user|author|authors|reporter|customer|op) )*"
    rf"(?:info|infos|information|details|response|reply|feedback|clarification|mre|{_REPRODUCTION})"
    r"(?: steps| case| example)?"
)
_AWAITING = r"(?:needs?|awaiting|awaits|waiting(?: for| on)?|pending|requires|missing|lacks|insufficient|not enough|no)"
_FAILING = r"(?:cannot|cant|can not|could not|couldnt|unable to|failed to|does not|doesnt|not|non)"
_REJECTING_PHRASE = re.compile(
    rf"{_FAILING} (?:be )?{_REPRODUCTION}.*"
    rf"|{_AWAITING} (?:{_ANSWER}|author|reporter|op|user|customer)(?: from \w+)?"
    rf"|{_ANSWER} (?:needed|required|requested|missing)"
    r"|needs?(?:more)?info|more ?info|please add a complete reproduction"
    rf"|no longer (?:{_REPRODUCTION}|relevant|valid|applicable)|(?:as )?per design|(?:works|working|behaves) correctly"
    r"|(?:un|non|not|ir) ?repro(?:duc\w+)?"
    r"|(?:works?|working|behaves|behaving|functions|functioning) as (?:designed|intended|expected|documented|specified)"
    r"|(?:duplicated?|dupe?) of .+|(?:duplicated?|dupe?|invalid) (?:issue|report|bug|bug report|ticket)"
)
_LEAVING_PHRASE = re.compile(
    r"(?:(?:auto )?closed? )?(?:due to|for|by|as) (?:inactivity|stale|stale bot|bot)"
    r"|(?:auto|bot|marked|gone|went|no response) stale|(?:stale|inactive|inactivity) (?:auto ?)?closed?"
    r"|(?:wont|will not) ?(?:fix|do) .+|triage unresolved|stale no activity|auto closed stale|abandoned by \w+"
)
# Beside a word of the project's own, these describe something else: "docs: incomplete".
_EVERYDAY_WORDS = word_set("invalid, expected, intended, designed, incomplete, obsolete, inactive, expired, spam")
_UNCERTAIN = word_set("not, no, never, possible, possibly, potential, maybe, has, keep, exempt")


def label_fate(label: str) -> Closure | None:
    """What a label says of a closed bug: "left", "rejected", or nothing."""
    read = read_label(label)
    if not read.parts or read.is_topic:
        return None
    on_closing = not _CLOSING_FIELDS.isdisjoint(read.fields)
    return next(filter(None, (_fate(words, on_closing) for words in _readings(read))), None)


def _readings(label: Label) -> list[tuple[str, ...]]:
    """The label whole, without its fields, without a remark in brackets, and after prefixes such as "bot:"."""
    pieces = []
    if _UNCERTAIN.isdisjoint(label.words[len(label.parts[0]) :]):
        pieces.append(label.parts[0])
    if label.words[0] not in _UNCERTAIN and _UNCERTAIN.isdisjoint(label.words[: -len(label.parts[-1])]):
        pieces.append(label.parts[-1])
    if _UNCERTAIN.isdisjoint(label.words):
        pieces += label.parts[1:-1]
    # One letter in front is a prefix too: Z-stale.
    if len(label.words[0]) == 1 and label.words[0].isascii():
        pieces.append(label.words[1:])
    telling = [piece for piece in pieces if "".join(piece) not in _EVERYDAY_WORDS]
    return [label.fields + label.words, label.words, *telling]


def _fate(words: tuple[str, ...], on_closing: bool) -> Closure | None:
    name, phrase = "".join(words), " ".join(words)
    if name in _SAYS_NOTHING_ALONE and not on_closing:
        return None
    if name in _LEFT or _LEAVING_PHRASE.fullmatch(phrase):
        return "left"
    if name in _REJECTED or _REJECTING_PHRASE.fullmatch(phrase) or (on_closing and name in _REJECTED_ON_CLOSING):
        return "rejected"
    return None
