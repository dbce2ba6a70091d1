# Breaking text into lines, and indenting it.


def _runs(text: str, splits_at_hyphens: bool) -> list[str]:
    """Its words and the spaces between them, last first."""
    import re

    spaced = text.expandtabs().translate(dict.fromkeys(b"\n\r\v\f", " "))
    if not splits_at_hyphens or "-" not in text:
        return re.findall(" +|[^ ]+", spaced)[::-1]
    if "--" in text:
        _refuse("`textwrap` on text with `--`")
    # A word may end after a hyphen that has two letters on each side, perhaps with a hyphen between them.
    pattern = r" +|[^ ]+?(?:-(?:(?<=L{2}-)|(?<=L-L-))(?=L-?L)|(?= |\Z))".replace("L", r"[^\W\d]")
    return re.findall(pattern, spaced)[::-1]


def wrap(
    text: str,
    width: int = 70,
    *,
    initial_indent: str = "",
    subsequent_indent: str = "",
    break_long_words: bool = True,
    break_on_hyphens: bool = True,
    **options: Any,
) -> list[str]:
    if options:
        _refuse(f"`{', '.join(options)}` in `textwrap`")
    if width <= 0:
        raise ValueError(f"invalid width {width!r} (must be > 0)")
    runs = _runs(text, break_on_hyphens)
    lines: list[str] = []
    while runs:
        if lines and runs[-1].isspace():
            runs.pop()
        margin = subsequent_indent if lines else initial_indent
        line, last, room = "", "", width - len(margin)
        while runs and len(line) + len(runs[-1]) <= room:
            last = runs.pop()
            line += last
        if runs and len(runs[-1]) > room and (break_long_words or not line):
            if break_long_words and (room < 1 or (break_on_hyphens and "-" in runs[-1])):
                _refuse("`textwrap` on a word with a hyphen that is longer than a line")
            word = runs.pop()
            last = word[: room - len(line)] if break_long_words else word
            line += last
            runs += [word[len(last) :]] if last != word else []
        line = line.removesuffix(last) if last.isspace() else line
        lines += [margin + line] if line else []
    return lines


def fill(text: str, width: int = 70, **options: Any) -> str:
    return "\n".join(wrap(text, width, **options))


def shorten(text: str, width: int, *, placeholder: str = " [...]") -> str:
    text = " ".join(text.split())
    if len(placeholder.lstrip()) > width:
        raise ValueError("placeholder too large for max width")
    if len(text) <= width:
        return text
    runs = _runs(text, True)[::-1]
    if max(map(len, runs)) > width:
        _refuse("`textwrap.shorten` of a word that is longer than a line")
    while runs and (runs[-1] == " " or len("".join(runs) + placeholder) > width):
        runs.pop()
    return "".join(runs) + placeholder if runs else placeholder.lstrip()


def dedent(text: str) -> str:
    lines = [line if line.strip(" \t") else "" for line in text.split("\n")]
    margins = [line[: len(line) - len(line.lstrip(" \t"))] for line in lines if line]
    shared = min(margins, key=len, default="")
    while not all(margin.startswith(shared) for margin in margins):
        shared = shared[:-1]
    return "\n".join([line[len(shared) :] for line in lines])


def indent(text: str, prefix: str, predicate: Any = str.strip) -> str:
    return "".join([prefix + line if predicate(line) else line for line in text.splitlines(True)])
