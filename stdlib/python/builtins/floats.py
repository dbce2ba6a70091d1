# `float`.


def _decimal_digits(size: float, places: Any) -> tuple[str, int]:
    """The digits of a float that is not negative, and the first one's power of ten. With no places, the fewest."""
    text = _primitive("float->scientific", size) if places is None else _primitive("float->scientific", size, places)
    mantissa, exponent = _primitive("string-split", text, "e")
    return mantissa[0] + mantissa[2:], _primitive("string->number", exponent)


def _positional(digits: str, exponent: int) -> str:
    """Such digits with a point among them, which may come last."""
    if exponent < 0:
        return "0." + "0" * (-exponent - 1) + digits
    return digits[: exponent + 1] + "0" * (exponent + 1 - len(digits)) + "." + digits[exponent + 1 :]


def _exponent_text(exponent: int) -> str:
    return ("e-" if exponent < 0 else "e+") + ("0" if -10 < exponent < 10 else "") + repr(abs(exponent))


def _is_negative(number: float) -> bool:
    return _primitive("flcopysign", 1, number) < 0 and number == number


def _float_repr(number: float) -> str:
    text = _primitive("number->string", number)
    return text if 0.001 <= number < 1e15 and "e" not in text else _any_float_repr(number)


def _any_float_repr(number: float) -> str:
    if not _primitive("finite?", number):
        return "inf" if number > 0 else "-inf" if number < 0 else "nan"
    sign = "-" if _is_negative(number) else ""
    digits, exponent = _decimal_digits(abs(number), None)
    if -4 <= exponent < 16:
        return sign + _positional(digits, exponent) + ("0" if len(digits) <= exponent + 1 else "")
    return sign + (digits if len(digits) == 1 else _positional(digits, 0)) + _exponent_text(exponent)


def _to_float(value: Any) -> float:
    if _primitive("string?", _raw(value)):
        result = _attempt("string->float", _numeral(_raw(value)))
        if result is NotImplemented:
            raise ValueError(f"could not convert string to float: {value!r}")
        return result
    if _primitive("real?", value):
        return _as_float(value)
    for method in (_special(value, "__float__"), _special(value, "__index__")):
        if method is not _missing:
            return _real(method(value))
    raise TypeError(f"float() argument must be a string or a real number, not '{_type_name(value)}'")


def _float_divmod(a: float, b: float, message: str) -> tuple[float, float]:
    rest = _primitive("flremainder", a, _divisor(b, message))
    quotient = (a - rest) / b
    if rest == 0:
        rest = _primitive("flcopysign", 0, b)
    elif (rest < 0) != (b < 0):
        rest, quotient = rest + b, quotient - 1
    whole = _primitive("floor", quotient)
    return whole + (quotient - whole > 0.5) if quotient else _primitive("flcopysign", 0, a / b), rest


def _float_power(base: float, exponent: float) -> Any:
    is_finite = _primitive("finite?", base) and _primitive("finite?", exponent)
    if is_finite and base == 0 and exponent < 0:
        raise ZeroDivisionError("0.0 cannot be raised to a negative power")
    if is_finite and base < 0 and not _primitive("integer?", exponent):
        return complex(base) ** exponent
    result = _primitive("flexpt", base, exponent)
    if is_finite and _primitive("infinite?", result):
        raise OverflowError(34, "Numerical result out of range")
    return result


def _ratio(number: float) -> tuple[int, int]:
    if number != number:
        raise ValueError("cannot convert NaN to integer ratio")
    if _primitive("infinite?", number):
        raise OverflowError("cannot convert Infinity to integer ratio")
    exact = _primitive("exact", number)
    return _primitive("numerator", exact), _primitive("denominator", exact)


def _float_hex(number: float) -> str:
    if not _primitive("finite?", number):
        return repr(number)
    sign, (above, below) = "-" * _is_negative(number), _ratio(abs(number))
    exponent = max(above.bit_length() - below.bit_length(), -1022)
    digits = f"{(above << 1200) // (below << 1148 + exponent):014x}"
    return f"{sign}0x{digits[0]}.{digits[1:]}p{exponent:+}" if number else sign + "0x0.0p+0"


def _float_divide(a: float, b: float) -> float:
    return _primitive("/", a, _divisor(b, "float division by zero"))


@_native
@_made_by("by conversion")
class float:
    def __new__(cls, value: Any = 0.0, /) -> Any:
        return _to_float(value)

    __add__, __radd__ = _both_ways(_as_float, lambda a, b: _primitive("+", a, b))
    __sub__, __rsub__ = _both_ways(_as_float, lambda a, b: _primitive("-", a, b))
    __mul__, __rmul__ = _both_ways(_as_float, lambda a, b: _primitive("*", a, b))
    __truediv__, __rtruediv__ = _both_ways(_as_float, lambda a, b: _float_divide(a, b))
    __floordiv__, __rfloordiv__ = _both_ways(
        _as_float, lambda a, b: _float_divmod(a, b, "float floor division by zero")[0]
    )
    __mod__, __rmod__ = _both_ways(_as_float, lambda a, b: _float_divmod(a, b, "float modulo")[1])
    __divmod__, __rdivmod__ = _both_ways(_as_float, lambda a, b: _float_divmod(a, b, "float divmod()"))
    __pow__, __rpow__ = _both_ways(_as_float, lambda a, b: _float_power(a, b))
    __eq__, __ne__, __lt__, __le__, __gt__, __ge__ = _comparisons(_as_real)

    def __float__(self) -> float:
        return self

    __pos__ = conjugate = __float__
    real = property(__float__)
    imag = 0.0

    def __int__(self) -> int:
        return _whole(_primitive("truncate", self))

    __trunc__ = __int__

    def __floor__(self) -> int:
        return _whole(_primitive("floor", self))

    def __ceil__(self) -> int:
        return _whole(_primitive("ceiling", self))

    def __round__(self, ndigits: Any = None) -> Any:
        return _round(self, ndigits)

    def __neg__(self) -> float:
        return _primitive("-", self)

    def __abs__(self) -> float:
        return _primitive("abs", self)

    def __bool__(self) -> bool:
        return self != 0

    def __hash__(self) -> int:
        return _primitive("plain-hash", self)

    def __repr__(self) -> str:
        return _float_repr(self)

    def __format__(self, spec: str) -> str:
        return format(self, spec)

    def is_integer(self) -> bool:
        return _primitive("integer?", self)

    def as_integer_ratio(self) -> tuple[int, int]:
        return _ratio(self)

    def hex(self) -> str:
        return _float_hex(self)

    fromhex = _unsupported("float.fromhex")


def _exact_sum(numbers: list[Any]) -> Any:
    """The result may be a fraction, which is no value of Python's and is only for primitives."""
    total = 0
    for number in numbers:
        total = _primitive("+", total, _primitive("exact", number))
    return total


def _root_of(square: Any) -> float:
    """The float nearest to the square root of an exact number."""
    above, below = _primitive("numerator", square), _primitive("denominator", square)
    shift = max(0, 64 - (above.bit_length() - below.bit_length()) // 2)
    root = _primitive("integer-sqrt", (above << 2 * shift) // below)
    # An odd last bit stands for what the root left out, so that it is rounded only once.
    return (root | (root * root * below != above << 2 * shift)) / (1 << shift)
