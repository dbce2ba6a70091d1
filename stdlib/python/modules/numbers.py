# The abstract numbers. Each knows the library's numbers by their names.

from collections.abc import _Abstract  # type: ignore[attr-defined]


class Number(metaclass=_Abstract):
    _types = "int float complex Fraction Decimal"


class Complex(Number):
    _types = "int float complex Fraction"


class Real(Complex):
    _types = "int float Fraction"


class Rational(Real):
    _types = "int Fraction"


class Integral(Rational):
    _types = "int"
