# `eval`, `exec`, `globals`, `locals`, `vars` and `dir`. namespaces.lang tells them where they are called.


def _reflective(name: str, number: int) -> Any:
    """One of them as a value, which sees no function's variables."""
    return lambda *arguments: _reflect(name, number, None, *arguments)


def _reflect(name: str, number: int, variables: Any, /, *arguments: Any) -> Any:
    """`variables` are the names and values of the caller's own, if it is a function."""
    if name == "vars" and arguments:
        return _vars(*arguments)
    if name == "dir" and arguments:
        return _dir(*arguments)
    outer = _globals_of(_module_numbered(number))
    inner = outer if variables is None else {key: value for key, value in variables if value is not _missing}
    if name == "eval" or name == "exec":
        return _interpret(name, outer, inner, *arguments)
    if arguments:
        raise TypeError(f"{name}() takes no arguments ({len(arguments)} given)")
    return outer if name == "globals" else sorted(inner) if name == "dir" else inner


def _vars(owner: Any, /) -> Any:
    if not hasattr(owner, "__dict__"):
        raise TypeError("vars() argument must have __dict__ attribute")
    return owner.__dict__


def _dir(owner: Any, /) -> list[str]:
    if _special(owner, "__dir__") is not _missing:
        return sorted(_special(owner, "__dir__")(owner))
    if _type(owner) is module and owner.__name__ == "math" and _is_library(owner):
        names = [name for name in _variables_of(owner) if name[0] != "_"]
        return sorted(names + ["__doc__", "__loader__", "__name__", "__package__", "__spec__"])
    if _type(owner) is module and not _is_library(owner):
        return sorted(_globals_of(owner))
    classes = (owner if _is_class(owner) else _type(owner)).__mro__[:-1]
    if classes and classes[0].__name__ in _SPECIAL_METHODS and not _is_users(classes[0]):
        return _native_dir(classes[0])
    if not classes or not all(_is_users(cls) and "__slots__" not in _vars(cls) for cls in classes):
        _refuse("`dir` of what the library defines")
    return sorted(_special_names("dict module weakref").union(*[_vars(one) for one in (owner, *classes)]))


def _special_names(own: str) -> set[str]:
    common = """class delattr dir doc eq format ge getattribute getstate gt hash init init_subclass le lt ne new reduce
        reduce_ex repr setattr sizeof str subclasshook """
    return {f"__{name}__" for name in (common + own).split()}


_SPECIAL_METHODS = {
    "str": "add contains getitem getnewargs iter len mod mul rmod rmul",
    "list": "add class_getitem contains delitem getitem iadd imul iter len mul reversed rmul setitem",
    "tuple": "add class_getitem contains getitem getnewargs iter len mul rmul",
    "dict": "class_getitem contains delitem getitem ior iter len or reversed ror setitem",
    "set": "and class_getitem contains iand ior isub iter ixor len or rand ror rsub rxor sub xor",
}


def _native_dir(cls: Any) -> list[str]:
    public = [name for base in cls.__mro__ for name in _members_of(base) if name[0] != "_"]
    return sorted(_special_names(_SPECIAL_METHODS[cls.__name__]).union(public))


def _is_users(cls: Any) -> bool:
    home = _modules.get(cls.__module__)
    return cls.__module__ == "__main__" or (home is not None and not _is_library(home))


class _Unsupported:
    """Stands for something that a namespace lists, and the program cannot look into."""

    def __init__(self, name: str) -> None:
        self._name = name

    def __repr__(self) -> str:
        _refuse(f"`{self._name}`")

    def __getattr__(self, name: str) -> Any:
        return repr(self)


def _globals_of(source: Any) -> Any:
    view = _own(source, _symbol("%globals"), None)
    if view is None:
        view = _module_view()
        _set_own(view, _symbol("%owner"), source)
        _set_own(source, _symbol("%globals"), view)
    return view


def _refreshed(view: Any) -> dict[str, Any]:
    source = _own(view, _symbol("%owner"), None)
    names = "doc package loader spec annotations builtins file cached".split()
    table = {"__name__": source.__name__} | {f"__{name}__": _Unsupported(f"__{name}__") for name in names}
    _primitive("hashtable-assign!", _raw(view), table | _variables_of(source))
    return _raw(view)


def _through_module(name: str) -> Any:
    def method(self: Any, /, *arguments: Any, **keywords: Any) -> Any:
        source, before = _own(self, _symbol("%owner"), None), _refreshed(self).copy()
        result = getattr(_raw(self), name)(*arguments, **keywords)
        for key in before | _raw(self):
            if before.get(key, _missing) is not _raw(self).get(key, _missing):
                _set_variable(source, key, _raw(self).get(key, _missing))
        return result

    return method


