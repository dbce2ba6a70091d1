# The examples in a docstring, for `doctest`, and whether one has printed what it should.

DONT_ACCEPT_TRUE_FOR_1 = 1
DONT_ACCEPT_BLANKLINE = 2
NORMALIZE_WHITESPACE = 4
ELLIPSIS = 8
SKIP = 16
IGNORE_EXCEPTION_DETAIL = 32

_FLAGS = "DONT_ACCEPT_TRUE_FOR_1 DONT_ACCEPT_BLANKLINE NORMALIZE_WHITESPACE ELLIPSIS SKIP IGNORE_EXCEPTION_DETAIL"
_HEADERS = ("Traceback (most recent call last):", "Traceback (innermost last):")


class Example:
    def __init__(self, source: list[str], want: list[str], line: int, flags: int) -> None:
        self.source, self.want = "".join(source), "".join(want)
        self.line, self.flags = line, flags
        self.exception = None
        if want and want[0].rstrip() in _HEADERS:
            starts = [at for at in range(1, len(want)) if want[at][0].isalnum() or want[at][0] == "_"]
            self.exception = "".join(want[starts[0] :]) if starts else None
        for text in source:
            if "doctest:" in text and text.rpartition("doctest:")[0].rstrip().endswith("#"):
                self._take_options(text.rpartition("doctest:")[2])

    def _take_options(self, text: str) -> None:
        for option in text.replace(",", " ").split():
            if option[0] not in "+-" or option[1:] not in _FLAGS.split():
                _refuse(f"the option `{option}` of `doctest`")
            flag = 1 << _FLAGS.split().index(option[1:])
            self.flags = self.flags | flag if option[0] == "+" else self.flags & ~flag

    def accepts(self, printed: str, error: Any) -> bool:
        if error is None:
            return _is_like(self.want, printed, self.flags)
        if self.exception is None:
            return False
        if self.flags & IGNORE_EXCEPTION_DETAIL:
            return self.exception.partition("\n")[0].partition(":")[0].rpartition(".")[2] == _type_name(error)
        return _is_like(self.exception, _exception_line(error) + "\n", self.flags)


def _is_like(want: str, got: str, flags: int) -> bool:
    if want == got or (not flags & DONT_ACCEPT_TRUE_FOR_1 and (want, got) in (("1\n", "True\n"), ("0\n", "False\n"))):
        return True
    if not flags & DONT_ACCEPT_BLANKLINE:
        want = "\n".join(["" if line.rstrip() == "<BLANKLINE>" else line for line in want.split("\n")])
        got = "\n".join([line if line.strip() else "" for line in got.split("\n")])
    if flags & NORMALIZE_WHITESPACE:
        want, got = " ".join(want.split()), " ".join(got.split())
    if not flags & ELLIPSIS or "..." not in want:
        return want == got
    first, *middle, last = want.split("...")
    at = len(first)
    for part in middle:
        if got.find(part, at) < 0:
            return False
        at = got.find(part, at) + len(part)
    return got.startswith(first) and got[at:].endswith(last)


def examples_in(docstring: str, name: str, flags: int) -> list[Example]:
    if ">>>" not in docstring:
        return []
    lines = (docstring.expandtabs() if "\t" in docstring else docstring).split("\n") + [""]
    examples, at = [], 0
    while at < len(lines):
        start, margin, at = at, len(lines[at]) - len(lines[at].lstrip(" ")), at + 1
        if lines[start][margin : margin + 3] != ">>>":
            continue
        while lines[at].lstrip(" ")[:3] == "...":
            at += 1
        middle = at
        while lines[at].lstrip(" ")[:3] not in ("", ">>>"):
            at += 1
        for number in range(start, at):
            line = lines[number]
            if line[:margin].strip(" ") or (number < middle and line[margin + 3 : margin + 4].strip(" ")):
                raise ValueError(f"line {number + 1} of the docstring for {name} is badly laid out: {line!r}")
        source = [line[margin + 4 :] + "\n" for line in lines[start:middle]]
        if len(source) > 1 or source[0].strip()[:1] not in "#":
            examples.append(Example(source, [line[margin:] + "\n" for line in lines[middle:at]], start, flags))
    return examples
