"""The published selection rules, and the user's changes to them."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

from srgm_core.basics.errors import InputError, require_between, require_one_of
from srgm_core.reliability.growth.fitting import ESTIMATORS
from srgm_core.reliability.growth.models import MODELS

MOST_PERIODS = 5000


@dataclass(frozen=True)
class Preset:
    name: str
    models: tuple[str, ...]
    min_r2: float
    tolerance: float
    # The first fit covers this share of the weeks, or of the planned testing.
    window: float
    restabilize: bool
    asks_stop_testing: bool


_FOUR = ("goel-okumoto", "delayed-s", "gompertz", "yamada-exponential")
_EIGHT = (
    "musa-okumoto",
    "inflection-s",
    "goel-okumoto",
    "delayed-s",
    "generalized-goel",
    "gompertz",
    "logistic",
    "yamada-exponential",
)

# Stringfellow and Andersson set their limit on R, the root of R².
PRESETS = {
    "ullah": Preset("Ullah, Morisio and Vetrò (2015)", _EIGHT, 0.95, 0.10, 0.75, False, False),
    "stringfellow": Preset("Stringfellow and Andrews (2002)", _FOUR, 0.95**2, 0.10, 0.6, True, True),
    "andersson": Preset("Andersson (2007)", _FOUR, 0.99**2, 0.05, 0.6, True, True),
}
PRESET_OVERRIDES = ("models", "min_r2", "tolerance", "window", "restabilize")


@dataclass(frozen=True)
class MethodSettings:
    """A preset and the changes to it. None leaves the preset's value."""

    method: str = "ullah"
    estimator: str = "ls"
    models: tuple[str, ...] | None = None
    min_r2: float | None = None
    tolerance: float | None = None
    window: float | None = None
    restabilize: bool | None = None
    first_week: int | None = None
    planned_weeks: int | None = None
    min_weeks: int = 5
    tie: float = 0.005
    disagreement: float = 0.25
    use_effort: bool = False
    holidays: tuple[int, ...] = ()

    def __post_init__(self) -> None:
        require_one_of("method", self.method, PRESETS)
        require_one_of("estimator", self.estimator, ESTIMATORS)
        if self.models is not None and not self.models:
            raise InputError("No model takes part. Choose at least one.")
        for model_id in self.models or ():
            require_one_of("model", model_id, MODELS)
        require_between("The least R²", self.min_r2, 0, 1)
        require_between("The tolerance (0.10 is 10%)", self.tolerance, 0, 1)
        require_between("The window", self.window, 0.05, 1)
        require_between("The first week", self.first_week, 3, MOST_PERIODS)
        require_between("The planned length of testing", self.planned_weeks, 1, MOST_PERIODS)
        require_between("The least number of weeks", self.min_weeks, 4, MOST_PERIODS)
        require_between("The margin of a tie", self.tie, 0, 1)
        require_between("The margin of wide disagreement", self.disagreement, 0, 10)
        for week in self.holidays:
            require_between("A holiday week", week, 1, MOST_PERIODS)

    @cached_property
    def preset(self) -> Preset:
        """The preset with the user's changes."""
        changes = {name: getattr(self, name) for name in PRESET_OVERRIDES}
        return replace(PRESETS[self.method], **{name: value for name, value in changes.items() if value is not None})

    @property
    def rules(self) -> Preset:
        """Another name for `preset`, which belongs to the released interface."""
        return self.preset

    def first_fit(self, weeks: int) -> int:
        """The number of weeks that the first fit covers; three points are the least that can be fitted."""
        return max(3, math.ceil(self.preset.window * (self.planned_weeks or weeks) - 1e-9))
