"""Lists that are known but not read, and what to use in their place."""

from collections.abc import Callable
from typing import NamedTuple

from srgm_core.dependencies.lists.list_format import Opening


class Unsupported(NamedTuple):
    """Known by content or by name, as a `ListFormat` is."""

    name: str
    file_names: str
    shows_in: Callable[[Opening], bool]
    cure: str
    # The type of its package URLs, where they can be read from another list.
    ecosystem: str = ""
    # A pattern that its text holds if it names packages. Only then does a folder lack something without it.
    names_packages: str = ""


def _by_name_alone(opening: Opening) -> bool:
    return False


def _shows_a_conda_list(opening: Opening) -> bool:
    """As a table, or with --export, --explicit or --json. Mamba's counts too."""
    first = r"@EXPLICIT|List of packages in env|[\w.-]+=\d[\w.!+]*=\w+$|[\w.-]+ +\d\S* +(py|h[\da-f]{7})\w*_\d+\b"
    is_json = opening.starts(r"[\[{]$") and ' "dist_name": ' in opening.text
    return is_json or opening.starts(first) or opening.text.startswith(("# packages in environment", "# Name    "))


_NEVER = "(?!)"
# Coordinates, or a configuration with anything but the catalog's entry, its BOM, a project or a file.
_GRADLE_DECLARATION = (
    r"""["'][a-z][\w.-]++:[\w.-]++[:"']|(?:\n|\{)[ \t]*+"?(?:\w*(?:[iI]mplementation|Api|Only|Processor)|api|"""
    r"""(?:test)?[cC]ompile|runtime|kapt|ksp)"?[ (]++(?!(?:\w+\()?"""
    r"""(?:libs\.|\w*[bB]om\)|projects?\b|files?(?:Tree)?\b|[={]))"""
)
_FREEZE = "pip list --format=freeze > requirements.txt"
_IN_ITS_ENVIRONMENT = f"Run {_FREEZE} in the product's environment, and use that."

UNSUPPORTED = (
    Unsupported(
        "Bun's lock file",
        r"bun\.lockb?",
        lambda opening: opening.json_has("lockfileVersion") and opening.json_has("workspaces"),
        "Run bun install --yarn, and use the yarn.lock that it writes.",
        "npm",
    ),
    Unsupported(
        "Deno's lock file",
        r"deno\.lock",
        lambda opening: opening.json_has("version") and opening.json_has("specifiers", "remote", "jsr"),
        "List its npm packages in a package.json, and use that.",
        "npm",
    ),
    Unsupported(
        "a Gradle script",
        r"(?!(settings|init)\.).*\.gradle(\.kts)?",
        lambda opening: opening.starts(r"(plugins|buildscript|dependencies|repositories) \{|apply plugin:"),
        "Add dependencyLocking { lockAllConfigurations() } to it, run gradle dependencies --write-locks in its folder, "
        "and use the gradle.lockfile. Or use gradle/libs.versions.toml, if that names all its libraries.",
        "maven",
        _GRADLE_DECLARATION,
    ),
    Unsupported(
        "Gradle's settings",
        r"(settings|init)\.gradle(\.kts)?",
        _by_name_alone,
        "Use each project's gradle.lockfile, or gradle/libs.versions.toml.",
        "maven",
        _NEVER,
    ),
    Unsupported(
        "an sbt build", r"build\.sbt", _by_name_alone, "Run sbt makePom, and use the .pom file under target.", "maven"
    ),
    Unsupported(
        "PDM's lock file",
        r"pdm\.lock",
        lambda opening: opening.toml_has(r"lock_version\s*="),
        "Run pdm export -f pylock -o pylock.toml, and use that.",
        "pypi",
    ),
    Unsupported(
        "a setuptools file", r"setup\.(py|cfg)", _by_name_alone, _IN_ITS_ENVIRONMENT, "pypi", "install_requires"
    ),
    Unsupported(
        "Pixi's manifest or lock file",
        r"pixi\.(toml|lock)",
        lambda opening: (
            (opening.starts(r"version: \d") and opening.has("environments:$"))
            or (opening.toml_has(r"channels\s*=") and not opening.has(r"\[tool\."))
        ),
        f"Run pixi add pip, then pixi run {_FREEZE}, and use that.",
        "pypi",
    ),
    Unsupported(
        "a Conda environment or its lock file",
        r"(environment|conda-lock)\.ya?ml",
        lambda opening: opening.starts(r"(name|channels|version):") and opening.has("channels:"),
        _IN_ITS_ENVIRONMENT,
        "pypi",
        "(?m)^(dependencies|package):",
    ),
    Unsupported(
        "the output of conda list", r"conda-.+-(64|a\w+64)\.lock", _shows_a_conda_list, _IN_ITS_ENVIRONMENT, "pypi"
    ),
    Unsupported(
        "Composer's list",
        r"composer\.(json|lock)",
        lambda opening: (
            opening.json_has("require", "require-dev", "content-hash") and not opening.json_has("dependencies")
        ),
        "Make a CycloneDX SBOM with the CycloneDX plugin for Composer, and use that.",
        "composer",
    ),
    Unsupported(
        "a .NET project",
        r".*\.(cs|fs|vb)proj|directory\.packages\.props",
        lambda opening: opening.xml_root == "Project" and opening.has("<Package"),
        "Run dotnet restore --use-lock-file, and use each project's packages.lock.json.",
        "nuget",
        "<PackageReference",
    ),
    Unsupported(
        "an older .NET list",
        r"packages\.config|paket\.(lock|dependencies)",
        lambda opening: opening.xml_root == "packages" and opening.has("<package id="),
        "Make a CycloneDX SBOM with cdxgen, and use that.",
        "nuget",
    ),
    Unsupported(
        "Go's list of checksums or modules",
        r"go\.(sum|work)",
        lambda opening: opening.starts(r"\S+ v\S+ h1:"),
        "Use the module's go.mod.",
        "golang",
        _NEVER,
    ),
    Unsupported(
        "SPDX as YAML, XML or RDF",
        r".*\.spdx\.(ya?ml|xml|rdf|rdf\.xml)",
        lambda opening: (
            (opening.starts(r"---|\w+:") and opening.has("spdxVersion:"))
            or (opening.xml_root in ("RDF", "Document") and "SPDXRef-" in opening.text)
        ),
        "Export it as JSON or tag-value.",
    ),
    Unsupported(
        "Syft's own format",
        r".*\.syft\.json",
        lambda opening: opening.json_has("artifacts") and opening.json_has("foundBy", depth=3),
        "Run Syft with -o cyclonedx-json.",
    ),
    Unsupported(
        "the list of a package system that is not covered",
        r"(pubspec|podfile|mix|conan|renv|rebar)\.lock|pubspec\.yaml|package\.(resolved|swift)|conanfile\.(txt|py)"
        r"|vcpkg\.json|mix\.exs|podfile|cartfile|deps\.edn|project\.clj|module\.bazel|rebar\.config|.+\.cabal|cpanfile",
        _by_name_alone,
        "Add its components by the addresses of their trackers.",
    ),
)
