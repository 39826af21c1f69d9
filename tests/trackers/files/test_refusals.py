"""What cannot be read gets a message, and what is hostile gets it quickly."""

import gzip
import io
import zipfile

import pytest

from srgm_core.basics import limits
from srgm_core.basics.errors import InputError
from srgm_core.trackers.fields.read_options import UnknownTableError
from srgm_core.trackers.files.reading import File, read_files
from tests.support.data import EXPORTS, read

HEADER = "key,type,status,created,summary\n"


def zipped(name, data):
    with zipfile.ZipFile(content := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(name, data)
    return content.getvalue()


def cut(name):
    data = (EXPORTS / name).read_bytes()
    return data[: len(data) // 2]


REFUSED = {
    "is empty": "",
    "no rows": HEADER,
    "row 3 has no creation date": HEADER + "A,Bug,Closed,2020-01-01,x\nB,Bug,Closed,,x\n",
    "row 2 has 6 cells": HEADER + "A,Bug,Closed,2020-01-01,one, two\n",
    "row 2: a quoted cell is not closed": HEADER + 'A,Bug,Closed,2020-01-01,"x\nB,Bug,Closed,2020-01-02,y\n',
    "stops in the middle of row 3": HEADER + "A,Bug,Closed,2020-01-01,x\nB,Bug,Closed,2020-01-0",
    "JSON is broken": cut("gitlab-rest.json"),
    "XML is broken": cut("jira-server.xml"),
    "stops in the middle of its table": cut("jira-html.xls"),
    "login page": "<!DOCTYPE html><html><body>Please log in</body></html>",
    "error from the tracker": '{"message": "Bad credentials"}',
    "error from the tracker .Bad query": '{"errors": [{"message": "Bad query"}], "data": null}',
    "holds no issues": '{"total_count": 0, "issues": [], "limit": 25}',
    "holds no issues. Widen": "[]",
    "no header is known": '[{"name": "x"}]',
    "Git LFS pointer": "version https://git-lfs.github.com/spec/v1\noid sha256:00\nsize 12\n",
    "git-annex pointer": "/annex/objects/SHA256E-s12--00.csv\n",
    "no header row": "3\n30\n113\n",
    "a PDF": "%PDF-1.7\n",
    "a database": b"SQLite format 3\0",
    "web server's error": "404: Not Found",
    "office file of another kind": zipped("content.xml", "<a/>"),
    "damaged or cut-off archive": gzip.compress(HEADER.encode() * 9)[:-12],
    "more unpacked megabytes": gzip.compress(b"0" * 20_000_000),
    "a list of releases": '[{"tag_name": "v1", "name": "One", "created_at": "2020-01-01T00:00:00Z", "draft": false}]',
    "a news feed": "<rss><channel><item><title>#1</title><pubDate>2020-01-01</pubDate></item></channel></rss>",
    "only pull requests": '[{"number": 1, "labels": [], "created_at": "2020-01-01", "pull_request": {}}]',
    "not a text export": bytes(range(256)) * 16,
    "old binary": b"\xd0\xcf\x11\xe0 old",
    "damaged or locked zip": b"PK\x03\x04 broken",
    "zip inside a zip": zipped("inner.zip", zipped("a.csv", HEADER)),
    "unpacked bytes for each packed": zipped("bomb.csv", b"0" * 40_000_000),
    "levels of nesting": "[" * 100_000,
    "levels of nesting than": "<rss>" + "<a>" * 5000,
    "more columns": "a," * 30_000 + "\n1\n",
    "declares XML entities": '<!DOCTYPE rss [<!ENTITY a "aaaa"><!ENTITY b "&a;&a;">]><rss>&b;</rss>',
}


@pytest.mark.parametrize("message", REFUSED)
def test_refusals_name_the_file_and_the_cause(message):
    with pytest.raises(InputError, match=f"^my-file.*{message}"):
        read(REFUSED[message], "my-file")


def test_xml_never_loads_an_external_entity(tmp_path):
    (secret := tmp_path / "secret").write_text("hidden words")
    item = "<item><key>&x;</key><created>2020-01-01</created></item>"
    with pytest.raises(InputError) as refusal:
        read(f'<!DOCTYPE rss [<!ENTITY x SYSTEM "{secret.as_uri()}">]><rss><channel>{item}</channel></rss>')
    assert "hidden" not in str(refusal.value)


def test_a_file_over_the_limit_is_refused_unread(tmp_path):
    with (path := tmp_path / "huge.csv").open("wb") as sparse:
        sparse.truncate(limits.FILE_BYTES + 1)
    with pytest.raises(InputError, match="more megabytes than the limit of 1,024"):
        File.open(path)


def test_different_trackers_do_not_merge():
    with pytest.raises(InputError, match="only issues from one tracker"):
        read_files([File.open(EXPORTS / name) for name in ("gitlab-rest.json", "gh-issue-list.json")])


def test_an_unknown_table_asks_for_a_mapping_and_takes_one():
    text = "Our bugs\nNo,Kind,Stage,Logged\n1,Bug,Closed,2020-01-01\n2,Task,Open,2020-01-02\n"
    with pytest.raises(UnknownTableError, match="--column created=") as question:
        read(text)
    assert (question.value.guess.header, len(question.value.guess.first_rows)) == (["No", "Kind", "Stage", "Logged"], 2)
    dataset = read(text, columns={"key": "No", "type": "kind", "status": "Stage", "created": "Logged"})
    assert dataset.issues["type"].to_pylist() == ["Bug", "Task"]
    with pytest.raises(InputError, match="no column “Opened”"):
        read(text, columns={"created": "Opened"})
