"""The commonest words of each field, enough to tell what a column holds. Their meanings are in defects/vocabulary."""

import re

from srgm_core.basics.folding import fold, word_set

BUGS = word_set(
    "bug, bugs, defect, defects, bug report, fault, bogue, anomalie, défaut, Fehler, Defekt, defecto, errores, fallo,"
    "defeito, erro, błąd, chyba, ошибка, баг, дефект, バグ, 不具合, 缺陷, 故障, 错误, 결함, 버그"
)
# As a severity, these mark what is no defect: Bugzilla's enhancement, KDE's wishlist and task, MantisBT's feature.
REQUESTS = word_set(
    "enhancement, enh, enhancement request, wishlist, wish, feature, new feature, feature request, request, RFE,"
    "FutureFeature, improvement, suggestion, proposal, idea, change request, Feature-Wunsch, Wunsch, fonctionnalité,"
    "funcionalidad, recurso, нововведение, wis, nuova funzionalità, 新功能, 要望"
)
CHORES = word_set("task, todo, question, support, support request")
TYPES = (
    BUGS
    | REQUESTS
    | (CHORES - {"todo"})
    | word_set(
        "story, user story, epic, sub-task, product backlog item, requirement, test case, chore, documentation, docs,"
        "incident, spike, change, tâche, évolution, amélioration, Aufgabe, Verbesserung, tarea, mejora, tarefa,"
        "melhoria, zadanie, задача, улучшение, 機能, タスク, 功能, 任务, 需求"
    )
)
CLOSED = word_set(
    "closed, done, resolved, verified, completed, fermé, résolu, terminé, geschlossen, erledigt, gelöst, cerrado,"
    "cerrada, resuelto, fechado, resolvido, concluído, закрыт, закрыта, 終了, 完了, 已关闭"
)
OPEN = word_set(
    "open, opened, new, reopened, active, to do, in progress, backlog, assigned, confirmed, unconfirmed, triage,"
    "unstarted, started, in review, pending, blocked, on hold,"
    "ouvert, nouveau, en cours, offen, neu, in Bearbeitung, abierto, nuevo,"
    "aberto, novo, открыт, новая, в работе, 新規, 新建"
)
FIXED = word_set(
    "fixed, done, completed, resolved, implemented, fixed and verified, verified, work finished, solved,"
    "released, corrigé, livré, behoben, corregido, corrigido, исправлено"
)
NOT_FIXED = word_set(
    "duplicate, duplicated, dupe, invalid, won't fix, will not fix, won't do, cannot reproduce, can't reproduce,"
    "unable to reproduce, could not reproduce, not reproducible, no repro, works for me, not a bug, not a defect,"
    "not a problem, not an issue, by design, as designed, works as designed, working as designed, works as intended,"
    "working as intended, not planned, rejected, declined, cancelled, canceled, obsolete, deferred, incomplete, stale,"
    "abandoned, out of scope, no change required, user error, doublon, rejeté, Duplikat, abgelehnt, duplicado,"
    "rechazado, дубликат, 重複, 重复, dup, wfm, cannot replicate, no fault found, non reproductible, sans objet,"
    "nicht reproduzierbar, kein Fehler, wird nicht behoben, no reproducible, duplicada, duplicato, не воспроизводится"
)
# MantisBT says "open", and Azure DevOps gives a reason for being open.
UNRESOLVED = word_set(
    "unresolved, -, --, ---, none, null, open, reopened, new, new defect reported, approved, reactivated, offen,"
    "non résolu, non résolue, nicht erledigt, ungelöst, sin resolver, no resuelta, no resuelto, não resolvido,"
    "não resolvida, não resolvido(a), sem resolução, non risolto, не решен, не решено, не решена, нерешенный,"
    "нет решения, без решения, 未解決, 未解决, 未处理, ouvert, rouvert, aberto, reaberto, abierta, reabierta, открыта"
)
PULLS = word_set("pull request, pull requests, pull, pulls, PR, merge request, MR")
# GitHub gives these, true or false, only for a pull request.
OF_PULLS_ONLY = word_set("draft, is draft, merged, is merged, mergeable")
ISSUES = word_set("issue, issues")
YES = word_set("true, yes, y, t, x, 1, 1.0, checked, wahr, ja, vrai, oui, verdadero, sí, sim, истина")
NO = word_set("false, no, n, f, 0, 0.0, unchecked, falsch, nein, faux, non, falso, não, ложь")
BLANK = frozenset({"", "-", "--", "---", "{}", "[]"}) | word_set("n/a, null, none, NaN, NaT, nil, undefined")
# How the dates begin that stand for "no date".
NO_DAYS = ("0000-", "0001-", "1969-12-31", "1970-")
# GitHub's node ids of issues, new and old.
_ISSUE_NODES = ("I_", "MDU6SXNzdWU")
_AROUND_A_FLAG = re.compile("^(fields|attributes)?(issue|bug|ticket)?(is|was)?|flag$")


def flagged_state(header: str) -> tuple[str, str] | None:
    """The statuses that yes and no stand for under a header such as "Closed" or "is_open"."""
    said = _AROUND_A_FLAG.sub("", fold(header))
    if said in CLOSED | {"fixed", "solved", "complete", "finished"} and said != "verified":
        return "Closed", "Open"
    return ("Open", "Closed") if said in ("open", "opened", "unresolved", "offen", "ouvert") else None


def is_set(cell: str) -> bool:
    """Whether a cell of a yes-or-no column means yes. A link or a date counts as yes."""
    word = fold(cell[:40])
    is_issue = word in ISSUES or cell.startswith(_ISSUE_NODES) or "/issues/" in cell
    return not (word in NO or word in BLANK or is_issue)
