"""Read the day part of a date, in the forms that trackers and spreadsheets write."""

import re
from collections.abc import Sequence
from datetime import date

from srgm_core.trackers.dates.month_names import ENGLISH_MONTHS, months_named, words_of

DAY = 86_400
YEAR = 365 * DAY
EPOCH = date(1970, 1, 1)
# Programs write their calendar's first or last day for "no date". Each of those is read as this value.
PLACEHOLDER = 0

_FIRST_YEARS = (1, 100, 1000, 1601, 1753, 1899, 1900, 1901, 1904, 1969)
_NO_DATE = re.compile(r"-1|0(\.0+)?|0000\D00\D00\D*|00\D00\D0000\D*|1-01-01\D*|(1\D0|00\D01)\D(19)?00\D*|-62\d{9,12}")
_DIGITS = re.compile(r"\d+")
_NUMBER = re.compile(r"(\d{5}|\d{9,10}|\d{12,13}|\d{15,16}|\d{18,19})([.,]\d+)?", re.ASCII)
_NUMERIC_DAY = re.compile(r"\d[/.-]\d+[/.-]\d")
# Chinese, Japanese, Korean and Vietnamese number their months, and mark the number.
_MARKED_MONTH = re.compile(r"(?<!\d)(\d\d?)[月월]|(?:[Tt]hg|[Tt]háng) ?(\d\d?)(?!\d)")
_MARKED_YEAR = re.compile(r"(?<!\d)(\d\d)(?=[年년])")
_MARKS = str.maketrans("年日", "  ")
_SPREADSHEET_EPOCH = (date(1899, 12, 30) - EPOCH).days
_ORDERS = {"dmy": (2, 1, 0), "mdy": (2, 0, 1), "ymd": (0, 1, 2)}
_LAST_SECOND = (date(2099, 12, 31) - EPOCH).days * DAY
_LONGEST_DAY = 60  # characters


def named_months(texts: Sequence[str]) -> list[int | None]:
    """The month that each day names in words, if it does. The texts are taken to share a language."""
    words = [
        words_of(text.translate(_MARKS)) if len(text) <= _LONGEST_DAY and len(_DIGITS.findall(text)) == 2 else ()
        for text in texts
    ]
    months = months_named(words)
    marks = map(_MARKED_MONTH.search, texts)
    return [int(mark[1] or mark[2]) if mark else months.get(names) for names, mark in zip(words, marks, strict=True)]


def read_day(text: str, order: str, month: int | None = None) -> int | None:
    """Seconds since 1970 at the start of a day. `order` only matters where the form leaves it open."""
    if len(text) > _LONGEST_DAY:
        return None
    if _NO_DATE.fullmatch(text):
        return PLACEHOLDER
    if number := _NUMBER.fullmatch(text):
        return _from_number(float(text.replace(",", ".")), digits=len(number[1]))
    if marked := _MARKED_MONTH.search(text):
        text = _MARKED_YEAR.sub(r"20\1", text.replace(marked[0], " ", 1))
    numbers = _DIGITS.findall(text)
    if month and len(numbers) == 2:
        year_first = len(numbers[0]) == 4 or (order == "ymd" and len(numbers[1]) < 4)
        year, day = numbers if year_first else numbers[::-1]
        return _from_parts(year, str(month), day)
    if len(text) == 8 and numbers == [text]:
        return _from_parts(text[:4], text[4:6], text[6:])
    if len(numbers) == 3 and (_NUMERIC_DAY.search(text) or ENGLISH_MONTHS.keys().isdisjoint(words_of(text))):
        places = _ORDERS["ymd" if len(numbers[0]) == 4 else order]
        return _from_parts(*(numbers[place] for place in places))
    return None


def is_plausible(seconds: int) -> bool:
    """From 1970 to 2099: anything else is a placeholder or a misread."""
    return 0 <= seconds < _LAST_SECOND


def _from_parts(year: str, month: str, day: str) -> int | None:
    if len(year) not in (2, 4) or len(month) > 2 or len(day) > 2:
        return None
    full_year = int(year)
    if len(year) == 2:
        full_year += 1900 if full_year >= 69 else 2000  # as POSIX reads two digits
    try:
        found = date(full_year, int(month), int(day))
    except ValueError:
        return None
    seconds = (found - EPOCH).days * DAY
    if is_plausible(seconds):
        return seconds
    at_the_turn = (found.month, found.day) in ((1, 1), (1, 3), (12, 30), (12, 31))
    return PLACEHOLDER if at_the_turn and (found.year in _FIRST_YEARS or seconds > 0) else None


def _from_number(value: float, digits: int) -> int | None:
    """A spreadsheet's serial day, or Unix time in seconds or in its thousandths, millionths or billionths."""
    ticks_per_second = 1000 ** ((digits - 9) // 3)
    seconds = round((value + _SPREADSHEET_EPOCH) * DAY if digits == 5 else value / ticks_per_second)
    return seconds if is_plausible(seconds) else None
