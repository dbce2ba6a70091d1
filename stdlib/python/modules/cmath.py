# Functions on complex numbers.

import math

pi, e, tau, inf, nan = math.pi, math.e, math.tau, math.inf, math.nan


def _finite(value: Any) -> Any:
    z = complex(value)
    return z if math.isfinite(z.real) and math.isfinite(z.imag) else _refuse("`cmath` on a number that is not finite")


def phase(z: Any, /) -> float:
    return math.atan2(complex(z).imag, complex(z).real)


def polar(z: Any, /) -> tuple[float, float]:
    return abs(complex(z)), phase(z)


def rect(r: float, phi: float, /) -> complex:
    return complex(r * math.cos(phi), r * math.sin(phi))


def exp(z: Any, /) -> complex:
    return rect(math.exp(_finite(z).real), _finite(z).imag)


def sqrt(value: Any, /) -> complex:
    z = _finite(value)
    if not z:
        return complex(0, z.imag)
    larger = math.sqrt((abs(z.real) + abs(z)) / 2)
    smaller = abs(z.imag) / (2 * larger)
    real, imag = (larger, smaller) if z.real >= 0 else (smaller, larger)
    return complex(real, math.copysign(imag, z.imag))


def isclose(a: Any, b: Any, *, rel_tol: float = 1e-9, abs_tol: float = 0.0) -> bool:
    return abs(_finite(a) - _finite(b)) <= max(rel_tol * max(abs(a), abs(b)), abs_tol)


def log(z: Any, base: Any = _missing, /) -> complex:
    number, size = _finite(z), abs(_finite(z))
    low, high = sorted([abs(number.real), abs(number.imag)])
    real = math.log1p((high - 1) * (high + 1) + low * low) / 2 if 0.71 <= size <= 1.73 else math.log(size)
    return complex(real, phase(z)) if base is _missing else log(z) / log(base)


def log10(z: Any, /) -> complex:
    return complex(log(z).real / math.log(10), log(z).imag / math.log(10))


def sinh(value: Any, /) -> complex:
    z = _finite(value)
    return complex(math.cos(z.imag) * math.sinh(z.real), math.sin(z.imag) * math.cosh(z.real))


def cosh(value: Any, /) -> complex:
    z = _finite(value)
    return complex(math.cos(z.imag) * math.cosh(z.real), math.sin(z.imag) * math.sinh(z.real))


def sin(z: Any, /) -> complex:
    turned = sinh(complex(-complex(z).imag, complex(z).real))
    return complex(turned.imag, -turned.real)


def cos(z: Any, /) -> complex:
    return cosh(complex(-complex(z).imag, complex(z).real))
