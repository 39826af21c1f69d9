"""Gradle shows what is for development only in the names of its configurations."""

import pytest

from srgm_core.basics.errors import InputError
from tests.support.lists import complaints, fixture, read, rows

RUN_TIME = "runtimeClasspath latestReleaseRuntimeClasspath testnetRuntimeClasspath iosArm64CompileKlibraries runtime"
DEV = "debugUnitTestRuntimeClasspath testFixturesRuntimeClasspath jmhRuntimeClasspath compileClasspath kapt classpath"


@pytest.mark.parametrize("configuration", [*RUN_TIME.split(), *DEV.split()])
def test_only_a_run_time_classpath_serves_the_product(configuration):
    first, _ = read(f"g:a:1={configuration}\ng:b:1=releaseRuntimeClasspath\n").dependencies
    assert first.dev == (configuration in DEV.split())


def test_where_no_run_time_classpath_is_locked_another_stands_for_it():
    text = "g:a:1=compileClasspath\ng:b:1=testRuntimeClasspath\ng:c:1=classpath\ng:d:1=incomingCatalogForLibs0\n"
    assert rows(read(text)) == ["g:a 1", "g:b 1 dev", "g:c 1 dev", "g:d 1 dev"]


@pytest.mark.parametrize(("name", "dev"), [("runtime", False), ("testRuntime", True), ("buildscript-classpath", True)])
def test_an_older_file_is_named_after_its_configuration(name, dev):
    assert rows(read("g:a:1\n", f"gradle/dependency-locks/{name}.lockfile")) == ["g:a 1" + " dev" * dev]


@pytest.mark.parametrize(("end", "name"), [("org.till:codec", "renamed"), ("org.check:mock", "gradle.lockfile")])
def test_a_lock_file_without_its_last_line_is_cut_off(end, name):
    assert "cut off" in complaints(fixture("gradle.lockfile").partition(end)[0], name)


def test_a_catalog_that_ends_after_its_versions_is_refused():
    with pytest.raises(InputError, match=r"no \[libraries\]"):
        read('[versions]\na = "1"\n')
