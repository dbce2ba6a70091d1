# Durations, and the order that `datetime`'s classes share.

SECOND = 10**6
DAY = 86400 * SECOND


def _ordering(relation: Any) -> Any:
    def method(self: Any, other: Any) -> Any:
        if not isinstance(other, Ordered) or other._kind != self._kind:
            return NotImplemented
        if self._is_aware() != other._is_aware():
            raise TypeError(f"can't compare offset-naive and offset-aware {self._kind}s")
        return relation(self._rank(), other._rank())

    return method


class Ordered:
    """A value that never changes, and is compared by its `_rank` with those of its `_kind`."""

    _kind: str
    _rank: Any

    def _is_aware(self) -> bool:
        return False

    def _fill(self, **fields: Any) -> Any:
        for name, value in fields.items():
            _set_own(self, _attribute_key(name), value)
        return self

    def __setattr__(self, name: str, value: Any) -> None:
        if _type(self).__module__ == "datetime":
            raise AttributeError(f"attribute '{name}' of 'datetime.{self._kind}' objects is not writable")
        object.__setattr__(self, name, value)

    def __eq__(self, other: Any) -> Any:
        if not isinstance(other, Ordered) or other._kind != self._kind:
            return NotImplemented
        return self._is_aware() == other._is_aware() and self._rank() == other._rank()

    __lt__ = _ordering(lambda a, b: a < b)
    __le__ = _ordering(lambda a, b: a <= b)
    __gt__ = _ordering(lambda a, b: a > b)
    __ge__ = _ordering(lambda a, b: a >= b)

    def __hash__(self) -> int:
        return hash(self._rank())

    def __copy__(self, memo: Any = None) -> Any:
        return self

    __deepcopy__ = __copy__

    def _class_name(self) -> str:
        return "datetime." + self._kind if _type(self).__module__ == "datetime" else _type_name(self)


def _scaled(count: int, above: int, below: int) -> Any:
    return timedelta(0, 0, _primitive("round", _primitive("/", count * above, _divisor(below, "division by zero"))))


class timedelta(Ordered):
    __module__ = "datetime"
    _kind = "timedelta"
    days: int
    seconds: int
    microseconds: int

    def __new__(
        cls,
        days: Any = 0,
        seconds: Any = 0,
        microseconds: Any = 0,
        milliseconds: Any = 0,
        minutes: Any = 0,
        hours: Any = 0,
        weeks: Any = 0,
    ) -> Any:
        total = 0
        amounts = (days, seconds, microseconds, milliseconds, minutes, hours, weeks)
        for amount, unit in zip(amounts, (DAY, SECOND, 1, 1000, 60 * SECOND, 3600 * SECOND, 7 * DAY)):
            if not isinstance(amount, (int, float)):
                raise TypeError(f"unsupported type for timedelta component: {_type_name(amount)}")
            above, below = amount.as_integer_ratio()
            total = _primitive("+", total, _primitive("/", above * unit, below))
        days, rest = divmod(_primitive("round", total), DAY)
        if abs(days) > 999999999:
            raise OverflowError(f"days={days}; must have magnitude <= 999999999")
        return object.__new__(cls)._fill(days=days, seconds=rest // SECOND, microseconds=rest % SECOND)

    def _rank(self) -> int:
        return self.days * DAY + self.seconds * SECOND + self.microseconds

    def total_seconds(self) -> float:
        return self._rank() / SECOND

    def __add__(self, other: Any) -> Any:
        return timedelta(0, 0, self._rank() + other._rank()) if isinstance(other, timedelta) else NotImplemented

    def __sub__(self, other: Any) -> Any:
        return timedelta(0, 0, self._rank() - other._rank()) if isinstance(other, timedelta) else NotImplemented

    def __mul__(self, other: Any) -> Any:
        return _scaled(self._rank(), *other.as_integer_ratio()) if isinstance(other, (int, float)) else NotImplemented

    __rmul__ = __mul__

    def __truediv__(self, other: Any) -> Any:
        if isinstance(other, (int, float)):
            return _scaled(self._rank(), *other.as_integer_ratio()[::-1])
        return self._rank() / other._rank() if isinstance(other, timedelta) else NotImplemented

    def __floordiv__(self, other: Any) -> Any:
        if isinstance(other, int):
            return timedelta(0, 0, self._rank() // other)
        return self._rank() // other._rank() if isinstance(other, timedelta) else NotImplemented

    def __mod__(self, other: Any) -> Any:
        return timedelta(0, 0, self._rank() % other._rank()) if isinstance(other, timedelta) else NotImplemented

    def __divmod__(self, other: Any) -> Any:
        return (self // other, self % other) if isinstance(other, timedelta) else NotImplemented

    def __neg__(self) -> Any:
        return self * -1

    def __pos__(self) -> Any:
        return self

    def __abs__(self) -> Any:
        return -self if self.days < 0 else self

    def __bool__(self) -> bool:
        return self._rank() != 0

    def __str__(self) -> str:
        days = f"{self.days} day{'' if abs(self.days) == 1 else 's'}, " if self.days else ""
        fraction = f".{self.microseconds:06}" if self.microseconds else ""
        return f"{days}{self.seconds // 3600}:{self.seconds // 60 % 60:02}:{self.seconds % 60:02}{fraction}"

    def __repr__(self) -> str:
        parts = [f"{name}={getattr(self, name)}" for name in ("days", "seconds", "microseconds") if getattr(self, name)]
        return f"{self._class_name()}({', '.join(parts) or 0})"


for _name, _value in {"min": (-999999999,), "max": (999999999, 86399, 999999), "resolution": (0, 0, 1)}.items():
    setattr(timedelta, _name, timedelta(*_value))
