"""How the lists of a folder, or several files, become one."""

import json

import pytest

from srgm_core.basics.errors import InputError
from srgm_core.dependencies.lists.folders.given import GivenLists
from srgm_core.dependencies.lists.folders.joining import read_together
from tests.support.lists import FIXTURES, file_of, notes, read, read_folder, rows, write_files

OWN = "the product and its own modules"
YARN = """# yarn lockfile v1

checker@^2.0.0:
  version "2.1.0"
  dependencies:
    differ "^1.0.0"
    queue "^1.0.0"

codec@^1.0.0:
  version "1.4.0"

differ@^1.0.0:
  version "1.0.0"

queue@^1.0.0:
  version "1.0.7"

queue@^2.0.0:
  version "2.4.1"
  dependencies:
    codec "^1.0.0"
"""
RUN_TIME, DEV = {"dependencies": {"queue": "^2.0.0"}}, {"devDependencies": {"checker": "^2.0.0"}}
PLACED = ["checker 2.1.0 direct dev", "codec 1.4.0 indirect", "differ 1.0.0 indirect dev", "queue 2.4.1 direct"]
PYPROJECT = '[project]\nname = "shop"\ndependencies = ["queue>=2"]\n[dependency-groups]\ndev = ["checker"]\n'
DYNAMIC = '[project]\nname = "core"\ndynamic = ["dependencies"]\n'
GRAPH = {"checker 2.1.0": ["differ"], "codec 1.4.0": [], "differ 1.0.0": [], "queue 2.4.1": ["codec"]}


def lock(entry, need, between=""):
    return "\n".join(
        entry.format(*name.split(), between.join(map(need.format, needs))) for name, needs in GRAPH.items()
    )


PAIRS = {
    "yarn": {"yarn.lock": YARN, "package.json": RUN_TIME | DEV},
    "poetry": {
        "poetry.lock": lock('[[package]]\nname = "{}"\nversion = "{}"\n[package.dependencies]\n{}', '{} = "*"'),
        "pyproject.toml": PYPROJECT,
    },
    "cargo": {
        "Cargo.lock": lock(
            '[[package]]\nname = "{}"\nversion = "{}"\nsource = "registry+x"\ndependencies = [{}]', '"{}"'
        )
        + '\n[[package]]\nname = "shop"\nversion = "1.0.0"\ndependencies = ["checker", "queue"]',
        "Cargo.toml": '[package]\nname = "shop"\n[dependencies]\nqueue = "2"\n[dev-dependencies]\nchecker = "2"',
    },
    "bundler": {
        "Gemfile.lock": "GEM\n  specs:\n"
        + lock("    {} ({}){}", "\n      {}")
        + "\nDEPENDENCIES\n  checker\n  queue\n  win",
        "Gemfile": 'gem "queue"\ngem "win", platforms: :mswin\ngroup :test do\n  gem "checker"\nend',
    },
    "pipenv": {
        "Pipfile.lock": {
            "_meta": {"pipfile-spec": 6},
            "default": {"queue": {"version": "==2.4.1"}, "codec": {"version": "==1.4.0"}},
            "develop": {"checker": {"version": "==2.1.0"}, "differ": {"version": "==1.0.0"}},
        },
        "Pipfile": '[packages]\nqueue = "*"\n[dev-packages]\nchecker = "*"',
    },
}


@pytest.mark.parametrize("files", PAIRS.values(), ids=PAIRS)
def test_a_lock_file_takes_direct_and_dev_from_its_manifest(tmp_path, files):
    uploads = [file_of(content, name) for name, content in files.items()]
    for found in (read_folder(tmp_path, files), read_together(GivenLists.uploaded(uploads))):
        assert (rows(found), found.unreadable) == (PLACED, ())


