# Breaking text into lines, and indenting it.


def _runs(text: str) -> list[str]:
    """Its words and the spaces between them, last first."""
    from itertools import groupby

    spaced = text.expandtabs().translate(dict.fromkeys(b"\n\r\v\f", " "))
    return ["".join(run) for _, run in groupby(spaced, lambda character: character == " ")][::-1]


def wrap(text: str, width: int = 70, **options: Any) -> list[str]:
    if options or ("-" in text and len(text) > width):
        _refuse("`textwrap.wrap` with options, or of text with hyphens,")
    if width <= 0:
        raise ValueError(f"invalid width {width!r} (must be > 0)")
    runs = _runs(text)
    lines: list[str] = []
    while runs:
        if lines and runs[-1].isspace():
            runs.pop()
        line = last = ""
        while runs and len(line) + len(runs[-1]) <= width:
            last = runs.pop()
            line += last
        if runs and len(runs[-1]) > width:
            last, runs[-1] = runs[-1][: width - len(line)], runs[-1][width - len(line) :]
            line += last
        line = line.removesuffix(last) if last.isspace() else line
        lines += [line] if line else []
    return lines


def fill(text: str, width: int = 70, **options: Any) -> str:
    return "\n".join(wrap(text, width, **options))


def dedent(text: str) -> str:
    lines = [line if line.strip(" \t") else "" for line in text.split("\n")]
    margins = [line[: len(line) - len(line.lstrip(" \t"))] for line in lines if line]
    shared = min(margins, key=len, default="")
    while not all(margin.startswith(shared) for margin in margins):
        shared = shared[:-1]
    return "\n".join([line[len(shared) :] for line in lines])


def indent(text: str, prefix: str, predicate: Any = str.strip) -> str:
    return "".join([prefix + line if predicate(line) else line for line in text.splitlines(True)])
