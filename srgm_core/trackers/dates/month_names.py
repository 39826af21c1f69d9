"""Names of months and of the halves of the day, in the languages that trackers speak. They come from CLDR."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache

from srgm_core.basics.folding import fold, folded, tokens

Words = tuple[str, ...]

_LANGUAGES = (
    "en af ar az be bg bs ca cs cy da de de_AT el es es_PE et eu fa fi fr ga gl he hi hr hu hy id is it ja ka kk ko "
    "lt lv mk ms nb nl nn pl pt ro ru sk sl sq sr sr_Latn sv sw th tr uk uz vi zh zh_Hant"
)
# Windows and older Java, which Jira runs on, differ from CLDR here.
_ROMAN = {name: month for month, name in enumerate(folded("I,II,III,IV,V,VI,VII,VIII,IX,X,XI,XII"), 1)}
_OLDER_NAMES = {"de": {"mrz": 3, "maerz": 3}, "es": {"set": 9}, "cs": _ROMAN, "pl": _ROMAN}
_ENGLISH = folded("January,February,March,April,May,June,July,August,September,October,November,December")
_ENGLISH_WEEKDAYS = folded("Monday,Tuesday,Wednesday,Thursday,Friday,Saturday,Sunday")
_ENGLISH_FILLERS = folded("st,nd,rd,th,of,at,on,T,Z")
_DIGITS = re.compile(r"\d+")


def _shortened(name: str) -> list[str]:
    return [name[:length] for length in range(3, len(name) + 1)]


ENGLISH_MONTHS = {short: month for month, name in enumerate(_ENGLISH, 1) for short in _shortened(name)}
_ENGLISH_WORDS = {
    *ENGLISH_MONTHS,
    *_ENGLISH_FILLERS,
    *(short for day in _ENGLISH_WEEKDAYS for short in _shortened(day)),
}


@dataclass(frozen=True)
class _Language:
    months: Mapping[str, int]
    # The language's own spellings of months and weekdays. `months` also holds every name cut short.
    words: frozenset[str]
    is_afternoon: Mapping[str, bool]


@cache
def _languages() -> list[_Language]:
    return [_language(code) for code in _LANGUAGES.split()]


def _language(code: str) -> _Language:
    from babel import Locale  # English needs none of this

    locale = Locale.parse(code)
    forms = [(context, width) for context in ("format", "stand-alone") for width in ("wide", "abbreviated")]
    months = dict(_OLDER_NAMES.get(code, {}))
    for context, width in forms:
        for month, name in locale.months[context][width].items():
            months[fold(name)] = month
            if code == "he":  # "in March" is one word
                months[fold(f"ב{name}")] = month
            # Catalan writes "de febr." and "d’abr."
            months.setdefault(fold(name.rpartition(" ")[2]), month)
    shortened: dict[str, set[int]] = {}
    for name, month in months.items():
        for short in _shortened(name):
            shortened.setdefault(short, set()).add(month)
    weekdays = {fold(name) for context, width in forms for name in locale.days[context][width].values()}
    halves = [locale.day_periods[context].get(width, {}) for context, width in forms]
    return _Language(
        {short: min(found) for short, found in shortened.items() if len(found) == 1} | months,
        frozenset({*months, *weekdays}),
        {fold(names[half]): half == "pm" for names in halves for half in ("am", "pm") if half in names},
    )


def words_of(text: str) -> Words:
    """The words of a date, without its numbers."""
    return tuple(tokens(_DIGITS.sub(" ", text)))


def months_named(dates: Sequence[Words]) -> dict[Words, int]:
    """The month that each date names, in the language that explains most of them.

    "lis" is October in Croatian and November in Polish; where nothing tells the two apart, it names no month.
    """
    distinct = set(dates) - {()}
    words = {word for date in distinct for word in date}
    if words <= _ENGLISH_WORDS:
        return _months_in(distinct, ENGLISH_MONTHS)
    best: dict[Words, tuple[tuple[int, int], set[int]]] = {}
    for language in _languages():
        named = _months_in(distinct, language.months)
        score = len(named), len(words & language.words)
        for date, month in named.items():
            if date not in best or score > best[date][0]:
                best[date] = score, set()
            if score == best[date][0]:
                best[date][1].add(month)
    return {date: min(months) for date, (_, months) in best.items() if len(months) == 1}


def _months_in(dates: set[Words], months: Mapping[str, int]) -> dict[Words, int]:
    """The last name wins, since Tuesday is "mar." in French and Spanish. Some scripts break a name into pieces."""
    return {date: months[word] for date in dates for word in (*date, "".join(date)) if word in months}


@cache
def afternoon_words() -> dict[str, bool]:
    """The words for AM and PM in all languages, True for PM. A word that means both somewhere is left out."""
    senses: dict[str, set[bool]] = {}
    for language in _languages():
        for word, is_afternoon in language.is_afternoon.items():
            senses.setdefault(word, set()).add(is_afternoon)
    return {word: max(found) for word, found in senses.items() if len(found) == 1}
