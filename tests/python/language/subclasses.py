class S(str):
    def shout(self):
        return self.upper() + "!"


class L(list):
    def __init__(self, *a):
        super().__init__(a)
        self.tag = 1

    def append(self, x):
        super().append(x * 2)


class D(dict):
    def __missing__(self, k):
        return k

    __getattr__ = dict.get


class I(int):
    def __new__(cls, v):
        return super().__new__(cls, v % 10)


class T(tuple):
    pass


class Z(set):
    pass


l = L(1, 2)
l.append(2)
print(
    S("a").shout(),
    S("a") + "b",
    l,
    l[1:],
    len(l),
    [0] + l,
    l == [1, 2, 4],
    D()[3],
    D(a=1).a,
    I(15) + 1,
    I(15),
    T([1]) + (2,),
    Z([1]),
    Z([1]) | {2},
    "a" in S("ab"),
    ",".join([S("a")]),
    {S("a"): 1}["a"],
    sorted(l),
    sum(l),
    f"{I(3):02d}",
    list(range(I(12))),
    S("a") * I(2),
)
from typing import List, Optional, Dict, Tuple, Union, Any, Callable, TypeVar, Generic, Iterator, NamedTuple, Sequence
from dataclasses import dataclass, field, asdict
from enum import Enum, IntEnum, auto

Grid = List[List[int]]
Num = Union[int, float]
T = TypeVar("T", bound="N")
Pt = tuple[int, int]
M = int | None


class C(Enum):
    R = 1
    G = auto()

    def n(self):
        return self.name.lower()


@dataclass(order=True, frozen=True)
class P:
    x: int
    y: "str" = field(default="a", compare=False)


class E(NamedTuple):
    a: int
    b: int = 2

    def s(self):
        return self.a + self.b


class Q(List[int]):
    pass


class W(Generic[T], list[T]):
    pass


print(
    C.G,
    C(1).n(),
    list(C),
    C["R"].value,
    P(1) < P(2),
    {P(1)},
    asdict(P(1)),
    E(1).s(),
    E(1),
    f"{C.R}",
    len(C),
    C.R in C,
    isinstance([], List),
    isinstance("", Sequence),
    Q([1]),
)
match P(3):
    case P(x=1) | P(x=2):
        print("no")
    case P(n, y) if n > 2:
        print(n, y)


class A:
    pass


class B(A):
    pass


class C(A):
    pass


print(A.__subclasses__())


class N:
    count = 0
    __slots__ = ("a",)


class M(Exception):
    def __init__(self, a, b):
        super().__init__(f"{a}-{b}")
        self.a = a


class K(Exception):
    def __init__(self, message):
        self.message = message


try:
    raise M(1, 2)
except M as e:
    print(e, repr(e), e.a)
try:
    raise K("m")
except K as e:
    print(e, e.args, vars(e))
print(M.__mro__, M.__bases__, N.__dict__["count"], N.__name__, N().__class__.__name__)
