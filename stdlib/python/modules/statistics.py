# Averages and spreads. Sums are exact, and are rounded once at the end.

from fractions import Fraction as _Fraction


class StatisticsError(ValueError):
    pass


def _data(data: Any, least: int, complaint: str) -> list[Any]:
    values = _listed(data)
    if len(values) < least:
        raise StatisticsError(complaint)
    return values


def _exact(values: list[Any]) -> list[Any]:
    for value in values:
        if not isinstance(value, (int, float, _Fraction)):
            raise TypeError(f"can't convert type '{_type_name(value)}' to numerator/denominator")
        if isinstance(value, float) and not _primitive("finite?", value):
            _refuse("statistics of infinite numbers")
    return [_Fraction(value) for value in values]


def _like(values: list[Any], result: Any) -> Any:
    if any(isinstance(value, float) for value in values):
        return float(result)
    if any(isinstance(value, _Fraction) for value in values):
        return result
    return result.numerator if result.denominator == 1 else float(result)


def mean(data: Any) -> Any:
    values = _data(data, 1, "mean requires at least one data point")
    return _like(values, sum(_exact(values)) / len(values))


def fmean(data: Any) -> float:
    values = _data(data, 1, "fmean requires at least one data point")
    return float(sum(_exact(values))) / len(values)


def _middle(data: Any) -> tuple[Any, ...]:
    values = sorted(_data(data, 1, "no median for empty data"))
    return _tuple_of(values[(len(values) - 1) // 2 : len(values) // 2 + 1])


def median(data: Any) -> Any:
    middle = _middle(data)
    return middle[0] if len(middle) == 1 else (middle[0] + middle[1]) / 2


def median_low(data: Any) -> Any:
    return _middle(data)[0]


def median_high(data: Any) -> Any:
    return _middle(data)[-1]


def multimode(data: Any) -> list[Any]:
    counts: dict[Any, int] = {}
    for value in data:
        counts[value] = counts.get(value, 0) + 1
    most = max(counts.values(), default=0)
    return [value for value, count in counts.items() if count == most]


def mode(data: Any) -> Any:
    return multimode(_data(data, 1, "no mode for empty data"))[0]


def _spread(values: list[Any], lost: int, given: Any) -> Any:
    if given is not None:
        return sum(_exact([(value - given) * (value - given) for value in values])) / (len(values) - lost)
    exact = _exact(values)
    centre = sum(exact) / len(values)
    return sum([(value - centre) ** 2 for value in exact]) / (len(values) - lost)


def variance(data: Any, xbar: Any = None) -> Any:
    values = _data(data, 2, "variance requires at least two data points")
    return _like(values, _spread(values, 1, xbar))


def pvariance(data: Any, mu: Any = None) -> Any:
    values = _data(data, 1, "pvariance requires at least one data point")
    return _like(values, _spread(values, 0, mu))


def _root(square: Any) -> float:
    return _root_of(_primitive("/", square.numerator, square.denominator))


def stdev(data: Any, xbar: Any = None) -> float:
    return _root(_spread(_data(data, 2, "stdev requires at least two data points"), 1, xbar))


def pstdev(data: Any, mu: Any = None) -> float:
    return _root(_spread(_data(data, 1, "pstdev requires at least one data point"), 0, mu))


def harmonic_mean(data: Any) -> Any:
    values = _data(data, 1, "harmonic_mean requires at least one data point")
    if min(values) < 0:
        raise StatisticsError("harmonic mean does not support negative values")
    if len(values) == 1 or 0 in values:
        return values[0] if len(values) == 1 else 0
    inverses = [1 / value for value in values]
    return _like(inverses, len(values) / sum(_exact(inverses)))


def geometric_mean(data: Any) -> float:
    from math import exp, log

    values = _listed(data)
    if not values or min(values) <= 0:
        raise StatisticsError("geometric mean requires a non-empty dataset containing positive numbers")
    return exp(fmean(map(log, values)))


def quantiles(data: Any, *, n: int = 4, method: str = "exclusive") -> list[Any]:
    if n < 1:
        raise StatisticsError("n must be at least 1")
    values, cuts = sorted(_data(data, 2, "must have at least two data points")), []
    if method not in ("exclusive", "inclusive"):
        raise ValueError(f"Unknown method: {method!r}")
    for cut in range(1, n):
        # Where the cut falls, in nths of the distance from one value to the next.
        place = cut * (len(values) + 1) - n if method == "exclusive" else cut * (len(values) - 1)
        at = min(max(place // n, 0), len(values) - 2)
        cuts.append((values[at] * (n - place + at * n) + values[at + 1] * (place - at * n)) / n)
    return cuts
