"""Make the mutants of a source file, by mutmut's operators and two more: for SQL, and for a call left out.

Not made are changes to a message's wording, to a string's case or to a cache's size, and those that could hardly do
anything but crash: garbled SQL, and a positional argument dropped.
"""

import difflib
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import libcst as cst
from libcst import matchers as m
from libcst.metadata import MetadataWrapper, ParentNodeProvider, PositionProvider
from mutmut.mutation.mutators import mutation_operators

_SQL = re.compile(r"\b(SELECT|FROM|UPDATE|INSERT|WHERE|CASE|CREATE|DROP|SHOW|CHECKPOINT|OR)\b")
# A WHERE is made always true instead of cut out, so that its parameters still bind.
_SQL_CHANGES = {
    r"\bWHERE\b": "WHERE true OR",
    r"\bAND\b": "OR",
    r"\bOR\b": "AND",
    r"\bNOT (?!NULL)": "",
    r" DESC\b": "",
    r"\bLEFT JOIN\b": "JOIN",
    r" >= ": " > ",
    r" > ": " >= ",
    r" < ": " <= ",
    r"\bmin\(": "max(",
    r"\bgreatest\(": "least(",
}
_REFUSAL = m.Call(func=m.Name(m.MatchRegex(r"\w+Error|require_between")) | m.Attribute(attr=m.Name("__init__")))
_TYPE = m.Assign(value=m.Call(m.Name("TypeVar")) | m.Subscript(m.Name("Literal") | m.Name("Callable")))
_NO_BEHAVIOUR = m.Annotation() | m.Decorator() | _TYPE


@dataclass(frozen=True)
class Mutant:
    """A file with `node` changed. Only a test that runs one of `lines` can notice it; with none, any test may."""

    path: Path
    module: cst.Module
    node: cst.CSTNode
    changed: cst.CSTNode
    lines: range

    @property
    def source(self) -> str:
        return self.module.deep_replace(self.node, self.changed).code

    def __str__(self) -> str:
        changes = difflib.unified_diff(self.module.code.splitlines(), self.source.splitlines(), n=0, lineterm="")
        _, _, place, *lines = changes
        return "\n".join([f"{self.path} {place}", *(f"    {line[0]} {line[1:].strip()}" for line in lines)])


def mutants_of(path: Path) -> Iterator[Mutant]:
    """Properties, context managers and constants are mutated too, which `mutmut run` passes over."""
    wrapper = MetadataWrapper(cst.parse_module(path.read_text(encoding="utf-8")))
    parents, places = wrapper.resolve(ParentNodeProvider), wrapper.resolve(PositionProvider)
    for node in places:
        around = [node]
        while around[-1] in parents:
            around.append(parents[around[-1]])
        function = next((outer for outer in around if isinstance(outer, cst.FunctionDef)), None)
        lines = range(places[function].start.line, places[function].end.line + 1) if function else range(0)
        for changed in _changes(node, around):
            if not any(m.matches(outer, _NO_BEHAVIOUR) for outer in around):
                yield Mutant(path, wrapper.module, node, changed, lines)


def _changes(node: cst.CSTNode, around: list[cst.CSTNode]) -> Iterator[cst.CSTNode]:
    if isinstance(node, cst.SimpleString | cst.FormattedStringText) and _SQL.search(node.value):
        for pattern, new in _SQL_CHANGES.items():
            for found in re.finditer(pattern, node.value):
                yield node.with_changes(value=node.value[: found.start()] + new + node.value[found.end() :])
        return
    if m.matches(node, m.Expr(value=m.Call())):
        yield cst.Pass()
    if m.matches(node, m.Call() | m.SimpleString()) and any(m.matches(outer, _REFUSAL) for outer in around):
        return
    for node_type, kind, operator in mutation_operators:
        if isinstance(node, node_type) and kind not in ("string.lower", "string.upper"):
            yield from (new for new in operator(node) if not _drops_positional(node, new))


def _drops_positional(node: cst.CSTNode, new: cst.CSTNode) -> bool:
    if not (isinstance(node, cst.Call) and isinstance(new, cst.Call)):
        return False
    return sum(not argument.keyword for argument in new.args) < sum(not argument.keyword for argument in node.args)
