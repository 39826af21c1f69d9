"""The one place that orders versions and says which are final.

A package's versions are read by the rules of its ecosystem. Where none is known, as with a tracker's tags and the
versions that its issues name, they are read as people write them. Versions compare only within one such reading.
"""

from srgm_core.basics.versions.choosing import (
    above_all,
    finals_in_order,
    names_meant,
    newest_of,
    one_build_of_each,
    read_version,
    read_versions,
    sort_key,
)
from srgm_core.basics.versions.ecosystems import commit_day
from srgm_core.basics.versions.tags import is_moving_target
from srgm_core.basics.versions.version import Order, Version, natural_order
