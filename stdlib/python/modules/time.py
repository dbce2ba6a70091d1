# The clock. Every one of these reads the time of day.

# `sleep` does not wait, but puts the clock forward.
_slept = [0]


def time_ns() -> int:
    _primitive("ask-host!", _exchange, _symbol("now"))
    return _granted() * 1000 + _slept[0]


def time() -> float:
    return time_ns() / 1e9


perf_counter = monotonic = process_time = time
perf_counter_ns = monotonic_ns = time_ns


def sleep(seconds: float, /) -> None:
    if _real(seconds) < 0:
        raise ValueError("sleep length must be non-negative")
    _primitive("ask-host!", _exchange, _symbol("deliver-output"))
    _slept[0] += round(seconds * 1e9)


def _moment(seconds: Any) -> Any:
    from datetime import datetime

    return datetime.fromtimestamp(time() // 1 if seconds is None else seconds // 1)


def gmtime(seconds: Any = None, /) -> Any:
    return _moment(seconds).timetuple()._replace(tm_isdst=0)


localtime = gmtime


def strftime(format: str, moment: Any = None, /) -> str:
    now = _moment(None)
    return (now if moment is None else now.replace(*moment[:6])).strftime(format)


def asctime(moment: Any = None, /) -> str:
    return strftime("%c", moment)


def ctime(seconds: Any = None, /) -> str:
    return _moment(seconds).ctime()
