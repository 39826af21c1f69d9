"""Which project of Apache's Jira a package belongs to."""

import pytest

from srgm_core.dependencies.packages.apache import apache_jira
from srgm_core.dependencies.packages.places import Place, place_of
from tests.support.package_service import package


def jira(name, *links):
    return apache_jira(package(name), (place_of(link, package(name)) for link in links))


def project(key, is_part=False):
    return key and Place("https", "issues.apache.org", f"/jira/projects/{key}", is_part=is_part)


@pytest.mark.parametrize(
    ("repository", "key"),
    [
        ("ActiveMQ", "AMQ"),
        ("activemq-artemis", "ARTEMIS"),
        ("mina", "DIRMINA"),
        ("struts", "WW"),
        ("kerby", "DIRKRB"),
        ("directory-kerby", "DIRKRB"),
        ("httpcomponents-client", "HTTPCLIENT"),
        ("httpcomponents-core", "HTTPCORE"),
        ("airflow", None),
    ],
)
def test_a_repository_whose_key_is_not_its_name(repository, key):
    assert jira("pypi:a", f"github:apache/{repository}") == project(key)


@pytest.mark.parametrize(
    ("name", "links", "key"),
    [
        ("maven:org.apache.hadoop:hadoop-yarn-api", ["github:apache/hadoop"], "YARN"),
        ("maven:org.apache.hadoop:hadoop-mapreduce-client", [], "MAPREDUCE"),
        ("maven:org.apache.hadoop:hadoop-common", [], "HADOOP"),
        ("maven:org.apache.activemq:artemis-core", [], "ARTEMIS"),
        ("maven:org.apache.httpcomponents:httpclient", [], "HTTPCLIENT"),
        ("maven:org.apache.httpcomponents:httpmime", [], "HTTPCLIENT"),
        ("maven:org.apache.httpcomponents:httpcore-nio", [], "HTTPCORE"),
        ("maven:org.apache.httpcomponents:httpclient", ["github:apache/moved"], None),
        ("maven:commons-io:commons-io", [], "IO"),
        ("maven:kafka:kafka", [], None),
        ("maven:kafka:httpclient", [], None),
        ("composer:org.apache.kafka/httpclient", [], None),
        ("pypi:a", ["https://avro.apache.org"], "AVRO"),
        ("pypi:a", ["https://avro"], None),
        ("pypi:a", ["github:fork/avro", "https://avro.apache.org"], None),
    ],
)
def test_without_a_repository_the_home_page_or_the_maven_name_tells(name, links, key):
    assert jira(name, *links) == project(key)


def test_a_link_into_the_repository_makes_the_package_a_part_of_the_project():
    assert jira("pypi:a", "github:apache/avro/lang") == project("AVRO", is_part=True)
