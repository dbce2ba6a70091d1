# `dict` and its views.


def _dict_of(*parts: Any) -> Any:
    table = _primitive("hashtable", _symbol("dict"))
    at = 0
    while at < len(parts):
        _store(table, parts[at], parts[at + 1])
        at += 2
    return table


def _pairs_in(source: Any) -> Iterator[Any]:
    """The keys and values of a mapping, or of an iterable of pairs."""
    if hasattr(source, "keys"):
        for key in source.keys():
            yield key, source[key]
        return
    for at, item in enumerate(source):
        if _attempt("sequence-length", item) is NotImplemented:
            if _special(item, "__iter__") is _missing:
                raise TypeError(f"cannot convert dictionary update sequence element #{at} to a sequence")
            item = _listed(item)
        if len(item) != 2:
            raise ValueError(f"dictionary update sequence element #{at} has length {len(item)}; 2 is required")
        yield item


def _update(table: Any, source: Any) -> Any:
    if isinstance(source, dict):
        # A module's `__dict__` is up to date only once one of its methods has run.
        return _merge(table, _raw(source) if _own(source, _symbol("%owner"), None) is None else source.copy())
    for key, value in _pairs_in(source):
        _store(table, key, value)
    return table


def _dict_repr(table: Any) -> str:
    return _items_repr(table, "{", _entries(table), "}", lambda entry: repr(entry[0]) + ": " + repr(entry[1]))


def _have_same_entries(a: Any, b: Any) -> bool:
    return len(a) == len(b) and all(_has_entry(b, key, value) for key, value in _entries(a))


def _has_entry(table: Any, key: Any, value: Any) -> bool:
    found = _lookup(table, key, _missing)
    return found is not _missing and (found is value or _truth(found == value))


def _present(key: Any, value: Any) -> Any:
    if value is _missing:
        raise KeyError(key)
    return value


@_native
class dict:
    def __new__(cls, /, *arguments: Any, **keywords: Any) -> Any:
        return {}

    def __init__(self, source: Any = _missing, /, **keywords: Any) -> None:
        _merge(self if source is _missing else _update(self, source), keywords)

    def get(self, key: Any, default: Any = None, /) -> Any:
        value = _attempt("hashtable-ref", self, key, default)
        return _lookup(self, key, default) if value is NotImplemented else value

    def items(self) -> Any:
        return dict_items(self)

    def keys(self) -> Any:
        return dict_keys(self)

    def values(self) -> Any:
        return dict_values(self)

    def setdefault(self, key: Any, default: Any = None, /) -> Any:
        value = _lookup(self, key, _missing)
        if value is not _missing:
            return value
        _store(self, key, default)
        return default

    def pop(self, key: Any, default: Any = _missing, /) -> Any:
        value = _discard(self, key)
        return _present(key, default if value is _missing else value)

    def popitem(self) -> tuple[Any, Any]:
        if not self:
            raise KeyError("popitem(): dictionary is empty")
        key = _primitive("hashtable-key", self, _primitive("hashtable-last", self))
        return key, _discard(self, key)

    update = __init__

    def copy(self) -> Any:
        return _merge({}, self)

    def clear(self) -> None:
        _primitive("hashtable-assign!", self, {})

    @classmethod
    def fromkeys(cls, iterable: Any, value: Any = None, /) -> Any:
        result = cls()
        for key in iterable:
            result[key] = value
        return result

    def __getitem__(self, key: Any) -> Any:
        return _present(key, _lookup(self, key, _missing))

    def __setitem__(self, key: Any, value: Any) -> None:
        _store(self, key, value)

    def __delitem__(self, key: Any) -> None:
        _present(key, _discard(self, key))

    def __contains__(self, key: Any) -> bool:
        return _position(self, key) is not False

    def __len__(self) -> int:
        return len(self)

    def __iter__(self) -> Any:
        return dict_keyiterator(self)

    def __reversed__(self) -> Any:
        return reversed(_listed(self))

    def __or__(self, other: Any) -> Any:
        return _update(self.copy(), other) if isinstance(other, dict) else NotImplemented

    def __ror__(self, other: Any) -> Any:
        return _merge(_update({}, other), self) if isinstance(other, dict) else NotImplemented

    def __ior__(self, other: Any) -> Any:
        return _update(self, other)

    def __eq__(self, other: Any) -> Any:
        return _nested(_have_same_entries, self, _raw(other)) if isinstance(other, dict) else NotImplemented

    __hash__ = None

    def __repr__(self) -> str:
        return _dict_repr(self)

    @classmethod
    def __class_getitem__(cls, arguments: Any) -> Any:
        return GenericAlias(cls, arguments)


class _View:
    __iter__: Any

    def __init__(self, table: Any) -> None:
        self._source = table

    def __len__(self) -> int:
        return len(self._source)

    def __reversed__(self) -> Any:
        return reversed(_listed(self))

    def __repr__(self) -> str:
        return f"{_type_name(self)}({_listed(self)!r})"


def _as_set(value: Any) -> Any:
    return set(value) if isinstance(value, (set, frozenset, _SetView)) else NotImplemented


class _SetView(_View):
    __or__, __ror__ = _both_ways(lambda value: value, lambda a, b: set(a).union(b))
    __sub__, __rsub__ = _both_ways(lambda value: value, lambda a, b: _remove_all(set(a), b))
    __xor__, __rxor__ = _both_ways(lambda value: value, lambda a, b: _toggle_all(set(a), b))
    __lt__ = _forward(_as_set, lambda a, b: a < b)
    __le__ = _forward(_as_set, lambda a, b: a <= b)
    __gt__ = _forward(_as_set, lambda a, b: a > b)
    __ge__ = _forward(_as_set, lambda a, b: a >= b)

    def __and__(self: Any, other: Any) -> Any:
        if _type(other) is set and len(self) <= len(other):
            return other.intersection(self)
        if isinstance(other, _SetView) and len(other) > len(self):
            self, other = other, self
        return {item for item in other if item in self}

    __rand__ = __and__

    def __eq__(self: Any, other: Any) -> bool:
        if not isinstance(other, (set, frozenset, _SetView)):
            return NotImplemented
        return len(self) == len(other) and all(map(other.__contains__, self))

    __hash__ = None

    def __contains__(self, key: Any) -> bool:
        return key in self._source

    def isdisjoint(self, other: Any, /) -> bool:
        return not self & other


class dict_keys(_SetView):
    def __iter__(self) -> Any:
        return dict_keyiterator(self._source)


class dict_items(_SetView):
    def __iter__(self) -> Any:
        return dict_itemiterator(self._source)

    def __contains__(self, item: Any) -> bool:
        return isinstance(item, tuple) and len(item) == 2 and _has_entry(self._source, item[0], item[1])


class dict_values(_View):
    def __iter__(self) -> Any:
        return dict_valueiterator(self._source)


class odict_keys(dict_keys):
    pass


class odict_items(dict_items):
    pass


class odict_values(dict_values):
    pass
