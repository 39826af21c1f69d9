"""What the trackers' words mean. None is "not known": the user is asked."""

from typing import Literal

from srgm_core.collect.folding import fold, folded, tokens

State = Literal["done", "open", "declined"]
# A report is closed as fixed, left with the defect still there, or rejected as no defect.
Closure = Literal["fixed", "left", "rejected"]


def _words(text: str) -> frozenset[str]:
    return frozenset(folded(text))


_BUG_TYPES = _words(
    "bug, bugs, defect, defects, bug report, regression, crash, fault, error, sub-bug, bogue, anomalie, défaut, Fehler,"
    "Programmfehler, Defekt, errores, defecto, fallo, erro, defeito, falha"
)
_OTHER_TYPES = _words(
    "task, sub-task, story, user story, epic, improvement, new feature, feature, feature request, feature-requests,"
    "enhancement, wish, test, question, support, support-requests, documentation, technical task, patch, patches,"
    "dependency upgrade, umbrella, proposal, request, spike, initiative, chore, idea, brainstorming, change,"
    "tâche, sous-tâche, récit, épopée, amélioration, nouvelle fonctionnalité, évolution, assistance,"
    "Aufgabe, Unteraufgabe, Verbesserung, neue Funktion, Unterstützung,"
    "tarea, subtarea, historia, épica, mejora, nueva función, nueva funcionalidad, soporte,"
    "tarefa, subtarefa, épico, melhoria, novo recurso, nova funcionalidade, suporte"
)
_FIXED = _words(
    "fixed, done, completed, complete, resolved, implemented, delivered, fix released, fix committed,"
    "terminé, terminé(e), terminée, corrigé, corrigé(e), corrigée, résolu, résolu(e), résolue, fait, fini,"
    "fertig, erledigt, behoben, gelöst, abgeschlossen,"
    "hecho, listo, finalizada, finalizado, terminado, terminada, resuelta, resuelto, corregido, corregida, arreglado,"
    "arreglada, solucionado, solucionada, completado, completada,"
    "concluído, concluída, concluído(a), itens concluídos, feito, pronto, resolvido, resolvida, corrigido, corrigida"
)
_NOT_FIXED = _words(
    "won't fix, will not fix, won't do, duplicate, duplicated, invalid, cannot reproduce, can't reproduce,"
    "not reproducible, works for me, incomplete, not a bug, not a problem, not our bug, not planned, by design,"
    "as designed, works as designed, works as intended, rejected, declined, cancelled, canceled, abandoned, obsolete,"
    "out of date, outdated, expired, inactive, stale, moved, later, remind, deferred, hold, needs more info,"
    "information provided, workaround, auto closed, insufficient data, can't fix,"
    "ne sera pas fait, ne sera pas corrigé, ne sera pas résolu, doublon, dupliqué, impossible à reproduire,"
    "non reproductible, incomplet, invalide, rejeté, refusé, annulé,"
    "wird nicht behoben, wird nicht erledigt, wird nicht gemacht, wird nicht umgesetzt, Duplikat,"
    "nicht reproduzierbar, kann nicht reproduziert werden, unvollständig, ungültig, abgelehnt, abgewiesen, abgebrochen,"
    "no se hará, no se arreglará, no se corregirá, no se solucionará, duplicado, duplicada, no se puede reproducir,"
    "no reproducible, incompleto, incompleta, inválido, inválida, rechazado, rechazada, cancelado, cancelada,"
    "não será feito, não vai ser feito, não será corrigido, não é possível reproduzir, não reproduzível,"
    "não pode ser reproduzido, impossível reproduzir, rejeitado, rejeitada"
)
_LEFT = _words(
    "won't fix, will not fix, won't do, abandoned, expired, inactive, stale, later, remind, deferred, hold, workaround,"
    "auto closed, can't fix"
)
_NO_RESOLUTION = _words(
    "unresolved, --, ---, none, null, reopened, non résolu, non résolue, nicht erledigt, ungelöst, sin resolver,"
    "no resuelta, no resuelto, não resolvido, não resolvida, não resolvido(a), sem resolução"
)
_CLOSED = _FIXED | _words(
    "closed, verified, released, fermé, fermé(e), fermée, clos, geschlossen, cerrada, cerrado, fechado, fechada,"
    "fechado(a)"
)
# A parked bug is open, though these words as a resolution mean "not fixed".
_OPEN = _words(
    "open, opened, new, reopened, to do, backlog, in progress, in review, code review, review, in testing, testing,"
    "selected for development, patch available, assigned, accepted, confirmed, unconfirmed, unread, pending, feedback,"
    "triage, needs triage, blocked, on hold, hold, waiting, needinfo, needs more info, deferred, later,"
    "ouvert, ouvert(e), ouverte, nouveau, à faire, en cours, rouvert, rouverte, réouvert, en attente,"
    "offen, neu, zu erledigen, Aufgaben, in Arbeit, in Bearbeitung, erneut geöffnet, wiedereröffnet,"
    "abierta, abierto, nueva, nuevo, por hacer, tareas por hacer, en curso, en progreso, reabierta, reabierto,"
    "pendiente, aberto, aberta, novo, nova, a fazer, tarefas pendentes, itens pendentes, em andamento, em progresso,"
    "reaberto, reaberta, pendente, indeterminate"
)
_BUG_TOKENS = _words("bug, bugs, defect, regression, crash")
_NEGATIONS = _words("not, no, non, bounty, bash, upstream")
_SEVERE = _words(
    "blocker, critical, highest, high, urgent, immediate, showstopper, s1, s2, p0, p1, sev1, sev2, severity1,"
    "severity2, bloquant, bloquante, critique, haute, élevée, la plus élevée, kritisch, hoch, höchste, dringend,"
    "bloqueadora, bloqueante, bloqueador, crítica, crítico, alta, alto, más alta, muy alta, mais alta, urgente"
)


