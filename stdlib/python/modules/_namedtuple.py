# `collections.namedtuple`.


def _fault(name: str, earlier: list[str]) -> str:
    if not name.isidentifier():
        return f"Type names and field names must be valid identifiers: {name!r}"
    if name in _KEYWORDS:
        return f"Type names and field names cannot be a keyword: {name!r}"
    if name[0] == "_":
        return f"Field names cannot start with an underscore: {name!r}"
    return f"Encountered duplicate field name: {name!r}" if name in earlier else ""


def _read_only(self: Any, value: Any) -> None:
    raise AttributeError("can't set attribute")


def _field(at: int) -> Any:
    return property(lambda self: _raw(self)[at], _read_only)


def _new(cls: Any, /, *arguments: Any, **keywords: Any) -> Any:
    if keywords or len(arguments) != len(cls._fields):
        label = cls.__name__ + ".__new__"
        arguments = _tuple_of(_bound_arguments(label, cls._fields, cls._field_defaults, arguments, keywords))
    made = _new_instance(cls)
    _set_own(made, _symbol("%raw"), arguments)
    return made


def _make(cls: Any, iterable: Any) -> Any:
    values = _listed(iterable)
    if len(values) != len(cls._fields):
        raise TypeError(f"Expected {len(cls._fields)} arguments, got {len(values)}")
    return tuple.__new__(cls, values)


def _with_changes(self: Any, /, **changes: Any) -> Any:
    unknown = [name for name in changes if name not in self._fields]
    if unknown:
        raise ValueError(f"Got unexpected field names: {unknown!r}")
    return self._make((self._asdict() | changes).values())


def _shown(self: Any) -> str:
    return f"{_type_name(self)}({', '.join([f'{name}={value!r}' for name, value in self._asdict().items()])})"


def namedtuple(typename: str, field_names: Any, *, rename: bool = False, defaults: Any = None) -> Any:
    names: list[str] = []
    for name in field_names.replace(",", " ").split() if isinstance(field_names, str) else map(str, field_names):
        fault = _fault(name, names)
        if fault and not rename:
            raise ValueError(fault)
        names.append(f"_{len(names)}" if fault else name)
    defaults = _listed(defaults or ())
    if len(defaults) > len(names):
        raise TypeError("Got more default values than field names")
    members = {
        "__module__": "__main__",
        "__doc__": typename + repr(_tuple_of(names)).replace("'", ""),
        "__match_args__": _tuple_of(names),
        "__new__": _new,
        "__repr__": _shown,
        "_fields": _tuple_of(names),
        "_field_defaults": dict(zip(names[len(names) - len(defaults) :], defaults)),
        "_make": classmethod(_make),
        "_replace": _with_changes,
        "_asdict": lambda self: dict(zip(names, self)),
    }
    return type(typename, (tuple,), members | {name: _field(at) for at, name in enumerate(names)})
