# `format`, and the specifications that follow a colon in a field.


def format(value: Any, spec: Any = "", /) -> str:
    if not _primitive("string?", spec):
        raise TypeError(f"format() argument 2 must be str, not {_type_name(spec)}")
    if (
        spec[:1] == "."
        and spec[2:] == "f"
        and _primitive("real?", value)
        and 0 < value < 1e15
        and spec[1] in "0123456789"
    ):
        return _primitive("float->fixed", value, _primitive("string->number", spec[1]))
    is_text = _primitive("string?", value)
    if is_text or _primitive("real?", value) or _primitive("boolean?", value):
        if not spec:
            return _str(value)
        if is_text:
            return _format_text(value, _spec_of(spec, value))
        return _format_number(value, _spec_of(spec, value))
    if not spec and (not _is_instance(value) or (_raw(value) is not value and _inherits_format(value))):
        return _str(value)
    return _checked_text("__format__", _special(value, "__format__")(value, spec))


def _inherits_format(value: Any) -> bool:
    """Whether it has the `__format__` of the built-in type that it extends, which knows nothing of its `__str__`."""
    return all("__format__" not in _members_of(cls) or cls.__module__ == "builtins" for cls in _type(value).__mro__)


class _Spec:
    fill = ""
    align = ""
    sign = ""
    drops_negative_zero = False
    is_alternate = False
    has_zero = False
    width = 0
    grouping = ""
    precision: Any = None
    kind = ""


_specs = _primitive("hashtable", _symbol("dict"))


def _spec_of(text: str, value: Any) -> _Spec:
    spec = _primitive("hashtable-ref", _specs, text, None)
    if spec is None:
        spec = _parse_spec(text)
        if len(spec.kind) > 1:
            raise ValueError(f"Invalid format specifier '{text}' for object of type '{_type_name(value)}'")
        _primitive("hashtable-set!", _specs, text, spec)
    return spec


def _leading_number(text: str) -> tuple[Any, str]:
    """The number that starts the text, or None; and the rest."""
    rest = _primitive("string-trim", text, "0123456789", "")
    return None if rest == text else _primitive("string->number", text[: len(text) - len(rest)]), rest


def _leading(choices: str, text: str) -> tuple[str, str]:
    return (text[0], text[1:]) if text and text[0] in choices else ("", text)


def _parse_spec(text: str) -> _Spec:
    spec = _Spec()
    if len(text) > 1 and text[1] in "<>^=":
        spec.fill, text = text[0], text[1:]
    spec.align, text = _leading("<>^=", text)
    spec.sign, text = _leading("+- ", text)
    coercion, text = _leading("z", text)
    alternate, text = _leading("#", text)
    spec.drops_negative_zero, spec.is_alternate, spec.has_zero = coercion != "", alternate != "", text[:1] == "0"
    width, text = _leading_number(text)
    spec.width = width or 0
    spec.grouping, text = _leading(",_", text)
    if text[:1] == ".":
        spec.precision, text = _leading_number(text[1:])
        if spec.precision is None:
            raise ValueError("Format specifier missing precision")
    spec.kind = text
    return spec


def _padded(text: str, width: int, fill: str, align: str) -> str:
    room = width - len(text)
    if room <= 0:
        return text
    left = 0 if align == "<" else room if align == ">" else room // 2
    return fill * left + text + fill * (room - left)


def _unknown_code(spec: _Spec, value: Any) -> ValueError:
    return ValueError(f"Unknown format code '{spec.kind}' for object of type '{_type_name(value)}'")


def _format_text(text: str, spec: _Spec) -> str:
    if spec.kind not in "s":
        raise _unknown_code(spec, text)
    if spec.grouping:
        raise ValueError(f"Cannot specify '{spec.grouping}' with 's'.")
    if spec.sign or spec.is_alternate or spec.align == "=":
        what = "Sign" if spec.sign else "Alternate form (#)" if spec.is_alternate else "'=' alignment"
        raise ValueError(f"{what} not allowed in string format specifier")
    return _padded(text[: spec.precision], spec.width, spec.fill or ("0" if spec.has_zero else " "), spec.align or "<")


