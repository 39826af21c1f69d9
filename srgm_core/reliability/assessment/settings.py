"""All the settings of an assessment, and their flat form as named options."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields, replace
from typing import Any

from srgm_core.basics.option_table import OPTIONS, read_option, write_value
from srgm_core.defects.counting.scope import SUBJECT_OPTIONS, Rules, Scope
from srgm_core.reliability.decision.policy import Policy
from srgm_core.reliability.method.presets import MethodSettings

TextOptions = dict[str, list[str]]

# The options that are kept with a component, each with its name for users.
KEPT_OPTIONS = {
    "threshold": "the threshold",
    "threshold_share": "its share",
    "only": "the parts",
    "severe_only": "“only severe”",
    "known_within": "the age limit",
    "unmarked": "the choice for issues with no kind",
    "sweeps": "the choice for sweeps",
}
_THRESHOLDS = ("threshold", "threshold_share")
# Setting the one clears the other.
_RIVALS = {"as_of": "until", "until": "as_of", "threshold": "threshold_share"}


@dataclass(frozen=True)
class Settings:
    """One group of settings for each stage."""

    rules: Rules = field(default_factory=Rules)
    scope: Scope = field(default_factory=Scope)
    method: MethodSettings = field(default_factory=MethodSettings)
    policy: Policy = field(default_factory=Policy)

    def with_options(self, options: Mapping[str, Any]) -> "Settings":
        """These settings with options changed. Values may be text; None restores the default."""
        options = dict(options)
        if write_value(options.get("threshold")).endswith("%"):
            options["threshold_share"] = options.pop("threshold")
        if options.get("only") in ("all", ["all"]):
            options["only"] = None
        values = {name: read_option(name, value) for name, value in options.items()}
        values = {_RIVALS[name]: None for name in _RIVALS if values.get(name) is not None} | values
        if any(values.get(name) for name in SUBJECT_OPTIONS):
            values = dict.fromkeys(SUBJECT_OPTIONS) | values
        groups = {}
        for group_name, group in vars(self).items():
            defaults = {option.name: option.default for option in fields(group) if option.name in values}
            changes = {name: default if values[name] is None else values[name] for name, default in defaults.items()}
            groups[group_name] = replace(group, **changes)
        if not values.keys().isdisjoint(_THRESHOLDS):
            is_given = any(values.get(name) is not None for name in _THRESHOLDS)
            is_set = is_given or groups["policy"].threshold != Policy().threshold
            groups["policy"] = replace(groups["policy"], threshold_is_set=is_set)
        return Settings(**groups)

    def on_subject(self, **subject: Any) -> "Settings":
        """The same settings on another subject, which has its own dates. With none, on all the defects."""
        return self.with_options(dict.fromkeys((*SUBJECT_OPTIONS, "release_date", "start")) | subject)

    def options(self) -> dict[str, Any]:
        """Every option's value."""
        return {name: value for group in vars(self).values() for name, value in vars(group).items() if name in OPTIONS}

    def as_text(self) -> TextOptions:
        """The options that the user has set, as a link or a saved scenario holds them."""
        defaults = Settings().options()
        if self.policy.threshold_is_set and self.policy.threshold_share is None:
            defaults["threshold"] = None
        return {
            name: [write_value(item) for item in (value if isinstance(value, tuple) else (value,))]
            for name, value in self.options().items()
            if value != defaults[name]
        }

    @property
    def kept(self) -> TextOptions:
        """The user's threshold, and the options that say what it is a threshold of."""
        return {name: text for name, text in self.as_text().items() if name in KEPT_OPTIONS}

    @property
    def without_policy(self) -> "Settings":
        """All that the fits depend on."""
        return replace(self, policy=Policy())
