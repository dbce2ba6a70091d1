x = 10
print(eval("x * 2"), list(map(eval, ["1", "2.5", "[x]"])))


def f(a, b=2):
    c = a + b
    print(locals(), eval("a + c + x"), [eval("i*i") for i in range(3)])
    print("{a} {c}".format(**locals()))
    d = {}
    exec("z = a + 1", {"a": a}, d)
    print(d, dir())


f(1)
g = lambda t: eval("t + x")
print(g(1), eval("a+b", {"a": 1}, {"b": 2}))
exec("y = x + 1\ndef h(): return y")
print(y, h())
for bad in ["1 +", "x = 1", "nope", "1/0"]:
    try:
        eval(bad)
    except (SyntaxError, NameError, ZeroDivisionError) as e:
        print(type(e).__name__, e)


def test_1():
    print(1)


def test_0():
    print(0)


for name, fn in list(globals().items()):
    if name.startswith("test_"):
        fn()
globals()["fresh"] = 3
print(fresh, "x" in globals(), globals()["f"].__name__, f.__module__)


class A:
    k = 1

    def m(self):
        pass


a = A()
a.z = 1
print([n for n in dir(a) if not n.startswith("_")], dir(A), vars(a))
ns = {}
exec("def sq(n): return n * k\nk = 3", ns)
print(ns["sq"](2), __import__("math").sqrt(4))


def ev(vars, dir):
    return vars + dir


print(ev(1, 2), __doc__, __file__.endswith(".py"))
import sys

print(sys.modules[__name__].x, sys.version_info >= (3, 6), sys.version_info.major)
from timeit import timeit

print(timeit("f2(1)", "from __main__ import g as f2", number=3) >= 0, timeit("g(1)", globals=globals(), number=2) >= 0)


def eval(node):
    return node if isinstance(node, int) else eval(node[0]) + eval(node[1])


print(eval((1, (2, 3))))


def run():
    def exec(x):
        return x + 1

    dir = "north"
    return exec(1), dir


print(run())
xs = [1, 2]
sum = sum(xs)
print(sum)
if True:
    m = max(xs)
    max = 3
    print(m, max)


def f():
    global min
    r = min(xs)
    min = 0
    return r


print(f(), min)
for i in range(2):
    print(abs(-1) if not i else abs)
    abs = 5
del sum
print(sum(xs))
try:
    del sum
except NameError as e:
    print(e)
