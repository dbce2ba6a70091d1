# Files. One that can be read is read whole when it is opened. Each write goes to the file at once.


def open(
    file: Any, mode: str = "r", buffering: int = -1, encoding: Any = None, errors: Any = None, newline: Any = None
) -> Any:
    file, kind = _path_text(file), mode.strip("tb+")
    if file == 0 and mode == "r":
        return __import__("sys").__stdin__
    if kind not in ("r", "w", "a", "x") or not isinstance(file, str):
        _refuse(f"`open` of {file!r} in mode {mode!r}")
    if encoding is not None and encoding.lower() not in ("utf-8", "utf8"):
        _refuse(f"the encoding {encoding!r}")
    exists = _file_exists(file)
    if exists and kind == "x":
        raise FileExistsError(17, "File exists", file)
    if not exists and (kind == "r" or ("/" in file and not _file_exists(file.rpartition("/")[0] + "/."))):
        raise FileNotFoundError(2, "No such file or directory", file)
    if kind == "w" or not exists:
        _primitive("ask-host!", _exchange, _symbol("create-file"), file)
        _granted()
    stream = (_BinaryFile if "b" in mode else TextIOWrapper)(file, mode)
    if kind == "r" or "+" in mode:
        stream._load(newline)
    return stream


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
            raise UnsupportedOperation("not readable")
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
        raise UnsupportedOperation("not writable")

    def writelines(self, lines: Any, /) -> None:
        for line in lines:
            self.write(line)

    def _offset(self, text: str) -> int:
        return len(text)

    def tell(self) -> int:
        self._check_open()
        return _refuse("`tell` in this stream") if self._text is None else self._offset(self._text[: self._position])

    def seek(self, offset: int, whence: int = 0, /) -> int:
        self._check_open()
        if self._text is None or (offset and (self._offset(self._text) != len(self._text))):
            _refuse("this `seek`")
        self._position = offset + (0, self._position, len(self._text))[whence]
        return self.tell() if whence else offset

    def readable(self) -> bool:
        return self._text is not None

    def flush(self) -> None:
        self._check_open()

    def close(self) -> None:
        self.closed = True

    def __enter__(self) -> Any:
        return self

    def __exit__(self, *exception: Any) -> None:
        self.close()

    def __getattr__(self, name: str) -> Any:
        if name in "buffer detach encoding fileno isatty reconfigure seekable truncate writable".split():
            _refuse(f"a file's `{name}`")
        raise AttributeError(f"'_io.{_type_name(self)}' object has no attribute '{name}'")


class TextIOWrapper(_TextStream):
    _is_verbatim = True

    def __init__(self, name: str, mode: str) -> None:
        self.name = name
        self.mode = mode

    def __repr__(self) -> str:
        return f"<_io.TextIOWrapper name={self.name!r} mode={self.mode!r} encoding='utf-8'>"

    def _load(self, newline: Any) -> None:
        _primitive("ask-host!", _exchange, _symbol("read-text"), self.name)
        text = _granted()
        self._text = text.replace("\r\n", "\n").replace("\r", "\n") if newline is None else text
        self._position, self._is_verbatim = len(self._text) if "a" in self.mode else 0, self._text == text

    def _offset(self, text: str) -> int:
        return (
            len(text.encode()) if self._is_verbatim else _refuse("a position in a file whose line ends are translated")
        )

    def _bytes(self, text: str) -> bytes:
        return text.encode()

    def writable(self) -> bool:
        return self.mode.strip("tb") != "r"

    def _put(self, text: str) -> None:
        if not self.writable():
            raise UnsupportedOperation("not writable")
        if self._text is not None:
            if self._position < len(self._text) and "a" not in self.mode:
                _refuse("writing before the end of a file")
            self._text += text
            self._position = len(self._text)
        _primitive("ask-host!", _exchange, _symbol("append-to-file"), self.name, self._bytes(text))
        _granted()

    def truncate(self, size: Any = None, /) -> int:
        if not self.writable() or (self.tell() if size is None else size) != 0:
            _refuse("`truncate` that does not empty a file")
        _primitive("ask-host!", _exchange, _symbol("create-file"), self.name)
        _granted()
        self._text = self._text and ""
        return 0


class _BinaryFile(TextIOWrapper):
    """Its text has a character for each byte."""

    def _load(self, newline: Any) -> None:
        _primitive("ask-host!", _exchange, _symbol("read-bytes"), self.name)
        self._text = _as_latin(_granted())
        self._position = len(self._text) if "a" in self.mode else 0

    def _offset(self, text: str) -> int:
        return len(text)

    def _bytes(self, text: str) -> bytes:
        return _from_latin(text)

    def read(self, size: Any = -1, /) -> Any:
        return _from_latin(_TextStream.read(self, size))

    def write(self, data: Any, /) -> int:
        return _TextStream.write(self, _as_latin(data))

    __repr__ = _unsupported("repr of a binary file")


class UnsupportedOperation(OSError):
    __module__ = "io"
