"""What srgm collect does when it is given a package."""

import shlex
from argparse import Namespace

from srgm_core.basics.errors import InputError
from srgm_core.cli.output import show
from srgm_core.dependencies.packages import package_texts
from srgm_core.dependencies.packages.naming import written
from srgm_core.store.store_file import Store
from srgm_core.trackers.remote.retrying import Patience
from srgm_core.workspace.collecting.access import Access
from srgm_core.workspace.collecting.collect import Request
from srgm_core.workspace.packages.package_sources import Answers, NoTrackerError, PackageRequest, planned
from srgm_core.workspace.packages.resolving import Resolution


def planned_aloud(store: Store, request: Request, arguments: Namespace, patience: Patience) -> Request:
    """Say which tracker a package has, or which command would give it one."""
    try:
        request = planned(store, request, Access(), patience, Answers(arguments.map, arguments.confirm_host))
    except NoTrackerError as error:
        raise InputError(f"{error}\n{_cures(error.resolution)}") from None
    if isinstance(request, PackageRequest):
        found = request.resolution
        about = (
            [f"{package_texts.newest(found.facts)} {package_texts.CREDIT}"] if found.facts and found.facts.known else []
        )
        correction = f"If that is the wrong tracker: {_command(found)} --map ADDRESS"
        show("\n".join([*request.told, *about, correction]))
    return request


def _command(resolution: Resolution) -> str:
    return f"srgm collect {shlex.quote(written(resolution.package))}"


def _cures(resolution: Resolution) -> str:
    command, choice, cures = _command(resolution), resolution.choice, []
    if choice.state == "unconfirmed":
        cures.append(f"To confirm it: {command} --confirm-host {shlex.quote(choice.host)}")
    if choice.alternative:
        cures.append(f"To read its repository's issues instead: {command} --map {shlex.quote(choice.alternative)}")
    cures.append(f"To give a tracker, or a component that you have imported: {command} --map ADDRESS")
    return "\n".join(cures)
