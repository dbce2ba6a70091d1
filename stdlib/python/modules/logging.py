# Log messages, on streams.

import sys

NOTSET, DEBUG, INFO, WARNING, ERROR, CRITICAL = range(0, 60, 10)
WARN = WARNING

_NAMES = "NOTSET DEBUG INFO WARNING ERROR CRITICAL".split()
_disabled = [NOTSET]


class _Record(dict):
    """What is not known is left blank on standard error, and refused elsewhere."""

    is_for_errors = False

    def __missing__(self, key: str) -> Any:
        if not self.is_for_errors:
            _refuse(f"`{key}` in a log's format")
        return 0 if key in ("lineno", "msecs", "process", "thread") else ""


class Formatter:
    def __init__(self, fmt: Any = None, datefmt: Any = None) -> None:
        self._format = fmt or "%(message)s"


class _Levelled:
    level = NOTSET

    def setLevel(self, level: Any) -> None:
        self.level = _NAMES.index(level) * 10 if isinstance(level, str) else level

    def __getattr__(self, name: str) -> Any:
        _refuse(f"`{_type_name(self)}.{name}`")


class StreamHandler(_Levelled):
    def __init__(self, stream: Any = None) -> None:
        self.stream, self.formatter = stream or sys.stderr, Formatter()

    def __init_subclass__(cls) -> None:
        _refuse("a class that extends `StreamHandler`")

    def setFormatter(self, fmt: Formatter) -> None:
        if _type(fmt) is not Formatter:
            _refuse("a class that extends `Formatter`")
        self.formatter = fmt

    def _emit(self, record: _Record, has_traceback: Any) -> None:
        record.is_for_errors = self.stream is sys.__stderr__
        if has_traceback and not record.is_for_errors:
            _refuse("a traceback in a log")
        if record["levelno"] >= self.level:
            print(self.formatter._format % record, file=self.stream)


def _at_level(level: int, has_traceback: bool = False) -> Any:
    return lambda self, msg, *args, exc_info=has_traceback: self.log(level, msg, *args, exc_info=exc_info)


class Logger(_Levelled):
    def __init__(self, name: str, level: int = NOTSET) -> None:
        self.name, self.level, self.propagate = name, level, True
        self.handlers: list[StreamHandler] = []

    @property
    def parent(self) -> Any:
        return None if self is root else getLogger(self.name.rpartition(".")[0])

    def addHandler(self, hdlr: StreamHandler) -> None:
        self.handlers += [] if hdlr in self.handlers else [hdlr]

    def removeHandler(self, hdlr: StreamHandler) -> None:
        self.handlers = [handler for handler in self.handlers if handler is not hdlr]

    def getEffectiveLevel(self) -> int:
        return self.level if self.level or self is root else self.parent.getEffectiveLevel()

    def isEnabledFor(self, level: int) -> bool:
        return level >= self.getEffectiveLevel() and level > _disabled[0]

    def _all_handlers(self) -> list[StreamHandler]:
        return self.handlers + (self.parent._all_handlers() if self.propagate and self is not root else [])

    def log(self, level: int, msg: Any, *args: Any, exc_info: Any = None) -> None:
        if self.isEnabledFor(level):
            name = f"Level {level}" if level % 10 else _NAMES[level // 10]
            record = _Record(
                name=self.name, levelname=name, levelno=level, message=str(msg) % args if args else str(msg)
            )
            for handler in self._all_handlers() or [StreamHandler()] * (level >= WARNING):
                handler._emit(record, exc_info)

    debug, info, warning, error, critical = map(_at_level, (DEBUG, INFO, WARNING, ERROR, CRITICAL))
    exception = _at_level(ERROR, True)


def basicConfig(*, level: Any = None, format: str = "%(levelname)s:%(name)s:%(message)s", **options: Any) -> None:
    if options.keys() - {"stream", "datefmt"}:
        _refuse(f"`{', '.join(options)}` in `logging.basicConfig`")
    if not root.handlers:
        root.addHandler(StreamHandler(options.get("stream")))
        root.handlers[0].setFormatter(Formatter(format))
        root.setLevel(root.level if level is None else level)


def disable(level: int = CRITICAL) -> None:
    _disabled[0] = level


root = Logger("root", WARNING)
_loggers = {"": root, "root": root}


def getLogger(name: Any = None) -> Logger:
    return _loggers.setdefault(name or "", Logger(name))


def _on_root(name: str) -> Any:
    def write(msg: Any, *args: Any, **options: Any) -> None:
        basicConfig()
        getattr(root, name)(msg, *args, **options)

    return write


debug, info, warning, error, critical, exception = map(_on_root, "debug info warning error critical exception".split())
