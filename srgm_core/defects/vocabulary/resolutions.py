"""What a status and a resolution say of a report: whether it is closed, and why."""

import re
from typing import Literal

from srgm_core.basics.folding import fold, tokens, word_set
from srgm_core.trackers.fields.telltales import UNRESOLVED

# A report is closed as fixed, left with the defect still there, or rejected as no defect.
Closure = Literal["fixed", "left", "rejected"]

FIXED = word_set(
    "fixed, done, completed, complete, resolved, implemented, delivered, fix released, fix committed, verified,"
    "fixed and verified, work finished, acceptance tests pass, code complete and unit tests pass, moved to state done,"
    "errata, done-errata, current release, next release, rawhide, resolved upstream, fixed upstream, already fixed,"
    "solved, deployed, released, shipped, merged, corrected, repaired, patched, code fix, code change, fixe,"
    "patch already available, fixed in next release, fixed elsewhere, livré, livrée, umgesetzt, 已修正,"
    "terminé, terminé(e), terminée, corrigé, corrigé(e), corrigée, résolu, résolu(e), résolue, fait, fini,"
    "fertig, erledigt, behoben, gelöst, abgeschlossen,"
    "hecho, listo, finalizada, finalizado, terminado, terminada, resuelta, resuelto, corregido, corregida, arreglado,"
    "arreglada, solucionado, solucionada, completado, completada,"
    "concluído, concluída, concluído(a), itens concluídos, feito, pronto, resolvido, resolvida, corrigido, corrigida,"
    "risolto, risolta, fatto, opgelost, gereed, rozwiązany, rozwiązane, gotowe, vyřešený, hotovo,"
    "готово, исправлено, исправлен, исправленный, решена, решено, решен, решенные, выполнено, сделано, вирішено,"
    "çözüldü, 解決, 解決済み, 修正済み, 完了, 已解决, 已修复, 完成, 已完成, 已解決, 해결, 완료"
)
LEFT = word_set(
    "won't fix, will not fix, won't do, will not do, won't implement, can't fix, cannot fix, not fixable, unfixable,"
    "not fixed, abandoned, expired, inactive, stale, timed out, auto closed, later, remind, deferred, postponed,"
    "suspended, hold, on hold, copied to backlog, workaround, known issue, known limitation, out of scope,"
    "low priority, eol, end of life, unmaintained, upstream, pending closed, timeout,"
    "patch welcome, patches welcome, PR welcome, PRs welcome, pull request welcome, contributions welcome,"
    "can't do, maybe later, gone away, too costly, wont, 不予处理, 不做修改, 无法修复, 已过期,"
    "ne sera pas fait, ne sera pas corrigé, ne sera pas résolu, reporté, suspendu, abandonné, impossible à corriger,"
    "wird nicht behoben, wird nicht erledigt, wird nicht gemacht, wird nicht umgesetzt, zurückgestellt, aufgeschoben,"
    "unlösbar, später, no se hará, no se arreglará, no se corregirá, no se solucionará, aplazado, aplazada,"
    "não será feito, não vai ser feito, não será corrigido, adiado, adiada, non verrà risolto, non verrà fatto,"
    "не будет исправлено, не будет исправляться, не будет выполнено, не будет сделано, не исправлять, не исправить,"
    "не может быть исправлен, не подлежит исправлению, отложено, отложен, отложена,"
    "修正しない, 対応しない, 保留, 不修复, 不予修复, 不会修复, 不予解决, 延期处理"
)
# These say that nothing was done, and not why.
_NO_REASON = word_set(
    "not planned, cancelled, canceled, removed, removed from the backlog, declined, annulé, abgebrochen, cancelado,"
    "cancelada, отменено, отменена, отменен, キャンセル, 已取消"
)
REJECTED = _NO_REASON | word_set(
    "duplicate, duplicated, dupe, dup, invalid, cannot reproduce, can't reproduce, unable to reproduce,"
    "could not reproduce, not reproducible, unreproducible, no repro, works for me, incomplete, not a bug,"
    "not a defect, not a problem, not an issue, not our bug, not eclipse, not gnome, by design, as designed,"
    "works as designed, working as designed, works as intended, working as intended, works as expected,"
    "expected behavior, expected behaviour, intentional, no change required, rejected, obsolete, out of date, outdated,"
    "superseded, moved, migrated, downstream, external, third party, needs more info, insufficient data,"
    "waiting for info, backtrace, information provided, answered, user error, opinion, not applicable, unsupported,"
    "withdrawn, spam, need info, needs info, no response, cannot replicate, can't replicate, unable to replicate,"
    "no fault found, no trouble found, dupl, wfm, inva, pas un bogue, sans objet, não é um caso,"
    "no se requieren cambios, 重复问题, 不是问题, 不必改,"
    "doublon, dupliqué, impossible à reproduire, non reproductible, incomplet, invalide, rejeté, refusé,"
    "Duplikat, doppelt, nicht reproduzierbar, kann nicht reproduziert werden, unvollständig, ungültig, abgelehnt,"
    "abgewiesen, kein Fehler, keine Änderung notwendig,"
    "duplicado, duplicada, no se puede reproducir, no reproducible, incompleto, incompleta, inválido, inválida,"
    "rechazado, rechazada, não é possível reproduzir, não reproduzível, não pode ser reproduzido,"
    "impossível reproduzir, rejeitado, rejeitada, rifiutato, duplicato, afgewezen, odrzucony, odmítnutý,"
    "дубликат, дубль, повтор, не воспроизводится, не удается воспроизвести, невозможно воспроизвести,"
    "не могу воспроизвести, неполный, не полностью, не ошибка, не является ошибкой, отклонена, отклонено, отклонен,"
    "отказ, відмовлено, reddedildi, 却下, 重複, 再現不可, 再現できない, 再現しない, 不完全, 仕様, 無効,"
    "已拒绝, 已拒絕, 重复, 无法重现, 无法复现, 设计如此, 거절, 중복"
)
CLOSED = FIXED | word_set(
    "closed, reso, veri, fermé, fermé(e), fermée, clos, geschlossen, cerrada, cerrado, fechado, fechada, fechado(a),"
    "chiuso, chiusa, gesloten, zamknięty, zamknięte, uzavřený, закрыта, закрыт, закрыто, закрытые, зачинено,"
    "kapatıldı, 終了, クローズ, 已关闭, 已關閉, 已結束"
)
_REASONS = FIXED | LEFT | REJECTED
# These only say that it is over, and leave the reason to a remark.
_BARE_STATES = word_set("resolved, done, completed, complete, verified")
# The code in "3 - Duplicate", and what follows in "Duplicate of #7" and "Fixed in build 12".
_TRIMMINGS = re.compile(r"^\d{1,3} ?[-.:)] ?(?=\D)|(?<=^duplicate) of .+|(?<=^fixed) in .*\d.*", re.IGNORECASE)
_REMARKED = re.compile(r"([^()]+) \(([^()]+)\)")
State = Literal["done", "open", "declined"]

