"""The flags of the commands that fill, list and look after the store."""

from argparse import ArgumentParser
from typing import Any

from srgm_core.cli.flags.common_flags import add_command, add_reading_flags


def add_commands(commands: Any) -> None:
    parser = add_command(
        commands, "import", "importing.import_files", "read exports into the store, merged on the issue key"
    )
    parser.add_argument("files", nargs="+", metavar="FILE", help="exports of one component, or a zip of them")
    parser.add_argument("--name", help="the component's name (default: the first file's stem)")
    parser.add_argument("--release-dates", metavar="FILE", help="a table of version and release_date to keep too")
    add_reading_flags(parser)

    _add_fetching_commands(commands)

    parser = add_command(commands, "list", "storing.list_store", "list what the store holds", json=True)
    parser.add_argument("--examples", action="store_true", help="list the bundled examples instead")
    parser.add_argument("--products", action="store_true", help="list only the products")

    parser = add_command(
        commands,
        "releases",
        "storing.releases",
        "list a component's releases, keep their dates, or read its repository",
        json=True,
    )
    parser.add_argument("name", help="a stored component or an example")
    parser.add_argument(
        "--set", action="append", default=[], metavar="RELEASE=DATE", help="keep a date; with no date, forget it"
    )
    parser.add_argument("--new", action="store_true", help="let --set date a release that no issue names yet")
    parser.add_argument("--file", help="keep the dates in a table of version and release_date")
    repository = parser.add_mutually_exclusive_group()
    repository.add_argument(
        "--repository", metavar="ADDRESS|FOLDER", help="read its commits and tags, to trace fixes and date releases"
    )
    repository.add_argument("--forget-repository", action="store_true", help="forget its repository and its commits")
    parser.add_argument("--gh-token", action="store_true", help="for a repository on GitHub, use the token of gh")
    add_reading_flags(parser)

    parser = add_command(commands, "rename", "storing.rename", "rename a component or a product")
    parser.add_argument("name", help="its name now")
    parser.add_argument("new_name", help="its new name")
    parser.add_argument("--product", action="store_true", help="the product, where a component has the same name")

    parser = add_command(commands, "delete", "storing.delete", "delete a component and its scenarios, or a product")
    parser.add_argument("name", help="the component or the product")
    parser.add_argument("--product", action="store_true", help="the product, where a component has the same name")
    parser.add_argument("--yes", action="store_true", help="do not ask first")

    parser = add_command(commands, "backup", "storing.backup", "copy the whole store to a file")
    parser.add_argument("file", help="the backup to write")

    parser = add_command(commands, "restore", "storing.restore_backup", "replace the store by a backup")
    parser.add_argument("file", help="the backup to read")
    parser.add_argument("--yes", action="store_true", help="do not ask first")


def _add_fetching_commands(commands: Any) -> None:
    parser = add_command(
        commands,
        "collect",
        "fetching.collect_address",
        "fetch a project from its tracker and give its verdict; again, to resume or refresh",
    )
    parser.add_argument(
        "address", help="a package (pypi:astropy), an address, GitHub's owner/name, or a component collected before"
    )
    parser.add_argument("--map", metavar="SOURCE", help="the package's tracker or stored component; empty to undo")
    parser.add_argument("--confirm-host", metavar="HOST", help="fetch the package's tracker from this unknown host")
    parser.add_argument("--name", help="the component's name (default: the project's)")
    parser.add_argument("--tracker", help="{trackers}, if the address does not show it")
    reach = parser.add_mutually_exclusive_group()
    reach.add_argument("--recent", action="store_true", help="fetch only the weeks that the verdict needs")
    reach.add_argument("--whole-history", action="store_true", help="wait out rate limits for the older history too")
    reach.add_argument("--full", action="store_true", help="fetch everything again, to drop deleted issues")
    parser.add_argument(
        "--accept-gaps", action="store_true", help="take the gaps so far in GitLab's numbering for deleted issues"
    )
    add_tracker_flags(parser)

    parser = add_command(
        commands,
        "refresh",
        "fetching.refresh_components",
        "fetch what is new for the stored components and products, and report what changed",
        json=True,
    )
    parser.add_argument("names", nargs="*", metavar="NAME", help="the components or products (default: all)")
    add_tracker_flags(parser)


def add_tracker_flags(parser: ArgumentParser, patience: int = 3700) -> None:
    parser.epilog = (
        "A token is read from the site's own variable, such as SRGM_TOKEN_BUGS_EXAMPLE_ORG; from SRGM_TOKEN; "
        "or from {tokens} for those sites."
    )
    parser.add_argument("--gh-token", action="store_true", help="for GitHub, use the token of a logged-in gh")
    parser.add_argument(
        "--patience",
        type=float,
        default=patience,
        metavar="SECONDS",
        help=f"the longest rate limit to wait out (default {patience})",
    )
