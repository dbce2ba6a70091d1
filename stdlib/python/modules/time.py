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
