"""GraphQL's errors, which come with status 200."""

import re
from contextlib import suppress

from srgm_core.trackers.files.formats.json_export import parse_documents
from srgm_core.trackers.files.formats.json_records import Json, nested, text

_OUT_OF_TIME = re.compile(r"time(d )?out|something went wrong while executing|resource limits", re.IGNORECASE)
# The types of error that leave out one thing. Their messages quote its name, which may be any word.
OF_ONE_THING = frozenset({"NOT_FOUND", "FORBIDDEN"})


def errors_in(document: object) -> list[Json]:
    errors = nested(document).get("errors") or []
    return list(map(nested, errors if isinstance(errors, list) else [errors]))


def status_meant(body: bytes) -> int:
    """The status that REST has for a query that ran out of time or came too soon, so that it is retried as there."""
    said = ""
    if b'"errors"' in body:
        with suppress(ValueError):
            (document,) = parse_documents("The reply", body)
            errors = (error for error in errors_in(document) if text(error.get("type")) not in OF_ONE_THING)
            said = " ".join(text(error.get("message")) for error in errors)
    return 429 if "secondary rate limit" in said else 504 if _OUT_OF_TIME.search(said) else 200
