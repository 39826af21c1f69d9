"""What is said of a component's repository, once it has been read."""

from srgm_core.basics.formatting import plural, quoted
from srgm_core.basics.versions import finals_in_order
from srgm_core.defects.counting.columns import day_number
from srgm_core.defects.counting.ledger import Ledger

WHY = (
    "With its repository, a fixed bug is traced to the releases that hold the fix, and tags date the releases. "
    "Only commits and tags are read, and no file."
)
# With fewer than these, nothing shows a repository to be the wrong one.
_LEAST_BUGS = 10
_LEAST_SHARE_TRACED = 0.05
# An issue is closed about when it is fixed. Another project's "#12" is a matter of chance.
_NEAR_DAYS, _LEAST_SHARE_NEAR = 14, 0.25


def traced(ledger: Ledger) -> str:
    """Empty without a history."""
    traces, is_fixed = ledger.dataset.traces, ledger.is_defect
    if traces is None:
        return ""
    count, fixed = int((ledger.snapshot.fixes.is_traced & is_fixed).sum()), plural(int(is_fixed.sum()), "fixed bug")
    tags = plural(len(finals_in_order([*traces.tags, *traces.untraced])), "tagged release")
    return f"Traced {count:,} of {fixed}, with the repository {traces.repository}. It has {tags}."


def doubt(ledger: Ledger, cure: str) -> str:
    """A warning if the repository looks like another project's, or else nothing."""
    fixes, fixed = ledger.snapshot.fixes, int(ledger.is_defect.sum())
    apart = [
        abs(day_number(trace.day) - ledger.resolved[row])
        for row, trace in zip(fixes.committed_rows, fixes.commits, strict=True)
        if ledger.is_defect[row]
    ]
    has_dates = not {"resolved"} & ledger.dataset.absent
    if ledger.dataset.traces is None or fixed < _LEAST_BUGS:
        return ""
    if len(apart) < _LEAST_SHARE_TRACED * fixed:
        sign = f"its commits name {'only ' + format(len(apart), ',') if apart else 'none'} of the fixed bugs"
    elif has_dates and sum(days <= _NEAR_DAYS for days in apart) < _LEAST_SHARE_NEAR * len(apart):
        sign = "few of the bugs that its commits name were closed at about that time"
    else:
        return ""
    return f"The repository may be another project's: {sign}. If so, its tags give wrong release dates too. {cure}"


def forgotten(name: str) -> str:
    return f"Forgot the repository of {quoted(name, 120)}, and the dates that its tags gave."
