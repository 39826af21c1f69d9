"""The trackers' words. All readings here are model-labelled; github_labels.md credits the table."""

import csv
from pathlib import Path

import pytest

from srgm_core.defects import vocabulary


def misread(read, expected, words):
    return {word: read(word) for word in words.split("|") if read(word) != expected}


def kind_of(label):
    if vocabulary.label_means_bug(label):
        return "bug" if vocabulary.label_marks_kind(label) else "symptom"
    return "other" if vocabulary.label_means_other_kind(label) else ""


def test_the_labels_of_real_projects():
    with Path(__file__).with_name("github_labels.csv").open(encoding="utf-8") as table:
        expected = {row["label"]: (row["kind"], row["fate"], row["severe"] == "yes") for row in csv.DictReader(table)}
    assert len(expected) > 700
    read = {one: (kind_of(one), vocabulary.label_fate(one) or "", vocabulary.is_severe(one)) for one in expected}
    assert read == expected


@pytest.mark.parametrize(
    ("kind", "labels"),
    [
        ("bug", "type: bug|kind/bug|C-bug|T-bug|Bug Report|🐛 bug|:bug:|bug :beetle:|confirmed-bug|0.kind: bug|>bug"),
        (
            "bug",
            "00 - Bug|[Type] Bug|Issue-Bug|Type: Defect|is:bug|Bug: UI|TypeBug|type: バグ|ошибка|release blocker bug",
        ),
        ("bug", "template: bug|bug/non-critical|bug: no workaround"),
        ("", "bug (upstream)|bug-prone|model: regression|tests/regression"),
        ("symptom", "regression|crash|I-crash|c: regression|kind/regression|3.2 regression|regression in 5.0|🐛"),
        ("symptom", "performance regression|good first bug|type-crash|I-panic|[Type] ANR|kind/oom"),
        ("other", "FutureFeature|future-feature"),
        ("", "bug-triage|Bug Triage|bug council"),
        ("bug", "triage/bug|bug: triage|bug-needs-triage"),
        ("other", "enhancement|kind/feature|Type: Question|documentation|✨ feature request|T-enhancement|RFC"),
        ("", "area: crash reporter|regression-test|component: bug tracker|bugfix release|bug-fix-release|debugging"),
        ("", "not a bug|bug bounty|upstream bug|linear regression|Crash Reporting|needs-regression-test|bugzilla"),
        ("", "A-crash|feature: crash reporting|feature: search|area/docs|needs docs|panic|error|tests|type|:|"),
    ],
)
def test_a_label_is_read_by_its_prefix_and_its_sense(kind, labels):
    assert misread(kind_of, kind, labels) == {}


@pytest.mark.parametrize(
    ("fate", "labels"),
    [
        ("left", "wontfix|status: won't fix|Won't Fix (Obsolete)|lifecycle/rotten|lifecycle/stale|Stale 🍞|Z-stale"),
        ("left", "closed-by-bot|closed-for-inactivity|no-issue-activity|bot: stale|*out-of-scope|resolution: later"),
        ("rejected", "unable to reproduce|cannot-repro|Can't Reproduce|triage/not-reproducible|*as-designed|not a bug"),
        ("rejected", "Working as Intended|Resolution-By Design|needs-more-info|info-needed|triage/needs-information"),
        ("rejected", "closed-as-duplicate|for: stackoverflow|needs reproducible example|no response from author"),
        ("rejected", "waiting for customer response|status: waiting-for-feedback|no-response|r: invalid|R-duplicate"),
        (
            None,
            "locked|FrozenDueToAge|outdated|lifecycle/frozen|not stale|never-stale|stale: exempt|possible duplicate",
        ),
        (None, "docs: incomplete|expected: pass|feature: duplicate|locked-due-to-inactivity|no repro needed"),
        (None, "bug|question|upstream|later|has:workaround|has:repro|reproduced|r: fixed|area: duplicate|timeout|"),
    ],
)
def test_what_a_label_says_of_a_closed_bug(fate, labels):
    assert misread(vocabulary.label_fate, fate, labels) == {}


@pytest.mark.parametrize(
    ("fate", "words"),
    [
        ("fixed", "Fixed|Done|completed|Implemented|Resolved|ERRATA|CURRENTRELEASE|NEXTRELEASE|RAWHIDE|closed-fixed"),
        ("fixed", "Fixed and verified|closed-accepted|Behoben|Corrigé|Исправлено|Готово|修正済み"),
        ("left", "Won't Fix|Won't Do|Hold|Abandoned|Later|Workaround|Pending Closed|EOL|CANTFIX|UPSTREAM|DEFERRED"),
        (
            "left",
            "UNMAINTAINED|not fixable|suspended|Copied to Backlog|closed-wont-fix|Auto Closed|Не будет исправлено",
        ),
        ("left", "Wird nicht behoben|Ne sera pas corrigé|No se hará|Não será feito|対応しない"),
        ("rejected", "Invalid|Duplicate|Cannot Reproduce|Not Our Bug|Needs more info|Not A Problem|NOTABUG|worksforme"),
        ("rejected", "Information Provided|not_planned|INSUFFICIENT_DATA|WAITINGFORINFO|INTENTIONAL|DOWNSTREAM"),
        ("rejected", "As Designed|Closed as designed|Closed as duplicate|no change required|Canceled|Дубликат|却下"),
        (None, "Closed|Parked by Pat|closed-somehow|"),
    ],
)
def test_what_a_resolution_says(fate, words):
    assert misread(vocabulary.resolution_fate, fate, words) == {}


