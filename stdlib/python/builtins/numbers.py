# The built-in functions on numbers, and what `int` and `float` share.


def _as_int(value: Any) -> Any:
    """The exact integer that an `int` of any class stands for, or NotImplemented."""
    if _primitive("boolean?", value):
        return 1 if value else 0
    value = _raw(value)
    return value if _primitive("exact-integer?", value) else NotImplemented


def _as_real(value: Any) -> Any:
    return _raw(value) if _primitive("real?", _raw(value)) else _as_int(value)


def _as_float(value: Any) -> Any:
    value = _as_real(value)
    if not _primitive("exact-integer?", value):
        return value
    result = _primitive("inexact", value)
    if _primitive("infinite?", result):
        raise OverflowError("int too large to convert to float")
    return result


def _real(value: Any) -> float:
    """Any real number as a float, as the functions of `math` take it."""
    result = _attempt("fl*", value, 1.0)
    if result is NotImplemented:
        result = _as_float(value)
    if result is not NotImplemented:
        return result
    if _special(value, "__float__") is _missing and _special(value, "__index__") is _missing:
        raise TypeError(f"must be real number, not {_type_name(value)}")
    return float(value)


def _forward(convert: Any, operation: Any) -> Any:
    """An operator's method, for the operands that `convert` accepts."""

    def method(self: Any, other: Any) -> Any:
        other = convert(other)
        return NotImplemented if other is NotImplemented else operation(convert(self), other)

    return method


def _both_ways(convert: Any, operation: Any) -> tuple[Any, Any]:
    return _forward(convert, operation), _forward(convert, lambda right, left: operation(left, right))


def _comparisons(convert: Any) -> list[Any]:
    """The methods for `==`, `!=`, `<`, `<=`, `>` and `>=`."""
    return [
        _forward(convert, lambda a, b: _primitive("=", a, b)),
        _forward(convert, lambda a, b: not _primitive("=", a, b)),
        _forward(convert, lambda a, b: _primitive("<", a, b)),
        _forward(convert, lambda a, b: _primitive("<=", a, b)),
        _forward(convert, lambda a, b: _primitive(">", a, b)),
        _forward(convert, lambda a, b: _primitive(">=", a, b)),
    ]


def abs(number: Any, /) -> Any:
    result = _attempt("abs", number)
    if result is not NotImplemented:
        return result
    method = _special(number, "__abs__")
    if method is _missing:
        raise TypeError(f"bad operand type for abs(): '{_type_name(number)}'")
    return method(number)


def divmod(a: Any, b: Any, /) -> Any:
    if _primitive("exact-integer?", a) and _primitive("exact-integer?", b) and b != 0:
        return (a // b, a % b)
    return _binary(a, b, "divmod")


def pow(base: Any, exp: Any, mod: Any = None) -> Any:
    if mod is None:
        return base**exp
    if _primitive("exact-integer?", base) and _primitive("exact-integer?", exp) and _primitive("exact-integer?", mod):
        if mod > 0 and exp >= 0:
            return _primitive("modular-expt", base, exp, mod)
    if not (isinstance(base, int) and isinstance(exp, int) and isinstance(mod, int)):
        if isinstance(base, (int, float)):
            raise TypeError("pow() 3rd argument not allowed unless all arguments are integers")
        return base.__pow__(exp, mod)
    if mod == 0:
        raise ValueError("pow() 3rd argument cannot be 0")
    result = _attempt("modular-expt", _as_int(base), _as_int(exp), _as_int(mod))
    if result is NotImplemented:
        raise ValueError("base is not invertible for the given modulus")
    return result


def round(number: Any, ndigits: Any = None) -> Any:
    if _primitive("real?", number):
        return _round(number, ndigits)
    method = _special(number, "__round__")
    if method is _missing:
        raise TypeError(f"type {_type_name(number)} doesn't define __round__ method")
    return method(number) if ndigits is None else method(number, ndigits)


def _round(number: Any, ndigits: Any) -> Any:
    if ndigits is None:
        return _whole(_primitive("round", number))
    ndigits = _index(ndigits)
    is_exact = _primitive("exact?", number)
    if ndigits >= (0 if is_exact else 400) or not _primitive("finite?", number):
        return number
    if ndigits >= 0:
        return _primitive("string->float", _primitive("float->fixed", number, ndigits))
    unit = 10**-ndigits
    result = _primitive("round", _primitive("/", _primitive("exact", number), unit)) * unit
    return result if is_exact else _primitive("flcopysign", result, number)


def _whole(number: Any) -> int:
    """The integer that a number with no fraction is equal to."""
    result = _attempt("exact", number)
    if result is not NotImplemented:
        return result
    if _primitive("nan?", number):
        raise ValueError("cannot convert float NaN to integer")
    raise OverflowError("cannot convert float infinity to integer")


def _in_base(number: Any, prefix: str, base: int) -> str:
    number = _index(number)
    return ("-" if number < 0 else "") + prefix + _primitive("number->string", abs(number), base)


def bin(number: Any, /) -> str:
    return _in_base(number, "0b", 2)


def oct(number: Any, /) -> str:
    return _in_base(number, "0o", 8)


def hex(number: Any, /) -> str:
    return _in_base(number, "0x", 16)


def _numeral(text: str) -> str:
    """A numeral without the space around it, with ASCII digits, and with no `_` between two digits or letters."""
    text = _primitive("string-trim", text, _WHITESPACE, _WHITESPACE)
    if _primitive("string-count", text, "ascii") < len(text):
        text = "".join([repr(_primitive("digit-value", _character(c))) if c.isdecimal() else c for c in text])
    if "_" in text:
        parts = text.split("_")
        if all(part[-1:].isalnum() for part in parts[:-1]) and all(part[:1].isalnum() for part in parts[1:]):
            return "".join(parts)
    return text


# For a module that has an `abs` of its own.
_absolute = abs
