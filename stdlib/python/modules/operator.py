# The operators as functions.

add = lambda a, b, /: a + b
sub = lambda a, b, /: a - b
mul = lambda a, b, /: a * b
truediv = lambda a, b, /: a / b
floordiv = lambda a, b, /: a // b
mod = lambda a, b, /: a % b
pow = lambda a, b, /: a**b
matmul = lambda a, b, /: a @ b
and_ = lambda a, b, /: a & b
or_ = lambda a, b, /: a | b
xor = lambda a, b, /: a ^ b
lshift = lambda a, b, /: a << b
rshift = lambda a, b, /: a >> b
lt = lambda a, b, /: a < b
le = lambda a, b, /: a <= b
eq = lambda a, b, /: a == b
ne = lambda a, b, /: a != b
gt = lambda a, b, /: a > b
ge = lambda a, b, /: a >= b
is_ = lambda a, b, /: a is b
is_not = lambda a, b, /: a is not b
concat = add
neg = lambda a, /: -a
pos = lambda a, /: +a
invert = inv = lambda a, /: ~a
not_ = lambda a, /: not a
truth = lambda a, /: _truth(a)
index = lambda a, /: _index(a)
contains = lambda a, b, /: b in a
countOf = lambda a, b, /: _occurrences(a, b)
getitem = lambda a, b, /: a[b]


def abs(a: Any, /) -> Any:
    return _absolute(a)


def iadd(a: Any, b: Any, /) -> Any:
    a += b
    return a


iconcat = iadd


def isub(a: Any, b: Any, /) -> Any:
    a -= b
    return a


def imul(a: Any, b: Any, /) -> Any:
    a *= b
    return a


def setitem(a: Any, b: Any, c: Any, /) -> None:
    a[b] = c


def delitem(a: Any, b: Any, /) -> None:
    del a[b]


def itemgetter(item: Any, /, *items: Any) -> Any:
    if items:
        return lambda value: _tuple_of([value[key] for key in (item, *items)])
    return lambda value: value[item]


def _at_path(value: Any, path: str) -> Any:
    for name in path.split("."):
        value = getattr(value, name)
    return value


def attrgetter(attr: str, /, *attrs: str) -> Any:
    if attrs:
        return lambda value: _tuple_of([_at_path(value, path) for path in (attr, *attrs)])
    return lambda value: _at_path(value, attr)


def methodcaller(name: str, /, *arguments: Any, **keywords: Any) -> Any:
    return lambda value: getattr(value, name)(*arguments, **keywords)