@pytest.mark.parametrize(
    ("state", "words"),
    [
        (
            "open",
            "Open|Reopened|Patch Available|In Review|Active|Todo|acknowledged|on hold|ON_QA|open-accepted|Deferred",
        ),
        ("open", "Новая|В работе|Обратная связь|新規|進行中|フィードバック|Commentaire|Comentarios"),
        ("done", "Closed|RESOLVED|Done|VERIFIED|closed-fixed|Закрыта|Решена|終了|解決|Erledigt|Fermé|Cerrada"),
        ("declined", "Rejected|Canceled|Removed|wontfix|duplicate|closed-wont-fix|Отклонена|却下|Abgewiesen|Rejeté"),
        (None, "With Pat|closed-somehow|"),
    ],
)
def test_what_a_status_says(state, words):
    assert misread(vocabulary.state_of, state, words) == {}


@pytest.mark.parametrize(
    ("is_bug", "words"),
    [
        (True, "Bug|defect|Production Bug|Fehler|Anomalie|Errores|Ошибка|バグ|错误"),
        (False, "New Feature|Improvement|Story|Sub-task|Epic|Technical task|Enhancement|Product Backlog Item|wishlist"),
        (False, "proposal|Test Case|Evolution|Tareas|Улучшение|Поддержка|機能|サポート"),
        (None, "Incident|Issue|"),
    ],
)
def test_what_a_type_says(is_bug, words):
    assert misread(vocabulary.type_is_bug, is_bug, words) == {}


@pytest.mark.parametrize(
    ("labels", "unknown"),
    [
        ("[Type] Bug|[Type] Glitch|[Type] ANR|[Type] Tech Debt|[Status] Odd|ui", "[Type] Glitch"),
        ("kind/feature|kind/flake|kind/testing|kind/duplicate|area/odd", "kind/flake"),
        ("C-bug|C-enhancement|C-papercut|T-doc|T-compiler", "C-papercut"),
        ("Art: Fehler|Art: Frage|Art: Panne", "Art: Panne"),
        ("bug|enhancement|odd|status: bug|status: odd|type: odd", ""),
    ],
)
def test_an_unknown_label_in_a_series_of_kinds(labels, unknown):
    assert vocabulary.kinds_in_series(labels.split("|")) == dict.fromkeys(unknown.split("|") if unknown else [])


def test_a_welcome_for_patches_leaves_the_defect_only_as_a_resolution():
    assert misread(vocabulary.resolution_fate, "left", "patchwelcome|PATCHES_WELCOME|closed-patch-welcome") == {}
    assert misread(vocabulary.label_fate, None, "patch welcome|PRs welcome") == {}
    assert vocabulary.label_fate("resolution: patchwelcome") == "left"


def test_resolutions_that_say_little():
    assert misread(vocabulary.is_blank_resolution, True, "|---|Unresolved|reopened|open|Не решен|未解決") == {}
    assert misread(vocabulary.is_blank_resolution, False, "Fixed|Erledigt|解決|Parked") == {}
    assert misread(vocabulary.gives_no_reason, True, "not_planned|NOT_PLANNED|Canceled|Removed") == {}
    assert misread(vocabulary.gives_no_reason, False, "duplicate|wontfix|completed|") == {}


@pytest.mark.parametrize(
    "scale",
    [
        "Blocker|Critical|High|Major|Medium|Minor|Trivial",
        "P0|P1|P2|P3|P4",
        "severity::1|sev2|S3|Severity: 4",
        "1 - Critical|2 - High|3 - Medium|4 - Low",
        "release-blocker|priority/critical-urgent|high priority|P-medium|Priority: Low",
        "Sofort|Dringend|Hoch|Normal|Niedrig",
        "Immédiat|Urgent|Haut|Normal|Bas",
        "Немедленный|Срочный|Высокий|Нормальный|Низкий",
        "今すぐ|急いで|高め|通常|低め",
    ],
)
def test_severities_sort_worst_first(scale):
    ranks = [vocabulary.severity_rank(word) for word in scale.split("|")]
    assert None not in ranks
    assert ranks == sorted(set(ranks))


def test_only_levels_above_the_ordinary_are_severe():
    assert vocabulary.severity_rank("Blocker") == 0
    assert misread(vocabulary.is_severe, True, "Blocker|Critical|High|P1|severity::2|Haute|P1: important") == {}
    assert misread(vocabulary.is_severe, False, "Major|Medium|P2|S3|Low|None|") == {}
    assert misread(vocabulary.severity_rank, None, "Effort High|complexity:high|high dpi|area: text|5|blocked") == {}
