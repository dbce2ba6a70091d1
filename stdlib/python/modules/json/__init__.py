# JSON text.

from _json_reading import JSONDecodeError as JSONDecodeError
from _json_reading import Reader

_ESCAPES = {'"': '\\"', "\\": "\\\\", "\n": "\\n", "\r": "\\r", "\t": "\\t", "\b": "\\b", "\f": "\\f"}
_WORDS = {"None": "null", "True": "true", "False": "false", "nan": "NaN", "inf": "Infinity", "-inf": "-Infinity"}


def _escape(character: str, only_ascii: bool) -> str:
    code = ord(character)
    if character in _ESCAPES or not (code < 32 or (only_ascii and code > 126)):
        return _ESCAPES.get(character, character)
    units = [code] if code < 0x10000 else [0xD7C0 + (code >> 10), 0xDC00 + code % 0x400]
    return "".join([f"\\u{unit:04x}" for unit in units])


class JSONEncoder:
    item_separator: str
    key_separator: str

    def __init__(
        self,
        *,
        skipkeys: bool = False,
        ensure_ascii: bool = True,
        check_circular: bool = True,
        allow_nan: bool = True,
        sort_keys: bool = False,
        indent: Any = None,
        separators: Any = None,
        default: Any = None,
    ) -> None:
        self.skipkeys, self.ensure_ascii, self.allow_nan = skipkeys, ensure_ascii, allow_nan
        self.sort_keys, self.indent = sort_keys, " " * indent if isinstance(indent, int) else indent
        self.item_separator, self.key_separator = separators or (", " if indent is None else ",", ": ")
        self._default = default or self.default

    def default(self, o: Any) -> Any:
        raise TypeError(f"Object of type {_type_name(o)} is not JSON serializable")

    def encode(self, o: Any) -> str:
        return self._text(o, "\n", [])

    def _string(self, text: str) -> str:
        if not (text.isascii() and text.isprintable()) or '"' in text or "\\" in text:
            text = "".join([_escape(character, self.ensure_ascii) for character in text])
        return '"' + text + '"'

    def _word(self, value: Any) -> str:
        text = repr(_raw(value))
        if not self.allow_nan and text in ("nan", "inf", "-inf"):
            raise ValueError("Out of range float values are not JSON compliant")
        return _WORDS.get(text, text)

    def _key(self, key: Any) -> Any:
        if key is None or isinstance(key, (str, int, float)):
            return self._string(_raw(key) if isinstance(key, str) else self._word(key)) + self.key_separator
        if not self.skipkeys:
            raise TypeError(f"keys must be str, int, float, bool or None, not {_type_name(key)}")

    def _text(self, value: Any, margin: str, outer: list[Any]) -> str:
        if isinstance(value, str):
            return self._string(_raw(value))
        if value is None or isinstance(value, (int, float)):
            return self._word(value)
        if [one for one in outer if one is value]:
            raise ValueError("Circular reference detected")
        inner, outer = margin + (self.indent or ""), [*outer, value]
        if isinstance(value, dict):
            pairs = [(self._key(key), item) for key, item in (sorted if self.sort_keys else list)(value.items())]
            brackets, parts = "{}", [key + self._text(item, inner, outer) for key, item in pairs if key]
        elif isinstance(value, (list, tuple)):
            brackets, parts = "[]", [self._text(item, inner, outer) for item in value]
        else:
            return self._text(self._default(value), margin, outer)
        if self.indent is None or not parts:
            inner = margin = ""
        return brackets[0] + inner + (self.item_separator + inner).join(parts) + margin + brackets[1]


def dumps(obj: Any, *, cls: Any = None, **options: Any) -> str:
    return (cls or JSONEncoder)(**options).encode(obj)


def dump(obj: Any, fp: Any, **options: Any) -> None:
    fp.write(dumps(obj, **options))


def loads(s: Any, **hooks: Any) -> Any:
    if not isinstance(s, (str, bytes, bytearray)):
        raise TypeError(f"the JSON object must be str, bytes or bytearray, not {_type_name(s)}")
    for name in hooks.keys() - {"object_hook", "object_pairs_hook", "parse_float", "parse_int"}:
        _refuse(f"`{name}` in `json.loads`")
    return Reader(s if isinstance(s, str) else s.decode(), hooks).whole()


def load(fp: Any, **hooks: Any) -> Any:
    return loads(fp.read(), **hooks)


def __getattr__(name: str) -> Any:
    if name != "decoder":
        return _missing
    import json.decoder as decoder

    return decoder
