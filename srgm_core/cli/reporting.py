"""srgm report."""

from argparse import Namespace
from contextlib import nullcontext

from srgm_core.present.reports.converter import helper_process


def report(arguments: Namespace) -> None:
    """The charts' converter starts first, and warms up while the rest loads."""
    with nullcontext() if arguments.out.lower().endswith(".xlsx") else helper_process():
        from srgm_core import api
        from srgm_core.cli.assessing import one_or_compared
        from srgm_core.cli.output import show_json, tell

        api.report(result := one_or_compared(arguments), arguments.out)
    if arguments.json:
        show_json(result.as_dict())
    tell(f"Wrote {arguments.out}.")
