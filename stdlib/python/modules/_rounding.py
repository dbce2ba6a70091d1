# The context of decimal arithmetic, and how it rounds.

ROUND_UP, ROUND_DOWN, ROUND_CEILING, ROUND_FLOOR = "ROUND_UP", "ROUND_DOWN", "ROUND_CEILING", "ROUND_FLOOR"
ROUND_HALF_UP, ROUND_HALF_DOWN, ROUND_HALF_EVEN = "ROUND_HALF_UP", "ROUND_HALF_DOWN", "ROUND_HALF_EVEN"


class Context:
    def __init__(self, prec: int = 28, rounding: str = ROUND_HALF_EVEN) -> None:
        self.prec, self.rounding = prec, rounding

    def __setattr__(self, name: str, value: Any) -> None:
        if name not in ("prec", "rounding"):
            _refuse(f"a decimal context's `{name}`")
        if name == "prec" and _index(value) < 1:
            raise ValueError("valid range for prec is [1, MAX_PREC]")
        object.__setattr__(self, name, value)

    def __getattr__(self, name: str) -> Any:
        _refuse(f"a decimal context's `{name}`")

    def __repr__(self) -> str:
        _refuse("printing a decimal context")

    def copy(self) -> Any:
        return Context(self.prec, self.rounding)


_current = [Context()]


def getcontext() -> Context:
    return _current[0]


def setcontext(context: Context, /) -> None:
    _current[0] = context


class localcontext:
    def __init__(self, ctx: Any = None, **settings: Any) -> None:
        self._inner = (ctx or getcontext()).copy()
        for name, value in settings.items():
            setattr(self._inner, name, value)

    def __enter__(self) -> Context:
        self._outer, _current[0] = _current[0], self._inner
        return self._inner

    def __exit__(self, *exception: Any) -> None:
        _current[0] = self._outer


def digit_count(size: int) -> int:
    return len(_primitive("number->string", size))


def shortened(size: int, dropped: int, is_negative: bool, rounding: Any) -> int:
    """A magnitude without so many of its last digits. A negative count adds zeros."""
    if dropped <= 0:
        return size * 10**-dropped
    kept, rest = divmod(size, 10**dropped)
    excess = 2 * rest - 10**dropped
    goes_up = {
        ROUND_UP: True,
        ROUND_DOWN: False,
        ROUND_CEILING: not is_negative,
        ROUND_FLOOR: is_negative,
        ROUND_HALF_UP: excess >= 0,
        ROUND_HALF_DOWN: excess > 0,
        ROUND_HALF_EVEN: excess > 0 or (excess == 0 and kept % 2 == 1),
    }
    rounding = rounding or getcontext().rounding
    if rounding not in goes_up:
        _refuse(f"the rounding {rounding!r}")
    return kept + (rest != 0 and goes_up[rounding])
