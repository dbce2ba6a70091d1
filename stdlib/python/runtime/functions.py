# Functions as objects, and the calls that the rules in calls.lang cannot make.

_recursion_limit = 1000

# A function is a closure, with no room for attributes. They are in a record that this table gives for it.
_attributes_by_function = _primitive("list")


def _set_recursion_limit(limit: int) -> None:
    global _recursion_limit
    _recursion_limit = limit


class function:
    def __call__(self, /, *arguments: Any, **keywords: Any) -> Any:
        return self(*arguments, **keywords)

    def __get__(self, owner: Any, cls: Any = None) -> Any:
        return self if owner is None else method(self, owner)

    def __repr__(self) -> str:
        owner, name = _native_method(self)
        if owner is not None:
            return f"<{'slot wrapper' if name[0] == '_' else 'method'} '{name}' of '{owner.__name__}' objects>"
        if _is_built_in(self) and _module_of(self) == 0 or _is_builtin_function(self):
            return f"<built-in function {self.__name__}>"
        return f"<function {self.__qualname__} at {hex(id(self))}>"


# The built-in types whose methods have been read from the type itself.
_wrapped_types: list[Any] = []


def _native_method(callee: Any) -> tuple[Any, str]:
    """The built-in type that it is a method of, or None; and its name."""
    for owner in _wrapped_types if _module_of(callee) == 0 else ():
        for key in _keys_of(_wrappers(owner)):
            if _of_class(_wrappers(owner), key) is callee:
                return owner, _primitive("symbol->string", key)
    return None, _name_of(callee)


class code:
    def __init__(self, callee: Any) -> None:
        marks = [mark for mark, _, _ in _formals_of(callee) if mark != "/"] + ["*"]
        self.co_name, self.co_argcount = _name_of(callee), [bool(mark) for mark in marks].index(True)

    def __getattr__(self, name: str) -> Any:
        _refuse(f"a function's `__code__.{name}`")

    def __repr__(self) -> str:
        _refuse("printing a function's `__code__`")


class builtin_function_or_method:
    """Only `type` tells these from other functions."""


def _is_builtin_function(value: Any) -> bool:
    if not _primitive("procedure?", value):
        return False
    return _module_of(value) == 0 or _module_numbered(_module_of(value)).__name__ in (
        "math",
        "_special_functions",
        "operator",
    )


def _function_attributes(callee: Any) -> Any:
    global _attributes_by_function
    record = _primitive("table-ref", _attributes_by_function, callee, _symbol("eq"), None)
    if record is None:
        record = _new_instance(object)
        _attributes_by_function = _primitive("table-set", _attributes_by_function, callee, _symbol("eq"), record)
    return record


def _function_attribute(callee: Any, key: Any) -> Any:
    record = _primitive("table-ref", _attributes_by_function, callee, _symbol("eq"), None)
    value = _missing if record is None else _own(record, key, _missing)
    if value is not _missing:
        return value
    if key is _symbol("__name__") or key is _symbol("__qualname__"):
        owner, name = _native_method(callee)
        if key is _symbol("__name__"):
            return name
        return _qualified(callee) if owner is None else f"{owner.__name__}.{name}"
    if key is _symbol("__doc__"):
        return _refuse("a built-in function's `__doc__`") if _is_built_in(callee) else _docstring_of(callee)
    if key is _symbol("__module__"):
        return "builtins" if _is_built_in(callee) else _module_numbered(_module_of(callee)).__name__
    if key is _symbol("__defaults__"):
        return _tuple_of([default for _, _, default in _formals_of(callee) if default is not _missing]) or None
    if key is _symbol("__dict__"):
        return _attributes_of(_function_attributes(callee))
    if key is _symbol("__code__") and not _is_built_in(callee):
        return code(callee)
    if key is _symbol("__code__") or key is _symbol("__closure__") or key is _symbol("__annotations__"):
        _refuse(f"a function's `{_primitive('symbol->string', key)}`")
    return _missing


def callable(value: Any, /) -> bool:
    return _primitive("procedure?", value) or _is_class(value) or _special(value, "__call__") is not _missing


