# Dates and times. The local time zone is taken to be UTC.

from _gregorian import day_of, month_length, ordinal_of
from _timedelta import DAY, SECOND, Ordered
from _timedelta import timedelta as timedelta

MINYEAR, MAXYEAR = 1, 9999

_EPOCH = 719163 * DAY


def _within(name: str, value: Any, least: int, most: int) -> int:
    if not least <= _index(value) <= most:
        complaints = {"year": f"year {value} is out of range", "day": "day is out of range for month"}
        raise ValueError(complaints.get(name, f"{name} must be in {least}..{most}"))
    return _index(value)


def _clock_fields(hour: Any, minute: Any, second: Any, microsecond: Any, zone: Any) -> dict[str, Any]:
    if zone is not None and not isinstance(zone, timezone):
        raise TypeError(f"tzinfo argument must be None or of a tzinfo subclass, not type '{_type_name(zone)}'")
    return {
        "hour": _within("hour", hour, 0, 23),
        "minute": _within("minute", minute, 0, 59),
        "second": _within("second", second, 0, 59),
        "microsecond": _within("microsecond", microsecond, 0, 999999),
        "tzinfo": zone,
    }


class timezone(Ordered):
    _kind = "timezone"
    _offset: Any
    _name: Any
    utc: Any

    def __new__(cls, offset: Any, name: Any = None) -> Any:
        if abs(offset._rank()) >= DAY or offset._rank() % (60 * SECOND):
            _refuse("a time zone that is not a whole number of minutes within a day")
        return object.__new__(cls)._fill(_offset=offset, _name=name)

    def _rank(self) -> int:
        return self._offset._rank()

    def _suffix(self) -> str:
        minutes = abs(self._rank()) // (60 * SECOND)
        return f"{'-' if self._rank() < 0 else '+'}{minutes // 60:02}:{minutes % 60:02}"

    def utcoffset(self, dt: Any) -> Any:
        return self._offset

    def tzname(self, dt: Any) -> str:
        return str(self)

    def __str__(self) -> str:
        return self._name or "UTC" + (self._suffix() if self._offset else "")

    def __repr__(self) -> str:
        name = f", {self._name!r}" if self._name else ""
        return f"datetime.timezone({self._offset!r}{name})" if name or self._offset else "datetime.timezone.utc"


UTC = timezone.utc = timezone(timedelta())


class _Moment(Ordered):
    """What dates and times share. `_fields` names the arguments that make one."""

    _fields: tuple[str, ...]
    isoformat: Any

    def replace(self, /, *values: Any, **changes: Any) -> Any:
        fields = {name: getattr(self, name) for name in self._fields}
        return _type(self)(**fields | dict(zip(self._fields, values)) | changes)

    def strftime(self, format: str) -> str:
        from _time_formats import formatted

        return formatted(_as_datetime(self), format)

    def __format__(self, spec: str) -> str:
        return self.strftime(spec) if spec else str(self)

    def __str__(self) -> str:
        return self.isoformat()

    def __repr__(self) -> str:
        parts = [str(getattr(self, name)) for name in self._fields if name != "tzinfo"]
        for _ in range(2 if "second" in self._fields else 0):
            parts = parts[:-1] if parts[-1] == "0" else parts
        zone = [f"tzinfo={getattr(self, 'tzinfo', None)!r}"] if self._is_aware() else []
        return f"{self._class_name()}({', '.join(parts + zone)})"

    @classmethod
    def fromisoformat(cls, text: str) -> Any:
        from _time_formats import iso_fields

        return cls(*iso_fields(text, cls._kind, lambda minutes: timezone(timedelta(minutes=minutes))))


def _as_datetime(moment: Any) -> Any:
    if isinstance(moment, time):
        return datetime.combine(date(1900, 1, 1), moment)
    return moment if isinstance(moment, datetime) else datetime(moment.year, moment.month, moment.day)


