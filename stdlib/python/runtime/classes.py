# Making the classes that are not built in. classes.lang lists the properties that a class has.


def _new_class(namesake: Any, module: str, cls: Any, /, *bases: Any, **keywords: Any) -> Any:
    """The `class` statement. Its body has given a bare class."""
    name = _name_of(namesake)
    _set_of_class(cls, _symbol("%namesake"), namesake)
    if keywords:
        return _class_by_metaclass(name, module, cls, bases, keywords)
    for base in bases:
        if _attempt("property", base, _class_type, _symbol("%class")) is not None:
            return _class_by_metaclass(name, module, cls, bases, keywords)
    return _make_class(name, module, cls, bases, keywords)


def _class_for(base: Any) -> Any:
    """The class that a base such as `List[int]` stands for."""
    return base if _special(base, "__mro_entries__") is _missing else _class_for(base.__mro_entries__(())[0])


def _class_by_metaclass(name: str, module: str, bare: Any, bases: Any, keywords: Any) -> Any:
    bases = _tuple_of([_class_for(base) for base in bases])
    metaclass = keywords.pop("metaclass", type)
    for base in bases:
        if not _is_class(base):
            raise TypeError("bases must be types")
        if issubclass(_type(base), metaclass):
            metaclass = _type(base)
    made = metaclass(name, bases, {"__module__": module, **_members_of(bare)}, **keywords)
    _attempt("property-set!", made, _class_type, _symbol("%namesake"), _of_class(bare, _symbol("%namesake")))
    return made


def _members_of(cls: Any) -> dict[str, Any]:
    return {_primitive("symbol->string", key): _of_class(cls, key) for key in _keys_of(cls)}


def _class_dict(cls: Any) -> dict[str, Any]:
    """In CPython's order."""
    members = _members_of(cls)
    doc = members.pop("__doc__", None)
    first: dict[str, Any] = {name: members[name] for name in ("__module__", "__annotations__") if name in members}
    if doc is not None:
        first["__doc__"] = doc
    if _is_users(cls) and "__slots__" not in members and all(base.__module__ == "builtins" for base in cls.__bases__):
        members |= {name: _Slot(name, cls) for name in ("__dict__", "__weakref__")}
    return first | members | {"__doc__": doc}


class _Slot:
    def __init__(self, name: str, cls: Any) -> None:
        self.__name__, self.__objclass__ = name, cls

    def __repr__(self) -> str:
        return f"<attribute '{self.__name__}' of '{self.__objclass__.__name__}' objects>"


def _qualified(namesake: Any) -> str:
    """A function's name, after those of the scopes that it was written in."""
    return _primitive("string-join", _path_to(namesake)[:-1], "") + _name_of(namesake)


def _qualname_of(cls: Any) -> str:
    name, namesake = _of_class(cls, _symbol("%qualname")), _of_class(cls, _symbol("%namesake"))
    if name is _missing:
        return _of_class(cls, _symbol("%name")) if namesake is _missing else _qualified(namesake)
    return name


def _make_class(name: str, module: str, cls: Any, bases: Any, keywords: Any) -> Any:
    bases = bases or (object,)
    order = (cls,) + _of_class(bases[0], _symbol("%mro")) if len(bases) == 1 else _linearised(cls, bases)
    _adopt(cls, name, _primitive("property", cls, _class_type, _symbol("__module__"), module), bases, order)
    _classify(cls, [_wrappers(base) if _of_class(base, _symbol("%native")) else base for base in order])
    if _of_class(order[1], _symbol("%hooked")):
        _set_of_class(cls, _symbol("%hooked"), True)
    for base in bases:
        if _of_class(base, _symbol("%subclasses")) is not _missing:
            _of_class(base, _symbol("%subclasses")).append(cls)
    _set_of_class(cls, _symbol("%subclasses"), [])
    for key in _keys_of(cls):
        _introduce(_of_class(cls, key), cls, key)
    hook = _attempt("inherited-property", order, _symbol("__init_subclass__"), cls)
    if _is_instance(hook):
        hook.__func__(cls, **keywords)
    return cls


def _introduce(member: Any, cls: Any, key: Any) -> None:
    name = _primitive("symbol->string", key)
    if name in ("__del__", "__getattribute__", "__prepare__"):
        _refuse(f"`{name}`")
    elif name == "__slots__":
        _set_of_class(cls, _symbol("%hooked"), True)
    elif _is_instance(member):
        if _special(member, "__set_name__") is not _missing:
            member.__set_name__(cls, name)
        if _special(member, "__set__") is not _missing and _type(member) is not property:
            _set_of_class(cls, _symbol("%hooked"), True)
    elif name in ("__init_subclass__", "__class_getitem__"):
        _set_of_class(cls, key, classmethod(member))


def _linearised(cls: Any, bases: Any) -> Any:
    """The C3 order of a class's ancestors."""
    order, lines = [cls], [_list_of(base.__mro__) for base in bases] + [_list_of(bases)]
    while lines:
        heads = [line[0] for line in lines if not [other for other in lines if line[0] in other[1:]]]
        if not heads:
            names = ", ".join({line[0].__name__: None for line in lines})
            raise TypeError(f"Cannot create a consistent method resolution\norder (MRO) for bases {names}")
        order.append(heads[0])
        lines = [rest for line in lines if (rest := line[1:] if line[0] is heads[0] else line)]
    return _tuple_of(order)


def _native(cls: Any) -> Any:
    _set_of_class(cls, _symbol("%native"), True)
    return cls


def _instantiate(cls: Any, /, *arguments: Any, **keywords: Any) -> Any:
    new = _inherited(_of_class(cls, _symbol("%chain")), _symbol("__new__"))
    made = (new.__func__ if _is_instance(new) else new)(cls, *arguments, **keywords)
    if _descends(_type(made), cls):
        result = _special(made, "__init__")(made, *arguments, **keywords)
        if result is not None:
            _bad_initialiser(result)
    return made


def _bad_initialiser(result: Any) -> NoReturn:
    raise TypeError(f"__init__() should return None, not '{_type_name(result)}'")


def _descends(cls: Any, base: Any) -> bool:
    return _primitive("memq", base, _primitive("property", cls, _class_type, _symbol("%ancestors"))) is not False


def isinstance(value: Any, classes: Any, /) -> bool:
    if _attempt("property", classes, _class_type, _symbol("%class")) is None:
        return _descends(_type(value), classes)
    return _type(value) is classes or _is_among(isinstance, "__instancecheck__", value, classes)


def issubclass(cls: Any, classes: Any, /) -> bool:
    if not _is_class(cls):
        raise TypeError("issubclass() arg 1 must be a class")
    if _attempt("property", classes, _class_type, _symbol("%class")) is None:
        return _descends(cls, classes)
    return _is_among(issubclass, "__subclasscheck__", cls, classes)


def _is_among(test: Any, hook: str, value: Any, classes: Any) -> bool:
    if _primitive("record-of?", classes, _tuple_type):
        for one in classes:
            if test(value, one):
                return True
        return False
    if _special(classes, hook) is not _missing:
        return _truth(_special(classes, hook)(classes, value))
    if _type(classes) is UnionType:
        return test(value, classes.__args__)
    raise TypeError(f"{_name_of(test)}() arg 2 must be a type, a tuple of types, or a union")
