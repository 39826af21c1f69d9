"""What a collection learns of a project besides its issues: the tracker's facts, and remarks that become notes."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime

from srgm_core.basics.formatting import listing, plural, quoted

# Collections pass it on until a refresh has read the issues again.
DISCUSSIONS_UNCHECKED = (
    "GraphQL did not say which issues became discussions, so some may count as fixed. A refresh tries it again."
)


@dataclass(frozen=True)
class Project:
    """None stands for what the tracker did not say."""

    # The tracker's own id, which outlasts a rename and does not pass to whoever takes the name.
    id: str | None = None
    archived: bool | None = None
    stars: int | None = None
    # The last push on GitHub, and the last activity of any kind on GitLab.
    last_activity: datetime | None = None
    # GitLab's count, which includes those that it hides.
    open_issues: int | None = None
    # The length of GitHub's list of open issues. By REST, that holds the open pull requests too.
    open_listed: int | None = None


@dataclass
class Remarks:
    """What went wrong or was worked around during a collection. It becomes the component's notes."""

    # The issues that the tracker counted, and the far fewer that it gave.
    shortfall: tuple[int, int] | None = None
    gaps_accepted_to: int | None = None
    release_list_failed: bool = False
    release_list_unfinished: bool = False
    no_release_dates: bool = False
    dated_by_tags: bool = False
    undated_tags: int = 0
    token_refused: bool = False
    archiving_unknown: bool = False
    discussions_unchecked: bool = False
    old_open_unfinished: bool = False
    # The open issues that have left the tracker's list; None where a check was due and could not be made.
    departed: int | None = 0
    history_refused: bool = False
    # The SourceForge tracker that was read, where it is not the one in the address.
    other_tracker: str = ""


def notes_on(remarks: Remarks, unused_terms: Sequence[str]) -> Iterator[str]:
    """`unused_terms` are the filters in the pasted address that were not applied."""
    if unused_terms:
        yield (
            f"The address also filters by {listing([quoted(term, 30) for term in unused_terms])}. That was not "
            "applied, since a verdict needs closed issues and every week too. Leave issues out on Filter instead."
        )
    if remarks.other_tracker:
        yield f"The project has no tracker “bugs”, so its {quoted(remarks.other_tracker)} was read."
    if remarks.shortfall:
        counted, given = remarks.shortfall
        yield f"The tracker counted {counted:,} issues but gave {given:,}; the rest may be private."
    if remarks.gaps_accepted_to:
        yield f"The numbers missing below #{remarks.gaps_accepted_to} are taken for deleted issues (--accept-gaps)."
    if remarks.token_refused:
        yield "The project's organisation refused the token, so it was read without one, at the lower rate limit."
    if remarks.archiving_unknown:
        yield "The tracker did not say whether the project is archived. Look at its page, or give a token."
    if remarks.discussions_unchecked:
        yield DISCUSSIONS_UNCHECKED
    if remarks.old_open_unfinished:
        yield "Not all the older issues that are still open have been fetched. A refresh goes on with them."
    if remarks.departed is None:
        yield (
            "Some open issues may have been transferred or deleted, and that could not be checked. "
            "Refresh later, or fetch everything again (--full)."
        )
    elif remarks.departed:
        yield f"Dropped {plural(remarks.departed, 'open issue')} that the tracker has transferred or deleted."
    if remarks.history_refused:
        yield "The tracker refused the bugs' histories, so they have no fix dates."
    yield from _on_releases(remarks)


def _on_releases(remarks: Remarks) -> Iterator[str]:
    if remarks.release_list_failed:
        yield "The list of releases failed, so some release dates may be missing. A refresh tries it again."
    elif remarks.no_release_dates:
        yield "The tracker gives no release dates. Add them under Release dates on Collect, or with srgm releases."
    if remarks.dated_by_tags:
        rest = f" No date was fetched for {plural(remarks.undated_tags, 'more tag')}." if remarks.undated_tags else ""
        yield f"Versions that were tagged but not published as releases take their dates from their tags.{rest}"
    if remarks.release_list_unfinished and not remarks.undated_tags:
        yield "Only the newest releases have been read. The rest follow with the older history."
