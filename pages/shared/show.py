"""Put the shared wording, tables and charts on a page. Users' text stays text."""

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, TypeVar

import streamlit as st

from srgm_core.basics.errors import AdvisorError
from srgm_core.basics.formatting import plural
from srgm_core.present.elements.banner import Answer, banner_html
from srgm_core.present.elements.section import Figure, Section
from srgm_core.present.elements.table import Table
from srgm_core.present.wording.caution_texts import MOST_SHOWN

T = TypeVar("T")

_PUNCTUATION = re.compile(r"[!-/:-@\[-`{-~]")
# After it has read the escapes, Streamlit still makes emoji of :smile:, arrows of -> and links of addresses.
# An empty directive splits the text, so that it finds none of them.
_STILL_REPLACED = re.compile(r"(\\:(?=\S)|\\-(?=\\[->])|\\<(?=\\[-=])|\\[>~](?=\\=)|\\@|www(?=\\\.))")
_BADGE_COLOURS = {
    "adopt": "green",
    "stop-testing": "green",
    "wait": "orange",
    "keep-testing": "orange",
    "choose-another": "red",
    "neutral": "blue",
}


def plain(text: str) -> str:
    """Text that Markdown shows exactly as it is."""
    escaped = _STILL_REPLACED.sub(r"\1:red[]", _PUNCTUATION.sub(r"\\\g<0>", text))
    return "  \n".join(line.strip() for line in escaped.splitlines())


def bold(text: str) -> str:
    return f"**{plain(text)}**"


def badge(answer: Answer) -> str:
    """A verdict as Markdown."""
    return f":{_BADGE_COLOURS.get(answer.tone, 'gray')}-badge[{bold(answer.headline)}]"


def _bullets(texts: Sequence[str]) -> str:
    return "\n".join(f"- {plain(text)}" for text in texts)


def heading(words: str) -> None:
    st.subheader(plain(words), anchor=False)


def finding(sentence: str) -> None:
    """The sentence that opens a page."""
    st.markdown(f"#### {plain(sentence)}", anchors=False)


def text(sentences: str) -> None:
    st.markdown(plain(sentences))


def lines(texts: Sequence[str]) -> None:
    """Sentences, each on a line of its own. The container keeps the page's layout when there are none."""
    with st.container():
        if any(texts):
            text("\n".join(filter(None, texts)))


def bullets(texts: Sequence[str]) -> None:
    st.markdown(_bullets(texts))


def notes(*texts: str | None) -> None:
    """Small print, a paragraph for each text that is not empty."""
    for note in filter(None, texts):
        st.caption(plain(note))


def info(message: str) -> None:
    st.info(plain(message))


def success(message: str) -> None:
    st.success(plain(message))


def cautions(*texts: str | None) -> None:
    """Warnings in one box, if any text is not empty."""
    if said := list(filter(None, texts)):
        st.warning(plain(said[0]) if len(said) == 1 else _bullets(said), icon=":material/warning:")


def weighted_cautions(texts: Sequence[str]) -> None:
    """Show the most important cautions, and fold the rest away."""
    cautions(*texts[:MOST_SHOWN])
    if rest := texts[MOST_SHOWN:]:
        with st.expander(plural(len(rest), "more caution")):
            bullets(rest)


def banner(answer: Answer) -> None:
    """The verdict, large, with its reason."""
    st.html(banner_html(answer))


def tables(*contents: Table) -> None:
    """Those that have rows. Long cells wrap."""
    for content in contents:
        if content.rows:
            st.html(content.as_html())


def chart(drawn: Any, description: str, **overrides: Any) -> None:
    """An Altair chart, without the schema check that st.altair_chart would make on every run."""
    from srgm_core.present.charts.chart_parts import specification  # Altair is slow to load, and Home has no chart

    st.vega_lite_chart(specification(drawn) | overrides, width="stretch", alt=description)


def figures(shown: Sequence[Figure]) -> None:
    """Charts side by side, each under its caption."""
    for figure, column in zip(shown, st.columns(len(shown) or 1, gap="medium"), strict=False):
        with column:
            st.markdown(bold(figure.caption))
            chart(figure.draw(), figure.caption)


def section(content: Section) -> None:
    """The finding, then the charts, then the detail."""
    finding(content.finding)
    cautions(*content.notes)
    for figure in content.figures:
        figures([figure])
    tables(*content.tables)


def error(message: str) -> None:
    st.error(plain(message), icon=":material/error:")


@contextmanager
def problems() -> Iterator[None]:
    """Show bad input as its message, and go on with the page."""
    try:
        yield
    except AdvisorError as problem:
        error(str(problem))


def on_request(label: str, inputs: object, compute: Callable[[], T]) -> T | None:
    """Run a slow study when its button is pressed, and keep the result until its inputs change."""
    kept_inputs, result = st.session_state.get(label, (None, None))
    if kept_inputs != inputs:
        if not st.button(label):
            return None
        result = compute()
        st.session_state[label] = inputs, result
    return result
