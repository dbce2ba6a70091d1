# Qualified names, what a class lists, and the names that are not built in.
import collections
import functools
import math
import operator
import sys


def outer():
    def inner():
        pass

    class Local:
        def method(self):
            pass

        class Error(Exception):
            pass

    return inner, Local, lambda: 0, [lambda: 0 for _ in "a"][0]


inner, Local, anonymous, listed = outer()
print([one.__qualname__ for one in (outer, inner, Local, Local.method, Local.Error, anonymous, listed)])
print(Local, repr(Local()).split(" at ")[0], repr(inner).split(" at ")[0], functools.wraps(inner)(lambda: 0).__qualname__)
for call in (lambda: inner(1), lambda: Local().method(1), range, lambda: [].insert(1), lambda: {}.get(), lambda: divmod(1)):
    try:
        call()
    except TypeError as error:
        print(error)
Local.__name__ = "Renamed"
print(Local.__name__, Local.__qualname__, str.upper, str.upper.__name__, str.upper.__qualname__, int.__add__)
print(repr([].append).split(" at ")[0], outer.__code__.co_name, (lambda a, b=1, *c, d: 0).__code__.co_argcount)


class Student:
    """A student."""

    year: int = 1

    def enrol(self):
        self.__class__ = Graduate


class Graduate(Student):
    pass


student = Student()
student.enrol()
print(list(vars(Student)), list(vars(Graduate)), vars(Student)["__dict__"], type(student))
print(dir(list), dir(""), dir({}), dir(()), dir(set), sep="\n")
print([name for name in dir(math) if name != "__file__"])

for name in "function method generator module NoneType dict_keys code _str _Iterator _primitive() _missing _done".split():
    try:
        eval(name)
    except NameError as error:
        print(error)
try:
    print(traceback)
except NameError as error:
    print(error)
traceback = 1

try:
    from itertools import izip
except ImportError:
    print("no izip", getattr(sys, "maxint", None))
try:
    import cPickle
except ImportError as error:
    print(error)


class Watch:
    def __enter__(self):
        pass

    def __exit__(self, kind, error, trace):
        print(trace is None, error and error.__traceback__ is None, sys.exc_info()[2] is None)
        return True


with Watch():
    pass
with Watch():
    1 / 0
print(ValueError().__traceback__)

first, second, left, right = [], [], {}, {}
first.append(first), second.append(second), left.update(a=left), right.update(a=right)
for compare in (lambda: first == second, lambda: first < second, lambda: left == right, lambda: first in [second]):
    try:
        compare()
    except RecursionError as error:
        print(error)
print(first == first, [[left]] == [[left]], [Student, 1] < [Student, 2])

empty, pair = (), (1, 2)
print(empty is tuple([]), pair[2:] is empty, tuple(pair) is pair, [] is [], empty is None, "" is empty)
print(operator.add, operator.__or__.__name__, operator.indexOf("ab", "b"), (6).__getattribute__("__add__")(1), (n for n in "").__name__)
chained = collections.ChainMap({1: 2}, {3: 4})
print(chained.keys(), list(chained.items()), 4 in chained.values(), chained.keys() & {1}, chained == {1: 2, 3: 4})
print([sys.getsizeof(value) for value in (0, 2**30, True, 1.5, "abc", b"abc", pair, None, range(3))])
print({**vars(math)}["tau"], dict(globals())["pair"])
