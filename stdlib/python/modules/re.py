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
    def __init__(self, pattern: Any, string: str, bounds: tuple[int, int], spans: Any) -> None:
        self.re, self.string, self.regs = pattern, string, spans
        self.pos, self.endpos = bounds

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

    @property
    def lastindex(self) -> Any:
        start, end = self.span()
        return self.re._searcher().search(self.string[: self.endpos], range(start, start + 1), end)[1]

    @property
    def lastgroup(self) -> Any:
        return {number: name for name, number in self.re.groupindex.items()}.get(self.lastindex)


def _subject(string: Any) -> str:
    return _text(string, "expected string or bytes-like object, got '{}'")


def _bounds(string: str, pos: int, endpos: Any) -> tuple[int, int]:
    return min(max(pos, 0), len(string)), len(string) if endpos is None else min(max(endpos, 0), len(string))


def _spans(groups: Any) -> tuple[Any, ...]:
    spans = _primitive("list->vector", groups)
    return _tuple_of(
        [(-1, -1) if span is False else (_primitive("car", span), _primitive("cdr", span)) for span in spans]
    )


class Pattern:
    def __init__(self, pattern: str, flags: int) -> None:
        parsed = _patterns.Parser(pattern, flags)
        self._tree, self._respelling = parsed.tree, _patterns.Respelling(parsed.tree)
        self._backtracking: Any = None
        self.pattern, self.groups, self.groupindex = pattern, parsed.group_count, parsed.names
        self.flags = parsed.flags if parsed.flags & ASCII else parsed.flags | UNICODE

    def _searcher(self) -> Any:
        if self._backtracking is None:
            from _backtracking import Searcher

            self._backtracking = Searcher(self._tree, self.groups)
        return self._backtracking

    def _by_primitive(self, string: str, found: Any) -> list[Match]:
        return [Match(self, string, (0, len(string)), _spans(one)) for one in _primitive("list->vector", found)]

    def _first(self, before: str, after: str, string: Any, pos: int, endpos: Any) -> Any:
        string = _subject(string)
        if not pos and endpos is None and self._respelling.suits(string):
            found = self._by_primitive(
                string, _primitive("regex-search", before + self._respelling.text + after, string)
            )
            return found[0] if found else None
        start, end = bounds = _bounds(string, pos, endpos)
        starts = range(start, end + 1)
        spans = self._searcher().search(
            string[:end] if end < len(string) else string, starts[: 1 if before else None], end if after else 0
        )
        return spans and Match(self, string, bounds, spans[0])

    def _all(self, string: Any, pos: int = 0, endpos: Any = None) -> list[Match]:
        string = _subject(string)
        if not pos and endpos is None and self._respelling.suits(string):
            matches = self._by_primitive(string, _primitive("regex-search-all", self._respelling.text, string))
            # After an empty match CPython looks for a longer one at the same place.
            if not self._respelling.has_choices or all(one[0] for one in matches):
                return matches
        start, end = bounds = _bounds(string, pos, endpos)
        matches, text, least_end = [], string[:end], 0
        while spans := self._searcher().search(text, range(start, end + 1), least_end):
            matches.append(Match(self, string, bounds, spans[0]))
            start = matches[-1].end()
            least_end = start if matches[-1][0] else start + 1
        return matches

    def search(self, string: Any, pos: int = 0, endpos: Any = None) -> Any:
        return self._first("", "", string, pos, endpos)

    def match(self, string: Any, pos: int = 0, endpos: Any = None) -> Any:
        return self._first("\\A", "", string, pos, endpos)

    def fullmatch(self, string: Any, pos: int = 0, endpos: Any = None) -> Any:
        return self._first("\\A", "\\z", string, pos, endpos)

    def finditer(self, string: Any, pos: int = 0, endpos: Any = None) -> Any:
        return iter(self._all(string, pos, endpos))

    def findall(self, string: Any, pos: int = 0, endpos: Any = None) -> list[Any]:
        matches = self._all(string, pos, endpos)
        return [one.groups("") if self.groups > 1 else one[self.groups] or "" for one in matches]

    def split(self, string: Any, maxsplit: int = 0) -> list[Any]:
        parts, start = [], 0
        for one in self._all(string)[: maxsplit or None]:
            parts += [string[start : one.start()], *one.groups()]
            start = one.end()
        return [*parts, string[start:]]

    def subn(self, repl: Any, string: Any, count: int = 0) -> tuple[str, int]:
        matches = self._all(string)[: count or None]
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
