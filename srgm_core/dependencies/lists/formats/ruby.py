"""Gemfile.lock, and what a Gemfile or a gemspec says in literal calls. No Ruby is run."""

import re
from collections.abc import Iterator

from srgm_core.dependencies.lists.dependency_list import LOCAL_PATHS, THE_PRODUCT, link_to
from srgm_core.dependencies.lists.documents import require_shallow
from srgm_core.dependencies.lists.formats.npm import links_of
from srgm_core.dependencies.lists.formats.python_projects import DEV_EXTRA
from srgm_core.dependencies.lists.inventory import Inventory, LeftOut, Malformed, Pointer, package_named
from srgm_core.dependencies.lists.list_format import ListFormat

# A platform follows the version after a dash.
_LOCKED = re.compile(r"(\S+) \(([^\s)-]+)[^\s)]*\)")
_TEXT = r"""["']([^"'#]*+)["'](?:\.freeze)?"""
_LONGEST_CALL = 2000
_CODE = re.compile(r"""(?:[^"'#]++|"[^"]*+"|'[^']*+'|["'])*+""")
_CALL = re.compile(
    r"(?:^|[{;|(]|\b(?:then|else|do)\b)\s*+(?:\w++\.(?=add_))?"
    r"(gem|gemspec|add_(?:runtime_|development_)?dependency|eval_gemfile|(?:instance_)?eval)\b(?!\s*[=.|,:]\W|\.)[\s(]*+"
)
_OPENS_BLOCK = re.compile(r"(^|=\s*)(if|unless|case|begin|while|until|for|def|class|module)\b|\bdo\s*(\|[^|]*\|)?$")
_GROUPS = re.compile(
    r"""\bgroups?\b\s*+(?::(?=[\s\[:%"'])|=>)?[\s(]*+(%[iw].[\w\s]*+|\[[^\]]*+|(?:[:"'][\w-]++["']?[\s,]*+(?!=>))+)"""
)


def _read_lock(text: str, inventory: Inventory) -> None:
    section = remote = ""
    asked: set[str] = set()
    needs = asked
    found = []
    for number, line in enumerate(text.expandtabs(2).split("\n"), 1):
        indent, content = len(line) - len(line.lstrip()), line.strip()
        if content and not indent:
            section = content
        elif content.startswith("remote:"):
            remote = content.removeprefix("remote:").strip()
            inventory.members += [remote] if section == "PATH" else []
        elif content and (section == "DEPENDENCIES" or indent == 6):
            (asked if section == "DEPENDENCIES" else needs).add(content.split()[0].rstrip("!"))
        elif content and indent == 4 and section in ("GEM", "GIT", "PATH", "PLUGIN SOURCE"):
            needs = inventory.local_needs if section == "PATH" else set()
            with inventory.entry(f"Line {number}", content):
                if not (locked := _LOCKED.fullmatch(content)):
                    raise Malformed("it is not a gem with its version")
                package = package_named("gem", locked[1])
                if section == "PATH":
                    inventory.own.add(package)
                    raise LeftOut(THE_PRODUCT)
                found.append((package, locked[2], link_to("repository", remote if section == "GIT" else ""), needs))
    for package, version, links, needs in found:
        inventory.add(package, version, direct=None, links=links, names=[package.name], needs=needs)
    asked |= inventory.local_needs
    # Bundler itself, and gems for other platforms.
    for name in sorted(asked - {package.name for package, *_ in found}):
        with inventory.reading("DEPENDENCIES", name):
            inventory.absent |= {package_named("gem", name)} - inventory.own
    inventory.place(asked, is_all="\nDEPENDENCIES" in text)
    has_strays = any(mention.dependency.direct is None for mention in inventory.mentions)
    if "\nDEPENDENCIES" not in text or (section == "DEPENDENCIES" and has_strays):
        inventory.may_be_cut("its DEPENDENCIES do not account for all gems")


