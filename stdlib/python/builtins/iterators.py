# The built-in iterators. Each keeps its state in plain attributes, from which a step can spell it.


class enumerate(_Iterator):
    _takes = "count"

    def __init__(self, iterable: Any, start: Any = 0) -> None:
        self._count = _index(start)
        self._source = iter(iterable)

    def _advance(self) -> Any:
        item = _next(self._source)
        if item is _done:
            return _done
        count = self._count
        self._count = count + 1
        return (count, item)


class zip(_Iterator):
    _takes = "pair"

    def __init__(self, *iterables: Any, strict: Any = False) -> None:
        self._sources = [iter(iterable) for iterable in iterables]
        self._strict = strict

    def _advance(self) -> Any:
        items: list[Any] = []
        for source in self._sources:
            item = _next(source)
            if item is _done:
                if self._strict:
                    _check_all_ended(self._sources, len(items))
                return _done
            _primitive("vector-push!", items, item)
        return _tuple_of(items) if items else _done


def _check_all_ended(sources: list[Any], first_ended: int) -> None:
    for at in range(1, len(sources)):
        if at == first_ended or (first_ended == 0 and _next(sources[at]) is not _done):
            others = "argument 1" if at == 1 else f"arguments 1-{at}"
            raise ValueError(f"zip() argument {at + 1} is {'shorter' if first_ended else 'longer'} than {others}")


class map(_Iterator):
    def __init__(self, function: Any, iterable: Any, /, *others: Any) -> None:
        self._function = function
        self._spreads = len(others) > 0
        self._source = zip(iterable, *others) if others else iter(iterable)

    def _advance(self) -> Any:
        item = _next(self._source)
        if item is _done:
            return _done
        function = self._function
        return function(*item) if self._spreads else function(item)


class filter(_Iterator):
    def __init__(self, function: Any, iterable: Any, /) -> None:
        self._function = function
        self._source = iter(iterable)

    def _advance(self) -> Any:
        function = self._function
        while True:
            item = _next(self._source)
            if item is _done or (item if function is None else function(item)):
                return item


class reversed(_Iterator):
    def __new__(cls, sequence: Any, /) -> Any:
        method = _special(sequence, "__reversed__")
        if method is not _missing and method is not None:
            return method(sequence)
        if method is None or _special(sequence, "__getitem__") is _missing:
            raise TypeError(f"'{_type_name(sequence)}' object is not reversible")
        return _reversed(cls, sequence)

    def __init__(self, sequence: Any, /) -> None:
        pass

    def _advance(self) -> Any:
        at = self._position
        if at < 0 or at >= len(self._source):
            self._position = -1
            return _done
        self._position = at - 1
        return self._source[at]

    _source: Any
    _position: int


def _reversed(cls: Any, sequence: Any) -> Any:
    iterator = object.__new__(cls)
    iterator._source = sequence
    iterator._position = len(sequence) - 1
    return iterator
