"""Invented traces, for the tests that need no repository."""

from datetime import date

from srgm_core.trackers.traces import Trace, Traces


def traces_of(tags, fixes, off_trunk=(), backports=None):
    """`tags` gives each tag's ISO day. `fixes` gives each key the day of its commit and the tags that hold it."""
    places = {tag: 1 << place for place, tag in enumerate(tags)}
    return Traces(
        "https://example.org/invented.git",
        {tag: date.fromisoformat(day) for tag, day in tags.items()},
        {
            key: Trace(
                date.fromisoformat(day),
                sum(places[tag] for tag in holders),
                backports=tuple((tag, date.fromisoformat(on)) for tag, on in (backports or {}).get(key, ())),
            )
            for key, (day, holders) in fixes.items()
        },
        frozenset(off_trunk),
    )
