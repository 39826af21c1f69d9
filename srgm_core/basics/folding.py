"""Compare words regardless of letter case, accents and punctuation."""

import re
import unicodedata
from functools import lru_cache

_ACCENTS_AND_APOSTROPHES = re.compile("[\u0300-\u036f'\u2019`]")
_WORD = re.compile(r"[^\W_]+")


def tokens(text: str) -> list[str]:
    """“Won’t-Fix” becomes ["wont", "fix"]."""
    return _WORD.findall(_ACCENTS_AND_APOSTROPHES.sub("", unicodedata.normalize("NFKD", text.casefold())))


@lru_cache(maxsize=4096)
def fold(text: str) -> str:
    """“Won’t-Fix” becomes "wontfix". Text with no letter or digit, such as "#", stays."""
    return "".join(tokens(text)) or text.strip()


def folded(words: str) -> tuple[str, ...]:
    """Fold each entry of a comma-separated list, keeping their order."""
    return tuple(fold(word) for word in words.split(","))


def word_set(words: str) -> frozenset[str]:
    return frozenset(folded(words))
