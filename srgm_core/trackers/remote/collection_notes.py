"""Remarks on what a collection brought. The store keeps them as text."""

from collections.abc import Iterator, Sequence

from srgm_core.basics.formatting import listing, plural, quoted
from srgm_core.trackers.remote.notices import Remarks


def notes(remarks: Remarks, unused_terms: Sequence[str]) -> Iterator[str]:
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
