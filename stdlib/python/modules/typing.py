# Names for annotations. Annotations are never evaluated, so most need only be there to import.

TYPE_CHECKING = False


class _Form:
    """A name that takes any subscript. `origin` names the class that it stands for, if there is one."""

    def __init__(self, name: str, origin: str = "") -> None:
        self.__name__ = name
        self._origin = origin

    def _class(self) -> Any:
        import collections
        import collections.abc

        if not self._origin:
            raise TypeError(f"{self!r} cannot be used with isinstance()")
        known = {"list": list, "dict": dict, "set": set, "frozenset": frozenset, "tuple": tuple, "type": type}
        module = collections if self._origin in ("deque", "defaultdict", "Counter", "OrderedDict") else collections.abc
        return known.get(self._origin) or getattr(module, self._origin)

    def __getitem__(self, arguments: Any) -> Any:
        return GenericAlias(self, arguments)

    def __instancecheck__(self, value: Any) -> bool:
        return isinstance(value, self._class())

    def __mro_entries__(self, bases: Any) -> tuple[Any, ...]:
        return (self._class(),)

    def __or__(self, other: Any) -> Any:
        return _union(self, other)

    def __ror__(self, other: Any) -> Any:
        return _union(other, self)

    def __repr__(self) -> str:
        return "typing." + self.__name__


_PLAIN = """Annotated Any AnyStr BinaryIO ClassVar Concatenate Final IO Literal LiteralString Match Never NoReturn
    NotRequired Optional Pattern Required Self SupportsAbs SupportsFloat SupportsIndex SupportsInt TextIO TypeAlias
    TypeGuard Union Unpack """
_ABSTRACT = """Callable Collection Container Counter Generator Hashable ItemsView Iterable Iterator KeysView Mapping
    MutableMapping MutableSequence MutableSet OrderedDict Reversible Sequence Sized ValuesView """
_CONCRETE = "DefaultDict Deque Dict FrozenSet List Set Tuple Type "
_OTHERS = """AbstractSet Generic NamedTuple NewType ParamSpec Protocol TYPE_CHECKING Text TypeVar TypedDict cast final
    no_type_check overload runtime_checkable"""


def _words(text: str) -> list[str]:
    return _primitive("string-words", text, " \n")


__all__ = _words(_PLAIN + _ABSTRACT + _CONCRETE + _OTHERS)


def __getattr__(name: str) -> object:
    made: object
    if name in _words(_PLAIN):
        made = _Form(name)
    elif name in _words(_CONCRETE):
        made = _Form(name, _primitive("string-downcase", name))
    elif name in _words(_ABSTRACT) or name == "AbstractSet":
        made = _Form(name, "Set" if name == "AbstractSet" else name)
    elif name == "NamedTuple" or name == "TypedDict":
        import _typed_records

        made = getattr(_typed_records, name)
    elif name == "Text":
        made = str
    else:
        return _missing
    return _kept(__name__, name, made)


class TypeVar(_Form):
    def __init__(self, name: str, *constraints: object, **options: object) -> None:
        super().__init__(name)

    def __repr__(self) -> str:
        return "~" + self.__name__


ParamSpec = TypeVar


class Generic:
    @classmethod
    def __class_getitem__(cls, arguments: object) -> object:
        return cls


class Protocol(Generic):
    pass


def _unchanged(value: object) -> object:
    return value


overload = final = no_type_check = _unchanged


def runtime_checkable(cls: object) -> object:
    names = [name for name, member in _members_of(cls).items() if callable(member)]

    def check(protocol: object, value: object) -> bool:
        return all(hasattr(value, name) for name in names) if protocol is cls else _descends(_type(value), protocol)

    _set_of_class(cls, _symbol("%class"), type("_ProtocolMeta", (type,), {"__instancecheck__": check}))
    return cls


def cast(typ: object, val: object) -> object:
    return val


def NewType(name: str, tp: object) -> object:
    return _unchanged
