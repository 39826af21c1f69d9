"""Which types and labels make an issue a bug, and which make it something else."""

import re
from collections.abc import Collection
from itertools import pairwise, takewhile

from srgm_core.basics.folding import fold, word_set
from srgm_core.defects.vocabulary.fate_labels import label_fate
from srgm_core.defects.vocabulary.phrases import Label, read_label
from srgm_core.trackers.fields import telltales as tell

_BUG_NOUNS = word_set(
    "bug, bugs, defect, defects, bogue, anomalie, défaut, Fehler, Programmfehler, Defekt, defecto, fallo, errores,"
    "defeito, falha, errore, difetto, anomalia, fout, błąd, chyba, hiba, hata, bugg, feil, virhe, ошибка, баг, дефект,"
    "помилка, грешка, バグ, 不具合, 障害, 错误, 缺陷, 故障, 錯誤, 臭蟲, 버그, 결함"
)
# As labels these are as often topics: errors and their messages.
_BUG_TYPES = _BUG_NOUNS | tell.BUGS | word_set("regression, crash, error, exception, sub-bug, segnalazione")
# Each is a bug, but a project that has such a label need not label its other bugs.
_SYMPTOMS = word_set(
    "regression, regressions, regressed, crash, crashes, crasher, segfault, memory leak, deadlock, miscompilation,"
    "data loss, data corruption, false positive, false negative, bug fix, ANR, 🐛, 🐞, 🪲"
)
# These count only as the value of a field: I-ICE, type: error.
_SYMPTOMS_AFTER_FIELD = word_set(
    "ice, hang, freeze, panic, unsound, miscompile, wrong, leak, error, fault, broken, behavior, behaviour, incorrect,"
    "hangs, not responding, app not responding, oom, out of memory, exception, failure, malfunction, corruption"
)
# In the project's own series of kinds, these mean a bug: T-hang beside T-bug, type/fix beside type/feature.
_FAULTS = word_set(
    "fix, hotfix, wrong code, wrong result, wrong output, incorrect result, soundness, internal compiler error,"
    "internal error, runtime error, infinite loop, race condition, data race, Absturz, plantage, correctif, cuelgue,"
    "падение, зависание, クラッシュ, 崩溃"
).union(_BUG_TYPES, _SYMPTOMS, _SYMPTOMS_AFTER_FIELD)
_SYMPTOM_FIELDS = word_set("i, type, kind")
# "regression-from-stable" names a symptom; "regression-test" and "crash reporter" are not.
_AFTER_SYMPTOM = word_set("from, in, since, on, at, report, bug, confirmed, potential, possible, untriaged, internal")
_BEFORE_SYMPTOM = word_set(
    "confirmed, potential, possible, likely, suspected, recent, known, new, major, minor, critical, severe, hard,"
    "perf, performance, app, fatal, compiler, runtime, startup, release"
)
_DENIALS = word_set("not, no, non, isnt, kein, pas, не, upstream, external, third, 3rd, meta, tracking")
# After "bug", these are what the name is about: a bug sprint is a sprint, but a sprint bug is a bug.
_OTHER_HEADS = word_set(
    "bounty, bash, tracker, trackers, template, templates, reporter, reporting, hunt, hunting, day, week, squash,"
    "smash, scrub, fixes, fixing, sprint, release, finder, detection, process, icon, prone, free, form, forms,"
    "prediction, prevention, localization, buddy, density, stats, statistics, list, page, command"
)
_PREPOSITIONS = word_set("in, on, from, during, de, del, do, da, du, di, en, em, im, в")
# German, Chinese and Japanese write a name such as "sprint bug" as one word.
_BUG_AS_HEAD = re.compile(rf"(?!.*(非|不是|debug)).*({'|'.join(_BUG_NOUNS)})(report)?")
_NOT_OUR_BUG = word_set("upstream, external, third party, 3rd party, not a bug, bounty, bash, tracker, feature")
_BLOCKING = word_set("blocker, blocking")
# Straight after "bug", these name work on the tracker.
_ACTIVITIES = word_set("triage, triaging, council, meeting, grooming, gardening")
_ASIDES = word_set("good, first, easy, has, fix, fixed")
_OTHER_KINDS = word_set(
    "feature-requests, support-requests, doc, technical task, initiative, brainstorming, discussion, rfc, feat,"
    "features, enhancements, improvements, questions, ideas, feature improvement, feature accepted, refactor,"
    "refactoring, cleanup, maintenance, tech debt, technical debt, tracking issue, announcement, announcements,"
    "usage question, how to, sous-tâche, récit, épopée, nouvelle fonctionnalité, assistance, Unteraufgabe,"
    "neue Funktion, Funktion, Unterstützung, Frage, Dokumentation, tareas, subtarea, historia, épica, nueva función,"
    "nueva funcionalidad, soporte, pregunta, subtarefa, épico, novo recurso, nova funcionalidade, funcionalidade,"
    "suporte, funzionalità, supporto, attività, miglioramento, wsparcie, požadavek, podpora, ondersteuning, подзадача,"
    "история, эпик, новая функция, новая функциональность, поддержка, вопрос, funzione, властивість, підтримка,"
    "özellik, destek, サポート, サブタスク, ストーリー, エピック, 改善, 新機能, 質問, 支持, 支援, 子任务, 故事, 改进,"
    "새기능, 지원, 작업"
).union(tell.TYPES - tell.BUGS - word_set("incident, change, test case, recurso, wis"))
# As labels these name a topic or the state of a fix, and bugs carry them too.
_OTHER_TYPES = _OTHER_KINDS | word_set(
    "other, test, tests, patch, patches, dependency upgrade, umbrella, change, test case, test plan,"
    "hierarchical requirement, caso de usuario, récit utilisateur, service request, epos, Wunsch, todo,"
    "test suite, shared steps, impediment, risk, review, code review request, code review response,"
    "feedback request, feedback response"
)
# In a series of kinds these are no bugs; alone they are topics.
_UPKEEP = word_set("build, ci, dependency, dependencies, deps, infra, infrastructure, tooling, testing, release, meta")
_KIND_FIELDS = word_set("type, types, kind, typ, tipo, тип, 种类, 类型")
_KIND_INITIALS = _KIND_FIELDS | word_set("t, k, c")
_KIND_HEADS = word_set("enhancement, proposal, question, documentation, refactor")