def _statements(text: str) -> Iterator[tuple[int, str, str]]:
    """Each line of code with its number and its continuations, and the lines that opened the blocks around it."""
    blocks: list[str] = []
    code = ""
    text = re.sub(r"(?ms)^=begin\b.*?(^=end\b|\Z)|^__END__$.*", lambda comment: "\n" * comment[0].count("\n"), text)
    for number, line in enumerate(text.split("\n"), 1):
        code = f"{code[:_LONGEST_CALL]} {_CODE.findall(line)[0]}".strip()
        if code.endswith((",", "(", "[", "\\")):
            continue
        yield number, code, "; ".join(blocks)
        bare = re.sub(r""""[^"]*+"|'[^']*+'""", "''", code)
        if re.match(r"end\b", bare):
            del blocks[-1:]
        elif _OPENS_BLOCK.search(bare) and not re.search(r"\bend$", bare):
            blocks.append(code[:_LONGEST_CALL])
            require_shallow(len(blocks))
        code = ""
    # A line of a gemspec's description can seem to open a block.
    if code or (blocks and not text.rstrip().endswith("\nend")):
        raise Malformed("it is cut off inside a block or a call")


def _read_manifest(text: str, inventory: Inventory) -> None:
    text = re.sub(r"%q[<{]([\w.-]++)[>}]", r"'\1'", text)
    if named := re.search(rf"\w\.name\s*=\s*{_TEXT}", text):
        inventory.makes("gem", named[1])
    for number, code, blocks in _statements(text):
        before, *calls = _CALL.split(code)
        for call, arguments in zip(calls[::2], calls[1::2], strict=True):
            with inventory.entry(f"Line {number}", code):
                _add_call(inventory, f"Line {number}", call, arguments, f"{blocks}; {before}; {arguments}")


def _add_call(inventory: Inventory, place: str, call: str, arguments: str, context: str) -> None:
    def option(name: str) -> str:
        given = re.search(rf"""(?:(?:^|; ){name}[ (]|\b{name}:|:{name}\s*=>)[\s(]*+(?:{_TEXT}|\S)""", context)
        return (given[1] or "?") if given else ""

    literal = re.match(rf"{_TEXT}(?!\s*[+%.])((?:[\s,\[]++{_TEXT})*)", arguments)
    if call == "gemspec":
        inventory.pointers.append(Pointer(place, f"{option('path') or '.'}/{option('name') or '*'}.gemspec"))
    elif not literal or call.endswith("eval"):
        raise Malformed("only Ruby can tell what it names. Use the Gemfile.lock, which bundle lock makes")
    elif call == "eval_gemfile":
        inventory.pointers.append(Pointer(place, literal[1]))
    elif option("path"):
        raise LeftOut(LOCAL_PATHS)
    else:
        groups = re.findall(r"(?<![%\w])\w[\w-]*", " ".join(_GROUPS.findall(context)))
        dev = "development" in call or (bool(groups) and all(map(DEV_EXTRA.fullmatch, groups)))
        links = link_to("repository", option("git")) or links_of(option("github"))
        version = ",".join(re.findall(_TEXT, literal[2]))
        inventory.add(package_named("gem", literal[1]), version, direct=True, dev=dev, links=links)


GEMFILE_LOCK = ListFormat(
    "Gemfile.lock",
    file_names=r"gemfile\b.*\.lock|gems\.locked",
    shows_in=lambda opening: opening.starts("(GEM|GIT|PATH|PLUGIN SOURCE)$") and opening.has(r"specs:\s*$"),
    read=_read_lock,
    ecosystem="gem",
    role="lock",
)
GEMFILE = ListFormat(
    "Gemfile (or gemspec)",
    file_names=r"gemfile|gems\.rb|.*\.gemspec",
    shows_in=lambda opening: (
        opening.starts(r"(source|ruby|gem|gemspec|git_source|group|require\w*|\w+ =|Gem::Specification.new)([ (]|$)")
        and opening.has(r"""gem[ (]["']|gemspec$|(\w+ = )?Gem::Specification""")
    ),
    read=_read_manifest,
    ecosystem="gem",
    role="manifest",
)
