"""Apache projects that keep their code on GitHub, and their bugs in Apache's Jira."""

import re
from collections.abc import Iterable

from srgm_core.dependencies.lists.package import Package
from srgm_core.dependencies.packages.places import Place

# Many others have moved to GitHub's issues, so a project that is not named here is taken at its links' word.
_SAME_KEY = """
    avro buildr calcite camel cassandra crunch cxf derby felix flink flume freemarker geode groovy hadoop hbase hive
    ignite kafka karaf nifi oozie openjpa pdfbox phoenix pig ranger solr spark thrift tika velocity wicket yetus
    zookeeper
"""
_COMMONS = """
    bcel beanutils cli codec collections compress configuration csv daemon dbcp dbutils digester email exec fileupload
    imaging io jexl jxpath lang logging math net numbers pool rng text validator vfs
"""
_KEYS = {name: name.upper() for name in _SAME_KEY.split()}
_KEYS |= {f"commons-{name}": name.upper() for name in _COMMONS.split()}
_KEYS |= {"activemq": "AMQ", "activemq-artemis": "ARTEMIS", "mina": "DIRMINA", "struts": "WW"}
_KEYS |= {"kerby": "DIRKRB", "directory-kerby": "DIRKRB"}
_KEYS |= {"httpcomponents-client": "HTTPCLIENT", "httpcomponents-core": "HTTPCORE"}
# Artifacts that have another Jira project than their group or repository, by the start of their name.
_ARTIFACTS = {"hadoop-hdfs": "HDFS", "hadoop-yarn": "YARN", "hadoop-mapreduce": "MAPREDUCE", "artemis-": "ARTEMIS"}
_ARTIFACTS |= {"httpclient": "HTTPCLIENT", "httpmime": "HTTPCLIENT", "httpcore": "HTTPCORE"}


def apache_jira(package: Package, places: Iterable[Place]) -> Place | None:
    """The Jira project that the package's repository, home page or Maven group stands for."""
    places = list(places)
    repositories = [place.path.lower() for place in places if place.site == "github.com"]
    names = [path.removeprefix("/apache/") for path in repositories if path.startswith("/apache/")]
    if not repositories:  # a repository knows better: camel-quarkus is in Camel's group, but has its own issues
        names = [place.site.removesuffix(".apache.org") for place in places if place.is_under("apache.org")]
        names += _names_in_maven(package)
    key = next((_KEYS[name] for name in names if name in _KEYS), None)
    if package.type == "maven" and package.namespace.startswith("org.apache.") and (key or not repositories):
        key = next((own for start, own in _ARTIFACTS.items() if package.name.startswith(start)), key)
    if key is None:
        return None
    return Place("https", "issues.apache.org", f"/jira/projects/{key}", is_part=any(it.is_part for it in places))


def _names_in_maven(package: Package) -> list[str]:
    if package.type != "maven":
        return []
    if package.namespace in ("org.apache.commons", package.name):
        return [re.sub(r"\d+$", "", package.name)] if package.name.startswith("commons-") else []
    return [package.namespace.removeprefix("org.apache.")] if package.namespace.startswith("org.apache.") else []
