"""All that is worked out for one dependency. It is plain data, so that the store can keep it."""

import json
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date, timedelta
from functools import cached_property
from typing import Literal

from srgm_core.basics.errors import InputError
from srgm_core.defects.counting.columns import today
from srgm_core.defects.counting.ledger import Ledger
from srgm_core.dependencies.packages.facts import PackageFacts, Sighting
from srgm_core.dependencies.product.choices import THRESHOLDS
from srgm_core.dependencies.product.fixes import FixedDefect, Fixes, Upgrade, listed_defects
from srgm_core.dependencies.product.liveness import Elsewhere, is_silent, looks_wrong, outgrows
from srgm_core.dependencies.product.releases import History, served_history, tracked_history
from srgm_core.dependencies.product.standing import Standing, standing_from
from srgm_core.reliability.assessment.appraisal import Appraisal
from srgm_core.reliability.assessment.evidence import Evidence, evidence_with, on_current_subject
from srgm_core.reliability.assessment.settings import Settings
from srgm_core.trackers.dataset import Dataset

Flag = Literal["archived", "deprecated", "silent", "shared-tracker", "issues-off", "doubtful-tracker"]

# Data that ends so long before the day in question cannot speak for it.
_STALE = timedelta(weeks=4)
MONTH_DAYS = 30.44


@dataclass(frozen=True)
class Gap:
    """How far the oldest version in use is behind the newest."""

    in_use: str | None = None
    in_use_on: date | None = None
    newest: str | None = None
    newest_on: date | None = None
    # The final versions above it.
    behind: int | None = None
    # Whether its maintainers have withdrawn it, while the package lives on.
    withdrawn: bool = False
    last_release: date | None = None
    # The newest patch of its own line.
    patch: str | None = None

    @property
    def days(self) -> int | None:
        if self.behind == 0:
            return 0
        return max((self.newest_on - self.in_use_on).days, 0) if self.newest_on and self.in_use_on else None

    @property
    def months(self) -> float | None:
        return None if self.days is None else self.days / MONTH_DAYS


@dataclass(frozen=True)
class Checkup:
    gap: Gap = field(default_factory=Gap)
    # None without a tracker's data.
    standing: Standing | None = None
    fixes: Fixes | None = None
    flags: tuple[Flag, ...] = ()
    # Why the data could not be judged under the user's options.
    error: str | None = None
    # The worst of the fixed defects. They stay JSON until they are shown.
    listed: str = field(default="[]", repr=False)
    # Whether the user's options caused that error on a whole history, as a misspelt part does.
    is_misfit: bool = False
    has_threshold: bool = False
    # Set for a repository that gives no issues.
    issues: Literal["off", "none"] | None = None
    # Why its bugs are probably tracked in another place.
    elsewhere: Elsewhere | None = None
    # Set where the tracker's data ends well before the as-of date, or before the newest version came out.
    data_ends: date | None = None

    @cached_property
    def fixed_defects(self) -> list[FixedDefect]:
        return [FixedDefect(*values) for values in json.loads(self.listed)]


@dataclass(frozen=True)
class Question:
    """All that a checkup depends on, besides the tracker's data."""

    # The package's name without its namespace.
    name: str
    versions: tuple[str, ...]
    facts: PackageFacts | None = None
    options: Mapping[str, list[str]] = field(default_factory=dict)
    shared: bool = False
    as_of: date | None = None
    # What the repository said of itself, where it gave no issues.
    sighting: Sighting | None = None
    # The user's own choice of a tracker is not doubted for being small.
    is_users_choice: bool = False


def check_up(dataset: Dataset | None, questions: Sequence[Question]) -> Iterable[Checkup]:
    """For the packages of one tracker, which is assessed once for each set of options."""
    gathered: dict[Settings, Evidence] = {}

    def checked(question: Question) -> Checkup:
        if dataset is None:
            return checkup_with(question)
        settings = on_current_subject(dataset, Settings().with_options({**question.options, "as_of": question.as_of}))
        if settings.without_policy not in gathered:
            gathered[settings.without_policy] = evidence_with(dataset, settings)
        evidence = gathered[settings.without_policy]
        standing = standing_from(Appraisal(dataset.name, settings, evidence))
        return checkup_with(question, dataset, standing, evidence.ledger)

    def refused(question: Question, error: str) -> Checkup:
        """Only the figures depend on the options, so the versions and the flags stay."""
        try:
            plain = checked(replace(question, options={}))
        except InputError:
            return replace(checkup_with(question), error=error)
        may_yet_fit = dataset and (dataset.partial or dataset.complete_from)  # an older issue may have the part
        return Checkup(plain.gap, flags=plain.flags, error=error, is_misfit=not may_yet_fit)

    for question in questions:
        try:
            yield checked(question)
        except InputError as error:
            yield refused(question, str(error))


