"""Products on Home, the Dependencies page, and the version in use on Overview."""

from html import escape
from urllib.parse import unquote

import pytest

from srgm_core.dependencies.product.choices import Choices
from srgm_core.store.catalog import catalog_of, now
from srgm_core.store.packages import stored_ties
from srgm_core.store.products import change_product, load_product, mark_scanned
from srgm_core.trackers.files.reading import File
from srgm_core.trackers.remote.retrying import Patience
from srgm_core.workspace import sources
from srgm_core.workspace.collecting.access import Access
from srgm_core.workspace.collecting.collect import Request, collect
from srgm_core.workspace.collecting.session import Watch
from tests.support.data import NASTY
from tests.support.package_service import package, package_service
from tests.support.pages import labelled, opened, press, text_of, with_row_open
from tests.support.products import RELEASES, keep_component, keep_package, package_lock, requirements, tie
from tests.support.stored_products import add_list, keep_choices
from tests.support.trackers import running


def dropped(name, content, app=None):
    return (app or opened()).file_uploader[0].set_value([(name, content.encode(), "text/plain")]).run()


def table_of(app):
    return app.dataframe[0].value.set_index("Package")


@pytest.fixture
def shop(store):
    """An upgrade of alpha would fix three defects. Nothing is known of beta."""
    keep_component(store, "Alpha")
    tie(store, alpha="Alpha")
    add_list(store, requirements("alpha==1.0.1", "beta==2.0"), "shop")


def test_a_list_dropped_on_home_becomes_a_product_and_nothing_is_sent(store):
    with package_service() as service:
        app = dropped("package-lock.json", package_lock(["left@1.0.0"], ["pad@2.0.0"]))
        assert "package-lock.json is a dependency list" in text_of(app)
        assert not catalog_of(store).products
        press(app, "Add the product")
        assert app.query_params["product"] in ("shop", ["shop"])
        assert list(table_of(app).index) == ["left", "pad"]
        assert "Nothing fetched yet" in text_of(opened())
    assert service.requests == []


def test_a_newer_list_keeps_the_choices_and_shows_what_changed(store):
    press(dropped("package-lock.json", package_lock(["left@1.0.0", "gone@1.0.0"])), "Add the product")
    keep_choices(store, "shop", Choices(private=("@acme/*",)))
    app = dropped("package-lock.json", package_lock(["left@1.1.0", "@acme/core@3.0.0"]))
    assert "1 added, 1 removed and 1 at another version" in text_of(app)
    press(app, "Update the product")
    assert "from 1.0.0 to 1.1.0" in text_of(app)
    assert table_of(app).loc["@acme/core", "Notes"] == "private"


@pytest.mark.parametrize(
    ("files", "cause"),
    [
        ([("package-lock.json", b'{"lockfileVersion": 3, "packages": {')], "cannot be read as"),
        (
            [("go.mod", b"module a"), ("issues.csv", b"key,created")],
            "go.mod is a dependency list, which is read apart from exports. Remove issues.csv",
        ),
    ],
)
def test_a_list_that_cannot_be_taken_says_why(store, files, cause):
    app = opened().file_uploader[0].set_value([(*file, "text/plain") for file in files]).run()
    assert cause in text_of(app)
    assert not catalog_of(store).products


def test_several_lists_dropped_on_home_become_one_product(store):
    files = [("go.mod", b"module shop\nrequire a.b/c v1.0.0"), ("requirements.txt", b"d==1\n-e ."), ("mix.lock", b"?")]
    app = opened().file_uploader[0].set_value([(*file, "text/plain") for file in files]).run()
    assert "These 3 files make one product, with 2 dependencies." in text_of(app)
    assert "local paths (1)" in text_of(app)
    press(app, "Add the product")
    assert catalog_of(store).products["shop"].size == 2
    assert "2 files read, 1 seen and not read" in [expander.label for expander in app.expander]
    assert "mix.lock was not read" in text_of(app)


