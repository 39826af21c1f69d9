"""Run a GraphQL query over dictionaries, and price it by GitHub's formula. Neither needs a schema."""

from functools import lru_cache

from graphql import InlineFragmentNode, Undefined, parse, value_from_ast_untyped

CONNECTIONS = {"issues", "pullRequests", "releases", "refs", "labels", "timelineItems"}


class FieldError(Exception):
    """It makes one field null, and is listed beside the rest of the data."""

    def __init__(self, kind, message):
        super().__init__(message)
        self.kind = kind


@lru_cache
def _operation(query):
    (operation,) = parse(query).definitions
    return operation


class Query:
    def __init__(self, body):
        self.operation, self.variables, self.errors = _operation(body["query"]), body["variables"], []

    def _arguments(self, node):
        given = {one.name.value: value_from_ast_untyped(one.value, self.variables) for one in node.arguments or ()}
        return {name: value for name, value in given.items() if value is not Undefined}

    def _fields(self, parent, typename=None):
        """With no `typename`, those of every fragment."""
        for node in parent.selection_set.selections if parent.selection_set else ():
            if any(self._arguments(one)["if"] == (one.name.value == "skip") for one in node.directives or ()):
                continue
            if not isinstance(node, InlineFragmentNode):
                yield node
            elif typename in (None, node.type_condition.name.value):
                yield from self._fields(node, typename)

    @property
    def points(self):
        """The requests that would fill every connection, over 100, rounded, and at least 1."""
        return max(int(self._requests(self.operation, 1) / 100 + 0.5), 1)

    def _requests(self, parent, times):
        total = 0
        for field in self._fields(parent):
            given = self._arguments(field)
            each = given.get("first") or given.get("last") or len(given.get("ids", ())) or 1
            total += times * (field.name.value in CONNECTIONS) + self._requests(field, times * each)
        return total

    def run(self, root):
        """A value that is a function gets None and the field's arguments, as under graphql-core."""
        data = self._selected(self.operation, root)
        return {"data": data} | ({"errors": self.errors} if self.errors else {})

    def _selected(self, parent, value):
        if isinstance(value, list):
            return [self._selected(parent, one) for one in value]
        if value is None or not parent.selection_set:
            return value
        fields = self._fields(parent, value.get("__typename"))
        return {(field.alias or field.name).value: self._resolved(field, value[field.name.value]) for field in fields}

    def _resolved(self, field, value):
        try:
            return self._selected(field, value(None, **self._arguments(field)) if callable(value) else value)
        except FieldError as error:
            self.errors.append({"type": error.kind, "message": str(error)})
            return None
