"""Match the release that a user dates to one that the component has, so that a slip does not pass unseen."""

from collections.abc import Mapping
from datetime import date
from difflib import get_close_matches

from srgm_core.basics.errors import InputError
from srgm_core.basics.formatting import listing, quoted
from srgm_core.series.ledger import Ledger
from srgm_core.series.versions import names_meant


def matched_dates(ledger: Ledger, dates: Mapping[str, date | None], new: bool) -> dict[str, date | None]:
    """The dates under the component's own names. `new` allows a release that no issue names yet."""
    dataset = ledger.dataset
    known = list(dict.fromkeys([*ledger.named_versions, *dataset.release_dates, *sorted(dataset.unreleased)]))
    matched = {}
    for typed, released in dates.items():
        meant = names_meant(typed, known)
        # Where issues name no versions, a date is all that a release has.
        if len(meant) != 1 and not (released and (new or not ledger.named_versions)):
            close = meant or get_close_matches(typed, known, 5) or known
            choices = f" Did you mean {listing([quoted(one) for one in close], 5, 'or')}?" if close else ""
            cure = " If no issue names it yet, mark it as a new release (--new)." if released else ""
            raise InputError(f"{dataset.name} has no release {quoted(typed)}.{choices}{cure}")
        matched[meant[0] if len(meant) == 1 else typed] = released
    return matched
