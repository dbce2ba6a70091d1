# %% acronym
import re

def abbreviate(words):
    return "".join(word[0].upper() for word in re.findall(r"[A-Za-z']+", words))

print(abbreviate("Complementary metal-oxide semiconductor"), abbreviate("Halley's _Comet_"))

# %% allergies
class Allergies:
    ITEMS = "eggs peanuts shellfish strawberries tomatoes".split()

    def __init__(self, score):
        self.score = score

    def allergic_to(self, item):
        return bool(self.score & 1 << self.ITEMS.index(item))

    @property
    def lst(self):
        return list(filter(self.allergic_to, self.ITEMS))

print(Allergies(21).lst, Allergies(0).allergic_to("eggs"))

# %% atbash
from string import ascii_lowercase

MIRROR = str.maketrans(ascii_lowercase, ascii_lowercase[::-1])

def encode(plain):
    letters = "".join(filter(str.isalnum, plain.lower())).translate(MIRROR)
    return " ".join(letters[i : i + 5] for i in range(0, len(letters), 5))

print(encode("Testing, 1 2 3, testing."))

# %% run_length
from itertools import groupby

def compress(text):
    return "".join(f"{n if n > 1 else ''}{c}" for c, n in ((c, len(list(g))) for c, g in groupby(text)))

print(compress("WWWBWWXYYYY"), repr(compress("")))

# %% clock
class Clock:
    def __init__(self, hour, minute):
        self.hour, self.minute = divmod((hour * 60 + minute) % 1440, 60)

    def __repr__(self):
        return f"Clock({self.hour}, {self.minute})"

    def __str__(self):
        return "{0.hour:02d}:{0.minute:02d}".format(self)

    def __eq__(self, other):
        return vars(self) == vars(other)

    def __add__(self, minutes):
        return Clock(self.hour, self.minute + minutes)

print(Clock(23, 59) + 2, [Clock(-1, -70)], Clock(1, 0) == Clock(25, 0), Clock(1, 0) != Clock(1, 1))

# %% school
from collections import defaultdict

roster = defaultdict(list)
for name, grade in [("Peter", 2), ("Anna", 1), ("Alex", 2)]:
    roster[grade].append(name)
print([name for grade in sorted(roster) for name in sorted(roster[grade])], roster[5], roster)

# %% poker
from collections import Counter

def rank(hand):
    values = ["..23456789TJQKA".index(card[0]) for card in hand.split()]
    counts, ranks = zip(*sorted(((n, v) for v, n in Counter(values).items()), reverse=True))
    return counts, ranks, len({card[-1] for card in hand.split()}) == 1

hands = ["4S 5H 4C 8D 4H", "2S 8S 6S KS JS", "9C 9D 2H 2S AH"]
print(max(hands, key=rank), rank(hands[2]), Counter("mississippi").most_common(2), Counter("aab") - Counter("bc"))

# %% flatten
from collections.abc import Iterable

def flatten(items):
    for item in items:
        if isinstance(item, Iterable) and not isinstance(item, (str, bytes)):
            yield from flatten(item)
        elif item is not None:
            yield item

print(list(flatten([1, [2, (None, "ab")], [[[{3}]]], range(2)])))

# %% luhn
def valid(number):
    digits = [int(c) for c in reversed(number.replace(" ", ""))]
    digits[1::2] = [d * 2 - 9 * (d > 4) for d in digits[1::2]]
    return len(digits) > 1 and not sum(digits) % 10

print(valid("4539 3195 0343 6467"), valid("055 444 286"))

# %% roman
NUMERALS = dict(M=1000, CM=900, D=500, CD=400, C=100, XC=90, L=50, XL=40, X=10, IX=9, V=5, IV=4, I=1)

