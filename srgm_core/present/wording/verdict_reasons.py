"""A verdict and its reason."""

import math
from dataclasses import dataclass

from srgm_core.basics.formatting import chances, day, estimate, number, percent, plural
from srgm_core.defects.counting.columns import today
from srgm_core.defects.counting.scope import Rules
from srgm_core.defects.series.weekly import Series
from srgm_core.present.wording import finding_texts
from srgm_core.present.wording.model_reasons import no_model_reason
from srgm_core.reliability.assessment.appraisal import Appraisal
from srgm_core.reliability.decision.verdict import Decision
from srgm_core.reliability.forecast.next_release import Awaited
from srgm_core.reliability.forecast.predict import Forecast

VERDICT_NAMES: dict[str, str] = {
    "adopt": "Adopt",
    "wait": "Wait",
    "choose-another": "Choose another",
    "not-enough-data": "Not enough data",
    "stop-testing": "Stop testing",
    "keep-testing": "Keep testing",
}
THIN_ADOPT = "Adopt, on thin evidence"
NEXT_RELEASE = "Wait for the next release"
MOST_WORDS = 45
_WORDS_OF_PARTS = 3


def headline(appraisal: Appraisal) -> str:
    """Such as "Adopt" or "Wait 6 weeks"."""
    weeks, unit = appraisal.wait_weeks, appraisal.evidence.series.unit
    if appraisal.is_thin_adopt:
        return THIN_ADOPT
    if appraisal.decision.awaits_release:
        return NEXT_RELEASE
    return f"Wait {plural(weeks, unit)}" if weeks else VERDICT_NAMES[appraisal.verdict]


def threshold_label(decision: Decision) -> str:
    """For a chart. Only a user who set the threshold is said to accept it."""
    opening = "You accept" if decision.policy.threshold_is_set else "Default threshold:"
    return f"{opening} {number(round(decision.threshold, 1))}"


def likely(forecast: Forecast) -> str:
    """The range in brackets after a figure, where there is one."""
    return f" (likely {forecast.low:,} to {forecast.high:,})" if forecast.low < forecast.high else ""


