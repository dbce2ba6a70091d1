# Streams in memory.


class StringIO(_TextStream):
    def __init__(self, initial_value: str = "") -> None:
        self._text = initial_value

    def _put(self, text: str) -> None:
        start = self._position
        self._position = start + len(text)
        self._text = self._text[:start].ljust(start, "\0") + text + self._text[self._position :]

    def getvalue(self) -> str:
        self._check_open()
        return self._text
