"""Cut a label such as "area: parser" into its parts."""

import re
from dataclasses import dataclass
from functools import lru_cache

from srgm_core.basics.folding import tokens, word_set

# After these, a label names a part of the product or of the work, whatever words follow.
_TOPIC_PREFIXES = word_set(
    "a, area, areas, component, components, comp, module, mod, topic, theme, scope, domain, subsystem, team, group,"
    "owner, sig, wg, os, platform, browser, pkg, package, plugin, product, project, service, tool, tools, lang,"
    "language, lib, library, section, epic, milestone, rule, effort, complexity, difficulty, size"
)
# "feature: search" is a topic, but "feature request" is not.
_TOPIC_PREFIXES_WITH_COLON = word_set("feature, feat, api, sdk, integration, model, task, test, tests, testing")
# These name a field, and the rest of the label is its value: "type: bug", "status: stale".
_FIELD_PREFIXES = word_set(
    "type, types, kind, issue, category, cat, class, classification, nature, is, tag, t, c, i, k, s, r, x, status,"
    "state, stat, stage, triage, triaged, lifecycle, workflow, resolution, res, reason, result, outcome, closed, close,"
    "closing, resolved, reviewed, marked, as, for, template, typ, tipo, тип, статус, 种类, 类型"
)
_EMOJI_CODE = re.compile(r"(?<!\S):[a-z0-9_+-]+:")
_CAMEL_HUMP = re.compile(r"(?<=[a-z])(?=[A-Z])")
_SEPARATOR = re.compile(r"[:：/|\]()]|\s[-–—]\s")


@dataclass(frozen=True)
class Label:
    """`fields` are the leading words such as "type"; `parts` are the rest, cut at colons, slashes and brackets."""

    fields: tuple[str, ...]
    parts: tuple[tuple[str, ...], ...]
    # Whether a colon or the like follows the last field, as in "triage: bug" but not "triage-bug".
    is_parted: bool

    @property
    def words(self) -> tuple[str, ...]:
        return tuple(word for part in self.parts for word in part)

    @property
    def is_topic(self) -> bool:
        """Whether it names a part of the product, as "area: crash reporter" does."""
        if len(self.parts) > 1 and "".join(self.parts[0]) in _TOPIC_PREFIXES_WITH_COLON:
            return True
        return len(self.words) > 1 and self.words[0] in _TOPIC_PREFIXES


@lru_cache(maxsize=4096)
def read_label(text: str) -> Label:
    """“0.kind: Bug (UI)” has the field "kind" and the parts "bug" and "ui"."""
    plain = _CAMEL_HUMP.sub(" ", _EMOJI_CODE.sub(" ", text).strip() or text)
    parts = [words for words in map(tokens, _SEPARATOR.split(plain)) if words]
    fields, is_parted = [], False
    # Numbers in front only put a project's labels in order.
    while sum(map(len, parts)) > 1 and (parts[0][0] in _FIELD_PREFIXES or parts[0][0].isdigit()):
        fields.append(parts[0].pop(0))
        is_parted = not parts[0]
        parts = [part for part in parts if part]
    return Label(tuple(fields), tuple(map(tuple, parts)), is_parted)
