"""The addresses in a list, without the passwords and tokens that lock files often hold."""

import re

from srgm_core.dependencies.lists.dependency_list import Link, LinkKind

_LONGEST_ADDRESS = 2000
# A password may hold a slash or an @. Without one, an @ after the first slash marks a revision or a scope.
_USER = re.compile(r"(?<=://)(?:[^/\s:@]*:(?!\d+/)[^\s@]*@)?(?:[^/\s]*@)?")
_USER_WITHOUT_SCHEME = re.compile(r"^(?!scm:|git:git@)[^/\s:@]+:[^/\s]+@(?=[\w.-]+[:/])")
_SECRET_PARAMETER = re.compile(
    r"(?i)(?<=[?&;])[\w-]*(token|password|passwd|secret|signature|credential|api[_-]?key|\bkey|\bsig|\bauth)=[^&;#\s]*&?"
)
_VERSION_CONTROL = re.compile(r"(git|hg|svn|bzr)(\+\w+)?://|git\+|git@")


def without_credentials(text: str) -> str:
    text = _USER_WITHOUT_SCHEME.sub("", _USER.sub("", text[:_LONGEST_ADDRESS]))
    return _SECRET_PARAMETER.sub("", text).rstrip("?&")


def link_to(kind: LinkKind, address: str) -> list[Link]:
    """The link, or none for a placeholder such as NOASSERTION, and for Cargo's index, which looks like a repository."""
    is_address = ("/" in address or "." in address) and len(address) <= _LONGEST_ADDRESS and address.isprintable()
    return [Link(kind, without_credentials(address))] if is_address and "crates.io-index" not in address else []


def source_link(address: str) -> list[Link]:
    """The link to where a package is fetched from, if that is a repository and not a mere download."""
    return link_to("repository", address) if _VERSION_CONTROL.match(address) else []
