import pyarrow as pa

from srgm_core.defects.vocabulary import tell_of_harm

HARMFUL = [
    "Segfault when reading a compressed file",
    "Worker hangs on shutdown",
    "Messages are lost after failover",
    "Table.write silently drops the mask",
    "sigma_clip gives incorrect results for NaN",
    "Mean is computed wrongly",
    "java.lang.OutOfMemoryError in the broker",
]
HARMLESS = ["Wrong link in the manual", "Change the default colour", "Zoom is slow", "Incorrect error message", ""]


def test_a_crash_a_hang_lost_data_or_a_wrong_result_is_told_from_the_rest():
    titles = [*HARMFUL, *HARMLESS]
    told = tell_of_harm(pa.chunked_array([titles]))
    assert [title for title, harms in zip(titles, told, strict=True) if harms] == HARMFUL
