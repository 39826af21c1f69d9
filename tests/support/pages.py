"""Run a page without a browser."""

from streamlit.testing.v1 import AppTest

from pages.shared.frame import UNEXPECTED
from tests.support.server import ROOT


def opened(page="home", **query):
    app = AppTest.from_file(str(ROOT / "app.py"), default_timeout=60)
    app.query_params.update(query)
    app.run()
    return app if page == "home" else app.switch_page(f"pages/{page}.py").run()


def text_of(app):
    assert not app.exception
    shown = [
        one.value for kind in ("markdown", "caption", "warning", "info", "error", "success") for one in app.get(kind)
    ]
    text = (
        " ".join([*shown, *(one.proto.body for one in app.get("html"))])
        .replace(":red[]", "")
        .replace("\\", "")
        .replace(' class="short"', "")
    )
    assert UNEXPECTED not in text
    return text


def labelled(widgets, label):
    return next(widget for widget in widgets if widget.label.startswith(label))


def press(app, label):
    return labelled(app.button, label).click().run()
