import math
from collections import Counter, defaultdict, deque, namedtuple
from dataclasses import dataclass
from math import sqrt

Pair = namedtuple("Pair", "left right")


@dataclass
class Point:
    x: int
    y: int = 0


def count(range, list):
    for item in (1, 2):
        if item == range:
            break
        list.append(item)
    return list


set = {"shadowed"}
set.clear()
groups = defaultdict(list)
groups["a"].append(Pair(1, 2 + 1))
queue = deque([1, 2])
queue.append(queue.popleft() + 5)
letters = Counter("aab")
point = Point(1 + 1)
point.y += letters["a"]
print(math.floor(sqrt(17)), dict(groups), queue, letters["b"] + 1, point, set, count(2, []))
