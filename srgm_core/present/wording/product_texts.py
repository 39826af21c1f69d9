"""What is said of a product as a whole."""

from collections.abc import Iterator, Mapping, Sequence

from srgm_core.basics.formatting import day, listing, plural, quoted
from srgm_core.dependencies.lists.dependency_list import DependencyList
from srgm_core.dependencies.product.product import ListChange, Product
from srgm_core.dependencies.product.review import Review, RowChange
from srgm_core.dependencies.product.rows import Row, State, Totals
from srgm_core.present.wording.dependency_texts import ADVICE_NAMES, FLAG_NAMES, counted, merely_closed, verdict
from srgm_core.present.wording.overview_texts import YEARS_OF_FIXING, measure
from srgm_core.reliability.overview.peers import peers_median

INVENTED = "The product, its versions in use and its thresholds are invented. Its dependencies' records are real."
TRACED = "“Fixed” counts the fixes that are traced to the newest version, and that yours lacks. There may be more."
BY_TIME = (
    "“Closed” counts the bug reports that were closed between the two releases, with no traced fix. "
    "Many such reports change nothing in the product."
)
ABOUT_THE_PROJECT = "“Remaining” is about what you would take today, and not about the version that you use."
SIZE_CAVEAT = "Counts follow a project's size and use, so a higher count does not mean a worse project."
SHARED = "Packages that share a tracker show that whole tracker's defects. The totals count each defect once."
ADVICE_RULE = (
    "Replace what is archived or deprecated, or fails your threshold. Upgrade where a newer version fixes defects of "
    "yours, or bug reports were closed since. Keep where the record is whole, and shows neither."
)
ORDINARY = "Being behind is ordinary: plan the upgrades, and take the patches first."
FIXED_LISTS = "The worst and newest few of the first upgrades. The workbook has longer lists for all of them."
WAIVER_RULE = "A waiver keeps a dependency from failing the gate, through its last day. It does not change the advice."
# For one, and for several.
_GAPS: dict[State, tuple[str, str]] = {
    "too-small": ("is too small to judge", "are too small to judge"),
    "not-fetched": ("has not been fetched", "have not been fetched"),
    "unresolved": ("has no known tracker", "have no known tracker"),
    "unsupported": ("has a tracker that cannot be used", "have trackers that cannot be used"),
    "private": ("is private", "are private"),
}


def _of(count: int, singular: str, several: str) -> str:
    """A count with its verb. Empty for none."""
    return f"{count:,} {singular if count == 1 else several}" if count else ""


def _joined(clauses: Sequence[str]) -> str:
    *first, last = clauses
    return f"{', '.join(first)}, and {last}" if first else last


def dependencies(count: int, kind: str = "") -> str:
    return " ".join(filter(None, [f"{count:,}", kind, "dependency" if count == 1 else "dependencies"]))


def summary(review: Review) -> str:
    """The opening. Where under half could be judged, that comes first."""
    totals = review.wanted
    count, judged = len(totals.rows), totals.coverage["judged"]
    if not review.rows:
        return f"The list names no dependency. {left_out(review.product.listed)}".strip()
    if not count:
        return f"The list has {dependencies(len(review.rows))}, and none is a direct run-time one."
    kind = _kind_scanned(review)
    subject, found = dependencies(count, kind), list(filter(None, _findings(totals)))
    gaps = list(filter(None, (_of(totals.coverage[state], *words) for state, words in _GAPS.items())))
    unknown = f"{listing(gaps)}." if gaps else ""
    known = f"From what is known, {_joined(found)}. {_upgrades(totals)}" if found else ""
    if doubtful := sum(row.advice == "unknown" and row.has_doubt for row in totals.rows):
        unknown = f"{unknown} For {doubtful:,}, it is not known what an upgrade would fix.".strip()
    if count == 1 and not judged:
        only, why = " ".join(filter(None, ["The only", kind, "dependency"])), _GAPS[totals.rows[0].state][0]
        return f"{only} could not be judged: it {why}. {known}".strip()
    if 2 * judged < count:
        share = f"Only {judged:,}" if judged else "None"
        return f"{share} of {subject} could be judged: {unknown} {known}".strip()
    nothing = "none is known to need replacing or upgrading"
    return " ".join(
        filter(None, [f"Of {subject}, {_joined(found) if found else nothing}.", _upgrades(totals), unknown])
    )


