# The calendar's arithmetic and names. A day's ordinal is 1 on 1 January of the year 1.

DAYS = "Monday Tuesday Wednesday Thursday Friday Saturday Sunday".split()
MONTHS = ["", *"January February March April May June July August September October November December".split()]


def is_leap(year: int) -> bool:
    return year % 4 == 0 and (year % 100 != 0 or year % 400 == 0)


def month_length(year: int, month: int) -> int:
    return 28 + is_leap(year) if month == 2 else 30 if month in (4, 6, 9, 11) else 31


def ordinal_of(year: int, month: int, day: int) -> int:
    """Years are counted from March, which puts a leap day last."""
    year, month = year - (month < 3), (month + 9) % 12
    return 365 * year + year // 4 - year // 100 + year // 400 + (153 * month + 2) // 5 + day - 306


def day_of(ordinal: int) -> tuple[int, int, int]:
    year = ordinal * 400 // 146097 + 2
    while ordinal_of(year, 1, 1) > ordinal:
        year -= 1
    month = min((ordinal - ordinal_of(year, 1, 1)) // 28 + 1, 12)
    while ordinal_of(year, month, 1) > ordinal:
        month -= 1
    return year, month, ordinal - ordinal_of(year, month, 1) + 1
