"""The entry point."""

import atexit
import gc
import io
import os
import sys
from collections.abc import Sequence

from srgm_core import cli
from srgm_core.basics.errors import AdvisorError
from srgm_core.cli.parser import build_parser


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command. Bad input gives one message on standard error, and status 2."""
    gc.set_threshold(50_000)  # loading libraries and rows makes many objects and no garbage
    atexit.register(gc.freeze)  # nor need they be swept on the way out
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # an old terminal may lack R² or Cyrillic
    try:
        arguments = build_parser().parse_args(argv)
        run = cli.output.version if arguments.version else arguments.run
        run(arguments)
        sys.stdout.flush()
    except AdvisorError as error:
        print(f"srgm: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        print("srgm: Stopped.", file=sys.stderr)
        return 130
    except BrokenPipeError:  # the reader, such as head, has seen enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    return 0
