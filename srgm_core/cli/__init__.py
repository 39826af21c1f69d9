"""The command line. A command's module loads when it is first used, so that help comes at once."""

from importlib import import_module
from types import ModuleType
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from srgm_core.cli import assessing, fetching, importing, output, reporting, serve, storing, validating

    __all__ = ["assessing", "fetching", "importing", "output", "reporting", "serve", "storing", "validating"]
else:

    def __getattr__(name: str) -> ModuleType:
        if name.startswith("_"):
            raise AttributeError(name)
        return import_module(f"{__name__}.{name}")