def test_a_lock_file_without_a_graph_marks_only_the_direct_dev_packages(tmp_path):
    pylock = 'lock-version = "1.0"\n' + lock('[[packages]]\nname = "{}"\nversion = "{}"', "")
    found = read_folder(tmp_path, {"pylock.toml": pylock, "pyproject.toml": PYPROJECT})
    assert rows(found) == [row.replace("indirect dev", "indirect") for row in PLACED]
    assert notes(found)["pyproject.toml"] == "Read as pyproject.toml, with the versions of pylock.toml."


@pytest.mark.parametrize("member", ["packages/web", "packages/build", "apps/deep/web"])
def test_a_workspace_shares_its_lock_file(tmp_path, member):
    root = {"workspaces": {"packages": ["packages/*", "./{apps,tools}/**", "none/*", "!packages/apart"]}} | DEV
    files = {
        "yarn.lock": YARN,
        "package.json": root,
        f"{member}/package.json": {"name": "web", "dependencies": {"queue": "^2.0.0", "core": "1.0.0"}},
        "packages/core/package.json": {"name": "core"},
        "packages/apart/package.json": {"name": "codec", "dependencies": {"zip": "3.0.0"}},
    }
    found = read_folder(tmp_path, files)
    assert (rows(found), found.unreadable, found.left_out) == ([*PLACED, "zip 3.0.0 direct"], (), {OWN: 1})


def test_what_no_manifest_explains_is_not_called_indirect_or_dev(tmp_path):
    found = read_folder(tmp_path, {"yarn.lock": YARN, "package.json": DEV})
    assert [row for row in rows(found) if "queue" in row or "codec" in row] == ["codec 1.4.0", "queue 2.4.1"]


def test_without_its_members_a_workspace_calls_nothing_indirect_or_dev():
    uploads = [file_of(YARN, "yarn.lock"), file_of({"workspaces": ["web"]} | RUN_TIME | DEV, "package.json")]
    assert {"codec 1.4.0", "checker 2.1.0 direct"} <= set(rows(read_together(GivenLists.uploaded(uploads))))


def test_uploads_of_one_name_are_all_read():
    uploads = [file_of(YARN, "yarn.lock"), file_of(DEV, "package.json"), file_of(RUN_TIME, "package.json")]
    assert rows(read_together(GivenLists.uploaded(uploads))) == PLACED


def test_an_upload_is_included_by_its_name_since_a_browser_gives_no_folders():
    uploads = [file_of("-r requirements/base.txt", "requirements.txt"), file_of("a", "base.txt")]
    found = read_together(GivenLists.uploaded(uploads))
    assert (rows(found), found.unreadable) == (["a"], ())


def test_a_package_that_a_stale_lock_file_lacks_still_counts(tmp_path):
    manifest = {"dependencies": {"queue": "^2.0.0", "zip": "^3"}} | DEV
    assert rows(read_folder(tmp_path, {"yarn.lock": YARN, "package.json": manifest})) == [*PLACED, "zip direct"]


def test_a_lock_file_serves_only_its_own_project(tmp_path):
    other = {"dependencies": {"codec": "2.0.0"}}
    found = read_folder(
        tmp_path, PAIRS["yarn"] | {"admin/package.json": other, "go.mod": "module x\nrequire a.b/c v1.0.0"}
    )
    assert {"codec 1.4.0 2.0.0 direct", "a.b/c v1.0.0 direct"} <= set(rows(found))


def test_an_exported_list_yields_to_the_lock_file_beside_it(tmp_path):
    found = read_folder(
        tmp_path, PAIRS["poetry"] | {"requirements.txt": "codec==1.4.0\nchecker==2.1.0\nqueue==0.1\nzip==3"}
    )
    assert rows(found) == [*PLACED, "zip 3"]


