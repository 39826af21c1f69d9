"""What a status and a resolution say of a report: whether it is closed, and why."""

import re
from typing import Literal

from srgm_core.basics.folding import fold, tokens, word_set
from srgm_core.trackers.fields import telltales as tell

# A report is closed as fixed, left with the defect still there, or rejected as no defect.
Closure = Literal["fixed", "left", "rejected"]

# The commonest words of each list are the telltales, by which a column is recognised.
FIXED = tell.FIXED | word_set(
    "complete, delivered, fix released, fix committed, acceptance tests pass, code complete and unit tests pass,"
    "moved to state done, errata, done-errata, current release, next release, rawhide, resolved upstream,"
    "fixed upstream, already fixed, deployed, shipped, merged, corrected, repaired, patched, code fix, code change,"
    "fixe, patch already available, fixed in next release, fixed elsewhere, livrée, umgesetzt, 已修正, terminé,"
    "terminé(e), terminée, corrigé(e), corrigée, résolu, résolu(e), résolue, fait, fini, fertig, erledigt, gelöst,"
    "abgeschlossen, hecho, listo, finalizada, finalizado, terminado, terminada, resuelta, resuelto, corregida,"
    "arreglado, arreglada, solucionado, solucionada, completado, completada, concluído, concluída, concluído(a),"
    "itens concluídos, feito, pronto, resolvido, resolvida, corrigida, risolto, risolta, fatto, opgelost, gereed,"
    "rozwiązany, rozwiązane, gotowe, vyřešený, hotovo, готово, исправлен, исправленный, решена, решено, решен,"
    "решенные, выполнено, сделано, вирішено, çözüldü, 解決, 解決済み, 修正済み, 完了, 已解决, 已修复, 完成, 已完成,"
    "已解決, 해결, 완료"
)
# As a status these are open, and as a resolution left.
_PARKED = word_set(
    "later, deferred, postponed, suspended, hold, on hold, known issue, reporté, suspendu, zurückgestellt,"
    "aufgeschoben, später, aplazado, aplazada, adiado, adiada, отложено, отложен, отложена, 保留"
)
# These say so only of a closing. As labels, a bug carries them on its way to a fix, or they name its symptom.
_WEAKLY_LEFT = word_set(
    "not fixed, timed out, later, remind, deferred, postponed, suspended, hold, on hold, workaround, known issue,"
    "low priority, eol, upstream, pending closed, timeout, patch welcome, patches welcome, PR welcome, PRs welcome,"
    "pull request welcome, contributions welcome, maybe later, gone away, wont, shelved, 保留"
)
_WEAKLY_REJECTED = word_set(
    "outdated, moved, migrated, downstream, external, third party, backtrace, information provided, answered, opinion,"
    "unsupported, false positive, faux positif, falso positivo, 误报, 仕様, removed, aborted, discarded, dropped,"
    "dismissed, scrapped, killed, void, no action, not needed, no longer needed, not required, 中止"
)
LEFT = word_set(
    "won't fix, will not fix, won't do, will not do, won't implement, can't fix, cannot fix, not fixable, unfixable,"
    "abandoned, expired, inactive, stale, auto closed, copied to backlog, known limitation, out of scope, end of life,"
    "unmaintained, can't do, too costly, risk accepted, accepted risk, 不予处理, 不做修改, 无法修复, 已过期,"
    "ne sera pas fait, ne sera pas corrigé, ne sera pas résolu, abandonné, impossible à corriger, wird nicht behoben,"
    "wird nicht erledigt, wird nicht gemacht, wird nicht umgesetzt, unlösbar, no se hará, no se arreglará,"
    "no se corregirá, no se solucionará, não será feito, não vai ser feito, não será corrigido, non verrà risolto,"
    "non verrà fatto, не будет исправлено, не будет исправляться, не будет выполнено, не будет сделано, не исправлять,"
    "не исправить, не может быть исправлен, не подлежит исправлению, 修正しない, 対応しない, 不修复, 不予修复,"
    "不会修复, 不予解决, 延期处理"
).union(_PARKED, _WEAKLY_LEFT)
# These say that nothing was done, and not why.
_NO_REASON = word_set(
    "not planned, cancelled, canceled, removed, removed from the backlog, declined, annulé, abgebrochen, cancelado,"
    "cancelada, отменено, отменена, отменен, キャンセル, 已取消, not doing, not needed, no longer needed, not required,"
    "verworfen, storniert, descartado, descartada, anulado, annullato, geannuleerd, anulowane, 中止, 取り下げ, aborted,"
    "discarded, dropped, scrapped"
)
REJECTED = word_set(
    "unreproducible, not our bug, not eclipse, not gnome, works as expected, expected behavior, expected behaviour,"
    "intentional, out of date, superseded, needs more info, insufficient data, waiting for info, not applicable,"
    "withdrawn, spam, need info, needs info, no response, can't replicate, unable to replicate, no trouble found, dupl,"
    "inva, pas un bogue, não é um caso, no se requieren cambios, false alarm, 重复问题, 不是问题, 不必改, dupliqué,"
    "impossible à reproduire, incomplet, invalide, refusé, doppelt, kann nicht reproduziert werden, unvollständig,"
    "ungültig, abgewiesen, keine Änderung notwendig, no se puede reproducir, incompleto, incompleta, inválido,"
    "inválida, rechazada, não é possível reproduzir, não reproduzível, não pode ser reproduzido, impossível reproduzir,"
    "rejeitado, rejeitada, rifiutato, afgewezen, odrzucony, odmítnutý, дубль, повтор, не удается воспроизвести,"
    "невозможно воспроизвести, не могу воспроизвести, неполный, не полностью, не ошибка, не является ошибкой,"
    "отклонена, отклонено, отклонен, отказ, відмовлено, reddedildi, 却下, 再現不可, 再現できない, 再現しない, 不完全,"
    "無効, 已拒绝, 已拒絕, 无法重现, 无法复现, 设计如此, 거절, 중복"
).union(_NO_REASON, _WEAKLY_REJECTED, tell.NOT_FIXED - LEFT)
CLOSED = word_set(
    "reso, veri, fermé(e), fermée, clos, fechada, fechado(a), chiuso, chiusa, gesloten, zamknięty, zamknięte, uzavřený,"
    "закрыто, закрытые, зачинено, kapatıldı, クローズ, 已關閉, 已結束"
).union(FIXED, tell.CLOSED)
ONLY_ON_CLOSING = _WEAKLY_LEFT | _WEAKLY_REJECTED
_REASONS = FIXED | LEFT | REJECTED
# These only say that it is over, and leave the reason to a remark.
_BARE_STATES = word_set("resolved, done, completed, complete, verified")
# The code in "3 - Duplicate", and what follows in "Duplicate of #7" and "Fixed in build 12".
_TRIMMINGS = re.compile(r"^\d{1,3} ?[-.:)] ?(?=\D)|(?<=^duplicate) of .+|(?<=^fixed) in .*\d.*", re.IGNORECASE)
_REMARKED = re.compile(r"([^()]+) \(([^()]+)\)")
State = Literal["done", "open", "declined"]

