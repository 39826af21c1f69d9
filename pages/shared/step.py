"""The shape that the pages of steps 3 to 7 share."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from pages.shared import frame, method_controls, navigation, show
from srgm_core.present.section import Section
from srgm_core.results.assessment import Assessment


@contextmanager
def step(name: str, section: Callable[[Assessment], Section]) -> Iterator[Assessment]:
    """The step's section, then whatever the page adds, then the method's settings."""
    with frame.page(name, navigation.NAMES[name]) as subject:
        assessment = subject.assess()
        show.section(section(assessment))
        method_controls.way_out(assessment)
        yield assessment
        method_controls.settings(assessment)