def type_is_bug(word: str) -> bool | None:
    """True for a type such as bug or defect, False for one such as task or story, None for an unknown one."""
    name = fold(word)
    is_denied = not _DENIALS.isdisjoint(read_label(word).words) or label_fate(word)
    if name in _BUG_TYPES or label_marks_kind(word) or (_BUG_AS_HEAD.fullmatch(name) and not is_denied):
        return True
    is_other = name in _OTHER_TYPES or fold(word.partition(" (")[0]) in _OTHER_KINDS or label_means_other_kind(word)
    return False if is_other else None


def label_means_bug(label: str) -> bool:
    """True for bug, kind/bug and I-crash; False for "not a bug", "area: crash reporter" and regression-test."""
    read = read_label(label)
    if read.is_topic or _denies(read):
        return False
    return fold(label) in _SYMPTOMS or _names_bug(read) or _names_symptom(read)


def label_marks_kind(label: str) -> bool:
    """Whether a label shows that the project sorts its issues by labels: bug does, regression alone does not."""
    read = read_label(label)
    return label_means_bug(label) and _names_bug(read) and _ASIDES.isdisjoint(read.words)


def label_means_other_kind(label: str) -> bool:
    """True for enhancement and "type: question"; False for topics, such as "area: docs" or "feature: search"."""
    read = read_label(label)
    if not read.parts or read.is_topic or label_means_bug(label):
        return False
    names = ["".join(part) for part in read.parts]
    if "".join(names) in _OTHER_KINDS or read.words[0] in _KIND_HEADS:
        return True
    return names[-1] in _OTHER_KINDS and names[0] not in ("needs", "need", "has", "requires")


