"""The module.

>>> double(4)
8
"""

import functools

print(__doc__)


def double(n):
    """
    >>> double(2)
    4
    >>> [double(i) for i in range(3)]
    [0, 2, 4]
    >>> for i in range(2):
    ...     double(i)
    0
    2
    >>> x = 5
    >>> x + 1
    6
    >>> _ + 1
    7
    >>> double(None)
    Traceback (most recent call last):
        ...
    TypeError: unsupported operand type(s) for *: 'NoneType' and 'int'
    >>> import math
    >>> math.pi  # doctest: +ELLIPSIS
    3.14...
    >>> print("a\\n\\nb")
    a
    <BLANKLINE>
    b
    >>> list(range(4))  # doctest: +NORMALIZE_WHITESPACE
    [0, 1,
       2, 3]
    >>> def f(y):
    ...     return x + y
    >>> x = 6
    >>> f(1)
    7
    """
    return n * 2


class Stack:
    """
    >>> s = Stack(); s.push(1)
    >>> s.top
    1
    """

    def __init__(self):
        self.items = []

    def push(self, x):
        """
        >>> Stack().push(3)
        """
        self.items.append(x)

    @property
    def top(self):
        """
        >>> Stack().top
        Traceback (most recent call last):
        IndexError: list index out of range
        """
        return self.items[-1]


@functools.lru_cache
def fib(n):
    """
    >>> fib(10)
    55
    """
    return n if n < 2 else fib(n - 1) + fib(n - 2)


if __name__ == "__main__":
    import doctest

    print(doctest.testmod(verbose=True))
    doctest.run_docstring_examples(">>> double(1)\n3\n>>> print(1)", globals(), name="wrong")
