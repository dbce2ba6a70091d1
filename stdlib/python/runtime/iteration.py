# Iterators, generators and unpacking.


def _is_iterable(value: Any) -> bool:
    return _special(value, "__iter__") is not _missing or _special(value, "__getitem__") is not _missing


def iter(source: Any, sentinel: Any = _missing, /) -> Any:
    if sentinel is not _missing:
        return callable_iterator(source, sentinel)
    member = _special(source, "__iter__")
    if member is _missing and _special(source, "__getitem__") is not _missing:
        return _indexing_iterator(source)
    if member is _missing or member is None:
        raise TypeError(f"'{_type_name(source)}' object is not iterable")
    iterator = member(source)
    if _special(iterator, "__next__") is _missing:
        raise TypeError(f"iter() returned non-iterator of type '{_type_name(iterator)}'")
    return iterator


def next(iterator: Any, default: Any = _missing, /) -> Any:
    member = _special(iterator, "__next__")
    if member is _missing:
        raise TypeError(f"'{_type_name(iterator)}' object is not an iterator")
    if default is _missing:
        return member(iterator)
    item = _next(iterator)
    return default if item is _done else item


def _advance_by_next(iterator: Any) -> Any:
    try:
        return _special(iterator, "__next__")(iterator)
    except StopIteration:
        return _done


def _next_by_advance(iterator: Any) -> Any:
    item = _next(iterator)
    if item is _done:
        raise StopIteration
    return item


class _Iterator:
    """A subclass defines `_advance`, which gives the next item or `_done`, and so ends a loop with no exception.

    Its `_takes`, if it has one, chooses a rule in shortcuts.lang that does the same.
    """

    __next__ = _next_by_advance

    def __iter__(self) -> Any:
        return self


class list_iterator(_Iterator):
    _takes = "item"

    def __init__(self, items: Any) -> None:
        self._items = items
        self._position = 0

    def _advance(self) -> Any:
        at = self._position
        if at < _primitive("sequence-length", self._items):
            self._position = at + 1
            return self._items[at]
        self._items = ()
        return _done


class tuple_iterator(list_iterator):
    _takes = "item"


class str_ascii_iterator(list_iterator):
    _takes = "item"


def _sequence_iterator(items: Any) -> Any:
    if _primitive("string?", items):
        return str_ascii_iterator(items)
    return list_iterator(items) if _primitive("vector?", items) else tuple_iterator(items)


class callable_iterator(_Iterator):
    def __init__(self, source: Any, sentinel: Any) -> None:
        self._source, self._sentinel = source, sentinel

    def _advance(self) -> Any:
        item = self._sentinel if self._source is None else self._source()
        if item == self._sentinel:
            self._source = None
            return _done
        return item


def _indexing_iterator(source: Any) -> Any:
    at = 0
    while True:
        try:
            item = source[at]
        except (IndexError, StopIteration):
            return
        yield item
        at += 1


class generator:
    def __iter__(self) -> Any:
        return self

    def __next__(self) -> Any:
        return _yielded(self, _resume(self, None))

    def send(self, value: Any) -> Any:
        return _yielded(self, _resume(self, value))

    def throw(self, error: Any) -> Any:
        return _yielded(self, _throw_into(self, error))

    def close(self) -> None:
        try:
            item = _throw_into(self, GeneratorExit())
        except GeneratorExit:
            return
        if item is not _done:
            raise RuntimeError("generator ignored GeneratorExit")

    def __repr__(self) -> str:
        return f"<generator object {self.__name__} at {hex(id(self))}>"

    def __getattr__(self, name: str) -> Any:
        if name == "__name__":
            return _primitive("symbol->string", _own(self, _symbol("%name"), None))
        if name.startswith("gi_"):
            _refuse(f"a generator's `{name}`")
        _no_attribute(self, _attribute_key(name))


def _yielded(source: Any, item: Any) -> Any:
    if item is not _done:
        return item
    result = _take_result(source)
    raise StopIteration() if result is None else StopIteration(result)


def _take_result(source: Any) -> Any:
    result = _own(source, _symbol("%result"), None)
    _set_own(source, _symbol("%result"), None)
    return result


def _escaped_from_generator(error: Any) -> NoReturn:
    if isinstance(error, StopIteration):
        raise RuntimeError("generator raised StopIteration") from error
    _raise_again(error)


def _delegate(source: Any) -> Any:
    """`yield from`."""
    if _type(source) is not generator:
        for item in source:
            _yield(item)
        return None
    item = _resume(source, None)
    while item is not _done:
        try:
            sent = _yield(item)
        except BaseException as error:
            item = _throw_into(source, error)
        else:
            item = _resume(source, sent)
    return _take_result(source)


def _spread(before: list[Any], items: Any, after: list[Any]) -> list[Any]:
    """A display with `*items` in it."""
    if _attempt("sequence-length", items) is NotImplemented and not _is_iterable(items):
        raise TypeError(f"Value after * must be an iterable, not {_type_name(items)}")
    return _primitive("sequence-append", _primitive("sequence-append", before, _listed(items)), after)


def _check_unpackable(source: Any) -> None:
    if not _is_iterable(source):
        raise TypeError(f"cannot unpack non-iterable {_type_name(source)} object")


def _unpacked(source: Any, count: int) -> list[Any]:
    _check_unpackable(source)
    items: list[Any] = []
    for item in source:
        if len(items) == count:
            raise ValueError(f"too many values to unpack (expected {count})")
        items.append(item)
    if len(items) < count:
        raise ValueError(f"not enough values to unpack (expected {count}, got {len(items)})")
    return items


def _unpacked_with_star(source: Any, before: int, after: int) -> list[Any]:
    _check_unpackable(source)
    items = _listed(source)
    end = len(items) - after
    if end < before:
        raise ValueError(f"not enough values to unpack (expected at least {before + after}, got {len(items)})")
    return items[:before] + [items[before:end]] + items[end:]
