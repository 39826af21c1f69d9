"""Choosing among candidates."""

from srgm_core.basics.formatting import estimate, listing, number, plural
from srgm_core.present.wording.verdict_reasons import Reasons, headline
from srgm_core.reliability.assessment.appraisal import Appraisal
from srgm_core.reliability.assessment.like_use import at_like_use
from srgm_core.reliability.assessment.ranking import Ranking
from srgm_core.reliability.overview.care import PROMPT_DAYS, care_beside

USE_NAMES = {"dependents": "dependents", "stars": "stars", "other_issues": "non-bug issues a year"}
USAGE_CAVEAT = (
    "A much-used project gets more reports than a little-used one, so fewer defects can also mean fewer users. "
    "A candidate is recommended only if its lead holds at like use. Weigh how each looks after its bugs too."
)


def recommendation(comparison: Ranking) -> str:
    """The recommendation in a few words."""
    if comparison.recommended:
        proviso = ", if it is used as much" if comparison.use_is_unknown else ""
        return f"Choose {comparison.names[comparison.recommended]}{proviso}"
    if len(comparison.leaders) == 1:
        return "No clear winner"
    return "Too close to call" if comparison.leaders else "None passes"


def why_recommended(comparison: Ranking) -> str:
    """The reason for the recommendation, and its basis where the candidates were judged on different ones."""
    said = f"{_ranking(comparison)} {_like_use(comparison)}".strip()
    policy = comparison.candidates[0].settings.policy
    if not policy.threshold_is_set:
        said += f" All are held to the default threshold of {number(policy.threshold)}."
    care = _better_kept(comparison)
    if care and not comparison.as_good_at_like_use:
        said += f" {care}"
    if comparison.on_rolling:
        return f"{said} They are judged in different ways, so all are ranked on rolling use."
    if comparison.bases_differ:
        return f"{said} They are judged in different ways, so their counts are only roughly alike."
    return said


def _like_use(comparison: Ranking) -> str:
    """Whether the best candidate's lead survives allowing for how much each is used."""
    best, rival, uses = comparison.ranked[0], comparison.as_good_at_like_use, comparison.uses
    defects = comparison.judged[best].decision.remaining
    if defects is None or not comparison.has_several_components:
        return ""
    if rival is None and comparison.use_is_unknown:
        return "How much each is used is unknown, so fewer defects may only mean fewer users."
    if rival is None:
        is_tested = comparison.recommended and best in uses and len(uses) > 1
        return f"Its lead holds at like use, going by {USE_NAMES[uses[best].measure]}." if is_tested else ""
    names, scaled = comparison.names, at_like_use(defects, uses[best], uses[rival])
    return (
        f"But {names[best]} is used less than {names[rival]}: {uses[best].amount:,.0f} {USE_NAMES[uses[best].measure]} "
        f"against {uses[rival].amount:,.0f}. At like use it would have about {scaled:,.0f} against "
        f"{comparison.judged[rival].decision.remaining:,.0f}, which is no clear lead, so none is recommended."
    )


def _better_kept(comparison: Ranking) -> str:
    """The count favours a little-used project, so say when a busier one takes clearly better care of its bugs."""
    cares = {candidate: care_beside(candidate) for candidate in comparison.ranked}
    cared = {candidate: care for candidate, care in cares.items() if care and care.fixed_promptly is not None}
    best = comparison.ranked[0]
    others = [
        other for other in cared if other.evidence.dataset is not best.evidence.dataset and not other.decision.unfit
    ]
    if best not in cared or not others:
        return ""
    rival = max(others, key=lambda other: cared[other].fixed_promptly or 0)
    mine, theirs = cared[best], cared[rival]
    if theirs.reports_a_year <= mine.reports_a_year or (theirs.fixed_promptly or 0) < (mine.fixed_promptly or 0) + 0.1:
        return ""
    return (
        f"But {comparison.names[rival]} draws more reports and fixes more of them "
        f"within {PROMPT_DAYS} days: {theirs.fixed_promptly:.0%} against {mine.fixed_promptly:.0%}."
    )


def _left(assessment: Appraisal) -> str:
    decision = assessment.decision
    figure = estimate(decision.remaining or 0, decision.threshold)
    by = " by the published method" if decision.method_decides and decision.forecast else ""
    about = "at least" if decision.at_least else "about"
    return f"{about} {figure} {'defect' if figure == '1' else 'defects'} left{by}"


def _ranking(comparison: Ranking) -> str:
    names, (first, second) = comparison.names, comparison.ranked[:2]
    name, other, best, runner_up = names[first], names[second], comparison.judged[first], comparison.judged[second]
    if best.decision.remaining is None:
        return "No candidate has data that can carry a verdict. Open each one to see what it lacks."
    if not comparison.leaders:
        return f"{name} comes closest, with {_left(best)}. {Reasons(best.decision, best.evidence.series).flips}".strip()
    if len(comparison.leaders) > 1:
        return (
            f"{listing([names[leader] for leader in comparison.leaders])} get the same verdict, and their "
            "estimates overlap too much to tell them apart. Decide between them on other grounds."
        )
    successor = best.subject.superseded_by
    replaced = f" It has been replaced by {successor}." if successor else ""
    said = f"{name} gets “{headline(best).lower()}”, with {_left(best)}.{replaced}"
    theirs = "" if runner_up.decision.remaining is None else f", with {_left(runner_up)}"
    return f"{said} The next best, {other}, gets “{headline(runner_up).lower()}”{theirs}."


def alternative(other: Appraisal) -> str:
    """Another line of the same component that would pass."""
    assert other.subject.line
    reports = plural(len(other.evidence.series.reports or ()), "report")
    return (
        f"The {other.subject.line.name} line passes instead, and still gets patches: take {other.subject.take}. "
        f"It has {_left(other)}, judged on {reports}."
    )
