"""From a package's name to its tracker, on the pages."""

from srgm_core.store.catalog import catalog_of
from tests.support.pages import labelled, opened, press, text_of
from tests.support.trackers import running


def typed_on_home(text):
    app = opened()
    labelled(app.text_input, "Paste").set_value(text)
    return press(app, "Count its defects")


def test_a_bare_name_is_asked_about_and_opens_overview(service, allowed):
    service.add("pypi:thing", tracker=allowed.address, deprecated={"1.1.0": "![x](http://evil.example/x.png)"})
    service.add("npm:thing")
    app = typed_on_home("thing")
    assert "Which thing do you mean?" in text_of(app)
    assert allowed.requests == []
    app = press(app, "thing for Python")
    assert f"The defects of pypi:thing are read from {allowed.address}" in text_of(app)
    assert r"\!\[x\]\(http" in "".join(warning.value for warning in app.warning)


def test_an_unknown_host_is_confirmed_and_does_not_get_the_typed_token(service, tracker):
    service.add("pypi:thing", tracker=tracker.address)
    app = opened("collect")
    labelled(app.text_input, "Address of the project").set_value("pypi:thing")
    labelled(app.text_input, "Token").set_value("secret")
    assert "was not contacted" in text_of(press(app, "Fetch"))
    assert tracker.requests == []
    assert "Fetched prj" in text_of(press(app, "Fetch from 127"))
    assert "secret" not in str(tracker.requests)


def test_a_shared_app_offers_no_confirmation(service, tracker, monkeypatch):
    monkeypatch.setenv("SRGM_FETCH_HOSTS", "github.com")
    service.add("pypi:thing", tracker=tracker.address)
    app = typed_on_home("pypi:thing")
    assert "This shared app may fetch only from github.com" in text_of(app)
    assert not any(button.label.startswith("Fetch from") for button in app.button)


def test_a_package_without_a_tracker_is_given_one_and_corrected(service, tracker, store):
    service.add("pypi:thing")
    app = typed_on_home("pypi:thing")
    assert "names no tracker or repository" in text_of(app)
    labelled(app.text_input, "Its tracker's address").set_value(tracker.address)
    assert "Fetched prj" in text_of(press(app, "Use this tracker"))
    app = opened("collect", component="prj")
    assert "which you chose" in text_of(app)
    with running("jira") as right:
        labelled(app.text_input, "Wrong tracker?").set_value(right.address)
        assert "/jira/projects/PRJ" in text_of(press(app, "Correct it"))
    assert list(catalog_of(store).components) == ["PRJ", "prj"]


def test_taking_a_correction_back_can_ask_about_the_packages_own_host(srgm, service, tracker):
    service.add("pypi:thing", tracker=tracker.address)
    with running("jira") as other:
        srgm("collect", "pypi:thing", "--map", other.address)
    app = press(opened("collect", component="PRJ"), "Follow the package's own links")
    assert "Fetched prj" in text_of(press(app, "Fetch from 127"))


def test_compare_fetches_and_adds_a_package(service, allowed):
    service.add("npm:thing", tracker=allowed.address)
    app = opened("compare")
    labelled(app.text_input, "Or a package").set_value("npm:thing")
    assert "The defects of npm:thing are read from" in text_of(press(app, "Fetch and add"))
    assert [candidate.source for candidate in app.session_state.view.candidates] == ["prj"]
