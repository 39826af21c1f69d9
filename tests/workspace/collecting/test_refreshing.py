"""srgm refresh."""

from srgm_core import assess
from srgm_core.present.results.assessment import Assessment
from srgm_core.present.sections.saving import as_scenario
from srgm_core.store.saved import save_scenario
from srgm_core.trackers.remote.apis.registry import parse_address
from srgm_core.workspace.collecting.access import own_variable
from srgm_core.workspace.refreshing import current_appraisal
from tests.support.data import issue, write
from tests.support.trackers import days_ago, running

# A bug every two months for five years.
CALM = {"size": 30, "step": 60, "quiet": 30, "page_size": 100}


def test_a_refresh_of_all_reports_the_verdicts_that_changed(srgm, store, tmp_path):
    srgm("import", write(tmp_path / "file.csv", [issue("A", 0)]))
    with running("github", **CALM) as busy, running("gitlab", **CALM) as calm:
        assert ": Adopt" in srgm("collect", busy.address, "--name", "busy").text
        srgm("collect", calm.address, "--name", "calm")
        save_scenario(store, as_scenario("lenient", assess("busy", rolling=True, threshold=10_000)))
        save_scenario(store, as_scenario("strict", assess("busy", rolling=True, threshold=20)))
        quiet = srgm("refresh").text
        assert "Refreshed 2 components: 0 new issues, 0 updated. No verdict changed." in quiet
        assert "cannot be refreshed: import a newer export for file." in quiet
        busy.flood()
        results = {one["name"]: one for one in srgm("refresh", "--json").objects}
        calm.flood()
        told = srgm("refresh", "calm").text
    assert {name: (one["outcome"], one["added"], one["changed"]) for name, one in results.items()} == {
        "file": ("file", None, False),
        "busy": ("refreshed", 300, True),
        "calm": ("refreshed", 0, False),
    }
    assert {one["scenario"]: (one["before"], one["after"], one["changed"]) for one in results["busy"]["verdicts"]} == {
        None: ("adopt", "choose-another", True),
        "strict": ("adopt", "choose-another", True),
        "lenient": ("adopt", "adopt", False),
    }
    assert "1 verdict changed." in told and "was “Adopt" in told and "is now “Choose another" in told


def test_one_failure_stops_no_other_and_gives_a_scheduler_status_2(srgm):
    with running("jira") as broken, running("github", size=100, step=20) as sound:
        srgm("collect", broken.address, "--name", "broken")
        srgm("collect", sound.address, "--name", "sound", "--recent")
        broken.faults, sound.edited, sound.served = {"always": (404, {}, {})}, {100: days_ago(0)}, 0
        ran = srgm("refresh")
    assert (ran.status, "Refreshed 1 component: 0 new issues, 1 updated." in ran.out) == (2, True)
    assert "broken was not refreshed. 127.0.0.1 refused" in ran.err
    assert sound.served == 1  # no quota goes to older history


def test_a_refresh_resumes_a_partial_collection(srgm):
    with running("github", faults={2: (404, {}, {})}) as tracker:
        assert "partial" in srgm("collect", tracker.address).refusal
        result = srgm("refresh", "--json").json
    assert (result["issues"], result["verdicts"][0]["before"]) == (20, "not-enough-data")


def test_the_general_token_is_not_sent_to_every_tracker(srgm, monkeypatch):
    with running("jira", secret="one") as first, running("jira", secret="two") as second, running("jira") as public:
        srgm("collect", public.address, "--name", "public")
        monkeypatch.setenv("SRGM_TOKEN", "one")
        srgm("collect", first.address, "--name", "first")
        assert srgm("refresh").status == 0
        monkeypatch.setenv(own_variable(parse_address(second.address)), "two")
        srgm("collect", second.address, "--name", "second")
        assert srgm("refresh").status == 0
        monkeypatch.delenv(own_variable(parse_address(second.address)))
        assert "second was not refreshed" in srgm("refresh").err
    sent = [{request.headers.get("Authorization") for request in one.requests} for one in (first, second, public)]
    assert sent == [{"Bearer one"}, {"Bearer two"}, {None}]


def test_there_may_be_nothing_to_refresh(srgm):
    assert "nothing to refresh" in srgm("refresh").text
    assert "no component “nope”" in srgm("refresh", "nope").refusal


def test_a_count_series_is_assessed_as_it_is(store):
    assert Assessment.in_words(current_appraisal(store, "example:tohma")).as_dict() == assess("example:tohma").as_dict()
