# Text files. One that is read is read whole; one that is written is appended to at each call.


def open(file: Any, mode: str = "r", buffering: int = -1, encoding: Any = None, *, newline: Any = None) -> Any:
    file, kind = _path_text(file), mode.replace("t", "")
    if file == 0 and kind == "r":
        return __import__("sys").__stdin__
    if kind not in ("r", "w", "a") or not isinstance(file, str):
        _refuse(f"`open` of {file!r} in mode {mode!r}")
    if encoding is not None and encoding.lower() not in ("utf-8", "utf8"):
        _refuse(f"the encoding {encoding!r}")
    exists = _file_exists(file)
    if kind == "r":
        if not exists:
            raise FileNotFoundError(2, "No such file or directory", file)
        _primitive("ask-host!", _exchange, _symbol("read-text"), file)
        text = _granted()
        return TextIOWrapper(file, mode, text.replace("\r\n", "\n").replace("\r", "\n") if newline is None else text)
    if kind == "w" or not exists:
        if "/" in file and not _file_exists(file.rpartition("/")[0] + "/."):
            raise FileNotFoundError(2, "No such file or directory", file)
        _primitive("ask-host!", _exchange, _symbol("create-file"), file)
        _granted()
    return TextIOWrapper(file, mode, None)


def _path_text(path: Any) -> Any:
    return path.__fspath__() if _is_instance(path) and hasattr(path, "__fspath__") else path


def _file_exists(path: Any) -> bool:
    _primitive("ask-host!", _exchange, _symbol("file-exists?"), _path_text(path))
    return _exchange[2] is True


def _granted() -> Any:
    if not _exchange[1]:
        raise OSError(_exchange[2])
    return _exchange[2]


class _TextStream(_Iterator):
    """What all streams of text share. `_text` is what there is to read, or None if it cannot be read."""

    closed = False
    _text: Any = None
    _position = 0

    def _check_open(self) -> None:
        if self.closed:
            raise ValueError("I/O operation on closed file.")

    def read(self, size: Any = -1, /) -> str:
        self._check_open()
        if self._text is None:
            raise OSError("not readable")
        start = self._position
        text = self._text[start:] if size is None or size < 0 else self._text[start : start + size]
        self._position = start + len(text)
        return text

    def readline(self) -> str:
        end = (self._text or "").find("\n", self._position)
        return self.read(-1 if end < 0 else end + 1 - self._position)

    def readlines(self) -> list[str]:
        return _listed(self)

    def _advance(self) -> Any:
        return self.readline() or _done

    def write(self, text: Any, /) -> int:
        self._check_open()
        if not isinstance(text, str):
            raise TypeError(f"write() argument must be str, not {_type_name(text)}")
        self._put(_raw(text))
        return len(text)

    def _put(self, text: str) -> None:
        raise OSError("not writable")

    def writelines(self, lines: Any, /) -> None:
        for line in lines:
            self.write(line)

    def seek(self, position: int, /) -> int:
        if self._text is None or not (position == 0 or self._text.isascii()):
            _refuse("`seek` in this stream")
        self._position = position
        return position

    def flush(self) -> None:
        self._check_open()

    def close(self) -> None:
        self.closed = True

    def __enter__(self) -> Any:
        return self

    def __exit__(self, *exception: Any) -> None:
        self.close()

    def __getattr__(self, name: str) -> Any:
        if name in "buffer detach encoding fileno isatty readable reconfigure seekable tell truncate writable".split():
            _refuse(f"a file's `{name}`")
        raise AttributeError(f"'_io.{_type_name(self)}' object has no attribute '{name}'")


class TextIOWrapper(_TextStream):
    def __init__(self, name: str, mode: str, text: Any) -> None:
        self.name = name
        self.mode = mode
        self._text = text

    def __repr__(self) -> str:
        return f"<_io.TextIOWrapper name={self.name!r} mode={self.mode!r} encoding='utf-8'>"

    def _put(self, text: str) -> None:
        if self._text is not None:
            raise OSError("not writable")
        _primitive("ask-host!", _exchange, _symbol("append-to-file"), self.name, text.encode())
        _granted()