def _format_number(value: Any, spec: _Spec) -> str:
    number, kind = _as_real(value), spec.kind
    if spec.grouping and kind and kind in ("cn" if spec.grouping == "_" else "bcnoxX"):
        raise ValueError(f"Cannot specify '{spec.grouping}' with '{kind}'.")
    if _primitive("exact?", number) and kind in "bcdnoxX":
        if spec.precision is not None:
            raise ValueError("Precision not allowed in integer format specifier")
        if kind == "c":
            return _laid_out(False, "", "", chr(number), spec)
        return _format_int(number, 0, spec)
    if kind not in "eEfFgGn%":
        raise _unknown_code(spec, value)
    return _format_float(_as_float(number), spec)


def _format_int(number: int, least_digits: int, spec: _Spec) -> str:
    kind = spec.kind
    base = 2 if kind == "b" else 8 if kind == "o" else 16 if kind == "x" or kind == "X" else 10
    digits = _int_repr(abs(number)) if base == 10 else _primitive("number->string", abs(number), base)
    digits = _padded(digits.upper() if kind == "X" else digits, least_digits, "0", ">")
    return _laid_out(number < 0, "0" + kind if spec.is_alternate and base != 10 else "", digits, "", spec)


def _format_float(number: float, spec: _Spec) -> str:
    size, kind = abs(number) * 100 if spec.kind == "%" else abs(number), spec.kind
    text = _float_digits(size, spec) if _primitive("finite?", size) else repr(size)
    text = text + "%" if kind == "%" else text.upper() if kind and kind in "EFG" else text
    rest = _primitive("string-trim", text, "0123456789", "")
    is_negative = _is_negative(number) and not (spec.drops_negative_zero and float(text.rstrip("%")) == 0)
    return _laid_out(is_negative, "", text[: len(text) - len(rest)], rest, spec)


def _float_digits(size: float, spec: _Spec) -> str:
    kind, places = spec.kind, 6 if spec.precision is None else spec.precision
    if not kind and spec.precision is None:
        return _float_repr(size)
    if kind and kind in "fF%":
        return _primitive("float->fixed", size, places) + ("." if spec.is_alternate and places == 0 else "")
    is_general = kind != "e" and kind != "E"
    digits, exponent = _decimal_digits(size, max(places - 1, 0) if is_general else places)
    is_positional = is_general and -4 <= exponent < len(digits) - (0 if kind else 1)
    text = _positional(digits, exponent if is_positional else 0)
    if not spec.is_alternate:
        text = _primitive("string-trim", text, "", "0" if is_general else "")
    if text[-1] == "." and is_positional and not kind:
        text += "0"
    elif text[-1] == "." and not spec.is_alternate:
        text = text[:-1]
    return text if is_positional else text + _exponent_text(exponent)


def _laid_out(is_negative: bool, prefix: str, digits: str, rest: str, spec: _Spec) -> str:
    """A number in its field. `digits` are those before any point."""
    start = ("-" if is_negative else "" if spec.sign == "-" else spec.sign) + prefix
    fill = spec.fill or ("0" if spec.has_zero else " ")
    align = spec.align or ("=" if spec.has_zero else ">")
    if spec.grouping and digits:
        least = spec.width - len(start) - len(rest) if fill == "0" and align == "=" else 0
        digits = _grouped(digits, spec.grouping, 4 if spec.kind and spec.kind in "boxX" else 3, least)
    if align == "=":
        return start + _padded(digits + rest, spec.width - len(start), fill, ">")
    return _padded(start + digits + rest, spec.width, fill, align)


def _grouped(digits: str, separator: str, size: int, least_width: int) -> str:
    digits = _padded(digits, least_width - (least_width - 1) // (size + 1), "0", ">")
    first = (len(digits) - 1) % size + 1
    groups = [digits[:first]] + [digits[at : at + size] for at in range(first, len(digits), size)]
    return _primitive("string-join", groups, separator)
