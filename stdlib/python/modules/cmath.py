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
