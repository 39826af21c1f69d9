"""Columns are told by their values as well as their headers, and a doubtful one is a question."""

import pytest

from srgm_core.trackers.fields.read_options import NoStatusError, UnusedColumnError
from tests.support.data import as_csv, read

GITHUB = "https://github.com/o/n"


def table(**columns):
    """Six closed issues, unless the columns say otherwise. A tuple is a header and its cells."""
    usual = {"key": ("ID", range(1, 7)), "created": ("Created", [f"2020-01-0{day}" for day in range(1, 7)])}
    named = [column for column in (usual | {"status": ("State", ["Closed"] * 6)} | columns).values() if column]
    return [[header for header, _ in named], *zip(*(cells for _, cells in named), strict=True)]


def two_and_four(two, four):
    return [two, four, four, two, four, four]


@pytest.mark.parametrize(
    "columns",
    [
        {"a": ("Work Item Type", two_and_four("User Story", "Bug")), "b": ("Tags", two_and_four("", "regression"))},
        {"a": ("Kind", two_and_four("Wish", "Defect"))},
        {"a": ("Category", two_and_four("Feature", "Bug")), "b": ("Tags", two_and_four("crash", "ui"))},
        {"a": ("Rodzaj", two_and_four("Zadanie", "Błąd"))},
        {"a": ("fields.issuetype.name", two_and_four("Story", "Bug"))},
        {"a": ("Type", ["Issue"] * 6), "b": ("Classification", two_and_four("Enhancement", "Bug"))},
        {"a": ("Type", [""] * 6), "b": ("Nature", two_and_four("Task", "Bug"))},
        {"a": ("is_bug", two_and_four("FALSE", "TRUE"))},
        {"a": ("Severity", two_and_four("Wishlist", "grave"))},
        {"a": ("Importance", two_and_four("Wishlist", "High"))},
        {"a": ("Priority", two_and_four("Enhancement", "Major"))},
        {"key": ("Bug ID", range(6)), "a": ("Severity", two_and_four("Feature Request", "S2"))},
        {"a": ("Resolved Reason", two_and_four("As Designed", "Fixed"))},
        {"a": ("Work Item Type", ["Bug"] * 6), "b": ("Reason", two_and_four("Duplicate", "Verified"))},
        {"a": ("Outcome", two_and_four("Won't fix", "Fixed"))},
        {"a": ("Why", two_and_four("Cannot reproduce", "Fixed"))},
        {"a": ("Close reason", two_and_four("Duplicate", ""))},
        {"a": ("closed_as", two_and_four("not planned", "completed")), "b": ("labels", ["bug"] * 6)},
        {"a": ("Resolution", [""] * 6), "b": ("Sub-status", two_and_four("Rejected", "Fixed"))},
        {"a": ("Duplicate of", two_and_four("7", ""))},
        {"a": ("is_invalid", two_and_four("1", "0"))},
        {"status": ("Stage", two_and_four("Open", "Closed"))},
        {"status": ("Closed", two_and_four("False", "True"))},
        {"status": ("is_open", two_and_four("True", "False"))},
        {"created": ("Date Reported", ["2020-01-01"] * 6), "a": ("Defect Type", two_and_four("Task", "Bug"))},
        {"a": ("labels", two_and_four("ui;bug;duplicate", "bug;ui"))},
        {"a": ("labels", two_and_four("bug / wontfix", "ui / bug"))},
        {"a": ("labels", two_and_four("bug\nwontfix", "bug"))},
        {"a": ("labels", two_and_four("['bug', 'duplicate']", "['bug']"))},
        {"a": ("labels", two_and_four("[{'id': 1, 'name': 'ui', 'description': 'a bug'}]", "[{'name': 'bug'}]"))},
        {"a": ("labels", [*two_and_four("ui bug duplicate", "ui bug")[:5], "bug"])},
        {"a": ("labels", two_and_four("not a bug", "bug"))},
        {"a": ("labels/0/name", ["bug"] * 6), "b": ("labels/1/name", two_and_four("invalid", ""))},
        {"a": ("Keywords", two_and_four("bug; duplicate", "bug; ui"))},
    ],
    ids=lambda columns: " + ".join(column[0] for column in columns.values()),
)
def test_what_tells_four_defects_from_two_others_is_read(counted, columns):
    assert counted(table(**columns)) == (6, 4)


@pytest.mark.parametrize(
    "column",
    [
        ("is_pull_request", two_and_four("True", "False")),
        ("PR", two_and_four("1", "0")),
        ("type", two_and_four("pull_request", "issue")),
        ("what", two_and_four("PR", "Issue")),
        ("node_id", two_and_four("PR_kwDOA", "I_kwDOA")),
        ("pull_request", [f"{{'url': '{GITHUB}/pulls/{key}'}}" if key in (1, 4) else "nan" for key in range(1, 7)]),
        ("pull_request.url", [f"{GITHUB}/pulls/{key}" if key in (1, 4) else "" for key in range(1, 7)]),
        ("address", [f"{GITHUB}/{'pull' if key in (1, 4) else 'issues'}/{key}" for key in range(1, 7)]),
    ],
    ids=lambda column: column[0],
)
def test_pull_requests_in_a_table_are_left_out_with_a_note(counted, column):
    rows = table(a=("labels", ["bug"] * 6), b=column)
    assert counted(rows) == (4, 4)
    assert "left out 2 pull requests" in read(rows).notes[-1]


