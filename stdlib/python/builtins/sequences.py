# What strings, lists, tuples and bytes share: indexing, slicing, searching and order.


def _slice_index(bound: Any) -> int:
    if not _primitive("exact-integer?", bound) and _special(bound, "__index__") is _missing:
        raise TypeError("slice indices must be integers or None or have an __index__ method")
    return _index(bound)


def _bound(bound: Any, length: int, default: int) -> int:
    """A slice's start or stop, between 0 and the length."""
    if bound is None:
        return default
    at = _slice_index(bound)
    return length if at > length else at if at >= 0 else at + length if at > -length else 0


def _backward_bound(bound: Any, length: int, default: int) -> int:
    if bound is None:
        return default
    at = _slice_index(bound)
    return length - 1 if at >= length else at if at >= 0 else at + length if at >= -length else -1


def _indices(part: Any, length: int) -> tuple[int, int, int]:
    step = 1 if part.step is None else _slice_index(part.step)
    if step > 0:
        return _bound(part.start, length, 0), _bound(part.stop, length, length), step
    if step == 0:
        raise ValueError("slice step cannot be zero")
    return _backward_bound(part.start, length, length - 1), _backward_bound(part.stop, length, -1), step


def _steps_between(start: int, stop: int, step: int) -> int:
    count = -((start - stop) // step)
    return count if count > 0 else 0


def _place(key: Any, length: int, kind: str, action: str = "index") -> int:
    """An index that may count from the end, as one that counts from the start."""
    if not _primitive("exact-integer?", key) and _special(key, "__index__") is _missing:
        if kind == "string":
            raise TypeError(f"string indices must be integers, not '{_type_name(key)}'")
        raise TypeError(f"{kind} indices must be integers or slices, not {_type_name(key)}")
    at = _index(key)
    if not -length <= at < length:
        raise IndexError(f"{kind} {action} out of range")
    return at + length if at < 0 else at


def _item_of(sequence: Any, key: Any, kind: str) -> Any:
    if _type(key) is not slice:
        return _primitive("sequence-ref", sequence, _place(key, len(sequence), kind))
    start, stop, step = _indices(key, len(sequence))
    count = _steps_between(start, stop, step)
    return _primitive("sequence-slice", sequence, start if count else 0, count, step if count > 1 else 1)


def _concatenated(sequence: Any, other: Any, cls: type) -> Any:
    if isinstance(other, cls):
        return _primitive("sequence-append", sequence, _raw(other))
    if _special(other, "__radd__") is not _missing and _as_real(other) is NotImplemented:
        return NotImplemented
    raise TypeError(f'can only concatenate {cls.__name__} (not "{_type_name(other)}") to {cls.__name__}')


def _repeated(sequence: Any, times: Any) -> Any:
    if _primitive("exact-integer?", times) or _special(times, "__index__") is not _missing:
        return _primitive("sequence-repeat", sequence, max(_index(times), 0) if sequence else 0)
    if _special(times, "__rmul__") is not _missing and _type(times).__module__ != "builtins":
        return NotImplemented
    raise TypeError(f"can't multiply sequence by non-int of type '{_type_name(times)}'")


def _search(sequence: Any, wanted: Any, start: Any = None, stop: Any = None) -> int:
    """The index of the first item that is equal, or -1."""
    length = len(sequence)
    start, stop = _bound(start, length, 0), _bound(stop, length, length)
    at = _attempt("sequence-index", sequence, wanted, start, stop)
    if at is not NotImplemented:
        return -1 if at is False else at
    while start < stop and start < len(sequence):
        if sequence[start] is wanted or sequence[start] == wanted:
            return start
        start += 1
    return -1


def _occurrences(items: Any, wanted: Any) -> int:
    count = 0
    for item in items:
        if item == wanted or item is wanted:
            count += 1
    return count


def _deciding_pair(a: Any, b: Any) -> tuple[Any, Any]:
    """Two values that are in the same order as these sequences."""
    order = _attempt("plain-compare", a, b)
    if order is not NotImplemented:
        return order, 0
    at = _nested(_first_difference, a, b)
    return (len(a), len(b)) if at is None else (a[at], b[at])


def _first_difference(a: Any, b: Any) -> Any:
    at = 0
    while at < len(a) and at < len(b):
        if a[at] is not b[at] and not a[at] == b[at]:
            return at
        at += 1
    return None


_comparisons_in_progress = [0]


def _nested(compare: Any, a: Any, b: Any) -> Any:
    """Compares two containers, which may hold themselves."""
    if _comparisons_in_progress[0] >= _recursion_limit:
        raise RecursionError("maximum recursion depth exceeded in comparison")
    _comparisons_in_progress[0] += 1
    try:
        return compare(a, b)
    finally:
        _comparisons_in_progress[0] -= 1


def _are_alike(a: Any, b: Any) -> bool:
    is_equal = _attempt("plain=?", a, b)
    if is_equal is NotImplemented:
        return len(a) == len(b) and _nested(_first_difference, a, b) is None
    return is_equal


def _sequence_comparisons(convert: Any) -> list[Any]:
    """The methods for `==`, `!=`, `<`, `<=`, `>` and `>=`."""

    def ordering(relation: Any) -> Any:
        return _forward(convert, lambda a, b: relation(*_deciding_pair(a, b)))

    return [
        _forward(convert, lambda a, b: _are_alike(a, b)),
        _forward(convert, lambda a, b: not _are_alike(a, b)),
        ordering(lambda a, b: a < b),
        ordering(lambda a, b: a <= b),
        ordering(lambda a, b: a > b),
        ordering(lambda a, b: a >= b),
    ]


def _only(cls: type, value: Any) -> Any:
    return _raw(value) if isinstance(value, cls) else NotImplemented


class slice:
    def __init__(self, first: Any, stop: Any = _missing, step: Any = None, /) -> None:
        self.start = None if stop is _missing else first
        self.stop = first if stop is _missing else stop
        self.step = step

    def indices(self, length: int, /) -> tuple[int, int, int]:
        return _indices(self, length)

    def __eq__(self, other: Any) -> bool:
        return _type(other) is slice and (self.start, self.stop, self.step) == (other.start, other.stop, other.step)

    __hash__ = None

    def __repr__(self) -> str:
        return f"slice({self.start!r}, {self.stop!r}, {self.step!r})"


@_made_by("as a range")
class range:
    def __init__(self, first: Any, stop: Any = _missing, step: Any = 1, /) -> None:
        self.start = 0 if stop is _missing else _index(first)
        self.stop = _index(first if stop is _missing else stop)
        self.step = _index(step)
        if step == 0:
            raise ValueError("range() arg 3 must not be zero")

    def __len__(self) -> int:
        return _steps_between(self.start, self.stop, self.step)

    def __iter__(self) -> Any:
        return range_iterator(self.start, self.stop, self.step)

    def __reversed__(self) -> Any:
        return range_iterator(self.start + (len(self) - 1) * self.step, self.start - self.step, -self.step)

    def __getitem__(self, key: Any) -> Any:
        if _type(key) is not slice:
            return self.start + self.step * _place(key, len(self), "range", "object index")
        start, stop, step = _indices(key, len(self))
        return range(self.start + start * self.step, self.start + stop * self.step, step * self.step)

    def __contains__(self, value: Any) -> bool:
        if _as_int(value) is NotImplemented:
            return any(number == value for number in self)
        return (value - self.start) % self.step == 0 and 0 <= (value - self.start) // self.step < len(self)

    def index(self, value: Any, /) -> int:
        if value not in self:
            raise ValueError(f"{value!r} is not in range")
        return int(value - self.start) // self.step

    def count(self, value: Any, /) -> int:
        return 1 if value in self else 0

    def __eq__(self, other: Any) -> bool:
        return _type(other) is range and len(self) == len(other) and _listed(self[:2]) == _listed(other[:2])

    def __hash__(self) -> int:
        return hash((len(self), *self[:2]))

    def __repr__(self) -> str:
        return f"range({self.start}, {self.stop}{'' if self.step == 1 else f', {self.step}'})"


class range_iterator(_Iterator):
    def __init__(self, start: int, stop: int, step: int) -> None:
        self._position = start
        self._stop = stop
        self._step = step

    def _advance(self) -> Any:
        number = self._position
        if number >= self._stop if self._step > 0 else number <= self._stop:
            return _done
        self._position = number + self._step
        return number
