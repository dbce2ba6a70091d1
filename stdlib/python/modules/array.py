# Lists of numbers of one kind.

import struct


def _checked(code: str, item: Any) -> Any:
    if code in "fd":
        return _real(item) if code == "d" else struct.unpack("f", struct.pack("f", item))[0]
    number, bits = _index(item), _BITS[code.lower()]
    if not (-1 << bits - 1 <= number < 1 << bits - 1 if code.islower() else 0 <= number < 1 << bits):
        raise OverflowError(f"{number} is out of range for an array of type '{code}'")
    return number


_BITS = {"b": 8, "h": 16, "i": 32, "l": 64, "q": 64, "f": 32, "d": 64}


class array:
    def __init__(self, typecode: str, initializer: Any = (), /) -> None:
        if typecode not in _listed("bBhHiIlLqQfd") or isinstance(initializer, (bytes, bytearray)):
            _refuse(f"this array of type {typecode!r}")
        self.typecode, self.itemsize = typecode, _BITS[typecode.lower()] // 8
        self._items = [_checked(typecode, item) for item in initializer]

    def append(self, item: Any, /) -> None:
        self._items.append(_checked(self.typecode, item))

    def insert(self, index: int, item: Any, /) -> None:
        self._items.insert(index, _checked(self.typecode, item))

    def extend(self, items: Any, /) -> None:
        self._items += [_checked(self.typecode, item) for item in items]

    fromlist = extend

    def index(self, item: Any, /) -> int:
        if item not in self._items:
            raise ValueError("array.index(x): x not in array")
        return self._items.index(item)

    def remove(self, item: Any, /) -> None:
        if item not in self._items:
            raise ValueError("array.remove(x): x not in array")
        self._items.remove(item)

    def tolist(self) -> list[Any]:
        return self._items[:]

    def tobytes(self) -> bytes:
        return struct.pack(f"{len(self)}{self.typecode}", *self._items)

    def __getitem__(self, key: Any) -> Any:
        part = _item_of(self._items, key, "array")
        return array(self.typecode, part) if _type(key) is slice else part

    def __setitem__(self, key: Any, value: Any) -> None:
        if _type(key) is slice:
            self._items[key] = self._same_kind(value)
        else:
            self._items[_place(key, len(self), "array", "assignment index")] = _checked(self.typecode, value)

    def _same_kind(self, other: Any) -> list[Any]:
        if not isinstance(other, array) or other.typecode != self.typecode:
            raise TypeError("bad argument type for built-in operation")
        return other._items

    def __delitem__(self, key: Any) -> None:
        del self._items[key]

    def __len__(self) -> int:
        return len(self._items)

    def __iter__(self) -> Any:
        return iter(self._items)

    def __add__(self, other: Any) -> Any:
        return array(self.typecode, self._items + self._same_kind(other))

    def __iadd__(self, other: Any) -> Any:
        self._items += self._same_kind(other)
        return self

    def __mul__(self, times: int) -> Any:
        return array(self.typecode, self._items * times)

    __rmul__ = __mul__
    __eq__, __ne__, __lt__, __le__, __gt__, __ge__ = _sequence_comparisons(
        lambda value: value._items if isinstance(value, array) else NotImplemented
    )

    def __copy__(self) -> Any:
        return self[:]

    def __repr__(self) -> str:
        return f"array({self.typecode!r}, {self._items})" if self._items else f"array({self.typecode!r})"

    def __getattr__(self, name: str) -> Any:
        if name in ("count", "pop", "reverse"):
            return getattr(self._items, name)
        if name in "buffer_info byteswap frombytes fromfile fromunicode tofile tounicode".split():
            _refuse(f"`array.{name}`")
        raise AttributeError(f"'array.array' object has no attribute '{name}'")