class date(_Moment):
    _kind = "date"
    _fields: tuple[str, ...] = ("year", "month", "day")
    year: int
    month: int
    day: int

    def __new__(cls, year: Any, month: Any, day: Any) -> Any:
        year, month = _within("year", year, MINYEAR, MAXYEAR), _within("month", month, 1, 12)
        return object.__new__(cls)._fill(year=year, month=month, day=_within("day", day, 1, month_length(year, month)))

    @classmethod
    def fromordinal(cls, ordinal: int, /) -> Any:
        if ordinal < 1:
            raise ValueError("ordinal must be >= 1")
        return cls(*day_of(ordinal))

    @classmethod
    def fromtimestamp(cls, timestamp: float, /) -> Any:
        return cls.fromordinal(int(timestamp * SECOND + _EPOCH) // DAY)

    @classmethod
    def fromisocalendar(cls, year: int, week: int, day: int) -> Any:
        fourth = date(year, 1, 4)
        return cls.fromordinal(fourth.toordinal() - fourth.isoweekday() + 7 * (week - 1) + day)

    @classmethod
    def today(cls) -> Any:
        import time as clock

        return cls.fromtimestamp(clock.time())

    def toordinal(self) -> int:
        return ordinal_of(self.year, self.month, self.day)

    _rank = toordinal

    def weekday(self) -> int:
        return (self.toordinal() - 1) % 7

    def isoweekday(self) -> int:
        return self.weekday() + 1

    def isocalendar(self) -> Any:
        from _namedtuple import namedtuple

        thursday = self.toordinal() - self.weekday() + 3
        year, kind = day_of(thursday)[0], namedtuple("IsoCalendarDate", "year week weekday")
        kind.__name__ = "datetime.IsoCalendarDate"
        return kind(year, (thursday - ordinal_of(year, 1, 1)) // 7 + 1, self.isoweekday())

    def timetuple(self) -> Any:
        from _namedtuple import namedtuple

        kind = namedtuple(
            "struct_time", ["tm_" + name for name in "year mon mday hour min sec wday yday isdst".split()]
        )
        kind.__name__, whole = "time.struct_time", _as_datetime(self)
        day = self.toordinal() - ordinal_of(self.year, 1, 0)
        return kind(self.year, self.month, self.day, whole.hour, whole.minute, whole.second, self.weekday(), day, -1)

    def isoformat(self) -> str:
        return f"{self.year:04}-{self.month:02}-{self.day:02}"

    def ctime(self) -> str:
        return self.strftime("%c")

    def __add__(self, other: Any) -> Any:
        return (
            _type(self)(*_day_in_range(self._rank() + other.days)) if isinstance(other, timedelta) else NotImplemented
        )

    __radd__ = __add__

    def __sub__(self, other: Any) -> Any:
        if isinstance(other, timedelta):
            return self + timedelta(-other.days)
        is_date = isinstance(other, date) and not isinstance(other, datetime)
        return timedelta(self._rank() - other._rank()) if is_date else NotImplemented


def _day_in_range(ordinal: int) -> tuple[int, int, int]:
    if not 1 <= ordinal <= 3652059:
        raise OverflowError("date value out of range")
    return day_of(ordinal)


class time(_Moment):
    _kind = "time"
    _fields = ("hour", "minute", "second", "microsecond", "tzinfo")

    def __new__(cls, hour: Any = 0, minute: Any = 0, second: Any = 0, microsecond: Any = 0, tzinfo: Any = None) -> Any:
        return object.__new__(cls)._fill(**_clock_fields(hour, minute, second, microsecond, tzinfo))

    def _is_aware(self: Any) -> bool:
        return self.tzinfo is not None

    def _rank(self: Any) -> int:
        local = (self.hour * 3600 + self.minute * 60 + self.second) * SECOND + self.microsecond
        return local if self.tzinfo is None else local - self.tzinfo._rank()

    def utcoffset(self: Any) -> Any:
        return self.tzinfo and self.tzinfo._offset

    def tzname(self: Any) -> Any:
        return self.tzinfo and str(self.tzinfo)

    def isoformat(self: Any, timespec: str = "auto") -> str:
        lengths = {"hours": 2, "minutes": 5, "seconds": 8, "milliseconds": 12, "microseconds": 15}
        length = lengths[timespec] if timespec != "auto" else 15 if self.microsecond else 8
        text = f"{self.hour:02}:{self.minute:02}:{self.second:02}.{self.microsecond:06}"
        return text[:length] + (self.tzinfo._suffix() if self.tzinfo else "")


_time, _date = time, date


_ALL_FIELDS = date._fields + time._fields


class datetime(date):
    _kind = "datetime"
    _fields = _ALL_FIELDS
    hour: int
    minute: int
    second: int
    microsecond: int
    tzinfo: Any

    def __new__(
        cls,
        year: Any,
        month: Any,
        day: Any,
        hour: Any = 0,
        minute: Any = 0,
        second: Any = 0,
        microsecond: Any = 0,
        tzinfo: Any = None,
    ) -> Any:
        return _date.__new__(cls, year, month, day)._fill(**_clock_fields(hour, minute, second, microsecond, tzinfo))

    @classmethod
    def _at(cls, rank: int, zone: Any) -> Any:
        ordinal, rest = divmod(rank + (zone._rank() if zone else 0), DAY)
        seconds = rest // SECOND
        return cls(*_day_in_range(ordinal), seconds // 3600, seconds // 60 % 60, seconds % 60, rest % SECOND, zone)

    @classmethod
    def fromtimestamp(cls, timestamp: float, tz: Any = None) -> Any:
        return cls._at(_EPOCH + timedelta(0, timestamp)._rank(), tz)

    utcfromtimestamp = fromtimestamp

    @classmethod
    def now(cls, tz: Any = None) -> Any:
        return cls._at(cls.today()._rank(), tz)

    utcnow = now

    @classmethod
    def combine(cls, date: Any, time: Any) -> Any:
        return cls(date.year, date.month, date.day, *[getattr(time, name) for name in _time._fields])

    @classmethod
    def strptime(cls, text: str, format: str, /) -> Any:
        from _time_formats import scanned

        return cls(*scanned(text, format, lambda minutes: timezone(timedelta(minutes=minutes))))

    _is_aware, utcoffset, tzname = _time._is_aware, _time.utcoffset, _time.tzname

    def _rank(self: Any) -> int:
        return self.toordinal() * DAY + _time._rank(self)

    def date(self) -> Any:
        return _date(self.year, self.month, self.day)

    def time(self) -> Any:
        return _time(self.hour, self.minute, self.second, self.microsecond)

    def timestamp(self) -> float:
        return (self._rank() - _EPOCH) / SECOND

    def astimezone(self, tz: Any = None) -> Any:
        return self._at(self._rank(), tz or UTC)

    def isoformat(self: Any, sep: str = "T", timespec: str = "auto") -> str:
        return _date.isoformat(self) + sep + _time.isoformat(self, timespec)

    def __str__(self) -> str:
        return self.isoformat(" ")

    def __add__(self, other: Any) -> Any:
        return self._at(self._rank() + other._rank(), self.tzinfo) if isinstance(other, timedelta) else NotImplemented

    __radd__ = __add__

    def __sub__(self, other: Any) -> Any:
        if not isinstance(other, datetime):
            return self + -other if isinstance(other, timedelta) else NotImplemented
        if self._is_aware() != other._is_aware():
            raise TypeError("can't subtract offset-naive and offset-aware datetimes")
        return timedelta(0, 0, self._rank() - other._rank())


def _bound_class(cls: Any, least: tuple[int, ...], most: tuple[int, ...]) -> None:
    cls.min, cls.max = cls(*least), cls(*most)


_bound_class(date, (1, 1, 1), (9999, 12, 31))
_bound_class(time, (), (23, 59, 59, 999999))
_bound_class(datetime, (1, 1, 1), (9999, 12, 31, 23, 59, 59, 999999))
