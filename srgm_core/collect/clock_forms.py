"""Read the clock part of a date, with its half of the day and its time zone."""

import re
from datetime import datetime
from functools import cache, lru_cache
from typing import NamedTuple
from zoneinfo import ZoneInfo, available_timezones

from srgm_core.collect.folding import fold, folded
from srgm_core.collect.month_names import afternoon_words

_TIME = re.compile(r"(\d{1,2}):(\d\d)(?::(\d\d)(?:[.,:]\d+)?)?(.{0,90})", re.ASCII | re.DOTALL)
_OFFSET = re.compile(r"(?<![/\w]GMT)([+-])(\d\d?):?(\d\d)?(?!\d)")
_ENGLISH_HALF = re.compile(r"([ap])\.? ?m\b\.?|(?:uhr|hs?|hrs)\b", re.IGNORECASE)
_LAST_WORD = re.compile(r"[\w/+-]*$")
# The commonest, which spare a search of the zone database. There, PST is also Manila's.
_USUAL_HOURS = {"": 0, "z": 0, "ut": 0, "utc": 0, "gmt": 0, "cet": 1, "mez": 1, "cest": 2, "mesz": 2, "pst": -8}
# In use, though the zone database has dropped them.
_UNLISTED = folded("ET, CT, MT, PT, BRT, BRST, ART, CLT, CLST, COT, SGT, MYT, ICT, PHT, TRT, GST, MSD, МСК, MET, MEST")


class Clock(NamedTuple):
    """Seconds from the start of the day. They are in UTC, unless a `zone` is given or its name is `unclear`."""

    seconds: int
    zone: ZoneInfo | None = None
    unclear: str = ""


def read_clock(text: str) -> Clock | None:
    """Such as 4:05 PM, 16:05:00.5+01:00 or 16:05 GMT+0100 (Central European Standard Time)."""
    match = _TIME.fullmatch(text)
    if not match or (ending := _read_ending(match[4])) is None:
        return None
    is_afternoon, shift = ending
    hour, minute, second = int(match[1]), int(match[2]), int(match[3] or 0)
    if hour > (23 if is_afternoon is None else 12) or minute > 59 or second > 60:
        return None
    if is_afternoon is not None:
        hour = hour % 12 + (12 if is_afternoon else 0)
    return Clock(hour * 3600 + minute * 60 + second + shift.seconds, shift.zone, shift.unclear)


@lru_cache(maxsize=1024)
def _read_ending(text: str) -> tuple[bool | None, Clock] | None:
    """What follows the time: whether it is after noon, on a clock of twelve hours, and the shift to UTC."""
    # A code page saves the narrow space before PM as "?".
    rest, is_afternoon = " ".join(text.replace("\u2212", "-").replace("?", " ").split()), None
    if half := _ENGLISH_HALF.match(rest):
        rest, is_afternoon = rest[half.end() :], half[1].lower() == "p" if half[1] else None
    if (shift := _read_zone(rest)) is not None:
        return is_afternoon, shift
    last = _LAST_WORD.search(rest)
    for cut in (len(rest), last.start() if last else 0):
        if (word := fold(rest[:cut])) in afternoon_words() and (shift := _read_zone(rest[cut:])) is not None:
            return afternoon_words()[word], shift
    return None


def _read_zone(text: str) -> Clock | None:
    """An offset outranks a name beside it."""
    if offset := _OFFSET.search(text):
        before = re.split(r"[(\[]", text[: offset.start()])[0]
        if int(offset[2]) > 14 or not re.fullmatch(r"\s*([A-Z]{1,5}|utc|gmt)?\s*", before):
            return None
        return Clock((int(offset[2]) * 60 + int(offset[3] or 0)) * (60 if offset[1] == "-" else -60))
    name = text.strip(" ,.()[]")
    if name.lower() in _USUAL_HOURS:
        return Clock(-3600 * _USUAL_HOURS[name.lower()])
    if name.lower().endswith(" time"):
        return Clock(0) if "universal" in name.lower() or "greenwich" in name.lower() else Clock(0, unclear=name)
    if "/" in name:
        return Clock(0, ZoneInfo(name)) if name in _zone_names() else None
    offsets = _abbreviations().get(name.upper(), set()) if name.isascii() else set()
    if len(offsets) == 1:
        return Clock(-min(offsets))
    return Clock(0, unclear=name) if offsets or fold(name) in _UNLISTED else None


@cache
def _zone_names() -> set[str]:
    return available_timezones()


@cache
def _abbreviations() -> dict[str, set[int]]:
    """The offsets in seconds that each abbreviation stands for, summer and winter."""
    found: dict[str, set[int]] = {}
    for zone in map(ZoneInfo, _zone_names()):
        for moment in (datetime(2020, month, 15, tzinfo=zone) for month in (1, 7)):
            if (offset := moment.utcoffset()) is not None:
                found.setdefault((moment.tzname() or "").upper(), set()).add(int(offset.total_seconds()))
    return found
