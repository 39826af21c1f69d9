import pytest

from srgm_core import AdvisorError, assess
from srgm_core.present.results.overview import Overview
from tests.support.data import OPEN, SETTLING, assessed, issue, issues_for, on_day, tasks, write

JIRA = [
    *issues_for(SETTLING, "1.0.0"),
    *issues_for([2, 1], "1.0.1", 60),
    issue("early", 190, versions="1.1.0-rc1") | OPEN,
    *issues_for([6, 4, 3, 2, 2, 1], "1.1.0", 200),
    issue("planned", 230, versions="2.0.0"),
    issue("sprint", 230, versions="Sprint 9"),
    *tasks(37),
]
DATES = {"1.0.0": 0, "1.0.1": 60, "1.1.0-rc1": 180, "1.1.0": 200, "1.0.2": 220}
GITHUB = [*issues_for([2] * 60, ""), *tasks(61)]
TAGS = {"v1.0.0": 0, "v1.0.1": 3, "v0.9.7": 9, "cli@5.0.0": 20, "v1.1.0rc1": 60, "v1.1.0": 70, "v1.2.0": 400}


def keys(result, *names):
    document = result.as_dict()
    return tuple(document[name] for name in names)


@pytest.mark.parametrize("dates", [DATES, {}])
def test_current_is_the_newest_released_line(dates):
    result = assessed(JIRA, dates, current=True)
    assert keys(result, "basis", "line", "take", "superseded_by") == ("line", "1.1", "1.1.0", None)
    assert keys(result, "start", "defects", "open_reports") == (str(on_day(200)), 18, 1)
    assert result.forecast.known == 1


def test_a_pre_release_does_not_start_its_line():
    assert assessed(JIRA, DATES, current=True, as_of=on_day(195)).subject.line.name == "1.0"
    with pytest.raises(AdvisorError, match="shows no release by"):
        assessed(JIRA, DATES, line="1.1", as_of=on_day(195))


def test_a_line_has_all_its_patches_and_says_what_replaced_it():
    result = assessed(JIRA, DATES, line="v1.0")
    assert keys(result, "take", "superseded_by", "defects") == ("1.0.2", "1.1", sum(SETTLING) + 3)
    assert result.cautions[0] == "It has been replaced by 1.1, but its line still gets patches."
    assert keys(assessed(JIRA, DATES, release="1.0.0"), "basis", "line", "superseded_by") == ("release", "1.0", "1.0.2")
    with pytest.raises(AdvisorError, match=r"no line “7\.7”.*1\.1 or 1\.0"):
        assessed(JIRA, DATES, line="7.7")


def test_a_line_is_forecast_from_its_first_day_and_without_a_defect():
    dates = DATES | {"1.2.0": 252}
    young = assessed(JIRA, dates, current=True)
    assert keys(young, "line", "defects", "weekly") == ("1.2", 0, [])
    busier = assessed([*JIRA, *issues_for([40] * 6, "1.1.0 ", 201)], dates, current=True)
    assert 0 < young.forecast.median < busier.forecast.median


def test_current_is_rolling_where_few_bugs_name_a_version():
    result = assessed(GITHUB, TAGS, current=True)
    assert keys(result, "basis", "line", "take", "superseded_by") == ("rolling", "1.2", "v1.2.0", None)
    assert result.evidence.series.start == on_day(70)  # the newest line of 13 weeks or more
    assert keys(assessed(GITHUB, current=True), "line", "take", "start") == (None, None, str(on_day(420 - 363)))


def test_releasing_more_often_lowers_rolling_use_only_by_the_fixes_that_it_ships():
    often = {f"v1.{number}.0": 14 * number for number in range(30)}
    results = [assessed(GITHUB, dates, rolling=True).as_dict() for dates in ({}, TAGS, often)]
    assert len({result["forecast"]["median"] - result["known"]["unreleased"] for result in results}) == 1
    assert [result["known"]["unreleased"] > 0 for result in results] == [False, True, True]


def test_only_the_users_own_limit_divides_the_known_from_the_older_backlog():
    rows = [*GITHUB, *(issue(f"O-{day}", day, versions="") | OPEN for day in (100, 238, 239, 400))]
    for weeks, known, older in ((None, 4, 0), (26, 2, 2), (52, 4, 0), (4, 1, 3)):
        result = assessed(rows, rolling=True, ahead=13, known_within=weeks)
        assert (result.forecast.known, result.as_dict()["older_backlog"]) == (known, older)


def test_only_a_higher_line_of_the_same_package_ends_a_series():
    result = assessed(GITHUB, TAGS, release="1.0.0", threshold=0, max_wait=500)
    assert (result.evidence.series.ended_by, len(result.evidence.series.weekly)) == ((on_day(70), "v1.1.0"), 10)
    assert keys(result, "release", "verdict", "wait_until") == ("v1.0.0", "choose-another", None)


def test_two_releases_that_fit_are_asked_about():
    with pytest.raises(AdvisorError, match=r"could be .*Say which"):
        assessed([issue("A", 0, versions="v3.0.0"), issue("B", 0, versions="Release 3.0.0")], release="3.0.0")


def test_one_stray_milestone_does_not_make_a_tracker_name_versions():
    rows = [*GITHUB, issue("X", 5, versions="v1.0 (example)")]
    assert assessed(rows, release="0.9", release_date=on_day(0)).as_dict()["defects"] == 121


def test_one_subject_at_a_time():
    with pytest.raises(AdvisorError, match="--line and --rolling"):
        assessed(JIRA, line="1.0", rolling=True)
    assert assess("example:camel", current=True).as_dict()["as_of"] == "2018-12-30"


