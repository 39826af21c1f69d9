"""How bad a priority or a severity is."""

from srgm_core.basics.folding import fold, word_set
from srgm_core.defects.vocabulary.phrases import read_label

# Worst first. Major is Jira's default, so it is not severe.
_LEVELS = (
    "blocker, block, blocking, showstopper, immediate, highest, p0, s0, s1, bloquant, bloquante, immédiat,"
    "la plus élevée, höchste, sofort, Blockade, bloqueadora, bloqueante, bloqueador, inmediata, imediata, imediato,"
    "más alta, mais alta, immediata, bloccante, onmiddellijk, natychmiastowy, okamžitá, блокирующий, блокер,"
    "немедленный, наивысший, самый высокий, негайний, derhal, 今すぐ, 最高, ブロッカー, 立刻, 急, 즉시",
    "critical, urgent, very high, severe, grave, crash, critical urgent, critique, kritisch, dringend, Absturz,"
    "crítica, crítico, muy alta, urgente, pilny, urgentní, критический, критичный, срочный, 急いで, 緊急,"
    "терміновий, acil, クリティカル, 紧急, 严重, 速, 긴급",
    "high, important, important soon, serious, p1, s2, haut, haute, élevée, hoch, alta, alto, hoog, wysoki, vysoká,"
    "высокий, високий, yüksek, 高め, 高, 높음",
    "major, majeur, majeure, schwerwiegend, schwerer Fehler, mayor, maior, серьезный, значительный, основной, メジャー",
    "normal, medium, moderate, p2, s3, moyen, moyenne, normale, mittel, media, medio, normaal, normalny, normální,"
    "нормальный, обычный, средний, нормальний, 通常, 中, 普通, 正常, 보통",
    "low, minor, p3, s4, bas, basse, faible, mineur, mineure, niedrig, gering, baja, bajo, menor, baixa, baixo, bassa,"
    "laag, niski, nízká, низкий, незначительный, низький, düşük, 低め, 低, マイナー, 낮음",
    "lowest, very low, trivial, cosmetic, tweak, text, p4, p5, s5, la plus basse, niedrigste, más baja, muy baja,"
    "mais baixa, тривиальный, самый низкий, 最低",
)
_RANKS = {word: rank for rank, level in enumerate(_LEVELS) for word in word_set(level)}
_MILDEST_SEVERE = _RANKS["high"]
# The letter that a bare number takes after each: priority 1 is P1, and severity 1 is S1.
_SCALES = dict.fromkeys(word_set("priority, prio, pri, p, urgency, Priorität, priorité, prioridad, приоритет"), "p")
_SCALES |= dict.fromkeys(word_set("severity, sev, s, impact, importance"), "s")
_FILLERS = word_set("bug, release, level")


def severity_rank(word: str) -> int | None:
    """The rank of a priority or a label, 0 being the worst. None for "effort: high" or for a bare number."""
    if fold(word) in _RANKS:
        return _RANKS[fold(word)]
    label = read_label(word)
    if label.is_topic:
        return None
    words = [token for token in label.words if token not in _SCALES and token not in _FILLERS]
    scale = next((_SCALES[token] for token in label.fields + label.words if token in _SCALES), "")
    rank = _rank("".join(words), scale)
    if rank is not None:
        return rank
    # "P1: important" and "priority: 2 (high)" say it twice; the word is surer than the number.
    ranks = [_rank(token, scale) for token in reversed(words)]
    if words and (scale or words[0][-1].isdigit()):
        return next((rank for rank in ranks if rank is not None), None)
    return None


def is_severe(word: str) -> bool:
    """Above the tracker's ordinary level, as a priority or as a label."""
    rank = severity_rank(word)
    return rank is not None and rank <= _MILDEST_SEVERE


def _rank(name: str, scale: str) -> int | None:
    stem = name.rstrip("0123456789")
    if stem != name and (not stem or stem in _SCALES):
        return _RANKS.get(_SCALES.get(stem, scale) + name.removeprefix(stem))
    return _RANKS.get(name)
