"""All that is worked out for one dependency. It is plain data, so that the store can keep it."""

import json
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, timedelta
from functools import cached_property
from typing import Literal

from srgm_core.basics.errors import InputError
from srgm_core.defects.counting.columns import today
from srgm_core.defects.counting.ledger import Ledger
from srgm_core.dependencies.packages.facts import PackageFacts
from srgm_core.dependencies.product.fixes import FixedDefect, Fixes, Upgrade, listed_defects
from srgm_core.dependencies.product.releases import History, served_history, tracked_history
from srgm_core.dependencies.product.standing import Standing, standing_from
from srgm_core.reliability.assessment.appraisal import Appraisal
from srgm_core.reliability.assessment.evidence import Evidence, evidence_with, on_current_subject
from srgm_core.reliability.assessment.settings import Settings
from srgm_core.trackers.dataset import Dataset

Flag = Literal["archived", "deprecated", "silent", "shared-tracker"]

# A tracker is quiet after so long without any issue. A release or a commit shows life for so long.
_QUIET, _FRESH = timedelta(days=728), timedelta(days=364)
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
    # Whether the user's options caused that error, as a misspelt part does.
    is_misfit: bool = False
    has_threshold: bool = False
    # Set for a repository that gives no issues.
    issues: Literal["off", "none"] | None = None
    # Why its bugs are probably tracked in another place.
    elsewhere: Literal["off", "silent", "tiny"] | None = None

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


def check_up(dataset: Dataset | None, questions: Sequence[Question]) -> Iterable[Checkup]:
    """For the packages of one tracker, which is assessed once for each set of options."""
    gathered: dict[Settings, Evidence] = {}
    for question in questions:
        if dataset is None:
            yield checkup_with(question)
            continue
        try:
            settings = Settings().with_options({**question.options, "as_of": question.as_of})
            settings = on_current_subject(dataset, settings)
            if settings.without_policy not in gathered:
                gathered[settings.without_policy] = evidence_with(dataset, settings)
            evidence = gathered[settings.without_policy]
            standing = standing_from(Appraisal(dataset.name, settings, evidence))
        except InputError as error:
            yield checkup_with(question, error=str(error))
        else:
            yield checkup_with(question, dataset, standing, evidence.ledger)


def checkup_with(
    question: Question,
    dataset: Dataset | None = None,
    standing: Standing | None = None,
    ledger: Ledger | None = None,
    error: str | None = None,
) -> Checkup:
    history = history_of(question, dataset, ledger)
    flags = tuple(_flags(question, history, standing))
    upgrade = (
        Upgrade(ledger, history, question.shared, question.name) if ledger and not ledger.dataset.partial else None
    )
    if not (dataset and ledger and upgrade and (fixed := upgrade.fixes())):
        return Checkup(_gap(history), standing, None, flags, error)
    fixes, rows = fixed
    listed = json.dumps(listed_defects(dataset, ledger, upgrade, rows))
    return Checkup(_gap(history), standing, fixes, flags, error, listed)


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


def _flags(question: Question, history: History, standing: Standing | None) -> Iterable[Flag]:
    facts, as_of = question.facts, question.as_of
    # The service gives no day for these. A version that came later shows that the package was still alive.
    if facts and as_of and any(day > as_of for day in facts.versions.dates.values()):
        facts = None
    if (standing and standing.archived) or (facts and facts.archived):
        yield "archived"
    if facts and facts.deprecated:
        yield "deprecated"
    if standing and _is_silent(standing, history.last_release):
        yield "silent"
    if question.shared:
        yield "shared-tracker"


def _is_silent(standing: Standing, last_release: date | None) -> bool:
    as_of, quiet_since = standing.as_of, standing.stopped_on
    if as_of is None or standing.is_partial:
        return False
    if standing.last_issue and as_of - standing.last_issue > _QUIET:
        quiet_since = quiet_since or standing.last_issue
    sign_of_life = max(filter(None, (last_release, standing.last_activity)), default=date.min)
    return quiet_since is not None and sign_of_life <= max(quiet_since, as_of - _FRESH)
