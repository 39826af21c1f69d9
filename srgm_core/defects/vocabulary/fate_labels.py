"""What a label or a team's own status says of a closed bug. Where closing gives no reason, they are the only sign."""

import re
from typing import Literal

from srgm_core.basics.folding import fold, tokens, word_set
from srgm_core.defects.vocabulary.phrases import Label, read_label
from srgm_core.defects.vocabulary.resolutions import LEFT, ONLY_ON_CLOSING, REJECTED, Closure, resolution_fate, state_of

# Of a status. "Closed" is for a reason that it does not tell, and None is not even known to be closed.
Meaning = Closure | Literal["open", "closed"] | None

# After one of these, the label was put on to close the issue.
_CLOSING_FIELDS = word_set("resolution, res, r, reason, closed, close, closing, resolved, outcome, result, for")
_LEFT = LEFT | word_set(
    "rotten, staled, stale issue, stale bot, inactivity, no activity, no issue activity, no recent activity, dormant,"
    "closed by bot, bot closed, auto close, automatically closed, unfortunate, not fixing, no fix, not to be fixed,"
    "won't be fixed, will not be fixed, wont address, not worth fixing, infeasible, stalled,"
    "inactive issue, design limitation"
)
_REJECTED = REJECTED | word_set(
    "not bug, non bug, non issue, no bug, wai, intended, intended behavior, intended behaviour, as intended, expected,"
    "as expected, working as expected, off topic, wrong repo, wrong repository, not actionable, unactionable,"
    "invalid link, invalid template, invalid issue, template ignored, ignored template, missing template,"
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
# A closed status of only these words, such as "Live in Production" or "Signed Off", says how far the fix has come.
_DELIVERY = word_set(
    "live, prod, production, staging, release, released, deploy, deployed, deployment, shipped, merged, published,"
    "done, finished, fixed, verified, tested, passed, qa, uat, Produktion, ausgeliefert, déployé, producción, produção,"
    "complete, completed, delivered, approved, validated, signed, ok, po, owner, abgenommen, validé, validado, klaar"
)
# Alone, Accepted may be said of the risk.
_FILLERS = word_set(
    "in, on, to, for, by, off, and, en, em, ready, awaiting, pending, accepted, customer, customers, users, product,"
    "dev, development, test, testing"
)


def status_meaning(status: str, category: str, has_closings: bool) -> Meaning:
    """A closing date may be left over from before a reopening, so only the category outweighs an open word."""
    own, given = state_of(status), state_of(category)
    if own == "done":
        return "fixed"
    states = {own, given} - {None}
    if states == {"open"} or not (states or has_closings):
        return "open" if states else None
    # A tracker with the category Completed has another for what was cancelled. Jira's Done holds both.
    is_fix = fold(category) == "completed" or _DELIVERY.issuperset(set(tokens(status)) - _FILLERS or {status})
    otherwise: Meaning = "rejected" if given == "declined" else "fixed" if is_fix else "closed"
    return resolution_fate(status) or label_fate(status) or otherwise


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
    if name in ONLY_ON_CLOSING and not on_closing:
        return None
    if name in _LEFT or _LEAVING_PHRASE.fullmatch(phrase):
        return "left"
    if name in _REJECTED or _REJECTING_PHRASE.fullmatch(phrase) or (on_closing and name in _REJECTED_ON_CLOSING):
        return "rejected"
    return None
