b = bytearray(b"abc")
b.append(100)
b[0] = 65
b += b"!"
print(b, b.decode(), bytes(b), b[1:3], b == b"Abcd!", b"Abcd!" == b, len(b), b.upper(), b.hex(), list(b), b"x" + b)
s = bytearray([1]) * 20
s[4::2] = bytes(8)
print(sum(s), s.count(1))
import os, queue, types, numbers, cmath, string, csv, io, pprint, ast, keyword, threading, warnings, secrets

print(
    os.path.join("a", "b.txt"),
    os.path.splitext("x/a.tar.gz"),
    os.path.exists("nope"),
    os.path.isfile(__file__),
    os.environ.get("NOPE"),
)
q = queue.PriorityQueue()
q.put((2, "b"))
q.put((1, "a"))
print(
    q.get(),
    q.qsize(),
    types.SimpleNamespace(a=1),
    isinstance(1.5, numbers.Real),
    isinstance(True, numbers.Integral),
    isinstance("", numbers.Number),
)
print(
    cmath.sqrt(-4),
    cmath.sqrt(3 + 4j),
    cmath.exp(1j * cmath.pi),
    cmath.polar(1j),
    cmath.sqrt(-7.3),
    string.Template("$a ${b}x $$").substitute(a=1, b=2),
)
o = io.StringIO()
w = csv.writer(o)
w.writerows([["a", "b,c"], [1, 'x"y\nz']])
print(repr(o.getvalue()), list(csv.DictReader(io.StringIO(o.getvalue()))))
pprint.pprint({"z": list(range(30)), "a": {"k": ("x" * 40, "y" * 40)}, "m": [[1, 2], [3]]})
pprint.pprint([[1, 2, 3]] * 9, indent=4, width=30)
print(ast.literal_eval("[1, -2.5, {'a': (None, 'x)(')}]"), keyword.iskeyword("if"))
with threading.Lock():
    warnings.warn("x")
    print(secrets.choice([1]))
from enum import Flag, auto


class P(Flag):
    R = auto()
    W = auto()
    X = auto()


print(P.R | P.W, P.R in (P.R | P.W), repr(P.X), list(P))
from collections import UserDict, UserList


class D(UserDict):
    def __setitem__(s, k, v):
        super().__setitem__(k.upper(), v)


d = D(a=1)
print(d, d.data)
from functools import singledispatch


@singledispatch
def f(x):
    return "any"


@f.register(int)
def _(x):
    return "int"


print(f(1), f(""))
from dataclasses import dataclass, field


@dataclass(slots=True)
class P:
    x: int
    y: list[int] = field(default_factory=list)


print(P(1))
import textwrap

print(
    textwrap.fill(
        "a well-known phrase that is long enough to wrap around", width=20, initial_indent="* ", subsequent_indent="  "
    ),
    textwrap.shorten("hello big world", 12),
)
import base64

print(base64.b64encode(b"hello"), base64.b64decode("aGk="))
from functools import lru_cache, cache, cached_property, total_ordering, partial, wraps


@lru_cache(maxsize=2)
def f(n):
    return n * 2


print([f(i % 3) for i in range(7)], f.cache_info(), f.__name__, f.__wrapped__(1))
f.cache_clear()


class A:
    @lru_cache(maxsize=None)
    def m(self, n):
        return 1 if n < 2 else self.m(n - 1) + self.m(n - 2)

    @staticmethod
    @cache
    def s(n):
        return n


print(A().m(50), A.s(2), partial(int, base=2)("11"))
from collections import Counter, defaultdict, deque, OrderedDict, namedtuple

c = Counter("mississippi")
c.subtract("sss")
print(
    c,
    c["z"],
    sorted(c.elements()),
    c.most_common()[:-3:-1],
    c - Counter("i"),
    c & Counter("ip"),
    c == Counter(c),
    dict(c),
    list(c.values()),
    Counter(),
    Counter({"a": 0}),
    sum(c.values()),
    Counter([1, 1]).items(),
    max(c, key=c.get),
    c.pop("m"),
    len(c),
    not c,
)
d = defaultdict(lambda: defaultdict(int))
d["a"]["b"] += 1
print(
    {k: dict(v) for k, v in d.items()},
    d.get("z"),
    "z" in d,
    defaultdict(set),
    {**d}.keys(),
    sorted(d),
    d == {"a": {"b": 1}},
)
q = deque("abc")
q.extendleft("xy")
q.remove("a")
q.insert(1, "k")
q.reverse()
q[0] = "z"
del q[1]
print(q, q.index("x"), q.count("z"), "".join(q), bool(deque()), q == deque(q), q.copy(), sorted(q), q * 2, q.maxlen)
P = namedtuple("P", ["x", "y"], defaults=[0])
p = P(1)
x, y = p
print(
    p,
    p._asdict(),
    P._fields,
    p == (1, 0),
    {p: 1}[(1, 0)],
    p + (1,),
    sorted([P(2), P(1)]),
    p[0],
    p.index(0),
    "%d %d" % p,
    hash(p) == hash((1, 0)),
    P(*p),
    list(zip(p, p)),
    p < (2,),
    max(p),
    P.__doc__,
)


class V(namedtuple("V", "a b")):
    __slots__ = ()

    def __add__(s, o):
        return V(s.a + o.a, s.b + o.b)


print(V(1, 2) + V(1, 1))
o = OrderedDict.fromkeys("abc")
o.move_to_end("a")
print(o, list(reversed(o)), o.popitem(last=False), next(iter(o)), o.keys())

import contextlib
from pathlib import Path

with contextlib.ExitStack() as stack:
    stack.callback(print, "left")
    stack.enter_context(contextlib.suppress(KeyError))
    raise KeyError
here = Path(__file__).resolve().parent / "modules.py"
print(here.stem, here.suffix, here.exists(), here.read_text()[:4] == open(here).read(4), [Path("a/./b/").parent])
for call in (lambda: len(1, 2), lambda: "a".upper(1), lambda: [].append()):
    try:
        call()
    except TypeError as error:
        print(error)


import graphlib, io, itertools

stream = io.BytesIO(b"one\ntwo\xff")
print(stream.readline(), stream.read(2), stream.tell(), stream.write(b"\0!"), stream.getvalue(), list(io.BytesIO(b"a\nb")))
sorter = graphlib.TopologicalSorter({"d": "bc", "c": "a", "b": "a", "e": ""})
sorter.prepare()
while sorter.is_active():
    ready = sorter.get_ready()
    print(ready)
    sorter.done(*reversed(ready))
print(list(itertools.compress("abcd", [1, 0, 1])), list(itertools.compress("a", [0, 1])), bytearray(b"aba").count(97))
