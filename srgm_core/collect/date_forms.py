"""Read the day part and the clock part of a date, in the forms that trackers and spreadsheets write."""

import re
from datetime import date

from srgm_core.collect.folding import folded, tokens

DAY = 86_400
EPOCH = date(1970, 1, 1)

_MONTH_NAMES = (
    "january, janvier, Januar, Jänner, enero, janeiro, gennaio, januari",
    "february, février, Februar, febrero, fevereiro, febbraio, februari",
    "march, mars, März, Mrz, Maerz, marzo, março, maart, mrt",
    "april, avril, abril, aprile",
    "may, mai, mayo, maio, maggio, mei",
    "june, juin, Juni, junio, junho, giugno",
    "july, juillet, Juli, julio, julho, luglio",
    "august, août, agosto, augustus",
    "september, septembre, septiembre, setiembre, setembro, settembre",
    "october, octobre, Oktober, octubre, outubro, ottobre",
    "november, novembre, noviembre, novembro",
    "december, décembre, Dezember, diciembre, dezembro, dicembre",
)
_MONTHS = {
    name[:length]: month
    for month, names in enumerate(_MONTH_NAMES, 1)
    for name in folded(names)
    for length in range(3, len(name) + 1)
    if name[:length] != "jui"  # juin or juillet
}
_ZONE_HOURS = {"": 0, "z": 0, "utc": 0, "gmt": 0, "cet": 1, "mez": 1, "cest": 2, "mesz": 2, "jst": 9}
_ZONE_HOURS |= {"est": -5, "edt": -4, "cdt": -5, "mst": -7, "mdt": -6, "pst": -8, "pdt": -7}
_CLOCK = re.compile(
    r"(\d{1,2}):(\d\d)(?::(\d\d)(?:[.,]\d+)?)?\s*(?:([ap])\.?\s?m\.?|uhr|h)?\s*([a-z]*)\s*(?:([+-])(\d\d?):?(\d\d)?)?",
    re.ASCII,
)
_PIECE = re.compile(r"[0-9]+|[^\W\d_]+")
_NUMBER = re.compile(r"(\d{5}|\d{9,10}|\d{12,13})([.,]\d+)?", re.ASCII)
_SPREADSHEET_EPOCH = (date(1899, 12, 30) - EPOCH).days
_ORDERS = {"dmy": (2, 1, 0), "mdy": (2, 0, 1), "ymd": (0, 1, 2)}
_LAST_SECOND = (date(2100, 1, 1) - EPOCH).days * DAY


def read_day(text: str, order: str) -> int | None:
    """Seconds since 1970 at the start of a day; `order` only matters where the form leaves it open."""
    if len(text) > 60:
        return None
    if number := _NUMBER.fullmatch(text):
        return _from_number(float(text.replace(",", ".")), digits=len(number[1]))
    pieces = _PIECE.findall(" ".join(tokens(text)))
    numbers = [piece for piece in pieces if piece.isascii() and piece.isdigit()]
    # The last name wins, since Tuesday is "mar." in French and Spanish.
    month = next((piece for piece in reversed(pieces) if piece in _MONTHS), None)
    if month and len(numbers) == 2:
        year_first = len(numbers[0]) == 4 or (order == "ymd" and len(numbers[1]) < 4)
        year, day = numbers if year_first else numbers[::-1]
        return _from_parts(year, str(_MONTHS[month]), day)
    if len(pieces) == len(numbers) == 1 and len(text) == 8:
        return _from_parts(text[:4], text[4:6], text[6:])
    if len(numbers) == 3:
        places = _ORDERS["ymd" if len(numbers[0]) == 4 else order]
        return _from_parts(*(numbers[place] for place in places))
    return None


def read_clock(text: str) -> int | None:
    """Seconds from the start of the day, in UTC. A code page saves the narrow space before PM as "?"."""
    match = _CLOCK.fullmatch(" ".join(text[:60].lower().replace("\u2212", "-").replace("?", " ").split()))
    if not match or match[5] not in _ZONE_HOURS:
        return None
    hour, minute, second = int(match[1]), int(match[2]), int(match[3] or 0)
    if hour > (12 if match[4] else 23) or minute > 59 or second > 60:
        return None
    if match[4]:
        hour = hour % 12 + 12 * (match[4] == "p")
    offset = (int(match[7] or 0) * 60 + int(match[8] or 0)) * (-60 if match[6] == "-" else 60)
    return (hour - _ZONE_HOURS[match[5]]) * 3600 + minute * 60 + second - offset


def is_plausible(seconds: int) -> bool:
    """From 1970 to 2099: anything else is a placeholder or a misread."""
    return 0 <= seconds < _LAST_SECOND


def _from_parts(year: str, month: str, day: str) -> int | None:
    if len(year) not in (2, 4) or len(month) > 2 or len(day) > 2:
        return None
    century = 0 if len(year) == 4 else 1900 if int(year) >= 70 else 2000
    try:
        seconds = (date(century + int(year), int(month), int(day)) - EPOCH).days * DAY
    except ValueError:
        return None
    return seconds if is_plausible(seconds) else None


def _from_number(value: float, digits: int) -> int | None:
    """A spreadsheet's serial day, or Unix seconds or milliseconds."""
    seconds = round((value + _SPREADSHEET_EPOCH) * DAY if digits == 5 else value / (1000 if digits > 10 else 1))
    return seconds if is_plausible(seconds) else None
