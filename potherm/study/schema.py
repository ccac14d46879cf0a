"""The study file's JSON Schema, for editors and for the manual."""

import ast
import inspect
from itertools import pairwise
from typing import Any

from pydantic.json_schema import GenerateJsonSchema, JsonSchemaValue
from pydantic_core import core_schema

from potherm.study.base import Section
from potherm.study.model import Study

# Validators that only check or respell their input. Any other one accepts a short form too.
_WITHOUT_SHORT_FORM = {
    *("_choice", "_implied", "_known_keys", "_located", "_pair", "_qualified"),
    "_without_empty_sections",
}
_SHORT_FORMS = ["string", "number", "boolean", "array"]


class _WithShortForms(GenerateJsonSchema):
    def function_before_schema(self, schema: core_schema.BeforeValidatorFunctionSchema) -> Any:
        full: JsonSchemaValue = super().function_before_schema(schema)
        name = getattr(schema["function"]["function"], "__name__", "")
        if name in _WITHOUT_SHORT_FORM or "x-unit" in full:
            return full
        if name == "_listed":
            return {"anyOf": [full, full.get("items", {})]}
        if "properties" in full:
            return {**full, "type": ["object", *_SHORT_FORMS]}
        return {"anyOf": [full, {"type": _SHORT_FORMS, "x-short": True}]}

    def model_schema(self, schema: core_schema.ModelSchema) -> JsonSchemaValue:
        full = super().model_schema(schema)
        for name, text in _docstrings(schema["cls"]).items():
            full["properties"][name]["description"] = text
        return full

    def field_title_should_be_set(self, schema: Any) -> bool:
        return False


def _docstrings(section: type) -> dict[str, str]:
    """Return the docstring of each field. pydantic would read them all at every start."""
    found = {}
    for cls in reversed(section.__mro__):
        if issubclass(cls, Section):
            (definition,) = ast.parse(inspect.getsource(cls)).body
            for statements in pairwise(ast.iter_child_nodes(definition)):
                match statements:
                    case ast.AnnAssign(ast.Name(name)), ast.Expr(ast.Constant(str(text))):
                        if name in cls.model_fields:
                            found[name] = inspect.cleandoc(text)
    return found


def study_schema() -> dict[str, Any]:
    """Return the schema. It describes keys and shapes; only potherm checks units and ranges."""
    schema = Study.model_json_schema(schema_generator=_WithShortForms)
    return {"$schema": _WithShortForms.schema_dialect, **schema}