# A parked bug is open, though some of these words as a resolution mean "left".
_OPEN = word_set(
    "open, opened, new, reopened, to do, backlog, in progress, in review, code review, review, in testing, testing,"
    "selected for development, patch available, assigned, accepted, confirmed, unconfirmed, unread, pending, feedback,"
    "triage, needs triage, triaged, blocked, on hold, hold, waiting, needinfo, needs info, needs more info, deferred,"
    "later, postponed, suspended, known issue, waiting for info, indeterminate, active, proposed, approved, committed,"
    "doing, submitted, reported, acknowledged, started, unstarted, planned, ready, post, modified, on dev, on qa,"
    "ready for QA, ready for test, ready for testing, ready for review, in QA, QA, in development, release pending,"
    "to be discussed, unco, assi, reop, affecté, accepté, confirmé, activo, asignada, aceptada, confirmada, aktiv,"
    "actif, ativo, atribuído, admitido, confirmado, назначена, 已分派, 已确认,"
    "ouvert, ouvert(e), ouverte, nouveau, à faire, en cours, rouvert, rouverte, réouvert, en attente, commentaire,"
    "reporté, suspendu, offen, neu, zu erledigen, Aufgaben, in Arbeit, in Bearbeitung, erneut geöffnet, wiedereröffnet,"
    "Rückmeldung, anerkannt, bestätigt, zugewiesen, zurückgestellt, aufgeschoben, später,"
    "abierta, abierto, nueva, nuevo, por hacer, tareas por hacer, en curso, en progreso, reabierta, reabierto,"
    "pendiente, comentarios, aplazado, aplazada, aberto, aberta, novo, nova, a fazer, tarefas pendentes,"
    "itens pendentes, em andamento, em progresso, em curso, reaberto, reaberta, pendente, adiado, adiada,"
    "nuovo, aperto, aperta, da fare, in corso, in elaborazione, commenti, nieuw, in uitvoering, terugkoppeling,"
    "nowy, w toku, odpowiedź, nový, ve vývoji, čeká se,"
    "новая, новый, открыт, открыта, открыто, открытый, в работе, в процессе, обратная связь, к выполнению, сделать,"
    "нужно сделать, переоткрыт, переоткрыта, открыт повторно, на проверке, бэклог, отложено, отложен, отложена,"
    "нужен отклик, новий, в процесі, зворотний зв'язок, yeni, yapılıyor, geribildirim,"
    "新規, 進行中, フィードバック, オープン, 未対応, 処理中, 再オープン, 保留,"
    "新建, 进行中, 反馈, 待办, 处理中, 重新打开, 新建立, 實作中, 已回應, 신규, 진행, 의견"
)


