def attempt(action):
    try:
        print(action())
    except KeyError:
        print("stopped")


def noisy(value):
    print("noisy", value)
    return value


def fail():
    raise KeyError


attempt(lambda: print(noisy(1), fail(), noisy(2)))
attempt(lambda: print(end=fail(), sep=noisy("")))
attempt(lambda: print(*fail(), noisy(1)))
attempt(lambda: fail()(noisy(1)))
attempt(lambda: fail().method(noisy(1)))
attempt(lambda: [noisy(1), fail() or 2, *noisy([])])
attempt(lambda: {fail(): noisy(1)})
attempt(lambda: f"{fail()}{noisy(1)}")
attempt(lambda: [1][fail() : noisy(1)])
attempt(lambda: lambda a=fail(), b=noisy(1): 0)
attempt(lambda: 1 < fail() < noisy(2))


def store():
    items = [0]
    items[fail()] = noisy(1)


def show(first, second, third=0):
    print(first, second, third)


def sugars_as_arguments(n, items):
    show(n, second=[item for item in items])
    show(n, second=items or 1, third=n and items)
    show(n, *[item for item in items])
    show(n, **{name: 1 for name in ["second"]})
    print([n, *[item for item in items]], items[n - 1 : n and 2], {n: n, **{item: item for item in items}})
    items[n - 1 : n and 2] = n or 2, 3
    print(items, (n, *(items or ())), {n or 0: items and 1, 5: n})


attempt(store)
sugars_as_arguments(1, [2])


def rebind():
    global chosen
    chosen = holder.action = lambda value: "new"


class Holder:
    pass


for call in (lambda: undefined(noisy(1)), lambda: [].undefined(noisy(1))):
    try:
        call()
    except (NameError, AttributeError) as error:
        print(error)
holder = Holder()
for call in (lambda: chosen(rebind()), lambda: holder.action(rebind())):
    chosen = holder.action = lambda value: "old"
    print(call())


class A:
    def __getattr__(self, n):
        print("get", n)
        return lambda v: v

    @property
    def p(self):
        print("prop")
        return lambda v: v

    @staticmethod
    def s(v):
        return v

    @classmethod
    def c(cls, v):
        return v


class B(A):
    def s2(self):
        return super().c(noisy(4))


import math

a = A()
print(
    a.zz(noisy(1)),
    a.p(noisy(2)),
    a.s(noisy(3)),
    A.c(noisy(3)),
    B().s2(),
    math.sqrt(noisy(4)),
    str.upper(noisy("a")),
    dict.fromkeys(noisy("a")),
    (1).__add__(noisy(1)),
    int.from_bytes(noisy(b"a"), "big"),
    A.__name__.count(noisy("A")),
    (1, 2).index(noisy(2)),
)


def deco(g):
    g.calls = lambda v: v
    return g


print(deco(lambda: 0).calls(noisy(9)))
