# The containers of `collections` that keep their items in others.

from collections.abc import MutableMapping, MutableSequence


class ChainMap(MutableMapping):
    __module__ = "collections"

    def __init__(self, *maps: Any) -> None:
        self.maps = _listed(maps) or [{}]

    def __getitem__(self, key: Any) -> Any:
        return _present(key, next((layer for layer in self.maps if key in layer), {key: _missing})[key])

    def __setitem__(self, key: Any, value: Any) -> None:
        self.maps[0][key] = value

    def __delitem__(self, key: Any) -> None:
        if key not in self.maps[0]:
            raise KeyError(f"Key not found in the first mapping: {key!r}")
        del self.maps[0][key]

    def __iter__(self) -> Any:
        return iter({key: None for layer in self.maps[::-1] for key in layer})

    def __len__(self) -> int:
        return len(_listed(self))

    def new_child(self, m: Any = None) -> Any:
        return _type(self)({} if m is None else m, *self.maps)

    def copy(self) -> Any:
        return self.parents.new_child(self.maps[0].copy()) if self.maps[1:] else _type(self)(self.maps[0].copy())

    @property
    def parents(self) -> Any:
        return _type(self)(*self.maps[1:])

    def __repr__(self) -> str:
        return f"{_type_name(self)}({repr(self.maps)[1:-1]})"

    __or__ = clear = pop = popitem = _unsupported("ChainMap.pop, popitem, clear or |")


class UserDict(MutableMapping):
    __module__ = "collections"

    def __init__(self, source: Any = None, /, **keywords: Any) -> None:
        self.data: dict[Any, Any] = {}
        self.update(source or (), **keywords)

    def __getitem__(self: Any, key: Any) -> Any:
        return self.data[key] if key in self.data or not hasattr(self, "__missing__") else self.__missing__(key)

    def __setitem__(self, key: Any, value: Any) -> None:
        self.data[key] = value

    def __delitem__(self, key: Any) -> None:
        del self.data[key]

    def __contains__(self, key: Any) -> bool:
        return key in self.data

    def __iter__(self) -> Any:
        return iter(self.data)

    def __len__(self) -> int:
        return len(self.data)

    def __repr__(self) -> str:
        return repr(self.data)

    __or__ = copy = fromkeys = _unsupported("UserDict.copy, fromkeys or |")


def _unwrapped(value: Any) -> Any:
    return value.data if isinstance(value, UserList) else value


def _on_data(name: str) -> Any:
    def method(self: Any, *arguments: Any, **keywords: Any) -> Any:
        is_operator = name[0] == "_" and name not in ("__setitem__", "__contains__")
        result = getattr(self.data, name)(*(map(_unwrapped, arguments) if is_operator else arguments), **keywords)
        is_new = name in ("copy", "__add__", "__mul__") or (name == "__getitem__" and _type(arguments[0]) is slice)
        return self if name == "__iadd__" else _type(self)(result) if is_new else result

    return method


class UserList(MutableSequence):
    __module__ = "collections"
    __hash__: Any = None

    def __init__(self, initlist: Any = None) -> None:
        self.data = [] if initlist is None else _listed(initlist)


for _name in "add contains delitem eq ge getitem gt iadd le len lt mul repr setitem".split():
    setattr(UserList, f"__{_name}__", _on_data(f"__{_name}__"))
for _name in "append clear copy count extend index insert pop remove reverse sort".split():
    setattr(UserList, _name, _on_data(_name))
