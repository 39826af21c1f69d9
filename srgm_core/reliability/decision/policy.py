"""What the user will accept. Changing it refits nothing."""

from dataclasses import dataclass, field

from srgm_core.basics.errors import require_between

LONGEST_WAIT = 520
MOST_DEFECTS = 1_000_000
MOST_COST = 1e12


@dataclass(frozen=True)
class Policy:
    """The threshold is a count of defects, unless `threshold_share` makes it a share of the total."""

    threshold: float = 10
    threshold_share: float | None = None
    max_wait: int = 26
    confidence: float = 0.8
    forecast: bool = True
    defect_cost: float | None = None
    week_cost: float | None = None
    horizon: int = 13
    target_rate: float = 0.5
    # No option of its own: giving a threshold sets it. It changes what is said, and never the verdict.
    threshold_is_set: bool = field(default=False, compare=False)

    def __post_init__(self) -> None:
        require_between("The threshold", self.threshold, 0, MOST_DEFECTS)
        require_between("The threshold's share (0.05 is 5%)", self.threshold_share, 0, 1)
        require_between("The longest wait", self.max_wait, 0, LONGEST_WAIT)
        require_between("The confidence (0.8 is 80%)", self.confidence, 0.01, 0.999)
        require_between("The cost of a defect", self.defect_cost, 0, MOST_COST)
        require_between("The cost of a week", self.week_cost, 0, MOST_COST)
        require_between("The number of weeks ahead", self.horizon, 1, LONGEST_WAIT)
        require_between("The target rate", self.target_rate, 0.001, MOST_DEFECTS)
