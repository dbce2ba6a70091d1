# Months and weeks, which start on Monday.

from _gregorian import DAYS, MONTHS, is_leap, month_length, ordinal_of

MONDAY, TUESDAY, WEDNESDAY, THURSDAY, FRIDAY, SATURDAY, SUNDAY = range(7)

day_name, month_name = DAYS, MONTHS
day_abbr, month_abbr = [name[:3] for name in DAYS], [name[:3] for name in MONTHS]
mdays = [0] + [month_length(1, number) for number in range(1, 13)]
isleap = is_leap


class IllegalMonthError(ValueError):
    def __str__(self) -> str:
        return f"bad month number {self.args[0]!r}; must be 1-12"


def leapdays(y1: int, y2: int) -> int:
    return ordinal_of(y2, 1, 1) - ordinal_of(y1, 1, 1) - 365 * (y2 - y1)


def weekday(year: int, month: int, day: int) -> int:
    if not 1 <= month <= 12:
        raise ValueError("month must be in 1..12")
    if not 1 <= day <= month_length(year, month):
        raise ValueError("day is out of range for month")
    return (ordinal_of(year, month, day) - 1) % 7


def monthrange(year: int, month: int) -> tuple[int, int]:
    if not 1 <= month <= 12:
        raise IllegalMonthError(month)
    return weekday(year, month, 1), month_length(year, month)


def monthcalendar(year: int, month: int) -> list[list[int]]:
    return Calendar().monthdayscalendar(year, month)


def month(theyear: int, themonth: int) -> str:
    weeks = [" ".join([f"{day or '':>2}" for day in week]) for week in monthcalendar(theyear, themonth)]
    lines = [f"{MONTHS[themonth]} {theyear}".center(20), "Mo Tu We Th Fr Sa Su", *weeks]
    return "".join([line.rstrip() + "\n" for line in lines])


def _in_weeks(days: Any) -> list[list[Any]]:
    days = _listed(days)
    return [days[at : at + 7] for at in range(0, len(days), 7)]


class Calendar:
    def __init__(self, firstweekday: int = 0) -> None:
        self.firstweekday = firstweekday % 7

    def itermonthdays(self, year: int, month: int) -> Any:
        first, length = monthrange(year, month)
        days = [0] * ((first - self.firstweekday) % 7) + _listed(range(1, length + 1))
        return iter(days + [0] * (-len(days) % 7))

    def itermonthdays2(self, year: int, month: int) -> Any:
        return ((day, at % 7) for at, day in enumerate(self.itermonthdays(year, month), self.firstweekday))

    def itermonthdates(self, year: int, month: int) -> Any:
        from datetime import date

        days = _listed(self.itermonthdays(year, month))
        return (date.fromordinal(ordinal_of(year, month, 1) - days.index(1) + at) for at in range(len(days)))

    def monthdayscalendar(self, year: int, month: int) -> list[list[int]]:
        return _in_weeks(self.itermonthdays(year, month))

    def monthdays2calendar(self, year: int, month: int) -> list[list[Any]]:
        return _in_weeks(self.itermonthdays2(year, month))

    def monthdatescalendar(self, year: int, month: int) -> list[list[Any]]:
        return _in_weeks(self.itermonthdates(year, month))

    def __getattr__(self, name: str) -> Any:
        _refuse(f"`Calendar.{name}`")
