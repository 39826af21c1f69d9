"""The app on a store of an older format."""

from streamlit.testing.v1 import AppTest

from tests.support.server import ROOT
from tests.support.stores import released_store


def shown(app, kind):
    assert not (app.exception or app.error)
    return " ".join(element.value for element in app.get(kind)).replace("\\", "").replace(":red[]", "")


def test_backup_leaves_an_old_store_alone_and_the_next_page_says_where_it_is_kept(store):
    store.path.write_bytes(released_store(1))
    app = AppTest.from_file(str(ROOT / "app.py"), default_timeout=60).switch_page("pages/backup.py").run()
    assert (shown(app, "info"), app.get("download_button")[0].proto.disabled) == ("", False)
    assert (store.path.read_bytes(), store.kept_copies()) == (released_store(1), [])
    app.switch_page("pages/collect.py").run()
    (kept,) = store.kept_copies()
    assert f"The old file is kept in {kept}" in shown(app, "info")
    assert str(kept) in shown(app.switch_page("pages/backup.py").run(), "caption")
