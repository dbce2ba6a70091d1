# `collections.Counter`.


def _combining(combine: Any) -> tuple[Any, Any]:
    """An operator of counters, and its form that works in place. Only positive counts are kept."""

    def method(self: Any, other: Any) -> Any:
        if not isinstance(other, Counter):
            return NotImplemented
        return +Counter({key: combine(self[key], other[key]) for key in _raw(self) | _raw(other)})

    def in_place(self: Any, other: Any) -> Any:
        _primitive("hashtable-assign!", _raw(self), _raw(method(self, Counter(other))))
        return self

    return method, in_place


class Counter(dict):
    __module__ = "collections"
    _has_plain_items = True

    def __init__(self, iterable: Any = None, /, **keywords: Any) -> None:
        self.update(iterable, **keywords)

    def __getitem__(self, key: Any) -> Any:
        return _raw(self).get(key, 0)

    def __missing__(self, key: Any) -> int:
        return 0

    def __delitem__(self, key: Any) -> None:
        _discard(_raw(self), key)

    def _count(self, source: Any, sign: int) -> None:
        counts = _raw(self)
        if isinstance(source, dict):
            if sign == 1 and not counts:
                counts.update(source)
                return
            for key, count in _entries(_raw(source)):
                counts[key] = counts.get(key, 0) + sign * count
        elif source is not None:
            for key in source:
                counts[key] = counts.get(key, 0) + sign

    def update(self, iterable: Any = None, /, **keywords: Any) -> None:
        self._count(iterable, 1)
        self._count(keywords, 1)

    def subtract(self, iterable: Any = None, /, **keywords: Any) -> None:
        self._count(iterable, -1)
        self._count(keywords, -1)

    def most_common(self, n: Any = None) -> list[tuple[Any, Any]]:
        ranked = sorted(_entries(_raw(self)), key=lambda entry: entry[1], reverse=True)
        return ranked if n is None else ranked[: max(n, 0)]

    def elements(self) -> Any:
        return iter([key for key, count in self.items() for _ in range(count)])

    def total(self) -> Any:
        return sum(self.values())

    def copy(self) -> Any:
        return _type(self)(self)

    __add__, __iadd__ = _combining(lambda a, b: a + b)
    __sub__, __isub__ = _combining(lambda a, b: a - b)
    __or__, __ior__ = _combining(max)
    __and__, __iand__ = _combining(min)

    def __pos__(self) -> Any:
        return Counter({key: count for key, count in self.items() if count > 0})

    def __neg__(self) -> Any:
        return Counter() - self

    def __le__(self, other: Any) -> Any:
        if not isinstance(other, Counter):
            return NotImplemented
        return all(self[key] <= other[key] for key in _raw(self) | _raw(other))

    def __lt__(self, other: Any) -> Any:
        return self <= other and self != other

    def __eq__(self, other: Any) -> Any:
        if not isinstance(other, Counter):
            return _raw(self) == _raw(other)
        return all(self[key] == other[key] for key in _raw(self) | _raw(other))

    def __repr__(self) -> str:
        is_ranked = all(isinstance(count, (int, float)) for count in self.values())
        return f"{_type_name(self)}({dict(self.most_common() if is_ranked else self) or ''})"
