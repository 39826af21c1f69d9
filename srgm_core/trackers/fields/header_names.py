"""The headers of each field, in the trackers' and languages' own words. Of several in a table, the earliest wins."""

ISSUE_HEADERS = {
    "key": "Issue key, Key, Work item key, Clé de ticket, Clé, Clé de la demande, Vorgangsschlüssel, Schlüssel,"
    "Clave de incidencia, Clave de la incidencia, Clave, Chave do item, Chave da item, Chave do problema,"
    "Chave da pendência, Chave, Chiave ticket, Chiave, Issuecode, Klucz zgłoszenia, Klucz, Ключ проблемы, Ключ запроса,"
    "Ключ задачи, Ключ, Код, 課題キー, キー, 问题关键字, 关键字, 이슈 키, Bug ID, iid, identifier, number,"
    "Issue number, Issue ID, ticket_num, idReadable, numberInProject,"
    " #, id, Work item ID, ticket, ID de ticket, Vorgangs-ID, Identifiant, 编号",
    "summary": "Summary, Title, Subject, short_desc, short_short_desc, Résumé, Zusammenfassung, Resumen, Resumo,"
    "Sujet, Thema, Asunto, Título, Assunto, Titel, Titre, Oggetto, Riepilogo, Onderwerp, Samenvatting, Temat,"
    "Podsumowanie, Předmět, Ämne, Konu, Тема, 題名, 要約, 主题, 概要, 主旨, 제목, 요약",
    "type": "Issue type, Work type, Work item type, Tracker, Type, bug_type, Type de ticket, Type de demande,"
    "Vorgangstyp, Typ, Tipo de incidencia, Tipo de item, Tipo de problema, Tipo de pendência, Tipo ticket, Tipo,"
    "Typ zagadnienia, Typ zgłoszenia, Fronta, Ärendetyp, İş tipi, Тип задачи, Тип запроса, Тип проблемы, Трекер, Тип,"
    "Координатор, トラッカー, 課題タイプ, 跟踪, 问题类型, 追蹤標籤, 이슈 유형, 유형, Arbeitselementtyp,"
    "Tipo de elemento de trabajo, Tipo de item de trabalho, Type d'élément de travail, Тип рабочего элемента",
    "status": "Status, bug_status, State, État, Statut, Estado, Situação, Stato, Stav, Durum, Статус, Состояние,"
    "ステータス, 状态, 狀態, 상태, Zustand, Current state, Current status",
    "category": "Status category, Catégorie d'état, Statuskategorie, Categoría de estado, Categoria do status,"
    "Categoria de status, Категория статуса, State category, State type, Status type",
    "resolution": "Resolution, stateReason, Resolved reason, Resolution reason, Close reason, Closed reason,"
    "Reason for closing,"
    "Closure reason, Closing reason, Lösung, Auflösung, Resolución, Resolução, Risoluzione, Oplossing, Rozwiązanie,"
    "Решение, Резолюция, 解決状況, 解决结果, 处理状况, 해결책",
    "priority": "Priority, Priorité, Priorität, Prioridad, Prioridade, Priorità, Prioriteit, Priorytet, Prioritet,"
    "Öncelik, Приоритет, Пріоритет, 優先度, 优先级, 優先權, 우선순위",
    "severity": "Severity, bug_severity, Sev, Importance, Schweregrad, Auswirkung, Sévérité, Impact, Severidad,"
    "Gravidade, Серьезность, Влияние, Gravità, Ernst, 严重性, 重要度",
    "components": "Component/s, Components, Component, Composant(s), Composant, Komponente(n), Komponente,"
    "Componente(s), Componente, Компоненты, コンポーネント, Area path, Category, Catégorie, Kategorie, Categoría,"
    "Categorie, Kategoria, Kategori, Категория, Категорія, カテゴリ, 类别, 分類, 범주",
    "labels": "Labels, Label, Tags, Label names, Étiquettes, Stichwörter, Etiquetas, Rótulos, Etichette, Etykiety,"
    "Метки, ラベル, 标签, 레이블",
    "versions": "Affects Version/s, Affects version, Affected versions, Affected version, versions, Version,"
    "Product version, Found in version, Found in, Affecte la/les version(s), Affecte les versions, Versions affectées,"
    "Version affectée, Versions concernées, Betrifft Version(en), Betrifft Version, Betroffene Versionen,"
    "Betroffene Version, Versión(es) afectada(s), Versión afectada, Afecta a la/s versión/es, Afecta a las versiones,"
    "Afecta versiones, Versões afetadas, Versão afetada, Afeta versões, Afeta as versões, Afeta a(s) versão(ões),"
    "Versão(ões) afetada(s), Produktversion, Version du produit, Versión del producto, Затронуты версии,"
    "Затрагивает версии, 影響バージョン, 影响版本, 产品版本, Versão do produto, Версия продукта",
    "fix_versions": "Fix Version/s, Fix version, Version (fix), Version (fixed), Version(s) corrigée(s),"
    "Version corrigée, Lösungsversion(en), Lösungsversion, Versión(es) correctora(s), Versiones corregidas,"
    "Versão(ões) de correção, Versões de correção, Versões corrigidas, Исправить в версиях, 修正バージョン, 修复的版本,"
    "修复版本, 수정 버전",
    "created": "Created, Created At (UTC), Created at, Created on, Created date, Date created, Creation date,"
    "creation_time, creation_ts, Opened, opendate, Date submitted, Création, Créé, Créée, Date de création,"
    "Date de soumission, Erstellt, Erstellt am, Angelegt, Meldungsdatum, Creada, Creado, Fecha de creación,"
    "Fecha de envío, Criado, Criada, Criado em, Data de criação, Data de envio, Creato, Creati, Aangemaakt op,"
    "Aangemaakt, Data utworzenia, Utworzono, Vytvořeno, Skapad, Oluşturulma, Создано, Создан, Создана, Дата создания,"
    "Створено, 作成日, 创建于, 创建日期, 建立日期, 등록, 생성일, time",
    "updated": "Updated, Updated At (UTC), Updated at, Updated on, Changed, changeddate, last_change_time, delta_ts,"
    "Modified, Last updated, changetime, mod_date, Mise à jour, Mis à jour, Aktualisiert, Actualizada, Actualizado,"
    "Atualizado, Atualizado(a), Atualizada, Alterado em, Alterado, Aggiornato, Laatst gewijzigd op, Bijgewerkt,"
    "Data modyfikacji, Zaktualizowano, Aktualizováno, Uppdaterad, Güncellenme, Обновлено, Обновлен, Оновлено, 更新日,"
    "更新于, 更新日期, 변경",
    "resolved": "Resolved, Resolution date, Resolved date, Closed At (UTC), Closed at, Closed on, Closed, Closed date,"
    "Completed, cf_last_resolved, Last resolved, Résolu, Résolue, Date de résolution, Fermé, Geschlossen am, Erledigt,"
    "Gelöst, Resuelta, Resuelto, Fecha de resolución, Cerrada, Resolvido, Resolvida, Data de resolução, Fechado,"
    "Concluído, Risolto, Chiuso, Opgelost, Gesloten, Data zamknięcia, Uzavřeno, Stängd, Kapanış tarihi, Дата решения,"
    "Решено, Закрыта, Закрито, 解決日, 終了日, 已解决, 结束日期, 結束日期, 완료일",
    # These are not stored, but tell how an issue ended, which rows are issues, and which are the same issue.
    "canceled": "Canceled, Cancelled, Canceled at, Cancelled at",
    "url": "html_url, web_url, URL, Link",
    "pull_request": "pull_request, is pull request, is PR, is pull, PR, pull_request.url, pull_request.html_url,"
    "pull_request.merged_at, PR URL, merge request, is merge request, is MR, merged_at",
    "duplicate": "Duplicate of, is duplicate, Duplicate, dupe_of, dup_id, Duplicate ID, Duplicated to",
    "project": "Project key, Repository, Repo, repository_url, Repo full name, Team project, Project, Product",
    "id": "Issue id, ID de ticket, Vorgangs-ID, ID de la incidencia, ID da item, Work item id, Идентификатор проблемы,"
    "課題ID, id, UUID",
}
COUNT_HEADERS = {
    "period": "period, sprint, iteration, week, weeks, week number, ISO week, calendar week, year-week,"
    "week starting, week ending, day,"
    "days, month, months, year-month, quarter, interval, t, time, date, période, semaine, mois, Woche, KW,"
    "Kalenderwoche, Monat, semana, mes, período, Periode",
    "year": "year, ISO year, Jahr, année, año, ano",
    "defects": "defects, defect count, defects found, new defects, count, counts, failures, failure count, faults,"
    "fault, fault count, number of failures, number of faults, number of defects, bugs, fc, défauts, Fehler, defectos,"
    "defeitos, bugs found, new bugs, faults found, failures found, defects detected, faults detected, kVec",
    "cumulative": "cumulative, cumulative defects, cumulative count, cumulative failures, cumulative faults,"
    "cumulative failure count, cum defects, cum, cfc, defects cumulative, running total, cumul, kumuliert, acumulado",
    "effort": "effort, cpu_hours, test hours, hours, execution time, E, eVec",
    "cumulative_effort": "cumulative effort, cum effort, cum_cpu_hours",
    "failure_time": "FT, failure time, failure times, time of failure, cumulative failure time",
    "time_between": "IF, TBF, IFT, time between failures, times between failures, time between failure,"
    "interfailure time, interfailure times, interfailure, failure interval, failure interval length,"
    "time since last failure, time to failure, TTF",
    "failure_number": "FN, failure number, failure no, failure, fault number, error no, error number",
    # Rsrat's mark of a fault at the very end of an interval.
    "indicator": "type, indicator",
}
RELEASE_HEADERS = {
    "version": "version, release, tag_name, tag, name",
    "release_date": "release date, released at, released on, published at, published, released, date,"
    "commit.committed_date",
    "committed": "created at",
    "project": "project, component",
    "is_out": "released, is released",
    "is_draft": "draft, is draft",
    "is_trial": "prerelease, is prerelease",
    "is_planned": "upcoming_release",
    "state": "status, state, type",
}
