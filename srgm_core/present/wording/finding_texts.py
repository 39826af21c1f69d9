"""Each finding on the data: the problem, and how it would bend the answer or what to do."""

from collections.abc import Sequence

from srgm_core.basics.formatting import day, listing, percent, plural, quoted
from srgm_core.defects.checks import findings
from srgm_core.defects.checks.findings import Finding
from srgm_core.defects.counting.rulings import Ruling

# What follows a least figure that is within the threshold, by the finding's id.
CANNOT_PASS = {
    findings.Shortened.id: "Older ones may be missing, so it cannot pass until the older history is fetched.",
    findings.WordInTitle.id: "A word in the title finds only about half, so it cannot pass. "
    "Pick a label or component, or count everything.",
}
_LOOKS_SAFER = "It may look safer than it is."


def unknown_words(rulings: Sequence[Ruling]) -> str:
    """Such as: the type “Glitch” (3 issues) and an empty resolution (1 issue)."""

    def named(ruling: Ruling) -> str:
        word = f"the {ruling.field} {quoted(ruling.word)}" if ruling.word else f"an empty {ruling.field}"
        return f"{word} ({plural(ruling.issues, 'issue')})"

    return listing(list(map(named, rulings)), 4)


def describe(finding: Finding) -> tuple[str, str]:
    """The problem and its effect."""
    match finding:
        # What bars a verdict.
        case findings.Partial():
            return (
                "The collection is partial: it stopped before it had the weeks that a verdict needs.",
                "Missing weeks would pass for quiet ones. Resume it to get a verdict.",
            )
        case findings.Archived():
            return "The project is archived.", "Nobody can report or fix a defect in it. Look for its successor."
        case findings.HistoryTooShort(complete_from, needed_from):
            return (
                f"The history is whole only from {day(complete_from)}, and this needs it from {day(needed_from)}.",
                "The missing weeks would pass for quiet ones. Fetch the older history on Collect.",
            )
        case findings.TooFewReports(reports, least):
            return (
                f"The source has {plural(reports, 'bug report')} in all, and a verdict needs {least}.",
                "So few may only mean few users. Import more history, or check on Filter what counts as a bug.",
            )
        case findings.Stopped(last_day, strays, expected):
            since = f"only {plural(strays, 'issue')}" if strays else "nothing"
            return (
                f"The tracker fell silent on {day(last_day)}: {since} came later, where {expected:,} were due.",
                "The project may have moved or stopped. If only the export ends there, judge it as of that day.",
            )
        case findings.MostlyRejected(rejected, reports):
            return (
                f"{rejected:,} of {plural(reports, 'bug report')} were rejected, far more than real projects reject.",
                "Real defects may be among them. Read a few, and check on Filter what their words mean.",
            )
        # How much data there is.
        case findings.RowLimit(why):
            return why, (
                "Missing new issues make it look safer than it is, and missing old ones shorten its history. "
                "Export the rest and import it into the same component."
            )
        case findings.MissingIssues(missing, expected):
            return (
                f"Issues are missing: the tracker did not give {missing:,} of {expected:,} that it counts or numbers.",
                "They may be bugs that are private or of a custom type, so the figure is a least one. "
                "Fetch everything again with a token that may read them, or import an export. "
                "If they were deleted, as spam is, say so with srgm collect --accept-gaps.",
            )
        case findings.Shortened(complete_from):
            return (
                f"The history is shortened: it is whole from {day(complete_from)}.",
                "Older defects may be missing, so the figure is a least one. Fetch the older history on Collect.",
            )
        case findings.WordInTitle(words):
            return (
                f"Only defects with {listing(list(map(quoted, words)), 3, 'or')} in their title count for that part.",
                "A word in the title finds about half of a part, so the figure is a least one and cannot pass. "
                "Pick a label or a component instead, or count everything.",
            )
        case findings.FewWeeks(weeks, unit):
            return (
                f"It has only {plural(weeks, 'complete ' + unit)} behind it.",
                "Most of its defects are still to come, so the estimate is rough.",
            )
        case findings.FewDefects(defects):
            return (
                f"The evidence is thin: {plural(defects, 'defect')} to go by.",
                "One more report can change the answer, and few reports may only mean few users.",
            )
        case findings.ManyOpen(waiting, fixed):
            return (
                f"{plural(waiting, 'bug report')} are still open, against {fixed:,} fixed.",
                "The published method counts only fixed bugs, so a backlog flattens its curve.",
            )
        # Words that the rules do not know, or do not find.
        case findings.UnknownWords(words):
            return (
                f"The rules do not know {unknown_words(words)}.",
                "The estimate is off if these issues are read wrongly. Decide on each on Filter.",
            )
        case findings.UnusedRules(decisions):
            return f"No issue matches {listing(decisions)}.", "That rule has no effect; check its spelling."
        case findings.NoTypes():
            return (
                "The source does not say which issues are bugs, so all are taken to be.",
                "Requests and questions among them make the estimate too high.",
            )
        case findings.NoBugs():
            return "No type or label is taken to mean bug.", "Nothing counts until one is chosen on Filter."
        case findings.NoPriorities():
            return (
                "Too few of its bugs have a known priority or severity to tell the severe ones.",
                "Count all defects, or say on Filter which words mean severe.",
            )
        # Kinds and parts.
        case findings.FewBugLabels(bugs, issues):
            return (
                f"Only {bugs:,} of {plural(issues, 'issue')} count as bugs.",
                f"That is unusually few: bugs may be filed under other kinds. {_LOOKS_SAFER}",
            )
        case findings.ManyUnmarked(unmarked, issues, probable, treatment, by_titles):
            basis = "their titles" if by_titles else "the share of bugs among the others"
            effects = {
                "estimate": f"Going by {basis}, about {probable:,} count as bugs, and the range is wider for it.",
                "ignore": f"None of them is counted, as you asked. {_LOOKS_SAFER}",
                "count": "All of them count as bugs, as you asked, so the figure is likely too high.",
            }
            return f"{unmarked:,} of {plural(issues, 'issue')} are not marked as any kind.", effects[treatment]
        case findings.FewNameParts(unplaced, bugs, share):
            return (
                f"{unplaced:,} of {plural(bugs, 'bug')} name no part, and {share:.0%} of them count here.",
                "That share rests on the few that do name one. Count everything to be safe.",
            )
        case findings.LabellingStopped(last_day, issues):
            return (
                f"Bug labels stop on {day(last_day)}, and {plural(issues, 'issue')} since then have no kind.",
                "New bugs would go uncounted. Check on Filter whether the project marks them another way now.",
            )
        # Which reports belong to the subject.
        case findings.OwnedByTime(None):
            return (
                "This tracker names no affected versions, so it owns all that was reported from its date on.",
                "Reports about other releases are mixed in.",
            )
        case findings.OwnedByTime(str(ended_by)):
            return (
                f"This tracker names no affected versions, so it owns what was reported until {quoted(ended_by)}.",
                "Reports about other releases are mixed in, and late ones about this one are missed.",
            )
        case findings.NoVersion(share):
            return (
                f"{percent(round(share, 2))} of the bugs reported in these weeks name no definite version.",
                f"Those that belong here are not counted. {_LOOKS_SAFER}",
            )
        case findings.PerhapsNotOut(version):
            return (
                f"{quoted(version)} has no release date, and is known only from the bugs that name it.",
                "Developers name a version before it is out. Check that it is, or give the release dates.",
            )
        case findings.PerhapsOut(line):
            return (
                f"Bugs already name the {line} line. It has no release date, so it is taken as not out.",
                "If it is out, give its date: this line may look quiet because its users have moved on.",
            )
        case findings.NoReleaseDate():
            return (
                "It has no release date, so week 1 starts with its first defect.",
                "Defects from before the release may be on the curve, and bend it. Give the release date.",
            )
        # Closings that may be no fix in the user's hands.
        case findings.Sweep(days, defects, taken_as_fixed):
            others = [plural(len(days) - 2, "other day")] if len(days) > 2 else []
            when = listing([*map(day, days[:2]), *others])
            return (
                f"Old reports were closed in bulk on {when}, with no sign of a fix for {plural(defects, 'defect')}.",
                f"They count as fixed, as you asked. {_LOOKS_SAFER}"
                if taken_as_fixed
                else "They count as still there. If they were fixed, say so on Filter.",
            )
        case findings.ReleaseDatesStop(last_day, fixes, some_are_unreleased):
            taken = "Only the traced count as unreleased" if some_are_unreleased else "They are taken as released"
            return (
                f"The release dates stop on {day(last_day)}, and {plural(fixes, 'bug')} got fixed later.",
                f"{taken}, which may be wrong. Give any newer dates, or collect it by its package's name.",
            )
        # Dates.
        case findings.NoFixDates(defects):
            return (
                f"There is no fix date for {plural(defects, 'defect')}, so today's status stands in.",
                "Some may have been fixed after the as-of date: the result knows more than anyone did then.",
            )
        case findings.Spike(peak, issues):
            return (
                f"A spike of {issues:,} issues came on one day, {day(peak)}, as after a migration.",
                f"Their true dates are lost, and the calm after a spike passes for growing reliability. {_LOOKS_SAFER}",
            )
        case findings.FutureDates(issues):
            return f"A date after today stands on {plural(issues, 'issue')}.", "Such dates are passed over."
        case findings.PastTheData(last_day):
            return (
                f"The data ends on {day(last_day)}, before the as-of date.",
                f"The weeks between count as quiet. {_LOOKS_SAFER}",
            )
        case findings.Stale(last_day):
            return (
                f"The data ends on {day(last_day)}: the export is old, or the project has moved or stopped.",
                "The verdict describes that day, not today.",
            )
    raise TypeError(f"{finding!r} has no wording")
