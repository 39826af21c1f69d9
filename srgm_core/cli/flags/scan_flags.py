"""The flags of srgm scan."""

from argparse import BooleanOptionalAction
from typing import Any

from srgm_core.cli.flags.common_flags import add_command
from srgm_core.cli.flags.store_flags import add_tracker_flags


def add_commands(commands: Any) -> None:
    about = "say which of a product's dependencies need attention, and what upgrading would fix"
    parser = add_command(commands, "scan", "scanning.scan", about, json=True)
    parser.add_argument(
        "source",
        nargs="+",
        metavar="FILE",
        help="a folder, SBOM, lock file or manifest, or several; a stored product; example:product",
    )
    parser.add_argument(
        "--exclude",
        action="append",
        default=[],
        metavar="PATTERN",
        help="leave files or folders out of a folder's search, as a .gitignore would; may be repeated",
    )
    parser.add_argument("--name", metavar="PRODUCT", help="the product's name (default: the one in the list)")
    parser.add_argument(
        "--all",
        action=BooleanOptionalAction,
        help="fetch the indirect and development dependencies too; a named product keeps this",
    )
    parser.add_argument("--offline", action="store_true", help="send nothing, and use what the store holds")
    parser.add_argument(
        "--map",
        action="append",
        default=[],
        metavar="PURL=SOURCE",
        help="tie a package to an address or a stored component; with no source, untie it; may be repeated",
    )
    parser.add_argument(
        "--policy", metavar="FILE", help="ties, thresholds, parts, private patterns and waivers, in TOML"
    )
    parser.add_argument(
        "--fail-on", choices=("replace", "upgrade"), help="exit with status 1 on this advice; upgrade includes replace"
    )
    parser.add_argument("--as-of", metavar="DATE", help="see nothing later than this day")
    parser.add_argument("--out", metavar="REPORT", help="also write a report, ending in .pdf, .pptx, .html or .xlsx")
    parser.add_argument(
        "--confirm-host",
        action="append",
        default=[],
        metavar="HOST",
        help="fetch the trackers that links name on this host, without any token; may be repeated",
    )
    add_tracker_flags(parser, patience=90)
    parser.epilog = (
        "Without --offline, the names of the packages are sent to deps.dev, apart from the policy's private ones. "
        "A token is read from {each_token}, or a site's own variable such as SRGM_TOKEN_BUGS_EXAMPLE_ORG."
    )
