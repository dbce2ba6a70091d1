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


def _forms(names: str) -> list[Any]:
    return [_Form(name) for name in _primitive("string-words", names, " ")]


def _abstract(names: str) -> list[Any]:
    return [_Form(name, name) for name in _primitive("string-words", names, " ")]


Any, Optional, Union, Literal, Final, ClassVar = _forms("Any Optional Union Literal Final ClassVar")
NoReturn, Never, Self, TypeAlias, TypeGuard, AnyStr = _forms("NoReturn Never Self TypeAlias TypeGuard AnyStr")
Annotated, IO, TextIO, Pattern, Match, LiteralString = _forms("Annotated IO TextIO Pattern Match LiteralString")
SupportsInt, SupportsFloat, SupportsIndex, SupportsAbs = _forms("SupportsInt SupportsFloat SupportsIndex SupportsAbs")
Callable, Iterable, Iterator, Generator, Sequence = _abstract("Callable Iterable Iterator Generator Sequence")
Mapping, MutableMapping, MutableSequence, MutableSet = _abstract("Mapping MutableMapping MutableSequence MutableSet")
Hashable, Sized, Container, Collection, Reversible = _abstract("Hashable Sized Container Collection Reversible")
Counter, OrderedDict, KeysView, ItemsView, ValuesView = _abstract("Counter OrderedDict KeysView ItemsView ValuesView")
BinaryIO, Concatenate, NotRequired, Required, Unpack = _forms("BinaryIO Concatenate NotRequired Required Unpack")
Text = str
List, Dict, Tuple = _Form("List", "list"), _Form("Dict", "dict"), _Form("Tuple", "tuple")
Set, FrozenSet, AbstractSet = _Form("Set", "set"), _Form("FrozenSet", "frozenset"), _Form("AbstractSet", "Set")
Deque, DefaultDict, Type = _Form("Deque", "deque"), _Form("DefaultDict", "defaultdict"), _Form("Type", "type")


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
    names = [name for name, member in _vars(cls).items() if callable(member)]

    def check(protocol: object, value: object) -> bool:
        return all(hasattr(value, name) for name in names) if protocol is cls else _descends(_type(value), protocol)

    _set_of_class(cls, _symbol("%class"), type("_ProtocolMeta", (type,), {"__instancecheck__": check}))
    return cls


def cast(typ: object, val: object) -> object:
    return val


def NewType(name: str, tp: object) -> object:
    return _unchanged


class _NamedTupleMaker(type):
    def __new__(cls, name: str, bases: tuple[type, ...], namespace: dict[str, Any]) -> Any:
        if not bases:
            return type.__new__(cls, name, bases, namespace)
        from _namedtuple import namedtuple

        fields: list[str] = list(namespace.get("__annotations__", ()))
        made = namedtuple(name, fields, defaults=[namespace[field] for field in fields if field in namespace])
        for key, member in namespace.items():
            if key not in fields:
                setattr(made, key, member)
        return made

    def __call__(cls, name: str, fields: list[tuple[str, object]]) -> Any:
        from _namedtuple import namedtuple

        return namedtuple(name, [field for field, _ in fields])


class NamedTuple(metaclass=_NamedTupleMaker):
    pass


class TypedDict:
    def __new__(cls, *arguments: Any, **keywords: Any) -> Any:
        return dict if cls is TypedDict else dict(*arguments, **keywords)

    def __init_subclass__(cls, total: bool = True) -> None:
        pass
