# %% close_elements
def has_close(numbers, threshold):
    return any(abs(a - b) < threshold for i, a in enumerate(numbers) for b in numbers[i + 1 :])

print(has_close([1.0, 2.8, 3.0], 0.3), has_close([], 1), 3.5 % 1.0, 123.456 % 1)

# %% filter_integers
values = [1, True, "a", 2.0, None, {}, [3], 4]
print([v for v in values if isinstance(v, int)], [v for v in values if type(v) == int], [type(v) is list for v in values])

# %% rescale
def rescale(numbers):
    low, high = min(numbers), max(numbers)
    return [(x - low) / (high - low) for x in numbers]

print(rescale([1.0, 2.0, 4.0, 7]), round(2.5), round(3.5), round(-0.5), round(1234.5678, -2), round(2.675, 2))

# %% is_cube
def is_cube(a):
    return int(round(abs(a) ** (1.0 / 3))) ** 3 == abs(a)

print([n for n in range(-30, 70) if is_cube(n)], 27 ** (1 / 3), 2**-1, 10**0.5, 1e22, 1e-5, 5 // 0.3)

# %% tuples
pairs = [("a", 3), ("b", 1), ("a", 2)]
print(sorted(pairs, key=lambda p: p[1]), dict(pairs), tuple(map(sum, zip((1, 2), (3, 4)))), pairs[0] + (5,), (1,) * 3)
print(tuple(set((3, 4, 5, 6)) & set((5, 7, 4, 10))), list(set([100, 3, 17, 3, 64, 8])), set([(1, 2), (3, 4), (2, 1)]))

# %% snake_case
def to_camel(name):
    first, *rest = name.split("_")
    return first + "".join(map(str.capitalize, rest))

def to_snake(name):
    return "".join("_" + c.lower() if c.isupper() else c for c in name).lstrip("_")

print(to_camel("my_long_name"), to_snake("MyLongName"), "Hello World".swapcase(), "they're bill's".title())

# %% frequencies
import collections
import itertools

nested = [[1, 2, 2], [2, 3], [1]]
counts = collections.Counter(itertools.chain(*nested))
print(counts, dict(counts), counts[9], sorted(counts.elements()), list(itertools.accumulate([3, 1, 4], max)))

# %% merge_dicts
a, b = {"x": 1, "y": 2}, {"y": 5, "z": 0}
print({**a, **b}, a | b, {v: k for k, v in a.items()}, a.keys() & b.keys(), list(a.items())[-1], a == dict(y=2, x=1))

# %% volumes
import math

print((4 / 3) * math.pi * 10**3, math.degrees(math.atan2(1, 1)), math.log(1000, 10), math.log10(1000), math.hypot(3, 4))
print(math.pow(2, 10), math.sin(math.radians(30)), math.exp(1), math.log2(10), math.isclose(0.1 + 0.2, 0.3), -math.inf)

# %% strange_sort
def strange(items):
    items, out, low = list(items), [], True
    while items:
        out.append(min(items) if low else max(items))
        items.remove(out[-1])
        low = not low
    return out

print(strange([1, 2, 3, 4]), sorted("bca", reverse=True), sorted(["bb", "A", "c"], key=lambda s: (len(s), s.lower())))

# %% dates
def valid_date(date):
    try:
        month, day, year = map(int, date.strip().split("-"))
    except:
        return False
    return 1 <= month <= 12 and 1 <= day <= (29 if month == 2 else 30 if month in [4, 6, 9, 11] else 31)

print([valid_date(d) for d in ("03-11-2000", "15-01-2012", "06/04/2020", "")])

# %% polar
z = complex(3, 4)
print(abs(z), z * z, z.conjugate(), 1 / z, z + 1j, (-4) ** 0.5, z.real)

# %% checks
def check(candidate):
    assert candidate("abcd") == "dcba"
    assert candidate("") == "", "empty"
    print("passed", candidate.__name__)

def backwards(text):
    return text[::-1]

check(backwards)
print(str(12.0), str([1.5, "a", None]), repr("it's"), int(-3.9), int(True), float("1e3"), bool("0"), "%s and %r" % ("a", "b"))
