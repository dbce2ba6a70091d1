# Options, logs, calendars, differences, orders and flags.
import argparse, calendar, difflib, enum, graphlib, inspect, logging, sys
from collections import Counter, OrderedDict, defaultdict, deque
from pprint import pprint

parser = argparse.ArgumentParser(description="A tool.")
parser.add_argument("size", nargs="?", type=int, default="8")
parser.add_argument("-n", "--dry-run", action="store_true")
parser.add_argument("-v", action="count", default=0)
parser.add_argument("--pair", nargs=2, type=float)
parser.add_argument("--tag", action="append", choices=["a", "b"])
parser.add_argument("rest", nargs="*")
for line in ("", "-n -v -v 3 x y", "--pair 1 -2 --tag=a --tag b", "--tag c", "--pair 1", "three"):
    try:
        print(parser.parse_args(line.split()))
    except SystemExit as stop:
        print(stop.code)

logging.basicConfig(level="INFO", stream=sys.stdout)
log, handler = logging.getLogger("shop.till"), logging.StreamHandler(sys.stdout)
handler.setFormatter(logging.Formatter("[%(levelname)-8s] %(message)s"))
handler.setLevel(logging.WARNING)
log.addHandler(handler)
log.debug("unseen"), log.info("%d items", 3), log.error("short"), logging.warning("root")
logging.disable()
log.critical("unseen")

print(calendar.TextCalendar(calendar.SUNDAY).formatmonth(2025, 2, 5, 2), calendar.month(2024, 2), calendar.calendar(1969, m=5), sep="")
for a, b in (("kitten", "sitting"), ("", ""), ("abxcd", "abcd"), ("qabxcd", "abycdf")):
    matcher = difflib.SequenceMatcher(None, a, b)
    print(matcher.ratio(), matcher.get_opcodes(), matcher.get_matching_blocks())
print(difflib.get_close_matches("appel", ["ape", "apple", "peach", "puppy"]))
print(list(graphlib.TopologicalSorter({"d": ["b", "c"], "c": ["a"], "b": ["a", "e"]}).static_order()))
print([test(one) for test in (inspect.isclass, inspect.isfunction, inspect.ismethod) for one in (int, len, pprint, log.info)])


class Access(enum.IntFlag):
    READ = 4
    WRITE = 2


print(Access.READ | Access.WRITE, repr(Access(6)), repr(2 | Access.READ), Access.READ in Access(6), Access.READ + 1)
table = {f"key {number}": list(range(number)) for number in range(6)}
for container in (defaultdict(list, table), OrderedDict(table), Counter("the quick brown fox"), deque(table.values())):
    pprint(container, width=50)
