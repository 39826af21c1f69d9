"""Read the clock part of a date, with its half of the day and its time zone."""

import re
from datetime import datetime
from functools import cache, lru_cache
from typing import NamedTuple
from zoneinfo import ZoneInfo, available_timezones

from srgm_core.basics.folding import fold, folded
from srgm_core.trackers.dates.month_names import afternoon_words

_TIME = re.compile(r"(\d{1,2}):(\d\d)(?::(\d\d)(?:[.,:]\d+)?)?(.{0,90})", re.ASCII | re.DOTALL)
_OFFSET = re.compile(r"(?<![/\w]GMT)([+-])(\d\d?):?(\d\d)?(?!\d)")
_ENGLISH_HALF = re.compile(r"([ap])\.? ?m\b\.?|(?:uhr|hs?|hrs)\b", re.IGNORECASE)
_LAST_WORD = re.compile(r"[\w/+-]*$")
# The commonest abbreviations need no search of the zone database, in which PST would also be Manila's time.
_USUAL_HOURS = {"": 0, "z": 0, "ut": 0, "utc": 0, "gmt": 0, "cet": 1, "mez": 1, "cest": 2, "mesz": 2, "pst": -8}
# Abbreviations still in use, though the zone database has dropped them.
_UNLISTED = folded("ET, CT, MT, PT, BRT, BRST, ART, CLT, CLST, COT, SGT, MYT, ICT, PHT, TRT, GST, MSD, МСК, MET, MEST")


_zone_names = cache(available_timezones)


class Clock(NamedTuple):
    """A time of day, in seconds since midnight.

    They are in UTC, unless `zone` says otherwise. `unclear` is a zone's name that stands for no single offset.
    """

    seconds: int
    zone: ZoneInfo | None = None
    unclear: str = ""


def read_clock(text: str) -> Clock | None:
    """Such as 4:05 PM, 16:05:00.5+01:00 or 16:05 GMT+0100 (Central European Standard Time)."""
    match = _TIME.fullmatch(text)
    ending = _read_ending(match[4]) if match else None
    if not match or ending is None:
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
    """Read what follows the time: PM (True), AM (False) or neither (None), and the shift to UTC."""
    # A code page saves the narrow space before PM as "?".
    rest = " ".join(text.replace("\u2212", "-").replace("?", " ").split())
    is_afternoon = None
    if half := _ENGLISH_HALF.match(rest):
        rest = rest[half.end() :]
        is_afternoon = half[1].lower() == "p" if half[1] else None
    if shift := _read_zone(rest):
        return is_afternoon, shift
    # Another language's word for AM or PM, alone or followed by a zone.
    last = _LAST_WORD.search(rest)
    for cut in (len(rest), last.start() if last else 0):
        word = fold(rest[:cut])
        shift = _read_zone(rest[cut:]) if word in afternoon_words() else None
        if shift:
            return afternoon_words()[word], shift
    return None


def _read_zone(text: str) -> Clock | None:
    """The shift from a zone to UTC; None if the text is no zone. An offset outranks a name beside it."""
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
def _abbreviations() -> dict[str, set[int]]:
    """The offsets in seconds that each abbreviation stands for, summer and winter."""
    found: dict[str, set[int]] = {}
    for zone in map(ZoneInfo, _zone_names()):
        for moment in (datetime(2020, month, 15, tzinfo=zone) for month in (1, 7)):
            offset = moment.utcoffset()
            if offset is not None:
                found.setdefault((moment.tzname() or "").upper(), set()).add(int(offset.total_seconds()))
    return found