def type_is_bug(word: str) -> bool | None:
    """Bug and defect, against task, story and the like."""
    return True if fold(word) in _BUG_TYPES else False if fold(word) in _OTHER_TYPES else None


def state_of(status: str) -> State | None:
    """Some trackers fold the resolution into the status: Rejected, closed-wont-fix."""
    name = fold(status)
    first, *rest = tokens(status) or [""]
    if name in _OPEN or first in ("open", "pending"):
        return "open"
    if name in _CLOSED:
        return "done"
    reason = "".join(rest) if first in _CLOSED else name
    if reason in _NOT_FIXED:
        return "declined"
    return "done" if reason in _FIXED or reason == "accepted" else None


def is_blank_resolution(word: str) -> bool:
    """Trackers have their own words for "none yet"."""
    return not word or fold(word) in _NO_RESOLUTION


def resolution_is_fixed(word: str) -> bool | None:
    """Fixed and done, against duplicate, invalid and the like."""
    return True if fold(word) in _FIXED else False if fold(word) in _NOT_FIXED else None


def resolution_fate(word: str) -> Closure | None:
    """What a resolution, or a status that holds one such as closed-wont-fix, says of the defect."""
    first, *rest = tokens(word) or [""]
    reason = "".join(rest) if first in _CLOSED and "".join(rest) in _NOT_FIXED else fold(word)
    if reason in _FIXED:
        return "fixed"
    return "left" if reason in _LEFT else "rejected" if reason in _NOT_FIXED else None


def gives_no_reason(word: str) -> bool:
    """Whether a resolution says only that nothing was done, so that a label may tell why."""
    return fold(word) == "notplanned"


def label_fate(label: str) -> Closure | None:
    """What a label says of a closed bug: "left", "rejected", or nothing."""
    if not label_means_not_fixed(label):
        return None
    return "rejected" if _endings(label).isdisjoint(_LEFT) else "left"


def label_marks_kind(label: str) -> bool:
    """Whether a label shows that the project sorts its issues by labels: bug does, regression alone does not."""
    return label_means_bug(label) and not {"bug", "bugs", "defect"}.isdisjoint(tokens(label))


def label_means_bug(label: str) -> bool:
    """bug, type: bug and kind/bug; not debugging, and not "not a bug"."""
    words = set(tokens(label))
    return bool(words & _BUG_TOKENS) and not words & _NEGATIONS


def _endings(label: str) -> set[str]:
    """The label, and what follows a prefix of one word such as "status:"."""
    words = tokens(label)
    return {"".join(words), "".join(words[1:]) if words[:1] not in (["not"], ["no"], ["possible"]) else ""}


def label_means_not_fixed(label: str) -> bool:
    """duplicate, wontfix, resolution: invalid."""
    return not _endings(label).isdisjoint(_NOT_FIXED - _OPEN - {"workaround"})


def is_severe(word: str) -> bool:
    """Above the tracker's ordinary level, as a priority or as a label."""
    return not _endings(word).isdisjoint(_SEVERE) or fold(word).removesuffix("priority") in _SEVERE
