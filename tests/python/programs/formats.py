import json

d = {"a": [1, 2.5, None, True], "b": {"c": 'é\n"😀'}, 3: (), "e": {}}
s = json.dumps(d)
print(s, json.loads(s))
print(json.dumps(d, indent=2, ensure_ascii=False), json.dumps({"b": 1, "a": 2}, sort_keys=True, separators=(",", ":")))
for t in ['{"a" 1}', "[1,]", "", '"abc', "[1] x", "{'a': 1}", "-", "1e5", "-0.5E-2", " [ ] ", "01", "-Infinity"]:
    try:
        print(json.loads(t))
    except json.JSONDecodeError as e:
        print(e, e.pos)
try:
    json.dumps({1})
except TypeError as e:
    print(e)
print(json.decoder.JSONDecodeError)
from datetime import datetime, date, timedelta, time, timezone
import calendar

d = datetime(2011, 4, 25, 1, 2)
print(d + timedelta(seconds=10**9), repr(d), repr(d.date()), d.time(), d.weekday())
print(
    date(2020, 3, 1) - date(2019, 12, 25), repr(timedelta(hours=-1.5)), timedelta(1.5) / 2, timedelta(7) // timedelta(2)
)
print(
    d.strftime("%A %d %B %Y %I:%M %p %j %U %W %y %c %-d"),
    f"{d:%Y/%m/%d}",
    d.isoformat(),
    d.isocalendar(),
    d.timetuple(),
)
print(datetime.strptime("2020-02-29 13:05", "%Y-%m-%d %H:%M"), datetime.strptime("3 march 99 1PM", "%d %B %y %I%p"))
for f in [
    lambda: date(2021, 2, 29),
    lambda: date(1, 13, 1),
    lambda: datetime.strptime("x", "%Y"),
    lambda: date.max + timedelta(1),
    lambda: date(0, 1, 1),
]:
    try:
        f()
    except (ValueError, OverflowError) as e:
        print(e)
print(
    datetime.fromisoformat("2020-01-02T03:04:05.5+01:00").astimezone(timezone.utc),
    date.fromisoformat("2000-01-01").toordinal(),
    d.replace(year=2000),
    repr(time(1, 0)),
    date.today().year > 2000,
    datetime.now() > d,
)
print(
    calendar.month(2024, 2),
    calendar.monthrange(2023, 2),
    calendar.day_name[2],
    calendar.leapdays(1900, 2001),
    list(calendar.Calendar().itermonthdays2(2013, 5))[:9],
)
print(
    [date.fromordinal(n) for n in range(1, 3652059, 299993)],
    sorted([date(2, 1, 1), date(1, 1, 1)]),
    {date(1, 1, 1): 2}[date(1, 1, 1)],
    repr(datetime.fromtimestamp(86400, timezone.utc)),
)
from decimal import *

D = Decimal
print(
    D("0.1") + D("0.2"),
    D(1) / 3,
    D(0.1),
    D("1.50") * 2,
    D(10) / 4,
    D("2.675").quantize(D("0.01"), rounding=ROUND_HALF_UP),
    D(2).sqrt(),
    D(100).sqrt(),
    round(D("2.5")),
    round(D("2.345"), 2),
)
print(
    repr(D("1E+3")),
    D("1e-7"),
    D(-7) // 2,
    D(-7) % 2,
    D(2) ** -2,
    D("1.1") ** 10,
    D("120.00").normalize(),
    f"{D('1234.565'):,.2f} {D('0.5'):>8} {D('.256'):.1%}",
    sum([D("1.10"), D("2.20")]),
    D("0.00"),
    -D(0),
    D(1) == 1,
    D("0.5") < 0.6,
    hash(D(2)),
    int(D("-3.9")),
    float(D("1.25")),
    D(0) / 5,
    D("1000") / D("0.1"),
)
getcontext().prec = 50
print(D(1) / 7, D(2).sqrt())
for f in [lambda: D("x"), lambda: D(1) / 0, lambda: D(0) / 0]:
    try:
        f()
    except Exception as e:
        print(type(e), e)
