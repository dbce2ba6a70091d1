# Reading Python's regular expressions, and their replacements.
#
# A tree is a tuple of a kind and its parts:
#   set     whether it is negated, its members (pairs of characters, or the letters of classes), and the flags
#   at      one of ^ $ A Z b B, and the flags
#   all     a list of trees, which match in turn;  either: the same, of which one matches
#   group   its number and a tree;  again: a group's number and the flags;  if: a group's number and two trees
#   repeat  a tree, the least count, the most or None, and whether it is greedy
#   look    a tree, how far back it starts, and whether it must match;  once: a tree that is not tried again

FLAGS = {"i": 2, "m": 8, "s": 16, "x": 64, "a": 256, "u": 32}

_CONTROLS = {"a": "\a", "b": "\b", "f": "\f", "n": "\n", "r": "\r", "t": "\t", "v": "\v"}


class error(Exception):
    __module__ = "re"


def widths(tree: Any) -> tuple[Any, Any]:
    """The fewest and the most characters that it can match. The second is a float if there is no limit."""
    kind = tree[0]
    if kind in ("all", "either", "if"):
        least, most = zip(*map(widths, tree[2:] if kind == "if" else tree[1] or [("at",)]))
        return (sum(least), sum(most)) if kind == "all" else (min(least), max(most))
    if kind == "repeat":
        least, most = widths(tree[1])
        return least * tree[2], 1e999 if tree[3] is None else most * tree[3]
    return (
        widths(tree[-1])
        if kind in ("group", "once")
        else (1, 1)
        if kind == "set"
        else (0, 1e999 if kind == "again" else 0)
    )


