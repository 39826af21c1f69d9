"""What a build is told."""

from srgm_core.basics.formatting import listing
from srgm_core.dependencies.product.gate import Gate, Outcome
from srgm_core.present.wording.dependency_texts import waiver
from srgm_core.present.wording.product_texts import dependencies, left_out, unseen, unused_patterns

_OUTCOMES: dict[Outcome, str] = {
    "pass": "The gate passes.",
    "fail": "The gate fails.",
    "incomplete": "The gate is incomplete: evidence is missing that could fail it.",
}
_MOST_FAULTS = 3


def gate(found: Gate) -> str:
    """The outcome, and why. Only a pass is called one."""
    wanted = "replaced" if found.level == "replace" else "replaced or upgraded"
    said = [_OUTCOMES[found.outcome]]
    if advised := [row.name for row in found.failing if not row.may_need_upgrade]:
        said.append(f"To be {wanted}: {listing(advised)}.")
    if doubtful := [row.name for row in found.failing if row.may_need_upgrade]:
        said.append(f"Bug reports were closed since, and the tracing cannot rule out fixes: {listing(doubtful)}.")
    said += [f"{row.name}: {waiver(row)}" for row in found.failing if row.waiver]
    if found.waived:
        said.append(f"Waived: {listing([row.name for row in found.waived])}.")
    if undecided := [row.name for row in found.undecided]:
        said.append(f"{dependencies(len(undecided))} could not be checked: {listing(undecided, 5)}.")
    said += filter(None, [unseen(found.product), unused_patterns(found.product)])
    if found.has_fault:
        said.append("A fault in the input must be mended first.")
    elif found.outcome == "incomplete":
        said.append(
            "That stops the build only with require_fetched = true in the policy."
            if found.passed
            else "That stops the build, since the policy has require_fetched = true."
        )
    if found.exempt:
        verb = "is" if len(found.exempt) == 1 else "are"
        said.append(f"{dependencies(len(found.exempt))} {verb} private or too small to judge.")
    return " ".join(said)


def faults(found: Gate) -> list[str]:
    """What the user must mend, each with its cure."""
    misfits = [row for row in found.rows if row.checkup.is_misfit]
    said = [f"The policy does not fit {row.name}. {row.checkup.error}" for row in misfits[:_MOST_FAULTS]]
    if len(misfits) > _MOST_FAULTS:
        said.append(f"Nor does it fit {len(misfits) - _MOST_FAULTS:,} more.")
    if found.product.listed.is_all_left_out:
        said.append(
            f"The list has nothing to check. {left_out(found.product.listed)} Scan the application's own lock file."
        )
    return [*said, *found.dead_tokens]