@pytest.mark.parametrize(
    "column",
    [
        ("URL", two_and_four(f"{GITHUB}/pull/70", "")),
        ("Pull request", two_and_four(f"{GITHUB}/pull/70", "")),
        ("PR", two_and_four("70", "")),
        ("has_pr", two_and_four("yes", "no")),
        ("Reproducibility", two_and_four("unable to reproduce", "always")),
        ("Milestone", two_and_four("Bug fixes", "Next")),
        ("Defect Type", two_and_four("Visual", "Functional")),
        ("Colour", two_and_four("red", "green")),
    ],
    ids=lambda column: column[0],
)
def test_a_column_that_changes_nothing_is_left_alone(counted, column):
    assert counted(table(a=column)) == (6, 6)


@pytest.mark.parametrize(
    ("field", "columns"),
    [
        ("type", {"a": ("Kind", two_and_four("Glitch", "Nicety"))}),
        ("type", {"a": ("Module", two_and_four("Feature", "Bug"))}),
        ("type", {"a": ("Queue", two_and_four("Bug", "Billing"))}),
        ("type", {"b": ("Type", ["Ticket"] * 6), "a": ("Class", two_and_four("Bug", "Task"))}),
        ("type", {"status": ("Status", ["Lokið"] * 6), "a": ("Tegund", two_and_four("Villa", "Verk"))}),
        ("resolution", {"a": ("Closure code", two_and_four("C1", "C2"))}),
        ("resolution", {"b": ("Resolution", ["Done"] * 6), "a": ("Outcome", two_and_four("Duplicate", "Fixed"))}),
        ("status", {"status": None, "b": ("Type", ["Bug"] * 6), "a": ("Phase", two_and_four("Early", "Shipped"))}),
    ],
)
def test_a_doubtful_column_is_a_question_with_two_answers(field, columns):
    rows, header = table(**columns), columns["a"][0]
    with pytest.raises(UnusedColumnError, match=f"“{header}” holds .* --column '?{field}={header}") as question:
        read(rows)
    assert set(read(rows, columns={field: header}).issues[field].to_pylist()) == set(columns["a"][1])
    assert set(read(rows, columns={field: question.value.rival}).issues[field].to_pylist()) != set(columns["a"][1])


def test_a_table_with_a_date_and_nothing_else_known_is_asked_about():
    with pytest.raises(NoStatusError, match="mean the status"):
        read(table(status=None, a=("Amount", range(6))))


@pytest.mark.parametrize(
    "joined", ["2.4;2.5", "2.5,2.4", "2.4, 2.5", "2.4 2.5", "2.4 / 2.5", "2.4\n2.5", '["2.4", "2.5"]', "{2.4,2.5}"]
)
def test_versions_however_they_are_joined(counted, joined):
    assert counted(table(a=("Affects versions", two_and_four("2.3", joined))), "2.4") == (6, 4)


@pytest.mark.parametrize(
    ("header", "name"),
    [("Version", "5.0, 5.1"), ("Affects versions", "Draft of June 9, 2021"), ("Affects versions", "2.0, beta 1")],
)
def test_a_version_may_hold_a_comma(counted, header, name):
    assert counted(table(key=("Bug ID", range(6)), a=(header, two_and_four("2.0", name))), name) == (6, 4)


@pytest.mark.parametrize(
    ("encoding", "header", "words"),
    [
        ("latin-1", "#;Tracker;Status;Thema;% erledigt;Angelegt;Geschlossen am", "Fehler;Erledigt;Größe"),
        ("cp932", "#;トラッカー;ステータス;題名;進捗率;作成日;終了日", "バグ;終了;表示"),
        ("gb18030", "#;跟踪;状态;主题;% 完成;创建于;结束日期", "错误;已关闭;显示"),
        ("big5", "#;追蹤標籤;狀態;主旨;完成百分比;建立日期;結束日期", "臭蟲;已結束;顯示"),
        ("cp949", "#;유형;상태;제목;진척도;등록;완료일", "결함;완료;표시"),
        ("cp1251", "#;Трекер;Статус;Тема;Готовность;Создано;Закрыта", "Ошибка;Закрыта;Окно"),
        ("utf-8", "#;Typ zagadnienia;Status;Temat;% Wykonania;Data utworzenia;Data zamknięcia", "Błąd;Zamknięty;Okno"),
    ],
)
def test_redmine_in_other_languages(counted, encoding, header, words):
    content = f"{header}\n1;{words};100;2020/01/02 10:00;2020/01/05 10:00\n".encode(encoding)
    dataset = read(content)
    (row,) = dataset.issues.to_pylist()
    assert (dataset.tracker, row["summary"], row["resolved"].day) == ("redmine", words.split(";")[2], 5)
    assert counted(content) == (1, 1)


def test_japanese_titles_under_english_headers():
    title = "保存すると画面が消える"
    assert read(as_csv(table(a=("Title", [title] * 6))).encode("cp932")).issues["summary"][0].as_py() == title
