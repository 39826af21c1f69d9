"""What GitHub's own descriptions of its APIs find wrong with a request or a reply."""

import json
import re
from datetime import datetime

import graphql
from jsonschema import Draft4Validator, FormatChecker

_FORMATS = FormatChecker(())


@_FORMATS.checks("date-time", ValueError)
def _is_moment(value):
    return not isinstance(value, str) or datetime.fromisoformat(value).tzinfo is not None


def _moment(value):
    if not (isinstance(value, str) and _is_moment(value)):
        raise ValueError(f"{value!r} is no time with a zone")
    return value


class GraphQlSchema:
    def __init__(self, path):
        self.schema = graphql.build_schema(path.read_text(encoding="utf-8"), assume_valid=True)
        for name in ("DateTime", "GitTimestamp"):  # the schema says only in words what these hold
            scalar = self.schema.type_map[name]
            scalar.coerce_input_value = scalar.coerce_output_value = _moment

    def faults(self, query):
        rules = [*graphql.specified_rules, graphql.NoDeprecatedCustomRule]
        return [error.message for error in graphql.validate(self.schema, graphql.parse(query), rules)]

    def run(self, body, root):
        """The data, and the errors in the variables and in the types of what `root` gives."""
        result = graphql.execute_sync(
            self.schema, graphql.parse(body["query"]), root, variable_values=body["variables"]
        )
        return result.data, [error.message for error in result.errors or ()]

    def connections(self, query):
        found, types = set(), graphql.TypeInfo(self.schema)

        class Finder(graphql.Visitor):
            def enter_field(self, node, *_):
                if graphql.get_named_type(types.get_type()).name.endswith("Connection"):
                    found.add(node.name.value)

        graphql.visit(graphql.parse(query), graphql.TypeInfoVisitor(types, Finder()))
        return found


def _as_json_schema(node):
    """OpenAPI 3.0 has a word of its own for null. A field that it does not name is taken for a mistake."""
    if node.get("type") == "object" and "properties" in node:
        node.setdefault("additionalProperties", False)
    return {"anyOf": [{"type": "null"}, node]} if node.get("nullable") is True else node


class RestDescription:
    def __init__(self, path):
        self.document = json.loads(path.read_text(encoding="utf-8"), object_hook=_as_json_schema)

    def operation(self, path):
        """Its template and its GET. Of those that fit, the one with the most fixed text."""
        paths, path = self.document["paths"], path.removeprefix("/api/v3")
        fitting = (it for it in paths if "get" in paths[it] and re.fullmatch(re.sub(r"{.+?}", "[^/]+", it), path))
        template = max(fitting, key=lambda it: len(re.sub(r"{.+?}", "", it)), default=None)
        return template, template and paths[template]["get"]

    def _faults(self, schema, value):
        validator = Draft4Validator(schema | {"components": self.document["components"]}, format_checker=_FORMATS)
        return [f"{error.json_path}: {error.message[-200:]}" for error in validator.iter_errors(value)]

    def request_faults(self, path, query):
        if not (operation := self.operation(path)[1]):
            return [f"no path {path}"]
        shared = self.document["components"]["parameters"]
        parameters = (shared[it["$ref"].rpartition("/")[2]] if "$ref" in it else it for it in operation["parameters"])
        known = {it["name"]: it["schema"] for it in parameters if it["in"] == "query"}
        values = {name: int(value) if value.isdecimal() else value for name, value in query.items()}
        return self._faults({"properties": known, "additionalProperties": False}, values)

    def reply_faults(self, path, status, body):
        schema = self.operation(path)[1]["responses"][str(status)]["content"]["application/json"]["schema"]
        return self._faults(schema, json.loads(json.dumps(body, default=datetime.isoformat)))
