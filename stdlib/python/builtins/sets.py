# `set` and `frozenset`. Each operation adds and removes keys in CPython's order, since that decides how a set prints.


def _set_like(model: Any) -> Any:
    return _primitive("hashtable", _primitive("hashtable-tag", model), True)


def _set_of(*items: Any) -> Any:
    return _add_all(_primitive("hashtable", _symbol("set"), True), items)


def _constant_set_of(*items: Any) -> Any:
    """CPython's compiler makes a frozen set of such a display, and makes it again as it pools the constants."""
    return _merge(_set_of(), _set_of(*_set_of(*items)))


def _add_all(table: Any, items: Any) -> Any:
    if _primitive("hashtable?", items) or isinstance(items, (set, frozenset)):
        return _merge(table, _raw(items))
    if _attempt("hashtable-set-all!", table, items, None) is NotImplemented:
        for item in items:
            _store(table, item, None)
    return table


def _remove_all(table: Any, items: Any) -> Any:
    for item in _listed(items):
        _discard(table, item)
    _primitive("hashtable-tidy!", table)
    return table


def _toggle_all(table: Any, items: Any) -> Any:
    for item in _listed(items if _primitive("hashtable?", items) else _add_all(_set_of(), items)):
        if _discard(table, item) is _missing:
            _store(table, item, None)
    return table


def _as_table(value: Any) -> Any:
    return _raw(value) if isinstance(value, (set, frozenset)) else NotImplemented


def _copied(table: Any) -> Any:
    return _merge(_set_like(table), table)


def _intersection(table: Any, other: Any) -> Any:
    result = _set_like(table)
    if _as_table(other) is not NotImplemented and len(other) > len(table):
        table, other = other, table
    return _add_all(result, [item for item in other if item in table])


def _difference(table: Any, other: Any) -> Any:
    if not _primitive("hashtable?", other) or len(table) // 4 > len(other):
        return _remove_all(_copied(table), other)
    return _add_all(_set_like(table), [item for item in _listed(table) if item not in other])


def _symmetric_difference(table: Any, other: Any) -> Any:
    return _toggle_all(_add_all(_set_like(table), other), table)


def _is_subset(table: Any, other: Any) -> bool:
    if len(table) > len(other):
        return False
    for item in _listed(table):
        if item not in other:
            return False
    return True


def _folded(operation: Any, table: Any, others: tuple[Any, ...]) -> Any:
    for other in others:
        table = operation(table, other)
    return table


def _as_key(item: Any) -> Any:
    """A set can be looked for, though it cannot be added."""
    return frozenset(item) if _primitive("hashtable?", item) and _type(item) is set else item


def _frozen_hash(table: Any) -> int:
    mask, code = 2**64 - 1, (len(table) + 1) * 1927868237
    for item in table:
        part = hash(item) & mask
        code ^= (part ^ 89869747 ^ part << 16) * 3644798167 & mask
    code = (code ^ code >> 11 ^ code >> 25) * 69069 + 907133923 & mask
    return code - 2**64 if code >> 63 else code


def _sharing_set_methods(cls: Any) -> Any:
    for key in _keys_of(_SetMethods):
        if _primitive("procedure?", _of_class(_SetMethods, key)):
            _set_of_class(cls, key, _of_class(_SetMethods, key))
    return cls