def roman(number):
    out = ""
    for symbol, worth in NUMERALS.items():
        out += symbol * (number // worth)
        number %= worth
    return out

print(*map(roman, (4, 1990, 3888)))

# %% tournament
from dataclasses import dataclass, field

@dataclass(order=True)
class Team:
    points: int = 0
    name: str = ""
    results: list = field(default_factory=list, repr=False)

teams = {}
for line in ["Owls;Bats;win", "Bats;Cats;draw"]:
    home, away, result = line.split(";")
    for name, points in zip((home, away), {"win": (3, 0), "draw": (1, 1)}[result]):
        team = teams.setdefault(name, Team(name=name))
        team.points += points
        team.results.append(result)
print(sorted(teams.values(), reverse=True), teams["Bats"].results)

# %% robot
from enum import Enum, IntEnum, auto

class Bearing(Enum):
    NORTH = (0, 1)
    EAST = (1, 0)

    def turned(self):
        members = list(Bearing)
        return members[(members.index(self) + 1) % len(members)]

class Rank(IntEnum):
    LOW = auto()
    HIGH = auto()

print(Bearing.NORTH.turned(), repr(Bearing((1, 0))), Bearing["NORTH"].value, {Bearing.EAST: 1})
print(Rank.HIGH > Rank.LOW, Rank.HIGH + 1, f"{Rank.LOW}", list(Rank), [10, 20, 30][Rank.HIGH])

# %% rational
from math import gcd

class Rational:
    def __init__(self, n, d):
        g = gcd(n, d) * (-1 if d < 0 else 1)
        self.n, self.d = n // g, d // g

    def __add__(self, other):
        other = other if isinstance(other, Rational) else Rational(other, 1)
        return Rational(self.n * other.d + other.n * self.d, self.d * other.d)

    __radd__ = __add__

    def __abs__(self):
        return Rational(abs(self.n), self.d)

    def __eq__(self, other):
        return (self.n, self.d) == (other.n, other.d)

    def __hash__(self):
        return hash((self.n, self.d))

    def __repr__(self):
        return "{}/{}".format(self.n, self.d)

print(sum(Rational(1, k) for k in range(1, 5)), abs(Rational(3, -6)), {Rational(1, 2), Rational(2, 4)})

# %% buffer
from collections import deque

class BufferFullException(BufferError):
    pass

class Ring:
    def __init__(self, capacity):
        self.items = deque(maxlen=capacity)

    def write(self, item):
        if len(self.items) == self.items.maxlen:
            raise BufferFullException("Circular buffer is full")
        self.items.append(item)

ring = Ring(2)
try:
    for item in "abc":
        ring.write(item)
except BufferError as error:
    print(repr(error), error.args[0], ring.items)
ring.items.append("z")
print(ring.items, ring.items.popleft())

# %% series
from functools import reduce
from operator import mul

def largest_product(series, size):
    if size > len(series):
        raise ValueError("span must not exceed string length")
    return max(reduce(mul, map(int, series[i : i + size]), 1) for i in range(len(series) - size + 1))

print(largest_product("1027839564", 3), largest_product("", 0))

# %% transpose
from itertools import zip_longest

rows = "ABC\nDE\nFGHI".splitlines()
print("\n".join("".join(column).rstrip("$").replace("$", " ") for column in zip_longest(*rows, fillvalue="$")))

# %% nth_prime
from itertools import count, islice, takewhile

def primes():
    found = []
    for n in count(2):
        if all(n % p for p in takewhile(lambda p: p * p <= n, found)):
            found.append(n)
            yield n

print(next(islice(primes(), 19, None)), list(islice(primes(), 5)))

# %% alphametics
from itertools import permutations

def solve(words, total):
    letters = sorted(set("".join(words) + total))
    for digits in permutations("01289", len(letters)):
        table = dict(zip(letters, digits))
        value = lambda word: int("".join(table[c] for c in word))
        if table[total[0]] != "0" and sum(map(value, words)) == value(total):
            return table

print(solve(["I", "BB"], "ILL"))

# %% linked_list
class Node:
    __slots__ = ("value", "next")

    def __init__(self, value, next=None):
        self.value, self.next = value, next

class LinkedList:
    def __init__(self, values=()):
        self.head = None
        for value in values:
            self.head = Node(value, self.head)

    def __iter__(self):
        node = self.head
        while node:
            yield node.value
            node = node.next

    def __len__(self):
        return sum(1 for _ in self)

chain = LinkedList(range(4))
print(list(chain), len(chain), 2 in chain, bool(LinkedList()), sorted(chain), " -> ".join(map(str, chain)))

# %% space_age
class SpaceAge:
    PERIODS = {"earth": 1, "mars": 1.8808158}

    def __init__(self, seconds):
        for planet, period in self.PERIODS.items():
            setattr(self, "on_" + planet, lambda period=period: round(seconds / 31557600 / period, 2))

print(SpaceAge(2129871239).on_mars(), getattr(SpaceAge(1e9), "on_earth")(), hasattr(SpaceAge(1), "on_pluto"))

# %% garden
from collections import namedtuple

Point = namedtuple("Point", "x y")
corner = Point(1, y=2)
x, y = corner
print(corner, corner._replace(x=5), corner._asdict(), corner == (1, 2), {corner: "a"}[1, 2], x + corner.y, corner[-1])

# %% phone
import re

def clean(number):
    digits = re.sub(r"\D", "", number)
    match = re.fullmatch(r"1?(?P<area>[2-9]\d{2})([2-9]\d\d)(\d{4})", digits)
    return match and "({})-{}-{}".format(*match.groups()) + " " + match["area"]

print(clean("+1 (223) 456-7890"), clean("123"), re.split(r"[,;]\s*", "a, b;c"), re.sub(r"(\d+)(\w)", r"\2\1", "12a 3b"))
