"""The properties and the managed defaults of pom.xml."""

import pytest

from tests.support.lists import read, rows


def tags(**texts):
    return "".join(f"<{tag}>{text}</{tag}>" for tag, text in texts.items())


def needs(*each):
    return tags(dependencies="".join(tags(dependency=tags(groupId="g", artifactId="a", **own)) for own in each))


def pom(*parts):
    parent = tags(parent=tags(groupId="org.parent", artifactId="p1", version="9"))
    return read(tags(project=parent + tags(artifactId="s2", version="8") + "".join(parts)))


@pytest.mark.parametrize(
    ("written", "version"),
    [
        ("${project.version}", "8"),
        ("${pom.version}", "8"),
        ("${parent.version}", "9"),
        ("${project.parent.artifactId}", "p1"),
        ("${project.groupId}.1", "org.parent.1"),
        ("${outer}-${inner}", "1.2-2"),
        ("[1.2]", "1.2"),
        ("[1.2,2)", ""),
        ("1.${blank}", ""),
    ],
)
def test_properties_are_filled_in(written, version):
    properties = tags(properties=tags(outer=" 1.${inner} ", inner="2", blank=""))
    assert "".join(pom(properties, needs({"version": written})).dependencies[0].versions) == version


@pytest.mark.parametrize(
    ("own", "row"),
    [
        ({}, "g:a 1 direct dev"),
        ({"type": "jar", "scope": "compile"}, "g:a 1 direct"),
        ({"version": "3"}, "g:a 3 direct dev"),
        ({"classifier": "linux"}, "g:a 2 direct"),
        ({"type": "war"}, "g:a direct"),
    ],
)
def test_managed_defaults_hold_for_the_same_classifier_and_type(own, row):
    managed = needs({"version": "1", "scope": "test"}, {"version": "2", "classifier": "linux"})
    assert rows(pom(tags(dependencyManagement=managed), needs(own))) == [row]


def test_a_jar_on_the_disk_is_left_out():
    assert pom(needs({"scope": "system"})).left_out == {"local paths": 1}


def test_a_property_that_grows_too_long_costs_only_its_dependency():
    found = pom(tags(properties=tags(long="1" * 1001)), needs({"version": "1"}, {"version": "${long}"}))
    assert rows(found) == ["g:a 1 direct"] and "grow without end" in found.unreadable[0]


def test_htmls_entities_are_read_as_maven_reads_them():
    assert read(" " + tags(project=tags(artifactId="caf&eacute; &amp; b&apos;r"))).product == "café & b'r"
