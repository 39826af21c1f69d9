"""What a reader must know beside a verdict: the findings on the data, and those on the answer itself."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from srgm_core.defects.checks import findings
from srgm_core.defects.checks.findings import Finding
from srgm_core.defects.counting.rulings import Ruling
from srgm_core.defects.counting.scope import Choice
from srgm_core.reliability.assessment.evidence import Evidence, gather_evidence
from srgm_core.reliability.assessment.settings import Settings
from srgm_core.reliability.decision.verdict import Decision, Verdict
from srgm_core.reliability.forecast.predict import Difference
from srgm_core.reliability.growth.models import Model
from srgm_core.reliability.method.run import MethodResult
from srgm_core.trackers.dataset import PackageNote


class Deprecated(Finding, id="deprecated", weight=98):
    packages: tuple[PackageNote, ...]


class OtherTracker(Finding, id="other-tracker", weight=97):
    """The package keeps its bugs in a tracker that was not read."""

    package: PackageNote


class SharedTracker(Finding, id="shared-tracker", weight=88):
    names: tuple[str, ...]


class Superseded(Finding, id="superseded", weight=90):
    by: str
    # Whether that is a patch of its own line, and whether its line still gets any.
    is_patch: bool
    maintained: bool


class WordsCouldFlip(Finding, id="words-could-flip", weight=86):
    words: tuple[Ruling, ...]
    verdict: Verdict


class UncountedBacklog(Finding, id="uncounted-backlog", weight=80):
    unfixed: int


class FixedOnly(Finding, id="fixed-only", weight=82):
    """The source holds no unfixed report."""


class Unlike(Finding, id="unlike", weight=45):
    differences: tuple[Difference, ...]


class NoGrowth(Finding, id="no-growth", weight=30):
    trend: str


class SurvivorsDisagree(Finding, id="survivors-disagree", weight=20):
    low: float
    high: float


class ModelCaveat(Finding, id="model-caveat", weight=15):
    model: Model


def cautions_of(evidence: Evidence, decision: Decision, settings: Settings) -> list[Finding]:
    """The heaviest first. The first finding that bars a verdict is its reason, and is not said twice."""
    found = [*_on_the_answer(evidence, decision), *_words_that_flip(evidence, decision, settings)]
    found += _on_packages(evidence.dataset.packages)
    said: tuple[type[Finding], ...] = ()
    if decision.forecast or any(isinstance(finding, UncountedBacklog) for finding in found):
        said += (findings.ManyOpen,)
    if any(isinstance(finding, WordsCouldFlip) for finding in found):
        said += (findings.UnknownWords,)
    found += [finding for finding in evidence.health if finding.matters and not isinstance(finding, said)]
    unsaid = [finding for finding in found if finding not in decision.unfit[:1]]
    return sorted(unsaid, key=lambda finding: -finding.weight)


def selection_findings(method: MethodResult) -> Iterator[Finding]:
    """What to know about the selected model."""
    if method.survivors_disagree:
        yield SurvivorsDisagree(min(method.survivors.values()), max(method.survivors.values()))
    if method.fit and method.fit.model.caveat:
        yield ModelCaveat(method.fit.model)


def _on_packages(packages: Sequence[PackageNote]) -> Iterator[Finding]:
    if retired := tuple(package for package in packages if package.retired):
        yield Deprecated(retired)
    if elsewhere := [package for package in packages if package.unread_tracker]:
        yield OtherTracker(elsewhere[0])
    if any(package.shared for package in packages):
        yield SharedTracker(tuple(package.name for package in packages))


def _on_the_answer(evidence: Evidence, decision: Decision) -> Iterator[Finding]:
    subject, known, forecast = evidence.series.subject, evidence.series.known, decision.forecast
    if by := subject.superseded_by:
        yield Superseded(by, by == subject.take, subject.is_maintained)
    if forecast is None and not decision.unfit and known and len(known.marked) > decision.threshold:
        yield UncountedBacklog(len(known.marked))
    if forecast and forecast.fixed_only:
        yield FixedOnly()
    if forecast and forecast.differences:
        yield Unlike(forecast.differences)
    fits_matter = evidence.method.models and not decision.unfit and (forecast is None or forecast.drains)
    if fits_matter and evidence.trend in ("flat", "declining"):
        yield NoGrowth(evidence.trend)
    if decision.method_decides:
        yield from selection_findings(evidence.method)


def _words_that_flip(evidence: Evidence, decision: Decision, settings: Settings) -> Iterator[Finding]:
    """Try the unknown words the other way: as bugs, as closed and fixed, and as left unfixed."""
    unknown = evidence.ledger.undecided if evidence.ledger else []
    as_counted: dict[str, Choice] = {ruling.key: "count" for ruling in unknown}
    as_left: dict[str, Choice] = {ruling.key: "left" for ruling in unknown if ruling.field in ("status", "resolution")}
    readings = [as_counted, as_counted | as_left] if as_left else [as_counted]
    for choices in filter(None, readings):
        other = gather_evidence(evidence.dataset, replace(settings, rules=settings.rules.decided(choices)))
        verdict = other.decide(settings.policy).verdict
        if verdict != decision.verdict:
            yield WordsCouldFlip(tuple(unknown), verdict)
            return
