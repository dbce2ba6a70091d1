# The interpreter's streams and limits.

maxsize = 2**63 - 1
maxunicode = 0x10FFFF
byteorder = "little"
path: list[str] = [""]
platform = "linux"

_primitive("ask-host!", _exchange, _symbol("arguments"))
argv = _list_of(_primitive("list->vector", _exchange[2])) if _exchange[1] else [""]


class _Input(_TextStream):
    def readline(self) -> str:
        return _read_line()

    def read(self, size: Any = -1, /) -> str:
        return "".join(self.readlines()) if size == -1 else _refuse("reading part of standard input")

    buffer = property(lambda self: _InputBytes())


class _InputBytes(_Input):
    def readline(self) -> Any:
        return _read_line().encode()

    def read(self, size: Any = -1, /) -> Any:
        return __stdin__.read(size).encode()


class _Output(_TextStream):
    def _put(self, text: str) -> None:
        _write(text)


class _Errors(_TextStream):
    def _put(self, text: str) -> None:
        _write_error(text)


stdin = __stdin__ = _Input()
stdout = __stdout__ = _Output()
stderr = __stderr__ = _Errors()
_standard_streams.extend([lambda: stdin, lambda: None if stdout is __stdout__ else stdout])


class _FloatInfo:
    max = 1.7976931348623157e308
    min = 2.2250738585072014e-308
    epsilon = 2.220446049250313e-16
    dig, mant_dig, radix = 15, 53, 2
    max_exp, min_exp, max_10_exp, min_10_exp = 1024, -1021, 308, -307


float_info = _FloatInfo()


def exit(status: Any = None, /) -> NoReturn:
    raise SystemExit if status is None else SystemExit(status)


def setrecursionlimit(limit: int, /) -> None:
    if _index(limit) < 1:
        raise ValueError("recursion limit must be greater or equal than 1")
    _set_recursion_limit(limit)


def getrecursionlimit() -> int:
    return _recursion_limit


def set_int_max_str_digits(maxdigits: int) -> None:
    _digit_limit[0] = maxdigits


def get_int_max_str_digits() -> int:
    return _digit_limit[0]


def intern(string: str, /) -> str:
    return string


def exception() -> Any:
    return _current_exception()


def exc_info() -> tuple[Any, Any, None]:
    error = _current_exception()
    return None if error is None else _type(error), error, None


def __getattr__(name: str) -> Any:
    if name == "version_info":
        from _namedtuple import namedtuple

        return namedtuple("version_info", "major minor micro releaselevel serial")(3, 11, 0, "final", 0)
    if name == "modules":
        return {"__main__": _main_module()} | _modules
    return _missing
