"""The cautions beside a verdict."""

from srgm_core.basics.formatting import estimate, listing, plural, quoted
from srgm_core.defects.checks.findings import Finding
from srgm_core.present.wording import finding_texts
from srgm_core.present.wording.verdict_reasons import VERDICT_NAMES
from srgm_core.reliability.assessment import cautions

# The rest are folded away.
MOST_SHOWN = 3
TREND_SENTENCES = {
    "growing": "Reliability is growing: defects are coming in more slowly than before.",
    "flat": "Reliability is not clearly growing: defects keep coming at about the same rate, "
    "so any total is a guess at where the curve will bend.",
    "declining": "Reliability is not growing: defects are coming in faster than before, so no total can be trusted.",
}


def caution(finding: Finding) -> str:
    """Any finding, as it stands beside a verdict."""
    match finding:
        case cautions.Superseded(by, is_patch=True):
            return f"It has been replaced by the patch {by}. An old patch looks quiet because its users have moved on."
        case cautions.Superseded(by, maintained=True):
            return f"It has been replaced by {by}, but its line still gets patches."
        case cautions.Superseded(by):
            return f"It has been replaced by {by}, and gets no more patches. It may look quiet because its users left."
        case cautions.WordsCouldFlip(words, verdict):
            return (
                f"The rules do not know {finding_texts.unknown_words(words)}. Read the other way, the verdict would be "
                f"“{VERDICT_NAMES[verdict].lower()}”. Decide on Filter."
            )
        case cautions.UncountedBacklog(unfixed):
            return (
                f"It has {plural(unfixed, 'known defect')} still unfixed, which the method does not count. "
                "These alone exceed your threshold."
            )
        case cautions.FixedOnly():
            return (
                "The source holds only fixed bugs, so no open one is known, and the figure is of all that is yet to be "
                "fixed. It is often too low: export the open issues too."
            )
        case cautions.Unlike(found):
            ways = listing([difference.value for difference in found])
            return f"This input is unlike those that the forecast learned from: {ways}. Take its range as rough."
        case cautions.NoGrowth(trend):
            return TREND_SENTENCES[trend]
        case cautions.SurvivorsDisagree(low, high):
            return f"The surviving models disagree widely: their totals run from {estimate(low)} to {estimate(high)}."
        case cautions.ModelCaveat(model):
            return f"{model.name} was selected. {model.caveat}"
        case cautions.Deprecated(packages):
            names = listing([package.name for package in packages], 3)
            reason = f" They say: {quoted(packages[0].reason, 200)}" if packages[0].reason else ""
            return f"The maintainers have deprecated {names}. Look for a successor, however few defects remain.{reason}"
        case cautions.OtherTracker(package):
            return (
                f"{package.name} keeps its bugs at {package.unread_tracker}, which cannot be read from here. "
                "Those are not counted, so the figure may be far too low."
            )
        case cautions.SharedTracker(names):
            share = "share this tracker" if len(names) > 1 else "shares this tracker with other packages"
            who = f"{listing(names, 3)} {share}"
            return f"{who}. The figure is for the whole project, and may be too high for one package."
    return " ".join(finding_texts.describe(finding))