def test_home_assesses_only_the_newest_of_the_users_own_components(store, monkeypatch):
    for number in range(5):
        keep_component(store, f"own {number}")
    with running("github", size=20) as tracker:
        collect(store, Request(tracker.address, "serving", "github"), Access(), Patience(), Watch())
    mark_scanned(store, "shop", [catalog_of(store).components["serving"].address])
    read = set()
    monkeypatch.setattr(
        "pages.shared.view.open_named", lambda name, store: read.add(name) or sources.open_named(name, store)
    )
    app = opened()
    assert {name for name in read if not name.startswith("example:")} == {"own 2", "own 3", "own 4"}
    rest = labelled(app.selectbox, "2 more components")
    assert rest.options == ["own 1", "own 0"]
    assert rest.select("own 0").run().main.subheader[0].value == "own 0"


def test_without_a_product_the_example_shows_with_the_way_to_add_one():
    sentence = "Of 13 direct dependencies, 1 fails your threshold"
    home = opened()
    assert sentence in text_of(home)
    assert "Skylark (invented)" in text_of(home)
    app = opened("dependencies")
    assert sentence in text_of(app)
    assert app.file_uploader[0].label == "Drop its lock files and manifests, or its SBOM"
    assert len(app.get("vega_lite_chart")) == 1
    assert table_of(app).index[0] == "next"


def test_the_table_is_filtered_by_advice_and_by_words():
    app = opened("dependencies")
    app.pills[0].set_value(["replace"]).run()
    assert list(table_of(app).index) == ["next"]
    app.pills[0].set_value([])
    labelled(app.text_input, "Search").set_value("SHARED work").run()
    assert list(table_of(app).index) == ["@temporalio/worker"]
    assert "No dependency fits" in text_of(labelled(app.text_input, "Search").set_value("[").run())


def test_a_row_lists_its_fixes_and_opens_overview_with_its_version(shop):
    app = opened("dependencies")
    assert table_of(app).loc["alpha", "Closed"] == 3
    with_row_open(app, "shop", "pkg:pypi/alpha")
    assert "reported just before the next line" in text_of(app)
    press(app, "Open its Overview")
    assert labelled(app.selectbox, "We use version").value == "1.0.1"
    assert "Its tracker shows 3 bug reports closed since" in text_of(app)


def test_overview_agrees_with_a_row_whose_version_only_the_package_has(store):
    keep_component(store, "Both")
    keep_package(store, "pypi:alpha", {"7.0": RELEASES["1.0.1"], "7.1": 100, "8.0": RELEASES["1.2.0"]})
    tie(store, alpha="Both", beta="Both")
    add_list(store, requirements("alpha==7.0", "beta==1.0.0"), "shop")
    app = opened("overview", component="Both", product="shop", package="pkg:pypi/alpha", using="7.0")
    assert "behind 8.0. Its tracker shows 3 bug reports closed since" in text_of(app)


def test_overview_takes_a_version_and_forgets_it_for_another_component(shop):
    app = opened("overview", component="Alpha")
    labelled(app.selectbox, "We use version").select("1.2.0").run()
    assert "You use 1.2.0, and no newer version is known" in text_of(app)
    labelled(app.selectbox, "Component").select("example:astropy").run()
    assert labelled(app.selectbox, "We use version").value is None
    assert "shows no release" in text_of(opened("overview", component="Alpha", using="9.9"))


def corrected(purl, source):
    app = with_row_open(opened("dependencies"), "shop", purl)
    labelled(app.text_input, "Give its tracker's address").set_value(source)
    return press(app, "Use this tracker")


def test_a_missing_tracker_is_given_from_its_row(shop):
    assert table_of(corrected("pkg:pypi/beta", "Alpha")).loc["beta", "Notes"] == "shared tracker"


def test_a_shared_app_refuses_a_tracker_on_a_host_that_it_may_not_ask(shop, store, monkeypatch):
    monkeypatch.setenv("SRGM_FETCH_HOSTS", "tracker.example")
    assert "may fetch only from tracker.example" in text_of(corrected("pkg:pypi/beta", "http://127.0.0.1:1/browse/AB"))
    assert package("pypi:beta") not in stored_ties(store)


def test_unreadable_entries_are_counted_and_named_as_text(store):
    add_list(store, requirements("alpha==1.0", NASTY), NASTY)
    (entry,) = load_product(store, NASTY).listed.unreadable
    text = text_of(opened("dependencies"))
    assert "1 entry of the list could not be read" in text
    assert "<b>" in entry
    assert escape(entry) in text


