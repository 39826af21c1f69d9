"""What is said while a product is scanned or refreshed, and afterwards."""

from collections import defaultdict

from srgm_core.basics.formatting import listing, plural
from srgm_core.present.results.scan import Scan
from srgm_core.present.wording import product_texts
from srgm_core.workspace.products.scan_watch import AnonymousHour, Step
from srgm_core.workspace.refreshing import ProductRefresh

STOPPED = "What has arrived is kept. Scan again to resume."
_MOST_CHANGES = 30


def step(reached: Step) -> str:
    doing = {
        "looking-up": "Looking up packages",
        "fetching": "Fetching trackers",
        "judging": "Judging dependencies",
        "older-history": "Adding the history that rows need",
    }[reached.stage]
    if reached.name:
        return f"{doing}: {reached.name} ({reached.done + 1:,} of {reached.total:,})."
    return f"{doing}: {reached.done:,} of {reached.total:,}."


def hour(reach: AnonymousHour, cure: str = "put a token in GITHUB_TOKEN") -> str:
    opening = f"{'With this' if reach.has_token else 'Without a'} token, GitHub's quota for this hour"
    if reach.due <= reach.in_reach:
        return f"{opening} should do for the {plural(reach.due, 'tracker')} of this scan."
    share = f"about {reach.in_reach:,} of {reach.due:,} trackers, the smallest first"
    if not reach.in_reach:
        share = f"only a part of {'the tracker' if reach.due == 1 else 'one tracker'}"
    return f"{opening} reaches {share}. Scan again next hour for more{'' if reach.has_token else f', or {cure}'}."


def failures(scan: Scan) -> list[str]:
    """A sentence for each cause, naming the dependencies that could not be fetched because of it."""
    by_cause = defaultdict(list)
    for row in scan.rows:
        if row.trouble:
            by_cause[row.trouble].append(row.name)
    return [f"{listing(names, 5)} could not be fetched. {cause}" for cause, names in by_cause.items()]


def changes(refreshed: ProductRefresh) -> list[str]:
    name, changed = refreshed.review.product.name, refreshed.changes
    said = [f"In {name}, {product_texts.row_change(change)}" for change in changed[:_MOST_CHANGES]]
    return [*said, f"In {name}, {len(changed) - len(said):,} more changed."] if len(changed) > len(said) else said


def refreshed(done: ProductRefresh) -> str:
    name, count = done.review.product.name, len(done.changes)
    changed = f"{product_texts.dependencies(count)} changed" if count else "no dependency changed"
    said = f"In the product {name}, {changed}."
    if done.review.product.scanned_at:
        return said
    return f"{said} It has never been scanned online, so nothing was sent about it."
