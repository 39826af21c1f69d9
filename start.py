"""Start SRGM Advisor from this folder. What it needs goes into .venv here, and nothing into the system's Python.

python3 start.py [ARGUMENTS]         the app, or any srgm command
python3 start.py test [ARGUMENTS]    the tests; the arguments are pytest's
python3 start.py pin [ARGUMENTS]     write constraints.txt again; --upgrade moves to the newest versions
"""

from __future__ import annotations

import hashlib
import os
import subprocess
import sys
import venv
from importlib.util import find_spec
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / "Scripts" / "python.exe" if os.name == "nt" else VENV / "bin" / "python"
OLDEST_PYTHON = (3, 11)
NO_PIP = (
    "This Python comes without pip. On Debian or Ubuntu, run `sudo apt install python3-venv`; "
    "elsewhere, install your system's package for pip. Then start again."
)


def main(arguments: list[str]) -> None:
    """Install what the command needs, then run it in place of this process."""
    if sys.version_info < OLDEST_PYTHON:
        sys.exit(f"SRGM Advisor needs Python 3.11 or later, and this is {sys.version.split()[0]}.")
    if arguments[:1] == ["pin"]:
        pin(arguments[1:])
    elif arguments[:1] == ["test"]:
        install_once("app", ["--editable", "."])
        install_once("tests", development_tools())
        os.chdir(ROOT)
        become("pytest", arguments[1:])
    else:
        install_once("app", ["--editable", "."])
        become("srgm_core", arguments)


def development_tools() -> list[str]:
    """The dev group of pyproject.toml, which only the newest pip can read by itself."""
    import tomllib  # not at the top, so that an old Python gets its message

    return tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["dependency-groups"]["dev"]


def install_once(name: str, requirements: list[str]) -> None:
    """Install the pinned versions, unless that was done for this folder and these very files."""
    wanted = hashlib.sha256(os.fsencode(ROOT))
    for file in ("pyproject.toml", "constraints.txt"):
        wanted.update((ROOT / file).read_bytes())
    stamp = VENV / f"installed-{name}"
    if PYTHON.exists() and stamp.exists() and stamp.read_text() == wanted.hexdigest():
        return
    print(f"Installing the libraries for the {name} into {VENV}. This takes a minute or two, once.", file=sys.stderr)
    install(["--constraint", "constraints.txt", *requirements])
    stamp.write_text(wanted.hexdigest())


def install(arguments: list[str]) -> None:
    """pip install, into .venv."""
    command = [*pip(), "install", "--quiet", "--disable-pip-version-check", *arguments]
    if subprocess.run(command, cwd=ROOT, stdout=sys.stderr).returncode:
        sys.exit("The libraries could not be installed; pip says why above. Start again once that is mended.")


def pip() -> list[str]:
    """The command for a pip that installs into .venv, which is made if it is missing or its Python is gone."""
    if not PYTHON.exists():
        venv.create(VENV, clear=(VENV / "pyvenv.cfg").exists(), symlinks=os.name != "nt")
    if succeeds("pip", "--version") or succeeds("ensurepip"):
        return [str(PYTHON), "-m", "pip"]
    # Debian packages ensurepip apart from Python, but the system's pip can fill the environment from outside.
    if find_spec("pip"):
        return [sys.executable, "-m", "pip", "--python", str(PYTHON)]
    sys.exit(NO_PIP)


def succeeds(module: str, *arguments: str) -> bool:
    """Whether a module of .venv runs without error. Its output is hidden."""
    return subprocess.run([PYTHON, "-m", module, *arguments], capture_output=True).returncode == 0


def pin(arguments: list[str]) -> None:
    """Write constraints.txt, keeping the versions that still fit. Unlike pip, uv resolves for all systems at once."""
    install(["uv"])
    os.chdir(ROOT)
    sources = ["pyproject.toml", "--group", "dev", "--universal", "--python-version", "3.11"]
    output = ["--output-file", "constraints.txt", "--no-annotate", "--custom-compile-command", "python3 start.py pin"]
    become("uv", ["pip", "compile", "--quiet", *sources, *output, *arguments])


def become(module: str, arguments: list[str]) -> None:
    """Hand over to a module of .venv, so that signals and the exit status are its own."""
    command = [str(PYTHON), "-P", "-m", module, *arguments]
    if os.name != "nt":
        os.execv(PYTHON, command)
    # On Windows, exec would give the prompt back while the command still ran.
    sys.exit(subprocess.run(command).returncode)


if __name__ == "__main__":
    try:
        main(sys.argv[1:])
    except KeyboardInterrupt:
        sys.exit(130)
    except OSError as error:
        sys.exit(f"SRGM Advisor could not prepare {VENV}: {error}. Move this folder to a place that you can write to.")
