# Reading literals.

import re

# What is left of a literal once its strings are gone.
_STRING = r"""(?s)[bru]{0,2}(?:"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*')"""
_PLAIN = r"(?:[][(){},:\s]|[-+]?[\d.](?:[eE][-+]|[\w.])*(?![\w.]|\s*[-+(\[])|True|False|None|set\(\))*"


def literal_eval(node_or_string: str) -> Any:
    text = node_or_string.lstrip(" \t")
    _parsed_text("<unknown>", text)
    rest = re.sub(_STRING, " ", text)
    if rest.strip().isidentifier() and rest.strip() not in _KEYWORDS:
        raise ValueError("malformed node or string on line 1")
    if not re.fullmatch(_PLAIN, rest) or re.search(r"[])}]\s*[(\[]", rest):
        _refuse("`ast.literal_eval` of this text")
    return _evaluate(text, {}, {})
