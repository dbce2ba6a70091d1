# `bytearray`: a list of bytes, with the methods of `list` that change it and those of `bytes` that do not.


def _byte(value: Any) -> int:
    if not 0 <= _index(value) < 256:
        raise ValueError("byte must be in range(0, 256)")
    return _index(value)


def _items_in(array: Any) -> list[int]:
    return array._items


def _as_bytes(value: Any) -> Any:
    return _bytes_from(_items_in(value)) if isinstance(value, bytearray) else _only(bytes, value)


def _changeable(value: Any) -> Any:
    if isinstance(value, (list, tuple)):
        return _type(value)(map(_changeable, value))
    return bytearray(value) if isinstance(value, bytes) else value


class bytearray:
    def __init__(self, source: Any = (), encoding: Any = None, errors: str = "strict") -> None:
        is_items = not isinstance(source, (str, int, bytes, bytearray))
        source = _items_in(source) if isinstance(source, bytearray) else source
        self._items = [_byte(item) for item in source] if is_items else _listed(bytes(source, encoding, errors))

    @classmethod
    def fromhex(cls, text: str, /) -> Any:
        return cls(bytes.fromhex(text))

    def append(self, item: Any, /) -> None:
        self._items.append(_byte(item))

    def extend(self, items: Any, /) -> None:
        self._items.extend([_byte(item) for item in items])

    def insert(self, index: Any, item: Any, /) -> None:
        self._items.insert(index, _byte(item))

    def count(self, part: Any, /, *bounds: Any) -> int:
        return (
            self._items.count(_byte(part))
            if _type(part) is int and not bounds
            else _as_bytes(self).count(part, *bounds)
        )

    def copy(self) -> Any:
        return bytearray(self)

    def __getitem__(self, key: Any) -> Any:
        part = _attempt("sequence-ref", self._items, key)
        part = _item_of(self._items, key, "bytearray") if part is NotImplemented else part
        return bytearray(_bytes_from(part)) if _primitive("vector?", part) else part

    def __setitem__(self, key: Any, value: Any) -> None:
        if _type(key) is slice:
            self._items[key] = _items_in(bytearray(value))
        else:
            self._items[_place(key, len(self._items), "bytearray")] = _byte(value)

    def __delitem__(self, key: Any) -> None:
        del self._items[key]

    def __len__(self) -> int:
        return len(self._items)

    def __iter__(self) -> Any:
        return iter(self._items)

    def __contains__(self, part: Any) -> bool:
        return part in _as_bytes(self)

    def __add__(self, other: Any) -> Any:
        return bytearray(_as_bytes(self) + other)

    def __iadd__(self, other: Any) -> Any:
        self._items.extend(b"" + other)
        return self

    def __mul__(self, times: Any) -> Any:
        return bytearray(_as_bytes(self) * times)

    __rmul__ = __mul__

    def __imul__(self, times: Any) -> Any:
        self._items *= times
        return self

    __eq__, __ne__, __lt__, __le__, __gt__, __ge__ = _sequence_comparisons(lambda value: _as_bytes(value))
    __hash__ = None

    def __repr__(self) -> str:
        return f"{_type_name(self)}({_as_bytes(self)!r})"

    def __getattr__(self, name: str) -> Any:
        if name in ("clear", "pop", "remove", "reverse"):
            return getattr(self._items, name)
        if name[0] == "_" or not hasattr(b"", name):
            raise AttributeError(f"'bytearray' object has no attribute '{name}'")
        return lambda *arguments, **keywords: _changeable(getattr(_as_bytes(self), name)(*arguments, **keywords))
