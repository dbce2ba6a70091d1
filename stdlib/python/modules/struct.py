# Integers, floats and strings of bytes, packed into bytes.

from math import copysign, frexp, isfinite, ldexp

_SIZES = dict(zip("xcs?bBhHiIlLqQfd", [1, 1, 1, 1, 1, 1, 2, 2, 4, 4, 4, 4, 8, 8, 4, 8]))


class error(Exception):
    pass


def _layout(format: str) -> tuple[Any, list[tuple[str, int, int]], int]:
    """The order of bytes; each field's code, start and size; and the whole size."""
    mode, rest = _leading("@=<>!", format)
    fields: list[tuple[str, int, int]] = []
    end, is_native = 0, mode in "@"
    while rest := rest.lstrip():
        count, rest = _leading_number(rest)
        code, rest, count = rest[:1], rest[1:], 1 if count is None else count
        if code not in _SIZES:
            _refuse(f"the format {format!r} in `struct`")
        size = 8 if is_native and code in "lL" else _SIZES[code]
        end += -end % size if is_native else 0
        if code != "x":
            fields += [(code, end, count)] if code == "s" else [(code, end + at * size, size) for at in range(count)]
        end += count * size
    return "big" if mode in (">", "!") else "little", fields, end


def _float_format(size: int) -> tuple[int, int]:
    """The bits after the point, and the greatest exponent."""
    return (23, 127) if size == 4 else (52, 1023)


def _float_bits(number: float, size: int) -> int:
    places, most = _float_format(size)
    if isfinite(number):
        exponent = max(frexp(number)[1] - 1, 1 - most) if number else 1 - most
        bits = (exponent + most - 1 << places) + round(ldexp(abs(number), places - exponent))
        if bits >> places > 2 * most:
            _refuse("packing a float that is out of range")
    else:
        bits = 2 * most + 1 << places | (number != number) << places - 1
    return (copysign(1, number) < 0) << 8 * size - 1 | bits


def _float_of(bits: int, size: int) -> float:
    places, most = _float_format(size)
    exponent, fraction = divmod(bits % (1 << 8 * size - 1), 1 << places)
    if exponent > 2 * most:
        number = float("nan" if fraction else "inf")
    else:
        number = ldexp(fraction + ((exponent > 0) << places), max(exponent, 1) - most - places)
    return -number if bits >> 8 * size - 1 else number


def _packed(value: Any, code: str, size: int, order: Any) -> bytes:
    if code in "cs":
        if not isinstance(value, (bytes, bytearray)):
            raise error(f"argument for '{code}' must be a bytes object")
        return (bytes(value) + bytes(size))[:size]
    if code in "fd?":
        return (bool(value) if code == "?" else _float_bits(_real(value), size)).to_bytes(size, order)
    if not isinstance(value, int):
        raise error("required argument is not an integer")
    try:
        return value.to_bytes(size, order, signed=code.islower())
    except OverflowError:
        raise error("argument out of range") from None


def _unpacked_field(data: bytes, code: str, order: Any) -> Any:
    if code in "cs":
        return data
    number = int.from_bytes(data, order, signed=code in "bhilq")
    return _float_of(number, len(data)) if code in "fd" else number != 0 if code == "?" else number


def calcsize(format: str, /) -> int:
    return _layout(format)[2]


def pack(format: str, /, *values: Any) -> bytes:
    (order, fields, end), data = _layout(format), b""
    if len(values) != len(fields):
        raise error(f"pack expected {len(fields)} items for packing (got {len(values)})")
    for value, (code, start, size) in zip(values, fields):
        data += bytes(start - len(data)) + _packed(value, code, size, order)
    return data + bytes(end - len(data))


def unpack(format: str, buffer: Any, /) -> tuple[Any, ...]:
    order, fields, end = _layout(format)
    if len(buffer) != end:
        raise error(f"unpack requires a buffer of {end} bytes")
    data = bytes(buffer)
    return _tuple_of([_unpacked_field(data[start : start + size], code, order) for code, start, size in fields])