def test_a_product_is_renamed_and_deleted(shop, store):
    app = opened("dependencies")
    labelled(app.text_input, "New name").set_value("till")
    press(app, "Rename")
    assert list(catalog_of(store).products) == ["till"]
    assert "The store has no product “shop”" in text_of(opened("dependencies", product="shop"))
    press(app, "Delete")
    assert "Deleted till" in text_of(press(app, "Yes, delete"))
    assert (list(catalog_of(store).products), list(catalog_of(store).components)) == ([], ["Alpha"])


@pytest.fixture
def tracker(service, store):
    """That of the product's package core, on a host that nobody has allowed."""
    with running("github", size=40, step=5, quiet=2.5, page_size=50) as running_tracker:
        service.add("npm:core", versions={"1.0.0": 150, "1.1.0": 100}, tracker=running_tracker.address)
        lock = package_lock(["core@1.0.0", "@acme/secret@1.0.0"], ["deep@1.0.0"])
        add_list(store, File("package-lock.json", lock.encode()))
        yield running_tracker


def asked_about(service):
    return {unquote(request.path.split("/")[5]) for request in service.requests if "/packages/" in request.path}


def test_a_scan_sends_only_what_it_said_and_asks_before_an_unknown_host(service, tracker):
    app = opened("dependencies")
    assert f"sends the names of 2 packages to {service.root.removeprefix('http://')}" in text_of(app)
    assert "only the smallest projects each hour" in text_of(app)
    labelled(app.text_input, "Private packages").set_value("@acme/*").run()
    assert app.text[0].value == "core"
    assert service.requests == []
    press(app, "Scan")
    assert (asked_about(service), tracker.requests) == ({"core"}, [])
    assert table_of(app).loc["core", "Notes"] == "host to confirm"
    labelled(app.checkbox, "Also fetch from").check()
    labelled(app.text_input, "GitHub token").set_value("for-github-alone")
    press(app, "Scan")
    assert "1 can be upgraded. It has 10 bug reports closed since" in text_of(app)
    assert not any("Authorization" in request.headers for request in tracker.requests)
    assert "Your components" not in [heading.value for heading in opened().subheader]


def test_a_misspelt_private_pattern_holds_the_scan_back(service, tracker):
    app = opened("dependencies")
    labelled(app.text_input, "Private packages").set_value("@acne/*")
    assert "No package fits “@acne/*”" in text_of(press(app, "Scan"))
    assert service.requests == []
    labelled(app.checkbox, "Also the 1 indirect").check()
    press(app, "Scan anyway")
    assert asked_about(service) == {"core", "@acme/secret", "deep"}


def test_in_a_shared_app_only_the_operator_allows_a_host(tracker, monkeypatch):
    monkeypatch.setenv("SRGM_FETCH_HOSTS", "tracker.example")
    app = press(opened("dependencies"), "Scan")
    assert "Ask this app's operator" in text_of(app)
    assert not [box for box in app.checkbox if box.label.startswith("Also fetch")]
    assert tracker.requests == []


def test_refresh_all_covers_a_product_once_it_was_scanned(service, tracker, monkeypatch):
    monkeypatch.setenv("SRGM_FETCH_HOSTS", tracker.root.removeprefix("http://"))
    assert "nothing was sent about it" in text_of(press(opened(), "Refresh all"))
    assert service.requests == []
    press(opened("dependencies"), "Scan")
    service.entry(package("npm:core")).deprecated = {"1.1.0": "Use another"}
    assert "In shop, core was “Upgrade”, and is now “Replace”" in text_of(press(opened(), "Refresh all"))


def test_a_misspelt_part_is_not_counted_as_something_to_fetch(shop, store):
    change_product(store, "shop", scanned_at=now(), policy=Choices(needs={"alpha": {"only": ("label:nowhere",)}}))
    app = opened("dependencies")
    assert "The policy does not fit alpha." in text_of(app)
    assert "**Resume the scan:** 1 not fetched" in [box.label for box in (*app.expander, *app.status)]