def _kind_scanned(review: Review) -> str:
    """The word for the dependencies that a scan covers. Empty where it covers all."""
    if review.product.everything:
        return ""
    if review.product.tells_direct:
        return "direct"
    return "run-time" if len(review.wanted.rows) < len(review.rows) else ""


def _findings(totals: Totals) -> Iterator[str]:
    yield _of(totals.abandoned, "is no longer maintained", "are no longer maintained")
    yield _of(totals.failing, "fails your threshold", "fail your thresholds")
    yield _of(totals.silent, "has fallen silent", "have fallen silent")
    yield _of(totals.advice["upgrade"], "can be upgraded", "can be upgraded")


def _upgrades(totals: Totals) -> str:
    """Traced fixes and counts by dates are never added up."""
    fixed, closed = totals.by_upgrading(traced=True), totals.by_upgrading(traced=False)
    dated = sum(
        row.advice == "upgrade" and not (row.checkup.fixes and row.checkup.fixes.is_traced) for row in totals.rows
    )
    reports = f"{plural(closed, 'bug report')} closed since your {'version' if dated == 1 else 'versions'}."
    if not fixed:
        return f"{'It has' if dated == 1 else 'They have'} {reports}" if closed else ""
    gain = f"would fix at least {plural(fixed, 'known defect')}."
    if not closed:
        return f"Upgrading {gain}"
    rest = "one has" if dated == 1 else f"{dated:,} have"
    return f"Upgrading {totals.advice['upgrade'] - dated:,} of them {gain} The other {rest} {reports}"


def headline(review: Review) -> str:
    totals = review.wanted
    if count := sum(row.needs_attention for row in review.rows):
        return f"{dependencies(count)} {'needs' if count == 1 else 'need'} attention"
    if totals.rows and not (review.product.scanned_at or totals.trackers):
        return "Nothing fetched yet"
    if is_little_known(totals):
        return "Too little is known"
    return (
        "Not everything could be checked" if review.gate("replace").lacks_evidence else "Nothing known needs attention"
    )


def is_little_known(totals: Totals) -> bool:
    """Whether there are no dependencies, or over half of them have no advice."""
    return not totals.rows or 2 * totals.advice["unknown"] > len(totals.rows)


def subtitle(review: Review) -> str:
    product = review.product
    seen = f"as of {day(review.as_of)}" if review.as_of else f"read on {day(product.read_at)}"
    return f"{dependencies(len(review.rows))} in {product.file_name}, {seen}"


def notes(review: Review) -> list[str]:
    """What the opening leaves out: the rows' troubles, the other dependencies, and the entries that were not read."""
    others = [row for row in review.rows if not row.wanted]
    said = list(_troubles(review.wanted.rows))
    if others:
        urgent = _of(sum(row.needs_attention for row in others), "needs", "need")
        fetched = f"; {urgent} attention" if urgent else ", which a scan fetches only if you ask for all"
        said.append(f"The list has {dependencies(len(others), 'indirect or development')}{fetched}.")
    said += [without_manifest(review.product.listed), unseen(review.product), unused_patterns(review.product)]
    if review.wanted.advice["upgrade"]:
        said.append(ORDINARY)
    return list(filter(None, [*said, INVENTED if review.product.as_of else ""]))


def _troubles(rows: Sequence[Row]) -> Iterator[str]:
    troubled = {
        "The policy does not fit {}.": [row.name for row in rows if row.checkup.is_misfit],
        "Not everything could be fetched for {}.": [row.name for row in rows if row.trouble or row.history_trouble],
        "The bugs of {} are probably tracked somewhere else.": [row.name for row in rows if row.tracker_in_doubt],
    }
    return (sentence.format(listing(names, 5)) for sentence, names in troubled.items() if names)


def without_manifest(listed: DependencyList) -> str:
    if "lock" not in listed.format or listed.files or listed.tells_direct:
        return ""
    return "This file alone does not tell which packages you use directly. Give its manifest too, or its folder."


def not_read(listed: DependencyList, entries: Sequence[str]) -> str:
    nouns = ("file or entry", "files or entries") if listed.files else ("entry of the list", "entries of the list")
    return f"{_of(len(entries), *nouns)} could not be read." if entries else ""


