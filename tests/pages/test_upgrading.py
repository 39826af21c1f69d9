"""The app on a store of an older format."""

from tests.support.pages import go_to, opened
from tests.support.stores import released_store


def shown(app, kind):
    assert not (app.exception or app.error)
    return " ".join(element.value for element in app.get(kind)).replace("\\", "").replace(":red[]", "")


def test_backup_leaves_an_old_store_alone_and_the_next_page_says_where_it_is_kept(store):
    store.path.write_bytes(released_store(1))
    app = opened("backup")
    assert (shown(app, "info"), app.get("download_button")[0].proto.disabled) == ("", False)
    assert (store.path.read_bytes(), store.kept_copies()) == (released_store(1), [])
    go_to(app, "collect")
    (kept,) = store.kept_copies()
    assert f"The old file is kept in {kept}" in shown(app, "info")
    assert str(kept) in shown(go_to(app, "backup"), "caption")