def test_includes_are_followed_and_a_name_tells_what_is_for_development(tmp_path):
    files = {
        "requirements.txt": "-r requirements/base.txt\n-c constraints.txt\n-r 'lists/extra.pip'",
        "requirements/base.txt": "a==1\n-r ../requirements.txt\n--requirement=ci.txt",
        "requirements/ci.txt": "b",
        "lists/extra.pip": "c",
        "requirements-dev.txt": "-r requirements.txt\nd==1\na==2",
        "docs/requirements.txt": "e",
        "constraints.txt": "f==1",
        "apt-requirements.txt": "curl",
        "requirements/README.txt": "Install these first.",
        "requirements/prod/web.txt": "g",
    }
    found = read_folder(tmp_path, files)
    assert (rows(found), found.unreadable) == (["a 1", "b", "c", "d 1 dev", "e dev", "g"], ())


def test_dynamic_dependencies_and_members_of_python_projects_are_followed(tmp_path):
    files = {
        "pyproject.toml": '[tool.uv.workspace]\nmembers = ["core", "web", "gone"]',
        "core/pyproject.toml": DYNAMIC + '[tool.setuptools.dynamic]\ndependencies = {file = "needs"}',
        "core/needs": "a==1",
        "web/pyproject.toml": '[project]\nname = "web"\ndependencies = ["core", "b"]',
        "tools/pyproject.toml": "[tool.ruff]",
    }
    found = read_folder(tmp_path, files)
    assert rows(found) == ["a 1", "b direct"]
    assert [entry.split("”")[0] for entry in found.unreadable] == [
        "pyproject.toml: Member of the workspace, “gone/pyproject.toml"
    ]


def test_mavens_modules_inherit_from_their_parents(tmp_path):
    def needs(*entries):
        return "<dependencies>" + "".join(f"<dependency>{entry}</dependency>" for entry in entries) + "</dependencies>"

    top = "<groupId>shop</groupId><artifactId>top</artifactId><version>1</version>"
    queue, core = (
        "<groupId>till</groupId><artifactId>queue</artifactId>",
        "<groupId>shop.lib</groupId><artifactId>core</artifactId>",
    )
    managed = f"<dependencyManagement>{needs(queue + '<version>${v}</version>')}</dependencyManagement>"
    modules = "<modules><module>web</module></modules><properties><v>2</v></properties>"
    files = {
        "pom.xml": f"<project>{top}{modules}{managed}</project>",
        "web/pom.xml": f"<project><parent>{top}</parent><artifactId>web</artifactId>{needs(queue, core)}</project>",
        "lib/pom.xml": f"<project><parent>{top}<relativePath>pom.xml</relativePath></parent>{core}</project>",
    }
    found = read_folder(tmp_path, files)
    assert (rows(found), found.unreadable, found.product) == (["till:queue 2 direct"], (), "top")


@pytest.mark.parametrize(("unlocked", "more"), [({}, []), ({"cli/build.gradle": "api(libs.b)"}, ["x:b 1 direct"])])
def test_a_catalog_tells_what_is_direct_and_adds_only_for_a_project_without_a_lock_file(tmp_path, unlocked, more):
    files = {
        "gradle/libs.versions.toml": '[libraries]\na = "x:a:1"\nb = "x:b:1"',
        "app/gradle.lockfile": "x:a:2=runtimeClasspath\nx:c:1=runtimeClasspath\nempty=",
        "app/build.gradle": "dependencies {\n  api(libs.a)\n  api('x:c:1')\n}",
    }
    found = read_folder(tmp_path, files | unlocked)
    assert (rows(found), found.unreadable) == (["x:a 2 direct", *more, "x:c 1"], ())


