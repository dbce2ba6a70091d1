# Paths as objects.

import os


class PosixPath:
    def __init__(self, *parts: Any) -> None:
        text = os.path.join("", *map(str, parts))
        self._root = "/" if text.startswith("/") else ""
        self._names = [name for name in text.split("/") if name not in ("", ".")]
        self.name = self._names[-1] if self._names else ""
        stem, _, ending = self.name.rpartition(".")
        self.stem, self.suffix = (stem, "." + ending) if stem and ending else (self.name, "")

    @property
    def parent(self) -> Any:
        return Path(self._root, *self._names[:-1])

    def joinpath(self, *parts: Any) -> Any:
        return Path(self, *parts)

    __truediv__ = joinpath

    def resolve(self) -> Any:
        return Path(os.path.abspath(str(self)))

    def exists(self) -> bool:
        return os.path.exists(str(self))

    def is_file(self) -> bool:
        return os.path.isfile(str(self))

    def open(self, *arguments: Any, **keywords: Any) -> Any:
        return open(str(self), *arguments, **keywords)

    def read_text(self, encoding: Any = None) -> str:
        return self.open(encoding=encoding).read()

    def write_text(self, data: str, encoding: Any = None) -> int:
        return self.open("w", encoding=encoding).write(data)

    def __eq__(self, other: Any) -> bool:
        return isinstance(other, PosixPath) and str(self) == str(other)

    def __hash__(self) -> int:
        return hash(str(self))

    def __str__(self) -> str:
        return self._root + "/".join(self._names) or "."

    __fspath__ = __str__

    def __repr__(self) -> str:
        return f"PosixPath({str(self)!r})"

    def __getattr__(self, name: str) -> Any:
        _refuse(f"`Path.{name}`")

    cwd = home = _unsupported("Path.cwd or home")


Path = PosixPath
