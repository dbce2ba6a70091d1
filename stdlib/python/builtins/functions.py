# The built-in functions on any object, and those that reduce an iterable.


def _type_name(value: Any) -> str:
    return _type(value).__name__


def _listed(items: Any) -> list[Any]:
    result = _attempt("sequence-like", [], items)
    if result is NotImplemented:
        result = _attempt("hashtable-keys", items)
    return [item for item in items] if result is NotImplemented else result


def _made_by(maker: Any) -> Any:
    """Marks a class whose own instances, unlike those of its subclasses, are made by a shortcut."""

    def mark(cls: Any) -> Any:
        _set_of_class(cls, _symbol("%making"), maker)
        return cls

    return mark


def _index(value: Any) -> int:
    if _primitive("exact-integer?", value):
        return value
    if _primitive("boolean?", value):
        return 1 if value else 0
    method = _special(value, "__index__")
    if method is _missing:
        raise TypeError(f"'{_type_name(value)}' object cannot be interpreted as an integer")
    return method(value)


def len(value: Any, /) -> int:
    length = _attempt("sequence-length", value)
    if length is NotImplemented:
        length = _attempt("hashtable-count", value)
    return _own_length(value) if length is NotImplemented else length


def _own_length(value: Any) -> int:
    method = _special(value, "__len__")
    if method is _missing:
        raise TypeError(f"object of type '{_type_name(value)}' has no len()")
    length = _index(method(value))
    if length < 0:
        raise ValueError("__len__() should return >= 0")
    return length


def hash(value: Any, /) -> int:
    code = _attempt("plain-hash", value)
    if code is not NotImplemented:
        return code
    method = _special(value, "__hash__")
    if method is None:
        raise TypeError(f"unhashable type: '{_type_name(value)}'")
    code = _as_int(method(value))
    if code is NotImplemented:
        raise TypeError("__hash__ method should return an integer")
    return code if code != -1 and -0x8000000000000000 <= code < 0x8000000000000000 else hash(code)


_id_count = [0]

_plain_ids = _primitive("hashtable", _symbol("dict"))

_functions_with_ids: list[Any] = []


def id(value: Any, /) -> int:
    offered = _id_count[0] + 1
    number = _attempt("identity-number", value, offered)
    if number is NotImplemented:
        number = _number_for(value, offered)
    if number == offered:
        _id_count[0] = offered
    return 0x7F0000000000 + 16 * number


def _number_for(value: Any, offered: int) -> int:
    """The number of a value that has no place to keep one."""
    key = (_type_name(value), value)
    if _attempt("plain-hash", key) is NotImplemented:
        if not any(known is value for known in _functions_with_ids):
            _functions_with_ids.append(value)
        key = ("position", _functions_with_ids.index(value))
    return _plain_ids.setdefault(key, offered)


def any(items: Any, /) -> bool:
    for item in items:
        if item:
            return True
    return False


def all(items: Any, /) -> bool:
    for item in items:
        if not item:
            return False
    return True


def sum(items: Any, /, start: Any = 0) -> Any:
    if _primitive("string?", start):
        raise TypeError("sum() can't sum strings [use ''.join(seq) instead]")
    for item in items:
        start = start + item
    return start


def min(*values: Any, key: Any = None, default: Any = _missing) -> Any:
    if key is None and default is _missing and len(values) == 2:
        return values[1] if values[1] < values[0] else values[0]
    return _extreme("min", values, key, default)


def max(*values: Any, key: Any = None, default: Any = _missing) -> Any:
    if key is None and default is _missing and len(values) == 2:
        return values[1] if values[1] > values[0] else values[0]
    return _extreme("max", values, key, default)


def _extreme(name: str, values: tuple[Any, ...], key: Any, default: Any) -> Any:
    if not values:
        raise TypeError(f"{name} expected at least 1 argument, got 0")
    if len(values) > 1 and default is not _missing:
        raise TypeError(f"Cannot specify a default for {name}() with multiple positional arguments")
    wants_least = name == "min"
    best = best_rank = _missing
    for item in values[0] if len(values) == 1 else values:
        rank = item if key is None else key(item)
        if best is _missing or (rank < best_rank if wants_least else rank > best_rank):
            best = item
            best_rank = rank
    if best is _missing and default is _missing:
        raise ValueError(f"{name}() arg is an empty sequence")
    return default if best is _missing else best


def sorted(items: Any, /, *, key: Any = None, reverse: Any = False) -> list[Any]:
    result = _listed(items)
    keys = result if key is None else [key(item) for item in result]
    if _index(reverse):
        return _backwards(_sorted_by(_backwards(result), _backwards(keys)))
    return _sorted_by(result, keys)


def _backwards(items: Any) -> Any:
    return _primitive("sequence-slice", items, len(items) - 1, len(items), -1)


def _sorted_by(items: list[Any], keys: list[Any]) -> list[Any]:
    result = _attempt("sequence-sorted", items, keys)
    return [items[at] for at in _merge_order(keys, 0, len(keys))] if result is NotImplemented else result


def _merge_order(keys: list[Any], start: int, end: int) -> list[int]:
    if end - start < 64:
        return _insertion_order(keys, start, end)
    left = _merge_order(keys, start, (start + end) // 2)
    right = _merge_order(keys, (start + end) // 2, end)
    merged = []
    taken = 0
    for at in left:
        while taken < len(right) and keys[right[taken]] < keys[at]:
            merged.append(right[taken])
            taken += 1
        merged.append(at)
    return merged + right[taken:]


def _insertion_order(keys: list[Any], start: int, end: int) -> list[int]:
    """Compares the pairs that CPython does in a short list, which shows when an order is partial or fails."""
    if end - start < 2:
        return _listed(range(start, end))
    descends = _truth(keys[start + 1] < keys[start])
    run_end = start + 2
    while run_end < end and _truth(keys[run_end] < keys[run_end - 1]) == descends:
        run_end += 1
    order = _listed(range(run_end - 1, start - 1, -1) if descends else range(start, run_end))
    for at in range(run_end, end):
        low, high = 0, len(order)
        while low < high:
            middle = (low + high) // 2
            if keys[at] < keys[order[middle]]:
                high = middle
            else:
                low = middle + 1
        order.insert(low, at)
    return order


def chr(code: Any, /) -> str:
    character = _attempt("integer->char", _index(code))
    if character is not NotImplemented:
        return _primitive("sequence-ref", _primitive("string", character), 0)
    if 0xD800 <= code < 0xE000:
        _refuse("a surrogate code point")
    raise ValueError("chr() arg not in range(0x110000)")


def ord(text: Any, /) -> int:
    text = _raw(text)
    if not _primitive("string?", text) and not _primitive("bytevector?", text):
        raise TypeError(f"ord() expected string of length 1, but {_type_name(text)} found")
    if len(text) != 1:
        raise TypeError(f"ord() expected a character, but string of length {len(text)} found")
    return _primitive("char->integer", _primitive("string-ref", text, 0)) if _primitive("string?", text) else text[0]


@_native
class NoneType:
    def __new__(cls) -> Any:
        return None

    def __repr__(self) -> str:
        return "None"

    def __bool__(self) -> bool:
        return False


@_native
class NotImplementedType:
    def __repr__(self) -> str:
        return "NotImplemented"


@_native
class ellipsis:
    def __repr__(self) -> str:
        return "Ellipsis"


Ellipsis = ...


def exit(code: Any = None) -> NoReturn:
    raise SystemExit(code)


def quit(code: Any = None) -> NoReturn:
    raise SystemExit(code)
