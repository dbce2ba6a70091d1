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
def _redirected(name: str, target: Any) -> Iterator[Any]:
    import sys

    earlier = getattr(sys, name)
    setattr(sys, name, target)
    try:
        yield target
    finally:
        setattr(sys, name, earlier)


def redirect_stdout(new_target: Any) -> Any:
    return _redirected("stdout", new_target)


def redirect_stderr(new_target: Any) -> Any:
    return _redirected("stderr", new_target)


@contextmanager
def closing(thing: Any) -> Iterator[Any]:
    try:
        yield thing
    finally:
        thing.close()


@contextmanager
def nullcontext(enter_result: Any = None) -> Iterator[Any]:
    yield enter_result


class ExitStack:
    def __init__(self) -> None:
        self._exits: list[Any] = []

    def push(self, manager: Any) -> Any:
        self._exits.append(lambda error: _exit_context(manager, error))
        return manager

    def enter_context(self, manager: Any) -> Any:
        entered = _enter_context(manager)
        self.push(manager)
        return entered

    def callback(self, function: Any, /, *arguments: Any, **keywords: Any) -> Any:
        self._exits.append(lambda error: function(*arguments, **keywords) and None)
        return function

    def __enter__(self) -> Any:
        return self

    def __exit__(self, kind: Any, error: Any, traceback: Any) -> bool:
        pending = error
        while self._exits:
            try:
                pending = None if self._exits.pop()(pending) else pending
            except BaseException as later:
                pending = later
        if pending is not None and pending is not error:
            raise pending
        return pending is None

    def close(self) -> None:
        self.__exit__(None, None, None)
