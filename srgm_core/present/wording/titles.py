"""What a verdict is about."""

from datetime import date

from srgm_core.basics.formatting import day, plural
from srgm_core.defects.counting.columns import today
from srgm_core.defects.series.subject import Basis, Subject
from srgm_core.defects.series.weekly import Series

BASIS_NAMES: dict[Basis, str] = {
    "line": "A line with its patches",
    "rolling": "Rolling use",
    "release": "One exact release",
    "all": "All releases together",
}


def scope(subject: Subject) -> str:
    """What a team would install, and what it would then follow. Empty for a release, or for all of them."""
    if subject.basis == "line" and subject.line:
        return f"Judged as {subject.take}, with the {subject.line.name} patches that follow."
    if subject.basis == "rolling":
        return f"Judged as {subject.take or 'its newest version'}, with every update that follows."
    return ""


def period(series: Series) -> str:
    """The stretch of time that an assessment covers."""
    length = plural(len(series.weekly), series.unit)
    if series.start and series.as_of and series.start <= series.as_of:
        return f"{length} from {day(series.start)}, as of {day(series.as_of)}"
    return f"{length} of data"


def subtitle(series: Series) -> str:
    """The line under a verdict's title."""
    if said := scope(series.subject):
        return f"{said} As of {day(series.as_of)}." if series.as_of else said
    return f"{period(series)}."


def data_age(last_day: date) -> str:
    """How old a component's data is."""
    days = (today() - last_day).days
    if days <= 0:
        return "The data is from today."
    if days < 60:
        return f"The data is {plural(days, 'day')} old."
    age = plural(days // 30, "month") if days < 730 else plural(days // 365, "year")
    return f"The data is {age} old."