class Parser:
    def __init__(self, pattern: str, flags: int) -> None:
        self.pattern, self.rest, self.flags, self.group_count = pattern, pattern, flags, 0
        self.names: dict[str, int] = {}
        self.tree = self.alternatives()
        if self.rest:
            self.fail("unbalanced parenthesis", self.rest)

    def fail(self, message: str, rest: str) -> NoReturn:
        raise error(f"{message} at position {len(self.pattern) - len(rest)}")

    def takes(self, prefix: str) -> bool:
        is_next = self.rest[: len(prefix)] == prefix
        if is_next:
            self.rest = self.rest[len(prefix) :]
        return is_next

    def take(self, count: int) -> str:
        taken, self.rest = self.rest[:count], self.rest[count:]
        return taken

    def until(self, end: str) -> str:
        taken, _, self.rest = self.rest.partition(end)
        return taken

    def alternatives(self) -> Any:
        choices = [self.sequence()]
        while self.takes("|"):
            choices.append(self.sequence())
        return choices[0] if len(choices) == 1 else ("either", choices)

    def sequence(self) -> Any:
        parts: list[Any] = []
        while self.rest[:1] not in "|)":
            start = self.rest
            if self.flags & FLAGS["x"] and start[0] in "# \t\n\r\v\f":
                self.until("\n" if start[0] == "#" else start[0])
            elif self.takes("(?#"):
                self.until(")")
            elif (counts := self.counts()) is None:
                parts.append(self.atom())
            elif not parts or parts[-1][0] in ("at", "repeat"):
                self.fail("multiple repeat" if parts and parts[-1][0] == "repeat" else "nothing to repeat", start)
            elif self.takes("+"):
                parts[-1] = ("once", ("repeat", parts[-1], *counts, True))
            else:
                parts[-1] = ("repeat", parts[-1], *counts, not self.takes("?"))
        return "all", parts

    def counts(self) -> Any:
        if self.rest[0] in "*+?":
            return {"*": (0, None), "+": (1, None), "?": (0, 1)}[self.take(1)]
        if self.rest[0] != "{" or not self.rest[1:].partition("}")[0].replace(",", "0", 1).isdigit():
            return None
        start = self.rest[1:]
        least, comma, most = self.until("}")[1:].partition(",")
        if least and most and int(most) < int(least):
            self.fail("min repeat greater than max repeat", start)
        return int(least or 0), int(most) if most else None if comma else int(least)

    def atom(self) -> Any:
        start, character = self.rest, self.take(1)
        if character == "(":
            flags, tree = self.flags, self.group(start)
            if not self.takes(")"):
                self.fail("missing ), unterminated subpattern", start)
            self.flags = flags if tree else self.flags
            return tree or ("all", [])
        if character == "[":
            return self.character_set(start)
        if character == ".":
            return "set", True, [] if self.flags & FLAGS["s"] else [("\n", "\n")], 0
        if character in "^$" or (character == "\\" and self.rest and self.rest[0] in "AZbB"):
            return "at", self.take(1) if character == "\\" else character, self.flags
        if character == "\\" and self.rest[:1] not in "0" and self.rest[0].isdigit() and not self.is_at_octal():
            return "again", self.group_number(self.take(2 if self.rest[:2].isdigit() else 1), start[1:]), self.flags
        return "set", False, [self.escape(start) if character == "\\" else (character, character)], self.flags

    def is_at_octal(self) -> bool:
        return len(self.rest) > 2 and not self.rest[:3].strip("01234567")

    def group_number(self, name: str, start: str) -> int:
        number = int(name) if name.isdigit() else self.names.get(name, 0)
        if not 0 < number <= self.group_count:
            self.fail(f"invalid group reference {name}" if name.isdigit() else f"unknown group name {name!r}", start)
        return number

    def group(self, start: str) -> Any:
        """It is None for flags that hold from here on."""
        if not self.takes("?") or self.rest[:2] == "P<":
            number = self.group_count = self.group_count + 1
            if start[1:2] == "?":
                self.names[self.until(">")[2:]] = number
            return "group", number, self.alternatives()
        if self.takes("P="):
            return "again", self.group_number(self.take(self.rest.find(")")), start[4:]), self.flags
        if self.takes(">"):
            return "once", self.alternatives()
        if self.takes("("):
            number, then = self.group_number(self.until(")"), start[3:]), self.sequence()
            return "if", number, then, self.sequence() if self.takes("|") else ("all", [])
        if self.rest[:1] in ("=", "!") or self.rest[:2] in ("<=", "<!"):
            is_behind, must_match, tree = self.takes("<"), self.take(1) == "=", self.alternatives()
            if is_behind and widths(tree)[0] != widths(tree)[1]:
                raise error("look-behind requires fixed-width pattern")
            return "look", tree, widths(tree)[0] if is_behind else 0, must_match
        added, _, removed = self.take(len(self.rest) - len(self.rest.lstrip("aimsux-"))).partition("-")
        self.flags = (self.flags | sum(map(FLAGS.__getitem__, added))) & ~sum(map(FLAGS.__getitem__, removed))
        if self.takes(":"):
            return self.alternatives()
        if not added or self.rest[:1] != ")":
            self.fail(f"unknown extension ?{self.rest[:1]}", start[1:])

    def character_set(self, start: str) -> Any:
        is_negated, members = self.takes("^"), [self.member(start)]
        while not self.takes("]"):
            members.append(self.member(start))
        return "set", is_negated, members, self.flags

    def member(self, opening: str) -> Any:
        start = self.rest or self.fail("unterminated character set", opening)
        first = self.escape(start) if self.takes("\\") else (self.take(1),) * 2
        if self.rest[1:2] in "]" or not self.takes("-"):
            return first
        last = self.escape(start) if self.takes("\\") else (self.take(1),) * 2
        if len(first) == 1 or len(last) == 1 or last < first:
            self.fail(f"bad character range {start.removesuffix(self.rest)}", start)
        return first[0], last[0]

    def escape(self, start: str) -> Any:
        """A member of a set."""
        letter = self.take(1) or self.fail("bad escape (end of pattern)", start)
        if letter in "dDwWsS":
            return letter
        if letter in "xuU":
            letter = chr(int(self.take({"x": 2, "u": 4, "U": 8}[letter]), 16))
        elif letter in "01234567":
            letter = chr(int(letter + self.take(len(self.rest[:2]) - len(self.rest[:2].lstrip("01234567"))), 8))
        elif letter == "N":
            _refuse("`\\N` in a regular expression")
        elif letter.isascii() and letter.isalnum():
            letter = _CONTROLS.get(letter) or self.fail(f"bad escape \\{letter}", start)
        return letter, letter


