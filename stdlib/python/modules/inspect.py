# What kind of thing an object is, and its docstring.

from textwrap import dedent as _dedent


def isclass(object: Any) -> bool:
    return _is_class(object)


def isfunction(object: Any) -> bool:
    return type(object) is function


def ismethod(object: Any) -> bool:
    return _type(object) is method and type(object.__func__) is not builtin_function_or_method


def isgenerator(object: Any) -> bool:
    return _type(object) is generator


def ismodule(object: Any) -> bool:
    return _type(object) is module


def cleandoc(doc: str) -> str:
    first, _, rest = doc.expandtabs().partition("\n")
    return f"{first.lstrip()}\n{_dedent(rest)}".strip("\n")
