# Functions on real numbers.

pi = 3.141592653589793
tau = 6.283185307179586
e = 2.718281828459045
inf = _primitive("string->float", "inf")
nan = _primitive("string->float", "nan")


def _within(is_defined: bool, x: Any) -> Any:
    if not is_defined and x == x:
        raise ValueError("math domain error")
    return x


def _finite(x: Any) -> float:
    return _within(not isinf(x), _real(x))


def _positive(x: Any) -> Any:
    x = x if _primitive("exact-integer?", x) else _real(x)
    return _within(x > 0, x)


def _in_range(result: float, x: Any) -> float:
    if isinf(result) and not isinf(x):
        raise OverflowError("math range error")
    return result


def _rounded(x: Any, name: str) -> Any:
    method = _special(x, name)
    return _special(0.0, name)(_real(x)) if method is _missing else method(x)


def sqrt(x: Any, /) -> float:
    x = _real(x)
    return _primitive("sqrt", _within(x >= 0, x))


def floor(x: Any, /) -> int:
    return _whole(_primitive("floor", x)) if _primitive("real?", x) else _rounded(x, "__floor__")


def ceil(x: Any, /) -> int:
    return _whole(_primitive("ceiling", x)) if _primitive("real?", x) else _rounded(x, "__ceil__")


def trunc(x: Any, /) -> int:
    if _special(x, "__trunc__") is _missing:
        raise TypeError(f"type {_type_name(x)} doesn't define __trunc__ method")
    return _rounded(x, "__trunc__")


def isinf(x: Any, /) -> bool:
    return _primitive("infinite?", _real(x))


def isnan(x: Any, /) -> bool:
    return _primitive("nan?", _real(x))


def isfinite(x: Any, /) -> bool:
    return _primitive("finite?", _real(x))


def isclose(a: Any, b: Any, *, rel_tol: float = 1e-09, abs_tol: float = 0.0) -> bool:
    a, b = _real(a), _real(b)
    if rel_tol < 0 or abs_tol < 0:
        raise ValueError("tolerances must be non-negative")
    return a == b or (isfinite(a) and isfinite(b) and abs(a - b) <= max(rel_tol * max(abs(a), abs(b)), abs_tol))


def fabs(x: Any, /) -> float:
    return abs(_real(x))


def copysign(x: Any, y: Any, /) -> float:
    return _primitive("flcopysign", _real(x), _real(y))


def fmod(x: Any, y: Any, /) -> float:
    return _primitive("flremainder", _finite(x), _within(y != 0, _real(y)))


def remainder(x: Any, y: Any, /) -> float:
    if isinf(y) or isnan(x) or isnan(y):
        return fmod(x, y)
    a, b = _primitive("exact", _finite(x)), _primitive("exact", _within(y != 0, _real(y)))
    rest = _primitive("-", a, _primitive("*", b, _primitive("round", _primitive("/", a, b))))
    return _primitive("inexact", rest) or copysign(0, x)


def modf(x: Any, /) -> tuple[float, float]:
    x = _real(x)
    return copysign(0, x) if isinf(x) else fmod(x, 1), _primitive("truncate", x)


def frexp(x: Any, /) -> tuple[float, int]:
    if not x or not isfinite(x):
        return _real(x), 0
    above, below = _ratio(_real(x))
    exponent = above.bit_length() - below.bit_length() + 1
    return ldexp(x, -exponent), exponent


def ldexp(x: Any, i: int, /) -> float:
    if not x or not isfinite(x):
        return _real(x)
    scale = _primitive("expt", 2, max(-3000, min(_index(i), 3000)))
    return _in_range(_primitive("inexact", _primitive("*", _primitive("exact", _real(x)), scale)), x)


def pow(x: Any, y: Any, /) -> float:
    x, y = _real(x), _real(y)
    result = _primitive("flexpt", x, y)
    if not (isfinite(x) and isfinite(y)):
        return result
    _within(result == result and not (x == 0 and y < 0), x)
    return _in_range(result, x)


def exp(x: Any, /) -> float:
    return _in_range(_primitive("exp", _real(x)), x)


def exp2(x: Any, /) -> float:
    return pow(2, x)


def expm1(x: Any, /) -> float:
    return _in_range(_primitive("flexp-1", _real(x)), x)


def _logarithm(x: Any, function: Any) -> float:
    x = _positive(x)
    if isinstance(x, float) or x.bit_length() < 1024:
        return function(_real(x))
    return function(x / 2 ** x.bit_length()) + function(2.0) * x.bit_length()