def checkup_with(
    question: Question, dataset: Dataset | None = None, standing: Standing | None = None, ledger: Ledger | None = None
) -> Checkup:
    history, sighting = history_of(question, dataset, ledger), question.sighting
    elsewhere, gap = _elsewhere(question, history, standing, ledger), _gap(history)
    checkup = Checkup(
        gap,
        standing,
        flags=tuple(_flags(question, history, standing, elsewhere)),
        has_threshold=not question.options.keys().isdisjoint(THRESHOLDS),
        issues=sighting.issues if sighting and sighting.issues != "some" and not dataset else None,
        elsewhere=elsewhere,
        data_ends=_early_end(ledger, question.as_of or gap.newest_on),
    )
    if dataset is None or ledger is None or ledger.dataset.partial:
        return checkup
    upgrade = Upgrade(ledger, history, question.shared, question.name)
    if (fixed := upgrade.fixes()) is None:
        return checkup
    fixes, rows = fixed
    return replace(checkup, fixes=fixes, listed=json.dumps(listed_defects(dataset, ledger, upgrade, rows)))


def _early_end(ledger: Ledger | None, needed_until: date | None) -> date | None:
    if ledger and needed_until and ledger.snapshot.data_ends + _STALE < needed_until:
        return ledger.snapshot.data_ends
    return None


def _elsewhere(
    question: Question, history: History, standing: Standing | None, ledger: Ledger | None
) -> Elsewhere | None:
    found: Elsewhere | None = None
    if question.sighting and question.sighting.issues == "off":
        found = "off"
    elif standing and ledger:
        found = looks_wrong(standing, ledger, history)
    elif question.sighting and question.sighting.issues == "none":
        found = "tiny" if outgrows(history, 0, question.as_of or today()) else None
    return None if found == "tiny" and question.is_users_choice else found


def history_of(question: Question, dataset: Dataset | None, ledger: Ledger | None) -> History:
    tracked, facts = History(), question.facts
    if dataset and ledger:
        tracked = tracked_history(dataset, ledger, question.name, question.versions, question.as_of or today())
    if question.shared and not any(release.day for release in tracked.in_use):
        tracked = History()  # the tracker's releases are another package's
    return served_history(facts, question.versions, question.as_of, tracked) if facts and facts.newest else tracked


def _gap(history: History) -> Gap:
    oldest, newest = next(iter(history.in_use), None), history.newest
    behind = None
    if oldest and newest and not history.is_outrun:
        behind = max(sum(release.order > oldest.order for release in history.finals), int(oldest.order < newest.order))
    return Gap(
        oldest and oldest.name,
        oldest.day if oldest else None,
        newest and newest.name,
        newest.day if newest else None,
        behind,
        withdrawn=bool(oldest and newest and oldest.withdrawn and not newest.withdrawn),
        last_release=history.last_release,
        patch=history.patch.name if history.patch else None,
    )


def _flags(
    question: Question, history: History, standing: Standing | None, elsewhere: Elsewhere | None
) -> Iterable[Flag]:
    facts, as_of, sighting = question.facts, question.as_of, question.sighting
    # The service gives no day for these. A version that came later shows that the package was still alive.
    if facts and as_of and any(day > as_of for day in facts.versions.dates.values()):
        facts = None
    if sighting and as_of and (sighting.last_activity or date.min) > as_of:
        sighting = None
    if any(source and source.archived for source in (standing, facts, sighting)):
        yield "archived"
    if facts and facts.deprecated:
        yield "deprecated"
    if standing and is_silent(standing, history):
        yield "silent"
    if question.shared:
        yield "shared-tracker"
    if elsewhere:
        yield "issues-off" if elsewhere == "off" else "doubtful-tracker"
