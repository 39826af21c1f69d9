"""The invented dependency lists, and a short way to write what one holds."""

import json
from pathlib import Path

from srgm_core.basics.errors import InputError
from srgm_core.dependencies.lists.folders.given import GivenLists
from srgm_core.dependencies.lists.folders.joining import read_together
from srgm_core.dependencies.lists.reading import read_dependency_list
from srgm_core.trackers.files.reading import File

FIXTURES = Path(__file__).parents[1] / "fixtures"
LISTS = sorted((FIXTURES / "lists").iterdir())


def file_of(content, name="renamed"):
    if isinstance(content, dict | list):
        content = json.dumps(content)
    return File(name, content.encode() if isinstance(content, str) else content)


def read(content, name="renamed"):
    return read_dependency_list(file_of(content, name))


def rows(found):
    """Each dependency as "name versions direct|indirect dev links", leaving out what is empty or not told."""
    return [
        " ".join(
            [
                dependency.package.full_name,
                *dependency.versions,
                *{True: ["direct"], False: ["indirect"], None: []}[dependency.direct],
                *["dev"] * dependency.dev,
                *(f"{link.kind}={link.url}" for link in dependency.links),
            ]
        )
        for dependency in found.dependencies
    ]


def write_files(folder, files):
    """Write each text, or each dictionary as JSON, at its path."""
    for path, content in files.items():
        (folder / path).parent.mkdir(parents=True, exist_ok=True)
        (folder / path).write_bytes(file_of(content).data)
    return folder


def read_folder(folder, files):
    return read_together(GivenLists.at([write_files(folder, files)]))


def notes(found):
    return {file.path: file.note for file in found.files}


def fixture(name):
    return (FIXTURES / "lists" / name).read_text(encoding="utf-8")


def read_uploads(files):
    """Several files as one product, by their names."""
    return read_together(GivenLists.uploaded([file_of(content, name) for name, content in files.items()]))


def complaints(content, name="renamed"):
    """The refusal, or else the entries that could not be read."""
    try:
        return " ".join(read(content, name).unreadable)
    except InputError as error:
        return str(error)
