# Months and weeks.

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
    return _shared.monthdayscalendar(year, month)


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


class TextCalendar(Calendar):
    def formatweekheader(self, width: int) -> str:
        names = day_name if width >= 9 else day_abbr
        return " ".join([names[(self.firstweekday + at) % 7][:width].center(width) for at in range(7)])

    def _weeks(self, year: int, month: int, width: int) -> list[str]:
        weeks = self.monthdayscalendar(year, month)
        return [" ".join([f"{day or '':>2}".center(width) for day in week]) for week in weeks]

    def formatmonth(self, theyear: int, themonth: int, w: int = 0, l: int = 0) -> str:
        width = max(w, 2)
        weeks = self._weeks(theyear, themonth, width)
        lines = [f"{MONTHS[themonth]} {theyear}".center(7 * width + 6), self.formatweekheader(width), *weeks]
        return "".join([line.rstrip() + "\n" * max(l, 1) for line in lines])

    def formatyear(self, theyear: int, w: int = 2, l: int = 1, c: int = 6, m: int = 3) -> str:
        width, gap = 7 * max(w, 2) + 6, " " * max(c, 2)
        lines = [str(theyear).center(width * m + len(gap) * (m - 1))]
        for first in range(1, 13, m):
            columns = [
                [MONTHS[month], self.formatweekheader(max(w, 2)), *self._weeks(theyear, month, max(w, 2))]
                for month in range(first, min(first + m, 13))
            ]
            lines.append("")
            for row in range(max(map(len, columns))):
                lines.append(gap.join(["".join(column[row : row + 1]).center(width) for column in columns]))
        return "".join([line.rstrip() + "\n" * max(l, 1) for line in lines])

    def prmonth(self, *arguments: Any, **options: Any) -> None:
        print(self.formatmonth(*arguments, **options), end="")

    def pryear(self, *arguments: Any, **options: Any) -> None:
        print(self.formatyear(*arguments, **options), end="")


_shared = TextCalendar()
month, calendar, weekheader = _shared.formatmonth, _shared.formatyear, _shared.formatweekheader
prmonth, prcal = _shared.prmonth, _shared.pryear


def firstweekday() -> int:
    return _shared.firstweekday


def setfirstweekday(firstweekday: int) -> None:
    _shared.firstweekday = firstweekday
