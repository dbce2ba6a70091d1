# Log messages, on standard error or on one other stream.

import sys

NOTSET, DEBUG, INFO, WARNING, ERROR, CRITICAL = range(0, 60, 10)
WARN = WARNING

_NAMES = "NOTSET DEBUG INFO WARNING ERROR CRITICAL".split()
_output: dict[str, Any] = {}


def basicConfig(*, level: Any = None, format: str = "%(levelname)s:%(name)s:%(message)s", **options: Any) -> None:
    if options.keys() - {"stream", "datefmt"}:
        _refuse(f"`{', '.join(options)}` in `logging.basicConfig`")
    if not _output:
        _output.update(format=format, stream=options.get("stream") or sys.stderr)
        root.setLevel(root.level if level is None else level)


class _Record(dict):
    def __missing__(self, key: str) -> Any:
        return "" if key == "asctime" and _output["stream"] is sys.__stderr__ else _refuse(f"`{key}` in a log's format")


def _at_level(level: int) -> Any:
    return lambda self, msg, *args, exc_info=None: self.log(level, msg, *args)


class Logger:
    def __init__(self, name: str, level: int = NOTSET) -> None:
        self.name, self.level = name, level

    def setLevel(self, level: Any) -> None:
        self.level = _NAMES.index(level) * 10 if isinstance(level, str) else level

    def getEffectiveLevel(self) -> int:
        return self.level if self.level or self is root else getLogger(self.name.rpartition(".")[0]).getEffectiveLevel()

    def log(self, level: int, msg: Any, *args: Any) -> None:
        if level >= self.getEffectiveLevel() and (_output or level >= WARNING):
            record = _Record(
                name=self.name, levelname=_NAMES[level // 10], message=str(msg) % args if args else str(msg)
            )
            print(_output.get("format", "%(message)s") % record, file=_output.get("stream", sys.stderr))

    debug, info, warning, error, critical = map(_at_level, (DEBUG, INFO, WARNING, ERROR, CRITICAL))
    exception = error

    def __getattr__(self, name: str) -> Any:
        _refuse(f"`Logger.{name}`")


root = Logger("root", WARNING)
_loggers = {"": root, "root": root}


def getLogger(name: Any = None) -> Logger:
    return _loggers.setdefault(name or "", Logger(name))


def _on_root(name: str) -> Any:
    def write(msg: Any, *args: Any, exc_info: Any = None) -> None:
        basicConfig()
        getattr(root, name)(msg, *args)

    return write


debug, info, warning, error, critical, exception = map(_on_root, "debug info warning error critical exception".split())
