"""The flags of the commands that give a verdict."""

import argparse
from typing import Any

from srgm_core.basics.option_table import OPTIONS
from srgm_core.cli.flags.common_flags import add_command, add_setting_flags

# These may be given once for each candidate.
PER_CANDIDATE = ("release", "line", "release_date", "as_of")
SOURCE_HELP = "a file, a stored component, or an example such as example:gnome-2.0"


def add_commands(commands: Any) -> None:
    def command(name: str, run: str, about: str) -> argparse.ArgumentParser:
        parser = add_command(commands, name, run, about, json=True)
        parser.epilog = (
            "--release, --line, --release-date and --as-of may be given once for all, or once for each candidate."
        )
        parser.add_argument("sources", nargs="+", metavar="SOURCE", help=SOURCE_HELP)
        parser.add_argument("--all-releases", action="store_true", help="take every release of each source")
        parser.add_argument("--merge", action="store_true", help="take the files as parts of one export")
        parser.add_argument("--scenario", metavar="NAME", help="start from a saved scenario's settings")
        add_setting_flags(parser)
        return parser

    overview = add_command(
        commands,
        "overview",
        "assessing.overview",
        "say what to take today, how its lines compare, and how the project looks after its bugs",
        json=True,
    )
    overview.add_argument("source", metavar="SOURCE", help=SOURCE_HELP)
    overview.add_argument("--using", metavar="VERSION", help="say what an upgrade from this version would fix")
    add_setting_flags(overview, OPTIONS.keys() - {"release", "line", "release_date", "start", "to_end"})
    assess = command("assess", "assessing.assess", "give the verdict on each source")
    assess.add_argument("--save", metavar="NAME", help="save the settings as a scenario of a stored component")
    assess.add_argument("--keep", action="store_true", help="keep the threshold and the parts with a stored component")
    command("compare", "assessing.compare", "set 2 to 20 candidates side by side, and recommend one")
    command("sensitivity", "assessing.sensitivity", "map the verdict over the least R², the tolerance and the window")
    report = command("report", "assessing.report", "write a report on one candidate, or on a comparison of several")
    report.add_argument("--out", required=True, metavar="FILE", help="ending in .pdf, .pptx, .html or .xlsx")