@pytest.mark.parametrize("subject", [{"release": "1.0"}, {"line": "1.0"}, {"rolling": True}, {"current": True}, {}])
def test_until_agrees_with_the_equal_as_of(subject):
    rows = [issue("slow", -20, 300), *issues_for(SETTLING), *tasks(60)]
    by_week = assessed(rows, until=12, **subject).as_dict()
    kept = {"start": by_week["start"]} if by_week["basis"] == "rolling" else {}
    by_date = assessed(rows, as_of=by_week["as_of"], **subject, **kept).as_dict()
    assert by_week | {"settings": None} == by_date | {"settings": None}


def test_the_four_fates_and_changing_a_word():
    words = ["Fixed", "Won't Fix", "Auto Closed", "Duplicate", "Not Planned", "Parked"]
    rows = [*(issue(word, 0, resolution=word) for word in words), issue("open", 0) | OPEN]
    assert assessed(rows).as_dict()["fates"] == {"fixed": 1, "open": 1, "left": 2, "rejected": 3}
    changed = assessed(
        rows, left=["resolution:parked"], rejected=["resolution:Won't Fix"], count=["resolution:Duplicate"]
    )
    assert changed.as_dict()["fates"] == {"fixed": 2, "open": 1, "left": 2, "rejected": 2}


@pytest.mark.parametrize(
    ("reason", "labels", "fate"),
    [
        ("completed", "bug", "fixed"),
        ("completed", "bug|stale", "left"),
        ("not_planned", "bug", "rejected"),
        ("not_planned", "bug|wontfix", "left"),
        ("not_planned", "bug|stale|duplicate", "rejected"),
        ("duplicate", "bug|stale", "rejected"),
    ],
)
def test_labels_speak_where_the_reason_says_little(reason, labels, fate):
    row = {"key": 1, "type": "", "status": "closed", "resolution": reason, "created": on_day(0), "labels": labels}
    assert assessed([row]).as_dict()["fates"][fate] == 1


def test_a_file_takes_its_release_dates_from_another(srgm, tmp_path):
    dates = write(tmp_path / "dates.csv", [["version", "release_date"], *((k, on_day(v)) for k, v in TAGS.items())])
    arguments = write(tmp_path / "x.csv", GITHUB), "--release-dates", dates
    assert srgm("assess", *arguments, "--current", "--json").json["take"] == "v1.2.0"
    assert assess(arguments[0], release_dates=dates, current=True, as_of=on_day(300)).subject.take == "v1.1.0"
    assert "a team would take v1.2.0" in srgm("overview", *arguments).text


NAMED_EARLY = [
    *issues_for([3] * 20, "1.1.1", 210),
    *issues_for([4] * 15, "1.2.0", 250),
    *issues_for([3] * 9, "1.2.1", 290),
]


def ids(result):
    return [finding.id for finding in result.findings]


def test_a_version_above_the_dated_ones_is_not_out_however_many_bugs_name_it():
    result = assessed([*JIRA, *NAMED_EARLY], DATES, current=True)
    assert (result.subject.take, "perhaps-not-out" in ids(result)) == ("1.1.0", False)
    assert "Bugs already name the 1.2 line. It has no release date" in " ".join(result.cautions[:3])


def test_a_later_release_date_is_unknown_on_the_day():
    rows, later = [*JIRA, *NAMED_EARLY], DATES | {"1.1.1": 900, "1.2.0": 900}
    whole, as_it_stood = (assessed(rows, dates, current=True, as_of=on_day(340)) for dates in (later, DATES))
    assert whole.as_dict() == as_it_stood.as_dict()


def test_a_list_of_dates_that_lapsed_holds_no_line_back():
    rows = [*JIRA, *NAMED_EARLY, *issues_for([1] * 90, "1.2.1", 350)]
    takes = [assessed(rows, DATES, current=True, as_of=on_day(220 + age)).subject.take for age in (728, 729)]
    assert takes == ["1.1.0", "1.2.1"]


def test_without_dates_the_version_to_take_comes_with_a_warning_unless_the_tracker_says_it_is_planned():
    rows = [*JIRA, *NAMED_EARLY]
    guessed = assessed(rows, current=True)
    assert (guessed.subject.take, "perhaps-not-out" in ids(guessed)) == ("1.2.1", True)
    told = assessed(rows, about={"unreleased": frozenset({"1.1.1", "1.2.0", "1.2.1"})}, current=True)
    assert (told.subject.take, "perhaps-out" in ids(told)) == ("1.1.0", False)


def test_an_old_stray_report_does_not_make_a_later_patch():
    assert assessed([*JIRA, issue("renamed", 20, versions="1.1.9")], current=True).subject.take == "1.1.0"


def test_a_project_that_stopped_naming_versions_is_read_by_time_throughout():
    rows = [*issues_for([2] * 30, "1.0.0"), *issues_for([2] * 30, "1.1.0", 210), *issues_for([9] * 60, "", 420)]
    result = assessed(rows, {"1.0.0": 0, "1.1.0": 210, "1.2.0": 700}, current=True)
    standing = Overview(result).standing
    assert (result.subject.basis, standing.defects, standing.verdict) == ("rolling", 180, "worse")
    line = result.under(result.settings.on_subject(line="1.2"))
    assert (line.subject.by_time, line.as_dict()["defects"], line.verdict) == (True, 180, "choose-another")


def test_a_wait_is_counted_from_the_as_of_date():
    for day in range(63, 70):
        result = assessed(JIRA, DATES, line="1.0", as_of=on_day(day), threshold=30, max_wait=500).as_dict()
        assert result["wait_until"] == str(on_day(day + 7 * result["wait_weeks"]))
