# Context managers.


class _GeneratorContext:
    def __init__(self, generator: Any) -> None:
        self._generator = generator

    def __enter__(self) -> Any:
        value = _next(self._generator)
        if value is _done:
            raise RuntimeError("generator didn't yield")
        return value

    def __exit__(self, kind: Any, error: Any, traceback: Any) -> bool:
        try:
            next(self._generator) if error is None else self._generator.throw(error)
        except StopIteration:
            return error is not None
        raise RuntimeError("generator didn't stop")


def contextmanager(func: Any) -> Any:
    from functools import wraps

    return wraps(func)(lambda *arguments, **keywords: _GeneratorContext(func(*arguments, **keywords)))


class suppress:
    def __init__(self, *exceptions: Any) -> None:
        self._kinds = exceptions

    def __enter__(self) -> None:
        pass

    def __exit__(self, kind: Any, error: Any, traceback: Any) -> bool:
        return isinstance(error, self._kinds)


@contextmanager
def redirect_stdout(new_target: Any) -> Iterator[Any]:
    import sys

    earlier, sys.stdout = sys.stdout, new_target
    try:
        yield new_target
    finally:
        sys.stdout = earlier
