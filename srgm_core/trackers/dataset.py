"""What a source holds once it is read."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date

import pyarrow as pa

from srgm_core.basics.folding import fold
from srgm_core.trackers.traces import Traces

# Joins the values of a list field. Unlike a comma or a bar, no tracker allows it in a name.
SEPARATOR = "\x1f"

# `category` is the tracker's own view of a status: "done", "open" or empty.
WORD_FIELDS = ("key", "summary", "type", "status", "category", "resolution", "priority")
# `versions` are the affected ones. `fix_versions` alone may be null: for an issue whose source had no such column.
LIST_FIELDS = ("components", "labels", "versions", "fix_versions")
# With more of the closed issues null than this, the others' Fix Versions are set aside, lest they pass for all.
MOST_UNREAD_FIXES = 0.1
DATE_FIELDS = ("created", "updated", "resolved")
ISSUE_SCHEMA = pa.schema(
    [(name, pa.string()) for name in (*WORD_FIELDS, *LIST_FIELDS)] + [(name, pa.timestamp("s")) for name in DATE_FIELDS]
)
# For each merged pull request, by its number: the keys of the issues that its description closes. Where an
# issue names its pull request, the entry is "pull#issue", since that pull's other issues may come in another run.
PullLinks = Mapping[str, tuple[str, ...]]


@dataclass(frozen=True)
class Counts:
    """Defects per period, from a source that has no issues."""

    defects: tuple[int, ...]
    effort: tuple[float, ...] | None = None
    unit: str = "week"
    start: date | None = None


@dataclass(frozen=True)
class Releases:
    """What a list of versions says of each."""

    dates: Mapping[str, date] = field(default_factory=dict)
    # Out, on a day that the list does not give.
    undated: frozenset[str] = frozenset()
    # Said not to be out.
    planned: frozenset[str] = frozenset()
    # Drafts and pre-releases. The same version may have a final release too.
    drafts: frozenset[str] = frozenset()
    # Whether the tracker has just given it, so that it has every version that is still planned.
    is_current: bool = False
    # The day from which the tracker has just listed every release, and the names that it has as tags only.
    whole_since: date | None = None
    tags: frozenset[str] = frozenset()

    def __or__(self, later: "Releases") -> "Releases":
        return Releases(
            {**self.dates, **later.dates},
            self.undated | later.undated,
            self.planned | later.planned,
            self.drafts | later.drafts,
            self.is_current or later.is_current,
            min(filter(None, (self.whole_since, later.whole_since)), default=None),
            self.tags | later.tags,
        )


@dataclass(frozen=True)
class PackageNote:
    """A package that leads to a component, as far as it bears on the verdict."""

    name: str
    # Deprecated or archived, and the maintainers' reason.
    retired: bool = False
    reason: str = ""
    # Whether the tracker serves other packages too.
    shared: bool = False
    # The package's own tracker, where that cannot be read and this data stands in for it.
    unread_tracker: str | None = None


@dataclass(frozen=True, eq=False)
class Dataset:
    """A component's issues (in `ISSUE_SCHEMA`, dates in UTC) or its counts, and where they came from."""

    name: str
    tracker: str
    origin: str
    issues: pa.Table | None = None
    counts: Counts | None = None
    release_dates: Mapping[str, date] = field(default_factory=dict)
    # What the reader decided or passed over, for the user to check.
    notes: tuple[str, ...] = ()
    # Why the export looks cut off at a row limit, if it does.
    cut_short: str = ""
    partial: bool = False
    # The filter decisions kept for this component, each as "field:word".
    count: tuple[str, ...] = ()
    ignore: tuple[str, ...] = ()
    # Set where the source is known to run past its last issue.
    observed_until: date | None = None
    read_on: date | None = None
    # Set for a shortened history: every issue reported from this day on is here, and older ones may be missing.
    complete_from: date | None = None
    # Whether the tracker says that the project is archived.
    archived: bool = False
    # The project's address, where it was collected from one or the file shows it.
    address: str | None = None
    # The fields that the source does not hold at all, as against those that it leaves empty.
    absent: frozenset[str] = frozenset()
    # For a field that only some of the files hold: the keys of the issues that stand in none of those.
    gaps: Mapping[str, pa.Array] = field(default_factory=dict)
    # The filter decisions kept for closed reports: left unfixed, or rejected as no defect. Each is "field:word".
    left: tuple[str, ...] = ()
    rejected: tuple[str, ...] = ()
    # The number of issues that the tracker says its search found, where an export gives it.
    claimed: int | None = None
    # For each header row that needed a column mapping: the one that the user gave, or none if it was remembered.
    mappings: Mapping[tuple[str, ...], Mapping[str, str]] = field(default_factory=dict)
    # The versions that the tracker lists as planned, and not out.
    unreleased: frozenset[str] = frozenset()
    # Signs of use when the data was read, where the tracker or a package service gave them.
    stars: int | None = None
    dependents: int | None = None
    # The day of the last push or other activity, where the tracker gave it.
    last_activity: date | None = None
    # Where a tracker gave clearly fewer issues than its counts or its numbering show: how many of how many.
    missing: tuple[int, int] | None = None
    # The versions that an export calls released without giving a date. The store stops calling them unreleased.
    released_undated: frozenset[str] = frozenset()
    packages: tuple[PackageNote, ...] = ()
    # The releases that are final by the rules of their package's ecosystem, although their names do not read so.
    published_finals: frozenset[str] = frozenset()
    # Whether a package's registry gave the release dates. Unlike tags and lists, those cannot stop being kept.
    dated_by_registry: bool = False
    # What the repository's history shows, where it has been read.
    traces: Traces | None = None
    pull_links: PullLinks = field(default_factory=dict)

    def package_of(self, prefix: str) -> str:
        """A version's package, or "" where that is only the component's own name: in Ignite, ignite-1.4 is 1.4."""
        return "" if prefix == fold(self.name) else prefix
