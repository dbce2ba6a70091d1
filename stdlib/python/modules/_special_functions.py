# The functions of `math` that few programs use.

from math import copysign, cos, exp, factorial, fmod, frexp, inf, isfinite, isinf, ldexp, log, log1p, pi, sin, sqrt


def _check(is_defined: bool) -> None:
    if not is_defined:
        raise ValueError("math domain error")


def erf(x: Any, /) -> float:
    return _primitive("flerf", _real(x))


def erfc(x: Any, /) -> float:
    return _primitive("flerfc", _real(x))


def asinh(x: Any, /) -> float:
    size = abs(_real(x))
    if size > 2**28:
        return copysign(log(size) + log(2), x)
    if size > 2:
        return copysign(log(2 * size + 1 / (sqrt(size * size + 1) + size)), x)
    return copysign(log1p(size + size * size / (1 + sqrt(1 + size * size))), x)


def acosh(x: Any, /) -> float:
    x = _real(x)
    _check(not x < 1)
    if x > 2:
        return log(x) + log(2) if x >= 2**28 else log(2 * x - 1 / (x + sqrt(x * x - 1)))
    return log1p(x - 1 + sqrt(2 * (x - 1) + (x - 1) * (x - 1)))


def atanh(x: Any, /) -> float:
    size = abs(_real(x))
    _check(not size >= 1)
    return copysign(0.5 * log1p(2 * size + 2 * size * size / (1 - size) if size < 0.5 else 2 * size / (1 - size)), x)


def ulp(x: Any, /) -> float:
    return ldexp(1, max(frexp(x)[1] - 53, -1074) if x else -1074) if isfinite(x) else abs(x)


def nextafter(x: Any, y: Any, /) -> float:
    x, y = _real(x), _real(y)
    if not (x < y or x > y):
        return y if x == y else x + y
    if isinf(x):
        return copysign(1.7976931348623157e308, x)
    # Below a power of two, floats are twice as close together.
    step = max(ulp(x) / 2, ulp(0)) if abs(frexp(x)[0]) == 0.5 and (x < y) == (x < 0) else ulp(x)
    return (x + step if x < y else x - step) or copysign(0, x)


# The approximation of Lanczos, with 13 terms. Its sum is a ratio of polynomials, whose coefficients these are.
_SHIFT = 6.024680040776729583740234375
_ABOVE = (
    23531376880.410759688572007674451636754734846804940,
    42919803642.649098768957899047001988850926355848959,
    35711959237.355668049440185451547166705960488635843,
    17921034426.037209699919755754458931112671403265390,
    6039542586.3520280050642916443072979210699388420708,
    1439720407.3117216736632230727949123939715485786772,
    248874557.86205415651146038641322942321632125127801,
    31426415.585400194380614231628318205362874684987640,
    2876370.6289353724412254090516208496135991145378768,
    186056.26539522349504029498971604569928220784236328,
    8071.6720023658162106380029022722506138218516325024,
    210.82427775157934587250973392071336271166969580291,
    2.5066282746310002701649081771338373386264310793408,
)
_BELOW = (0, 39916800, 120543840, 150917976, 105258076, 45995730, 13339535, 2637558, 357423, 32670, 1925, 66, 1)


def _polynomial(coefficients: Any, x: float) -> float:
    """For a large argument it is scaled by a power of that, so as not to overflow."""
    total = 0.0
    for coefficient in coefficients[::-1] if x < 5 else coefficients:
        total = (total * x if x < 5 else total / x) + coefficient
    return total


def _lanczos_sum(x: float) -> float:
    return _polynomial(_ABOVE, x) / _polynomial(_BELOW, x)


def _sine_of_half_turns(x: float) -> float:
    rest = fmod(x, 2)
    quarter = int(2 * rest + 0.5)
    if quarter == 2:
        return sin(pi * (1 - rest))
    return (-1 if quarter == 3 else 1) * (cos if quarter % 2 else sin)(pi * (rest - quarter / 2))


def gamma(x: Any, /) -> float:
    x = _real(x)
    _check(not (x <= 0 and (isinf(x) or x.is_integer())))
    if not isfinite(x) or (x.is_integer() and x <= 23):
        return float(factorial(int(x) - 1)) if isfinite(x) else x
    size = abs(x)
    result = 1 / x if size < 1e-20 else _gamma(x) if size <= 200 else inf if x > 0 else 0 / -_sine_of_half_turns(size)
    if isinf(result):
        raise OverflowError("math range error")
    return result


def _gamma(x: float) -> float:
    size, half = abs(x), _SHIFT - 0.5
    base = size + half
    # What rounding added to the base.
    error = (base - size - half if size > half else base - half - size) * _SHIFT / base
    powers = [base ** (size - 0.5)] if size < 140 else [base ** (size / 2 - 0.25)] * 2
    if x > 0:
        result = _lanczos_sum(size) / exp(base)
    else:
        result = -pi / _sine_of_half_turns(size) / size * exp(base) / _lanczos_sum(size)
    result += (error if x > 0 else -error) * result
    for power in powers:
        result = result * power if x > 0 else result / power
    return result


def lgamma(x: Any, /) -> float:
    x, size = _real(x), abs(_real(x))
    if not isfinite(x):
        return size
    _check(not (x <= 0 and x.is_integer()))
    if x in (1, 2) or size < 1e-20:
        return 0.0 if x >= 1 else -log(size)
    result = log(_lanczos_sum(size)) - _SHIFT + (size - 0.5) * (log(size + _SHIFT - 0.5) - 1)
    return result if x > 0 else log(pi) - log(abs(_sine_of_half_turns(size))) - log(size) - result
