# Streams in memory.


class _MemoryStream(_TextStream):
    def _put(self, text: str) -> None:
        start = self._position
        self._position = start + len(text)
        if start == len(self._text):
            self._text += text
        else:
            self._text = self._text[:start].ljust(start, "\0") + text + self._text[self._position :]

    def truncate(self, size: Any = None, /) -> int:
        size = self._position if size is None else size
        self._text = self._text[:size]
        return size

    def getvalue(self) -> str:
        self._check_open()
        return self._text


class StringIO(_MemoryStream):
    def __init__(self, initial_value: Any = "", newline: Any = "\n") -> None:
        if newline not in ("", "\n"):
            _refuse("translating the newlines of a `StringIO`")
        self._text = initial_value or ""


class BytesIO(_MemoryStream):
    """Its text has a character for each byte."""

    def __init__(self, initial_bytes: Any = b"") -> None:
        self._text = _as_latin(initial_bytes or b"")

    def read(self, size: Any = -1, /) -> Any:
        return _from_latin(_MemoryStream.read(self, size))

    def write(self, data: Any, /) -> int:
        return _MemoryStream.write(self, _as_latin(data))

    def getvalue(self) -> Any:
        return _from_latin(_MemoryStream.getvalue(self))


def __getattr__(name: str) -> Any:
    return UnsupportedOperation if name == "UnsupportedOperation" else _missing
