"""A real Trac's exports."""

from pathlib import Path

import pytest

from tests.real_trackers.invented import DEFECTS, check_import, write_issues
from tests.real_trackers.servers import listening, run
from tests.support.server import ROOT, free_port

pytestmark = pytest.mark.real_tracker

TRAC = ROOT / ".venv-trac" / "bin"
LANGUAGES = ("en-US", "en-GB", "de", "fr", "es", "pt-BR", "it", "ru", "ja", "zh-CN")
COLUMNS = ("id", "summary", "type", "status", "resolution", "priority", "component", "version", "time", "changetime")
QUERY = "/query?max=0&order=id&status=!none&" + "&".join(f"col={column}" for column in COLUMNS)


@pytest.fixture(scope="module")
def download(tmp_path_factory):
    assert (TRAC / "tracd").exists(), "Install Trac, as tests/real_trackers/README.md says."
    folder, port = tmp_path_factory.mktemp("trac"), free_port()
    site = folder / "site"
    run([TRAC / "trac-admin", site, "initenv", "Heron", "sqlite:db/trac.db"])
    run([TRAC / "python", Path(__file__).with_name("fill_trac.py"), site, write_issues(folder)])
    command = [TRAC / "tracd", "-s", "-b", "127.0.0.1", "-p", str(port), site]
    with listening(command, port, folder) as download:
        yield download


@pytest.mark.parametrize("language", LANGUAGES)
def test_csv(download, srgm, language):
    export = download(f"{QUERY}&format=csv", language, f"trac-{language}.csv")
    # Trac's headers and words stay English; the language shows in its dates.
    assert (b"Jan 3, 2022" in export.read_bytes()) == (language == "en-US")
    check_import(srgm, export)
    of_release = [defect for defect in DEFECTS if defect["version"] == "1.10"]
    assert srgm("assess", "heron", "--release", "1.10", "--json").json["defects"] == len(of_release)


def test_tab_separated(download, srgm):
    check_import(srgm, download(f"{QUERY}&format=tab", "de", "trac-de.tsv"))
