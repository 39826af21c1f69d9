"""What the trackers' words mean. A function gives None for a word that it does not know, and the user is asked."""

from srgm_core.defects.vocabulary.areas import label_is_named_area, label_may_be_area
from srgm_core.defects.vocabulary.fate_labels import Meaning, label_fate, status_meaning
from srgm_core.defects.vocabulary.harms import tell_of_harm
from srgm_core.defects.vocabulary.kinds import (
    kinds_in_series,
    label_marks_kind,
    label_means_bug,
    label_means_other_kind,
    type_is_bug,
)
from srgm_core.defects.vocabulary.resolutions import (
    gives_no_reason,
    is_blank_resolution,
    is_chosen_reason,
    resolution_fate,
    state_of,
)
from srgm_core.defects.vocabulary.severities import is_severe, severity_rank
