"""pom.xml, with what it inherits from the parents that are at hand."""

import posixpath
import re
from functools import cache, lru_cache
from xml.etree.ElementTree import Element

from srgm_core.dependencies.lists.dependency_list import LOCAL_PATHS, THE_PRODUCT
from srgm_core.dependencies.lists.documents import child_text, parse_xml
from srgm_core.dependencies.lists.inventory import Inventory, LeftOut, Malformed, Pointer, package_named
from srgm_core.dependencies.lists.list_format import ListFormat

_PROPERTY = re.compile(r"\$\{([^${}]+)\}")
_MOST_EXPANSIONS = 20
_MOST_PARENTS = 20
_LONGEST_VALUE = 1000


class _Properties:
    def __init__(self, project: Element, sections: list[Element]) -> None:
        self._values = {
            element.tag: (element.text or "").strip()
            for section in sections
            for element in section.iterfind("properties/*")
        }
        for tag in ("groupId", "artifactId", "version"):
            inherited = child_text(project, f"parent/{tag}")
            self._values |= dict.fromkeys((f"parent.{tag}", f"project.parent.{tag}"), inherited)
            self._values |= dict.fromkeys((f"project.{tag}", f"pom.{tag}"), child_text(project, tag) or inherited)
        self.expand = cache(self._expand)

    def field(self, element: Element, tag: str) -> str:
        return self.expand(child_text(element, tag))

    def _expand(self, text: str) -> str:
        """The text with the known properties filled in. An unknown one stays as it is written."""
        for _ in range(_MOST_EXPANSIONS):
            if len(text) > _LONGEST_VALUE:
                break
            known = [used for used in _PROPERTY.finditer(text) if self._values.get(used[1])]
            if not known:
                return text
            text = text.replace(known[0][0], self._values[known[0][1]][: _LONGEST_VALUE + 1])
        raise Malformed("its properties refer to each other in a circle, or grow without end")


def _in_force(project: Element) -> list[Element]:
    """The project, and its profiles that apply unless the build says otherwise."""
    return [project] + [
        profile
        for profile in project.iterfind("profiles/profile")
        if child_text(profile, "activation/activeByDefault") == "true"
        or (
            len(profile.findall("activation/*")) == 1
            and child_text(profile, "activation/property/name").startswith("!")
        )
    ]


# Hundreds of modules may share a parent.
_parse_parent = lru_cache(maxsize=8)(parse_xml)


def _inherited(project: Element, inventory: Inventory) -> list[Element]:
    """What is in force in its parents, the furthest first."""
    sections: list[Element] = []
    path = "pom.xml"
    for _ in range(_MOST_PARENTS):
        path = posixpath.join(posixpath.dirname(path), _pom_at(child_text(project, "parent/relativePath") or ".."))
        wanted = child_text(project, "parent/artifactId")
        text = inventory.text_of(path) if wanted else None
        if not text or child_text(project := _parse_parent(text), "artifactId") != wanted:
            break
        sections = _in_force(project) + sections
    return sections


def _pom_at(path: str) -> str:
    return path if path.endswith(".xml") else posixpath.join(path, "pom.xml")


def _all(sections: list[Element], path: str) -> list[Element]:
    return [element for section in sections for element in section.iterfind(path)]


def _read(text: str, inventory: Inventory) -> None:
    project = parse_xml(text)
    if project.tag != "project":
        raise Malformed("it has no <project>")
    own_sections = _in_force(project)
    inherited = _inherited(project, inventory)
    sections = inherited + own_sections
    properties = _Properties(project, sections)
    inventory.makes("maven", properties.expand("${project.groupId}:${project.artifactId}"), is_product=False)
    inventory.product = properties.field(project, "artifactId")
    own_release = properties.expand("${project.groupId}"), properties.expand("${project.version}")
    all_defaults = _all(sections, "dependencyManagement/dependencies/dependency")
    managed = {_key(defaults, properties): defaults for defaults in all_defaults}
    dependencies = _all(own_sections, "dependencies/dependency")
    for number, dependency in enumerate(dependencies, 1):
        written = f"{child_text(dependency, 'groupId')}:{child_text(dependency, 'artifactId')}"
        with inventory.entry(f"Dependency {number}", written):
            key = _key(dependency, properties)
            group, artifact = key[:2]
            defaults = managed.get(key, dependency)
            version = properties.field(dependency, "version") or properties.field(defaults, "version")
            scope = properties.field(dependency, "scope") or properties.field(defaults, "scope")
            if (group, version) == own_release or (
                not (version or inherited) and _is_sibling(group, artifact, properties)
            ):
                raise LeftOut(THE_PRODUCT)
            if scope == "system":
                raise LeftOut(LOCAL_PATHS)
            if "${" in group + artifact:
                raise Malformed(
                    "its name uses a property that is not set. Make an SBOM with the CycloneDX plugin for Maven"
                )
            package = package_named("maven", f"{group}:{artifact}")
            # [1.2] is a range of one version.
            inventory.add(package, re.sub(r"^\[([^,]*)\]$", r"\1", version), direct=True, dev=scope == "test")
    other_profiles = [profile for profile in project.iterfind("profiles/profile") if profile not in own_sections]
    inventory.leave_out("dependencies of profiles", len(_all(other_profiles, "dependencies/dependency")))
    inventory.pointers += [
        Pointer("Module", _pom_at(child_text(module, "."))) for module in _all(own_sections, "modules/module")
    ]


def _is_sibling(group: str, artifact: str, properties: _Properties) -> bool:
    """A guess for a module on its own, whose parent sets its siblings' versions. Strangers may share its group."""
    own_group, own_artifact, own_version, parents_group, parents_version = (
        properties.expand(f"${{project.{field}}}")
        for field in ("groupId", "artifactId", "version", "parent.groupId", "parent.version")
    )
    is_alike = artifact.split("-")[0] == own_artifact.split("-")[0] or own_version.endswith(("-SNAPSHOT", "}"))
    return is_alike and group == own_group == parents_group and own_version == parents_version


def _key(dependency: Element, properties: _Properties) -> tuple[str, ...]:
    """Group, artifact, classifier and type, by which Maven finds a dependency in <dependencyManagement>."""
    names = [properties.field(dependency, tag) for tag in ("groupId", "artifactId", "classifier")]
    return *names, properties.field(dependency, "type") or "jar"


POM = ListFormat(
    "pom.xml",
    file_names=r"(.*[._-])?pom\b.*\.xml|.*\.pom",
    shows_in=lambda opening: opening.xml_root == "project" and bool(re.search("modelVersion|artifactId", opening.text)),
    read=_read,
    ecosystem="maven",
    role="manifest",
)
