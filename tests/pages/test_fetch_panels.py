"""The panels that fetch and refresh, run without a browser."""

from streamlit.testing.v1 import AppTest

from srgm_core.workspace.sources import open_named
from tests.support.trackers import running


def script(address):
    import streamlit as st

    from pages.collect_panels import fetch, manage, refresh
    from pages.shared import view

    with st.container():
        if st.button("Fetch"):
            st.session_state.name = fetch.fetch_address(address)
        if st.button("Refresh"):
            refresh.refresh_components("PRJ")
    if st.session_state.get("name"):
        manage.release_dates(view.Pick("PRJ"))


def test_an_address_is_fetched_refreshed_and_dated(store):
    with running("jira", faults={1: (404, {}, {})}) as tracker:
        app = AppTest.from_function(script, args=(tracker.address,), default_timeout=60).run()
        app.button[0].click().run()
        assert (app.session_state.name, "Check the address" in app.error[0].value) == (None, True)
        assert app.button[0].click().run().session_state.name == "PRJ"
        app.button[1].click().run()
    assert app.session_state.flashes[-1][1] == "Refreshed 1 component: 0 new issues, 0 updated."
    app.selectbox[0].set_value("1.10")
    app.button[2].click().run()
    assert (list(app.exception), open_named("PRJ", store).release_dates) == ([], {})


def dates_panel():
    from pages.collect_panels import manage
    from pages.shared import view

    manage.release_dates(view.Pick("mine"))


def test_an_uploaded_list_in_which_nothing_is_out_is_kept(filled):
    app = AppTest.from_function(dates_panel, default_timeout=60).run()
    app.file_uploader[0].set_value(("versions.csv", b"version,released\n2.0,false\n", "text/csv")).run()
    assert app.button[-1].label == "Keep the status of 1 undated version"
    app.button[-1].click().run()
    assert (list(app.exception), open_named("mine", filled).unreleased) == ([], {"2.0", "9.0"})
    assert open_named("bystander", filled).unreleased == {"9.0"}


def test_swapped_release_dates_are_asked_about(filled):
    app = AppTest.from_function(dates_panel, default_timeout=60).run()
    table = b"version,release_date\n7.0,2024-01-03\n7.1,20/03/2024\n7.2,2024-02-04\n"
    app.file_uploader[0].set_value(("dates.csv", table, "text/csv")).run()
    assert "swapped day and month" in app.info[0].value
    app.radio[-1].set_value("dmy-swap").run()
    app.button[-1].click().run()
    assert str(open_named("mine", filled).release_dates["7.0"]) == "2024-03-01"
