# Regular expressions.

import _patterns

error = _patterns.error
NOFLAG = 0
I = IGNORECASE = 2
M = MULTILINE = 8
S = DOTALL = 16
U = UNICODE = 32
X = VERBOSE = 64
A = ASCII = 256


class Match:
    def __init__(self, pattern: Any, string: str, spans: Any) -> None:
        self.re = pattern
        self.string = string
        self.regs = tuple(
            (-1, -1) if span is False else (_primitive("car", span), _primitive("cdr", span))
            for span in _primitive("list->vector", spans)
        )

    def span(self, group: Any = 0, /) -> tuple[int, int]:
        number = self.re.groupindex.get(group, group)
        if not isinstance(number, int) or not 0 <= number < len(self.regs):
            raise IndexError("no such group")
        return self.regs[number]

    def start(self, group: Any = 0, /) -> int:
        return self.span(group)[0]

    def end(self, group: Any = 0, /) -> int:
        return self.span(group)[1]

    def _text(self, group: Any, default: Any) -> Any:
        start, end = self.span(group)
        return default if start < 0 else self.string[start:end]

    def __getitem__(self, group: Any) -> Any:
        return self._text(group, None)

    def group(self, first: Any = 0, /, *others: Any) -> Any:
        return tuple(self[group] for group in (first, *others)) if others else self[first]

    def groups(self, default: Any = None) -> tuple[Any, ...]:
        return tuple(self._text(group, default) for group in range(1, len(self.regs)))

    def groupdict(self, default: Any = None) -> dict[str, Any]:
        return {name: self._text(name, default) for name in self.re.groupindex}

    def expand(self, template: str) -> str:
        return _patterns.expanded(template, self)

    def __repr__(self) -> str:
        return f"<re.Match object; span={self.span()}, match={repr(self[0])[:50]}>"

    lastgroup = lastindex = pos = endpos = property(_unsupported("Match.lastgroup, lastindex, pos or endpos"))


class Pattern:
    def __init__(self, pattern: str, flags: int) -> None:
        self._translation = _patterns.Translation(pattern, flags)
        self.pattern = pattern
        self.flags = flags if flags & ASCII else flags | UNICODE
        self.groups = self._translation.group_count
        self.groupindex = self._translation.names

    def _subject(self, string: Any, bounds: tuple[Any, ...]) -> str:
        if bounds:
            _refuse("`pos` or `endpos` in a search")
        self._translation.check(_text(string, "expected string or bytes-like object, got '{}'"))
        return _raw(string)

    def _first(self, before: str, after: str, string: Any, bounds: tuple[Any, ...]) -> Any:
        found = _primitive("regex-search", before + self._translation.text + after, self._subject(string, bounds))
        return None if _primitive("null?", found) else Match(self, string, _primitive("car", found))

    def _all(self, string: Any, bounds: tuple[Any, ...], most: int = 0) -> list[Match]:
        found = _primitive("regex-search-all", self._translation.text, self._subject(string, bounds))
        matches = [Match(self, string, spans) for spans in _primitive("list->vector", found)[: most or None]]
        # After an empty match CPython looks for a longer one at the same place.
        if self._translation.has_choices and any(not one[0] and one.start() < len(string) for one in matches):
            _refuse("a regular expression that has a choice between an empty match and another")
        return matches

    def search(self, string: Any, *bounds: int) -> Any:
        return self._first("", "", string, bounds)

    def match(self, string: Any, *bounds: int) -> Any:
        return self._first("\\A", "", string, bounds)

    def fullmatch(self, string: Any, *bounds: int) -> Any:
        return self._first("\\A", "\\z", string, bounds)

    def finditer(self, string: Any, *bounds: int) -> Any:
        return iter(self._all(string, bounds))

    def findall(self, string: Any, *bounds: int) -> list[Any]:
        return [one.groups("") if self.groups > 1 else one[self.groups] or "" for one in self._all(string, bounds)]

    def split(self, string: Any, maxsplit: int = 0) -> list[Any]:
        parts, start = [], 0
        for one in self._all(string, (), maxsplit):
            parts += [string[start : one.start()], *one.groups()]
            start = one.end()
        return [*parts, string[start:]]

    def subn(self, repl: Any, string: Any, count: int = 0) -> tuple[str, int]:
        matches = self._all(string, (), count)
        parts, start = [], 0
        for one in matches:
            parts += [string[start : one.start()], (repl(one) or "") if callable(repl) else one.expand(repl)]
            start = one.end()
        return "".join(parts) + string[start:], len(matches)

    def sub(self, repl: Any, string: Any, count: int = 0) -> str:
        return self.subn(repl, string, count)[0]

    def __repr__(self) -> str:
        names = {I: "IGNORECASE", M: "MULTILINE", S: "DOTALL", X: "VERBOSE", A: "ASCII"}
        flags = "|".join(["re." + name for flag, name in names.items() if self.flags & flag])
        return f"re.compile({self.pattern!r}{flags and ', ' + flags})"


_compiled: dict[tuple[str, int], Pattern] = {}


def compile(pattern: Any, flags: int = 0) -> Pattern:
    if isinstance(pattern, Pattern):
        return pattern
    if isinstance(pattern, bytes):
        _refuse("a regular expression of bytes")
    if (_text(pattern, "first argument must be string or compiled pattern"), flags) not in _compiled:
        _compiled[pattern, flags] = Pattern(pattern, flags)
    return _compiled[pattern, flags]


def search(pattern: Any, string: Any, flags: int = 0) -> Any:
    return compile(pattern, flags).search(string)


def match(pattern: Any, string: Any, flags: int = 0) -> Any:
    return compile(pattern, flags).match(string)


def fullmatch(pattern: Any, string: Any, flags: int = 0) -> Any:
    return compile(pattern, flags).fullmatch(string)


def finditer(pattern: Any, string: Any, flags: int = 0) -> Any:
    return compile(pattern, flags).finditer(string)


def findall(pattern: Any, string: Any, flags: int = 0) -> list[Any]:
    return compile(pattern, flags).findall(string)


def split(pattern: Any, string: Any, maxsplit: int = 0, flags: int = 0) -> list[Any]:
    return compile(pattern, flags).split(string, maxsplit)


def sub(pattern: Any, repl: Any, string: Any, count: int = 0, flags: int = 0) -> str:
    return compile(pattern, flags).sub(repl, string, count)


def subn(pattern: Any, repl: Any, string: Any, count: int = 0, flags: int = 0) -> tuple[str, int]:
    return compile(pattern, flags).subn(repl, string, count)


def escape(pattern: str) -> str:
    return "".join(["\\" + c if c in "#$&()*+-.?[\\]^{|}~ \t\n\r\v\f" else c for c in pattern])
