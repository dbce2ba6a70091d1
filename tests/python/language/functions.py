def area(width: int, height: int = 2, *rest, unit="m", **more) -> str:
    """Its area."""
    return f"{width * height}{unit} {rest} {more}"


print(area(1), area(1, 3, 4, unit="cm"), area(height=5, width=2, z=1), area(*[1, 2, 3], **{"unit": "x"}))
print(area.__name__, area.__doc__, (lambda: 0).__name__, callable(area))


def pair(a, b=1, /, *, c):
    pass


class Shape:
    def scale(self, by):
        pass


for call in (
    lambda: area(),
    lambda: area(1, width=2),
    lambda: pair(1, 2, 3),
    lambda: pair(1),
    lambda: pair(1, c=2, d=3),
    lambda: Shape().scale(),
    lambda: Shape().scale(1, 2),
    lambda: Shape(1),
    lambda: 3(),
):
    try:
        call()
    except TypeError as error:
        print(error)


def remember(item, seen=[]):
    seen.append(item)
    return seen


print(remember(1), remember(2))
total = 0


def bump():
    global total, fresh
    total += 1
    fresh = "made"
    return total


total += bump()
print(total, fresh)


def counter():
    count, total = 0, "local"

    def step():
        nonlocal count
        global total
        count += 1
        return count, total

    return step


step = counter()
print(step(), step())


def too_early():
    print(total)
    total = 1


def endless(n):
    return endless(n + 1)


for call in (too_early, lambda: endless(0), lambda: nowhere):
    try:
        call()
    except (NameError, RecursionError) as error:
        print(type(error).__name__, error)


def deep(n):
    return 0 if n == 0 else 1 + deep(n - 1)


def twice(function):
    def wrapper(*args, **kwargs):
        wrapper.calls += 1
        return function(function(*args, **kwargs))

    wrapper.calls = 0
    return wrapper


@twice
@twice
def increment(n):
    return n + 1


print(deep(900), increment(0), increment.calls)
max = max(1, 2)
print(max, sorted([3, 1], key=lambda n: -n))
try:

    def unmade(total, step=nowhere):
        pass

except NameError as error:
    print(error)
