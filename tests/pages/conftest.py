from collections import defaultdict

import pytest
from streamlit.components.v2 import manifest_scanner
from streamlit.runtime.forward_msg_queue import ForwardMsgQueue

from tests.support.package_service import package_service
from tests.support.package_trackers import allowed, tracker  # noqa: F401
from tests.support.pages import unescaped_markdown
from tests.support.stores import filled  # noqa: F401


@pytest.fixture(autouse=True)
def no_custom_components(monkeypatch):
    """The app has none, and each new AppTest would search every installed package for them."""
    monkeypatch.setattr(manifest_scanner, "scan_component_manifests", list)


@pytest.fixture(autouse=True)
def sent(monkeypatch):
    """Check all that a test's pages send to the browser, including what a later element or run replaces."""
    messages, enqueue = [], ForwardMsgQueue.enqueue

    def record(queue, message):
        messages.append(message)
        enqueue(queue, message)

    monkeypatch.setattr(ForwardMsgQueue, "enqueue", record)
    yield messages
    assert {leak for message in messages for leak in unescaped_markdown(message.delta)} == set()
    assert lists_that_a_run_would_close(messages) == []


def lists_that_a_run_would_close(messages):
    """Those with no key, and those whose block moves. See pages/shared/lists.py."""
    blocks = defaultdict(set)
    for message in messages:
        element = message.delta.new_element
        if (kind := element.WhichOneof("type")) in ("selectbox", "multiselect"):
            widget = getattr(element, kind)
            blocks[widget.label, widget.id].add(tuple(message.metadata.delta_path[:-1]))
    return [(label, paths) for (label, name), paths in blocks.items() if name.endswith("-None") or len(paths) > 1]


@pytest.fixture
def service(store):
    with package_service() as started:
        yield started