def kinds_in_series(labels: Collection[str]) -> dict[str, bool | None]:
    """The labels that only the project's series of kinds shows to be kinds: True for T-hang, None for T-glitch."""
    series = {label: _series_and_value(label) for label in labels}
    with_bugs = {prefix for prefix, value in series.values() if value in _BUG_NOUNS}
    with_bugs |= {prefix for prefix, value in series.values() if value in _FAULTS and _KIND_INITIALS & {*prefix}}
    with_others = {prefix for prefix, value in series.values() if value in _OTHER_KINDS}
    # "C-" or "Art:" may mean anything, until both a bug and another kind stand after it.
    of_kinds = (with_bugs & with_others) | {prefix for prefix in with_bugs | with_others if _KIND_FIELDS & {*prefix}}
    return {
        label: value in _FAULTS or None
        for label, (prefix, value) in series.items()
        if prefix and prefix in of_kinds and value not in _OTHER_TYPES | _UPKEEP and not _is_known(label)
    }


def _series_and_value(label: str) -> tuple[tuple[str, ...], str]:
    read = read_label(label)
    if read.fields or len(read.parts) != 2 or read.is_topic:
        return read.fields, "".join(read.words)
    return read.parts[0], "".join(read.parts[1])


def _is_known(label: str) -> bool:
    is_of_a_kind = label_means_bug(label) or label_means_other_kind(label) or _denies(read_label(label))
    return is_of_a_kind or label_fate(label) is not None


def _denies(label: Label) -> bool:
    if len(label.parts) > 1 and "".join(label.parts[0]) in _BUG_NOUNS:
        # What follows "bug:" describes the bug, as "not urgent" does.
        return "".join(label.words[len(label.parts[0]) :]) in _NOT_OUR_BUG
    if any(word in _BUG_NOUNS and after in _ACTIVITIES for word, after in pairwise(label.words)):
        return True
    if label.fields[-1:] == ("triage",) and not label.is_parted and label.words[0] in _BUG_NOUNS:
        return True
    noun = next((place for place, word in enumerate(label.words) if word in _BUG_NOUNS), 0)
    heads = set(takewhile(lambda word: word not in _PREPOSITIONS, label.words[noun:]))
    if heads & _BLOCKING:
        heads.discard("release")
    is_denied = not (_DENIALS | {"feature", "enhancement", "question"}).isdisjoint(label.words)
    return is_denied or not heads.isdisjoint(_OTHER_HEADS) or label.words[:1] in (("needs",), ("need",))


def _names_bug(label: Label) -> bool:
    # Folding cuts Japanese words at their voiced marks, so whole parts are tried too.
    wholes = ["".join(part).removesuffix("report") for part in label.parts]
    return not _BUG_NOUNS.isdisjoint([*label.words, *wholes])


def _names_symptom(label: Label) -> bool:
    if not _SYMPTOM_FIELDS.isdisjoint(label.fields) and "".join(label.words) in _SYMPTOMS_AFTER_FIELD:
        return True
    return any(map(_is_symptom, label.parts))


def _is_symptom(words: tuple[str, ...]) -> bool:
    if "".join(words) in _SYMPTOMS:
        return True
    if words[0] in _SYMPTOMS:
        if words[1] == "report" and len(words) > 2:  # "crash report tool"
            return False
        return words[1] in _AFTER_SYMPTOM or _is_version(words[1])
    return words[-1] in _SYMPTOMS and (words[-2] in _BEFORE_SYMPTOM or _is_version(words[-2]))


def _is_version(word: str) -> bool:
    return word.removeprefix("v").isdigit()
