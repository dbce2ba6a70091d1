# The abstract containers. Each knows its members by their methods, or by the names of the library's types.


class _Abstract(type):
    def __instancecheck__(cls, instance: Any) -> bool:
        return cls.__subclasscheck__(_type(instance))

    def __subclasscheck__(cls: Any, subclass: Any) -> bool:
        own = _members_of(cls)
        if "_methods" in own:
            return all(getattr(subclass, name, None) is not None for name in own["_methods"].split())
        types = own.get("_types", "").split()
        return any(
            base is cls or (base.__name__ in types and base.__module__ != "__main__") for base in subclass.__mro__
        )

    def __getitem__(cls, arguments: Any) -> Any:
        return GenericAlias(cls, arguments)


class Hashable(metaclass=_Abstract):
    _methods = "__hash__"


class Sized(metaclass=_Abstract):
    _methods = "__len__"


class Container(metaclass=_Abstract):
    _methods = "__contains__"


class Callable(metaclass=_Abstract):
    _methods = "__call__"


class Iterable(metaclass=_Abstract):
    _methods = "__iter__"


class Reversible(Iterable):
    _types = "list tuple str range dict deque Sequence"


class Collection(Sized, Iterable, Container):
    _methods = "__len__ __iter__ __contains__"


class Iterator(Iterable):
    _methods = "__iter__ __next__"

    def __iter__(self) -> Any:
        return self


class Generator(Iterator):
    _types = "generator"


class Sequence(Reversible, Collection):
    _types = "list tuple str range bytes deque"

    def __iter__(self: Any) -> Any:
        return _indexing_iterator(self)

    def __contains__(self, value: Any) -> bool:
        return value in _listed(self)

    def index(self, value: Any) -> int:
        return _listed(self).index(value)

    def count(self, value: Any) -> int:
        return _listed(self).count(value)


def _no_subclasses(cls: Any) -> None:
    if cls.__module__ != __name__:
        _refuse(f"a class that extends `{cls.__mro__[1].__name__}`")


class MutableSequence(Sequence):
    _types = "list deque bytearray"

    def append(self: Any, value: Any) -> None:
        self.insert(len(self), value)

    def extend(self, values: Any) -> None:
        for value in _listed(values):
            self.append(value)

    def __iadd__(self, values: Any) -> Any:
        self.extend(values)
        return self

    def pop(self: Any, index: int = -1) -> Any:
        value = self[index]
        del self[index]
        return value

    def remove(self: Any, value: Any) -> None:
        del self[self.index(value)]

    clear = reverse = _unsupported("MutableSequence.clear or reverse")


class Set(Collection):
    _types = "set frozenset dict_keys dict_items"
    __init_subclass__: Any = classmethod(_no_subclasses)


class MutableSet(Set):
    _types = "set"


class KeysView(Set):
    _types = "dict_keys"


class ItemsView(Set):
    _types = "dict_items"


class ValuesView(Collection):
    _types = "dict_values"


class _MappingView(_SetView):
    def __init__(self, mapping: Any, name: str, item: Any) -> None:
        self._source, self._name, self._item = mapping, name, item

    def __iter__(self) -> Any:
        return map(self._item, self._source)

    def __contains__(self, value: Any) -> bool:
        return value in (self._source if self._name == "KeysView" else iter(self))

    def __repr__(self) -> str:
        return f"{self._name}({self._source!r})"


class Mapping(Collection):
    _types = "dict"

    def get(self: Any, key: Any, default: Any = None) -> Any:
        try:
            return self[key]
        except KeyError:
            return default

    def __contains__(self, key: Any) -> bool:
        return Mapping.get(self, key, _done) is not _done

    def keys(self) -> Any:
        return _MappingView(self, "KeysView", lambda key: key)

    def items(self: Any) -> Any:
        return _MappingView(self, "ItemsView", lambda key: (key, self[key]))

    def values(self: Any) -> Any:
        return _MappingView(self, "ValuesView", lambda key: self[key])

    def __eq__(self, other: Any) -> bool:
        return isinstance(other, Mapping) and dict(self.items()) == dict(other.items())


class MutableMapping(Mapping):
    __delitem__: Any
    _types = "dict"

    def pop(self: Any, key: Any, default: Any = _missing) -> Any:
        value = _present(key, self.get(key, default))
        if key in self:
            del self[key]
        return value

    def setdefault(self: Any, key: Any, default: Any = None) -> Any:
        if key not in self:
            self[key] = default
        return self[key]

    def update(self: Any, other: Any = (), /, **keywords: Any) -> None:
        for key, value in dict(other, **keywords).items():
            self[key] = value

    def popitem(self: Any) -> tuple[Any, Any]:
        key = _present("", next(iter(self.keys())) if len(self) else _missing)
        return key, self.pop(key)

    def clear(self) -> None:
        for key in _listed(self):
            self.pop(key)
