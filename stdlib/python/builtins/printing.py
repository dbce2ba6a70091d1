# Values as text, and standard input and output. Printing plain values loads no class.


def _str(value: Any) -> str:
    if _primitive("string?", value):
        return value
    if _primitive("number?", value) or _primitive("boolean?", value) or value is None:
        return repr(value)
    if _attempt("sequence-length", value) is not NotImplemented or _primitive("hashtable?", value):
        return repr(value)
    return _checked_text("__str__", _special(value, "__str__")(value))


def repr(value: Any, /) -> str:
    if _primitive("exact-integer?", value):
        return _int_repr(value)
    if _primitive("string?", value):
        return _quoted(value)
    if _primitive("real?", value):
        return _float_repr(value)
    if _primitive("boolean?", value):
        return "True" if value else "False"
    if value is None:
        return "None"
    if _primitive("vector?", value):
        return _items_repr(value, "[", value, "]")
    if _primitive("record-of?", value, _tuple_type):
        return _items_repr(value, "(", value, ",)" if len(value) == 1 else ")")
    if _attempt("hashtable-tag", value) is _symbol("dict"):
        return _dict_repr(value)
    return _checked_text("__repr__", _special(value, "__repr__")(value))


def _checked_text(method: str, text: Any) -> str:
    if not _primitive("string?", _raw(text)):
        raise TypeError(f"{method} returned non-string (type {_type_name(text)})")
    return _raw(text)


_being_shown: list[Any] = []


def _items_repr(container: Any, opening: str, items: Any, closing: str, show: Any = None) -> str:
    """The items between brackets, or `...` if the container is inside itself."""
    for outer in _being_shown:
        if outer is container:
            return opening + "..." + closing
    _primitive("vector-push!", _being_shown, container)
    try:
        parts = [repr(item) if show is None else show(item) for item in items]
    finally:
        _primitive("vector-splice!", _being_shown, len(_being_shown) - 1, len(_being_shown))
    return opening + _primitive("string-join", parts, ", ") + closing


def _quoted(text: str) -> str:
    quote = '"' if "'" in text and '"' not in text else "'"
    if "\\" in text or quote in text or _primitive("string-count", text, "printable") < len(text):
        text = _primitive("string-join", [_escaped(character, quote) for character in text], "")
    return quote + text + quote


def _escaped(character: str, quote: str) -> str:
    if character == quote or character == "\\":
        return "\\" + character
    if character in "\n\r\t":
        return "\\" + "nrt"[_primitive("string-search", "\n\r\t", character)]
    return character if _primitive("string-count", character, "printable") else _code_escape(ord(character))


def _code_escape(code: int) -> str:
    return f"\\x{code:02x}" if code < 0x100 else f"\\u{code:04x}" if code < 0x10000 else f"\\U{code:08x}"


def ascii(value: Any, /) -> str:
    return "".join([character if character.isascii() else _code_escape(ord(character)) for character in repr(value)])


# Once `sys` is imported, this holds functions that give its `stdin` and `stdout`, which a program may replace.
# The second gives None until it has.
_standard_streams: list[Any] = []


def print(*values: Any, sep: Any = " ", end: Any = "\n", file: Any = None, flush: Any = False) -> None:
    if not _primitive("string?", sep) or not _primitive("string?", end):
        sep, end = _text_or(" ", "sep", sep), _text_or("\n", "end", end)
    if file is None and _standard_streams:
        file = _standard_streams[1]()
    before = ""
    for value in values:
        if file is None:
            _write(before)
            _write(_str(value))
        else:
            if before:
                file.write(before)
            file.write(_str(value))
        before = sep
    if file is None:
        _write(end)
    else:
        file.write(end)


def _text_or(default: str, name: str, text: Any) -> str:
    if text is not None and not isinstance(text, str):
        raise TypeError(f"{name} must be None or a string, not {_type_name(text)}")
    return default if text is None else _raw(text)


_exchange: list[Any] = [0, True, False]


def _read_line() -> str:
    _primitive("ask-host!", _exchange, _symbol("read-line"))
    if not _exchange[1]:
        raise OSError(_exchange[2])
    line = _exchange[2]
    return line[:-2] + "\n" if line[-2:] == "\r\n" else line


def input(prompt: Any = "", /) -> str:
    output = _standard_streams[1]() if _standard_streams else None
    _write(_str(prompt)) if output is None else output.write(_str(prompt))
    line = _standard_streams[0]().readline() if _standard_streams else _read_line()
    if not line:
        raise EOFError("EOF when reading a line")
    return line[:-1] if line[-1] == "\n" else line
