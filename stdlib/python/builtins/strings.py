# `str`.


@_native
@_made_by("by conversion")
class str:
    def __new__(cls, object: Any = "", encoding: Any = None, errors: Any = "strict") -> Any:
        return _str(object) if encoding is None else object.decode(encoding, errors)

    def join(self, iterable: Any, /) -> str:
        return _join(self, iterable)

    def lower(self) -> str:
        return _primitive("string-downcase", self)

    def upper(self) -> str:
        return _primitive("string-upcase", self)

    def split(self, sep: Any = None, maxsplit: int = -1) -> list[str]:
        return _split(self, sep, _index(maxsplit))

    def isdigit(self) -> bool:
        return _is_digits(self)

    def isalpha(self) -> bool:
        return _is_all(self, "alphabetic")

    def isalnum(self) -> bool:
        return _is_all(self, "alphanumeric")

    def isupper(self) -> bool:
        return _is_in_case(self, "upper-case", "lower-case")

    def islower(self) -> bool:
        return _is_in_case(self, "lower-case", "upper-case")

    def isspace(self) -> bool:
        return self != "" and self.lstrip() == ""

    def isdecimal(self) -> bool:
        return _is_all(self, "digit")

    def isnumeric(self) -> bool:
        return _is_all(self, "numeric")

    def isascii(self) -> bool:
        return _primitive("string-count", self, "ascii") == len(self)

    def isprintable(self) -> bool:
        return _primitive("string-count", self, "printable") == len(self)

    def istitle(self) -> bool:
        return self == self.title() and self != self.lower()

    def isidentifier(self) -> bool:
        return self.replace("_", "a").isalnum() and not self[0].isnumeric()

    def strip(self, chars: Any = None, /) -> str:
        return _primitive("string-trim", self, _stripped("strip", chars), _stripped("strip", chars))

    def lstrip(self, chars: Any = None, /) -> str:
        return _primitive("string-trim", self, _stripped("lstrip", chars), "")

    def rstrip(self, chars: Any = None, /) -> str:
        return _primitive("string-trim", self, "", _stripped("rstrip", chars))

    def replace(self, old: Any, new: Any, count: int = -1, /) -> str:
        return _replace(self, old, new, _index(count))

    def startswith(self, prefix: Any, start: Any = None, end: Any = None, /) -> bool:
        return _has_affix("startswith", _window(self, start, end), prefix)

    def endswith(self, suffix: Any, start: Any = None, end: Any = None, /) -> bool:
        return _has_affix("endswith", _window(self, start, end), suffix)

    def find(self, sub: Any, start: Any = None, end: Any = None, /) -> int:
        return _find(self, sub, start, end, False)

    def rfind(self, sub: Any, start: Any = None, end: Any = None, /) -> int:
        return _find(self, sub, start, end, True)

    def index(self, sub: Any, start: Any = None, end: Any = None, /) -> int:
        return _found(_find(self, sub, start, end, False))

    def rindex(self, sub: Any, start: Any = None, end: Any = None, /) -> int:
        return _found(_find(self, sub, start, end, True))

    def count(self, sub: Any, start: Any = None, end: Any = None, /) -> int:
        return _count(_window(self, start, end), _text(sub))

    def format(self, /, *args: Any, **kwargs: Any) -> str:
        return _Fields(args, kwargs).filled(self)

    def format_map(self, mapping: Any, /) -> str:
        return _Fields((), mapping).filled(self)

    def rsplit(self, sep: Any = None, maxsplit: int = -1) -> list[str]:
        return _split_backward(self, sep, _index(maxsplit))

    def splitlines(self, keepends: bool = False) -> list[str]:
        return _lines(self, keepends)

    def partition(self, sep: Any, /) -> tuple[str, str, str]:
        at = self.find(_separator(sep, "must be str, not {}"))
        return (self, "", "") if at < 0 else (self[:at], sep, self[at + len(sep) :])

    def rpartition(self, sep: Any, /) -> tuple[str, str, str]:
        at = self.rfind(_separator(sep, "must be str, not {}"))
        return ("", "", self) if at < 0 else (self[:at], sep, self[at + len(sep) :])

    def removeprefix(self, prefix: str, /) -> str:
        return self[len(prefix) :] if self.startswith(_text(prefix)) else self

    def removesuffix(self, suffix: str, /) -> str:
        return self[: len(self) - len(suffix)] if self.endswith(_text(suffix)) else self

    def capitalize(self) -> str:
        first = self[:1].upper()
        return first[:1] + (first[1:] + self[1:]).lower()

    def title(self) -> str:
        return _title(self)

    def swapcase(self) -> str:
        return "".join([character.lower() if character.isupper() else character.upper() for character in self])

    def casefold(self) -> str:
        return _primitive("string-foldcase", self)

    def ljust(self, width: int, fillchar: str = " ", /) -> str:
        return _padded(self, _index(width), _fill(fillchar), "<")

    def rjust(self, width: int, fillchar: str = " ", /) -> str:
        return _padded(self, _index(width), _fill(fillchar), ">")

    def center(self, width: int, fillchar: str = " ", /) -> str:
        return _center(self, _index(width), _fill(fillchar))

    def zfill(self, width: int, /) -> str:
        sign, digits = _leading("+-", self)
        return sign + digits.rjust(_index(width) - len(sign), "0")

    def expandtabs(self, tabsize: int = 8) -> str:
        return _expand_tabs(self, tabsize)

    @staticmethod
    def maketrans(old: Any, new: Any = _missing, deleted: str = "", /) -> dict[int, Any]:
        return _translation(old, new, deleted)

    def translate(self, table: Any, /) -> str:
        return "".join([_translated(character, table) for character in self])

    def encode(self, encoding: str = "utf-8", errors: str = "strict") -> bytes:
        return _encoded(self, encoding, errors)

    def __getitem__(self, key: Any) -> str:
        return _item_of(self, key, "string")

    def __len__(self) -> int:
        return len(self)

    def __iter__(self) -> Any:
        return _sequence_iterator(self)

    def __contains__(self, part: Any) -> bool:
        part = _text(part, "'in <string>' requires string as left operand, not {}")
        return _primitive("string-search", self, part) is not False

    def __add__(self, other: Any) -> Any:
        return _concatenated(self, other, str)

    def __mul__(self, times: Any) -> Any:
        return _repeated(self, times)

    __rmul__ = __mul__

    def __mod__(self, operand: Any) -> str:
        return _interpolated(self, operand)

    __eq__, __ne__, __lt__, __le__, __gt__, __ge__ = _sequence_comparisons(lambda value: _as_text(value))

    def __hash__(self) -> int:
        return _primitive("plain-hash", self)

    def __repr__(self) -> str:
        return _quoted(self)

    def __str__(self) -> str:
        return self

    def __format__(self, spec: str) -> str:
        return format(self, spec)
