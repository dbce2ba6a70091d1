# The longer methods of `str`, which load only when they are called.

_WHITESPACE = (
    " \t\n\r\x0b\x0c\x1c\x1d\x1e\x1f\x85\xa0\u1680\u2028\u2029\u202f\u205f\u3000"
    "\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200a"
)

_LINE_ENDS = "\n\r\x0b\x0c\x1c\x1d\x1e\x85\u2028\u2029"


def _character(text: str) -> Any:
    return _primitive("string-ref", text, 0)


def _text(value: Any, complaint: str = "must be str, not {}") -> str:
    if _primitive("string?", value):
        return value
    if not isinstance(value, str):
        raise TypeError(complaint.format(_type_name(value)))
    return _raw(value)


def _as_text(value: Any) -> Any:
    return _raw(value) if _primitive("string?", _raw(value)) else NotImplemented


def _is_all(text: str, kind: str) -> bool:
    return 0 < len(text) == _primitive("string-count", text, kind)


def _is_digits(text: str) -> bool:
    return _is_all(text, "digit") or (
        not text.isascii() and all(c.isdecimal() or c in "⁰¹²³⁴⁵⁶⁷⁸⁹₀₁₂₃₄₅₆₇₈₉①②③④⑤⑥⑦⑧⑨" for c in text)
    )


def _is_in_case(text: str, wanted: str, other: str) -> bool:
    return _primitive("string-count", text, wanted) > 0 and _primitive("string-count", text, other) == 0


def _window(text: str, start: Any, end: Any) -> Any:
    """The part that a method's optional bounds choose, or None if it starts past its end."""
    if start is None and end is None:
        return text
    length = len(text)
    return None if (start or 0) > length or _bound(start, length, 0) > _bound(end, length, length) else text[start:end]


def _find(text: str, part: Any, start: Any, end: Any, is_backward: bool) -> int:
    length = len(text)
    low, high, part = _bound(start, length, 0), _bound(end, length, length), _text(part)
    if low > high or (start or 0) > length:
        return -1
    if is_backward:
        at = _primitive("string-search-backward", text, part, low, high)
    else:
        at = _primitive("string-search", text, part, low, high)
    return -1 if at is False else at


def _found(at: int) -> int:
    if at < 0:
        raise ValueError("substring not found")
    return at


def _count(text: Any, part: str) -> int:
    return 0 if text is None else len(_primitive("string-split", text, part)) - 1 if part else len(text) + 1


def _has_affix(name: str, text: Any, affixes: Any) -> bool:
    if not _primitive("string?", affixes):
        if isinstance(affixes, tuple):
            return any([_has_affix(name, text, affix) for affix in affixes])
        affixes = _text(affixes, name + " first arg must be str or a tuple of str, not {}")
    if text is None or len(affixes) > len(text):
        return False
    start = 0 if name == "startswith" else len(text) - len(affixes)
    return _primitive("sequence-slice", text, start, len(affixes)) == affixes


def _stripped(name: str, characters: Any) -> str:
    return _WHITESPACE if characters is None else _text(characters, name + " arg must be None or str")


def _separator(separator: Any, complaint: str) -> str:
    if separator == "":
        raise ValueError("empty separator")
    return _text(separator, complaint)


def _split(text: str, separator: Any, most: int) -> list[str]:
    if separator is not None:
        separator = _separator(separator, "must be str or None, not {}")
        return _primitive("string-split", text, separator, len(text) if most < 0 else most)
    words = _primitive("string-words", text, _WHITESPACE)
    if most < 0 or most >= len(words):
        return words
    at = 0
    for word in words[:most]:
        at = text.find(word, at) + len(word)
    return words[:most] + [text[at:].lstrip()]


def _split_backward(text: str, separator: Any, most: int) -> list[str]:
    separator = separator[::-1] if isinstance(separator, str) else separator
    return [part[::-1] for part in _split(text[::-1], separator, most)][::-1]


def _lines(text: str, keeps_ends: bool) -> list[str]:
    lines, start = [], 0
    while start < len(text):
        end = _primitive("string-find", text, start, _LINE_ENDS)
        end = len(text) if end is False else end
        after = end + (2 if text[end : end + 2] == "\r\n" else 1)
        lines.append(text[start : after if keeps_ends else end])
        start = after
    return lines


def _join(separator: str, items: Any) -> str:
    result = _attempt("string-join", items, separator)
    if result is not NotImplemented:
        return result
    if _special(items, "__iter__") is _missing and _special(items, "__getitem__") is _missing:
        raise TypeError("can only join an iterable")
    parts = [_raw(item) for item in items]
    result = _attempt("string-join", parts, separator)
    if result is NotImplemented:
        at = [isinstance(part, str) for part in parts].index(False)
        raise TypeError(f"sequence item {at}: expected str instance, {_type_name(parts[at])} found")
    return result


def _replace(text: str, old: Any, new: Any, most: int) -> str:
    old = _text(old, "replace() argument 1 must be str, not {}")
    new = _text(new, "replace() argument 2 must be str, not {}")
    most = len(text) + 1 if most < 0 else most
    if old:
        return _primitive("string-join", _primitive("string-split", text, old, most), new)
    return "".join([new + character for character in text[:most]]) + (new if most > len(text) else text[most:])


def _title(text: str) -> str:
    parts, is_in_word = [], False
    for character in text:
        parts.append(character.lower() if is_in_word else character.capitalize())
        is_in_word = character.islower() or character.isupper()
    return "".join(parts)


def _fill(fill: Any) -> str:
    if len(_text(fill, "The fill character must be a unicode character, not {}")) != 1:
        raise TypeError("The fill character must be exactly one character long")
    return fill


def _center(text: str, width: int, fill: str) -> str:
    room = max(width - len(text), 0)
    left = room // 2 + (room & width & 1)
    return fill * left + text + fill * (room - left)


def _expand_tabs(text: str, size: int) -> str:
    parts, column = [], 0
    for character in text:
        part = character if character != "\t" else " " * (size - column % size) if size > 0 else ""
        parts.append(part)
        column = 0 if character in "\r\n" else column + len(part)
    return "".join(parts)


def _translation(old: Any, new: Any, deleted: str) -> dict[int, Any]:
    if new is _missing:
        if any(isinstance(key, str) and len(key) != 1 for key in old):
            raise ValueError("string keys in translate table must be of length 1")
        return {ord(key) if isinstance(key, str) else key: value for key, value in old.items()}
    if len(old) != len(new):
        raise ValueError("the first two maketrans arguments must have equal length")
    return {ord(a): ord(b) for a, b in zip(old, new)} | dict.fromkeys(map(ord, deleted))


def _translated(character: str, table: Any) -> str:
    code = ord(character)
    if _primitive("hashtable?", table):
        result = table.get(code, character)
    else:
        try:
            result = table[code]
        except LookupError:
            result = character
    return "" if result is None else result if isinstance(result, str) else chr(result)
