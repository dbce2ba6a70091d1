# The built-in exceptions, and what `raise`, `except` and `with` call.


def _exception_from(value: Any) -> Any:
    if _is_class(value) and _descends(value, BaseException):
        return value()
    if not isinstance(value, BaseException):
        raise TypeError("exceptions must derive from BaseException")
    return value


def _caused(error: Any, cause: Any) -> Any:
    error = _exception_from(error)
    error.__cause__ = None if cause is None else _exception_from(cause)
    error.__suppress_context__ = True
    return error


def _is_caught_by(classes: Any, error: Any) -> bool:
    for cls in classes if _primitive("record-of?", classes, _tuple_type) else (classes,):
        if not (_is_class(cls) and _of_class(cls, _symbol("%exception"))):
            raise TypeError("catching classes that do not inherit from BaseException is not allowed")
        if _descends(_type(error), cls):
            return True
    return False


def _uncaught(error: Any) -> NoReturn:
    if isinstance(error, SystemExit):
        if error.code is None or isinstance(error.code, int):
            _exit((error.code or 0) % 256)
        _write_error(f"{error.code}\n")
        _exit(1)
    _abort(error, _exception_line(error))


def _exception_line(error: Any) -> str:
    """What a traceback ends with."""
    cls, message = _type(error), str(error)
    name = cls.__qualname__ if cls.__module__ == "__main__" else _qualified_name(cls)
    return f"{name}: {message}" if message else name


def _enter_context(manager: Any) -> Any:
    if _special(manager, "__enter__") is _missing or _special(manager, "__exit__") is _missing:
        raise TypeError(f"'{_type_name(manager)}' object does not support the context manager protocol")
    return manager.__enter__()


def _exit_context(manager: Any, error: Any) -> Any:
    return manager.__exit__(None if error is None else _type(error), error, None if error is None else traceback())


class traceback:
    def __getattr__(self, name: str) -> Any:
        _refuse(f"a traceback's `{name}`")


def _traceback_of(error: Any) -> Any:
    return None if error is None or _own(error, _symbol("%place"), None) is None else traceback()


def _new_exception(cls: Any, /, *arguments: Any, **keywords: Any) -> Any:
    error = _new_instance(cls)
    error.args = arguments
    return error


class BaseException:
    __cause__ = None
    __context__ = None
    __suppress_context__ = False

    __new__ = _new_exception

    def __init__(self, /, *arguments: Any, **keywords: Any) -> None:
        if keywords:
            raise TypeError(f"{_type_name(self)}() takes no keyword arguments")
        self.args = arguments

    def __str__(self) -> str:
        return str(self.args[0] if len(self.args) == 1 else self.args or "")

    def __repr__(self) -> str:
        return f"{_type_name(self)}({', '.join([repr(argument) for argument in self.args])})"

    def with_traceback(self, traceback: Any) -> Any:
        return self

    def add_note(self, note: str) -> None:
        self.__notes__ = [*getattr(self, "__notes__", ()), note]


class SystemExit(BaseException):
    def __init__(self, *arguments: Any) -> None:
        self.code = arguments[0] if len(arguments) == 1 else arguments or None


class StopIteration(Exception):
    def __init__(self, *arguments: Any) -> None:
        self.value = arguments[0] if arguments else None


class KeyError(LookupError):
    def __str__(self) -> str:
        return repr(self.args[0]) if len(self.args) == 1 else BaseException.__str__(self)


class OSError(Exception):
    errno = strerror = filename = None

    def __init__(self, *arguments: Any) -> None:
        self.args = arguments[:2] if len(arguments) == 3 else arguments
        if len(arguments) in (2, 3):
            self.errno, self.strerror, self.filename = (*arguments, None)[:3]

    def __str__(self) -> str:
        if self.errno is None:
            return BaseException.__str__(self)
        return f"[Errno {self.errno}] {self.strerror}" + ("" if self.filename is None else f": {self.filename!r}")


IOError = OSError

EnvironmentError = OSError