class _SetMethods:
    """The methods that change nothing. `set` and `frozenset` each have these as their own."""

    def __contains__(self: Any, item: Any) -> bool:
        return _position(self, _as_key(item)) is not False

    def __len__(self: Any) -> int:
        return len(self)

    def __iter__(self: Any) -> Any:
        return set_iterator(self)

    def copy(self: Any) -> Any:
        return _copied(self)

    def union(self: Any, *others: Any) -> Any:
        return _folded(_add_all, _copied(self), others)

    def intersection(self: Any, *others: Any) -> Any:
        return _folded(_intersection, self, others) if others else _copied(self)

    def difference(self: Any, *others: Any) -> Any:
        return _folded(_remove_all, _difference(self, others[0]), others[1:]) if others else _copied(self)

    def symmetric_difference(self: Any, other: Any, /) -> Any:
        return _symmetric_difference(self, other)

    def issubset(self: Any, other: Any, /) -> bool:
        return _is_subset(self, other if _primitive("hashtable?", other) else set(other))

    def issuperset(self: Any, other: Any, /) -> bool:
        return all(item in self for item in other)

    def isdisjoint(self: Any, other: Any, /) -> bool:
        return not _intersection(self, other)

    __or__, __ror__ = _both_ways(_as_table, lambda a, b: _merge(_copied(a), b))
    __and__, __rand__ = _both_ways(_as_table, lambda a, b: _intersection(a, b))
    __sub__, __rsub__ = _both_ways(_as_table, lambda a, b: _difference(a, b))
    __xor__, __rxor__ = _both_ways(_as_table, lambda a, b: _symmetric_difference(a, b))
    __eq__ = _forward(_as_table, lambda a, b: len(a) == len(b) and _is_subset(a, b))
    __le__ = _forward(_as_table, lambda a, b: _is_subset(a, b))
    __lt__ = _forward(_as_table, lambda a, b: len(a) < len(b) and _is_subset(a, b))
    __ge__ = _forward(_as_table, lambda a, b: _is_subset(b, a))
    __gt__ = _forward(_as_table, lambda a, b: len(a) > len(b) and _is_subset(b, a))


def _in_place(name: str) -> Any:
    def method(self: Any, other: Any) -> Any:
        if _as_table(other) is NotImplemented:
            return NotImplemented
        getattr(self, name)(other)
        return self

    return method


@_native
@_made_by(lambda iterable=(), /: _add_all(_primitive("hashtable", _symbol("set"), True), iterable))
@_sharing_set_methods
class set:
    def __new__(cls, *arguments: Any, **keywords: Any) -> Any:
        return _primitive("hashtable", _symbol("set"), True)

    def __init__(self, iterable: Any = (), /) -> None:
        _add_all(self, iterable)

    def add(self, item: Any, /) -> None:
        _store(self, item, None)

    def remove(self, item: Any, /) -> None:
        _present(item, _discard(self, _as_key(item)))

    def discard(self, item: Any, /) -> None:
        _discard(self, _as_key(item))

    def pop(self) -> Any:
        if not self:
            raise KeyError("pop from an empty set")
        item = _primitive("hashtable-key", self, _primitive("hashtable-first", self))
        _primitive("hashtable-delete!", self)
        return item

    def clear(self) -> None:
        _primitive("hashtable-assign!", self, _set_of())

    def update(self, *others: Any) -> None:
        _folded(_add_all, self, others)

    def difference_update(self, *others: Any) -> None:
        _folded(_remove_all, self, others)

    def symmetric_difference_update(self, other: Any, /) -> None:
        _toggle_all(self, other)

    def intersection_update(self, *others: Any) -> None:
        _primitive("hashtable-assign!", self, self.intersection(*others))

    __ior__ = _in_place("update")
    __isub__ = _in_place("difference_update")
    __ixor__ = _in_place("symmetric_difference_update")
    __iand__ = _in_place("intersection_update")
    __hash__ = None

    def __repr__(self) -> str:
        return _items_repr(self, "{", _listed(self), "}") if self else "set()"

    @classmethod
    def __class_getitem__(cls, arguments: Any) -> Any:
        return GenericAlias(cls, arguments)


@_native
@_sharing_set_methods
class frozenset:
    def __new__(cls, iterable: Any = (), /) -> Any:
        if _type(iterable) is frozenset:
            return iterable
        return _add_all(_primitive("hashtable", _symbol("frozenset"), True), iterable)

    def __hash__(self) -> int:
        return _frozen_hash(self)

    def __repr__(self) -> str:
        return _items_repr(self, "frozenset({", _listed(self), "})") if self else "frozenset()"

    @classmethod
    def __class_getitem__(cls, arguments: Any) -> Any:
        return GenericAlias(cls, arguments)
