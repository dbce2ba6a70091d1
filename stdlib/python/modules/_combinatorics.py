# The iterators of `itertools` that choose items. Each keeps the places of its next choice, and moves them on.


def _length(r: Any) -> int:
    if _index(r) < 0:
        raise ValueError("r must be non-negative")
    return r


class _Choices(_Iterator):
    _pool: tuple[Any, ...]
    _places: Any

    def _advance(self) -> Any:
        places = self._places
        if places is None:
            return _done
        choice = _primitive("sequence-select", self._pool, places)
        if not self._move(places):
            self._places = None
        return choice

    def _move(self, places: list[int]) -> bool:
        raise NotImplementedError


class combinations(_Choices):
    __module__ = "itertools"

    def __init__(self, iterable: Any, r: int) -> None:
        self._pool = _tuple_of(_listed(iterable))
        self._places = _listed(range(r)) if _length(r) <= len(self._pool) else None

    def _move(self, places: list[int]) -> bool:
        count = len(places)
        at, slack = count - 1, len(self._pool) - count
        while at >= 0 and places[at] == at + slack:
            at -= 1
        if at < 0:
            return False
        place = places[at]
        while at < count:
            place += 1
            places[at] = place
            at += 1
        return True


class combinations_with_replacement(_Choices):
    __module__ = "itertools"

    def __init__(self, iterable: Any, r: int) -> None:
        self._pool = _tuple_of(_listed(iterable))
        self._places = [0] * r if _length(r) == 0 or self._pool else None

    def _move(self, places: list[int]) -> bool:
        at = len(places) - places.count(len(self._pool) - 1) - 1
        if at >= 0:
            places[at:] = [places[at] + 1] * (len(places) - at)
        return at >= 0


class permutations(_Choices):
    __module__ = "itertools"

    def __init__(self, iterable: Any, r: Any = None) -> None:
        self._pool = _tuple_of(_listed(iterable))
        count = len(self._pool) if r is None else _length(r)
        self._places = _listed(range(count)) if count <= len(self._pool) else None
        self._unused = _listed(range(count, len(self._pool)))

    def _move(self, places: list[int]) -> bool:
        """Gives back places from the end, until one can be exchanged for a greater. The unused ones stay in order."""
        unused, at = self._unused, len(places) - 1
        while at >= 0 and not (unused and unused[-1] > places[at]):
            unused.append(places[at])
            at -= 1
        if at < 0:
            return False
        place, greater = places[at], 0
        while unused[greater] < place:
            greater += 1
        places[at] = unused[greater]
        unused[greater] = place
        for later in range(at + 1, len(places)):
            places[later] = unused.pop(0)
        return True


class product(_Choices):
    """The pools are laid end to end, and each place runs between two of `_bounds`."""

    __module__ = "itertools"

    def __init__(self, *iterables: Any, repeat: int = 1) -> None:
        if _index(repeat) < 0:
            raise ValueError("repeat argument cannot be negative")
        pools = [_tuple_of(_listed(iterable)) for iterable in iterables] * repeat
        self._pool = ()
        self._bounds = [0]
        for pool in pools:
            self._pool += pool
            self._bounds.append(len(self._pool))
        self._places = self._bounds[:-1] if all(pools) else None

    def _move(self, places: list[int]) -> bool:
        bounds, at = self._bounds, len(places) - 1
        while at >= 0 and places[at] + 1 == bounds[at + 1]:
            places[at] = bounds[at]
            at -= 1
        if at >= 0:
            places[at] += 1
        return at >= 0
