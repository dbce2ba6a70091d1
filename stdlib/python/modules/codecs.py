# Encoding text by name.

from string import ascii_letters as _LETTERS

_ROT_13 = ("rot13", "rot_13", "rot-13")


def encode(obj: Any, encoding: str = "utf-8", errors: str = "strict") -> Any:
    if encoding.lower() not in _ROT_13:
        return _encoded(obj, encoding, errors)
    return obj.translate(str.maketrans(_LETTERS, "".join([_LETTERS[at : at + 13] for at in (13, 0, 39, 26)])))


def decode(obj: Any, encoding: str = "utf-8", errors: str = "strict") -> Any:
    return encode(obj, encoding) if encoding.lower() in _ROT_13 else _decoded(obj, encoding, errors)