_OPEN = word_set(
    "code review, review, in testing, testing, selected for development, patch available, accepted, unread, feedback,"
    "needs triage, triaged, waiting, needinfo, needs info, needs more info, waiting for info, indeterminate, proposed,"
    "approved, committed, doing, submitted, reported, acknowledged, planned, ready, post, modified, on dev, on qa,"
    "ready for QA, ready for test, ready for testing, ready for review, in QA, QA, in development, release pending,"
    "to be discussed, unco, assi, reop, affecté, accepté, confirmé, activo, asignada, aceptada, confirmada, aktiv,"
    "actif, ativo, atribuído, admitido, confirmado, назначена, 已分派, 已确认, ouvert(e), ouverte, à faire, rouvert,"
    "rouverte, réouvert, en attente, commentaire, zu erledigen, Aufgaben, in Arbeit, erneut geöffnet, wiedereröffnet,"
    "Rückmeldung, anerkannt, bestätigt, zugewiesen, abierta, nueva, por hacer, tareas por hacer, en curso, en progreso,"
    "reabierta, reabierto, pendiente, comentarios, aberta, nova, a fazer, tarefas pendentes, itens pendentes,"
    "em andamento, em progresso, em curso, reaberto, reaberta, pendente, nuovo, aperto, aperta, da fare, in corso,"
    "in elaborazione, commenti, nieuw, in uitvoering, terugkoppeling, nowy, w toku, odpowiedź, nový, ve vývoji,"
    "čeká se, новый, открыта, открыто, открытый, в процессе, обратная связь, к выполнению, сделать, нужно сделать,"
    "переоткрыт, переоткрыта, открыт повторно, на проверке, бэклог, нужен отклик, новий, в процесі, зворотний зв'язок,"
    "yeni, yapılıyor, geribildirim, 進行中, フィードバック, オープン, 未対応, 処理中, 再オープン, 进行中, 反馈, 待办,"
    "处理中, 重新打开, 新建立, 實作中, 已回應, 신규, 진행, 의견"
).union(_PARKED, tell.OPEN)


def is_blank_resolution(word: str) -> bool:
    """Whether a resolution is empty, or a tracker's word for "none yet", such as Unresolved."""
    return not word or fold(word) in tell.UNRESOLVED


def resolution_fate(word: str) -> Closure | None:
    """What a resolution, or a status that holds one such as closed-wont-fix, says of the defect."""
    reason = _reason(word)
    if reason in FIXED:
        return "fixed"
    if reason in LEFT:
        return "left"
    return "rejected" if reason in REJECTED else None


def is_chosen_reason(word: str) -> bool:
    """Whether a resolution is a known one that somebody chose. A workflow may set Done on every closing."""
    return resolution_fate(word) is not None and fold(word) not in _BARE_STATES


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
