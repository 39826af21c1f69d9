"""Faults that once passed every test. The mutation benchmark plants each by name."""

from dataclasses import dataclass
from pathlib import Path

from benchmarks.mutants import Mutant


@dataclass(frozen=True)
class Fault:
    """`right` becomes `wrong` in a file of the core or of pages/, and `tests` must notice."""

    name: str
    file: str
    right: str
    wrong: str
    tests: str

    def planted(self, root: Path) -> Mutant:
        """The file with the fault in it."""
        path = self.file if self.file.startswith("pages/") else f"srgm_core/{self.file}"
        original = (root / path).read_text(encoding="utf-8")
        if original.count(self.right) != 1:
            raise SystemExit(f"{path} has changed. Say anew where to plant “{self.name}”.")
        return Mutant(path, self.name, original, original.replace(self.right, self.wrong))


_KEEPING, _RANKING, _RANGES = "tests/store/test_keeping.py", "tests/assessment", "tests/present/test_range_outcomes.py"
_ZONES = "tests/workspace/collecting/test_time_zones.py"

FAULTS = (
    Fault(
        "--ahead is scaled the wrong way",
        "forecast/predict.py",
        "situation.ahead / USUAL_AHEAD",
        "USUAL_AHEAD / situation.ahead",
        "tests/reliability/forecast/test_forecast.py",
    ),
    Fault(
        "deleting one decision deletes all",
        "store/saved.py",
        'decisions WHERE id = ?", [identifier]',
        'decisions"',
        _KEEPING,
    ),
    Fault(
        "deleting a component wipes every scenario",
        "store/components.py",
        "scenarios WHERE source IN",
        "scenarios WHERE true OR source IN",
        _KEEPING,
    ),
    Fault(
        "deleting a component leaves its issues",
        "store/components.py",
        '("issues", "count_series"',
        '("count_series"',
        _KEEPING,
    ),
    Fault(
        "a rename orphans decisions",
        "store/components.py",
        "decisions SET source = ? WHERE",
        "decisions SET source = ? WHERE false AND",
        _KEEPING,
    ),
    Fault(
        "a collector drops the time zone of its issues",
        "collect/formats/json_export.py",
        "    records = _records(tracker, items, page)\n",
        """    records = _records(tracker, items, page)
    records = [record | {"created": record.get("created", "")[:19]} for record in records]\n""",
        _ZONES,
    ),
    Fault(
        "a collector drops the time zone of a page's span",
        "collect/remote/collector.py",
        ".astimezone(UTC)",
        ".replace(tzinfo=UTC)",
        _ZONES,
    ),
    Fault(
        "a refresh starts by this machine's time zone",
        "workspace/passes.py",
        "self.state.since.replace(tzinfo=UTC)",
        "self.state.since.astimezone(UTC)",
        _ZONES,
    ),
    Fault(
        "better than N peers is reversed",
        "profile/peers.py",
        "mine > value if more_is_better else mine < value",
        "mine < value if more_is_better else mine > value",
        "tests/profile",
    ),
    Fault(
        "the unfinished window is among the precedents",
        "profile/thresholds.py",
        "count(ledger.day - window,",
        "count(ledger.day,",
        "tests/profile",
    ),
    Fault(
        "a line still gets patches however old its last",
        "series/lines.py",
        " and (self.as_of - last).days <= MAINTAINED_DAYS",
        "",
        "tests/defects/series/test_lines.py",
    ),
    Fault(
        "grew and shrank are swapped",
        "wording/overview_texts.py",
        "'grew' if value > 0 else 'shrank'",
        "'shrank' if value > 0 else 'grew'",
        "tests/profile",
    ),
    Fault(
        "Compare's table of releases is stale after a refresh",
        "pages/compare_panels/candidates.py",
        "key = dataset, settings.without_policy",
        "key = dataset.name, settings.without_policy",
        "tests/pages/test_pages.py::test_the_table_of_releases_does_not_outlive_its_data",
    ),
    Fault(
        "the longest wait ranks first",
        "assessment/ranking.py",
        "decision.wait_weeks or 0",
        "-(decision.wait_weeks or 0)",
        _RANKING,
    ),
    Fault(
        "share found is inverted",
        "assessment/ranking.py",
        "return found / (found + left)",
        "return left / (found + left)",
        _RANKING,
    ),
    Fault(
        "too low and too high are swapped in a sentence",
        "wording/study_texts.py",
        '"above": "was too low", "below": "was too high"',
        '"above": "was too high", "below": "was too low"',
        _RANGES,
    ),
    Fault(
        "too low and too high are swapped in a table",
        "present/study_tables.py",
        '"above": "Too low", "below": "Too high"',
        '"above": "Too high", "below": "Too low"',
        _RANGES,
    ),
)