def unseen(product: Product) -> str:
    said, others = not_read(product.listed, product.unreadable), product.listed.other_packages
    return f"{said} A scan cannot check {_by_kind(others)}.".strip() if others else said


def files_read(listed: DependencyList) -> str:
    read = sum(file.is_read for file in listed.files)
    said, others = f"{plural(read, 'file')} read", len(listed.files) - read
    return f"{said}, {others:,} seen and not read" if others else said


def unused_patterns(product: Product) -> str:
    unused = list(map(quoted, product.unused_patterns))
    return f"No dependency fits {listing(unused)} in the policy. Check the spelling." if unused else ""


def cautions(review: Review) -> list[str]:
    checkups = [row.checkup for row in review.rows]
    usual = f"The median of the bundled projects is {measure('years_of_fixing', peers_median('years_of_fixing'))}."
    applies = {
        TRACED: any(checkup.fixes and checkup.fixes.is_traced and checkup.fixes.at_least for checkup in checkups),
        BY_TIME: any(merely_closed(checkup.fixes) for checkup in checkups),
        ABOUT_THE_PROJECT: any(checkup.standing for checkup in checkups),
        SIZE_CAVEAT: any(checkup.standing for checkup in checkups),
        f"{YEARS_OF_FIXING} {usual}": any(
            checkup.standing and checkup.standing.years_of_fixing for checkup in checkups
        ),
        SHARED: any(checkup.standing and "shared-tracker" in checkup.flags for checkup in checkups),
    }
    return [caution for caution, holds in applies.items() if holds]


def coverage(review: Review) -> str:
    totals = review.wanted
    return (
        f"{totals.coverage['judged']:,} of the {dependencies(len(totals.rows))} in the scan could be judged. "
        "Where too little is known, a dependency neither passes nor fails."
    )


def data_age(review: Review) -> str:
    """How far the trackers' data reaches, so that an offline scan does not pass for a fresh one."""
    days = [row.checkup.standing.as_of for row in review.rows if row.checkup.standing and row.checkup.standing.as_of]
    if not days or review.as_of:
        return ""
    ends = f"on {day(days[0])}" if min(days) == max(days) else f"between {day(min(days))} and {day(max(days))}"
    return f"The trackers' data ends {ends}."


def left_out(listed: DependencyList) -> str:
    kinds = listed.left_out
    return f"Entries that are no dependency were left out: {_by_kind(kinds)}." if kinds else ""


def _by_kind(counts: Mapping[str, int]) -> str:
    return listing([f"{kind} ({count:,})" for kind, count in counts.items()], len(counts))


def list_change(change: ListChange) -> str:
    counts = {"added": change.added, "removed": change.removed, "at another version": change.other_versions}
    parts = [f"{len(packages):,} {what}" for what, packages in counts.items() if packages]
    return (
        f"Since the list before: {listing(parts)}." if parts else "No package or version differs from the list before."
    )


def row_change(change: RowChange) -> str:
    before, after = change.before, change.after
    said = []
    if before.advice != after.advice:
        said.append(f"was “{ADVICE_NAMES[before.advice]}”, and is now “{ADVICE_NAMES[after.advice]}”")
    if before.verdict != after.verdict and (now := verdict(after.checkup.standing)):
        said.append(f"has the verdict “{now}”")
    said += [f"is now marked {FLAG_NAMES[flag]}" for flag in after.flags if flag not in before.flags]
    said += [f"is no longer marked {FLAG_NAMES[flag]}" for flag in before.flags if flag not in after.flags]
    if before.checkup.gap.newest != after.checkup.gap.newest and after.checkup.gap.newest:
        said.append(f"has a new version, {after.checkup.gap.newest}")
    if before.fixed_since != after.fixed_since and after.checkup.fixes:
        said.append(f"now has {counted(after.checkup.fixes)}")
    return f"{after.name} {'; it '.join(said) or 'is less well known than it was'}."


def deletion_question(name: str, serving: int) -> str:
    with_it = f", with the {plural(serving, 'component')} that only its scans needed" if serving else ""
    return f"Delete the product “{name}” and your choices for it{with_it}?"
