# %% testing_by_hand
def check(name, got, expected):
    status = "ok" if got == expected else "FAIL"
    print(f"{status:4} {name!s:.<12} {got!r}")

check("tuple", divmod(17, 5), (3, 2))
check("floats", [x / 10 for x in range(3)], [0, 0.1, 0.2])
check("nested", {"a": {1: (None,)}}, dict(a={1: (None,)}))

# %% extended_builtins
class Word(str):
    def shout(self):
        return self.upper() + "!"

class Money(float):
    def __str__(self):
        return "$%.2f" % self

class Tally(dict):
    def __missing__(self, key):
        return 0

tally = Tally(a=1)
tally["b"] += 2
print(Word("hi").shout(), len(Word("hi")), [Word("a")], Money(2), f"{Money(3)}", Money(2) + 1, tally, sorted(tally))

# %% versions
from functools import total_ordering

@total_ordering
class Version:
    def __init__(self, text):
        self.parts = tuple(int(part) for part in text.split("."))

    def __eq__(self, other):
        return self.parts == other.parts

    def __lt__(self, other):
        return self.parts < other.parts

    def __repr__(self):
        return ".".join(map(str, self.parts))

a, b = Version("1.10"), Version("1.9")
print(a >= b, a <= b, a > a, sorted([a, b]), [a, b].index(Version("1.9")), a in [b])

# %% typed_records
from dataclasses import asdict, dataclass, replace
from typing import Any, Callable, ClassVar, Dict, NamedTuple, Tuple, Union

Number = Union[int, float]
Edge = Tuple[int, int]

class Item(NamedTuple):
    name: str
    weight: Number = 1

    def heavy(self) -> bool:
        return self.weight > 5

@dataclass(frozen=True)
class Spot:
    made: ClassVar[int] = 0
    x: int
    y: int = 0

print(Item("a"), Item("b", 9).heavy(), max([Item("a", 2), Item("c")]), {Spot(1): 2}[Spot(1, 0)], asdict(replace(Spot(1), y=4)))
try:
    Spot(1).x = 2
except AttributeError as error:
    print(type(error).__name__, error)

# %% cycles
items = [1]
items.append(items)
table = {}
table["me"] = table
print(items, table)
try:
    for key in table:
        table[key + "!"] = 0
except RuntimeError as error:
    print(error)

# %% object_keys
class City:
    def __init__(self, name):
        self.name = name

a, b = City("a"), City("b")
roads = {a: [b], b: []}
seen = {a}
print([city.name for city in roads], b in seen, a in seen, roads.pop(a)[0].name, len({a, b, a}), {len: 1, int: 2}[int])

# %% linked_copy
import copy

class Node:
    def __init__(self, value):
        self.value, self.links = value, []

first, second = Node(1), Node(2)
first.links.append(second)
second.links.append(first)
twin = copy.deepcopy(first)
print(twin is first, twin.links[0].links[0] is twin, copy.copy(first).links is first.links, twin.__dict__.keys())

# %% streams
import contextlib
import io
import sys
import textwrap

captured = io.StringIO()
with contextlib.redirect_stdout(captured):
    print("hidden", 1)
sys.stdout.write(repr(captured.getvalue()) + "\n")
sys.stdin = io.StringIO("3\n4 5\n")
print(int(input("n? ")), list(map(int, input().split())), textwrap.wrap("abcdefg hi jk lmn", 5), file=sys.stdout)
print(textwrap.dedent("    a\n      b"))

# %% removals
numbers = list(range(10))
del numbers[::3]
numbers[1:3] = "x"
numbers.insert(-1, None)
numbers *= 1
bag = set(range(0, 64, 8))
bag.discard(16)
bag.add(80)
print(numbers, bag, bag.pop(), bag.pop(), bag | {3}, sorted([{1}, {1, 2}, set()]))

# %% keyword_arguments
for n in range(3):
    print(n, end=", " if n < 2 else "\n")
print(sorted([n, 1], reverse=not n), max([n], default=[m for m in "ab"]))

# %% star_imports
from math import *
from itertools import *

print(floor(sqrt(17)), pow(2, 3), round(e, 3), factorial(5), list(islice(count(5, 5), 2)), pi > 3)
