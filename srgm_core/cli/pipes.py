"""A reader such as head may leave early. The command still finishes, and ends with its own status."""

import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from typing import Any, TextIO, cast


class _Outlasting:
    def __init__(self, stream: TextIO) -> None:
        self._stream = stream

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)

    def write(self, text: str) -> int:
        self._whoever_reads(lambda: self._stream.write(text))
        return len(text)

    def flush(self) -> None:
        self._whoever_reads(self._stream.flush)

    def _whoever_reads(self, send: Callable[[], object]) -> None:
        try:
            send()
        except BrokenPipeError:
            os.dup2(os.open(os.devnull, os.O_WRONLY), self._stream.fileno())


@contextmanager
def outlasting_readers() -> Iterator[None]:
    output, errors = (cast(TextIO, stream and _Outlasting(stream)) for stream in (sys.stdout, sys.stderr))
    with redirect_stdout(output), redirect_stderr(errors):
        try:
            yield
        finally:
            for stream in filter(None, (output, errors)):
                stream.flush()
