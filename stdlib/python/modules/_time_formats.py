# `strftime`, `strptime` and ISO 8601, in the C locale.

import re

from _gregorian import DAYS, MONTHS, day_of, ordinal_of

_SHORTHANDS = {
    "c": "%a %b %e %H:%M:%S %Y",
    "D": "%m/%d/%y",
    "F": "%Y-%m-%d",
    "r": "%I:%M:%S %p",
    "R": "%H:%M",
    "T": "%H:%M:%S",
    "x": "%m/%d/%y",
    "X": "%H:%M:%S",
}


def _numbers(at: Any) -> dict[str, tuple[int, int]]:
    """Each numeric field, with its width."""
    day, (iso_year, iso_week, _) = at.toordinal() - ordinal_of(at.year, 1, 1), at.isocalendar()
    pairs = {"d": at.day, "m": at.month, "y": at.year % 100, "C": at.year // 100, "V": iso_week}
    pairs |= {"H": at.hour, "I": (at.hour + 11) % 12 + 1, "M": at.minute, "S": at.second}
    pairs |= {"U": (day + 7 - at.isoweekday() % 7) // 7, "W": (day + 7 - at.weekday()) // 7}
    plain = {"Y": at.year, "G": iso_year, "u": at.isoweekday(), "w": at.isoweekday() % 7}
    numbers = {letter: (value, 2) for letter, value in pairs.items()} | {"j": (day + 1, 3), "f": (at.microsecond, 6)}
    return numbers | {letter: (value, 1) for letter, value in plain.items()}


def formatted(at: Any, template: str) -> str:
    numbers, day, month = _numbers(at), DAYS[at.weekday()], MONTHS[at.month]
    words = {"A": day, "a": day[:3], "B": month, "b": month[:3], "h": month[:3], "e": f"{at.day:2}", "%": "%"}
    words |= {"p": "AM" if at.hour < 12 else "PM", "n": "\n", "t": "\t", "Z": at.tzname() or ""}
    words["z"] = at.tzinfo._suffix().replace(":", "") if at.tzinfo else ""

    def field(found: Any) -> str:
        letter = found[2]
        if letter in numbers:
            return str(numbers[letter][0]).zfill(0 if found[1] else numbers[letter][1])
        if found[1] or (letter not in words and letter not in _SHORTHANDS):
            _refuse(f"`{found[0]}` in `strftime`")
        return words[letter] if letter in words else formatted(at, _SHORTHANDS[letter])

    return re.sub("%(-?)(.)", field, template)


_PATTERNS = {
    "Y": r"\d{4}",
    "y": r"\d\d",
    "m": "1[0-2]|0?[1-9]",
    "I": "1[0-2]|0?[1-9]",
    "d": r"3[01]|[12]\d|[0 ]?[1-9]",
    "H": r"2[0-3]|[01]?\d",
    "M": r"[0-5]?\d",
    "S": r"6[01]|[0-5]?\d",
    "f": r"\d{1,6}",
    "j": r"36[0-6]|3[0-5]\d|[0-2]?\d?\d",
    "p": "am|pm",
    "z": r"[-+]\d\d:?\d\d|Z",
    "A": "|".join(DAYS),
    "a": "|".join([day[:3] for day in DAYS]),
    "B": "|".join(MONTHS[1:]),
    "b": "|".join([month[:3] for month in MONTHS[1:]]),
}


def _as_pattern(found: Any) -> str:
    letter = found[1]
    if letter is None or letter == "%":
        return r"\s+" if found[0].isspace() else re.escape(found[0][0])
    return f"(?P<{letter}>{_PATTERNS[letter]})" if letter in _PATTERNS else _refuse(f"`%{letter}` in `strptime`")


def _minutes(offset: str) -> int:
    digits = offset[1:].replace(":", "").ljust(4, "0")
    return (int(digits[:2]) * 60 + int(digits[2:])) * (-1 if offset[0] == "-" else 1)


def scanned(text: str, template: str, zone: Any) -> list[Any]:
    """The arguments for a `datetime`."""
    found = re.match(re.sub(r"%(.)|\s+|.", _as_pattern, template), text, re.IGNORECASE)
    if found is None:
        raise ValueError(f"time data {text!r} does not match format {template!r}")
    if found.end() < len(text):
        raise ValueError(f"unconverted data remains: {text[found.end() :]}")
    parts = found.groupdict()
    year = (int(parts["y"]) + 31) % 100 + 1969 if "y" in parts else int(parts.get("Y", 1900))
    name = parts.get("B", parts.get("b", ""))[:3].title()
    month = [month[:3] for month in MONTHS].index(name) or int(parts.get("m", 1))
    day = day_of(ordinal_of(year, 1, int(parts["j"]))) if "j" in parts else (year, month, int(parts.get("d", 1)))
    hour = int(parts["I"]) % 12 + 12 * (parts.get("p", "").lower() == "pm") if "I" in parts else int(parts.get("H", 0))
    clock = [hour, int(parts.get("M", 0)), int(parts.get("S", 0)), int(parts.get("f", "").ljust(6, "0"))]
    return [*day, *clock, zone(_minutes(parts["z"])) if "z" in parts else None]


def iso_fields(text: str, kind: str, zone: Any) -> list[Any]:
    """The arguments for a `date`, a `time` or a `datetime`."""
    day, clock = r"(\d{4})-?(\d\d)-?(\d\d)", r"(\d\d)(?::?(\d\d)(?::?(\d\d)(?:[.,](\d+))?)?)?(Z|[-+]\d\d(?::?\d\d)?)?"
    found = re.fullmatch({"date": day, "time": "T?" + clock, "datetime": f"{day}(?:.{clock})?"}[kind], text)
    if found is None:
        if "W" in text:
            _refuse("a date by its week")
        raise ValueError(f"Invalid isoformat string: {text!r}")
    if kind == "date":
        return [int(part) for part in found.groups()]
    *whole, fraction, offset = found.groups("")
    numbers = [int(part or 0) for part in whole] + [int(fraction.ljust(6, "0")[:6])]
    return [*numbers, zone(_minutes(offset)) if offset else None]