def log(x: Any, base: Any = _missing, /) -> float:
    natural = _logarithm(x, lambda x: _primitive("log", x))
    return natural if base is _missing else natural / log(base)


def log2(x: Any, /) -> float:
    return _logarithm(x, lambda x: _primitive("fllog2", x))


def log10(x: Any, /) -> float:
    return _logarithm(x, lambda x: _primitive("fllog10", x))


def log1p(x: Any, /) -> float:
    return _primitive("fllog1+", _within(_real(x) > -1, _real(x)))


def cbrt(x: Any, /) -> float:
    return _primitive("flcbrt", _real(x))


def sin(x: Any, /) -> float:
    return _primitive("sin", _finite(x))


def cos(x: Any, /) -> float:
    return _primitive("cos", _finite(x))


def tan(x: Any, /) -> float:
    return _primitive("tan", _finite(x))


def asin(x: Any, /) -> float:
    return _primitive("asin", _within(fabs(x) <= 1, _real(x)))


def acos(x: Any, /) -> float:
    return _primitive("acos", _within(fabs(x) <= 1, _real(x)))


def atan(x: Any, /) -> float:
    return _primitive("atan", _real(x))


def atan2(y: Any, x: Any, /) -> float:
    return _primitive("atan", _real(y), _real(x))


def sinh(x: Any, /) -> float:
    return _in_range(_primitive("flsinh", _real(x)), x)


def cosh(x: Any, /) -> float:
    return _in_range(_primitive("flcosh", _real(x)), x)


def tanh(x: Any, /) -> float:
    return _primitive("fltanh", _real(x))


def degrees(x: Any, /) -> float:
    return _real(x) * (180 / pi)


def radians(x: Any, /) -> float:
    return _real(x) * (pi / 180)


def hypot(*coordinates: Any) -> float:
    parts = [fabs(coordinate) for coordinate in coordinates]
    if not all(map(isfinite, parts)):
        return inf if inf in parts else nan
    return _root_of(_exact_sum([_primitive("square", _primitive("exact", part)) for part in parts]))


def dist(p: Any, q: Any, /) -> float:
    p, q = _listed(p), _listed(q)
    if len(p) != len(q):
        raise ValueError("both points must have the same number of dimensions")
    return hypot(*[_real(a) - _real(b) for a, b in zip(p, q)])


def fsum(seq: Any, /) -> float:
    parts = [_real(part) for part in seq]
    if inf in parts and -inf in parts:
        raise ValueError("-inf + inf in fsum")
    return _primitive("inexact", _exact_sum(parts)) if all(map(isfinite, parts)) else sum(parts)


def prod(iterable: Any, /, *, start: Any = 1) -> Any:
    for factor in iterable:
        start = start * factor
    return start


def isqrt(n: Any, /) -> int:
    if _index(n) < 0:
        raise ValueError("isqrt() argument must be nonnegative")
    return _primitive("integer-sqrt", _index(n))


def gcd(*integers: Any) -> int:
    result = 0
    for integer in integers:
        result = _primitive("gcd", result, _index(integer))
    return result


def lcm(*integers: Any) -> int:
    result = 1
    for integer in integers:
        result = _primitive("lcm", result, _index(integer))
    return result


def _product(start: int, stop: int) -> int:
    """Halving the range keeps the factors alike in size, which long multiplication favours."""
    middle = (start + stop) // 2
    return prod(range(start, stop)) if stop - start < 32 else _product(start, middle) * _product(middle, stop)


def factorial(n: Any, /) -> int:
    if _index(n) < 0:
        raise ValueError("factorial() not defined for negative values")
    return _product(2, n + 1)


def perm(n: Any, k: Any = None, /) -> int:
    if k is None:
        return factorial(n)
    if _index(n) < 0 or _index(k) < 0:
        raise ValueError(f"{'n' if n < 0 else 'k'} must be a non-negative integer")
    return _product(n - k + 1, n + 1) if k <= n else 0


def comb(n: Any, k: Any, /) -> int:
    k = min(k, n - k) if 0 <= _index(k) <= _index(n) else k
    count = perm(n, k)
    return count and count // factorial(k)


def __getattr__(name: str) -> Any:
    if name not in _LATE:
        return _missing
    import _special_functions

    return _kept(__name__, name, getattr(_special_functions, name))


_LATE = ("acosh", "asinh", "atanh", "erf", "erfc", "gamma", "lgamma", "nextafter", "ulp")
