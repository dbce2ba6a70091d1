# Reading, assigning and deleting attributes, where the rules in objects.lang do not. A key is a symbol.


def _attribute_key(name: Any) -> Any:
    if not _primitive("string?", _raw(name)):
        raise TypeError(f"attribute name must be string, not '{_type_name(name)}'")
    return _primitive("string->symbol", _raw(name))


def _getattr(owner: Any, key: Any) -> Any:
    value = _attribute(owner, key)
    if value is _missing:
        _no_attribute(owner, key)
    return value


def _no_attribute(owner: Any, key: Any) -> NoReturn:
    name = _primitive("symbol->string", key)
    if _is_class(owner):
        raise AttributeError(f"type object '{owner.__name__}' has no attribute '{name}'")
    if _type(owner) is module:
        _lacks(owner, name)
        raise AttributeError(f"module '{owner.__name__}' has no attribute '{name}'")
    raise AttributeError(f"'{_type_name(owner)}' object has no attribute '{name}'")


def _attribute(owner: Any, key: Any) -> Any:
    """Its value, or `_missing`."""
    if key is _symbol("__class__"):
        return _type(owner)
    if _is_class(owner):
        return _class_attribute(owner, key)
    if _primitive("record-of?", owner, _super_type):
        return _super_attribute(owner, key)
    value = _missing
    if _is_instance(owner) and _own(owner, _symbol("%number"), None) is not None:
        value = _globals_of(owner) if key is _symbol("__dict__") else _variable(owner, key)
        value = _late_attribute(owner, key) if value is _missing else value
    elif _is_instance(owner):
        value = _attributes_of(owner) if key is _symbol("__dict__") else _own(owner, key, _missing)
    elif _primitive("procedure?", owner):
        value = _function_attribute(owner, key)
    return _attribute_from_class(owner, key) if value is _missing else value


def _attribute_from_class(owner: Any, key: Any) -> Any:
    member = _special(owner, key)
    if member is not _missing:
        return member if key is _symbol("__new__") else _member_for(member, owner, _type(owner))
    if key is _symbol("__traceback__") and isinstance(owner, BaseException):
        return _traceback_of(owner)
    hook = _special(owner, "__getattr__")
    return hook if hook is _missing else hook(owner, _primitive("symbol->string", key))


def _member_for(member: Any, owner: Any, cls: Any) -> Any:
    """What a class's attribute is when it is read from an instance, or from the class if the owner is `_missing`."""
    if _primitive("procedure?", member):
        return member if owner is _missing else method(member, owner)
    if _is_instance(member) and _special(member, "__get__") is not _missing:
        return _special(member, "__get__")(member, None if owner is _missing else owner, cls)
    return member


def _class_attribute(cls: Any, key: Any) -> Any:
    if key is _symbol("__name__"):
        return _of_class(cls, _symbol("%name"))
    if key is _symbol("__qualname__"):
        return _qualname_of(cls)
    if key is _symbol("__mro__"):
        return _of_class(cls, _symbol("%mro"))
    if key is _symbol("__bases__"):
        return _of_class(cls, _symbol("%bases"))
    if key is _symbol("__base__"):
        return cls.__bases__[0] if cls.__bases__ else None
    if key is _symbol("__dict__"):
        return _class_dict(cls)
    member = _inherited(_of_class(cls, _symbol("%chain")), key)
    if member is _missing:
        return _attribute_from_class(cls, key)
    if _of_class(cls, _symbol("%native")) and _primitive("procedure?", member):
        return _inherited((_wrappers(cls), object), key)
    return _member_for(member, _missing, cls)


def _super_attribute(view: Any, key: Any) -> Any:
    start, owner = _primitive("record-ref", view, _super_type, 0), _primitive("record-ref", view, _super_type, 1)
    is_of_class = _is_class(owner) and _descends(owner, start)
    cls = owner if is_of_class else _type(owner)
    member = _attempt("inherited-property", _of_class(cls, _symbol("%chain")), key, start)
    if member is NotImplemented:
        return _missing
    return _member_for(member, _missing if is_of_class or key is _symbol("__new__") else owner, cls)


def _setattr(owner: Any, key: Any, value: Any) -> None:
    _special(owner, "__setattr__")(owner, _primitive("symbol->string", key), value)


