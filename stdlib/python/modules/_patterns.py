# Python's regular expressions, respelled for the primitives. What those cannot match as CPython does is refused.

_FLAGS = {"i": 2, "m": 8, "s": 16, "x": 64, "a": 256, "u": 32}
_CONTROLS = {"a": "\a", "f": "\f", "n": "\n", "r": "\r", "t": "\t", "v": "\v", "0": "\0"}
_UNMATCHABLE = {
    "(?=": "look-ahead",
    "(?!": "look-ahead",
    "(?<": "look-behind",
    "(?>": "an atomic group",
    "(?(": "a conditional group",
    "(?P": "a back-reference",
}


class error(Exception):
    __module__ = "re"


def _literal(character: str) -> str:
    return character if character.isalnum() else f"\\x{{{ord(character):x}}}"


class Translation:
    def __init__(self, pattern: str, flags: int) -> None:
        self.rest, self.flags, self.group_count = pattern, flags, 0
        self.names: dict[str, int] = {}
        self.has_classes = self.has_dollar = self.has_choices = False
        parts = []
        while self.rest:
            parts.append(self.part(self.take(1)))
        options = "".join([letter for letter in "ims" if self.flags & _FLAGS[letter]])
        self.text = f"(?{options}:{''.join(parts)})"
        fault = _primitive("regex-fault", self.text) or _primitive("regex-fault", "".join(parts))
        if fault:
            raise error(fault)

    def take(self, count: int) -> str:
        if len(self.rest) < count:
            raise error("unexpected end of pattern")
        taken, self.rest = self.rest[:count], self.rest[count:]
        return taken

    def until(self, end: str) -> str:
        taken, _, self.rest = self.rest.partition(end)
        return taken

    def part(self, character: str) -> str:
        if character == "\\":
            return self.escape(False)
        if character == "[":
            return self.character_set()
        if character == "(":
            return self.group()
        if self.flags & _FLAGS["x"] and (character == "#" or character.isspace()):
            return "" if character != "#" else self.until("\n")[:0]
        bounds = self.rest.partition("}")[0]
        if character == "{" and "}" in self.rest and bounds.replace(",", "", 1).isdigit():
            return ("{0" if bounds[0] == "," else "{") + self.until("}") + self.after_repeat("}")
        self.has_dollar |= character == "$"
        self.has_choices |= character == "|"
        return (
            self.after_repeat(character)
            if character in "*+?"
            else character
            if character in ".^$|)"
            else _literal(character)
        )

    def after_repeat(self, end: str) -> str:
        if self.rest[:1] == "+":
            _refuse("a possessive repeat in a regular expression")
        self.has_choices |= self.rest[:1] == "?"
        return end

    def group(self) -> str:
        if self.rest[:1] != "?" or self.rest[:3] == "?P<":
            self.group_count += 1
            if self.rest[:1] == "?":
                self.names[self.until(">")[3:]] = self.group_count
            return "("
        if "(" + self.rest[:2] in _UNMATCHABLE:
            _refuse(_UNMATCHABLE["(" + self.rest[:2]] + " in a regular expression")
        if self.rest[:2] == "?#":
            return self.until(")")[:0]
        if self.rest[1:].lstrip("aimsux")[:1] != ")":
            return "(" + self.until(":") + ":"
        for letter in self.until(")")[1:]:
            self.flags |= _FLAGS[letter]
        return ""

    def character_set(self) -> str:
        parts = ["[" + (self.take(1) if self.rest[:1] == "^" else "")]
        while self.rest[:1] != "]" or len(parts) == 1:
            member = self.member()
            if self.rest[:1] == "-" and self.rest[1:2] != "]":
                member += self.take(1) + self.member()
            parts.append(member)
        return "".join(parts) + self.take(1)

    def member(self) -> str:
        character = self.take(1)
        return self.escape(True) if character == "\\" else _literal(character)

    def escape(self, is_in_set: bool) -> str:
        letter = self.take(1)
        if letter == "b" and is_in_set:
            return _literal("\b")
        if letter in "dDwWsSbB":
            self.has_classes = True
            return "\\" + letter
        if letter in "AZ":
            return "\\A" if letter == "A" else "\\z"
        if letter in "xuU":
            return _literal(chr(int(self.take({"x": 2, "u": 4, "U": 8}[letter]), 16)))
        if letter in "123456789N" or (letter == "0" and self.rest[:1].isdigit()):
            _refuse(f"`\\{letter}` in a regular expression")
        if letter not in _CONTROLS and letter.isascii() and letter.isalpha():
            raise error(f"bad escape \\{letter}")
        return _literal(_CONTROLS.get(letter, letter))

    def check(self, subject: str) -> None:
        if self.has_dollar and subject[-1:] == "\n" and not self.flags & _FLAGS["m"]:
            _refuse("`$` in a regular expression, on a string that ends with a newline,")
        needs_unicode = (self.has_classes or self.flags & _FLAGS["i"]) and not self.flags & _FLAGS["a"]
        if needs_unicode and not subject.isascii():
            if any(not character.isascii() and (character.isalnum() or character.isspace()) for character in subject):
                _refuse("a class or `IGNORECASE` in a regular expression, on letters beyond ASCII,")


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
            part, size = (_CONTROLS | {"b": "\b", "\\": "\\"}).get(letter, "\\" + letter), 1
        parts += [before, part or ""]
        template = template[size:]
    return "".join(parts) + template
