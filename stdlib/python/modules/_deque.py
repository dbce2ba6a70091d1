# `collections.deque`. Its items are those of a list from `_start` on, so the room before them serves the left end.


class _deque_iterator(_Iterator):
    def __init__(self, source: Any) -> None:
        self._source = source
        self._position = 0
        self._size = len(source)

    def _advance(self) -> Any:
        source, at = self._source, self._position
        if len(source) != self._size:
            raise RuntimeError("deque mutated during iteration")
        if at == self._size:
            return _done
        self._position = at + 1
        return source._items[source._start + at]


def _as_items(value: Any) -> Any:
    return value._items[value._start :] if isinstance(value, deque) else NotImplemented


class deque:
    __module__ = "collections"

    def __init__(self, iterable: Any = (), maxlen: Any = None) -> None:
        if maxlen is not None and _index(maxlen) < 0:
            raise ValueError("maxlen must be non-negative")
        self._items: list[Any] = []
        self._start = 0
        self.maxlen = maxlen
        self.extend(iterable)

    def __reversed__(self) -> Any:
        return reversed(_listed(self))

    def __len__(self) -> int:
        return len(self._items) - self._start

    def append(self, item: Any, /) -> None:
        self._items.append(item)
        if self.maxlen is not None and len(self) > self.maxlen:
            self.popleft()

    def popleft(self) -> Any:
        items, start = self._items, self._start
        if start == len(items):
            raise IndexError("pop from an empty deque")
        item = items[start]
        items[start] = None
        if start > 16 and start * 4 > len(items) * 3:
            del items[: start + 1]
            start = -1
        self._start = start + 1
        return item

    def pop(self) -> Any:
        if self._start == len(self._items):
            raise IndexError("pop from an empty deque")
        return self._items.pop()

    def appendleft(self, item: Any, /) -> None:
        if self._start == 0:
            self._start = len(self._items) + 1
            self._items = [None] * self._start + self._items
        self._start -= 1
        self._items[self._start] = item
        if self.maxlen is not None and len(self) > self.maxlen:
            self.pop()

    def extend(self, iterable: Any, /) -> None:
        for item in _listed(iterable):
            self.append(item)

    def extendleft(self, iterable: Any, /) -> None:
        for item in _listed(iterable):
            self.appendleft(item)

    def _own_list(self) -> list[Any]:
        del self._items[: self._start]
        self._start = 0
        return self._items

    def _place(self, index: Any) -> int:
        if _special(index, "__index__") is _missing:
            raise TypeError(f"sequence index must be integer, not '{_type_name(index)}'")
        return self._start + _place(index, len(self), "deque")

    def __getitem__(self, index: Any) -> Any:
        return self._items[self._place(index)]

    def __setitem__(self, index: Any, item: Any) -> None:
        self._items[self._place(index)] = item

    def __delitem__(self, index: Any) -> None:
        del self._items[self._place(index)]

    def rotate(self, n: int = 1, /) -> None:
        turns = n % (len(self) or 1)
        if 2 * turns <= len(self):
            for _ in range(turns):
                self.appendleft(self.pop())
        else:
            for _ in range(len(self) - turns):
                self.append(self.popleft())

    def clear(self) -> None:
        self._own_list().clear()

    def reverse(self) -> None:
        self._own_list().reverse()

    def insert(self, index: int, item: Any, /) -> None:
        if len(self) == self.maxlen:
            raise IndexError("deque already at its maximum size")
        self._own_list().insert(index, item)

    def index(self, value: Any, start: Any = None, stop: Any = None, /) -> int:
        at = _search(_as_items(self), value, start, stop)
        if at < 0:
            raise ValueError(f"{value!r} is not in deque")
        return at

    def remove(self, value: Any, /) -> None:
        del self[self.index(value)]

    def count(self, value: Any, /) -> int:
        return _as_items(self).count(value)

    def copy(self) -> Any:
        return _type(self)(self, self.maxlen)

    __copy__ = copy

    def __contains__(self, value: Any) -> bool:
        return value in _as_items(self)

    def __iter__(self) -> Any:
        return _deque_iterator(self)

    def __add__(self, other: Any) -> Any:
        if not isinstance(other, deque):
            raise TypeError(f'can only concatenate deque (not "{_type_name(other)}") to deque')
        return _type(self)([*self, *other], self.maxlen)

    def __iadd__(self, other: Any) -> Any:
        self.extend(other)
        return self

    def __mul__(self, times: Any) -> Any:
        return _type(self)(_as_items(self) * times, self.maxlen)

    __rmul__ = __mul__
    __eq__, __ne__, __lt__, __le__, __gt__, __ge__ = _sequence_comparisons(_as_items)

    def __repr__(self) -> str:
        return f"{_type_name(self)}({_as_items(self)!r}{'' if self.maxlen is None else f', maxlen={self.maxlen}'})"

    @classmethod
    def __class_getitem__(cls, arguments: Any) -> Any:
        return GenericAlias(cls, arguments)
