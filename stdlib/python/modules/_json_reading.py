# Reading JSON text.

_ESCAPED = {'"': '"', "\\": "\\", "/": "/", "n": "\n", "r": "\r", "t": "\t", "b": "\b", "f": "\f"}
_CONSTANTS = {"null": None, "true": True, "false": False, "NaN": float("nan"), "Infinity": 1e999, "-Infinity": -1e999}
_STOPS = '"\\' + "".join(map(chr, range(32)))


class JSONDecodeError(ValueError):
    __module__ = "json.decoder"

    def __init__(self, msg: str, doc: str, pos: int) -> None:
        self.msg, self.doc, self.pos = msg, doc, pos
        self.lineno, self.colno = doc[:pos].count("\n") + 1, len(doc[:pos].rpartition("\n")[2]) + 1
        self.args = (f"{msg}: line {self.lineno} column {self.colno} (char {pos})",)


class Reader:
    def __init__(self, text: str, hooks: dict[str, Any]) -> None:
        self.text, self.hooks, self.at = text, hooks, 0

    def fail(self, message: str, back: int = 0) -> NoReturn:
        raise JSONDecodeError(message, self.text, self.at - back)

    def skip(self, characters: str) -> bool:
        start = self.at
        while self.at < len(self.text) and self.text[self.at] in characters:
            self.at += 1
        return self.at > start

    def takes(self, word: str) -> bool:
        self.skip(" \t\n\r")
        is_next = self.text[self.at : self.at + len(word)] == word
        self.at += len(word) if is_next else 0
        return is_next

    def whole(self) -> Any:
        value = self.value()
        self.skip(" \t\n\r")
        return value if self.at == len(self.text) else self.fail("Extra data")

    def value(self) -> Any:
        if self.takes('"'):
            return self.string()
        if self.takes("["):
            return self.series(self.value, "]")
        if self.takes("{"):
            pairs = self.series(self.pair, "}")
            if self.hooks.get("object_pairs_hook"):
                return self.hooks["object_pairs_hook"](pairs)
            return (self.hooks.get("object_hook") or dict)(dict(pairs))
        number = self.number()
        if number is not _missing:
            return number
        for word, constant in _CONSTANTS.items():
            if self.takes(word):
                return constant
        self.fail("Expecting value")

    def series(self, read: Any, end: str) -> list[Any]:
        if self.takes(end):
            return []
        items = [read()]
        while self.takes(","):
            items.append(read())
        return items if self.takes(end) else self.fail("Expecting ',' delimiter")

    def pair(self) -> tuple[str, Any]:
        key = self.string() if self.takes('"') else self.fail("Expecting property name enclosed in double quotes")
        return key, self.value() if self.takes(":") else self.fail("Expecting ':' delimiter")

    def digits_after(self, *marks: str) -> bool:
        start = self.at
        for mark in marks:
            if self.text[start : start + len(mark)].lower() == mark:
                self.at = start + len(mark)
                if self.skip("0123456789"):
                    return True
        self.at = start
        return False

    def number(self) -> Any:
        start = self.at
        if not (self.takes("0") or self.takes("-0") or self.digits_after("", "-")):
            return _missing
        is_float = self.digits_after(".") | self.digits_after("e", "e+", "e-")
        convert = self.hooks.get("parse_float") or float if is_float else self.hooks.get("parse_int") or int
        return convert(self.text[start : self.at])

    def string(self) -> str:
        start, result = self.at, ""
        while True:
            stop = _primitive("string-find", self.text, self.at, _STOPS)
            if stop is False or (self.text[stop] == "\\" and stop + 1 == len(self.text)):
                self.fail("Unterminated string starting at", self.at - start + 1)
            result, self.at = result + self.text[self.at : stop], stop + 1
            if self.text[stop] == '"':
                return result
            if self.text[stop] != "\\":
                self.fail("Invalid control character at", 1)
            letter, self.at = self.text[self.at], self.at + 1
            result += self.coded() if letter == "u" else _ESCAPED.get(letter) or self.fail("Invalid \\escape", 2)

    def coded(self) -> str:
        code = self.unit()
        if 0xD800 <= code < 0xDC00 and self.text[self.at : self.at + 2] == "\\u":
            self.at += 2
            code = (code - 0xD7C0 << 10) + self.unit() % 0x400
        return chr(code)

    def unit(self) -> int:
        digits = self.text[self.at : self.at + 4]
        if len(digits) < 4 or digits.strip("0123456789abcdefABCDEF"):
            self.fail("Invalid \\uXXXX escape", 1)
        self.at += 4
        return int(digits, 16)
