# Finite decimal numbers, by the General Decimal Arithmetic Specification.

from _rounding import ROUND_CEILING as ROUND_CEILING
from _rounding import ROUND_DOWN as ROUND_DOWN
from _rounding import ROUND_FLOOR as ROUND_FLOOR
from _rounding import ROUND_HALF_DOWN as ROUND_HALF_DOWN
from _rounding import ROUND_HALF_EVEN as ROUND_HALF_EVEN
from _rounding import ROUND_HALF_UP as ROUND_HALF_UP
from _rounding import ROUND_UP as ROUND_UP
from _rounding import Context as Context
from _rounding import digit_count as _digit_count
from _rounding import getcontext as getcontext
from _rounding import localcontext as localcontext
from _rounding import setcontext as setcontext
from _rounding import shortened as _shortened


class DecimalException(ArithmeticError):
    pass


class InvalidOperation(DecimalException):
    pass


class ConversionSyntax(InvalidOperation):
    pass


class DivisionImpossible(InvalidOperation):
    pass


class DivisionUndefined(InvalidOperation, ZeroDivisionError):
    pass


class DivisionByZero(DecimalException, ZeroDivisionError):
    pass


def _parts_of(value: Any) -> tuple[bool, int, int]:
    if isinstance(value, Decimal):
        return value._is_negative, value._size, value._exponent
    if isinstance(value, int):
        return value < 0, abs(value), 0
    if isinstance(value, float) and _primitive("finite?", value):
        above, below = abs(value).as_integer_ratio()
        return _is_negative(value), above * 5 ** (below.bit_length() - 1), 1 - below.bit_length()
    if isinstance(value, (tuple, list)):
        return value[0] == 1, int("".join(map(str, value[1])) or 0), value[2]
    if not isinstance(value, (str, float)):
        raise TypeError(f"conversion from {_type_name(value)} to Decimal is not supported")
    sign, text = _leading("+-", str(value).strip().replace("_", "").lower())
    if text in ("inf", "infinity", "nan", "snan"):
        _refuse("a decimal that is not finite")
    mantissa, marker, power = text.partition("e")
    whole, _, fraction = mantissa.partition(".")
    if not (whole + fraction).isdecimal() or (marker and not _leading("+-", power)[1].isdecimal()):
        raise InvalidOperation([ConversionSyntax])
    return sign == "-", _primitive("string->number", _numeral(whole + fraction)), int(power or 0) - len(fraction)


def _made(is_negative: bool, size: int, exponent: int) -> Any:
    if abs(exponent) > 900000:
        _refuse("a decimal with so large an exponent")
    number: Any = object.__new__(Decimal)
    number._is_negative, number._size, number._exponent = is_negative, size, exponent
    return number


def _rounded(is_negative: bool, size: int, exponent: int, rounding: Any = None) -> Any:
    dropped = _digit_count(size) - getcontext().prec
    if dropped <= 0:
        return _made(is_negative, size, exponent)
    return _rounded(is_negative, _shortened(size, dropped, is_negative, rounding), exponent + dropped)


def _stripped_to(size: int, exponent: int, ideal: int) -> tuple[int, int]:
    while exponent < ideal and size % 10 == 0:
        size, exponent = size // 10, exponent + 1
    return size, exponent


def _aligned(a: Any, b: Any) -> tuple[int, int, int]:
    """Both as signed multiples of one power of ten, and its exponent."""
    exponent = min(a._exponent, b._exponent)
    first, second = a._size * 10 ** (a._exponent - exponent), b._size * 10 ** (b._exponent - exponent)
    return -first if a._is_negative else first, -second if b._is_negative else second, exponent


def _add(a: Any, b: Any) -> Any:
    first, second, exponent = _aligned(a, b)
    if first + second == 0 and a._is_negative != b._is_negative:
        return _made(getcontext().rounding == ROUND_FLOOR, 0, exponent)
    return _rounded(first + second < 0 or (a._is_negative and b._is_negative), abs(first + second), exponent)


def _check_divisor(a: Any, b: Any) -> None:
    if not b:
        raise DivisionByZero([DivisionByZero]) if a else InvalidOperation([DivisionUndefined])


def _divide(a: Any, b: Any) -> Any:
    _check_divisor(a, b)
    ideal, shift = a._exponent - b._exponent, getcontext().prec + _digit_count(b._size) + 1
    size, rest = divmod(a._size * 10**shift, b._size)
    # A further digit stands for the remainder, so that the result is rounded only once.
    size, exponent = (size * 10 + 1, ideal - shift - 1) if rest else _stripped_to(size, ideal - shift, ideal)
    return _rounded(a._is_negative != b._is_negative, size, exponent)


