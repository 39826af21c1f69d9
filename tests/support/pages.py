"""Run a page without a browser."""

import re

from streamlit.testing.v1 import AppTest

from pages.shared.frame import UNEXPECTED
from pages.shared.navigation import NAMES
from tests.support.data import NASTY
from tests.support.server import ROOT

# For any name, label or note. Few checks refuse an underscore, and Markdown that is escaped has `\\_mark\\_`.
MARK = "_mark_"
_UNESCAPED = re.compile(rf"{MARK}|{re.escape(NASTY[:8])}", re.IGNORECASE)
_MARKDOWN_FIELDS = {"body", "label", "help", "title", "text", "content", "captions", "options"}
_SHOWN_AS_IT_IS = {"html.body", "text.body", "selectbox.options", "multiselect.options"}


def unescaped_markdown(message, path=""):
    """The Markdown in a message to the browser that holds `MARK` or `NASTY` as the user wrote it."""
    for field, value in message.ListFields():
        name = f"{path.rpartition('.')[2]}.{field.name}"
        for one in [value] if isinstance(value, str) or not hasattr(value, "__getitem__") else value:
            if hasattr(one, "ListFields"):
                yield from unescaped_markdown(one, name)
            elif field.name in _MARKDOWN_FIELDS and name not in _SHOWN_AS_IT_IS and _UNESCAPED.search(str(one)):
                yield f"{name}: {one}"


def opened(page="home", **query):
    """As a link straight to the page does."""
    app = AppTest.from_file(str(ROOT / "app.py"), default_timeout=60)
    app.query_params.update(query)
    return app.run() if page == "home" else go_to(app, page)


def go_to(app, page):
    return app.switch_page(f"pages/{page}.py").run()


def text_of(app):
    """Without Markdown's escapes. The fixture `sent` in tests/pages/conftest.py checks that none is missing."""
    assert not app.exception
    kinds = ("markdown", "caption", "warning", "info", "error", "success")
    markdown = " ".join(one.value for kind in kinds for one in app.get(kind))
    html = " ".join(one.proto.body for one in app.get("html"))
    text = f"{markdown} {html}".replace(":red[]", "").replace("\\", "").replace(' class="short"', "")
    assert UNEXPECTED not in text
    return text


def walk(**query):
    """The text of every page, and of each tab of Validate."""
    app = opened(**query)
    texts = {"home": text_of(app)}
    for page in list(NAMES)[1:]:
        texts[page] = text_of(go_to(app, page))
    app.switch_page("pages/validate.py")
    for tab in ("Hold-out test", "Other settings", "Reported or fixed date"):
        app.session_state["validation"], app.session_state["advanced"] = tab, True
        texts[tab] = text_of(app.run())
    return texts


def labelled(widgets, label):
    return next(widget for widget in widgets if widget.label.startswith(label))


def press(app, label):
    return labelled(app.button, label).click().run()


def with_row_open(app, product, purl):
    """As a click on the row's button does, which only a browser can make."""
    app.session_state["open dialog"] = f"row:{product}:{purl}"
    return app.run()
