# `int` and `bool`.

_digit_limit = [4300]


def _check_digit_count(count: int, detail: str) -> None:
    if 0 < _digit_limit[0] < count:
        raise ValueError(
            f"Exceeds the limit ({_digit_limit[0]} digits) for integer string conversion{detail}; "
            "use sys.set_int_max_str_digits() to increase the limit"
        )


def _int_repr(number: int) -> str:
    text = _primitive("number->string", number)
    if len(text) > 640:
        _check_digit_count(len(text) - (number < 0), "")
    return text


def _parse_int(text: str, base: int) -> int:
    if base == 10 and 0 < len(text) < 640 and _primitive("string-trim", text, "0123456789", "") == "":
        return _primitive("string->number", text)
    if base != 0 and not 2 <= base <= 36:
        raise ValueError("int() base must be >= 2 and <= 36, or 0")
    numeral = _numeral(text).lower()
    digits = numeral[1:] if numeral[:1] in ("+", "-") else numeral
    radix = {"0b": 2, "0o": 8, "0x": 16}.get(digits[:2], 0)
    if radix and base in (0, radix):
        digits = digits[2:]
    else:
        radix = base or (1 if digits[:1] == "0" else 10)
    if not digits or digits.lstrip("0123456789abcdefghijklmnopqrstuvwxyz"[:radix]):
        raise ValueError(f"invalid literal for int() with base {base}: {text!r}")
    if radix == 10:
        _check_digit_count(len(digits), f": value has {len(digits)} digits")
    size = _primitive("string->number", digits, max(radix, 2))
    return -size if numeral[0] == "-" else size


def _to_int(value: Any, base: Any) -> int:
    if _primitive("string?", _raw(value)):
        return _parse_int(_raw(value), 10 if base is _missing else _index(base))
    if _primitive("bytevector?", value):
        return _to_int(value.decode(), base)
    if base is not _missing:
        raise TypeError("int() can't convert non-string with explicit base")
    if _primitive("real?", value):
        return _whole(_primitive("truncate", value))
    for method in (_special(value, "__int__"), _special(value, "__index__"), _special(value, "__trunc__")):
        if method is not _missing:
            return _index(method(value))
    raise TypeError(f"int() argument must be a string, a bytes-like object or a real number, not '{_type_name(value)}'")


def _divisor(number: Any, message: str) -> Any:
    if number == 0:
        raise ZeroDivisionError(message)
    return number


def _int_divide(a: int, b: int) -> float:
    result = _primitive("inexact", _primitive("/", a, _divisor(b, "division by zero")))
    if _primitive("infinite?", result):
        raise OverflowError("integer division result too large for a float")
    return -0.0 if a == 0 and b < 0 else result


def _int_divmod(a: int, b: int) -> tuple[int, int]:
    _divisor(b, "integer division or modulo by zero")
    return _primitive("floor-quotient", a, b), _primitive("floor-remainder", a, b)


def _int_power(base: int, exponent: int) -> Any:
    return _primitive("expt", base, exponent) if exponent >= 0 else _float_power(_as_float(base), _as_float(exponent))


def _shift_count(count: int) -> int:
    if count < 0:
        raise ValueError("negative shift count")
    return count


def _int_to_bytes(number: int, length: int, byteorder: str, signed: bool) -> bytes:
    if number < 0 and not signed:
        raise OverflowError("can't convert negative int to unsigned")
    if number and _primitive("integer-length", number) + signed > 8 * length:
        raise OverflowError("int too big to convert")
    return bytes(_in_byte_order([number >> 8 * at & 255 for at in range(length)], byteorder))


def _int_from_bytes(data: Any, byteorder: str, signed: bool) -> int:
    parts = _in_byte_order(_listed(data), byteorder)
    number = sum([part << 8 * at for at, part in enumerate(parts)])
    return number - (1 << 8 * len(parts)) if signed and parts and parts[-1] > 127 else number


def _in_byte_order(parts: list[int], byteorder: str) -> list[int]:
    if byteorder not in ("little", "big"):
        raise ValueError("byteorder must be either 'little' or 'big'")
    return parts if byteorder == "little" else parts[::-1]


