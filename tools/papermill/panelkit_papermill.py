"""Writes papermill's parameters as Java, which papermill itself cannot."""

from __future__ import annotations

import json
import math
from typing import Any

from papermill.engines import NBClientEngine
from papermill.translators import Translator, papermill_translators

__all__ = ["NBClientEngine"]


def literal(value: object) -> str:
    """Java for a value that was read from YAML or from the command line."""
    if value is None or isinstance(value, bool):
        return json.dumps(value)
    if isinstance(value, int):
        return str(value) if -(2**31) <= value < 2**31 else f"{value}L"
    if isinstance(value, float):
        if math.isinf(value):
            return "Double.POSITIVE_INFINITY" if value > 0 else "Double.NEGATIVE_INFINITY"
        return "Double.NaN" if math.isnan(value) else repr(value)
    if isinstance(value, list):
        if {type(item) for item in value} == {int, float}:
            value = [float(item) for item in value]
        return f"List.of({', '.join(map(literal, value))})"
    if isinstance(value, dict):
        entries = (f"Map.entry({literal(key)}, {literal(item)})" for key, item in value.items())
        return f"Map.ofEntries({', '.join(entries)})"
    return json.dumps(str(value), ensure_ascii=False)


class JavaTranslator(Translator):  # type: ignore[misc]
    @classmethod
    def codify(cls, parameters: dict[str, Any], comment: str = "Parameters") -> str:
        # Without `var`, a parameter whose default is 0.5 stays a double when it is given 1.
        lines = [f"{name} = {literal(value)};\n" for name, value in parameters.items()]
        return f"// {comment}\n" + "".join(lines)


papermill_translators.register("panelkit", JavaTranslator)
