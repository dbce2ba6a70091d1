# `object`, `type` and `super`; and the methods that a subclass inherits from a built-in type.


class object:
    def __new__(cls, /, *arguments: Any, **keywords: Any) -> Any:
        return _new_instance(cls)

    def __init__(self, /, *arguments: Any, **keywords: Any) -> None:
        if arguments or keywords:
            _check_no_arguments(self)

    def __init_subclass__(*arguments: Any) -> None:
        pass

    def __getattribute__(self, name: str) -> Any:
        return getattr(self, name) if _special(self, "__getattr__") is _missing else _unhooked(self, name)

    def __setattr__(self, name: str, value: Any) -> None:
        _plain_setattr(self, _attribute_key(name), value)

    def __delattr__(self, name: str) -> None:
        _plain_delattr(self, _attribute_key(name))

    def __eq__(self, other: Any) -> Any:
        return True if self is other else NotImplemented

    def __ne__(self, other: Any) -> Any:
        equal = _special(self, "__eq__")(self, other)
        return equal if equal is NotImplemented else not equal

    def __hash__(self) -> int:
        return id(self) >> 4

    def __repr__(self) -> str:
        return f"<{_qualified_name(_type(self))} object at {hex(id(self))}>"

    def __str__(self) -> str:
        return repr(self)

    def __format__(self, spec: str) -> str:
        if spec:
            raise TypeError(f"unsupported format string passed to {_type_name(self)}.__format__")
        return str(self)


def _unhooked(owner: Any, name: str) -> Any:
    """An attribute that is found without `__getattr__`."""
    key = _attribute_key(name)
    if (
        name not in ("__class__", "__dict__")
        and _special(owner, key) is _missing
        and _own(owner, key, _missing) is _missing
    ):
        _no_attribute(owner, key)
    return getattr(owner, name)


def _check_no_arguments(made: Any) -> None:
    if _special(made, "__init__") is not object.__init__:
        raise TypeError("object.__init__() takes exactly one argument (the instance to initialize)")
    if _special(made, "__new__") is object.__new__:
        raise TypeError(f"{_type_name(made)}() takes no arguments")


def _qualified_name(cls: Any) -> str:
    return cls.__name__ if cls.__module__ == "builtins" else f"{cls.__module__}.{cls.__qualname__}"


@_made_by("by conversion")
class type:
    def __new__(cls, value: Any, bases: Any = _missing, namespace: Any = None, /, **keywords: Any) -> Any:
        if bases is _missing:
            return builtin_function_or_method if _is_builtin_function(value) else _type(value)
        made = _bare_class()
        _set_of_class(made, _symbol("%class"), None if cls is type else cls)
        for name, member in {**namespace, "__doc__": namespace.get("__doc__")}.items():
            if name != "__dict__" and name != "__weakref__":
                _set_of_class(made, _attribute_key(name), member)
        return _make_class(value, namespace.get("__module__", "__main__"), made, bases, keywords)

    def __init__(cls, /, *arguments: Any, **keywords: Any) -> None:
        pass

    def __call__(cls, /, *arguments: Any, **keywords: Any) -> Any:
        return _instantiate(cls, *arguments, **keywords)

    def __instancecheck__(cls, value: Any) -> bool:
        return _descends(_type(value), cls)

    def __subclasscheck__(cls, subclass: Any) -> bool:
        return _descends(subclass, cls)

    def __repr__(cls) -> str:
        return f"<class '{_qualified_name(cls)}'>"

    def __or__(cls, other: Any) -> Any:
        return _union(cls, other)

    def __ror__(cls, other: Any) -> Any:
        return _union(other, cls)

    def mro(cls) -> list[Any]:
        return _list_of(cls.__mro__)

    def __subclasses__(cls) -> Any:
        return (
            _of_class(cls, _symbol("%subclasses"))[:]
            if _is_users(cls)
            else _refuse("a library class's `__subclasses__`")
        )


class super:
    def __new__(cls, start: Any = _missing, owner: Any = None, /) -> Any:
        if start is _missing:
            raise RuntimeError("super(): no arguments")
        if not (_descends(_type(owner), start) or (_is_class(owner) and _descends(owner, start))):
            raise TypeError("super(type, obj): obj must be an instance or subtype of type")
        return _primitive("record", _super_type, start, owner)


def _wrappers(native: Any) -> Any:
    """A record of a built-in type's attributes, whose methods also take the instances of its subclasses."""
    if _of_class(native, _symbol("%wrappers")) is _missing:
        record = _primitive("property-record", _class_type)
        for base in _of_class(native, _symbol("%mro"))[-2::-1]:
            for key in _keys_of(base):
                _set_of_class(record, key, _wrapper(native, key, _of_class(base, key)))
        _set_of_class(native, _symbol("%wrappers"), record)
        _wrapped_types.append(native)
    return _of_class(native, _symbol("%wrappers"))


def _wrapper(native: Any, key: Any, member: Any) -> Any:
    def new(cls: Any, /, *arguments: Any, **keywords: Any) -> Any:
        if cls is native:
            return member(cls, *arguments, **keywords)
        made = _new_instance(cls)
        _set_own(made, _symbol("%raw"), member(native, *arguments, **keywords))
        return made

    def get_item(self: Any, key: Any) -> Any:
        if _special(self, "__missing__") is not _missing and key not in _raw(self):
            return self.__missing__(key)
        return _raw(self)[key]

    def set_item(self: Any, key: Any, value: Any) -> None:
        _raw(self)[key] = value

    def in_place(self: Any, other: Any) -> Any:
        result = member(_raw(self), other)
        return self if result is _raw(self) else result

    if not _primitive("procedure?", member):
        is_property = _is_instance(member) and _own(member, _symbol("%getter"), None) is not None
        return property(lambda self: member.fget(_raw(self))) if is_property else member
    name = _primitive("symbol->string", key)
    if name == "__new__":
        return new
    if name == "__repr__" and (native is set or native is frozenset):
        return lambda self: member(self) if _type(self) is native else f"{_type_name(self)}({set(self) or ''})"
    if name == "__getitem__" or name == "__setitem__":
        return get_item if name == "__getitem__" else set_item
    if name in ("__iadd__", "__isub__", "__imul__", "__iand__", "__ior__", "__ixor__"):
        return in_place
    return lambda self, /, *arguments, **keywords: member(_raw(self), *arguments, **keywords)
