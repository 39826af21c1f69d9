"""The sentences that users read, made from the core's typed findings.

Released classes such as `Assessment` offer their sentences as properties, and reach up here for them.
So a module loads when it is first used.
"""

from importlib import import_module
from types import ModuleType
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from srgm_core.wording import (
        caution_texts,
        finding_texts,
        model_reasons,
        overview_texts,
        ranking_texts,
        titles,
        verdict_reasons,
    )

    __all__ = [
        "caution_texts",
        "finding_texts",
        "model_reasons",
        "overview_texts",
        "ranking_texts",
        "titles",
        "verdict_reasons",
    ]
else:

    def __getattr__(name: str) -> ModuleType:
        if name.startswith("_"):
            raise AttributeError(name)
        return import_module(f"{__name__}.{name}")
