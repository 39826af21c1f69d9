"""A real Redmine's exports."""

import os
import shutil
from pathlib import Path

import pytest

from tests.real_trackers.invented import DEFECTS, check_import, write_issues
from tests.real_trackers.servers import listening, run
from tests.support.server import free_port

pytestmark = pytest.mark.real_tracker

LANGUAGES = ("en", "de", "fr", "es", "pt-BR", "it", "ru", "ja", "zh")
REDMINE = Path("/usr/share/redmine")
PACKAGED_DATABASE = Path("/var/lib/dbconfig-common/sqlite3/redmine/instances/default/redmine_default")
SERVE = """
%w[webrick rack rack/handler/webrick].each { |library| require library }
Rack::Handler::WEBrick.run(Rack::Builder.parse_file("config.ru").first, Host: "127.0.0.1", Port: ARGV[0])
"""


@pytest.fixture(scope="module")
def download(tmp_path_factory):
    assert PACKAGED_DATABASE.exists(), "Install Redmine, as tests/real_trackers/README.md says."
    folder, port = tmp_path_factory.mktemp("redmine"), free_port()
    database = shutil.copy(PACKAGED_DATABASE, folder)
    variables = os.environ | {"RAILS_ENV": "production", "DATABASE_URL": f"sqlite3:{database}", "TZ": "UTC"}
    fill = [Path(__file__).with_name("fill_redmine.rb"), write_issues(folder), *LANGUAGES]
    run(["ruby", "bin/rails", "runner", *fill], cwd=REDMINE, env=variables)
    with listening(["ruby", "-e", SERVE, str(port)], port, folder, cwd=REDMINE, env=variables) as download:
        yield download


def all_issues(language, ending):
    return f"/projects/heron-{language.lower()}/issues.{ending}?set_filter=1&status_id=*"


def check_fix_dates(srgm):
    """The date of closing must be read, not the date of the last change or the share done."""
    first = next(defect for defect in DEFECTS if defect["stage"] == "closed")
    assert srgm("assess", "heron", "--clock", "fixed", "--json").json["start"] == first["closed"][:10]


@pytest.mark.parametrize("language", LANGUAGES)
def test_csv(download, srgm, language):
    export = download(all_issues(language, "csv") + "&c[]=all_inline", language, f"redmine-{language}.csv")
    assert (b"Subject" in export.read_bytes()) == (language == "en")
    check_import(srgm, export)
    check_fix_dates(srgm)


@pytest.mark.parametrize("language", LANGUAGES)
def test_json_in_two_pages(download, srgm, language):
    pages = [
        download(f"{all_issues(language, 'json')}&limit=100&page={page}", language, f"redmine-{language}-{page}.json")
        for page in (1, 2)
    ]
    check_import(srgm, *pages)
    check_fix_dates(srgm)