@pytest.mark.parametrize(
    ("files", "is_missed"),
    [
        ({"composer.lock": "{}"}, True),
        ({"composer.lock": "{}", "bom.json": {"components": [{"purl": "pkg:composer/a/b@1"}]}}, False),
        ({"api/composer.lock": "{}", "web/bom.json": {"components": [{"purl": "pkg:composer/a/b@1"}]}}, True),
        ({"setup.py": "install_requires=['a']", "requirements-dev.txt": "b"}, True),
        ({"setup.py": "install_requires=['a']", "requirements.txt": "a==1"}, False),
        ({"setup.py": "install_requires=['a']", "requirements.txt": "-e .\npytest==8"}, True),
        ({"setup.py": "install_requires=['a']", "requirements.txt": "pytest"}, True),
        (
            {
                "setup.py": "install_requires=lines('requirements.txt')",
                "requirements.txt": "a",
                "pyproject.toml": DYNAMIC,
            },
            False,
        ),
        ({"go.work": "go 1.23.0\n\nuse (\n\t.\n)"}, False),
        ({"setup.py": "setup()", "go.sum": "", "requirements.txt": "", "lib/package.json": {"type": "module"}}, False),
        ({"web/package-lock.json": '{"lockfileVersion": 3, "pack'}, True),
        ({"setup.py": "install_requires=['a']", "requirements/base.txt": "a==1"}, False),
        ({"build.gradle": "api 'org.x:a:1'", "buildscript-gradle.lockfile": "x:b:1=classpath"}, True),
        ({"build.gradle": "api 'org.x:a:1'", "gradle/dependency-locks/runtimeClasspath.lockfile": "x:a:1"}, False),
        ({"build.gradle.kts": "dependencies {\n  val bom = platform(libs.bom)\n  implementation(bom)\n}"}, False),
        ({"build.gradle": "api 'org.x:a:1'", "gradle.lockfile": "x:b:1=testRuntimeClasspath\nempty="}, True),
        ({"build.gradle": "api 'org.x:a:1'", "gradle.lockfile": "x:b:1=kapt\nempty=runtimeClasspath"}, False),
        ({"mix.lock": "%{}", "bom.json": {"components": [{"purl": "pkg:pypi/a@1"}]}}, True),
        ({"package-lock.json": "{", "bom.json": {"components": [{"purl": "pkg:pypi/a@1"}]}}, True),
        ({"docs/composer.lock": "{}"}, False),
    ],
)
def test_a_file_that_was_not_read_is_named_and_missed_unless_another_stands_in(tmp_path, files, is_missed):
    found = read_folder(tmp_path, {"go.mod": "module x\nrequire a.b/c v1.0.0"} | files)
    first = next(iter(files))
    assert notes(found)[first].startswith("Not read.")
    assert [entry.split()[0] for entry in found.unreadable] == [first] * is_missed


def test_a_broken_file_that_the_user_names_is_refused(tmp_path):
    write_files(tmp_path, {"web/package-lock.json": '{"lockfileVersion": 3, "pack', "requirements.txt": "a"})
    with pytest.raises(InputError, match=r"web/package-lock\.json cannot be read"):
        read_together(GivenLists.at([tmp_path / "requirements.txt", tmp_path / "web/package-lock.json"]))


def test_several_files_open_no_other(tmp_path):
    write_files(tmp_path, {"requirements.txt": "-r base.txt\n-r more.txt", "base.txt": "a", "more.txt": "b"})
    found = read_together(GivenLists.at([tmp_path / "requirements.txt", tmp_path / "base.txt"]))
    assert rows(found) == ["a"] and "“-r more.txt”" in found.unreadable[0]


@pytest.mark.parametrize(
    "case", json.loads((FIXTURES / "odd-lists/expected.json").read_text()), ids=lambda it: it["file"]
)
def test_a_list_alone_in_a_folder_reads_as_it_does_alone(tmp_path, case):
    path = FIXTURES / "odd-lists" / case["file"]
    found = read_folder(tmp_path, {path.name: path.read_bytes()})
    assert found.dependencies == read(path.read_bytes()).dependencies


def test_a_stale_lock_file_takes_no_run_time_need_out_of_the_scan(tmp_path):
    files = PAIRS["pipenv"] | {"Pipfile": '[packages]\nchecker = "*"\ndiffer = "*"'}
    assert {"checker 2.1.0 direct", "differ 1.0.0 direct"} <= set(rows(read_folder(tmp_path, files)))


def test_requirements_beside_a_lock_file_of_tools_keep_their_version(tmp_path):
    assert "differ 0.1" in rows(read_folder(tmp_path, PAIRS["poetry"] | {"requirements.txt": "differ==0.1"}))