def _plain_setattr(owner: Any, key: Any, value: Any) -> None:
    member = _special(owner, key)
    if key is _symbol("__class__") and _is_plain(_type(owner)) and _is_plain(value):
        _set_own(owner, _symbol("%class"), value)
    elif key is _symbol("__class__") or key is _symbol("__dict__"):
        _refuse(f"assigning `{_primitive('symbol->string', key)}`")
    elif _is_instance(member) and _special(member, "__set__") is not _missing:
        _special(member, "__set__")(member, owner, value)
    elif _is_class(owner):
        _set_class_attribute(owner, key, value)
    elif _primitive("procedure?", owner):
        _set_own(_function_attributes(owner), key, value)
    elif _is_instance(owner) and _has_room_for(_type(owner), _primitive("symbol->string", key)):
        _assign(owner, key, value)
    elif member is _missing:
        _no_attribute(owner, key)
    else:
        raise AttributeError(
            f"'{_type_name(owner)}' object attribute '{_primitive('symbol->string', key)}' is read-only"
        )


def _is_plain(cls: Any) -> bool:
    """Whether it is a class whose instances hold only the attributes that the program gives them."""
    bases = cls.__mro__[:-1] if _is_class(cls) else ()
    return len(bases) > 0 and all(
        base.__name__ == "ABC" or (_is_users(base) and _of_class(base, _symbol("__slots__")) is _missing)
        for base in bases
    )


def _has_room_for(cls: Any, name: str) -> bool:
    for base in _of_class(cls, _symbol("%mro")):
        slots = _of_class(base, _symbol("__slots__"))
        if slots is _missing:
            if base is not object:
                return True
        elif [
            slot for slot in ([slots] if isinstance(slots, str) else slots) if name in (slot, f"_{base.__name__}{slot}")
        ]:
            return True
    return False


def _set_class_attribute(cls: Any, key: Any, value: Any) -> None:
    name = _primitive("symbol->string", key)
    if cls.__module__ == "builtins":
        raise TypeError(f"cannot set '{name}' attribute of immutable type '{cls.__name__}'")
    _set_of_class(cls, _attribute_key("%" + name[2:-2]) if name in ("__name__", "__qualname__") else key, value)
    if name == "__slots__":
        _set_of_class(cls, _symbol("%hooked"), True)
    if name[0] == "_":
        _classify(cls, _of_class(cls, _symbol("%chain")))


def _plain_delattr(owner: Any, key: Any) -> None:
    member = _special(owner, key)
    if _is_instance(member) and _special(member, "__delete__") is not _missing:
        _special(member, "__delete__")(member, owner)
        return
    record = _function_attributes(owner) if _primitive("procedure?", owner) else owner
    if _attempt("property-remove!", record, _class_type if _is_class(owner) else _instance_type, key) is NotImplemented:
        _no_attribute(owner, key)


def getattr(owner: Any, name: str, default: Any = _missing, /) -> Any:
    if default is _missing:
        return _getattr(owner, _attribute_key(name))
    try:
        value = _attribute(owner, _attribute_key(name))
    except AttributeError:
        return default
    return default if value is _missing else value


def hasattr(owner: Any, name: str, /) -> bool:
    return getattr(owner, name, _done) is not _done


def setattr(owner: Any, name: str, value: Any, /) -> None:
    _setattr(owner, _attribute_key(name), value)


def delattr(owner: Any, name: str, /) -> None:
    _special(owner, "__delattr__")(owner, name)


def _attributes_of(owner: Any) -> Any:
    view = _attribute_view()
    _set_own(view, _symbol("%owner"), owner)
    is_error = _of_class(_type(owner), _symbol("%exception")) is True
    for key in _keys_of(owner):
        name = _primitive("symbol->string", key)
        if not (is_error and name in ("args", "__cause__", "__context__", "__suppress_context__")):
            _raw(view)[name] = _own(owner, key, None)
    return view


def _writing_back(name: str) -> Any:
    def change(self: Any, /, *arguments: Any, **keywords: Any) -> Any:
        owner, before = _own(self, _symbol("%owner"), None), _raw(self).copy()
        result = getattr(_raw(self), name)(*arguments, **keywords)
        for key in before.keys() - self.keys():
            _primitive("property-remove!", owner, _instance_type, _attribute_key(key))
        for key, value in self.items():
            if before.get(key, _missing) is not value:
                _assign(owner, _attribute_key(key), value)
        return result

    return change


# An object's `__dict__`: a copy of its attributes, which passes changes on to it.
_attribute_view = type(
    "dict",
    (dict,),
    {name: _writing_back(name) for name in ("__setitem__", "__delitem__", "update", "pop", "setdefault", "clear")},
)