# A module's `globals()`: a copy of its variables that each method renews, and whose changes are passed on.
_module_view = type(
    "dict",
    (dict,),
    {
        name: _through_module(name)
        for name in """__contains__ __delitem__ __eq__ __getitem__ __iter__ __len__ __or__ __repr__ __setitem__
            clear copy get items keys pop setdefault update values""".split()
    },
)


def _module_behind(namespace: Any) -> Any:
    return _own(namespace, _symbol("%owner"), None) if _type(namespace) is _module_view else None


def _parsed_text(name: str, text: str) -> list[int]:
    forms = _forms_of(name, text)
    if not _primitive("string?", forms):
        return forms
    if forms.endswith("is not supported"):
        _refuse(forms.removesuffix(" is not supported"))
    raise SyntaxError(f"invalid syntax ({name}, line 1)")


def _names_in(text: str) -> list[str]:
    """All that may be names, once each."""
    words = _primitive("string-words", text, _WHITESPACE + "!\"#$%&'()*+,-./:;<=>?@[\\]^`{|}~")
    return [word for word in dict.fromkeys(words) if word.isidentifier() and word not in _KEYWORDS]


_KEYWORDS = """False None True and as assert async await break class continue def del elif else except finally for from
    global if import in is lambda nonlocal not or pass raise return try while with yield""".split()


def _interpret(name: str, outer: Any, inner: Any, text: Any, given: Any = None, given_inner: Any = None, /) -> Any:
    if not isinstance(text, str):
        raise TypeError(f"{name}() arg 1 must be a string, bytes or code object")
    if given is not None:
        if not isinstance(given, dict):
            raise TypeError("globals must be a dict")
        outer = inner = given
        if _type(given.setdefault("__builtins__", _Unsupported("__builtins__"))) is not _Unsupported:
            if [word for word in _names_in(text) if word not in given and word not in (given_inner or ())]:
                _refuse("a `__builtins__` of the program's own")
    inner = inner if given_inner is None else given_inner
    if name == "eval":
        return _evaluate(text.lstrip(" \t"), outer, inner)
    forms = _parsed_text("<string>", text)
    if inner is outer and _module_behind(outer) is not None:
        return _run(forms, _number_of(_module_behind(outer)))
    mirror = _Mirror(outer, inner) if inner is not outer else _mirror_of(outer)
    return mirror.run(text, lambda number: _run(forms, number))


def _evaluate(text: str, outer: Any, inner: Any) -> Any:
    forms, home = _parsed_text("<string>", text), _module_behind(outer)
    number = _number_of(home or _empty_module)
    compute = _expression(forms[0], number) if len(forms) == 1 else None
    if compute is None:
        raise SyntaxError("invalid syntax (<string>, line 1)")
    # The variables that are not a module's become parameters.
    tables = [table for table in (outer, inner) if _module_behind(table) is None]
    values = {name: table[name] for table in tables for name in _names_in(text) if name in table}
    if not values:
        return compute()
    function = _parsed_text("<string>", f"lambda {', '.join(values)}: ({text}\n)")
    return _expression(function[0], number)()(*values.values())


_empty_module = _new_module_object("builtins", _new_module(), None)


class _Mirror:
    """A module in which statements run, with copies of the entries of two dicts. What they assign goes to the inner."""

    def __init__(self, outer: Any, inner: Any) -> None:
        self.outer, self.inner = outer, inner
        self.module = _new_module_object("__main__", _new_module(), None)
        self.names: dict[str, Any] = {}

    def run(self, text: str, action: Any) -> None:
        self.names |= dict.fromkeys(_names_in(text))
        outer = self.outer if _module_behind(self.outer) is None else _refreshed(self.outer)
        before = {name: self.inner[name] if name in self.inner else outer.get(name, _missing) for name in self.names}
        for name, value in before.items():
            if value is not _variable(self.module, _attribute_key(name)):
                _set_variable(self.module, name, value)
        try:
            action(_number_of(self.module))
        finally:
            after = _variables_of(self.module)
            for name, value in after.items():
                if name != "__name__" and value is not before.get(name, _missing):
                    self.inner[name] = value
            for name in before:
                if name not in after:
                    self.inner.pop(name, None)


_mirrors: dict[int, _Mirror] = {}


def _mirror_of(namespace: Any) -> _Mirror:
    if id(namespace) not in _mirrors:
        _mirrors[id(namespace)] = _Mirror(namespace, namespace)
    return _mirrors[id(namespace)]


# The last value that a prompt printed.
_displayed: list[Any] = [_missing]


def _display(value: Any) -> None:
    print(repr(value))
    _displayed[0] = value


def __import__(name: str) -> Any:
    if not all(part.isidentifier() for part in name.split(".")):
        raise ModuleNotFoundError(f"No module named {name!r}")
    names: dict[str, Any] = {}
    _interpret("exec", names, names, f"import {name}")
    return names[name.partition(".")[0]]
