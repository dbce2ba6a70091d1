# Warnings, which go to standard error.

import sys

_ignored: list[Any] = []


def warn(message: Any, category: Any = None, stacklevel: int = 1) -> None:
    category = _type(message) if isinstance(message, Warning) else category or UserWarning
    if not issubclass(category, _tuple_of(_ignored)):
        print(f"{category.__name__}: {message}", file=sys.stderr)


def simplefilter(action: str, category: Any = Warning) -> None:
    if action == "error":
        _refuse("turning warnings into errors")
    _ignored[:] = [*_ignored, category] if action == "ignore" else [one for one in _ignored if one is not category]


def filterwarnings(action: str, message: str = "", category: Any = Warning) -> None:
    simplefilter(action, category)
