# Iterators that count, cut, join and combine.

from _combinatorics import combinations as combinations
from _combinatorics import combinations_with_replacement as combinations_with_replacement
from _combinatorics import permutations as permutations
from _combinatorics import product as product


class count(_Iterator):
    def __init__(self, start: Any = 0, step: Any = 1) -> None:
        self._next = start
        self._step = step

    def _advance(self) -> Any:
        number = self._next
        self._next = number + self._step
        return number

    def __repr__(self) -> str:
        return f"count({self._next!r}{'' if repr(self._step) == '1' else f', {self._step!r}'})"


class repeat(_Iterator):
    def __init__(self, object: Any, times: Any = None) -> None:
        self._item = object
        self._left = None if times is None else max(_index(times), 0)

    def _advance(self) -> Any:
        if self._left == 0:
            return _done
        if self._left is not None:
            self._left -= 1
        return self._item

    def __repr__(self) -> str:
        return f"repeat({self._item!r}{'' if self._left is None else f', {self._left}'})"


class cycle(_Iterator):
    def __init__(self, iterable: Any, /) -> None:
        self._source = iter(iterable)
        self._seen: list[Any] = []
        self._position = -1

    def _advance(self) -> Any:
        item = _next(self._source) if self._position < 0 else _done
        if item is not _done:
            self._seen.append(item)
        elif self._seen:
            self._position = (self._position + 1) % len(self._seen)
            return self._seen[self._position]
        return item


class chain(_Iterator):
    def __init__(self, *iterables: Any) -> None:
        self._sources = iter(iterables)
        self._source = iter(())

    @classmethod
    def from_iterable(cls, iterables: Any, /) -> Any:
        joined = cls()
        joined._sources = iter(iterables)
        return joined

    def _advance(self) -> Any:
        while True:
            item = _next(self._source)
            source = _next(self._sources) if item is _done else _done
            if source is _done:
                return item
            self._source = iter(source)


class islice(_Iterator):
    def __init__(self, iterable: Any, /, *bounds: Any) -> None:
        part = slice(*bounds)
        if not all(bound is None or (isinstance(bound, int) and bound >= 0) for bound in (part.start, part.stop)):
            what = "Indices for" if part.stop is None or len(bounds) > 1 and part.stop >= 0 else "Stop argument for"
            raise ValueError(f"{what} islice() must be None or an integer: 0 <= x <= sys.maxsize.")
        if part.step is not None and part.step < 1:
            raise ValueError("Step for islice() must be a positive integer or None.")
        self._source = iter(iterable)
        self._taken, self._wanted, self._stop, self._step = 0, part.start or 0, part.stop, part.step or 1

    def _advance(self) -> Any:
        while self._taken < self._wanted and _next(self._source) is not _done:
            self._taken += 1
        if self._stop is not None and self._taken >= self._stop:
            return _done
        self._taken += 1
        self._wanted += self._step
        if self._stop is not None and self._wanted > self._stop:
            self._wanted = self._stop
        return _next(self._source)


class accumulate(_Iterator):
    def __init__(self, iterable: Any, func: Any = None, *, initial: Any = None) -> None:
        self._source = iter(iterable) if initial is None else chain([initial], iterable)
        self._function = func
        self._totals: list[Any] = []

    def _advance(self) -> Any:
        item = _next(self._source)
        if item is not _done and self._totals:
            item = self._totals[0] + item if self._function is None else self._function(self._totals[0], item)
        self._totals = [item]
        return item


class takewhile(_Iterator):
    def __init__(self, predicate: Any, iterable: Any, /) -> None:
        self._function = predicate
        self._source = iter(iterable)

    def _advance(self) -> Any:
        item = _next(self._source)
        if item is _done or self._function(item):
            return item
        self._source = iter(())
        return _done


class dropwhile(_Iterator):
    def __init__(self, predicate: Any, iterable: Any, /) -> None:
        self._function = predicate
        self._source = iter(iterable)

    def _advance(self) -> Any:
        item = _next(self._source)
        while item is not _done and self._function is not None and self._function(item):
            item = _next(self._source)
        self._function = None
        return item


def filterfalse(predicate: Any, iterable: Any, /) -> Any:
    return filter(lambda item: not (item if predicate is None else predicate(item)), iterable)


class compress(_Iterator):
    def __init__(self, data: Any, selectors: Any) -> None:
        self._data, self._selectors = iter(data), iter(selectors)

    def _advance(self) -> Any:
        data, selectors = self._data, self._selectors
        while True:
            item = _next(data)
            selector = _done if item is _done else _next(selectors)
            if selector is _done:
                return _done
            if selector:
                return item


def starmap(function: Any, iterable: Any, /) -> Any:
    return map(lambda arguments: function(*arguments), iterable)


def pairwise(iterable: Any, /) -> Any:
    behind, ahead = tee(iterable)
    return zip(behind, islice(ahead, 1, None))


class _tee(_Iterator):
    """Copies share a chain of links, each of which is empty, or holds an item and the next link."""

    def __init__(self, source: Any, link: list[Any]) -> None:
        self._source = source
        self._link = link

    def _advance(self) -> Any:
        if not self._link:
            self._link += [_next(self._source), []]
        item, self._link = self._link
        return item


def tee(iterable: Any, n: int = 2, /) -> tuple[Any, ...]:
    source = iter(iterable)
    link: list[Any] = []
    return tuple([_tee(source, link) for _ in range(n)])


class zip_longest(_Iterator):
    def __init__(self, *iterables: Any, fillvalue: Any = None) -> None:
        self._sources = [iter(iterable) for iterable in iterables]
        self._fill = fillvalue

    def _advance(self) -> Any:
        items = [_next(source) for source in self._sources]
        if all([item is _done for item in items]):
            return _done
        return _tuple_of([self._fill if item is _done else item for item in items])


class groupby(_Iterator):
    def __init__(self, iterable: Any, key: Any = None) -> None:
        self._source = iter(iterable)
        self._function = key
        # The item that has been read and not yet given, with its key.
        self._ahead: Any = None
        self._group: Any = None

    def _peek(self) -> Any:
        if self._ahead is None:
            item = _next(self._source)
            if item is not _done:
                self._ahead = (item if self._function is None else self._function(item), item)
        return self._ahead

    def _advance(self) -> Any:
        while self._group is not None and self._group._advance() is not _done:
            pass
        ahead = self._peek()
        self._group = None if ahead is None else _grouper(self, ahead[0])
        return _done if ahead is None else (ahead[0], self._group)


class _grouper(_Iterator):
    def __init__(self, parent: groupby, key: Any) -> None:
        self._parent = parent
        self._key = key

    def _advance(self) -> Any:
        ahead = self._parent._peek() if self._parent._group is self else None
        if ahead is None or not (ahead[0] is self._key or ahead[0] == self._key):
            return _done
        self._parent._ahead = None
        return ahead[1]
