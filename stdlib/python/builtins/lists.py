# `list` and `tuple`.


def _replace_all(items: list[Any], new: Any) -> None:
    _primitive("vector-splice!", items, 0, len(items), new)


def _extend(items: list[Any], more: Any) -> None:
    if _attempt("vector-splice!", items, len(items), len(items), more) is NotImplemented:
        for item in more:
            _primitive("vector-push!", items, item)


def _set_slice(items: list[Any], part: Any, new: Any) -> None:
    if _special(new, "__iter__") is _missing and _special(new, "__getitem__") is _missing:
        raise TypeError("can only assign an iterable")
    new = _listed(new)
    start, stop, step = _indices(part, len(items))
    if step == 1:
        _primitive("vector-splice!", items, start, max(start, stop), new)
        return
    count = _steps_between(start, stop, step)
    if len(new) != count:
        raise ValueError(f"attempt to assign sequence of size {len(new)} to extended slice of size {count}")
    for item in new:
        items[start] = item
        start += step


def _delete_slice(items: list[Any], part: Any) -> None:
    start, stop, step = _indices(part, len(items))
    if step == 1:
        _primitive("vector-splice!", items, start, max(start, stop))
    else:
        deleted = range(start, stop, step)
        _replace_all(items, [item for at, item in enumerate(items) if at not in deleted])


@_native
@_made_by(lambda iterable=(), /: _listed(iterable))
class list:
    def __new__(cls, *arguments: Any, **keywords: Any) -> Any:
        return []

    def __init__(self, iterable: Any = (), /) -> None:
        _replace_all(self, _listed(iterable))

    def append(self, item: Any, /) -> None:
        _primitive("vector-push!", self, item)

    def pop(self, index: Any = -1, /) -> Any:
        at, length = _index(index), len(self)
        if at < 0:
            at += length
        if at < 0 or at >= length:
            raise IndexError("pop index out of range" if length else "pop from empty list")
        item = self[at]
        _primitive("vector-splice!", self, at, at + 1)
        return item

    def extend(self, iterable: Any, /) -> None:
        _extend(self, iterable)

    def insert(self, index: Any, item: Any, /) -> None:
        at = _bound(_index(index), len(self), 0)
        _primitive("vector-splice!", self, at, at, [item])

    def remove(self, value: Any, /) -> None:
        at = _search(self, value)
        if at < 0:
            raise ValueError("list.remove(x): x not in list")
        _primitive("vector-splice!", self, at, at + 1)

    def index(self, value: Any, start: Any = None, stop: Any = None, /) -> int:
        at = _search(self, value, start, stop)
        if at < 0:
            raise ValueError(f"{value!r} is not in list")
        return at

    def count(self, value: Any, /) -> int:
        return _occurrences(self, value)

    def sort(self, *, key: Any = None, reverse: Any = False) -> None:
        _replace_all(self, sorted(self, key=key, reverse=reverse))

    def reverse(self) -> None:
        _replace_all(self, _backwards(self))

    def copy(self) -> list[Any]:
        return _listed(self)

    def clear(self) -> None:
        _replace_all(self, ())

    def __getitem__(self, key: Any) -> Any:
        return _item_of(self, key, "list")

    def __setitem__(self, key: Any, value: Any) -> None:
        if _type(key) is slice:
            _set_slice(self, key, value)
        else:
            _primitive("vector-set!", self, _place(key, len(self), "list", "assignment index"), value)

    def __delitem__(self, key: Any) -> None:
        if _type(key) is slice:
            _delete_slice(self, key)
        else:
            self.pop(_place(key, len(self), "list", "assignment index"))

    def __len__(self) -> int:
        return len(self)

    def __iter__(self) -> Any:
        return _sequence_iterator(self)

    def __reversed__(self) -> Any:
        return _reversed(reversed, self)

    def __contains__(self, value: Any) -> bool:
        return _search(self, value) >= 0

    def __add__(self, other: Any) -> Any:
        return _concatenated(self, other, list)

    def __iadd__(self, other: Any) -> Any:
        _extend(self, other)
        return self

    def __mul__(self, times: Any) -> Any:
        return _repeated(self, times)

    __rmul__ = __mul__

    def __imul__(self, times: Any) -> Any:
        _replace_all(self, self * times)
        return self

    __eq__, __ne__, __lt__, __le__, __gt__, __ge__ = _sequence_comparisons(lambda value: _only(list, value))
    __hash__ = None

    def __repr__(self) -> str:
        return repr(self)

    @classmethod
    def __class_getitem__(cls, arguments: Any) -> Any:
        return GenericAlias(cls, arguments)


@_native
class tuple:
    def __new__(cls, iterable: Any = (), /) -> Any:
        return iterable if _primitive("record-of?", iterable, _tuple_type) else _tuple_of(_listed(iterable))

    def index(self, value: Any, start: Any = None, stop: Any = None, /) -> int:
        at = _search(self, value, start, stop)
        if at < 0:
            raise ValueError("tuple.index(x): x not in tuple")
        return at

    def count(self, value: Any, /) -> int:
        return _occurrences(self, value)

    def __getitem__(self, key: Any) -> Any:
        return _item_of(self, key, "tuple")

    def __len__(self) -> int:
        return len(self)

    def __iter__(self) -> Any:
        return _sequence_iterator(self)

    def __contains__(self, value: Any) -> bool:
        return _search(self, value) >= 0

    def __add__(self, other: Any) -> Any:
        return _concatenated(self, other, tuple)

    def __mul__(self, times: Any) -> Any:
        return _repeated(self, times)

    __rmul__ = __mul__
    __eq__, __ne__, __lt__, __le__, __gt__, __ge__ = _sequence_comparisons(lambda value: _only(tuple, value))

    def __hash__(self) -> int:
        return _primitive("combine-hashes", [hash(item) for item in self])

    def __repr__(self) -> str:
        return repr(self)

    @classmethod
    def __class_getitem__(cls, arguments: Any) -> Any:
        return GenericAlias(cls, arguments)
