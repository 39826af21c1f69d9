"""Every setting of an assessment as text: one table for the command line, links and saved scenarios.

It imports nothing heavy, so that `srgm --help` stays quick.
"""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from typing import Any

from srgm_core.basics.errors import InputError


@dataclass(frozen=True)
class Kind:
    """How a value is read from text. `hint` completes "Write …"."""

    metavar: str
    read: Callable[[str], Any]
    hint: str
    many: bool = False
    # Whether one text may hold several values between commas.
    commas: bool = False


def _share(text: str) -> float:
    return float(text[:-1]) / 100 if text.endswith("%") else float(text)


def _switch(text: str) -> bool:
    if text.lower() not in ("true", "1", "yes", "false", "0", "no"):
        raise ValueError(text)
    return text.lower() in ("true", "1", "yes")


TEXT = Kind("NAME", str, "text")
DATE = Kind("DATE", date.fromisoformat, "a date like 2013-06-13")
WHOLE = Kind("N", int, "a whole number")
NUMBER = Kind("X", float, "a number like 10 or 2.5")
SHARE = Kind("SHARE", _share, "a share like 0.1 or 10%")
SWITCH = Kind("", _switch, "true or false")
DECISIONS = Kind("FIELD:WORD", str, "field:word", many=True)
NAMES = Kind("ID,ID", str, "names between commas", many=True, commas=True)
WEEKS = Kind("N,N", int, "week numbers between commas", many=True, commas=True)

OPTION_GROUPS: dict[str, dict[str, tuple[Kind, str]]] = {
    "subject and dates": {
        "current": (SWITCH, "judge what a team would adopt today: the newest line, or else rolling use"),
        "line": (TEXT, "judge a release line with all its patches, such as 2.15"),
        "rolling": (SWITCH, "judge the component as it stands, with every update taken"),
        "ahead": (WHOLE, "the coming weeks whose defects count on rolling use (default 26)"),
        "known_within": (WHOLE, "leave out the known defects that are older than so many weeks"),
        "release": (TEXT, "judge one exact version; with none of these options, all defects count"),
        "release_date": (DATE, "the first day of week 1 (default: the kept date, or the first defect's)"),
        "as_of": (DATE, "the last day that counts (default: the latest date in the data)"),
        "until": (WHOLE, "the last week that counts, in place of --as-of"),
        "start": (DATE, "start the clock on this day instead of the release date"),
        "to_end": (SWITCH, "without affected versions, count reports after the next line too"),
        "clock": (TEXT, "count by the created (default), updated or fixed date"),
    },
    "filter": {
        "count": (DECISIONS, "make a word count, as in type:Incident or label:crash; may be repeated"),
        "ignore": (DECISIONS, "make a word not count, as in priority:Trivial; may be repeated"),
        "left": (DECISIONS, "make a word mean closed with the defect still there, as in resolution:Parked"),
        "rejected": (DECISIONS, "make a word mean closed as no defect, as in label:spam"),
        "only": (
            DECISIONS,
            "count only a part that you use: label:io.fits, component:Core, or title:WORD, which finds about half "
            "and so cannot pass; may be repeated",
        ),
        "unmarked": (
            TEXT,
            "issues with no kind: estimate their chance of being bugs (default), ignore them, or count all",
        ),
        "sweeps": (TEXT, "old reports that were closed in bulk with no sign of a fix: left (default) or fixed"),
        "severe_only": (SWITCH, "count only the defects above the ordinary priority"),
    },
    "verdict": {
        "threshold": (NUMBER, "the most remaining defects that you accept (default 10), or a share as in 5%"),
        "threshold_share": (SHARE, "the threshold as a share of the total"),
        "max_wait": (WHOLE, "the longest wait in weeks (default 26)"),
        "confidence": (SHARE, "the chance of staying within the threshold that you ask for (default 0.8)"),
        "forecast": (SWITCH, "count known and hidden defects (default), or give the published verdict alone"),
        "defect_cost": (NUMBER, "the cost of one remaining defect"),
        "week_cost": (NUMBER, "the cost of one week's delay"),
        "horizon": (WHOLE, "say how many defects to expect in this many weeks (default 13)"),
        "target_rate": (NUMBER, "say when the defects per week fall to this (default 0.5)"),
    },
    "method": {
        "method": (TEXT, "ullah (default), stringfellow or andersson"),
        "estimator": (TEXT, "ls, least squares (default), or mle, maximum likelihood"),
        "models": (NAMES, "the models that take part (default: the method's own)"),
        "tolerance": (SHARE, "how far a prediction may move in a week (default 0.10; andersson 0.05)"),
        "min_r2": (NUMBER, "the least R² (default 0.95; stringfellow 0.9025; andersson 0.9801)"),
        "window": (SHARE, "the share of the weeks that the first fit covers (default 0.75; the others 0.6)"),
        "first_week": (WHOLE, "the week of the first fit, in place of --window"),
        "planned_weeks": (WHOLE, "the planned length of testing, of which --window is a share"),
        "restabilize": (SWITCH, "let a model that moved become stable again"),
        "min_weeks": (WHOLE, "the least number of weeks for a verdict (default 5)"),
        "tie": (SHARE, "predictions this close tie (default 0.005)"),
        "disagreement": (SHARE, "warn when the survivors differ by more than this (default 0.25)"),
        "use_effort": (SWITCH, "measure time in the series' effort column"),
        "holidays": (WEEKS, "weeks to take out of the clock"),
    },
}
OPTIONS = {name: kind for group in OPTION_GROUPS.values() for name, (kind, _) in group.items()}


def flag(name: str) -> str:
    """The command line's spelling of an option."""
    return "--" + name.replace("_", "-")


def read_option(name: str, value: Any) -> Any:
    """A value of the option's own type, from that type or from text."""
    if name not in OPTIONS:
        raise InputError(f"There is no option {name!r}. Choose from: {', '.join(OPTIONS)}.")
    kind = OPTIONS[name]
    if value is None:
        return None
    values = list(value) if isinstance(value, list | tuple | set | range) else [value]
    texts = [write_value(item) for item in values]
    if kind.commas:
        texts = [part.strip() for text in texts for part in text.split(",") if part.strip()]
    try:
        return tuple(map(kind.read, texts)) if kind.many else kind.read(texts[-1])
    except (ValueError, IndexError) as error:
        raise InputError(f"{flag(name)} cannot be {', '.join(texts)!r}. Write {kind.hint}.") from error


def write_value(value: Any) -> str:
    """The text that `read_option` reads back."""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, date):
        return value.isoformat()[:10]
    return f"{value:.12g}" if isinstance(value, float) else str(value)
