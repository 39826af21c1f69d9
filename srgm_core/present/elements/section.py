"""The unit that a page shows and a report holds."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from srgm_core.present.elements.table import Table


@dataclass(frozen=True)
class Figure:
    """A chart, drawn only where it is shown."""

    caption: str
    draw: Callable[[], Any]
    # Such a chart needs all of its height, however little room there is.
    keeps_height: bool = False


@dataclass(frozen=True)
class Section:
    """The finding comes first, then the charts, then the detail."""

    title: str
    finding: str
    figures: Sequence[Figure] = ()
    tables: Sequence[Table] = ()
    notes: Sequence[str] = ()
