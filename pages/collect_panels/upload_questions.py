"""Read uploaded files, and put to the user what they leave open.

Every run reads from the start and meets the same questions, so each stays on the page and its answer can be changed.
"""

from collections.abc import Sequence
from dataclasses import replace

import streamlit as st
from streamlit.runtime.uploaded_file_manager import UploadedFile

from pages.collect_panels import column_mapping
from pages.shared import frame, show
from srgm_core.basics.errors import InputError
from srgm_core.present.wording import file_reading
from srgm_core.trackers.fields.read_options import (
    PERIODS,
    AmbiguousDatesError,
    FailureTimesError,
    NoStatusError,
    ReadOptions,
    SeveralSheetsError,
    UnclearColumnError,
    UnknownTableError,
    UnusedColumnError,
)
from srgm_core.trackers.files.reading import Examined, File, examine_files

_CODE_PAGES = {
    "cp1252": "Western European",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1254": "Turkish",
    "cp1255": "Hebrew",
    "cp1256": "Arabic",
    "cp932": "Japanese",
    "gbk": "Simplified Chinese",
    "big5": "Traditional Chinese",
    "cp949": "Korean",
}
_EXAMPLES = {"dmy": " (31/12/24)", "mdy": " (12/31/24)", "ymd": " (24/12/31)"}


def forget() -> None:
    st.session_state.pop("readings", None)


def read(uploads: Sequence[UploadedFile]) -> Examined | None:
    """What the files hold; None while a question waits for its answer. Raises `InputError` for a bad file."""
    return _Interview(uploads).run()


class _Interview:
    def __init__(self, uploads: Sequence[UploadedFile]) -> None:
        self.uploads = uploads
        self.identity = ",".join(upload.file_id for upload in uploads)
        self.options = ReadOptions(remembered=frame.catalog().mappings)
        self.asked: set[str] = set()

    def run(self) -> Examined | None:
        examined = self._answered()
        if not examined or not self._offer_changes(examined):
            return None
        return self._answered()

    def _answered(self) -> Examined | None:
        while True:
            outcome = self._outcome()
            if not isinstance(outcome, InputError):
                return outcome
            if (answered := self._ask(outcome)) is None:
                return None
            self.options = answered

    def _outcome(self) -> Examined | InputError:
        """Outcomes are kept, so that an answer or a typed name does not read a large file again."""
        identity, kept = st.session_state.get("readings", (None, {}))
        if identity != self.identity:
            kept = {}
            st.session_state.readings = self.identity, kept
        key = repr(self.options)
        if key not in kept:
            readings = [options for options in kept if isinstance(kept[options], Examined)]
            for old in readings[:-1]:  # they are large, so only the last stays beside the new one
                del kept[old]
            try:
                with st.spinner("Reading"):
                    kept[key] = examine_files([File(file.name, file.getvalue()) for file in self.uploads], self.options)
            except InputError as problem:
                kept[key] = problem.with_traceback(None)
        return kept[key]

    def _pose(self, question: InputError, topic: str, words: str) -> str:
        """Show a question, and give its widget's key. One that was answered already is raised: that did not help."""
        if topic in self.asked:
            raise question
        show.info(words)
        return self._key(topic)

    def _key(self, topic: str) -> str:
        self.asked.add(topic)
        # Each sheet has answers of its own.
        return f"{topic}:{self.identity}:{self.options.sheet}"

    def _ask(self, question: InputError) -> ReadOptions | None:
        options = self.options
        match question:
            case SeveralSheetsError():
                key = self._pose(question, "sheet", file_reading.SHEETS)
                sheet = st.selectbox(
                    "Which sheet?", question.sheets, None, key=key, placeholder="Choose one", width=320
                )
                return None if sheet is None else replace(options, sheet=sheet)
            case UnknownTableError():
                key = self._pose(question, "columns", file_reading.UNKNOWN_TABLE)
                columns = column_mapping.ask(key, question.guess)
                return None if columns is None else replace(options, columns=columns)
            case NoStatusError():
                key = self._pose(question, "status", question.doubt)
                status = st.selectbox(
                    "Which column holds the status?",
                    [*question.unused, ""],
                    None,
                    lambda name: name or file_reading.ALL_CLOSED,
                    key,
                    placeholder="Choose one",
                    width=320,
                )
                return None if status is None else replace(options, columns={**question.mapping, "status": status})
            case UnusedColumnError():
                key = self._pose(question, f"unused {question.field} {question.column}", question.doubt)
                label, answers = file_reading.column_question(question)
                answer = st.radio(show.plain(label), answers, None, show.plain, key, horizontal=True)
                column = question.column if answer == answers[0] else question.rival
                columns = {**question.mapping, question.field: column}
                return None if answer is None else replace(options, columns=columns)
            case AmbiguousDatesError():
                key = self._pose(question, f"order {min(question.answers)}", question.doubt)
                labels = {order: words + _EXAMPLES.get(order, "") for order, words in question.answers.items()}
                order = st.radio("How are the dates written?", list(labels), None, labels.__getitem__, key)
                return None if order is None else replace(options, date_order=order)
            case FailureTimesError():
                key = self._pose(question, "periods", f"{question.doubt} {file_reading.GROUPING}")
                advice = file_reading.grouping_help(question.suggested)
                periods = st.number_input(
                    "Number of periods", PERIODS[0], PERIODS[-1], question.suggested, key=key, help=advice, width=200
                )
                return replace(options, periods=periods)
            case UnclearColumnError():
                key = self._pose(question, min(question.answers), question.doubt)
                answer = st.radio("What is that column?", list(question.answers), None, key=key)
                chosen = question.answers.get(answer or "")
                return replace(options, columns={**options.columns, **chosen}) if chosen else None
        raise question

    def _offer_changes(self, examined: Examined) -> bool:
        """Let the user change the detected encoding, sheet and columns. False until a needed column is chosen."""
        with st.container(horizontal=True, vertical_alignment="bottom"):
            if examined.guessed_encoding:
                encoding = st.selectbox(
                    "Alphabet, if names look wrong",
                    list(_CODE_PAGES),
                    None,
                    _CODE_PAGES.__getitem__,
                    self._key("encoding"),
                    placeholder="As detected",
                    width=320,
                )
                self.options = replace(self.options, encoding=encoding)
            if len(examined.sheets) > 1 and "sheet" not in self.asked:
                key = self._key("sheet")
                sheet = st.selectbox("Sheet", examined.sheets, None, key=key, placeholder="As detected", width=320)
                self.options = replace(self.options, sheet=sheet)
        if self.options.encoding or self.options.sheet:
            if not (again := self._answered()):
                return False
            examined = again
        if len(examined.layouts) != 1 or "columns" in self.asked:
            return True
        if not st.toggle("Change which column is read as what", key=self._key("remap")):
            return True
        (layout,) = examined.layouts
        if (changes := column_mapping.ask(self._key("columns"), layout)) is None:
            return False
        earlier = self.options.mapping_for(layout.header)
        # A column that has a new meaning loses its old one.
        kept = {field: name for field, name in earlier.items() if not name or name not in changes.values()}
        self.options = replace(self.options, columns=kept | changes)
        return True
