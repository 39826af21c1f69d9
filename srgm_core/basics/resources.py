"""Where the app's scripts and data are: inside the package when installed, beside it in a checkout."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parents[1]
APP_ROOT = _PACKAGE / "_app" if (_PACKAGE / "_app").is_dir() else _PACKAGE.parent
DATA = APP_ROOT / "data"


def product_version() -> str:
    from importlib.metadata import version  # slow to load, and few commands need it

    return version("srgm-advisor")
