# `bytes`. Most of its methods are those of `str`, on the text that has a character for each byte.


def _code_limit(encoding: str) -> int:
    """The first code that one byte of an encoding cannot hold, or 0 for UTF-8."""
    limits = {"utf8": 0, "ascii": 128, "latin1": 256, "iso88591": 256}
    name = encoding.lower().replace("-", "").replace("_", "")
    return limits[name] if name in limits else _refuse(f"the encoding {encoding!r}")


def _wide_form(encoding: str) -> Any:
    """For UTF-16 and UTF-32: the bytes in a unit, and their order, or "" if a mark is to say."""
    name = encoding.lower().replace("-", "").replace("_", "")
    orders = {"": "", "le": "little", "be": "big"}
    return (int(name[3:5]) // 8, orders[name[5:]]) if name[:5] in ("utf16", "utf32") and name[5:] in orders else None


def _wide_encoded(text: str, size: int, order: Any) -> Any:
    units = [] if order else [0xFEFF]
    for code in map(ord, text):
        units += [code] if code < 1 << 8 * size else [0xD7C0 + (code >> 10), 0xDC00 + code % 1024]
    return b"".join([unit.to_bytes(size, order or "little") for unit in units])


def _wide_decoded(data: Any, size: int, order: Any) -> str:
    reading: Any = order or ("big" if int.from_bytes(data[:size]) == 0xFEFF else "little")
    codes: list[int] = []
    for at in range(0, len(data), size):
        unit = int.from_bytes(data[at : at + size], reading)
        is_second = size == 2 and codes and codes[-1] >> 10 == 0x36 and unit >> 10 == 0x37
        codes.append((codes.pop() - 0xD7C0 << 10) + unit % 1024 if is_second else unit)
    if len(data) % size:
        _refuse(f"decoding {data!r} in units of {size} bytes")
    return "".join(map(chr, codes)).removeprefix("" if order else "\ufeff")


def _encoded(text: str, encoding: str, errors: str) -> Any:
    if _wide_form(encoding):
        return _wide_encoded(text, *_wide_form(encoding))
    limit = _code_limit(encoding)
    if not limit:
        return _primitive("sequence-like", _bytes_from([]), _primitive("string->utf8", text))
    codes = [ord(character) for character in text]
    if errors == "ignore":
        return _bytes_from([code for code in codes if code < limit])
    if errors != "replace" and max(codes, default=0) >= limit:
        start = end = [code >= limit for code in codes].index(True)
        while end + 1 < len(codes) and codes[end + 1] >= limit:
            end += 1
        place = (
            f"characters in position {start}-{end}"
            if end > start
            else f"character {ascii(text[end])} in position {end}"
        )
        name = "ascii" if limit == 128 else "latin-1"
        if errors == "strict":
            kind: Any = UnicodeEncodeError
            raise kind(f"'{name}' codec can't encode {place}: ordinal not in range({limit})")
        _refuse(f"encoding with `{errors}`")
    return _bytes_from([code if code < limit else ord("?") for code in codes])


def _decoded(data: Any, encoding: str, errors: str) -> str:
    if _wide_form(encoding):
        return _wide_decoded(data, *_wide_form(encoding))
    limit = _code_limit(encoding)
    if limit and errors == "ignore":
        data = _bytes_from([byte for byte in data if byte < limit])
    text = _as_latin(data) if limit and max(data, default=0) < limit else NotImplemented
    text = text if limit else _attempt("utf8->string", data)
    return _refuse(f"decoding {data!r} as {encoding}") if text is NotImplemented else text


def _bytes_from(codes: list[int]) -> Any:
    data = _attempt("sequence-like", _primitive("bytevector"), codes)
    if data is NotImplemented:
        raise ValueError("bytes must be in range(0, 256)")
    return data


def _bytes_of(literal: str) -> Any:
    return _bytes_from([ord(character) for character in literal])


def _as_latin(value: Any) -> Any:
    if isinstance(value, str):
        raise TypeError("a bytes-like object is required, not 'str'")
    if isinstance(value, (list, tuple)):
        return _type(value)(map(_as_latin, value))
    return "".join(map(chr, value)) if isinstance(value, (bytes, bytearray)) else value


def _from_latin(value: Any) -> Any:
    if isinstance(value, (list, tuple)):
        return _type(value)(map(_from_latin, value))
    return _encoded(value, "latin1", "strict") if isinstance(value, str) else value


def _as_on_text(name: str) -> Any:
    def method(self: Any, *arguments: Any) -> Any:
        if name in ("count", "find", "index", "rfind", "__contains__") and isinstance(arguments[0], int):
            arguments = (bytes(arguments[:1]), *arguments[1:])
        # `str` takes some other bytes for letters or spaces.
        if name not in ("count", "find", "index", "rfind", "__contains__", "replace") and not self.isascii():
            _refuse(f"`bytes.{name}` beyond ASCII")
        return _from_latin(getattr(_as_latin(self), name)(*_as_latin(arguments)))

    return method


def _with_text_methods(cls: Any) -> Any:
    names = """__contains__ capitalize center count endswith find index isalnum isalpha isdigit islower isspace istitle
        isupper ljust lower lstrip partition removeprefix removesuffix replace rfind rjust rpartition rsplit rstrip
        split splitlines startswith strip swapcase title upper zfill"""
    for name in names.split():
        _set_of_class(cls, _attribute_key(name), _as_on_text(name))
    for name in ("__mod__", "expandtabs", "maketrans", "rindex", "translate"):
        _set_of_class(cls, _attribute_key(name), _unsupported(f"bytes.{name}"))
    return cls


@_native
@_with_text_methods
class bytes:
    def __new__(cls, source: Any = (), encoding: Any = None, errors: str = "strict") -> Any:
        if _special(source, "__bytes__") is not _missing:
            return source.__bytes__()
        if isinstance(source, int) and source < 0:
            raise ValueError("negative count")
        data = _attempt("sequence-like", _primitive("bytevector"), [0] * source if isinstance(source, int) else source)
        if data is not NotImplemented and not isinstance(source, str):
            return data
        if not isinstance(source, str):
            return _bytes_from([_index(item) for item in source])
        if encoding is None:
            raise TypeError("string argument without an encoding")
        return source.encode(encoding, errors)

    def decode(self, encoding: str = "utf-8", errors: str = "strict") -> str:
        return _decoded(self, encoding, errors)

    def hex(self, sep: str = "") -> str:
        return sep.join([f"{byte:02x}" for byte in self])

    @staticmethod
    def fromhex(text: str, /) -> Any:
        digits = "".join(text.split())
        if len(digits) % 2 or digits.strip("0123456789abcdefABCDEF"):
            at = len(text) - len(text.lstrip("0123456789abcdefABCDEF "))
            raise ValueError(f"non-hexadecimal number found in fromhex() arg at position {at}")
        return _bytes_from([int(digits[at : at + 2], 16) for at in range(0, len(digits), 2)])

    def isascii(self) -> bool:
        return max(self, default=0) < 128

    def join(self, parts: Any, /) -> Any:
        return _from_latin(_as_latin(self).join(_as_latin(_listed(parts))))

    def __getitem__(self, key: Any) -> Any:
        return _item_of(self, key, "byte")

    def __len__(self) -> int:
        return len(self)

    def __iter__(self) -> Any:
        return iter(_listed(self))

    def __add__(self, other: Any) -> Any:
        other = _as_bytes(other) if isinstance(other, bytearray) else other
        if not isinstance(other, bytes):
            raise TypeError(f"can't concat {_type_name(other)} to bytes")
        return _primitive("sequence-append", self, _raw(other))

    def __mul__(self, times: Any) -> Any:
        return _repeated(self, times)

    __rmul__ = __mul__
    __eq__, __ne__, __lt__, __le__, __gt__, __ge__ = _sequence_comparisons(lambda value: _only(bytes, value))

    def __hash__(self) -> int:
        return _primitive("plain-hash", self)

    def __repr__(self) -> str:
        return "b" + "".join([c if c.isascii() else _code_escape(ord(c)) for c in repr(_as_latin(self))])