def is_blank_resolution(word: str) -> bool:
    """Whether a resolution is empty, or a tracker's word for "none yet", such as Unresolved."""
    return not word or fold(word) in UNRESOLVED


def resolution_fate(word: str) -> Closure | None:
    """What a resolution, or a status that holds one such as closed-wont-fix, says of the defect."""
    reason = _reason(word)
    if reason in FIXED:
        return "fixed"
    if reason in LEFT:
        return "left"
    return "rejected" if reason in REJECTED else None


def gives_no_reason(word: str) -> bool:
    """Whether a resolution says only that nothing was done, so that a label may tell why."""
    return _reason(word) in _NO_REASON


def _reason(word: str) -> str:
    """The word without a leading "closed" or "resolved as", and without a remark in brackets."""
    word = _TRIMMINGS.sub("", word)
    name = fold(word)
    remarked = _REMARKED.fullmatch(word)
    if remarked and name not in _REASONS:
        head, remark = map(fold, remarked.groups())
        # "Not solved (too costly)" gives its reason in the remark, and "Solved (permanently)" before it.
        if remark in _REASONS:
            return remark
        return head if head in _REASONS and head not in _BARE_STATES else name
    first, *rest = tokens(word) or [""]
    if name in _REASONS or first not in CLOSED:
        return name
    reason = "".join(rest[1:] if rest[:1] == ["as"] and rest != ["as", "designed"] else rest)
    # SourceForge's word for a patch that went in.
    return "fixed" if reason == "accepted" else reason


def state_of(status: str) -> State | None:
    """A status is "declined" if it holds a resolution other than fixed, as Rejected and closed-wont-fix do."""
    name = fold(status)
    if name in _OPEN or tokens(status)[:1] in (["open"], ["pending"]):
        return "open"
    fate = resolution_fate(status)
    if name in CLOSED or fate == "fixed":
        return "done"
    return None if fate is None else "declined"
