# Exact fractions.


def _parsed(text: str) -> tuple[int, int]:
    body = text.strip().lower()
    above, slash, below = body.partition("/")
    mantissa, marker, exponent = body.partition("e")
    whole, _, part = mantissa.partition(".")
    try:
        if " " not in body and slash and below.isdigit():
            return int(above), int(below)
        if " " not in body and not slash:
            power = (int(exponent) if marker else 0) - len(part.replace("_", ""))
            return int(whole + part) * 10 ** max(power, 0), 10 ** max(-power, 0)
    except ValueError:
        pass
    raise ValueError(f"Invalid literal for Fraction: {text!r}")


def _operators(exact: Any, inexact: Any) -> tuple[Any, Any]:
    """`exact` takes the numerator and denominator of each operand."""

    def forward(a: Any, b: Any) -> Any:
        if isinstance(a, (int, Fraction)) and isinstance(b, (int, Fraction)):
            return exact(a.numerator, a.denominator, b.numerator, b.denominator)
        if isinstance(a, complex) or isinstance(b, complex):
            return inexact(complex(a), complex(b))
        return inexact(float(a), float(b)) if isinstance(a, float) or isinstance(b, float) else NotImplemented

    return forward, lambda b, a: forward(a, b)


def _order(relation: Any) -> Any:
    def method(self: Any, other: Any) -> Any:
        if not isinstance(other, (int, float, Fraction)):
            return NotImplemented
        if isinstance(other, float) and not _primitive("finite?", other):
            return relation(0, other)
        above, below = other.as_integer_ratio()
        return relation(self.numerator * below, above * self.denominator)

    return method


def _power(a: int, b: int, c: int, d: int) -> Any:
    return (a / b) ** (c / d) if d != 1 else Fraction(a**c, b**c) if c >= 0 else Fraction(b**-c, a**-c)


class Fraction:
    numerator: int
    denominator: int
    real = property(lambda self: self)
    imag = 0

    def __init__(self, numerator: Any = 0, denominator: Any = None) -> None:
        if denominator is None and isinstance(numerator, str):
            above, below = _parsed(numerator)
        elif denominator is None and hasattr(numerator, "as_integer_ratio"):
            above, below = numerator.as_integer_ratio()
        elif isinstance(numerator, (int, Fraction)) and isinstance(denominator, (int, Fraction)):
            above, below = numerator.numerator * denominator.denominator, numerator.denominator * denominator.numerator
        elif denominator is None:
            raise TypeError("argument should be a string or a Rational instance")
        else:
            raise TypeError("both arguments should be Rational instances")
        if below == 0:
            raise ZeroDivisionError(f"Fraction({above}, 0)")
        common = _primitive("gcd", above, below) * (1 if below > 0 else -1)
        self.numerator = above // common
        self.denominator = below // common

    __add__, __radd__ = _operators(lambda a, b, c, d: Fraction(a * d + c * b, b * d), lambda x, y: x + y)
    __sub__, __rsub__ = _operators(lambda a, b, c, d: Fraction(a * d - c * b, b * d), lambda x, y: x - y)
    __mul__, __rmul__ = _operators(lambda a, b, c, d: Fraction(a * c, b * d), lambda x, y: x * y)
    __truediv__, __rtruediv__ = _operators(lambda a, b, c, d: Fraction(a * d, b * c), lambda x, y: x / y)
    __floordiv__, __rfloordiv__ = _operators(lambda a, b, c, d: a * d // (b * c), lambda x, y: x // y)
    __mod__, __rmod__ = _operators(lambda a, b, c, d: Fraction(a * d % (b * c), b * d), lambda x, y: x % y)
    __pow__ = _operators(_power, lambda x, y: x**y)[0]
    __eq__ = _order(lambda a, b: a == b)
    __lt__ = _order(lambda a, b: a < b)
    __le__ = _order(lambda a, b: a <= b)
    __gt__ = _order(lambda a, b: a > b)
    __ge__ = _order(lambda a, b: a >= b)

    def __rpow__(self, base: Any) -> Any:
        return base**self.numerator if self.denominator == 1 and self >= 0 else Fraction(base) ** self

    def __divmod__(self, other: Any) -> tuple[Any, Any]:
        return self // other, self % other

    def __neg__(self) -> Any:
        return Fraction(-self.numerator, self.denominator)

    def __pos__(self) -> Any:
        return self

    def __abs__(self) -> Any:
        return Fraction(abs(self.numerator), self.denominator)

    def __bool__(self) -> bool:
        return self.numerator != 0

    def __float__(self) -> float:
        return self.numerator / self.denominator

    def __floor__(self) -> int:
        return self.numerator // self.denominator

    def __ceil__(self) -> int:
        return -(-self.numerator // self.denominator)

    def __trunc__(self) -> int:
        return self.__floor__() if self.numerator > 0 else self.__ceil__()

    __int__ = __trunc__

    def __round__(self, ndigits: Any = None) -> Any:
        if ndigits is None:
            return _primitive("round", _primitive("/", self.numerator, self.denominator))
        scale = Fraction(10) ** ndigits
        return round(self * scale) / scale

    def __hash__(self) -> int:
        return _primitive("plain-hash", _primitive("/", self.numerator, self.denominator))

    def __repr__(self) -> str:
        return f"{_type_name(self)}({self.numerator}, {self.denominator})"

    def __str__(self) -> str:
        return f"{self.numerator}" if self.denominator == 1 else f"{self.numerator}/{self.denominator}"

    def as_integer_ratio(self) -> tuple[int, int]:
        return self.numerator, self.denominator

    @classmethod
    def from_float(cls, f: float) -> Any:
        return cls(f)

    def limit_denominator(self, max_denominator: int = 1000000) -> Any:
        """Narrows an interval of the Stern-Brocot tree around it, by as many steps at once as go the same way."""
        if max_denominator < 1:
            raise ValueError("max_denominator should be at least 1")
        if self.denominator <= max_denominator:
            return self
        near, far, rest = (self.__floor__(), 1), (1, 0), self % 1
        while True:
            steps, room = 1 // rest, (max_denominator - far[1]) // near[1]
            moved = (far[0] + min(steps, room) * near[0], far[1] + min(steps, room) * near[1])
            if room < steps:
                return min(Fraction(*near), Fraction(*moved), key=lambda bound: abs(bound - self))
            near, far, rest = moved, near, 1 / rest - steps
