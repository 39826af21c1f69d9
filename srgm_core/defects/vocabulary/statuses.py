"""Whether a status is open or closed."""

from typing import Literal

from srgm_core.basics.folding import fold, tokens, word_set
from srgm_core.defects.vocabulary.resolutions import CLOSED, resolution_fate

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


def state_of(status: str) -> State | None:
    """A status is "declined" if it holds a resolution other than fixed, as Rejected and closed-wont-fix do."""
    name = fold(status)
    if name in _OPEN or tokens(status)[:1] in (["open"], ["pending"]):
        return "open"
    fate = resolution_fate(status)
    if name in CLOSED or fate == "fixed":
        return "done"
    return None if fate is None else "declined"
