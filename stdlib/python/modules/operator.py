# The operators as functions.


def add(a: Any, b: Any, /) -> Any:
    return a + b


def sub(a: Any, b: Any, /) -> Any:
    return a - b


def mul(a: Any, b: Any, /) -> Any:
    return a * b


def truediv(a: Any, b: Any, /) -> Any:
    return a / b


def floordiv(a: Any, b: Any, /) -> Any:
    return a // b


def mod(a: Any, b: Any, /) -> Any:
    return a % b


def pow(a: Any, b: Any, /) -> Any:
    return a**b


def matmul(a: Any, b: Any, /) -> Any:
    return a @ b


def and_(a: Any, b: Any, /) -> Any:
    return a & b


def or_(a: Any, b: Any, /) -> Any:
    return a | b


def xor(a: Any, b: Any, /) -> Any:
    return a ^ b


def lshift(a: Any, b: Any, /) -> Any:
    return a << b


def rshift(a: Any, b: Any, /) -> Any:
    return a >> b


def lt(a: Any, b: Any, /) -> Any:
    return a < b


def le(a: Any, b: Any, /) -> Any:
    return a <= b


def eq(a: Any, b: Any, /) -> Any:
    return a == b


def ne(a: Any, b: Any, /) -> Any:
    return a != b


def gt(a: Any, b: Any, /) -> Any:
    return a > b


def ge(a: Any, b: Any, /) -> Any:
    return a >= b


def is_(a: Any, b: Any, /) -> Any:
    return a is b


def is_not(a: Any, b: Any, /) -> Any:
    return a is not b


def concat(a: Any, b: Any, /) -> Any:
    return a + b


def neg(a: Any, /) -> Any:
    return -a


def pos(a: Any, /) -> Any:
    return +a


def invert(a: Any, /) -> Any:
    return ~a


def inv(a: Any, /) -> Any:
    return ~a


def not_(a: Any, /) -> Any:
    return not a


def truth(a: Any, /) -> Any:
    return _truth(a)


def index(a: Any, /) -> Any:
    return _index(a)


def contains(a: Any, b: Any, /) -> Any:
    return b in a


def countOf(a: Any, b: Any, /) -> Any:
    return _occurrences(a, b)


def getitem(a: Any, b: Any, /) -> Any:
    return a[b]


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


def itruediv(a: Any, b: Any, /) -> Any:
    a /= b
    return a


def indexOf(a: Any, b: Any, /) -> int:
    at = _search(_listed(a), b)
    if at < 0:
        raise ValueError("sequence.index(x): x not in sequence")
    return at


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


def __getattr__(name: str) -> Any:
    """Each has a second name, such as `__add__`."""
    plain = name.strip("_") + "_" * (name in ("__and__", "__or__", "__not__"))
    return _variable(_package(__name__), _attribute_key(plain)) if name[:2] == "__" else _missing
