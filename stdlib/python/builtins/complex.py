# `complex`.


def _as_complex(value: Any) -> Any:
    if isinstance(value, complex):
        return value
    real = _as_float(value)
    return NotImplemented if real is NotImplemented else _rectangular(real, 0.0)


def _rectangular(real: float, imag: float) -> Any:
    number: Any = object.__new__(complex)
    number.real = real
    number.imag = imag
    return number


def _parse_complex(text: str) -> Any:
    numeral = _numeral(text.strip().removeprefix("(").removesuffix(")")).lower()
    real, imag = numeral, "0"
    if numeral.endswith("j"):
        signs = [at for at in range(1, len(numeral)) if numeral[at] in "+-" and numeral[at - 1] != "e"]
        real, imag = (numeral[: signs[-1]], numeral[signs[-1] : -1]) if signs else ("0", numeral[:-1])
    parts = _attempt("string->float", real), _attempt("string->float", imag + "1" if imag in ("", "+", "-") else imag)
    if parts[0] is NotImplemented or parts[1] is NotImplemented:
        raise ValueError("complex() arg is a malformed string")
    return _rectangular(*parts)


def _complex_multiply(a: Any, b: Any) -> Any:
    return _rectangular(a.real * b.real - a.imag * b.imag, a.real * b.imag + a.imag * b.real)


def _complex_divide(a: Any, b: Any) -> Any:
    """Smith's method, which does not overflow needlessly."""
    if abs(b.real) >= abs(b.imag):
        slope = b.imag / _divisor(b.real, "complex division by zero")
        scale = b.real + b.imag * slope
        return _rectangular((a.real + a.imag * slope) / scale, (a.imag - a.real * slope) / scale)
    slope = b.real / b.imag
    scale = b.real * slope + b.imag
    return _rectangular((a.real * slope + a.imag) / scale, (a.imag * slope - a.real) / scale)


def _complex_power(base: Any, exponent: Any) -> Any:
    if not base and (exponent.imag or exponent.real < 0):
        raise ZeroDivisionError("0.0 to a negative or complex power")
    if not exponent.imag and exponent.real.is_integer() and abs(exponent.real) <= 100:
        product = _rectangular(1.0, 0.0)
        for bit in bin(int(abs(exponent.real)))[:1:-1]:
            product = product * base if bit == "1" else product
            base = base * base
        return 1 / product if exponent.real < 0 else product
    if not base:
        return _rectangular(0.0, 0.0)
    angle = _primitive("atan", base.imag, base.real)
    size, turn = abs(base) ** exponent.real, angle * exponent.real
    if exponent.imag:
        size /= _primitive("exp", angle * exponent.imag)
        turn += exponent.imag * _primitive("log", abs(base))
    return _rectangular(size * _primitive("cos", turn), size * _primitive("sin", turn))


class complex:
    real: float
    imag: float

    def __new__(cls, real: Any = 0, imag: Any = _missing) -> Any:
        if isinstance(real, str):
            return _parse_complex(real)
        if imag is _missing:
            return real if isinstance(real, complex) else _rectangular(_real(real), 0.0)
        if isinstance(real, complex) or isinstance(imag, complex):
            return real + imag * _rectangular(0.0, 1.0)
        return _rectangular(_real(real), _real(imag))

    def __init__(self, real: Any = 0, imag: Any = 0) -> None:
        pass

    __add__, __radd__ = _both_ways(_as_complex, lambda a, b: _rectangular(a.real + b.real, a.imag + b.imag))
    __sub__, __rsub__ = _both_ways(_as_complex, lambda a, b: _rectangular(a.real - b.real, a.imag - b.imag))
    __mul__, __rmul__ = _both_ways(_as_complex, _complex_multiply)
    __truediv__, __rtruediv__ = _both_ways(_as_complex, _complex_divide)
    __pow__, __rpow__ = _both_ways(_as_complex, _complex_power)
    __eq__ = _forward(_as_complex, lambda a, b: a.real == b.real and a.imag == b.imag)

    def __hash__(self) -> int:
        return (hash(self.real) + 1000003 * hash(self.imag) + 2**63) % 2**64 - 2**63

    def __neg__(self) -> Any:
        return _rectangular(-self.real, -self.imag)

    def __pos__(self) -> Any:
        return self

    def __abs__(self) -> float:
        return _primitive("magnitude", _primitive("make-rectangular", self.real, self.imag))

    def __bool__(self) -> bool:
        return self.real != 0 or self.imag != 0

    def conjugate(self) -> Any:
        return _rectangular(self.real, -self.imag)

    def __repr__(self) -> str:
        real, imag = repr(self.real).removesuffix(".0"), repr(self.imag).removesuffix(".0")
        return f"{imag}j" if real == "0" else f"({real}{'' if imag[0] == '-' else '+'}{imag}j)"

    def __format__(self, spec: str) -> str:
        if spec and not (spec[0] == "." and spec[-1] in "efg"):
            _refuse(f"the format {spec!r} for a complex number")
        return f"{self.real:{spec}}{self.imag:+{spec}}j" if spec else repr(self)
