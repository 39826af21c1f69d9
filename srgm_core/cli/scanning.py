"""srgm scan."""

import re
import shlex
from argparse import Namespace
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from srgm_core import api
from srgm_core.basics.errors import InputError
from srgm_core.basics.formatting import listing
from srgm_core.cli.fetching import patience_of, telling_watch
from srgm_core.cli.output import bullets, show, show_json, show_progress, tell
from srgm_core.present.news import scan_news
from srgm_core.present.results.scan import Scan
from srgm_core.present.tables import product_tables
from srgm_core.present.wording import dependency_texts, gate_texts, product_texts
from srgm_core.workspace.products.scanning import ScanWatch, Step

_GATE_FAILS = 1
# A package URL's qualifiers hold equals signs, and so may an address.
_TIE = re.compile(r"(pkg:[^=?]+\?(?:[\w.-]+=[^&=]*&)*[\w.-]+=[^&=]*|[^=]+)=(.*)", re.DOTALL)
_REASONS_SHOWN = 40


def scan(arguments: Namespace) -> int:
    if arguments.out:
        api.require_report_path(arguments.out)
    watch = ScanWatch(_tell_step, lambda hour: tell(scan_news.hour(hour)), lambda _: telling_watch())
    try:
        found = api.scan(
            arguments.source,
            name=arguments.name,
            exclude=arguments.exclude,
            all=arguments.all,
            offline=arguments.offline,
            map=_ties(arguments.map),
            policy=arguments.policy,
            as_of=arguments.as_of,
            confirm_hosts=arguments.confirm_host,
            gh_token=arguments.gh_token,
            store=arguments.store,
            patience=patience_of(arguments),
            watch=watch,
            warn=tell,
        )
    except KeyboardInterrupt:
        tell(scan_news.STOPPED)
        raise
    gate = found.gate(arguments.fail_on or "replace")
    if arguments.out:  # first, so that a failure here leaves no result on standard output
        api.report(replace(found, fail_on=arguments.fail_on), arguments.out)
    if arguments.json:
        show_json(found.as_dict(arguments.fail_on))
    else:
        _show(found, arguments)
    for failure in () if found.dead_tokens else scan_news.failures(found):  # the last line tells of those
        tell(f"In the last online scan, {failure}" if arguments.offline else failure)
    if arguments.out:
        tell(f"Wrote {arguments.out}.")
    if arguments.fail_on:
        (tell if arguments.json else show)(gate_texts.gate(gate))
    if gate.has_fault:
        raise InputError(" ".join(gate_texts.faults(gate)))
    return _GATE_FAILS if arguments.fail_on and not gate.passed else 0


def _ties(texts: Sequence[str]) -> dict[str, str]:
    pairs = [_TIE.fullmatch(text) for text in texts]
    if not all(pairs):
        raise InputError(
            "--map needs an equals sign. Write it like pkg:pypi/astropy=https://github.com/astropy/astropy."
        )
    return {pair[1].strip(): pair[2] for pair in pairs if pair}


def _tell_step(step: Step) -> None:
    if step.name:  # a line for each, since a build's log shows no bar
        tell(scan_news.step(step))
    elif step.stage in ("looking-up", "judging"):
        show_progress(step.done, step.total)


def _show(found: Scan, arguments: Namespace) -> None:
    product = found.product
    explained = [row for row in found.rows if row.has_to_do or row.waiver or row.state == "too-small"]
    explained += [row for row in found.wanted.rows if row.lacks_something and row.state != "private"]
    by_reason = defaultdict(list)  # an outage gives many rows one reason
    for row in dict.fromkeys(explained):
        by_reason[dependency_texts.reason(row)].append(row.name)
    reasons = [f"{listing(names, 5)}: {reason}" for reason, names in by_reason.items()]
    if len(reasons) > _REASONS_SHOWN:
        reasons[_REASONS_SHOWN:] = [f"{len(reasons) - _REASONS_SHOWN:,} more are in the JSON and the report."]
    show(
        f"{product.name}: {found.headline}\n{found.summary}",
        "\n".join(
            filter(None, [*product_texts.notes(found), product_texts.left_out(product.listed) if found.rows else ""])
        ),
        product_tables.dependencies(found.rows),
        bullets("Why", reasons),
        product_tables.files(product.listed),
        product_tables.unreadable(product),
        None if product.change is None else product_texts.list_change(product.change),
        product_tables.changes(product.change) if product.change else None,
        bullets("Bear in mind", list(filter(None, [*product_texts.cautions(found), product_texts.data_age(found)]))),
        bullets("To know more", _cures(found, arguments)),
    )


def _cures(found: Scan, arguments: Namespace) -> list[str]:
    rows, cures = found.wanted.rows, []
    unconfirmed = [row.tracker for row in rows if row.tracker.state == "unconfirmed"]
    for host in dict.fromkeys(tracker.host for tracker in unconfirmed):
        named = listing(list(dict.fromkeys(tracker.url or "" for tracker in unconfirmed if tracker.host == host)), 3)
        cures.append(f"A link names {named}. To fetch it, without any token, add --confirm-host {shlex.quote(host)}")
    for row in (row for row in rows if row.other_tracker):
        tie = shlex.quote(f"{row.purl}={row.other_tracker}")
        cures.append(f"To read the issues in the repository of {row.name}, add --map {tie}")
    astray = (row for row in rows if row.state in ("unresolved", "unsupported", "private") or row.tracker_in_doubt)
    if lost := [row for row in astray if not (row.other_tracker or row.checkup.is_misfit)]:
        cures.append(f"To give a tracker, or a component that you have imported, add --map {lost[0].purl}=ADDRESS")
    if untraced := [row for row in rows if row.checkup.fixes and row.fixed_since and not row.checkup.fixes.is_traced]:
        cures.append(
            f"To tell fixes from closed reports, run {dependency_texts.tracing_command(untraced[0].component)}"
        )
    if found.product.unreadable and found.product.file_name.endswith("/"):
        cures.append("To leave out a file or a folder that is no part of the product, add --exclude PATH")
    if any(row.awaits_fetching for row in rows) and not found.dead_tokens:
        cures.append("Scan without --offline to fetch the rest." if arguments.offline else "Scan again to resume.")
    return cures