def _call(callee: Any, /, *arguments: Any, **keywords: Any) -> Any:
    if _attempt("property", callee, _class_type, _symbol("%class")) is None:
        return _instantiate(callee, *arguments, **keywords)
    member = _special(callee, "__call__")
    if member is _missing:
        raise TypeError(f"'{_type_name(callee)}' object is not callable")
    return member(callee, *arguments, **keywords)


def _keywords(mapping: Any) -> Any:
    """The arguments that `**mapping` stands for: a list of pairs, each a symbol and a value."""
    pairs = []
    if _attempt("hashtable-count", mapping) != 0:
        if not hasattr(mapping, "keys"):
            raise TypeError(f"argument after ** must be a mapping, not {_type_name(mapping)}")
        for name in mapping.keys():
            if not _primitive("string?", name):
                raise TypeError("keywords must be strings")
            pairs.append(_primitive("cons", _primitive("string->symbol", name), mapping[name]))
    return _primitive("vector->list", pairs)


def _function_name(callee: Any, arguments: list[Any]) -> str:
    """With its class, if it is a method of its first argument."""
    if not _is_built_in(callee):
        return callee.__qualname__
    name = callee.__name__
    for owner in arguments[:1]:
        for cls in _type(owner).__mro__ + (owner.__mro__ if _is_class(owner) else ()):
            member = _of_class(cls, _attribute_key(name))
            if member is callee or (_is_instance(member) and _own(member, _symbol("__func__"), None) is callee):
                return f"{cls.__name__}.{name}"
    return name


def _bad_call(callee: Any, arguments: list[Any], keys: list[Any]) -> NoReturn:
    keywords = [_primitive("symbol->string", key) for key in keys]
    name, formals = _function_name(callee, arguments), _formals_of(callee)
    own = [(mark, default) for mark, label, default in formals if label != "self" and mark != "/"]
    if name == "range.__init__" and not keywords:
        raise TypeError(_miscount("range", [("", _missing), ("", 0), ("", 1)], len(arguments) - 1))
    if _module_of(callee) == 0 and not keywords and "__" not in name and own in ([], [("", _missing)]):
        count = len(arguments) - ("." in name)
        raise TypeError(f"{name}() takes {'exactly one argument' if own else 'no arguments'} ({count} given)")
    if _module_of(callee) == 0 and not keywords and ("/", "", _missing) in formals[-1:] and "__" not in name:
        raise TypeError(_miscount(name.rpartition(".")[2], own, len(arguments) - ("." in name)))
    raise TypeError(f"{name}() {_mismatch(formals, len(arguments), keywords)}")


def _miscount(name: str, formals: list[Any], count: int) -> str:
    """What a built-in function says if its parameters are only positional."""
    most, least = len(formals), len([mark for mark, default in formals if default is _missing])
    bound = "" if least == most else "at least " if count < least else "at most "
    return f"{name} expected {bound}{_counted(least if count < least else most, 'argument')}, got {count}"


def _mismatch(formals: list[Any], count: int, keywords: list[str]) -> str:
    marks = [mark for mark, _, _ in formals]
    star = marks.index("*") if "*" in marks else len(formals)
    positional = [(name, default) for mark, name, default in formals[:star] if not mark]
    named = [(name, default) for mark, name, default in formals[star:] if not mark]
    for at, keyword in enumerate(keywords):
        if keyword in [name for name, _ in positional[:count]] + keywords[:at]:
            return f"got multiple values for argument '{keyword}'"
        if "**" not in marks and keyword not in [name for name, _ in positional + named]:
            return f"got an unexpected keyword argument '{keyword}'"
    most, least = len(positional), len([name for name, default in positional if default is _missing])
    if count > most and not (star < len(formals) and formals[star][1]):
        takes = (
            _counted(most, "positional argument") if least == most else f"from {least} to {most} positional arguments"
        )
        return f"takes {takes} but {count} {'was' if count == 1 else 'were'} given"
    for kind, rest in (("positional", positional[count:]), ("keyword-only", named)):
        absent = [name for name, default in rest if default is _missing and name not in keywords]
        if absent:
            return f"missing {_counted(len(absent), f'required {kind} argument')}: {_quoted_names(absent)}"
    return "got arguments that do not fit its parameters"


def _counted(count: int, noun: str) -> str:
    return f"{count} {noun}" if count == 1 else f"{count} {noun}s"