def _divmod(a: Any, b: Any) -> tuple[Any, Any]:
    _check_divisor(a, b)
    first, second, exponent = _aligned(a, b)
    quotient, rest = divmod(abs(first), abs(second))
    if _digit_count(quotient) > getcontext().prec:
        raise InvalidOperation([DivisionImpossible])
    return _made(a._is_negative != b._is_negative, quotient, 0), _rounded(a._is_negative, rest, exponent)


def _remainder(a: Any, b: Any) -> Any:
    if not b:
        raise InvalidOperation([InvalidOperation if a else DivisionUndefined])
    return _divmod(a, b)[1]


def _power(a: Any, b: Any) -> Any:
    if not a and (b <= 0 or b != int(b)):
        _refuse("this power of a decimal zero")
    if b != int(b):
        return _approximated(lambda unit: _exp(_ln(a, unit) * b.as_integer_ratio()[0] // b.as_integer_ratio()[1], unit))
    count = abs(int(b))
    parts = a._is_negative and count % 2 == 1, a._size**count, a._exponent * count if a else 0
    return _rounded(*parts) if b >= 0 else _divide(Decimal(1), _made(*parts))


def _approximated(compute: Any) -> Any:
    """`compute` is given an integer that stands for 1, and gives a multiple of its inverse and a further exponent."""
    places = 2 * getcontext().prec + 40
    number, exponent = compute(10**places)
    # The last digits are noise, and must not decide how an exact result is rounded.
    size = (abs(number) + 5 * 10**19) // 10**20
    return _rounded(number < 0, size, exponent - places + 20, ROUND_HALF_EVEN)


def _ln_of_ratio(above: int, below: int, unit: int) -> int:
    """Twice the series for the inverse hyperbolic tangent."""
    power, total, odd = unit * abs(above - below) // (above + below), 0, 1
    square = power * power // unit
    while power:
        power, total, odd = power * square // unit, total + power // odd, odd + 2
    return 2 * total if above > below else -2 * total


def _ln(number: Any, unit: int) -> int:
    if number < 0:
        raise InvalidOperation([InvalidOperation])
    if not number:
        _refuse("a decimal that is not finite")
    above, below = number.as_integer_ratio()
    twos = 0 if below < 2 * above < 4 * below else above.bit_length() - below.bit_length()
    return _ln_of_ratio(above << max(-twos, 0), below << max(twos, 0), unit) + twos * _ln_of_ratio(2, 1, unit)


def _exp(power: int, unit: int) -> tuple[int, int]:
    tens, rest = divmod(power, _ln(Decimal(10), unit))
    term, total, count = unit, 0, 1
    while term:
        term, total, count = term * rest // (unit * count), total + term, count + 1
    return total, tens


def _as_decimal(value: Any) -> Any:
    return value if isinstance(value, Decimal) else Decimal(value) if isinstance(value, int) else NotImplemented


def _order(relation: Any) -> Any:
    def method(self: Any, other: Any) -> Any:
        if isinstance(other, float) and not _primitive("finite?", other):
            return relation(0, other)
        if not isinstance(other, (int, float, Decimal)) and _type_name(other) != "Fraction":
            return NotImplemented
        (a, b), (c, d) = self.as_integer_ratio(), other.as_integer_ratio()
        return relation(a * d, c * b)

    return method


class Decimal:
    _is_negative: bool
    _size: int
    _exponent: int

    def __init__(self, value: Any = 0) -> None:
        self._is_negative, self._size, self._exponent = _parts_of(value)

    @classmethod
    def from_float(cls, f: float, /) -> Any:
        return cls(f)

    __add__, __radd__ = _both_ways(_as_decimal, _add)
    __sub__, __rsub__ = _both_ways(_as_decimal, lambda a, b: _add(a, b.copy_negate()))
    __mul__, __rmul__ = _both_ways(
        _as_decimal,
        lambda a, b: _rounded(a._is_negative != b._is_negative, a._size * b._size, a._exponent + b._exponent),
    )
    __truediv__, __rtruediv__ = _both_ways(_as_decimal, _divide)
    __floordiv__, __rfloordiv__ = _both_ways(_as_decimal, lambda a, b: _divmod(a, b)[0])
    __mod__, __rmod__ = _both_ways(_as_decimal, _remainder)
    __divmod__, __rdivmod__ = _both_ways(_as_decimal, _divmod)
    __pow__, __rpow__ = _both_ways(_as_decimal, _power)
    __eq__ = _order(lambda a, b: a == b)
    __lt__ = _order(lambda a, b: a < b)
    __le__ = _order(lambda a, b: a <= b)
    __gt__ = _order(lambda a, b: a > b)
    __ge__ = _order(lambda a, b: a >= b)

    def __pos__(self) -> Any:
        return _add(_made(False, 0, self._exponent), self)

    def __neg__(self) -> Any:
        return +self.copy_negate()

    def __abs__(self) -> Any:
        return +self.copy_abs()

    def copy_negate(self) -> Any:
        return _made(not self._is_negative, self._size, self._exponent)

    def copy_abs(self) -> Any:
        return _made(False, self._size, self._exponent)

    def __bool__(self) -> bool:
        return self._size != 0

    def _with_exponent(self, exponent: int, rounding: Any) -> Any:
        size = _shortened(self._size, exponent - self._exponent, self._is_negative, rounding)
        return _made(self._is_negative, size, exponent)

    def _whole(self, rounding: str) -> int:
        return self._with_exponent(0, rounding).as_integer_ratio()[0]

    def __int__(self) -> int:
        return self._whole(ROUND_DOWN)

    __trunc__ = __int__

    def __floor__(self) -> int:
        return self._whole(ROUND_FLOOR)

    def __ceil__(self) -> int:
        return self._whole(ROUND_CEILING)

    def __round__(self, ndigits: Any = None) -> Any:
        return self._whole(ROUND_HALF_EVEN) if ndigits is None else self.quantize(_made(False, 1, -ndigits))

    def __float__(self) -> float:
        return float(str(self))

    def __hash__(self) -> int:
        return _primitive("plain-hash", _primitive("/", *self.as_integer_ratio()))

    def quantize(self, exp: Any, rounding: Any = None) -> Any:
        result = self._with_exponent(Decimal(exp)._exponent, rounding)
        if _digit_count(result._size) > getcontext().prec:
            raise InvalidOperation([InvalidOperation])
        return result

    def to_integral_value(self, rounding: Any = None) -> Any:
        return self._with_exponent(max(self._exponent, 0), rounding)

    to_integral = to_integral_exact = to_integral_value

    def normalize(self) -> Any:
        near = +self
        parts = _stripped_to(near._size, near._exponent, near.adjusted()) if near else (0, 0)
        return _made(self._is_negative, *parts)

    def sqrt(self) -> Any:
        if self < 0:
            raise InvalidOperation([InvalidOperation])
        ideal, shift = self._exponent // 2, getcontext().prec + 1
        square = self._size * 10 ** (self._exponent % 2 + 2 * shift)
        root = _primitive("integer-sqrt", square)
        parts = (
            _stripped_to(root, ideal - shift, ideal) if root * root == square else (root * 10 + 1, ideal - shift - 1)
        )
        return _rounded(self._is_negative, parts[0], parts[1], ROUND_HALF_EVEN)

    def exp(self) -> Any:
        above, below = self.as_integer_ratio()
        return _approximated(lambda unit: _exp(above * unit // below, unit)) if self else Decimal(1)

    def ln(self) -> Any:
        return Decimal(0) if self == 1 else _approximated(lambda unit: (_ln(self, unit), 0))

    def log10(self) -> Any:
        if self == _made(False, 1, self.adjusted()):
            return +Decimal(self.adjusted())
        return _approximated(lambda unit: (_ln(self, unit) * unit // _ln(Decimal(10), unit), 0))

    def adjusted(self) -> int:
        return self._exponent + _digit_count(self._size) - 1

    def as_integer_ratio(self) -> tuple[int, int]:
        above, below = self._size * 10 ** max(self._exponent, 0), 10 ** max(-self._exponent, 0)
        common = _primitive("gcd", above, below)
        return (-above if self._is_negative else above) // common, below // common

    def as_tuple(self) -> Any:
        from _namedtuple import namedtuple

        digits = tuple(map(int, _primitive("number->string", self._size)))
        return namedtuple("DecimalTuple", "sign digits exponent")(int(self._is_negative), digits, self._exponent)

    def is_zero(self) -> bool:
        return not self

    def is_signed(self) -> bool:
        return self._is_negative

    def is_finite(self) -> bool:
        return True

    def is_nan(self) -> bool:
        return False

    is_infinite = is_nan

    def _digits(self, is_fixed: bool) -> str:
        digits, power = _primitive("number->string", self._size), self.adjusted()
        if is_fixed or (self._exponent <= 0 and power >= -6):
            return _positional(digits, power if self else min(power, 0)).removesuffix(".")
        return _positional(digits, 0).removesuffix(".") + f"E{power:+}"

    def __str__(self) -> str:
        return "-" * self._is_negative + self._digits(False)

    def __repr__(self) -> str:
        return f"Decimal('{self}')"

    def __format__(self, text: str) -> str:
        spec = _spec_of(text, self)
        if spec.kind not in "fF%" or (not spec.kind and spec.precision is not None):
            _refuse(f"the format {text!r} for a decimal")
        number = _made(self._is_negative, self._size, self._exponent + (2 if spec.kind == "%" else 0))
        number = number if spec.precision is None else number._with_exponent(-spec.precision, None)
        digits = number._digits(spec.kind != "") + ("%" if spec.kind == "%" else "")
        rest = digits.lstrip("0123456789")
        return _laid_out(self._is_negative, "", digits[: len(digits) - len(rest)], rest, spec)

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(f"'decimal.Decimal' object has no attribute '{name}'")
        _refuse(f"`Decimal.{name}`")
