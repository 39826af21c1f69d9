"""pom.xml on its own: neither its parent nor its modules are at hand."""

import re
from functools import cache
from xml.etree.ElementTree import Element

from srgm_core.dependencies.lists.dependency_list import LOCAL_PATHS, THE_PRODUCT
from srgm_core.dependencies.lists.documents import child_text, parse_xml
from srgm_core.dependencies.lists.inventory import Inventory, LeftOut, Malformed, package_named
from srgm_core.dependencies.lists.list_format import ListFormat

_PROPERTY = re.compile(r"\$\{([^${}]+)\}")
_MOST_EXPANSIONS = 20
_LONGEST_VALUE = 1000
_USE_AN_SBOM = "Make an SBOM with the CycloneDX plugin for Maven"


class _Properties:
    def __init__(self, project: Element) -> None:
        self._values = {element.tag: (element.text or "").strip() for element in project.iterfind("properties/*")}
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


def _read(text: str, inventory: Inventory) -> None:
    project = parse_xml(text)
    if project.tag != "project":
        raise Malformed("it has no <project>")
    properties = _Properties(project)
    inventory.product = properties.field(project, "artifactId")
    own_release = properties.expand("${project.groupId}"), properties.expand("${project.version}")
    all_defaults = project.iterfind("dependencyManagement/dependencies/dependency")
    managed = {_key(defaults, properties): defaults for defaults in all_defaults}
    for number, dependency in enumerate(project.iterfind("dependencies/dependency"), 1):
        written = f"{child_text(dependency, 'groupId')}:{child_text(dependency, 'artifactId')}"
        with inventory.entry(f"Dependency {number}", written):
            key = _key(dependency, properties)
            group, artifact = key[:2]
            defaults = managed.get(key, dependency)
            version = properties.field(dependency, "version") or properties.field(defaults, "version")
            scope = properties.field(dependency, "scope") or properties.field(defaults, "scope")
            if (group, version) == own_release:
                raise LeftOut(THE_PRODUCT)
            if scope == "system":
                raise LeftOut(LOCAL_PATHS)
            if "${" in group + artifact:
                raise Malformed(f"its name uses a property that this file does not set. {_USE_AN_SBOM}")
            package = package_named("maven", f"{group}:{artifact}")
            # [1.2] is a range of one version.
            inventory.add(package, re.sub(r"^\[([^,]*)\]$", r"\1", version), direct=True, dev=scope == "test")
    inventory.leave_out("dependencies of profiles", len(project.findall("profiles/profile/dependencies/dependency")))
    for module in project.iterfind("modules/module"):
        inventory.cannot_read("Module", module.text, f"its own pom.xml is not followed. {_USE_AN_SBOM}")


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
