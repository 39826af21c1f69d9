"""Lists that are not read are named, with what to use in their place."""

import json
import re

import pytest

from srgm_core.basics.errors import InputError
from srgm_core.dependencies.lists.reading import is_dependency_list
from srgm_core.dependencies.lists.unsupported import UNSUPPORTED
from tests.support.lists import file_of, read

CONDA = "output of conda list.*pip list --format=freeze"


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("x", json.dumps({"lockfileVersion": 1, "workspaces": {}}), "Bun's.*bun install"),
        ("x", json.dumps({"version": "5", "specifiers": {}}), "Deno's.*package.json"),
        ("x", "plugins {\n  id 'java'\n}\n", "Gradle script.*--write-locks"),
        ("build.gradle.kts", "import a.b\n", "Gradle script"),
        ("settings.gradle", "include 'a'\n", "Gradle's settings"),
        ("build.sbt", 'name := "shop"\n', "sbt makePom"),
        ("x", '[metadata]\nlock_version = "4.4"\n[[package]]\nname = "a"\n', "pdm export -f pylock"),
        ("x", json.dumps({"name": "a/b", "require": {"php": "^8"}}), "plugin for Composer"),
        ("x", '<Project Sdk="A">\n<PackageReference Include="B"/>\n</Project>', "dotnet restore --use-lock-file"),
        ("x", '<packages>\n<package id="B" version="1"/>\n</packages>', "older .NET"),
        ("x", "a.example/b v1.0.0 h1:00=\n", "go.mod"),
        ("x", "SPDXID: SPDXRef-DOCUMENT\nspdxVersion: SPDX-2.3\n", "JSON or tag-value"),
        ("setup.cfg", "a>=1\nb>=2\n", "pip list --format=freeze"),
        ("vcpkg.json", json.dumps({"dependencies": ["zip"]}), "addresses of their trackers"),
        ("mix.exs", "defmodule Shop do\nend\n", "addresses of their trackers"),
        ("x", "# packages in environment at /env:\n#\n# Name  Version  Build\nbasket  5.2  pypi_0  pypi\n", CONDA),
        ("x", "basket   5.2.7   py311h0a1b2c3_0    conda-forge\n", CONDA),
        ("requirements.txt", "# platform: linux-64\n_mutex=0.1=main\nbasket=5.2=py311_0\n", CONDA),
        ("x", "# platform: linux-64\n@EXPLICIT\nhttps://registry.example/a-1-0.conda\n", CONDA),
        ("x", json.dumps([{"build_number": 0, "dist_name": "a-1-0"}], indent=2), CONDA),
        ("x", 'List of packages in environment: "/env"\n\n  Name  Version\n', CONDA),
        ("x", "version: 6\nenvironments:\n  default:\n    channels:\n", "Pixi's.*pixi run pip list"),
        ("x", '[workspace]\nchannels = ["a"]\n[dependencies]\n', "Pixi's"),
        ("x", "name: shop\nchannels:\n  - a\ndependencies:\n  - b=1\n", "Conda environment"),
        ("x", "version: 1\nmetadata:\n  channels:\n  - url: a\npackage:\n", "Conda environment or its lock"),
    ],
)
def test_an_unsupported_list_is_named_and_told_what_to_do(name, content, message):
    assert is_dependency_list(file_of(content, name))
    with pytest.raises(InputError, match="which is not read") as refusal:
        read(content, name)
    assert re.search(message, str(refusal.value))


def test_pixis_tables_do_not_hide_a_pyproject():
    assert read('[project]\nname = "shop"\n[tool.pixi.workspace]\nchannels = ["a"]').format == "pyproject.toml"


@pytest.mark.parametrize(
    ("name", "text", "expected"),
    [
        ("build.gradle", "dependencies {\n  implementation 'org.till:queue:2'\n}", True),
        ("build.gradle", "dependencies {\n  testCompile group: 'org.till', name: 'queue'\n}", True),
        ("build.gradle", "dependencies {\n  runtimeOnly deps.queue\n}", True),
        ("build.gradle.kts", "dependencies { api(Libraries.queue) }", True),
        ("build.gradle.kts", "dependencies {\n  ksp(Libraries.queue)\n}", True),
        ("build.gradle.kts", 'dependencies {\n  api(platform(libs.bom))\n  implementation(project(":a:b"))\n}', False),
        ("build.gradle", "dependencies {\n  api libs.queue\n  api projects.core\n  api fileTree('lib')\n}", False),
        ("build.gradle.kts", 'plugins { id("java") }\nandroid {\n  compileSdk = 34\n  minApi = 3\n}', False),
        ("settings.gradle", "include 'a:b'", False),
        ("go.sum", "a.example/b v1.0.0 h1:00=", False),
        ("setup.py", "setup()", False),
        ("setup.cfg", "[options]\ninstall_requires = a", True),
        ("shop.csproj", '<ProjectReference Include="a"/>', False),
        ("shop.csproj", '<PackageReference Include="a"/>', True),
        ("pixi.lock", "", True),
    ],
)
def test_whether_a_file_names_packages_itself(name, text, expected):
    kind = next(kind for kind in UNSUPPORTED if re.fullmatch(kind.file_names, name))
    assert bool(re.search(kind.names_packages, text)) == expected
