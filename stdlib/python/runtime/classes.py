# Making classes. Every class is made by this code, so what it needs for a plain class uses no class.
#
# Besides its attributes, a class has these properties, which objects.lang reads:
#   %class      its metaclass, or None for `type`
#   %chain      the records in which its instances' attributes are looked for
#   %hooked     whether every assignment of an instance's attribute must go through `_setattr`
#   %advance    the function that gives the next item of an instance, or `_done`
#   %making     which one method makes an instance, if only one is needed
#   %native     whether its instances are built-in values, and not records
#   %exception  whether its instances can be raised


def _new_class(name: str, module: str, body: list[Any], /, *bases: Any, **keywords: Any) -> Any:
    """The `class` statement. The body has given its annotations, its docstring, and then names and values in turn."""
    annotations, members = body[0], [_symbol("__module__"), module, _symbol("__doc__"), body[1]]
    _primitive("vector-splice!", body, 0, 2)
    _primitive("vector-splice!", members, 0, 0, body)
    if annotations and module != "builtins":
        members += [_symbol("__annotations__"), _dict_of(*annotations)]
    if _primitive("hashtable-count", keywords) > 0:
        return _class_by_metaclass(name, bases, members, keywords)
    for base in bases:
        if _attempt("property", base, _class_type, _symbol("%class")) is not None:
            return _class_by_metaclass(name, bases, members, keywords)
    return _make_class(None, name, bases, members, keywords)


def _class_by_metaclass(name: str, bases: Any, members: list[Any], keywords: Any) -> Any:
    bases = _tuple_of([getattr(base, "__origin__", base) if not _is_class(base) else base for base in bases])
    metaclass = keywords.pop("metaclass", type)
    for base in bases:
        if not _is_class(base):
            raise TypeError("bases must be types")
        if issubclass(_type(base), metaclass):
            metaclass = _type(base)
    names = [_primitive("symbol->string", key) for key in members[::2]]
    return metaclass(name, bases, _dict_of(*[part for pair in zip(names, members[1::2]) for part in pair]), **keywords)


def _make_class(metaclass: Any, name: str, bases: Any, members: list[Any], keywords: Any) -> Any:
    cls = _primitive(
        "property-record", _class_type, _symbol("%class"), metaclass, _symbol("%chain"), None, _symbol("%hooked"), False,
        _symbol("%native"), False, _symbol("%making"), None, _symbol("%advance"), None,
    )  # fmt: skip
    at = 0
    while at < _primitive("vector-length", members):
        _primitive("property-set!", cls, _class_type, members[at], members[at + 1])
        at += 2
    is_built_in = _of_class(cls, _symbol("__module__")) == "builtins"
    if not bases and not (is_built_in and name == "object"):
        bases = (object,)
    if _primitive("sequence-length", bases) > 1:
        order = _linearised(cls, bases)
    else:
        order = _primitive("sequence-append", (cls,), _of_class(bases[0], _symbol("%mro")) if bases else ())
    _set_of_class(cls, _symbol("%mro"), order)
    _set_of_class(cls, _symbol("%ancestors"), _primitive("vector->list", _primitive("sequence-like", [], order)))
    _set_of_class(cls, _symbol("%name"), name)
    _set_of_class(cls, _symbol("%bases"), bases)
    _set_of_class(cls, _symbol("%chain"), order)
    if _of_class(cls, _symbol("__eq__")) is not _missing and _of_class(cls, _symbol("__hash__")) is _missing:
        _set_of_class(cls, _symbol("__hash__"), None)
    if is_built_in:
        _classify(cls)
    else:
        _finish_class(cls, keywords)
    return cls


def _classify(cls: Any) -> None:
    """Notes what follows from a class's special methods."""
    chain = _of_class(cls, _symbol("%chain"))
    root, new, init = chain[-1], _inherited(chain, _symbol("__new__")), _inherited(chain, _symbol("__init__"))
    making = None
    if _of_class(cls, _symbol("%class")) is None and new is _of_class(root, _symbol("__new__")):
        making = "by __init__"
    elif _of_class(cls, _symbol("%class")) is None and init is _of_class(root, _symbol("__init__")):
        making = "by __new__"
    _set_of_class(cls, _symbol("%making"), making)
    if _inherited(chain, _symbol("__setattr__")) is not _of_class(root, _symbol("__setattr__")):
        _set_of_class(cls, _symbol("%hooked"), True)
    advance = _inherited(chain, _symbol("_advance"))
    if advance is _missing or _inherited(chain, _symbol("__next__")) is not _next_by_advance:
        advance = _advance_by_next
    _set_of_class(cls, _symbol("%advance"), advance)
    _set_of_class(cls, _symbol("%exception"), _inherited(chain, _symbol("__traceback__")) is not _missing)


def _finish_class(cls: Any, keywords: Any) -> None:
    """What the built-in classes have no need of."""
    order = _of_class(cls, _symbol("%mro"))
    for key in (_symbol("__del__"), _symbol("__getattribute__"), _symbol("__prepare__")):
        if _of_class(cls, key) is not _missing:
            _refuse(f"`{_primitive('symbol->string', key)}`")
    for key in (_symbol("__init_subclass__"), _symbol("__class_getitem__")):
        if _primitive("procedure?", _of_class(cls, key)):
            _set_of_class(cls, key, classmethod(_of_class(cls, key)))
    _set_of_class(
        cls, _symbol("%chain"), [_wrappers(base) if _of_class(base, _symbol("%native")) else base for base in order]
    )
    _classify(cls)
    if _of_class(cls, _symbol("__slots__")) is not _missing or _of_class(order[1], _symbol("%hooked")):
        _set_of_class(cls, _symbol("%hooked"), True)
    for key in _keys_of(cls):
        if _is_instance(_of_class(cls, key)):
            _introduce(_of_class(cls, key), cls, key)
    hook = _attempt("inherited-property", order, _symbol("__init_subclass__"), cls)
    if hook is not NotImplemented and _is_instance(hook):
        hook.__func__(cls, **keywords)


def _introduce(member: Any, cls: Any, key: Any) -> None:
    if _special(member, "__set_name__") is not _missing:
        member.__set_name__(cls, _primitive("symbol->string", key))
    if _special(member, "__set__") is not _missing and _type(member) is not property:
        _set_of_class(cls, _symbol("%hooked"), True)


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
