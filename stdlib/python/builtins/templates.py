# Filling in templates: `str.format`, and `%` on a string.


class _Fields:
    """The arguments of one call of `str.format`."""

    def __init__(self, arguments: tuple[Any, ...], keywords: Any) -> None:
        self.arguments = arguments
        self.keywords = keywords
        self.count = 0
        self.is_numbered = False

    def filled(self, template: str) -> str:
        parts: list[str] = []
        at = 0
        while True:
            brace = _primitive("string-find", template, at, "{}")
            if brace is False:
                return _primitive("string-join", parts, "") + template[at:]
            parts.append(template[at:brace])
            if template[brace + 1 : brace + 2] == template[brace]:
                parts.append(template[brace])
                at = brace + 2
            else:
                at = _field_end(template, brace) + 1
                parts.append(self.field(template[brace + 1 : at - 1]))

    def field(self, text: str) -> str:
        if not text or (text[0] == ":" and "{" not in text):
            return format(self.argument(""), text[1:])
        name, _, spec = text.partition(":")
        name, mark, conversion = name.partition("!")
        value = self.value(name)
        if mark and conversion not in ("r", "s", "a"):
            raise ValueError(f"Unknown conversion specifier {conversion}")
        return format(_converted(value, conversion) if mark else value, self.filled(spec) if "{" in spec else spec)

    def value(self, name: str) -> Any:
        if "." not in name and "[" not in name:
            return self.argument(name)
        path = name.replace("[", ".[").split(".")
        value = self.argument(path[0])
        for step in path[1:]:
            key = step[1:-1]
            value = value[int(key) if key.isdigit() else key] if step[:1] == "[" else getattr(value, step)
        return value

    def argument(self, name: str) -> Any:
        if name and not name.isdigit():
            return self.keywords[name]
        if name and self.count:
            raise ValueError("cannot switch from automatic field numbering to manual field specification")
        if not name and self.is_numbered:
            raise ValueError("cannot switch from manual field specification to automatic field numbering")
        at = int(name) if name else self.count
        self.is_numbered = name != ""
        self.count += 0 if name else 1
        if at >= len(self.arguments):
            raise IndexError(f"Replacement index {at} out of range for positional args tuple")
        return self.arguments[at]


def _field_end(template: str, start: int) -> int:
    if template[start] == "}" or start + 1 == len(template):
        raise ValueError(f"Single '{template[start]}' encountered in format string")
    depth, at = 1, start
    while depth:
        at = _primitive("string-find", template, at + 1, "{}")
        if at is False:
            raise ValueError("expected '}' before end of string")
        depth += 1 if template[at] == "{" else -1
    return at


def _converted(value: Any, conversion: str) -> str:
    return _str(value) if conversion == "s" else repr(value) if conversion == "r" else ascii(value)


def _interpolated(template: str, operand: Any) -> str:
    is_tuple = _primitive("record-of?", _raw(operand), _tuple_type)
    arguments = _backwards(_listed(operand)) if is_tuple else [operand]
    is_mapping = not is_tuple and not _primitive("string?", operand)
    is_mapping = is_mapping and not _primitive("real?", operand) and _special(operand, "__getitem__") is not _missing
    parts, rest = [], template
    while "%" in rest:
        before, rest = _primitive("string-split", rest, "%", 1)
        parts.append(before)
        if rest[:1] == "%":
            parts.append("%")
            rest = rest[1:]
            continue
        if arguments and (rest[:1] == "s" or (rest[:1] == "d" and _primitive("exact-integer?", arguments[-1]))):
            parts.append(_str(_next_argument(arguments)))
            rest = rest[1:]
            continue
        if rest[:1] == "(":
            if not is_mapping:
                raise TypeError("format requires a mapping")
            key, _, rest = rest[1:].partition(")")
            arguments = [operand[key]]
        spec, rest = _parse_directive(rest, arguments)
        value = _next_argument(arguments)
        if spec.kind not in "srac" + "diuoxX" + "eEfFgG":
            where = len(template) - len(rest) - 1
            raise ValueError(f"unsupported format character '{spec.kind}' ({hex(ord(spec.kind))}) at index {where}")
        parts.append(_directive_text(value, spec))
    if arguments and not is_mapping:
        raise TypeError("not all arguments converted during string formatting")
    return _primitive("string-join", parts, "") + rest


def _next_argument(arguments: list[Any]) -> Any:
    if not arguments:
        raise TypeError("not enough arguments for format string")
    return arguments.pop()


def _directive_number(text: str, arguments: list[Any]) -> tuple[int, str]:
    number, rest = (_index(_next_argument(arguments)), text[1:]) if text[:1] == "*" else _leading_number(text)
    return number or 0, rest


def _parse_directive(text: str, arguments: list[Any]) -> tuple[_Spec, str]:
    spec, rest = _Spec(), _primitive("string-trim", text, "-+ #0", "")
    flags = text[: len(text) - len(rest)]
    width, rest = _directive_number(rest, arguments)
    spec.width, spec.align = abs(width), "<" if "-" in flags or width < 0 else ""
    spec.sign = "+" if "+" in flags else " " if " " in flags else ""
    spec.is_alternate, spec.has_zero = "#" in flags, "0" in flags and not spec.align
    if rest[:1] == ".":
        spec.precision, rest = _directive_number(rest[1:], arguments)
    rest = _leading("hlL", rest)[1]
    if not rest:
        raise ValueError("incomplete format")
    spec.kind = rest[0]
    return spec, rest[1:]


def _directive_text(value: Any, spec: _Spec) -> str:
    kind = spec.kind
    if kind in "sra":
        return _padded(_converted(value, kind)[: spec.precision], spec.width, " ", spec.align or ">")
    if kind == "c":
        if not isinstance(value, int) and not (isinstance(value, str) and len(value) == 1):
            raise TypeError("%c requires int or char")
        return _padded(chr(value) if isinstance(value, int) else value, spec.width, " ", spec.align or ">")
    if kind in "eEfFgG":
        return _format_float(_real(value), spec)
    if not _primitive("exact-integer?", value):
        if _special(value, "__index__") is _missing and (kind in "oxX" or _special(value, "__int__") is _missing):
            wanted = "an integer" if kind in "oxX" else "a real number"
            raise TypeError(f"%{kind} format: {wanted} is required, not {_type_name(value)}")
        value = int(value)
    return _format_int(value, spec.precision or 0, spec)
