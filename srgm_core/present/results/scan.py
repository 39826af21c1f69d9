"""A product's rows, in words and as JSON. Keys may be added here, but never renamed or removed."""

from dataclasses import asdict, dataclass
from difflib import get_close_matches
from typing import Any

from srgm_core.basics.errors import InputError
from srgm_core.basics.formatting import iso, listing, quoted
from srgm_core.dependencies.product.checkup import Checkup, Question, checkup_with, history_of
from srgm_core.dependencies.product.gate import Gate
from srgm_core.dependencies.product.product import ListChange
from srgm_core.dependencies.product.review import Review, RowChange
from srgm_core.dependencies.product.rows import Row
from srgm_core.dependencies.product.standing import Remaining
from srgm_core.present.wording import dependency_texts, gate_texts, product_texts
from srgm_core.reliability.assessment.appraisal import Appraisal
from srgm_core.reliability.forecast.predict import Difference


@dataclass(frozen=True, eq=False)
class Scan(Review):
    """What `srgm_core.scan` returns. `as_dict()` gives what `srgm scan --json` prints."""

    # The gate that its report tells of.
    fail_on: str | None = None

    @classmethod
    def in_words(cls, review: Review) -> "Scan":
        return cls(review.product, review.rows, review.as_of, review.dead_tokens)

    @property
    def headline(self) -> str:
        return product_texts.headline(self)

    @property
    def summary(self) -> str:
        """The opening sentence."""
        return product_texts.summary(self)

    @property
    def coverage(self) -> dict[str, int]:
        """How many of all the dependencies are in each state."""
        return dict(self.listed.coverage.items())

    def as_dict(self, fail_on: str | None = None) -> dict[str, Any]:
        product, fixed, closed = self.product, self.listed.by_upgrading(True), self.listed.by_upgrading(False)
        return {
            "product": product.name,
            "file": product.file_name,
            "format": product.listed.format,
            "files": [{"path": it.path, "read": it.is_read, "note": it.note} for it in product.listed.files],
            "as_of": iso(self.as_of),
            "summary": self.summary,
            "coverage": self.coverage,
            "totals": {
                "advice": self.listed.advice,
                "trackers": self.listed.trackers,
                "fixed_by_upgrading": fixed + closed,
                "estimated": closed > 0,
                "traced_fixes": fixed,
                "closed_by_dates": closed,
            },
            "gate": fail_on and _gate(self.gate(fail_on)),
            "dependencies": list(map(_row, self.rows)),
            "unreadable": list(product.unreadable),
            "left_out": dict(product.listed.left_out),
            "changes": None if product.change is None else _change(product.change),
        }


@dataclass(frozen=True)
class Using:
    """What an upgrade from one version of a component would fix."""

    checkup: Checkup
    component: str | None = None

    @classmethod
    def of(cls, assessment: Appraisal, version: str) -> "Using":
        """Under the assessment's parts and as-of date. Refuses a version that the component does not show."""
        dataset, ledger = assessment.evidence.dataset, assessment.evidence.ledger
        if ledger is None:
            raise InputError(f"{dataset.name} is a series of counts, which has no versions. Import its issues instead.")
        scope = assessment.settings.scope
        question = Question("", (version.strip(),), as_of=ledger.as_of if scope.until else scope.as_of)
        history = history_of(question, dataset, ledger)
        if not any(release.day for release in history.in_use):
            known = [release.name for release in reversed(history.finals)]
            close = listing(get_close_matches(version, known, 5) or known, 5, "or")
            cure = f"Choose one such as {close}, or give" if known else "Give"
            raise InputError(f"{dataset.name} shows no release {quoted(version)}. {cure} its release date.")
        return cls(checkup_with(question, dataset, ledger=ledger), assessment.source)

    @staticmethod
    def versions(assessment: Appraisal) -> list[str]:
        """The versions to choose from, the newest first."""
        evidence = assessment.evidence
        history = history_of(Question("", (), as_of=assessment.settings.scope.as_of), evidence.dataset, evidence.ledger)
        return [release.name for release in reversed(history.finals)]

    @property
    def sentence(self) -> str:
        return dependency_texts.using(self.checkup, self.component)

    def as_dict(self) -> dict[str, Any]:
        return {"version": self.checkup.gap.in_use, **_upgrade(self.checkup), "sentence": self.sentence}


def _row(row: Row) -> dict[str, Any]:
    dependency, standing, waiver = row.dependency, row.checkup.standing, row.waiver
    return {
        "purl": row.purl,
        "name": row.name,
        "versions": list(dependency.versions),
        "direct": dependency.direct,
        "dev": dependency.dev,
        "state": row.state,
        "component": row.component,
        "tracker": row.tracker.url,
        **_upgrade(row.checkup),
        "subject": standing and standing.title,
        "data_as_of": standing and iso(standing.as_of),
        "reports": standing and standing.reports,
        "unfixed": standing and standing.unfixed,
        "last_issue": standing and iso(standing.last_issue),
        "last_release": iso(row.checkup.gap.last_release),
        "forecast": standing and standing.remaining and _forecast(standing.remaining),
        "years_of_fixing": standing and standing.years,
        "threshold": standing and standing.threshold,
        "verdict": row.verdict,
        "flags": list(row.flags),
        "advice": row.advice,
        "reason": dependency_texts.reason(row),
        "error": row.checkup.error or row.trouble,
        "history_error": row.history_trouble,
        "other_tracker": row.other_tracker,
        "waiver": waiver and {"reason": waiver.reason, "until": iso(waiver.until), "expired": not row.waived},
    }


def _upgrade(checkup: Checkup) -> dict[str, Any]:
    gap, fixes = checkup.gap, checkup.fixes
    return {
        "newest": gap.newest,
        "versions_behind": gap.behind,
        "days_behind": gap.days,
        "fixed_since": fixes and fixes.count,
        "fixed_since_estimated": fixes and fixes.by_time,
        "fixed_since_at_least": fixes and fixes.at_least,
        "fixed_defects": [defect._asdict() for defect in checkup.fixed_defects],
        "closed_since": fixes and fixes.closed,
        "patch": gap.patch and {"version": gap.patch, "fixed_since": fixes and fixes.by_patch},
    }


def _forecast(remaining: Remaining) -> dict[str, Any]:
    figures = asdict(remaining)
    unlike = [Difference[name].value for name in figures.pop("differences")]
    return figures | {"unlike": unlike}


def _gate(gate: Gate) -> dict[str, Any]:
    groups = {"failing": gate.failing, "waived": gate.waived, "unchecked": gate.unchecked, "undecided": gate.undecided}
    purls = {name: [row.purl for row in rows] for name, rows in groups.items()}
    result = {"fail_on": gate.level, "outcome": gate.outcome, "passed": gate.passed}
    return result | purls | {"faults": gate_texts.faults(gate), "sentence": gate_texts.gate(gate)}


def _change(change: ListChange) -> dict[str, Any]:
    return {
        "added": [package.purl for package in change.added],
        "removed": [package.purl for package in change.removed],
        "other_versions": [
            {"purl": moved.package.purl, "before": list(moved.before), "after": list(moved.after)}
            for moved in change.other_versions
        ],
    }


def row_change_document(change: RowChange) -> dict[str, Any]:
    before, after = change.before, change.after
    return {
        "purl": after.purl,
        "before": before.advice,
        "after": after.advice,
        "reason": product_texts.row_change(change),
    }
