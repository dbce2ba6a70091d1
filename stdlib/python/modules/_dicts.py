# `collections.defaultdict` and `collections.OrderedDict`.


class defaultdict(dict):
    __module__ = "collections"
    _has_plain_items = True

    def __init__(self, default_factory: Any = None, /, *arguments: Any, **keywords: Any) -> None:
        if default_factory is not None and not callable(default_factory):
            raise TypeError("first argument must be callable or None")
        self.default_factory = default_factory
        _raw(self).update(*arguments, **keywords)

    def __getitem__(self, key: Any) -> Any:
        value = _raw(self).get(key, _missing)
        return self.__missing__(key) if value is _missing else value

    def __missing__(self, key: Any) -> Any:
        if self.default_factory is None:
            raise KeyError(key)
        value = self[key] = self.default_factory()
        return value

    def copy(self) -> Any:
        return _type(self)(self.default_factory, self)

    def __or__(self, other: Any) -> Any:
        return _type(self)(self.default_factory, _raw(self) | other)

    def __repr__(self) -> str:
        return f"{_type_name(self)}({self.default_factory!r}, {_raw(self)!r})"


class OrderedDict(dict):
    __module__ = "collections"
    _has_plain_items = True

    def move_to_end(self, key: Any, last: bool = True) -> None:
        table = _raw(self)
        value = table.pop(key)
        if last:
            table[key] = value
        else:
            _primitive("hashtable-assign!", table, {key: value} | table)

    def popitem(self, last: bool = True) -> tuple[Any, Any]:
        table = _raw(self)
        if not table:
            raise KeyError("dictionary is empty")
        if last:
            return table.popitem()
        key = _primitive("hashtable-key", table, _primitive("hashtable-first", table))
        return key, table.pop(key)

    def keys(self) -> Any:
        return odict_keys(_raw(self))

    def values(self) -> Any:
        return odict_values(_raw(self))

    def items(self) -> Any:
        return odict_items(_raw(self))

    def copy(self) -> Any:
        return _type(self)(self)

    def __or__(self, other: Any) -> Any:
        return _type(self)(_raw(self) | other)

    def __eq__(self, other: Any) -> Any:
        return _raw(self) == _raw(other) and (not isinstance(other, OrderedDict) or _listed(self) == _listed(other))

    def __repr__(self) -> str:
        return f"{_type_name(self)}({_entries(_raw(self)) or ''})"
