"""Which packages a bare name could mean. Each of them is sent to the service."""

import pytest

from srgm_core.dependencies.packages.naming import packages_called, written

PLAIN = "pypi npm cargo gem nuget"


@pytest.mark.parametrize(
    ("text", "prefixes"),
    [
        ("left-pad", PLAIN),
        ("Newtonsoft.Json", "pypi npm gem nuget"),
        ("System.Xml", "pypi npm gem nuget"),
        ("@babel/core", "npm"),
        ("org.apache.kafka:kafka-clients", "maven"),
    ],
)
def test_a_bare_name_is_tried_in_each_system_that_allows_it(text, prefixes):
    assert list(map(written, packages_called(text))) == [f"{prefix}:{text}" for prefix in prefixes.split()]


@pytest.mark.parametrize(
    "text", ["github.com", "jira.corp.example", "10.1", "ghp_" + "x" * 12, "a1" * 16, "Export.CSV", "o/r", "two words"]
)
def test_a_host_a_token_or_a_file_is_no_package(text):
    assert packages_called(text) == []
