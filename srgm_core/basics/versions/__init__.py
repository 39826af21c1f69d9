"""The one place that orders versions and says which are final."""

from srgm_core.basics.versions.tags import (
    Version,
    above_all,
    is_moving_target,
    names_meant,
    natural_order,
    read_version,
    read_versions,
)

__all__ = ["Version", "above_all", "is_moving_target", "names_meant", "natural_order", "read_version", "read_versions"]
