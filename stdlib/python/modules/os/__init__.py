# The little of the operating system that exercises use.

import os.path as path  # noqa: F401

name, sep, linesep, curdir, pardir, extsep = "posix", "/", "\n", ".", "..", "."


def remove(path: str) -> None:  # noqa: F811
    if not _file_exists(path):
        raise FileNotFoundError(2, "No such file or directory", path)
    _primitive("ask-host!", _exchange, _symbol("delete-file"), path)
    _granted()


unlink = remove


def getenv(key: str, default: Any = None) -> Any:
    return __getattr__("environ").get(key, default)


_environments: list[dict[str, str]] = []


def __getattr__(name: str) -> Any:
    if name != "environ":
        return _missing
    if not _environments:
        _primitive("ask-host!", _exchange, _symbol("environment"))
        pairs = _primitive("list->vector", _granted())
        _environments.append({_primitive("car", pair): _primitive("cdr", pair) for pair in pairs})
    return _environments[0]
