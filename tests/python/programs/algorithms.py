# %% sorts
from typing import List, Optional, TypeVar

T = TypeVar("T")

def merge_sort(items: List[T]) -> List[T]:
    """Sorts a list.

    >>> merge_sort([2, 1])
    [1, 2]
    """
    if len(items) <= 1:
        return items
    left, right = merge_sort(items[: len(items) // 2]), merge_sort(items[len(items) // 2 :])
    merged = []
    while left and right:
        merged.append((left if left[0] <= right[0] else right).pop(0))
    return [*merged, *left, *right]

def bubble(items: list[int]) -> Optional[list[int]]:
    for end in reversed(range(len(items))):
        for j in range(end):
            if items[j] > items[j + 1]:
                items[j], items[j + 1] = items[j + 1], items[j]
    return items

if __name__ == "__main__":
    print(f"{merge_sort([5, -2, 9.5, 0]) = }", bubble([3, 1, 2]), merge_sort(list("python")))

# %% dijkstra
import heapq

def shortest(graph, start):
    distance = dict.fromkeys(graph, float("inf"))
    heap = [(0, start)]
    while heap:
        cost, node = heapq.heappop(heap)
        if cost < distance[node]:
            distance[node] = cost
            for neighbour, weight in graph[node]:
                heapq.heappush(heap, (cost + weight, neighbour))
    return distance

print(shortest({"A": [("B", 2), ("C", 5)], "B": [("C", 1.5)], "C": [], "D": []}, "A"))
numbers = [9, 4, 7, 1, 8, 2, 2]
heapq.heapify(numbers)
print(numbers, heapq.nlargest(2, numbers), list(heapq.merge([1, 4], [2, 3])))

# %% maze
from collections import deque

def escape(maze):
    queue, seen = deque([((0, 0), 0)]), {(0, 0)}
    while queue:
        (r, c), steps = queue.popleft()
        if maze[r][c] == "E":
            return steps, seen
        for spot in ((r + 1, c), (r, c + 1), (r - 1, c), (r, c - 1)):
            if 0 <= spot[0] < len(maze) and 0 <= spot[1] < len(maze[0]) and spot not in seen:
                if maze[spot[0]][spot[1]] != "#":
                    seen.add(spot)
                    queue.append((spot, steps + 1))

print(escape(["..#", "#..", "#.E"]))

# %% edit_distance
from functools import lru_cache

@lru_cache(maxsize=None)
def distance(a: str, b: str) -> int:
    if not a or not b:
        return len(a + b)
    return min(distance(a[1:], b) + 1, distance(a, b[1:]) + 1, distance(a[1:], b[1:]) + (a[0] != b[0]))

print(distance("kitten", "sitting"), distance.cache_info(), distance.__name__)

# %% knapsack
import sys

def fewest_coins(coins, total):
    table = [0] + [sys.maxsize] * total
    for amount in range(1, total + 1):
        table[amount] = min([table[amount - coin] + 1 for coin in coins if coin <= amount], default=sys.maxsize)
    return -1 if table[-1] >= sys.maxsize else table[-1]

print(fewest_coins([1, 5, 12], 16), fewest_coins([4], 7))

# %% tree
from dataclasses import dataclass
from typing import Generic, Iterator, TypeVar

K = TypeVar("K")

@dataclass
class Tree(Generic[K]):
    key: K
    left: "Tree[K] | None" = None
    right: "Tree[K] | None" = None

    def insert(self, key: K) -> None:
        side = "left" if key < self.key else "right"
        if (child := getattr(self, side)) is None:
            setattr(self, side, Tree(key))
        else:
            child.insert(key)

    def __iter__(self) -> Iterator[K]:
        yield from self.left or ()
        yield self.key
        yield from self.right or ()

tree = Tree[int](5)
for key in (2, 8, 3):
    tree.insert(key)
print(tuple(tree), tree.left, tree.right == Tree(8))

# %% matrix
Matrix = list[list[float]]

def multiply(a: Matrix, b: Matrix) -> Matrix:
    return [[sum(x * y for x, y in zip(row, column)) for column in zip(*b)] for row in a]

def determinant(m):
    if len(m) == 1:
        return m[0][0]
    return sum((-1) ** j * m[0][j] * determinant([row[:j] + row[j + 1 :] for row in m[1:]]) for j in range(len(m)))

m = [[2, 0.5, 1], [1, 3, 2], [1, 0, 0]]
print(multiply(m, m), determinant(m), [list(row) for row in zip(*m[::-1])])

# %% sieve
import math

def sieve(limit):
    if not isinstance(limit, int) or limit < 2:
        msg = f"{limit!r}: expected an integer above 1"
        raise ValueError(msg)
    marks = [True] * (limit + 1)
    for n in range(2, math.isqrt(limit) + 1):
        marks[n * n :: n] = [False] * len(range(n * n, limit + 1, n))
    return [n for n, is_prime in enumerate(marks) if is_prime and n > 1]

print(sieve(40), sum(map(int, str(math.factorial(30)))), math.comb(20, 7), pow(7, 560, 561), pow(3, -1, 11))
try:
    sieve("9")
except ValueError as error:
    print(error)

# %% power_set
from itertools import chain, combinations, product

items = [1, 2, 3]
subsets = list(chain.from_iterable(combinations(items, r) for r in range(len(items) + 1)))
print(subsets, {frozenset(s) for s in subsets}, ["".join(p) for p in product("ab", repeat=2)])

# %% cache
from collections import OrderedDict

class Cache(OrderedDict):
    def __init__(self, capacity):
        super().__init__()
        self.capacity = capacity

    def put(self, key, value):
        self[key] = value
        self.move_to_end(key)
        if len(self) > self.capacity:
            self.popitem(last=False)

cache = Cache(2)
for key in "abac":
    cache.put(key, ord(key))
print(cache, list(cache), cache.get("b", -1))

# %% calculator
import operator

OPERATORS = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv, "^": pow}

def evaluate(text):
    stack = []
    for token in text.split():
        if token in OPERATORS:
            *stack, a, b = stack
            stack.append(OPERATORS[token](a, b))
        else:
            stack.append(float(token) if "." in token else int(token))
    assert len(stack) == 1, f"left over: {stack}"
    return stack[0]

for text in ("3 4 + 2 ^ 7 /", "1.5 2", "1 +", "1 0 /"):
    try:
        print(evaluate(text))
    except (AssertionError, ValueError, ZeroDivisionError) as error:
        print(f"{type(error).__name__}: {error}")

# %% trie
trie = {}
for word in ("to", "tea", "ten"):
    node = trie
    for letter in word:
        node = node.setdefault(letter, {})
    node[None] = True
print(trie)

# %% bits
def gray(n):
    return [format(i ^ i >> 1, f"0{n}b") for i in range(1 << n)]

print(gray(2), bin(-37), (255).bit_length(), bin(0xF0 & ~0x30).count("1"), int("ff", 16), f"{3054:#06X}", oct(64)[2:])
print("héllo".encode("utf-8"), bytes([104, 105]).decode(), b"ab".hex(), (258).to_bytes(2, "big"))

# %% increasing
from bisect import bisect_left, insort

tails = []
for n in [10, 9, 2, 5, 3, 7, 101, 18]:
    at = bisect_left(tails, n)
    tails[at : at + 1] = [n]
insort(tails, 4)
print(tails)

# %% largest_number
from functools import cmp_to_key, partial, wraps

def traced(function):
    @wraps(function)
    def wrapper(*args, **kwargs):
        wrapper.calls += 1
        return function(*args, **kwargs)

    wrapper.calls = 0
    return wrapper

@traced
def compare(a, b):
    """Which goes first."""
    return int(b + a) - int(a + b)

arrange = partial(sorted, key=cmp_to_key(compare))
print("".join(arrange(map(str, [3, 30, 34, 5, 9]))), compare.calls, compare.__name__, compare.__doc__)

# %% dice
import random
import statistics

random.seed(2024)
rolls = [random.randint(1, 6) for _ in range(8)]
deck = list(range(8))
random.shuffle(deck)
print(rolls, deck, random.choice("abc"), random.sample(range(100), 3), random.random(), random.choices("ab", [1, 3], k=4))
print(statistics.mean(rolls), statistics.median(rolls), statistics.mode(rolls), statistics.stdev(rolls))

# %% egyptian
from fractions import Fraction
from math import ceil

rest, parts = Fraction(6, 14), []
while rest:
    parts.append(Fraction(1, ceil(1 / rest)))
    rest -= parts[-1]
print(parts, *parts, float(sum(parts)), Fraction("0.125"), Fraction(3.14159).limit_denominator(200))

# %% stack
from abc import ABC, abstractmethod

class Container(ABC):
    @abstractmethod
    def take(self): ...

class Stack(list, Container):
    push = list.append

    def take(self):
        return self.pop()

stack = Stack("ab")
stack.push("c")
print(stack.take(), stack, len(stack), isinstance(stack, Container))
try:
    Container()
except TypeError as error:
    print(error)

# %% queens
def queens(n, placed=()):
    if len(placed) == n:
        yield placed
        return
    for column in range(n):
        if all(column != c and abs(column - c) != len(placed) - r for r, c in enumerate(placed)):
            yield from queens(n, placed + (column,))

print(list(queens(4)), next(queens(3), "none"))
