# Timing a function or a statement.

from time import perf_counter as default_timer


def timeit(
    stmt: Any = "pass", setup: Any = "pass", timer: Any = default_timer, number: int = 10**6, globals: Any = None
) -> float:
    names = dict((globals or {}).items())
    setup() if callable(setup) else _interpret("exec", names, names, setup)
    if not callable(stmt):
        _interpret("exec", names, names, "def _timed():\n " + stmt.replace("\n", "\n ") + "\n pass")
        stmt = names["_timed"]
    start = timer()
    for _ in range(number):
        stmt()
    return timer() - start


def repeat(stmt: Any = "pass", setup: Any = "pass", *, repeat: int = 5, **options: Any) -> list[float]:
    return [timeit(stmt, setup, **options) for _ in range(repeat)]