@dataclass(frozen=True)
class Reasons:
    """The sentences that explain a decision."""

    decision: Decision
    series: Series

    @property
    def text(self) -> str:
        """The figure that decided, the threshold, and then as much of the rest as fits in 45 words."""
        decision = self.decision
        if decision.remaining is None:
            return " ".join(finding_texts.describe(decision.unfit[0])) if decision.unfit else self._no_answer
        if decision.unfit:
            return f"{self.figure} {finding_texts.CANNOT_PASS[decision.unfit[0].id]}"
        accepted = "You accept {}." if decision.policy.threshold_is_set else "The default threshold is {}."
        accepted = accepted.format(self._threshold)
        said = f"{self.figure} {accepted}"
        doubt, consequence = self._doubt, self._consequence
        weightier = consequence if decision.wait_weeks else doubt
        longest_first = [f"{said} {doubt} {consequence}", f"{said} {weightier}", said]
        if decision.turns_on_a_release:
            brief = f"{self.amount}.{self._left_out} {accepted}"
            longest_first[1:1] = f"{brief} {doubt} {consequence}", f"{brief} {consequence}"
        return next(" ".join(text.split()) for text in longest_first if len(text.split()) <= MOST_WORDS)

    @property
    def other_estimate(self) -> str:
        """The estimate that did not decide, under its own name."""
        decision, forecast, residual = self.decision, self.decision.forecast, self.decision.method.residual
        if forecast is None:
            return ""
        if decision.method_decides:
            return f"The forecast alone would pass it. {self._forecast_figure(forecast)}"
        if residual is None:
            why = "no curve passes its tests" if decision.method.models else "it has too few weeks or fixes to fit"
            return f"The published method gives no estimate here: {why}."
        said = f"The published method expects about {estimate(residual, decision.threshold)} more"
        if not forecast.drains:
            return f"{said} reports. It has no say here, since the code keeps changing under its curves."
        if not decision.method_takes_part:
            return f"{said}. It has no say here, since its curve never nears that total."
        return f"{said}. It counts only fixed defects, and is usually too low."

    @property
    def flips(self) -> str:
        """Where the verdict changes."""
        decision = self.decision
        if decision.outlook is None:
            return ""
        least = math.ceil(decision.outlook.needed[0] - 1e-9)
        sure, forecast = "", decision.forecast
        if forecast and least > (decision.remaining or 0):
            by_method = least > forecast.residual.quantile(decision.policy.confidence)
            sure = ", for the published method to agree" if by_method else f", to be {self._confidence} sure"
        if decision.verdict == "adopt":
            return f"It stays “adopt” down to a threshold of {least:,}."
        week = decision.outlook.first_week(decision.threshold)
        said = f"Adopt from a threshold of {least:,}{sure}"
        # No wait beyond two years has been replayed.
        return f"{said}; or in {plural(week, self.series.unit)}." if week and week <= 104 else f"{said}."

    @property
    def _confidence(self) -> str:
        return percent(self.decision.policy.confidence)

    @property
    def _threshold(self) -> str:
        share, threshold = self.decision.policy.threshold_share, self.decision.threshold
        return number(threshold) if share is None else f"{number(round(threshold, 1))} ({percent(share)} of all)"

    @property
    def amount(self) -> str:
        """The figure that decided, in a few words: About 27 defects remain."""
        return self._remain(estimate(self.decision.remaining or 0, self.decision.threshold))

    @property
    def figure(self) -> str:
        """The figure that decided, if one did, with its range and its parts."""
        decision = self.decision
        if decision.remaining is None:
            return ""
        if decision.forecast and not decision.method_decides:
            return self._forecast_figure(decision.forecast)
        return f"{self.amount}{self._where}, by the published method."

    def _remain(self, figure: str) -> str:
        opening = "At least" if self.decision.at_least else "About"
        return f"{opening} 1 defect remains" if figure == "1" else f"{opening} {figure} defects remain"

    @property
    def _where(self) -> str:
        rules = self.series.ledger.rules if self.series.ledger else Rules()
        if not rules.only:
            return ""
        return f" in {rules.parts_named}" if len(rules.parts_named.split()) <= _WORDS_OF_PARTS else " in your parts"

    @property
    def below_the_amount(self) -> str:
        """The rest of the figure's sentence, for a banner whose headline is the amount."""
        forecast = self.decision.forecast
        if forecast is None or self.decision.method_decides:
            return f"That is by the published method{self._where}."
        return f"Likely {forecast.low:,} to {forecast.high:,}{self._where}{self._terms(forecast)}"

    def _forecast_figure(self, forecast: Forecast) -> str:
        return f"{self._remain(f'{forecast.median:,}')}{self._where}{likely(forecast)}{self._terms(forecast)}"

    def _terms(self, forecast: Forecast) -> str:
        window = "" if forecast.drains else f" in {self.series.subject.ahead} weeks"
        if forecast.known is None:
            reported = "" if forecast.drains else f" or reported{window}"
            return f", counting all that is yet to be fixed{reported}."
        more = f"{forecast.more:,} more expected{window}"
        if forecast.more < 0:
            more = f"less {-forecast.more:,} as some get rejected"
        return f": {forecast.known:,} known, {more}.{self._left_out}"

    @property
    def _left_out(self) -> str:
        older = self.series.known.left_out if self.series.known else 0
        return f" {older:,} older {'is' if older == 1 else 'are'} left out." if older else ""

    @property
    def _doubt(self) -> str:
        """The odds, where the verdict is not what the figure alone suggests, as when it fails within the threshold."""
        decision = self.decision
        within = (decision.remaining or 0) <= decision.threshold
        if decision.chance is None or decision.method_decides or within == (decision.verdict == "adopt"):
            return ""
        odds = chances(decision.chance, decision.policy.confidence)
        return f"Staying within it has {odds}; {self._confidence} is needed."

    @property
    def _consequence(self) -> str:
        decision, unit = self.decision, self.series.unit
        if decision.verdict != "adopt" and decision.forecast and decision.forecast.awaited.fixes:
            return self._on_the_next_release(decision.forecast.awaited)
        if weeks := decision.wait_weeks:
            end = self.series.after_waiting(weeks)
            if end and end < today():
                return f"It needed {weeks:,} more {unit if weeks == 1 else unit + 's'} from the as-of date."
            return f"It should pass in {plural(weeks, unit)}{f', on {day(end)}' if end else ''}."
        if decision.verdict != "choose-another":
            return ""
        if self.series.ended_by:
            return "It has been replaced, so waiting will not help."
        if not decision.may_wait:
            return "Waiting will not help: new code brings new defects."
        wait = decision.policy.max_wait
        return f"Waiting {plural(wait, unit)} would not be enough." if wait else "You allow no wait."

    def _on_the_next_release(self, awaited: Awaited) -> str:
        decision, known = self.decision, self.series.known
        week = decision.outlook.first_week(decision.threshold) if decision.outlook else None
        count = awaited.released_by(week, decision.policy.confidence) if week else awaited.fixes
        about = "An estimated " if known and known.closed_since_release else ""
        fixed = f"{about}{count:,} {'is fixed, and waits' if count == 1 else 'are fixed, and wait'} for a release."
        if not decision.turns_on_a_release:
            return f"{fixed} That release would not be enough."
        if decision.at_least:
            return fixed
        if week is None:
            return f"{fixed} This project's record does not tell when one will come."
        too_long = "" if decision.wait_weeks else ", past your longest wait"
        return f"{fixed} This project's next one usually comes within {plural(week, 'week')}{too_long}."

    @property
    def _no_answer(self) -> str:
        method = self.decision.method
        said = no_model_reason(method, self.series.unit, briefly=True)
        if method.shortage != "too-few-weeks":
            return said
        if self.series.ended_by:
            return f"{said} The next line ends the series; judge rolling use instead, or let it own later reports too."
        return f"{said} Judge its line or rolling use instead, or look again later." if self.series.reports else said
