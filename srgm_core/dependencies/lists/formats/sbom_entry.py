"""One component of an SBOM, whatever the SBOM's format."""

from dataclasses import dataclass, field
from functools import cached_property

from srgm_core.basics.errors import InputError
from srgm_core.dependencies.lists.dependency_list import Link
from srgm_core.dependencies.lists.inventory import LeftOut, Malformed
from srgm_core.dependencies.lists.package import TYPE_OF_PREFIX, Purl, split_purl

OS_PACKAGES = "OS packages"
CONTAINERS = "applications and images that hold packages"
FILES = "files"
# For components without a package URL, by CycloneDX's type or SPDX's purpose.
_LEFT_OUT_PURPOSES = {
    **dict.fromkeys(("application", "container"), CONTAINERS),
    **dict.fromkeys(("file", "source", "archive", "data", "machinelearningmodel"), FILES),
    **dict.fromkeys(("device", "devicedriver", "firmware", "platform"), "devices and platforms"),
    "operatingsystem": OS_PACKAGES,
    "cryptographicasset": "keys and algorithms",
}


@dataclass
class SbomEntry:
    place: str
    # What the graph calls it.
    reference: str
    name: str
    version: str
    purl: str
    purpose: str = ""
    dev: bool = False
    links: list[Link] = field(default_factory=list)
    # What the tool noted on it, by name.
    marks: dict[str, str] = field(default_factory=dict)

    @cached_property
    def parsed(self) -> Purl:
        """Its package URL in parts. Raises `LeftOut` or `Malformed` where it has none."""
        if self.purl:
            try:
                return split_purl(self.purl)
            except InputError as error:
                raise Malformed("its package URL is broken") from error
        # GitHub's export names an entry like maven:group:artifact.
        prefix, colon, name = self.name.partition(":")
        if colon and (prefix in TYPE_OF_PREFIX or prefix == "actions"):
            return Purl(TYPE_OF_PREFIX.get(prefix, prefix), name, "", {}, "")
        purpose = "".join(filter(str.isalpha, self.purpose.lower()))
        if purpose in _LEFT_OUT_PURPOSES:
            raise LeftOut(_LEFT_OUT_PURPOSES[purpose])
        raise Malformed("it has no package URL (purl)")
