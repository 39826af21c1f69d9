"""The words of a title that tell of a crash, a hang, lost data or a wrong result. They only order a list."""

import pyarrow as pa
import pyarrow.compute as pc

from srgm_core.basics.arrays import Mask

_WRONG = r"(wrong|incorrect|inaccurate|erroneous)(ly)?"
_RESULT = r"(results?|values?|outputs?|answers?|data|calculat\w+|comput(es|ed|ation)|round(s|ed|ing))"
_DATA = r"(data|messages?|records?|rows?|events?|writes?|updates?|precision)"
_HARMS = (
    r"crash\w*|segfault\w*|segmentation (fault|violation)|sig(segv|abrt|bus)|core dump\w*|panic(s|ked|king)?",
    r"stack ?overflow(error|exception)?|out ?of ?memory\w*|oom|use.after.free|double free",
    r"hangs?|hung|hanging|deadlock\w*|livelock\w*|freez(es|ing)|stuck|(infinite|endless) (loop|recursion)",
    rf"corrupt\w*|{_DATA} (\w+ ){{0,2}}(loss|lost)|(loss of|lost|los(es?|ing)) (\w+ )?{_DATA}",
    r"silently (drop|discard|truncat|overwrit)\w*",
    rf"{_WRONG} (\S+ ){{0,2}}{_RESULT}|{_RESULT} (\S+ ){{0,2}}{_WRONG}|miscompil\w+|miscalculat\w+",
)
_HARM = rf"\b({'|'.join(_HARMS)})\b"


def tell_of_harm(titles: pa.ChunkedArray) -> Mask:
    return pc.match_substring_regex(titles, _HARM, ignore_case=True).to_numpy()