def test_what_a_local_package_needs_is_not_dev(tmp_path):
    local = '\n[[package]]\nname = "own"\nsource = {type = "directory"}\ndependencies = {differ = "*"}'
    files = PAIRS["poetry"] | {"poetry.lock": PAIRS["poetry"]["poetry.lock"] + local}
    assert "differ 1.0.0 indirect" in rows(read_folder(tmp_path, files))


def test_a_project_without_a_lock_file_may_run_on_what_another_only_tests_with(tmp_path):
    files = {
        "gradle/libs.versions.toml": '[libraries]\na = "x:a:1"',
        "one/gradle.lockfile": "x:a:1=testRuntimeClasspath\nx:b:1=runtimeClasspath\nempty=",
        "two/build.gradle": "api(libs.a)",
    }
    assert "x:a 1 direct" in rows(read_folder(tmp_path, files))


@pytest.mark.parametrize(
    ("files", "expected"),
    [
        ({"package.json": {"name": "a"}, "api/package.json": {"dependencies": {"a": "^14"}}}, ["a direct"]),
        ({"go.mod": "module x\nrequire a.b/c v1.0.0", "tests/go.mod": "module a.b/c"}, ["a.b/c v1.0.0 direct"]),
        ({"pyproject.toml": '[project]\nname = "a"', "job/requirements.txt": "a==4"}, ["a 4"]),
        (
            {
                "Cargo.toml": '[workspace]\nmembers = ["a"]\n[dependencies]\na = "1"',
                "a/Cargo.toml": '[package]\nname = "a"',
            },
            ["a direct"],
        ),
        (
            {
                "package.json": {"workspaces": ["*"], "dependencies": {"a": "^0.3.0", "b": "^1.2.0"}},
                "a/package.json": {"name": "a", "version": "0.0.1"},
                "b/package.json": {"name": "b", "version": "1.2.3"},
            },
            ["a direct"],
        ),
    ],
)
def test_a_strangers_package_may_have_a_modules_name(tmp_path, files, expected):
    assert rows(read_folder(tmp_path, files)) == expected


def test_a_member_is_not_dev_by_its_folders_name_but_a_project_of_its_own_is(tmp_path):
    files = {
        "package.json": {"workspaces": ["ab-test"]},
        "ab-test/package.json": {"dependencies": {"zip": "1"}},
        "docs/yarn.lock": YARN,
        "docs/package.json": {"dependencies": {"new": "1"}},
    }
    assert [row for row in rows(read_folder(tmp_path, files)) if not row.endswith("dev")] == ["zip direct"]


def test_lists_that_all_include_each_other(tmp_path):
    includes = "".join(f"-r requirements-{number}.txt\n" for number in range(40))
    files = {f"docs/requirements-{number}.txt": includes + "a" for number in range(40)}
    assert rows(read_folder(tmp_path, files)) == ["a dev"]


def test_pnpms_workspace_is_followed_without_its_lock_file(tmp_path):
    files = {
        "package.json": {"name": "shop"},
        "pnpm-workspace.yaml": "packages:\n  - apps/*",
        "apps/build/package.json": {"name": "build", "dependencies": {"a": "1"}},
        "apps/docs/package.json": {"dependencies": {"b": "1", "build": "*"}},
    }
    assert rows(read_folder(tmp_path, files)) == ["a direct", "b direct"]


def test_with_its_parent_at_hand_a_module_guesses_no_sibling(tmp_path):
    top = "<groupId>shop</groupId><artifactId>top</artifactId><version>1-SNAPSHOT</version>"
    needs = "<dependencies><dependency><groupId>shop</groupId><artifactId>a</artifactId></dependency></dependencies>"
    files = {"pom.xml": f"<project>{top}</project>", "web/pom.xml": f"<project><parent>{top}</parent>{needs}</project>"}
    assert rows(read_folder(tmp_path, files)) == ["shop:a direct"]
