"""The columns of a table of issues. The user is asked about an unread one that looks as if it affects the count."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import filterfalse

from srgm_core.basics.folding import fold, word_set
from srgm_core.basics.formatting import listing, quoted
from srgm_core.trackers.fields import telltales as tell
from srgm_core.trackers.fields.headers import ISSUE_ALIASES, Layout, locate, tracker_of
from srgm_core.trackers.fields.read_options import UnusedColumnError
from srgm_core.trackers.files.recognition import likeness, relatives
from srgm_core.trackers.files.recognition.likeness import Likeness
from srgm_core.trackers.files.recognition.samples import Sample

_DATE_HINTS = {
    "created": re.compile(
        "creat|opened|open(date|time)|dateopen|submi|reported|report(date|time)|filed|raised|found|detect|discover"
        "|erstell|gemeldet|melde|eroffn|creac|criac|creaz|apertura|abertura|ouverture|signale|созда|创建|报告|提交|起票|登録"
    ),
    "canceled": re.compile("^(date|fecha)?(de?)?(cancel|annul|anul|storn|abort)"),
    "resolved": re.compile("resolv|resolutiondate|(?<!dis)clos|fixed|fixdate|complet|finish|^(date)?done|geschloss"),
    "updated": re.compile("updat|modif|lastchange|edit(ed|time|date|$)"),
}
# What ends the headers of one time in several forms: created.timestamp and created.text, opened_iso and opened_local.
_FORM = re.compile(r"[./][^./]*$|[ _(]*(timestamp|epoch|unix|iso|utc|local|raw|value|text|formatted|display)\)?$", re.I)
# A date under one of these words is only a plan, which an open issue has too.
_PLANNING_WORDS = word_set("due, target, planned, plan, expected, estimated, scheduled, projected, deadline, sla")
_ISSUE_WORDS = tell.BUGS | tell.ISSUES | {"ticket"}
# A related thing, such as a pull request or a milestone, has these fields too.
_SHARED_FIELDS = ("summary", "type", "status", "resolution", "labels", "created", "updated", "resolved", "url")
_LIKE: dict[str, Callable[[Sample], Likeness]] = {
    "url": likeness.like_link,
    "pull_request": likeness.like_pull_flag,
    "labels": likeness.like_labels,
    "type": likeness.like_type,
    "status": likeness.like_status,
    "category": likeness.like_state_flag,
    "resolution": likeness.like_resolution,
}
# Where the first column is empty for an issue, these trackers give the answer in a second.
_SECOND_COLUMNS = {
    ("azure", "resolution"): ("reason", "systemreason"),
    ("azure", "resolved"): ("closeddate", "microsoftvstscommoncloseddate"),
    ("bugzilla", "labels"): ("keywords",),
}


class IssueColumns:
    """Headers decide first; values then fill the gaps, and overrule a header that they contradict."""

    def __init__(self, samples: Sequence[Sample], mapping: Mapping[str, str]) -> None:
        self.samples, self.mapping = samples, mapping
        self.header = [sample.header for sample in samples]
        self.tracker = tracker_of(self.header)
        self.positions = locate(self.header, ISSUE_ALIASES, mapping, self._suits)
        self.by_values: set[str] = set()
        self._add_second_columns()
        self._find_dates()
        self._find_one_label_to_a_row()
        for field, like in _LIKE.items():
            self._find_by_values(field, like)
        self._find_links_to_pulls()

    @property
    def unused(self) -> list[Sample]:
        """The columns with a header that hold no field."""
        used = {place for places in self.positions.values() for place in places}
        return [sample for sample in self.samples if sample.place not in used and sample.header]

    @property
    def own(self) -> list[Sample]:
        """The unused columns that are about the issue itself."""
        return [sample for sample in self.unused if not relatives.is_of_another(sample)]

    def layout(self, first_rows: Sequence[Sequence[str]]) -> Layout:
        positions = {field: self.positions[field] for field in ISSUE_ALIASES if field in self.positions}
        if "severity" in positions and self.tracker in ("bugzilla", "mantis") and "priority" not in self.mapping:
            positions.pop("priority", None)  # there, the severity tells how bad a bug is
        return Layout(self.tracker, self.header, positions, frozenset(self.by_values), first_rows)

    def _suits(self, field: str, place: int) -> float:
        """Rate a column with a known header for a field: 0 if its values contradict the header, 0.5 if it is empty."""
        sample = self.samples[place]
        # Beside "Issue state", a bare "State" is that of whatever the issues were joined with.
        is_outranked = f"issue{fold(sample.header)}" in map(fold, self.header) and field != "type"
        if field in _SHARED_FIELDS and (is_outranked or relatives.is_of_another(sample)):
            return 0
        if field == "url":
            like = likeness.like_link(sample)
            is_of_fixes = like == Likeness.MAYBE and not relatives.names_own_rows(sample, self.samples)
            return 0 if is_of_fixes else like
        if not sample.filled:  # a null leaves an empty "closed" beside "closed.timestamp"
            return 0 if any(other.startswith(f"{sample.header}.") for other in self.header) else 0.5
        if field in ("resolved", "updated", "canceled"):
            # Serial days have five digits; per cent done has three at most.
            is_other = sample.is_flag or 0 < max(sample.numbers, default=0) < 1000
            has_digits = any(map(str.isdigit, "".join(sample.filled[:50])))
            is_other |= (len(sample.filled) > 4 or field == "canceled") and not sample.numbers and not has_digits
            if is_other and sample.share({"0"}) < 1:
                return 0
        if field == "created" and fold(sample.header) == "time":  # Trac's name for it, but also a clock time
            return 1 if sample.date_share or min(sample.numbers, default=0) > 10_000 else 0
        if field == "pull_request":
            in_words = any(other.is_issue_or_pull and other.has(tell.PULLS) for other in self.samples if _is_own(other))
            return 1 if relatives.marks_own_rows(sample, self.samples) and not in_words else 0
        if field == "type":
            # A "Defect type" of Functional or Visual classifies defects; it does not say which issues are defects.
            is_subtype = not tell.BUGS.isdisjoint(sample.header_words) and not sample.has(tell.TYPES)
            return 0 if is_subtype or sample.is_issue_or_pull else 1
        # "Created (text)" yields to "Created (timestamp)".
        return 0.9 if field in _DATE_HINTS and "(" in sample.header and not sample.is_timestamp else 1

    def _filled_column(self, field: str) -> Sample | None:
        """The field's column, if it has anything in it."""
        samples = (self.samples[place] for place in self.positions.get(field, ()))
        return next((sample for sample in samples if sample.filled), None)

    def _take(self, field: str, sample: Sample) -> None:
        self.positions = {name: places for name, places in self.positions.items() if sample.place not in places}
        self.positions[field] = [sample.place]
        self.by_values.add(field)

    def _is_missing(self, field: str) -> bool:
        """Whether a field has no column yet, and the user has not left it out."""
        return field not in self.positions and field not in self.mapping

    def _add_second_columns(self) -> None:
        for (tracker, field), names in _SECOND_COLUMNS.items():
            if tracker == self.tracker and field not in self.mapping:
                places = [sample.place for sample in self.unused if fold(sample.header) in names]
                if places:
                    self.positions[field] = [*self.positions.get(field, ()), *places]

    def _find_dates(self) -> None:
        """By a word in the header. Failing that, the only column of dates may be the creation date."""
        # Jira names a custom field in brackets, and a site may mean anything by it.
        own = [sample for sample in self.own if not (self.tracker == "jira" and sample.header.endswith(")"))]
        for field, hint in _DATE_HINTS.items():
            actual = [sample for sample in own if sample.header_words.isdisjoint(_PLANNING_WORDS)]
            dated = [sample for sample in actual if hint.search(fold(sample.header)) and sample.date_share == 1]
            dated = [sample for sample in dated if not sample.header_words.isdisjoint(_ISSUE_WORDS)] or dated
            stems = {fold(_FORM.sub("", sample.header)) for sample in dated}
            if len(stems) == 1 and hint.search(stems.pop()):
                dated = [max(dated, key=lambda sample: sample.is_timestamp)]
            # Any of several closing dates shows that an issue is closed.
            is_clear = len(dated) == 1 or (len(dated) > 1 and field == "resolved")
            if is_clear and self._is_missing(field):
                self.positions[field] = [sample.place for sample in dated]
                self.by_values.add(field)
        if self._is_missing("created"):
            dated = [sample for sample in self.unused if sample.date_share > 0.9]
            if len(dated) == 1 and relatives.may_be_own(dated[0]) and "creat" in fold(dated[0].header):
                self._take("created", dated[0])

    def _find_one_label_to_a_row(self) -> None:
        if "key" in self.positions and self._is_missing("labels"):
            keys = self.samples[self.positions["key"][0]]
            for sample in self._candidates("labels"):
                if likeness.has_a_label_in_each_row(sample, keys):
                    self._take("labels", sample)

    def _find_links_to_pulls(self) -> None:
        if self._is_missing("pull_request") and "url" not in self.positions:
            for sample in self.unused:
                if relatives.links_own_pulls(sample, self.samples):
                    self._take("pull_request", sample)

    def _candidates(self, field: str) -> list[Sample]:
        if field == "pull_request":
            named = [sample for sample in self.unused if likeness.like_pull_flag(sample)]
            if named and relatives.is_about_fixes(self.samples):
                named = [sample for sample in named if relatives.marks_own_rows(sample, self.samples)]
            return [sample for sample in named if not likeness.is_beside_the_point(sample)]
        own = (sample for sample in self.own if not sample.is_issue_or_pull)
        found = [sample for sample in own if field == "url" or not likeness.is_beside_the_point(sample)]
        category = self._filled_column("components")
        may_be_type = field == "type" and "components" not in self.mapping
        if may_be_type and category and "categor" in fold(category.header) and category.has(tell.BUGS):
            found.append(category)
        return found

    def _find_by_values(self, field: str, like: Callable[[Sample], Likeness]) -> None:
        if field in self.mapping or self._filled_column(field):
            return
        if field == "labels" and self._filled_column("type") and self._filled_column("resolution"):
            return
        rated = [(like(sample), sample) for sample in self._candidates(field)]
        best = max((rating for rating, _ in rated), default=Likeness.NO)
        likeliest = [sample for rating, sample in rated if rating == best]
        closed_on = self._filled_column("resolved")
        if field == "status" and closed_on:
            likeliest = [sample for sample in likeliest if not _denies_closings(sample, closed_on)]
        if best >= Likeness.SURE and (len(likeliest) == 1 or field in ("url", "pull_request")):
            self._take(field, likeliest[0])

    def require_no_doubt(self, name: str) -> None:
        """Ask about the first unused column that could change the count."""
        for field, sample in self._doubts():
            if field not in self.mapping:
                rival = self._filled_column(field)
                values = listing([quoted(value, 30) for value in sample.examples])
                codes = "the codes " if sample.numbers else ""
                seen = f"{name}: the column {quoted(sample.header)} holds {codes}{values}."
                raise UnusedColumnError(seen, field, sample.header, rival.header if rival else "", self.mapping)

    def _doubts(self) -> Iterator[tuple[str, Sample]]:
        kind, status, resolution, labels = map(self._filled_column, ("type", "status", "resolution", "labels"))
        tells_bugs = (labels is not None and likeness.names_a_bug(labels)) or self.tracker in ("bugzilla", "mantis")
        # In an unknown language, any choice of words could be the type.
        is_foreign = self.tracker == "table" and status and not status.has(tell.OPEN | tell.CLOSED | tell.FIXED)
        for sample in self._candidates("type"):
            like = likeness.like_type(sample)
            if kind:
                if like >= Likeness.SURE and not kind.has(tell.TYPES):
                    yield "type", sample
            elif like or (not tells_bugs and (likeness.is_named_as_type(sample) or (is_foreign and sample.is_choice))):
                yield "type", sample
        for sample in filterfalse(_is_own, self.unused):
            if not kind and not tells_bugs and likeness.like_type(sample) >= Likeness.SURE and len(sample.words) > 1:
                yield "type", sample
            if not resolution and sample.has(tell.NOT_FIXED) and sample.share(tell.NOT_FIXED | tell.FIXED) > 0.5:
                yield "resolution", sample
        for sample in self._candidates("resolution"):
            like = likeness.like_resolution(sample)
            if like and (not resolution or (like >= Likeness.SURE and _declines_a_fix(sample, resolution))):
                yield "resolution", sample
            # A flag tells that an issue is closed, but a code may tell why.
            if (not status or (status.is_flag and sample.numbers)) and not resolution and likeness.like_status(sample):
                yield "status", sample
        if "pull_request" not in self.positions:
            yield from (("pull_request", sample) for sample in self._candidates("pull_request"))


def _is_own(sample: Sample) -> bool:
    return not (likeness.is_beside_the_point(sample) or relatives.is_of_another(sample))


def _denies_closings(status: Sample, closed_on: Sample) -> bool:
    """Whether more of the rows that a column calls open have a closing date than reopening explains."""
    dates = set(closed_on.filled) - {"0"}
    rows = zip(status.cells, closed_on.cells, strict=True)
    are_dated = [when in dates and not when.startswith(tell.NO_DAYS) for said, when in rows if fold(said) in tell.OPEN]
    return sum(are_dated) > len(are_dated) / 4


def _declines_a_fix(other: Sample, resolution: Sample) -> bool:
    """Whether some issue is fixed by one column and a duplicate or the like by the other."""
    return any(
        fold(said) in tell.NOT_FIXED and fold(held) in tell.FIXED
        for said, held in set(zip(other.cells, resolution.cells, strict=True))
    )
