"""The verdict and its figures as HTML, for the pages and the HTML report alike."""

from collections.abc import Mapping
from dataclasses import dataclass
from html import escape

from srgm_core.present.elements.palette import VERDICT_COLOURS


@dataclass(frozen=True)
class Answer:
    """`tone` is a verdict, or "thin" for an adopt on thin evidence, or "neutral" for a figure without a verdict."""

    headline: str
    reason: str
    tone: str

    @property
    def colour(self) -> str:
        return VERDICT_COLOURS[self.tone]


BANNER_CSS = """
.srgm-banner { color: white; border-radius: 0.6rem; padding: 1rem 1.4rem; overflow-wrap: anywhere; }
.srgm-banner strong { display: block; font-size: 2.4em; line-height: 1.15; }
.srgm-banner p { font-size: 1.1em; margin: 0.4em 0 0; line-height: 1.35; }
.srgm-chip { color: white; border-radius: 0.5rem; padding: 0.5rem 0.8rem; font-size: 0.85rem; overflow-wrap: anywhere; }
.srgm-chip strong { display: block; font-size: 1.25rem; }
dl.srgm-figures { padding: 0; display: flex; flex-wrap: wrap; gap: 0.6rem 2.4rem; margin: 0.6rem 0; }
dl.srgm-figures dt { margin: 0; font-size: 0.875rem; font-weight: normal; opacity: 0.8; }
dl.srgm-figures dd { padding: 0; font-size: 1.6rem; font-weight: 600; margin: 0; }
"""


def banner_html(answer: Answer) -> str:
    """The verdict, large, with its reason."""
    why = f"<p>{escape(answer.reason)}</p>" if answer.reason else ""
    verdict = f"<strong>{escape(answer.headline)}</strong>"
    return f'<div class="srgm-banner" role="status" style="background:{answer.colour}">{verdict}{why}</div>'


def chip_html(headline: str, about: str, colour: str) -> str:
    """The verdict, small, with what it is about."""
    return (
        f'<div class="srgm-chip" style="background:{colour}"><strong>{escape(headline)}</strong>{escape(about)}</div>'
    )


def figures_html(figures: Mapping[str, str]) -> str:
    """A row of labelled figures that wraps instead of clipping."""
    items = "".join(f"<div><dt>{escape(label)}</dt><dd>{escape(value)}</dd></div>" for label, value in figures.items())
    return f'<dl class="srgm-figures">{items}</dl>'
