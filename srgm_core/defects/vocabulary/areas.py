"""Which labels name a part of the product, as against a kind of issue or a step of its handling."""

import re
from functools import lru_cache

from srgm_core.basics.folding import word_set
from srgm_core.defects.vocabulary.fate_labels import label_fate
from srgm_core.defects.vocabulary.kinds import label_means_bug, label_means_other_kind
from srgm_core.defects.vocabulary.phrases import read_label
from srgm_core.defects.vocabulary.severities import severity_rank

_AREA_PREFIXES = word_set(
    "a, area, areas, component, components, comp, module, mod, topic, scope, domain, subsystem, pkg, package, plugin"
)
# A label that begins with one of these says how an issue is handled, or whom it affects.
_PROCESS_PREFIXES = word_set(
    "needs, need, has, is, status, state, stage, triage, triaged, resolution, closed, close, closing, resolved, p, e,"
    "s, i, priority, prio, severity, impact, effort, difficulty, complexity, size, level, affects, affected, milestone,"
    "waiting, awaiting, pending, blocked, team, owner, for, ai, bot, mend, no, not, do, dont, requires"
)
_PROCESS_WORDS = word_set(
    "change, contribution,"
    "first, wanted, grabs, novice, beginner, beginners, newcomer, newcomers, intermediate, expert, easy, hard, mentor,"
    "hacktoberfest, gsoc, sprint, bounty, contributor, contributions, welcome, accepted, confirmed,"
    "ready, wip, progress, backlog, planning, planned, roadmap, triage, untriaged, needed, required, upstream,"
    "external, blocker, blocking, blocked, stale, locked, pinned, backport, release, breaking, investigation,"
    "investigate, decision, assist, automation, agentic, reproduced, reproducible, bisected, workaround, fixed, age"
)
_EMOJI_CODE = re.compile(r"(^| ):[a-z0-9_+-]+:")
_VERSION = re.compile(r"v?\d[\d.x]*")


@lru_cache(maxsize=4096)
def label_may_be_area(label: str) -> bool:
    """True for io.fits and "area: parser"; False for bug, "good first issue", P1 and 2.x."""
    read = read_label(label)
    words = (*read.fields, *read.words)
    if sum(map(len, read.words)) < 2 or _EMOJI_CODE.search(label) or _VERSION.fullmatch(label):
        return False
    if label_is_named_area(label):
        return True
    if words[0] in _PROCESS_PREFIXES or not _PROCESS_WORDS.isdisjoint(words):
        return False
    says_more = label_means_bug(label) or label_means_other_kind(label) or label_fate(label)
    return not says_more and severity_rank(label) is None


def label_is_named_area(label: str) -> bool:
    """Whether its prefix says so: "area: parser" and A-lints, but not Package-novice."""
    words = read_label(label).words
    is_skill = words[:1] == ("package",) and not _PROCESS_WORDS.isdisjoint(words)
    return len(words) > 1 and words[0] in _AREA_PREFIXES and not is_skill
