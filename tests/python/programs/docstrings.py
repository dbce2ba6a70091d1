from __future__ import annotations
import doctest, math
from collections import deque
from collections.abc import Iterator, Callable, Generator
from dataclasses import dataclass, field
from typing import Any, Generic, TypeVar, Self, Optional

T = TypeVar("T")


@dataclass
class Node(Generic[T]):
    data: T
    next: Node | None = None

    def __repr__(self) -> str:
        """
        >>> Node(1)
        Node(1)
        >>> list = [3]; max = 2
        >>> from copy import deepcopy
        >>> deepcopy(Node[int](2)).data
        2
        """
        return f"Node({self.data})"


class Err(Exception):
    """
    >>> raise Err("a\\nb")
    Traceback (most recent call last):
      ...
    Err: a
    b
    """


def g(xs: list[int]) -> int:
    """
    >>> max(list((1, 2)))
    2
    >>> import random, string
    >>> xs = random.sample(range(-50, 50), 10)
    >>> all(g([x]) == x for x in xs)
    True
    >>> try:
    ...     g([])
    ... except IndexError as e:
    ...     str(e)
    'list index out of range'
    >>> class A:
    ...     x = 1
    >>> A.x, A
    (1, <class '__main__.A'>)
    >>> g(["a"]); g([None])
    'a'
    >>> g("")  # doctest: +ELLIPSIS
    Traceback (most recent call last):
    ...
    IndexError: ...
    >>> g(1, 2)
    Traceback (most recent call last):
    TypeError: g() takes 1 positional argument but 2 were given
    >>> del xs
    >>> len(xs)
    Traceback (most recent call last):
    NameError: name 'xs' is not defined
    >>> count
    0
    >>> bump(); count
    0
    >>> with open(__file__) as f:
    ...     f.readline()[:4]
    'from'
    >>> i = 0
    >>> while i < 2:
    ...     i += 1
    ...     i
    1
    2
    >>> # a comment
    >>> math.isclose(
    ...     1,
    ...     1,
    ... )
    True
    """
    return xs[0]


count = 0


def bump():
    global count
    count += 1


def main():
    from doctest import testmod

    print(testmod())


if __name__ == "__main__":
    main()
