"""Titles that are read by rule: bots' housekeeping, a template that names the kind, and another script."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from srgm_core.basics.arrays import Mask

_MONTH = r"(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*"
_DATE = rf"(\d{{4}}-\d\d|\d\d?[/.]\d\d?[/.]\d\d|{_MONTH}\.? \d|\d {_MONTH}|week \d)"
_PERIODIC = r"(daily|weekly|monthly|nightly)"
_BULLETIN = r"(report|digest|summary|status|activity|metrics|research|roundup|plan)"
# Each matches from the title's start, past any emoji. Those that a person's report could begin with match to its end.
_HOUSEKEEPING = (
    r"(renovate:? )?(dependency|dependencies|renovate) (updates? )?dashboard( \(.*\))?\W*$",
    r"action required: fix (renovate|mend|whitesource)",
    r"(\w+(\([\w-]+\))?: |\[security\] )?bump \S+ from \S*\d\S* to \S*\d\S*( in .*)?$",
    r"(\w+\(deps[\w-]*\): (update|bump|pin|lock) |update dependency \S+ to v\d\S*( \[security\]| - autoclosed)?$)",
    r"the automated release is failing",
    r"an in-range update of .* is breaking the build",
    r"dependabot (can.?t|couldn.?t|cannot) (resolve|parse|find|evaluate|authenticate|reach|access|fetch) (your|a|to) ",
    r"your \.dependabot/config\.yml contained invalid details",
    r"version \d+ of node\.js has been released",
    r"\S+: \d+ vulnerabilities \(highest severity is",
    r"(cve|ws)-\d+-\d+ \(\w+\) detected in ",
    r"(link checker report|broken links? report|no-op runs)\W*$",
    rf"{_PERIODIC} ([\w-]+ ){{0,3}}{_BULLETIN}(\W*$|\W+(for |of )?{_DATE}|\s*[—–].*{_DATE})",
    rf"{_PERIODIC} ([\w-]+ ){{1,3}}(improver|improvement)(:| - )",
    r"weekly digest \(",
)
_BOT_TAG = r"\[(automated|auto-generated|aw|gh-aw|agentics|repo[ -]assist|snyk)\]"
_BOTS = rf"(?i)^\W*({_BOT_TAG}|{'|'.join(_HOUSEKEEPING)})"

_BUG_TAG = r"bug|bug[ -]?report|defect|regression|crash"
_OTHER_TAG = (
    r"feature|feat|(feature|enhancement)[ _-]?(request|proposal|suggestion)|new feature|fr|enh|enhancement|improvement"
    r"|request|question|proposal|rfc|rfe|suggestion|idea|discussion|task|epic|chore|tracking issue"
)


def is_housekeeping(titles: pa.Array) -> Mask:
    """Whether a bot filed it as a matter of routine: a dependency's update, a scan's finding, a scheduled report."""
    return matching(titles, _BOTS)


def declares_bug(titles: pa.Array) -> Mask:
    """Whether it opens as a bug template does: "[Bug]: …", "BUG: …", "🐛 …"."""
    return matching(titles, rf"{_opening_tag(_BUG_TAG)}|^\W{{0,2}}[🐛🐞🪲]")


def declares_other(titles: pa.Array) -> Mask:
    """Whether it opens as another template does: "[Feature request] …", "Question: …"."""
    return matching(titles, _opening_tag(_OTHER_TAG))


def is_readable(titles: pa.Array) -> Mask:
    """Whether it has Latin letters, and few of another script. The words that tell a bug are seldom the code names."""
    readable = matching(titles, "[A-Za-z]")
    mixed = np.flatnonzero(readable & matching(titles, r"[^\P{L}\p{Latin}]"))
    some = titles.take(mixed)
    latin = pc.binary_length(pc.replace_substring_regex(some, "[^A-Za-z]+", "")).to_numpy()
    foreign = pc.utf8_length(pc.replace_substring_regex(some, r"[\P{L}\p{Latin}]+", "")).to_numpy()
    readable[mixed] = latin > 6 * foreign
    return readable


def _opening_tag(words: str) -> str:
    """The words in brackets, perhaps after other brackets, or before a colon or a dash."""
    bracketed = rf"(\[[^\]]*\]\s*)*[\[(【]\W*({words})\W*[\])】]"
    return rf"(?i)^\W*({bracketed}|({words})(\([^)]*\))?(\s*[:：|]| [-–—] ))"


def matching(titles: pa.Array, pattern: str) -> Mask:
    return pc.match_substring_regex(titles, pattern).to_numpy(zero_copy_only=False)
