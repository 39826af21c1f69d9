import pytest

from srgm_core import assess, overview
from srgm_core.store.catalog import catalog_of
from srgm_core.workspace.examples import INVENTED_FILE
from srgm_core.workspace.sources import open_named
from tests.support.trackers import running

pytestmark = pytest.mark.usefixtures("in_memory")


def cautions(source):
    return " ".join(assess(source, current=True).cautions)


@pytest.mark.parametrize("name", ["pypi:thing", "pkg:pypi/Thing", "thing"])
def test_a_package_is_collected_and_then_assessed_without_a_request(srgm, service, allowed, name):
    service.add("pypi:thing", tracker=allowed.address, versions={"1.0.0": 360, "1.2.0": 40})
    said = srgm("collect", name).text
    assert f"The defects of pypi:thing are read from {allowed.address}, which the package names as its" in said
    assert "prj 1.2" in said
    asked = len(service.requests), len(allowed.requests)
    assert srgm("assess", name, "--current", "--json").json["source"] == "prj"
    assert "prj 1.2.0 and later" in srgm("overview", name).text
    assert srgm("compare", name, "example:flask", "--current").status == 0
    assert overview(name).current.source == assess(name).source == "prj"
    assert (len(service.requests), len(allowed.requests)) == asked
    assert "share" not in cautions(name)


def test_a_package_is_collected_under_the_name_that_the_user_gives(srgm, store, service, allowed):
    service.add("pypi:thing", tracker=allowed.address)
    assert srgm("collect", "pypi:thing", "--name", "our thing").text
    assert (list(catalog_of(store).components), assess("pypi:thing").source) == (["our thing"], "our thing")


def test_a_package_that_was_not_collected_is_not_looked_up(srgm, service):
    assert "srgm collect npm:@babel/core" in srgm("assess", "pkg:npm/%40babel/core").refusal
    assert "srgm collect pandas" in srgm("overview", "pandas").refusal
    assert "--release 2.0" in srgm("assess", "pypi:pandas@2.0").refusal
    assert service.requests == []


def test_a_bare_name_in_several_systems_lists_the_choices(srgm, service, allowed):
    service.add("npm:thing", tracker=allowed.address, dependents=2)
    service.add("pypi:thing", tracker=allowed.address, dependents=900)
    refusal = srgm("collect", "thing").refusal
    assert refusal.index("pypi:thing") < refusal.index("npm:thing")
    assert allowed.requests == []


def test_a_bare_name_is_not_guessed_while_a_system_fails(srgm, service, allowed):
    service.add("npm:thing", tracker=allowed.address)
    service.add("pypi:thing", faults=[(200, "<html>", {})] * 2)
    assert "could not be looked up" in srgm("collect", "thing").refusal


@pytest.mark.parametrize("text", ["ghp_" + "a1" * 18, "jira.corp.example", "export.csv", "two words", "github.com"])
def test_what_is_no_package_is_not_sent(srgm, service, text):
    assert srgm("collect", text).refusal
    assert service.requests == []


def test_an_unknown_host_is_confirmed_by_name_and_gets_no_token(srgm, service, tracker, monkeypatch):
    monkeypatch.setenv("SRGM_TOKEN", "secret")
    host = tracker.root.removeprefix("http://")
    service.add("pypi:thing", tracker=tracker.address)
    assert f"--confirm-host {host}" in srgm("collect", "pypi:thing").refusal
    assert srgm("collect", "pypi:thing", "--confirm-host", "other.example").refusal
    assert tracker.requests == []
    for arguments in (["collect", "pypi:thing", "--confirm-host", host], ["collect", "pypi:thing"], ["collect", "prj"]):
        assert srgm(*arguments).status == 0
    assert "secret" not in str(tracker.requests)


def test_a_tracker_that_cannot_be_read_says_so_also_beside_the_verdict(srgm, service, allowed):
    service.add("pypi:lxml", tracker="https://bugs.launchpad.net/lxml", repository=allowed.address)
    refusal = srgm("collect", "pypi:lxml").refusal
    assert "keeps its bugs at https://bugs.launchpad.net/lxml" in refusal
    assert f"--map {allowed.address}" in refusal
    assert "which you chose" in srgm("collect", "pypi:lxml", "--map", allowed.address).text
    assert "launchpad.net/lxml, which cannot be read" in cautions("pypi:lxml")


def test_a_correction_is_kept_only_if_it_works_and_can_be_undone(srgm, service, allowed):
    service.add("pypi:thing", tracker=allowed.address)
    srgm("collect", "pypi:thing")
    with running("jira", faults={1: (404, {}, {})}) as right:
        assert srgm("collect", "pypi:thing", "--map", right.address).status == 2
        assert assess("pypi:thing").source == "prj"
        srgm("collect", "pypi:thing", "--map", right.address)
        assert "which you chose" in srgm("collect", "pypi:thing").text
    assert (assess("pypi:thing").source, assess("prj").evidence.dataset.packages) == ("PRJ", ())
    srgm("collect", "pypi:thing", "--map=")
    assert assess("pypi:thing").source == "prj"


def test_a_package_is_tied_to_an_imported_file_even_while_the_service_is_down(srgm):
    srgm("import", INVENTED_FILE, "--name", "ours")
    assert "could not be reached" in srgm("collect", "npm:ours", "--map", "ours").text
    assert assess("npm:ours").source == "ours"
    assert "could not be reached" in srgm("collect", "npm:other").refusal


def test_shared_and_deprecated_packages_are_cautions(srgm, service, allowed, store):
    service.add("npm:one", tracker=allowed.address, deprecated={"1.1.0": "Use two."})
    service.add("npm:two", tracker=allowed.address)
    assert "deprecated one" in srgm("collect", "npm:one").text
    assert "one and two share this tracker" in srgm("collect", "npm:two").text
    assert list(catalog_of(store).components) == ["prj"]
    assert "“Use two.”" in cautions("npm:one")


def test_a_report_takes_a_package_and_keeps_the_services_words_as_text(srgm, service, allowed, tmp_path):
    service.add("npm:old", tracker=allowed.address, deprecated={"1.1.0": "<script>new</script>"})
    srgm("collect", "npm:old")
    assert srgm("report", "npm:old", "--current", "--out", tmp_path / "old.html").status == 0
    assert "&lt;script&gt;new" in (tmp_path / "old.html").read_text(encoding="utf-8")


def test_a_name_shows_that_a_package_is_one_of_several(srgm, service, allowed):
    service.add("npm:@prj/core", tracker=allowed.address)
    assert "@prj/core shares this tracker" in srgm("collect", "@prj/core").text


def test_a_refresh_brings_new_versions_and_outlasts_the_service(srgm, service, allowed, store):
    thing = service.add("pypi:thing", tracker=allowed.address)
    srgm("collect", "pypi:thing")
    service.entry(thing).versions["1.2.0"] = 2
    assert srgm("refresh", "--json").json["versions_error"] is None
    assert "1.2.0" in open_named("prj", store).release_dates
    service.entry(thing).faults = [(200, "<html>", {})]
    assert "Package versions were not brought up to date" in srgm("refresh").text


def test_a_link_does_not_decide_where_the_general_token_goes(srgm, service, allowed, monkeypatch):
    monkeypatch.setenv("SRGM_TOKEN", "secret")
    service.add("pypi:thing", tracker=allowed.address)
    assert srgm("collect", "pypi:thing").status == 0
    assert allowed.requests and "secret" not in str(allowed.requests)