@_native
@_made_by("by conversion")
class int:
    def __new__(cls, value: Any = 0, /, base: Any = _missing) -> Any:
        return _to_int(value, base)

    __add__, __radd__ = _both_ways(_as_int, lambda a, b: _primitive("+", a, b))
    __sub__, __rsub__ = _both_ways(_as_int, lambda a, b: _primitive("-", a, b))
    __mul__, __rmul__ = _both_ways(_as_int, lambda a, b: _primitive("*", a, b))
    __truediv__, __rtruediv__ = _both_ways(_as_int, lambda a, b: _int_divide(a, b))
    __floordiv__, __rfloordiv__ = _both_ways(_as_int, lambda a, b: _int_divmod(a, b)[0])
    __mod__, __rmod__ = _both_ways(_as_int, lambda a, b: _int_divmod(a, _divisor(b, "integer modulo by zero"))[1])
    __divmod__, __rdivmod__ = _both_ways(_as_int, lambda a, b: _int_divmod(a, b))
    __pow__, __rpow__ = _both_ways(_as_int, lambda a, b: _int_power(a, b))
    __and__, __rand__ = _both_ways(_as_int, lambda a, b: _primitive("bitwise-and", a, b))
    __or__, __ror__ = _both_ways(_as_int, lambda a, b: _primitive("bitwise-ior", a, b))
    __xor__, __rxor__ = _both_ways(_as_int, lambda a, b: _primitive("bitwise-xor", a, b))
    __lshift__, __rlshift__ = _both_ways(_as_int, lambda a, b: _primitive("arithmetic-shift", a, _shift_count(b)))
    __rshift__, __rrshift__ = _both_ways(_as_int, lambda a, b: _primitive("arithmetic-shift", a, -_shift_count(b)))
    __eq__, __ne__, __lt__, __le__, __gt__, __ge__ = _comparisons(_as_int)

    def __index__(self) -> int:
        return _as_int(self)

    __int__ = __pos__ = __trunc__ = __floor__ = __ceil__ = conjugate = __index__
    real = numerator = property(__index__)
    imag = 0
    denominator = 1

    def __neg__(self) -> int:
        return _primitive("-", _as_int(self))

    def __abs__(self) -> int:
        return _primitive("abs", _as_int(self))

    def __invert__(self) -> int:
        return _primitive("bitwise-not", _as_int(self))

    def __bool__(self) -> bool:
        return _as_int(self) != 0

    def __float__(self) -> float:
        return _as_float(self)

    def __round__(self, ndigits: Any = None) -> int:
        return _round(_as_int(self), ndigits)

    def __hash__(self) -> int:
        return _primitive("plain-hash", self)

    def __repr__(self) -> str:
        return _int_repr(_as_int(self))

    def __format__(self, spec: str) -> str:
        return format(self, spec)

    def bit_length(self) -> int:
        return _primitive("integer-length", abs(self))

    def bit_count(self) -> int:
        return bin(self).count("1")

    def as_integer_ratio(self) -> tuple[int, int]:
        return _as_int(self), 1

    def to_bytes(self, length: int = 1, byteorder: str = "big", *, signed: bool = False) -> bytes:
        return _int_to_bytes(_as_int(self), length, byteorder, signed)

    @staticmethod
    def from_bytes(bytes: Any, byteorder: str = "big", *, signed: bool = False) -> int:
        return _int_from_bytes(bytes, byteorder, signed)


def _logical(on_integers: Any) -> Any:
    def method(self: bool, other: Any) -> Any:
        result = on_integers(self, other)
        return result == 1 if _primitive("boolean?", other) else result

    return method


@_native
class bool(int):
    def __new__(cls, value: Any = False, /) -> Any:
        return _truth(value)

    __and__ = __rand__ = _logical(int.__and__)
    __or__ = __ror__ = _logical(int.__or__)
    __xor__ = __rxor__ = _logical(int.__xor__)

    def __repr__(self) -> str:
        return "True" if self else "False"