class Respelling:
    """A tree as the primitives read it, and what may make them match otherwise than CPython does."""

    is_exact = True
    needs_ascii = has_dollar = has_choices = False

    def __init__(self, tree: Any) -> None:
        self.text = self.spelled(tree)
        self.is_exact = self.is_exact and not _primitive("regex-fault", self.text)

    def member(self, member: Any) -> str:
        self.needs_ascii = self.needs_ascii or len(member) == 1
        if len(member) == 1:
            return "\\s\\x1c-\\x1f" if member == "s" else "\\" + member
        return "-".join(["\\x{" + _primitive("number->string", ord(end), 16) + "}" for end in member])

    def spelled(self, tree: Any) -> str:
        kind = tree[0]
        if kind == "set":
            members = "".join([self.member(member) for member in tree[2]])
            text = f"[{'^' if tree[1] else ''}{members}]" if members else "(?s:.)"
            self.needs_ascii = self.needs_ascii or tree[3] & FLAGS["i"] != 0
            return f"(?i:{text})" if tree[3] & FLAGS["i"] else text
        if kind == "at":
            is_multiline = tree[2] & FLAGS["m"]
            self.needs_ascii = self.needs_ascii or tree[1] in "bB"
            self.has_dollar = self.has_dollar or (tree[1] == "$" and not is_multiline)
            return (
                "\\" + tree[1].replace("Z", "z")
                if tree[1] in "AZbB"
                else f"(?m:{tree[1]})"
                if is_multiline
                else tree[1]
            )
        if kind == "all" or kind == "either":
            self.has_choices = self.has_choices or kind == "either"
            return "(?:" + ("" if kind == "all" else "|").join([self.spelled(part) for part in tree[1]]) + ")"
        if kind == "group":
            return f"({self.spelled(tree[2])})"
        if kind == "repeat" and (tree[1][0] == "set" or widths(tree[1])[0] > 0):
            self.has_choices = self.has_choices or not tree[4]
            return f"{self.spelled(tree[1])}{{{tree[2]},{'' if tree[3] is None else tree[3]}}}{'' if tree[4] else '?'}"
        self.is_exact = False
        return ""

    def suits(self, subject: str) -> bool:
        if not self.is_exact or not subject or (self.has_dollar and subject[-1] == "\n"):
            return False
        return not self.needs_ascii or subject.isascii()


def expanded(template: str, match: Any) -> str:
    """A replacement, with its escapes and its references to groups filled in."""
    parts = []
    while "\\" in template:
        before, _, template = template.partition("\\")
        letter, size = template[:1], 2 if template[:2].isdigit() else 1
        if letter == "g":
            name, _, template = template[2:].partition(">")
            part, size = match[int(name) if name.isdigit() else name], 0
        elif letter.isdigit() and letter != "0":
            if int(template[:size]) > match.re.groups:
                raise error(f"invalid group reference {template[:size]}")
            part = match[int(template[:size])]
        elif not letter or (letter.isascii() and letter.isalpha() and letter not in "abfnrtv"):
            raise error(f"bad escape \\{letter}")
        else:
            part, size = (_CONTROLS | {"0": "\0", "\\": "\\"}).get(letter, "\\" + letter), 1
        parts += [before, part or ""]
        template = template[size:]
    return "".join(parts) + template
