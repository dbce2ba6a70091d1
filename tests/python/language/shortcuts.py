# The rules that stand in for the library's methods give what those do.
from collections import Counter, OrderedDict, defaultdict


def show(*actions):
    for action in actions:
        try:
            print(repr(action()), end=" ")
        except Exception as error:
            print(type(error).__name__, end=" ")
    print()


values = [0, 7, -7, True, False, 2.5, -0.0, 1e300, 5e-324, 10**400, float("inf"), float("nan"), "12", "", "1_0", " 3", None]
for a in values:
    show(lambda: int(a), lambda: float(a), lambda: str(a)[:9], lambda: abs(a) == a, lambda: type(a), lambda: min(a, 1) is a)
    for b in (3, True, 0.1, -2.0):
        show(lambda: a + b == 0 or type(a + b), lambda: str(a - b)[:20], lambda: a % b, lambda: str(a // b)[:20])
show(*[lambda make=make, a=a: make(a) for make in (int, float, str, type) for a in (1.5, "07", True)], int, str)
show(*[lambda a=a, b=b, c=c: "abcdefg"[a:b:c] for a in (None, 2, -3, 9) for b in (None, 5, -6) for c in (0, 1, 3, 10**30)])
show([].pop, lambda: [].pop(), lambda: [1, 2].pop(), lambda: (1,).pop(), lambda: {1}.pop(), lambda: pow(3, 0, 1), lambda: pow(-3, 3, 5))
show(lambda: "%s %d %d %s" % ((1,), 2, 2.5, None), lambda: "%s" % {1: 2}, lambda: "%s %s" % (1,), lambda: "%d" % True)


class Loud(defaultdict):
    def __setitem__(self, key, value):
        print("set", key)
        super().__setitem__(key, value)


for table in (defaultdict(int), Counter(), OrderedDict(a=0), Loud(int)):
    table["a"] += 1
    table[1, 2] = 3
    show(lambda: table["b"], lambda: (1, 2) in table, lambda: table[[]], lambda: dict(table))


class Plain:
    @classmethod
    def make(cls):
        return cls.__name__

    @staticmethod
    def half(n):
        return n / 2


class Eager(Plain):
    shared = Plain()

    def __eq__(self, other):
        return "equal"


plain = Plain()
print(plain == plain, plain == Plain(), plain == Eager(), Eager.make(), Eager().make(), plain.half(1), Eager().shared is Eager.shared)

shared = iter([1, 2, 3, 4, 5])
counted = enumerate(shared, 10)
print(next(counted), list(zip(shared, shared)), list(counted), list(zip("ab", [1, 2, 3])), list(zip([1, 2, 3], "ab")))
longer = iter([1, 2, 3])
print(list(zip(longer, "a")), next(longer), list(enumerate({1: 2}.items())))
table = {1: 2, 3: 4}
show(lambda: [table.pop(key) for key in table], lambda: {}[1], lambda: ValueError(1, 2).args, lambda: ValueError(a=1), lambda: KeyError().args)
print([digits * 10.0**power for digits in (1, 1.5, -12345) for power in range(-6, 18)], f"{1e7:.1f} {2:.0f} {0.005:.2f}")
print(2866930000000000.0 // 0.7, -2866930000000000.0 // 0.7)
