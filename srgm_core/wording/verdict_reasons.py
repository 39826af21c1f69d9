"""A verdict and its reason."""

import math
from dataclasses import dataclass

from srgm_core.assessment.appraisal import Appraisal
from srgm_core.basics.formatting import chances, day, estimate, number, percent, plural
from srgm_core.decision.verdict import Decision
from srgm_core.forecast.predict import Forecast
from srgm_core.series.columns import today
from srgm_core.series.weekly import Series
from srgm_core.wording import finding_texts
from srgm_core.wording.model_reasons import no_model_reason

VERDICT_NAMES: dict[str, str] = {
    "adopt": "Adopt",
    "wait": "Wait",
    "choose-another": "Choose another",
    "not-enough-data": "Not enough data",
    "stop-testing": "Stop testing",
    "keep-testing": "Keep testing",
}
MOST_WORDS = 45


def headline(appraisal: Appraisal) -> str:
    """Such as "Adopt" or "Wait 6 weeks"."""
    weeks, unit = appraisal.wait_weeks, appraisal.evidence.series.unit
    return f"Wait {plural(weeks, unit)}" if weeks else VERDICT_NAMES[appraisal.verdict]


def likely(forecast: Forecast) -> str:
    """The range in brackets after a figure, where there is one."""
    return f" (likely {forecast.low:,} to {forecast.high:,})" if forecast.low < forecast.high else ""


def _defects(figure: str) -> str:
    return f"{figure} defect" if figure == "1" else f"{figure} defects"


@dataclass(frozen=True)
class Reasons:
    """The sentences that explain a decision."""

    decision: Decision
    series: Series

    @property
    def text(self) -> str:
        """The figure that decided, the threshold, and then as much of the rest as fits in 45 words."""
        decision = self.decision
        if decision.unfit:
            return " ".join(finding_texts.describe(decision.unfit[0]))
        if decision.remaining is None:
            return self._no_answer
        said = f"{self.figure} You accept {self._threshold}."
        doubt, consequence = self._doubt, self._consequence
        fuller = (f"{said} {doubt} {consequence}", f"{said} {consequence if decision.wait_weeks else doubt}", said)
        return next(" ".join(text.split()) for text in fuller if len(text.split()) <= MOST_WORDS)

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
    def figure(self) -> str:
        """The figure that decided, if one did."""
        decision = self.decision
        if decision.remaining is None:
            return ""
        if decision.forecast and not decision.method_decides:
            return self._forecast_figure(decision.forecast)
        left = estimate(decision.remaining, decision.threshold)
        return f"About {_defects(left)} remain{'s' if left == '1' else ''}, by the published method."

    def _forecast_figure(self, forecast: Forecast) -> str:
        said = f"About {_defects(f'{forecast.median:,}')} remain{'s' if forecast.median == 1 else ''}{likely(forecast)}"
        window = "" if forecast.drains else f" in the next {self.series.subject.ahead} weeks"
        if forecast.known is None:
            return f"{said}, counting all that is yet to be fixed{window and ' or reported' + window}."
        return f"{said}: {forecast.known:,} known, {forecast.hidden:,} yet to be reported{window}."

    @property
    def _doubt(self) -> str:
        """Why a figure on one side of the threshold gives the verdict of the other."""
        decision = self.decision
        within = (decision.remaining or 0) <= decision.threshold
        if decision.chance is None or decision.method_decides or within == (decision.verdict == "adopt"):
            return ""
        odds = chances(decision.chance, decision.policy.confidence)
        return f"Staying within it has {odds}; you ask for {self._confidence}."

    @property
    def _consequence(self) -> str:
        decision, unit = self.decision, self.series.unit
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

    @property
    def _no_answer(self) -> str:
        method = self.decision.method
        said = no_model_reason(method, self.series.unit, briefly=True)
        if method.shortage != "too-few-weeks":
            return said
        if self.series.ended_by:
            return f"{said} The next line ends the series; judge rolling use instead, or let it own later reports too."
        return f"{said} Judge its line or rolling use instead, or look again later." if self.series.reports else said
