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


def _sbom_from(tool: str) -> str:
    return f"Make a CycloneDX SBOM with {tool}, and use that."


def _by_name_alone(opening: Opening) -> bool:
    return False


_FOR_NODE = "Use the package.json beside it, or for exact versions a CycloneDX SBOM made with cdxgen or Syft."
_FOR_PYTHON = "Run pip freeze > requirements.txt in the product's environment, and use that."

UNSUPPORTED = (
    Unsupported(
        "Yarn's lock file",
        r"yarn\b.*\.lock",
        lambda opening: opening.starts(r".*:$") and opening.has("# yarn lockfile v|__metadata:$"),
        _FOR_NODE,
    ),
    Unsupported(
        "pnpm's lock file", r"pnpm-lock.*\.ya?ml", lambda opening: opening.starts("lockfileVersion:"), _FOR_NODE
    ),
    Unsupported(
        "Bun's or Deno's lock file",
        r"(bun|deno)\.lockb?",
        lambda opening: opening.json_has("lockfileVersion") and opening.json_has("workspaces"),
        _FOR_NODE,
    ),
    Unsupported(
        "Bundler's list",
        r"gemfile(\.lock)?|gems\.locked|.*\.gemspec",
        lambda opening: opening.starts("(GEM|GIT|PATH)$") and opening.has("specs:$"),
        _sbom_from("cyclonedx-ruby or Syft"),
    ),
    Unsupported(
        "a Gradle or sbt file",
        r".*\.gradle(\.kts)?|.*gradle\.lockfile|libs\.versions\.toml|build\.sbt",
        lambda opening: opening.starts(r"(plugins|buildscript|dependencies|repositories) \{|apply plugin:"),
        _sbom_from("the CycloneDX plugin for Gradle or sbt"),
    ),
    Unsupported(
        "Pipenv's list",
        r"pipfile(\.lock)?",
        lambda opening: opening.json_has("pipfile-spec", depth=2) or opening.toml_has(r"\[(dev-)?packages\]"),
        "Run pipenv requirements > requirements.txt, and use that.",
    ),
    Unsupported(
        "PDM's lock file or a pylock.toml",
        r"pdm\.lock|pylock\..*toml",
        lambda opening: opening.toml_has(r"lock_version\s*=|\[\[packages\]\]"),
        "Use the pyproject.toml beside it, or export a requirements.txt.",
    ),
    Unsupported(
        "a setuptools or Conda file", r"setup\.(py|cfg)|(environment|conda-lock)\.ya?ml", _by_name_alone, _FOR_PYTHON
    ),
    Unsupported(
        "Composer's list",
        r"composer\.(json|lock)",
        lambda opening: (
            opening.json_has("require", "require-dev", "content-hash") and not opening.json_has("dependencies")
        ),
        _sbom_from("the CycloneDX plugin for Composer"),
    ),
    Unsupported(
        "a .NET project's list",
        r".*\.(cs|fs|vb)proj|packages\.(config|lock\.json)|directory\.packages\.props",
        lambda opening: (
            opening.json_has("contentHash", depth=4) or (opening.xml_root == "Project" and opening.has("<Package"))
        ),
        _sbom_from("CycloneDX for .NET"),
    ),
    Unsupported(
        "Cargo's manifest",
        r"cargo\.toml",
        lambda opening: opening.toml_has(r"\[(package|workspace)\]") and not opening.has(r"\[\[package\]\]"),
        "Use the Cargo.lock beside it, which cargo generate-lockfile makes.",
    ),
    Unsupported(
        "Go's list of checksums or modules",
        r"go\.(sum|work)",
        lambda opening: opening.starts(r"\S+ v\S+ h1:"),
        "Use the module's go.mod.",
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
        r"(pubspec|podfile|mix|conan|renv|flake)\.lock|pubspec\.yaml|package\.resolved|conanfile\.txt|vcpkg\.json",
        _by_name_alone,
        "Add its components by the addresses of their trackers.",
    ),
)
