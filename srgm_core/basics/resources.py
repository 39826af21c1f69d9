"""Where the app's scripts and data are: inside the package when installed, beside it in a checkout."""

from functools import cache
from hashlib import sha256
from pathlib import Path

_PACKAGE = Path(__file__).resolve().parents[1]
APP_ROOT = _PACKAGE / "_app" if (_PACKAGE / "_app").is_dir() else _PACKAGE.parent
DATA = APP_ROOT / "data"
# The bundled examples are sources with names such as example:camel.
EXAMPLE_PREFIX = "example:"


def product_version() -> str:
    from importlib.metadata import version  # slow to load, and few commands need it

    return version("srgm-advisor")


@cache
def software_digest() -> str:
    """Changes with the code and with what it has learned, also between two releases."""
    learned = (DATA / name for name in ("calibration.json", "title_weights.npy", "title_norms.json", "projects.jsonl"))
    return sha256(b"".join(path.read_bytes() for path in (*sorted(_PACKAGE.rglob("*.py")), *learned))).hexdigest()
