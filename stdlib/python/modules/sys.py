# The interpreter's streams and limits.

maxsize = 2**63 - 1
maxunicode = 0x10FFFF
byteorder = "little"
path: list[str] = [""]
platform = "linux"
version = "3.11.0 (Treacle)"

_primitive("ask-host!", _exchange, _symbol("arguments"))
argv = _list_of(_primitive("list->vector", _exchange[2])) if _exchange[1] else [""]


class _Input(_TextStream):
    def readable(self) -> bool:
        return True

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
    encoding = "utf-8"

    def reconfigure(self, *, encoding: str = "utf-8", line_buffering: Any = None) -> None:
        if _code_limit(encoding):
            _refuse(f"output in the encoding {encoding!r}")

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


def getsizeof(value: Any, /) -> int:
    """As CPython has it on a 64-bit machine. The size of a list, a dict or a set depends on how it has grown."""
    kind = _type(value)
    if kind is int or kind is bool:
        return 24 + 4 * max((value.bit_length() + 29) // 30, 1)
    if kind is str and value.isascii():
        return 49 + len(value)
    if kind is tuple or kind is bytes:
        return 40 + 8 * len(value) if kind is tuple else 33 + len(value)
    sizes = {float: 24, complex: 32, range: 48, NoneType: 16}
    return sizes[kind] if kind in sizes else _refuse(f"the size of this `{kind.__name__}`")


def getdefaultencoding() -> str:
    return "utf-8"


def exception() -> Any:
    return _current_exception()


def exc_info() -> tuple[Any, Any, Any]:
    error = _current_exception()
    return None if error is None else _type(error), error, _traceback_of(error)


def __getattr__(name: str) -> Any:
    if name == "version_info":
        from _namedtuple import namedtuple

        return namedtuple("version_info", "major minor micro releaselevel serial")(3, 11, 0, "final", 0)
    if name == "modules":
        return {"__main__": _main_module()} | _modules
    return _missing
