"""Which column holds which field, in the trackers' and languages' own headers."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from srgm_core.collect.dataset import LIST_FIELDS
from srgm_core.collect.folding import fold, folded
from srgm_core.collect.trackers import TRACKERS

# Where a table has several of a field's headers, the earliest here wins.
_ISSUE_HEADERS = {
    "key": "Issue key, Key, Work item key, Clé de ticket, Clé, Clé de la demande, Vorgangsschlüssel, Schlüssel,"
    "Clave de incidencia, Clave de la incidencia, Clave, Chave do item, Chave da item, Chave do problema,"
    "Chave da pendência, Chave, Bug ID, iid, Issue ID, number, ticket_num, #, id, ticket, ID de ticket, Vorgangs-ID",
    "summary": "Summary, Title, Subject, short_desc, short_short_desc, Résumé, Zusammenfassung, Resumen, Resumo,"
    "Sujet, Thema, Asunto, Título",
    "type": "Issue type, Work type, Tracker, Type, bug_type, Type de ticket, Type de demande, Vorgangstyp, Typ,"
    "Tipo de incidencia, Tipo de item, Tipo de problema, Tipo de pendência, Tipo",
    "status": "Status, bug_status, State, État, Statut, Estado, Situação",
    "category": "Status category, Catégorie d'état, Statuskategorie, Categoría de estado, Categoria do status,"
    "Categoria de status",
    "resolution": "Resolution, stateReason, Lösung, Auflösung, Resolución, Resolução",
    "priority": "Priority, Priorité, Priorität, Prioridad, Prioridade",
    "severity": "Severity, bug_severity, Sev",
    "components": "Component/s, Components, Component, Composant(s), Composant, Komponente(n), Komponente,"
    "Componente(s), Componente, Category, Catégorie, Kategorie",
    "labels": "Labels, Label, Tags, Étiquettes, Stichwörter, Etiquetas, Rótulos",
    "versions": "Affects Version/s, Affects version, Affected versions, Affected version, versions, Version,"
    "Affecte la/les version(s), Affecte les versions, Versions affectées, Version affectée, Versions concernées,"
    "Betrifft Version(en), Betrifft Version, Betroffene Versionen, Betroffene Version, Versión(es) afectada(s),"
    "Versión afectada, Afecta a la/s versión/es, Afecta a las versiones, Afecta versiones, Versões afetadas,"
    "Versão afetada, Afeta versões, Afeta as versões, Afeta a(s) versão(ões), Versão(ões) afetada(s)",
    "created": "Created, Created At (UTC), Created at, Created on, Created date, Date created, Creation date,"
    "creation_time, creation_ts, Opened, opendate, Création, Créé, Créée, Date de création, Erstellt, Erstellt am,"
    "Angelegt, Creada, Creado, Fecha de creación, Criado, Criada, Criado em, Data de criação, time",
    "updated": "Updated, Updated At (UTC), Updated at, Updated on, Changed, changeddate, last_change_time, Modified,"
    "changetime, mod_date, Mise à jour, Mis à jour, Aktualisiert, Actualizada, Actualizado, Atualizado, Atualizado(a),"
    "Atualizada",
    "resolved": "Resolved, Resolution date, Closed At (UTC), Closed at, Closed on, Closed, cf_last_resolved,"
    "Last resolved, Résolu, Résolue, Date de résolution, Fermé, Erledigt, Gelöst, Geschlossen am, Resuelta, Resuelto,"
    "Fecha de resolución, Resolvido, Resolvida, Data de resolução",
    "url": "html_url, web_url, URL, Link",
}
_COUNT_HEADERS = {
    "period": "period, week, weeks, week number, day, month, interval, t, time, date, période, semaine, Woche, semana,"
    "período, Periode",
    "defects": "defects, defect count, defects found, new defects, count, counts, failures, faults, bugs, fc, défauts,"
    "Fehler, defectos, defeitos",
    "cumulative": "cumulative, cumulative defects, cumulative count, cumulative failures, cum defects, cum, cfc,"
    "defects cumulative, running total, cumul, kumuliert, acumulado",
    "effort": "effort, cpu_hours, test hours, hours, execution time, E",
    "cumulative_effort": "cumulative effort, cum effort, cum_cpu_hours",
}
_RELEASE_HEADERS = {
    "version": "version, release, name, tag, tag_name",
    "release_date": "release date, released, released at, released on, published at, date",
    "project": "project, component",
}

Aliases = Mapping[str, Sequence[str]]
ISSUE_ALIASES: Aliases = {name: folded(words) for name, words in _ISSUE_HEADERS.items()}
COUNT_ALIASES: Aliases = {name: folded(words) for name, words in _COUNT_HEADERS.items()}
RELEASE_ALIASES: Aliases = {name: folded(words) for name, words in _RELEASE_HEADERS.items()}
MAPPABLE_FIELDS = (*ISSUE_ALIASES, *COUNT_ALIASES)
_KNOWN = {alias for group in (ISSUE_ALIASES, COUNT_ALIASES, RELEASE_ALIASES) for of in group.values() for alias in of}

# What pandas and DuckDB append to a repeated header when they save the table again.
_REPEAT_SUFFIX = re.compile(r"[._]\d+$")
_VERSION_WORD = re.compile("version|versao|versoes")
_AFFECTED_WORD = re.compile("affect|afect|afet|betr[io]ff")


@dataclass(frozen=True)
class Layout:
    """A header row, and the positions of the fields found in it."""

    tracker: str
    header: Sequence[str]
    positions: Mapping[str, Sequence[int]]

    def header_of(self, field: str) -> str:
        """The header of a field's first column."""
        return self.header[self.positions[field][0]]


def known_headers(row: Sequence[str]) -> int:
    """How many different headers of a row have a meaning."""
    return len({fold(cell) for cell in row if len(cell) < 100} & _KNOWN)


def signature(header: Sequence[str]) -> str:
    """Names a table's layout, whatever the order and the repeats of its columns."""
    return "|".join(sorted({fold(cell) for cell in header} - {""}))


def locate(header: Sequence[str], aliases: Aliases, mapping: Mapping[str, str]) -> dict[str, list[int]]:
    """Each field's columns. A list field may repeat its header, with one value in each column."""
    names = [fold(cell) for cell in header]
    stems = [fold(_REPEAT_SUFFIX.sub("", cell.strip())) for cell in header]
    taken = {fold(cell) for cell in mapping.values()}
    positions = {}
    for field, known in aliases.items():
        candidates = [fold(mapping[field])] if field in mapping else [alias for alias in known if alias not in taken]
        if field == "versions" and field not in mapping:
            candidates += filter(_reads_as_affected_version, stems)
        if name := next((alias for alias in candidates if alias and alias in names), None):
            repeats = stems if field in LIST_FIELDS else names
            positions[field] = [place for place in range(len(header)) if name in (names[place], repeats[place])]
    return positions


def _reads_as_affected_version(name: str) -> bool:
    """Jira's translations of this header vary from one release to the next."""
    is_custom = name.startswith(("custom", "champ", "campo", "benutzer"))
    return bool(_VERSION_WORD.search(name) and _AFFECTED_WORD.search(name)) and not is_custom


def tracker_of(header: Sequence[str]) -> str:
    """The tracker whose own headers the row shows."""
    names = {fold(cell) for cell in header} - {""}
    return next((key for key, tracker in TRACKERS.items() if names.intersection(folded(tracker.marks))), "table")
