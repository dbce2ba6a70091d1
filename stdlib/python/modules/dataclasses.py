# Classes whose methods follow from their annotated fields.


class _MISSING_TYPE:
    pass


MISSING: Any = _MISSING_TYPE()


class FrozenInstanceError(AttributeError):
    pass


class Field:
    name = ""

    def __init__(
        self,
        *,
        default: Any = MISSING,
        default_factory: Any = MISSING,
        init: bool = True,
        repr: bool = True,
        hash: Any = None,
        compare: bool = True,
        metadata: Any = None,
        kw_only: Any = MISSING,
    ) -> None:
        if default is not MISSING and default_factory is not MISSING:
            raise ValueError("cannot specify both default and default_factory")
        self.default, self.default_factory, self.metadata = default, default_factory, metadata or {}
        self.init, self.repr, self.hash, self.compare = init, repr, hash, compare
        self.kw_only = kw_only

    def _has_default(self) -> bool:
        return self.default is not MISSING or self.default_factory is not MISSING

    @property
    def type(self) -> Any:
        return _refuse("the type of a field")


field = Field


def _own_field(cls: Any, name: str) -> Field:
    value = getattr(cls, name, MISSING)
    made = value if isinstance(value, Field) else Field(default=value)
    made.name = name
    if _special(made.default, "__hash__") is None:
        raise ValueError(f"mutable default {_type(made.default)} for field {name} is not allowed: use default_factory")
    if made is value and made.default is MISSING:
        delattr(cls, name)
    elif made is value:
        setattr(cls, name, made.default)
    return made


def _initializer(cls: Any, members: list[Field]) -> Any:
    positional = [one for one in members if one.init and not one.kw_only]
    taken = positional + [one for one in members if one.init and one.kw_only]
    for earlier, later in zip(positional, positional[1:]):
        if earlier._has_default() and not later._has_default():
            raise TypeError(f"non-default argument {later.name!r} follows default argument")
    names, defaults = [one.name for one in taken], {one.name: one.default for one in taken if one._has_default()}
    label, has_sequel = cls.__qualname__ + ".__init__", hasattr(cls, "__post_init__")
    places = [(one, _attribute_key(one.name), names.index(one.name) if one.init else None) for one in members]

    def __init__(self: Any, /, *arguments: Any, **keywords: Any) -> None:
        if len(positional) < len(arguments) <= len(names):
            most = _counted(len(positional) + 1, "positional argument")
            raise TypeError(f"{label}() takes {most} but {len(arguments) + 1} were given")
        values = _bound_arguments(label, names, defaults, arguments, keywords)
        for one, key, place in places:
            value = one.default if place is None else values[place]
            if value is not MISSING and not _is_instance(_special(self, key)):
                _set_own(self, key, value)
            elif value is not MISSING or one.default_factory is not MISSING:
                object.__setattr__(self, one.name, one.default_factory() if value is MISSING else value)
        if has_sequel:
            self.__post_init__()

    return __init__


def _shown(self: Any) -> str:
    if any(outer is self for outer in _being_shown):
        return "..."
    names = [one.name for one in fields(self) if one.repr]
    return _items_repr(self, _type(self).__qualname__ + "(", names, ")", lambda name: f"{name}={getattr(self, name)!r}")


def _compared(self: Any) -> tuple[Any, ...]:
    return _tuple_of([getattr(self, one.name) for one in fields(self) if one.compare])


def _hashed(self: Any) -> int:
    return hash(
        tuple(getattr(self, one.name) for one in fields(self) if one.hash or (one.hash is None and one.compare))
    )


def _comparison(relation: Any) -> Any:
    return lambda a, b: relation(_compared(a), _compared(b)) if _type(a) is _type(b) else NotImplemented


def _frozen(verb: str) -> Any:
    def method(self: Any, name: str, *value: Any) -> None:
        raise FrozenInstanceError(f"cannot {verb} field {name!r}")

    return method


def dataclass(
    cls: Any = None,
    /,
    *,
    init: bool = True,
    repr: bool = True,
    eq: bool = True,
    order: bool = False,
    unsafe_hash: bool = False,
    frozen: bool = False,
    match_args: bool = True,
    kw_only: bool = False,
    slots: bool = False,
) -> Any:
    def complete(cls: Any) -> Any:
        own = dict(_members_of(cls))
        known = {
            name: one
            for base in cls.__mro__[::-1]
            for name, one in _members_of(base).get("__dataclass_fields__", {}).items()
        }
        for name, annotation in own.get("__annotations__", {}).items():
            if "ClassVar" not in str(annotation):
                one = known[name] = _own_field(cls, name)
                one.kw_only = kw_only if one.kw_only is MISSING else one.kw_only
        cls.__dataclass_fields__ = known
        added: dict[str, Any] = {"__slots__": tuple(known)} if slots else {}
        added |= (
            {"__match_args__": tuple(name for name, one in known.items() if one.init and not one.kw_only)}
            if match_args
            else {}
        )
        added |= {"__init__": _initializer(cls, list(known.values()))} if init else {}
        added |= {"__repr__": _shown} if repr else {}
        added |= {"__eq__": _comparison(lambda a, b: a == b), "__hash__": None} if eq else {}
        added |= {"__hash__": _hashed} if unsafe_hash or (eq and frozen) else {}
        added |= {"__setattr__": _frozen("assign to"), "__delattr__": _frozen("delete")} if frozen else {}
        if order:
            added |= {"__lt__": _comparison(lambda a, b: a < b), "__le__": _comparison(lambda a, b: a <= b)}
            added |= {"__gt__": _comparison(lambda a, b: a > b), "__ge__": _comparison(lambda a, b: a >= b)}
        for name, member in added.items():
            if own.get(name) is None:
                setattr(cls, name, member)
        return cls

    return complete if cls is None else complete(cls)


def is_dataclass(obj: Any) -> bool:
    return hasattr(obj, "__dataclass_fields__")


def fields(class_or_instance: Any) -> tuple[Field, ...]:
    if not is_dataclass(class_or_instance):
        raise TypeError("must be called with a dataclass type or instance")
    return _tuple_of(_primitive("hashtable-values", class_or_instance.__dataclass_fields__))


def _unpacked(value: Any, make: Any) -> Any:
    from copy import deepcopy

    if is_dataclass(value) and not isinstance(value, type):
        return make([(one.name, _unpacked(getattr(value, one.name), make)) for one in fields(value)])
    if _type(value) in (list, tuple):
        return _type(value)([_unpacked(item, make) for item in value])
    return {key: _unpacked(item, make) for key, item in value.items()} if _type(value) is dict else deepcopy(value)


def asdict(obj: Any) -> Any:
    return _unpacked(obj, dict)


def astuple(obj: Any) -> Any:
    return _unpacked(obj, lambda pairs: tuple(value for _, value in pairs))


def replace(obj: Any, /, **changes: Any) -> Any:
    return _type(obj)(**({one.name: getattr(obj, one.name) for one in fields(obj) if one.init} | changes))
